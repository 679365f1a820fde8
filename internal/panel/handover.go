package panel

import (
	"cmp"
	"fmt"
	"strconv"

	"linectl/internal/api"
	"linectl/internal/line"
	"linectl/internal/line/ledger"
	"linectl/internal/plant"
	"linectl/store"
)

// handoverPage is of ?shift=ID, or else of this shift so far.
func (s *server) handoverPage(c *call) error {
	id, _ := strconv.ParseInt(c.query("shift"), 10, 64)
	id = cmp.Or(id, c.state.Shift.ID)
	shift, before, after, err := s.Store.ShiftsAround(id)
	if shift.ID == 0 {
		return cmp.Or(err, fmt.Errorf("shift %d is %w", id, plant.ErrUnknown))
	}
	record, err := s.Store.Handover(id)
	if err != nil {
		return err
	}
	data := struct {
		line.HandoverRecord
		Shift               store.Shift
		Figures             ledger.Figures
		Causes              []cause
		Filler              int
		Before, After       int64
		Running, TakesNotes bool
		Inherited           []line.Note // from the shift before
	}{
		HandoverRecord: record, Shift: store.Shift{ID: id, Began: shift.Began, Ends: shift.Ends}, Figures: shift.Figures, Causes: causesOf(shift.Figures),
		Filler: shift.Figures.Gain(ledger.Filler).Count, Before: before, After: after, Running: id == c.state.Shift.ID,
	}
	data.TakesNotes = data.Running || after == c.state.Shift.ID
	if data.Running {
		data.HandoverRecord = c.state.Standing(record.Notes)
		last, err := s.Store.Handover(before)
		if err != nil {
			return err
		}
		data.Inherited = last.Notes
	}
	return render(s, c, "handover", data)
}

func (s *server) addNote(c *call) error {
	in, err := decode[api.Note](c)
	if err != nil {
		return err
	}
	return s.change(c, func(state *line.State) error { return state.AddNote(in.Shift, in.Text, c.who()) })
}
