package archive

import (
	"slices"
	"time"

	"linectl/glass"
	"linectl/internal/line/ledger"
	"linectl/internal/sqlfile"
	"linectl/store"
)

// Shift is a shift with its figures.
type Shift struct {
	ID          int64
	Began, Ends time.Time
	Figures     ledger.Figures
}

// shifts reads a shift with its tally, and with its figures unless schema 1 wrote it.
func shifts(tx *sqlfile.Tx, where string, args ...any) []Shift {
	type row struct {
		Shift
		tally store.Tally
	}
	table := sqlfile.Table[row]{
		Name: "(SELECT shifts.*, coalesce(state, 'null') FROM shifts LEFT JOIN figures ON shift = id)",
		Fields: func(r *row) []any {
			return []any{&r.ID, sqlfile.Time(&r.Began), sqlfile.Time(&r.Ends), sqlfile.JSON(&r.tally), sqlfile.JSON(&r.Figures)}
		},
	}
	var list []Shift
	for _, r := range table.Get(tx, where, args...) {
		if r.Figures == nil {
			r.Figures = figuresOf(r.tally)
		}
		list = append(list, r.Shift)
	}
	return list
}

func figures(tx *sqlfile.Tx, id int64) ledger.Figures {
	for _, shift := range shifts(tx, "WHERE id = ?", id) {
		return shift.Figures
	}
	return nil
}

// Figures implements ledger.Archive.
func (a *Archive) Figures(shift int64) (f ledger.Figures, err error) {
	err = a.db.Read(func(tx *sqlfile.Tx) { f = figures(tx, shift) })
	return f, err
}

// ShiftFigures returns the latest shifts, newest first.
func (a *Archive) ShiftFigures(limit int) (list []Shift, err error) {
	err = a.db.Read(func(tx *sqlfile.Tx) { list = shifts(tx, "ORDER BY id DESC LIMIT ?", limit) })
	return list, err
}

// tallyOf returns a shift's figures as package store exports them.
func tallyOf(f ledger.Figures) store.Tally {
	return store.Tally{
		BlanksMade: f.Blanks().Count, SheetsCut: f.Sheets(), PanesCut: f.PanesCut(), PanesBroken: f.PanesBroken(), BlanksBroken: f.BlanksBroken(),
		Made: f.Blanks().Area.SquareMetres(), Corrected: f.Corrected().SquareMetres(),
		Panes: f.PaneArea().SquareMetres(), Planned: f.Gain(ledger.Offcut).Area.SquareMetres(), Lost: f.Lost().SquareMetres(),
	}
}

// figuresOf undoes tallyOf. Schema 1 knew no strip, and called every loss breakage.
func figuresOf(t store.Tally) ledger.Figures {
	flow := func(from, to ledger.Place, count int, area glass.Area) ledger.Flow {
		return ledger.Flow{From: from, To: to, Amount: ledger.Amount{Count: count, Area: area}}
	}
	panes, offcuts, lost := ledger.SquareMetres(t.Panes), ledger.SquareMetres(t.Planned), ledger.SquareMetres(t.Lost)
	return slices.DeleteFunc(ledger.Figures{
		flow(ledger.Ribbon, ledger.Rack, t.BlanksMade, ledger.SquareMetres(t.Made)),
		flow(ledger.Counted, ledger.Rack, 0, ledger.SquareMetres(t.Corrected)),
		flow(ledger.Rack, ledger.Table, t.SheetsCut, panes.Plus(offcuts).Plus(lost)),
		flow(ledger.Rack, ledger.Broken, t.BlanksBroken, glass.Area{}),
		flow(ledger.Table, ledger.Good, t.PanesCut, panes),
		flow(ledger.Table, ledger.Offcut, 0, offcuts),
		flow(ledger.Table, ledger.Broken, t.PanesBroken, lost),
	}, func(f ledger.Flow) bool { return f.Amount == ledger.Amount{} })
}
