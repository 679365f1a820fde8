package api

import (
	"bytes"
	"strings"
	"testing"
	"time"

	"linectl/glass"
	"linectl/internal/line/orders"
	"linectl/internal/plant"
	"linectl/internal/sample"
	"linectl/internal/testkit"
)

const documented = `{"id": "SO-1/1", "revision": 2, "glass": "clear-4", "width": 1200, "length": 850, "quantity": 400, "rotate": false}`

func TestOrdersAreRead(t *testing.T) {
	for payload, want := range map[string]orders.Submitted{
		documented: {Order: glass.Order{ID: "SO-1/1", Glass: "clear-4", Size: sample.MM(1200, 850), Quantity: 400}, Revision: 2},
		"\uFEFF" + `[{"id": 17, "width": "4'", "length": 10.5, "units": "in", "quantity": 4.0, "probability": 0.8, "due": "2027-04-03", "note": {}}]`: {
			Order: glass.Order{
				ID: "17", Size: glass.Size{Width: 48 * glass.Inch, Length: 21 * glass.Inch / 2}, Quantity: 4, Doubt: 200, Due: time.Date(2027, 4, 3, 0, 0, 0, 0, time.UTC),
			},
			Revision: 1, RotateUnset: true,
		},
		`{"id": "a", "revision": 3, "quantity": 0}`: {Order: glass.Order{ID: "a"}, Revision: 3},
	} {
		if got, err := DecodeOrders([]byte(payload), Habits{Unit: glass.MM}); err != nil || got[0] != want {
			t.Errorf("%s: %+v, %v", payload, got, err)
		}
	}
}

func TestAFaultNamesItsField(t *testing.T) {
	for want, swap := range map[string][2]string{
		"quantity: it is missing": {"quantity", "qty"}, "quantity: \"-4\"": {"400", "-4"}, "quantity: \"1.000\"": {"400", `"1.000"`},
		"width: \"1,200\"": {"1200", `"1,200"`}, "length:": {"850", "1e99"}, "above 0": {"850", "0"}, "revision:": {": 2", ": 2.5"},
		"rotate:": {"false", `"perhaps"`}, "due:": {`"rotate": false`, `"due": "03/04/2027"`}, "probability:": {`"rotate": false`, `"probability": 80`},
		"JSON object": {documented, "7"},
	} {
		got, err := DecodeOrders([]byte(strings.Replace(documented, swap[0], swap[1], 1)), Habits{Unit: glass.MM})
		if err != nil || got[0].Fault == nil || !strings.Contains(got[0].Fault.Error(), want) {
			t.Errorf("%+v, %v; want %q", got, err, want)
		}
	}
}

func FuzzDecode(f *testing.F) {
	for _, seed := range []string{documented, "[" + documented + "]", `{"sequence": 1, "orders": [` + documented + `]}`} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, payload []byte) {
		before := bytes.Clone(payload)
		orders, _ := DecodeOrders(payload, Habits{Unit: glass.MM})
		snapshot, _ := DecodeSnapshot(payload, glass.In)
		if !bytes.Equal(payload, before) {
			t.Fatal("decoding changed the payload, which a failed commit has to read again")
		}
		for _, o := range append(orders, snapshot.Orders...) {
			if o.Fault == nil && (o.Quantity < 0 || o.Revision < 0 || o.Quantity > 0 && o.Size.Validate() != nil) {
				t.Fatalf("%+v", o)
			}
		}
	})
}

func TestAFormulaStaysTextInCSV(t *testing.T) {
	var out bytes.Buffer
	testkit.Must(t, History{Columns: []string{"a"}, Rows: [][]string{{"=SUM(A1)"}, {" +1+1"}, {"@x"}, {"-2.5"}, {`"a",b`}}}.WriteCSV(&out))
	if want := "\uFEFFa\n'=SUM(A1)\n' +1+1\n'@x\n-2.5\n\"\"\"a\"\",b\"\n"; out.String() != want {
		t.Errorf("%q", out.String())
	}
}

func TestADueDateIsADateOrATimeInTheSendersZone(t *testing.T) {
	berlin, err := time.LoadLocation("Europe/Berlin")
	testkit.Must(t, err)
	for _, c := range []struct {
		sent, want string
		zone       *time.Location
	}{
		{"2027-01-05", "2027-01-05", berlin},
		{"2027-01-05T14:00", "2027-01-05T14:00:00Z", nil},
		{"2027-01-05T14:00", "2027-01-05T13:00:00Z", berlin},
		{"2027-07-05 02:00", "2027-07-05T00:00:00Z", berlin},
		{"2027-01-04T19:00:00-05:00", "2027-01-05T00:00:00Z", nil},
		{"46392.5", "2027-01-05T11:00:00Z", berlin},
		{"46392", "2027-01-05", berlin},
	} {
		got, err := DecodeOrders([]byte(strings.Replace(documented, `"rotate": false`, `"due": "`+c.sent+`"`, 1)), Habits{Unit: glass.MM, Zone: c.zone})
		testkit.Must(t, err)
		if due := plant.DueOf(got[0].Order).String(); due != c.want {
			t.Errorf("%s in %v is %s, want %s", c.sent, c.zone, due, c.want)
		}
	}
}

func TestAPriorityThatIsNoNumberRefusesNoOrder(t *testing.T) {
	for sent, want := range map[string]int{`3`: 3, `"-2"`: -2, `2.0`: 2, `null`: 0, `"high"`: 0, `1.5`: 0, `{}`: 0} {
		got, err := DecodeOrders([]byte(strings.Replace(documented, `"rotate": false`, `"priority": `+sent, 1)), Habits{Unit: glass.MM})
		testkit.Must(t, err)
		if o := got[0]; o.Fault != nil || o.Priority != want || (o.Note != "") != (want == 0 && sent != "null") {
			t.Errorf("%s: %+v", sent, o)
		}
	}
}
