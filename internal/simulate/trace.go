package simulate

import (
	"encoding/json"
	"io"
	"time"

	"linectl/internal/line"
	"linectl/internal/line/alarm"
	"linectl/internal/plant"
	"linectl/internal/report"
	"linectl/store"
)

// trace writes what happens, a JSON object a line.
type trace struct {
	out      io.Writer // nil for no trace
	settings *plant.Settings
	err      error
}

// traced is one such line. Its field names are promised for good.
type traced struct {
	Event string    `json:"event"`
	Began time.Time `json:"began,omitzero"`
	At    time.Time `json:"at"`
	Table string    `json:"table,omitzero"`
	Glass string    `json:"glass,omitzero"`
	Order string    `json:"order,omitzero"`
	*report.SizeJSON
	Count   int                 `json:"count,omitzero"`
	Pattern *report.PatternJSON `json:"pattern,omitzero"`
	Code    alarm.Code          `json:"code,omitzero"`
	Text    string              `json:"text,omitzero"`
}

func (t *trace) write(event traced) {
	if t.out == nil || t.err != nil {
		return
	}
	zone := t.settings.Shifts.Location
	event.At, event.Began = event.At.In(zone), event.Began.In(zone)
	t.err = json.NewEncoder(t.out).Encode(event)
}

// made has a line for each pack. order is "" for the racks.
func (t *trace) made(at time.Time, blank line.Blank, count int, order string) {
	pack := count
	if g := t.settings.GlassNamed(blank.Glass); g.Pack > 1 {
		pack = g.Pack
	}
	for ; count > 0; count -= pack {
		t.write(traced{Event: "made", At: at, Glass: blank.Glass, Order: order, SizeJSON: new(report.Size(blank.Size, t.settings.Unit)), Count: min(count, pack)})
	}
}

// alarm is one that has come up.
func (t *trace) alarm(at time.Time, a alarm.Alarm) {
	t.write(traced{Event: "alarm", At: at, Glass: a.Glass, Code: a.Code, Text: a.Text})
}

func (t *trace) cut(began, at time.Time, table string, batch store.Queued) {
	t.write(traced{Event: "cut", Began: began, At: at, Table: table, Glass: batch.Glass, Count: batch.Count, Pattern: new(report.Pattern(batch.Pattern, t.settings.Unit))})
}

func (t *trace) parked(at time.Time, table, order string) {
	t.write(traced{Event: "parked", At: at, Table: table, Order: order})
}

// broken is of a pane of some order, or without one of a whole blank.
func (t *trace) broken(at time.Time, table, order string) {
	t.write(traced{Event: "broken", At: at, Table: table, Order: order})
}
