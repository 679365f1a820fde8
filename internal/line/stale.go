package line

import (
	"linectl/glass"
	"linectl/internal/line/journal"
)

// planStaleness is what of the plan no longer holds.
type planStaleness struct {
	plan       bool // it is to be repaired
	improvable bool // and then searched on
	shrunk     bool // it may hold panes that are no longer wanted
	unseen     bool // it is new, and has had no outlook yet
	repairs    int  // since its trouble has grown
}

// staleness is what of a glass's choice of sizes no longer holds.
type staleness struct {
	sizes         bool // they are to be searched for
	long, awaited bool // that search
	curve         bool
}

// hear is the journal's listener.
func (s *State) hear(h journal.Happening) {
	if h.What == journal.SheetsStacked {
		s.Orders.FollowStacker(h.Order.ID)
	}
	s.notifyOf(h)
	s.invalidatePlan(h)
	for _, g := range s.Glass {
		if h.Glass == "" || h.Glass == g.Name {
			s.invalidateSizes(g, h)
		}
	}
}

// invalidatePlan says what a happening does to the plan.
func (s *State) invalidatePlan(h journal.Happening) {
	s.outdated = true
	s.version++
	switch h.What {
	case journal.OrderArrived:
		s.notePast(h.Order, false)
	case journal.OrderRevised:
		s.notePast(h.Order, true)
	case journal.DemandShrank, journal.BatchChanged:
		s.stale.shrunk = true
		s.replan()
	case journal.RunOvershot:
		if g := s.Glass[h.Glass]; g != nil && s.spare(g, h.Size) > 0 {
			s.replan()
		}
	case journal.DemandGrew, journal.UrgencyChanged, journal.TableCameOrWent, journal.PlaceFreed, journal.RemnantsRacked,
		journal.RacksCounted, journal.CampaignChanged, journal.ExpectationChanged, journal.SizesAdopted:
		s.replan()
	}
}

func (s *State) replan() { s.stale.plan, s.stale.improvable = true, true }

// invalidateSizes says what a happening does to the sizes of a glass.
func (s *State) invalidateSizes(g *Glass, h journal.Happening) {
	switch h.What {
	case journal.DemandGrew, journal.DemandShrank:
		g.changeDemand()
		g.stale.sizes = true
	case journal.BatchChanged, journal.SheetsCut:
		g.changeDemand()
	case journal.BatchStarted:
		g.demandVersion++
	case journal.RacksCounted:
		g.demandVersion++
		g.stale.sizes = true
	case journal.SizesAdopted:
		s.changeSizes(g)
	case journal.SizesRolledBack:
		g.proposed = nil
		g.stale.sizes = true
	case journal.CampaignChanged:
		g.stale.sizes = g.stale.sizes || g.Settings.MakeToStock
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

// changeSizes has the next plan start from the patterns that were found for the new sizes.
func (s *State) changeSizes(g *Glass) {
	g.churn += float64(newAmong(g.Sizes, g.Previous))
	g.arranged = false
	if g.proposed != nil {
		s.offerPatterns(g, g.proposed)
		g.proposed = nil
	}
}
