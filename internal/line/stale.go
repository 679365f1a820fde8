package line

import (
	"linectl/glass"
	"linectl/internal/line/journal"
)

// staleness is what of a glass's planning no longer holds.
type staleness struct {
	queue         bool // it is to be arranged
	stuck         bool // the schedule cannot go on, and is to be replaced even by a worse
	shrunk        bool // the queue may hold panes that are no longer wanted
	sizes         bool // they are to be searched for
	long, awaited bool // that search
	curve         bool
}

// hear is the journal's listener.
func (s *State) hear(h journal.Happening) {
	s.notifyOf(h)
	switch h.What {
	case journal.OrderClosed, journal.TableActed:
		s.activity++
	case journal.UrgencyChanged, journal.TableCameOrWent, journal.CampaignChanged:
		s.outdated = true
	}
	for _, g := range s.Glass {
		if h.Glass == "" || h.Glass == g.Name {
			s.invalidate(g, h)
		}
	}
}

// invalidate says what a happening makes stale.
func (s *State) invalidate(g *Glass, h journal.Happening) {
	switch h.What {
	case journal.OrderArrived:
		g.noteArrival(s.Now)
	case journal.DemandGrew:
		g.changeDemand()
		g.stale.queue, g.stale.sizes = true, true
	case journal.DemandShrank:
		g.changeDemand()
		g.stale.queue, g.stale.shrunk, g.stale.sizes = true, true, true
	case journal.BatchChanged:
		g.changeDemand()
		g.stale.queue, g.stale.shrunk = true, true
	case journal.SheetsCut:
		g.changeDemand()
	case journal.BatchStarted:
		g.demandVersion++
	case journal.RacksCounted:
		g.demandVersion++
		g.stale.queue, g.stale.sizes = true, true
	case journal.RemnantsRacked, journal.BetterPatternsFound, journal.ShiftChanged:
		g.stale.queue = true
	case journal.RunOvershot:
		g.stale.queue = g.stale.queue || s.spare(g, h.Size) > 0
	case journal.UrgencyChanged, journal.TableCameOrWent, journal.CampaignChanged:
		g.stale.queue, g.stale.stuck = true, true
	case journal.SizesAdopted:
		g.changeSizes()
		g.stale.queue, g.stale.stuck = true, true
	case journal.SizesRolledBack:
		g.proposed = nil
		g.stale.sizes = true
	case journal.SearchNeeded:
		g.stale.sizes = true
	case journal.SearchAwaited:
		g.bound = glass.Area{}
		g.stale.sizes, g.stale.awaited = true, true
	case journal.ShiftEnding:
		g.stale.sizes, g.stale.long = true, true
	}
}

func (g *Glass) changeDemand() {
	g.demandVersion++
	g.bound = glass.Area{}
}

// changeSizes has the next queue start from the patterns that were found for the new sizes.
func (g *Glass) changeSizes() {
	g.churn += float64(newAmong(g.Sizes, g.Previous))
	g.arranged = false
	g.better = nil
	if found := g.proposed; g.Settings.Mixed && found != nil {
		g.better = &found
		g.proposed = nil
	}
}
