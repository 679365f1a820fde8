package archive

import (
	"encoding/json"
	"reflect"
	"slices"
	"strings"
	"testing"

	"linectl/floatline"
	"linectl/internal/line"
	"linectl/internal/line/coldend"
	"linectl/internal/line/journal"
	"linectl/internal/line/ledger"
	"linectl/internal/line/orders"
	"linectl/internal/line/sizes"
	"linectl/internal/line/tables"
	"linectl/store"
)

// A field without a tag would change its stored name when it is renamed, and lose its value.
func TestEveryFieldThatIsStoredAsJSONHasItsNameInATag(t *testing.T) {
	var check func(reflect.Type)
	check = func(typ reflect.Type) {
		switch {
		case typ.Implements(reflect.TypeFor[json.Marshaler]()):
		case slices.Contains([]reflect.Kind{reflect.Slice, reflect.Array, reflect.Map, reflect.Pointer}, typ.Kind()):
			check(typ.Elem())
		case typ.Kind() == reflect.Struct:
			for field := range typ.Fields() {
				if name, _, _ := strings.Cut(field.Tag.Get("json"), ","); name == "" && !field.Anonymous {
					t.Errorf("%v.%s", typ, field.Name)
				}
				check(field.Type)
			}
		}
	}
	for _, stored := range []any{
		store.Line{}, store.Glass{}, store.Table{}, store.Tally{}, floatline.Slot{}, ledger.Figures{}, ledger.Piles{}, ledger.Stored{},
		tables.Step{}, sizes.Applied{}, tables.Record{}, journal.Record{}, coldend.Record{}, orders.Record{}, line.Notice{}, line.HandoverRecord{},
		line.PlanRecord{}, line.WatchRecord{}, line.StockRecord{},
	} {
		check(reflect.TypeOf(stored))
	}
}
