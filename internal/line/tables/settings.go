package tables

import (
	"maps"
	"slices"

	"linectl/cutter"
	"linectl/glass"
	"linectl/internal/line/journal"
	"linectl/internal/plant"
	"linectl/internal/words"
	"linectl/store"
)

// FollowSettings clears the tables that are gone, and those that work on a glass that is.
func (f *Floor) FollowSettings() Outcome {
	for _, name := range slices.Sorted(maps.Keys(f.tables)) {
		t := f.tables[name]
		configured := slices.Contains(f.settings.Tables, name)
		if t.Batch.ID != "" && (!configured || f.settings.GlassNamed(t.Batch.Glass) == nil) {
			if t.Left() > 0 {
				f.journal.LogSettings("table %s or its glass is no longer configured: its %s of pattern %s went back", name, words.Counted(t.Left(), "started sheet"), t.Batch.ID)
				atTable{f, &t, journal.Daemon}.withdraw(t.Left())
			}
			f.setFlaws(name, nil)
			f.saveSteps(Table{Table: store.Table{Name: name, Version: t.Version + 1}})
		}
		if !configured {
			delete(f.tables, name)
			delete(f.record.Paces, name)
			delete(f.record.Stints, name)
		}
	}
	gone := func(table string) bool { return !slices.Contains(f.settings.Tables, table) }
	maps.DeleteFunc(f.record.Open, func(table string, _ []string) bool { return gone(table) })
	maps.DeleteFunc(f.record.Absent, func(table string, _ Absence) bool { return gone(table) })
	f.record.Outages = slices.DeleteFunc(slices.Clone(f.record.Outages), func(o Outage) bool { return gone(o.Table) })
	return f.takeOutcome()
}

// FollowRules takes back the started sheets of a glass that break its rules, but for one that a
// cutter has begun on. They were laid out with some grinding allowance, and before some orders were turned.
func (f *Floor) FollowRules(g *plant.GlassSettings, grind glass.Length, turned map[string]bool) Outcome {
	liesWrong := func(pane cutter.Pane) bool {
		return turned[pane.Order] && !f.settings.Serves(g.Name, pane, f.orders.Get(pane.Order).Order)
	}
	for _, name := range f.settings.Tables {
		t := f.tables[name]
		if t.Batch.Glass != g.Name || t.Left() == 0 || len(t.Batch.Panes) == 0 || g.Allows(t.Batch.Pattern, grind) && !slices.ContainsFunc(t.Batch.Panes, liesWrong) {
			continue
		}
		if sheets := f.whole(t); sheets > 0 {
			f.journal.LogSettings("table %s: %s of pattern %s went back, as it breaks the new rules", name, words.Counted(sheets, "started sheet"), t.Batch.ID)
			f.takeBack(t, sheets)
		}
	}
	return f.takeOutcome()
}
