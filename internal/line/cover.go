package line

import (
	"fmt"
	"maps"
	"slices"
	"time"

	"linectl/glass"
	"linectl/internal/calendar"
	"linectl/internal/plant"
	"linectl/internal/schedule"
	"linectl/internal/stock"
	"linectl/internal/words"
)

// caution is how many standard deviations of the demand a stock must have to spare, or else an alarm says that it may run out.
const caution = 1

// Cover is how long the stock of a glass lasts.
type Cover struct {
	Spare plant.Area // of blanks, beyond those of the orders that cannot wait for its return
	Level plant.Area // that its present or next campaign is to bring that to
	// Lasts is how long new orders are expected to take to use the spare blanks up; nil if none are expected.
	Lasts   *time.Duration
	Returns calendar.When // to the ribbon, after this or the next time that it is off
	Sizes   []StockedSize

	trouble string
}

// StockedSize is the blanks of one size that no open order takes, and how many a campaign is to bring them to.
type StockedSize struct {
	Size          glass.Size
	Spare, Target int
	Active        bool // the line makes it now
	Old           bool // it is no longer stocked
}

func (s *State) stockedSizes(g *Glass, targets stock.Targets) (list []StockedSize) {
	spare := s.spareBlanks(g, calendar.When{})
	for _, size := range g.Assortment.Sizes {
		list = append(list, StockedSize{Size: size, Spare: max(spare[size], 0), Target: targets[size], Active: slices.Contains(g.Sizes, size)})
	}
	for _, size := range slices.SortedFunc(maps.Keys(spare), glass.Size.Compare) {
		if spare[size] > 0 && !slices.Contains(g.Assortment.Sizes, size) {
			list = append(list, StockedSize{Size: size, Spare: spare[size], Old: true})
		}
	}
	return list
}

// covers returns those of the glasses that are meant for stock.
func (s *State) covers(p *schedule.Problem) map[string]Cover {
	var covers map[string]Cover
	all := s.stockings()
	for i, g := range s.Glasses() {
		if g.Settings.MakeToStock {
			covers = with(covers, g.Name, s.cover(p, i, all[g]))
		}
	}
	return covers
}

func (s *State) cover(p *schedule.Problem, index int, own stocking) Cover {
	g, supply := s.Glass[p.Glasses[index].Name], p.Glasses[index].Supply
	c := Cover{Level: own.level, Sizes: s.stockedSizes(g, own.targets), Returns: supply.Campaigns.Opens(s.Now)}
	leaves, on := s.Now, supply.Campaigns.IsOpen(s.Now)
	if on {
		leaves, c.Returns = own.Gap.From, own.Gap.Until
	}
	spare := areaOf(s.spareBlanks(g, c.Returns))
	c.Spare = max(spare, 0)
	if end := g.Demand.Lasts(s.Now, c.Spare*g.Assortment.Yield()); !end.Never() {
		c.Lasts = new(end.Time().Sub(s.Now))
	}
	if on {
		spare = max(spare, min(own.level, spare+p.Glasses[index].Output(s.Now, leaves)))
	} else {
		c.trouble = s.unstocked(p, index)
	}
	if c.trouble == "" && !c.Returns.Never() && g.Demand.Known() && len(g.Assortment.Sizes) > 0 {
		c.trouble = s.runsOut(g, spare*g.Assortment.Yield(), calendar.Span{From: leaves, Until: c.Returns})
	}
	return c
}

// runsOut says that the panes in stock may not last through a gap, or returns "".
func (s *State) runsOut(g *Glass, panes plant.Area, gap calendar.Span) string {
	due := g.Demand.DueIn(gap.Until.Time().Sub(gap.From))
	zone := s.Settings.Shifts.Location
	const advice = "Bring its campaign forward, or promise its new orders for after that."
	back := words.Moment(gap.Until.Time(), zone)
	switch end := g.Demand.Lasts(gap.From, panes); {
	case panes >= due.Mean+caution*due.Deviation:
		return ""
	case panes <= 0:
		return fmt.Sprintf("The stock of %s has nothing left for new orders, and it is not back on the ribbon until %s. %s", g.Name, back, advice)
	case panes < due.Mean:
		return fmt.Sprintf("The stock of %s is expected to run out on %s, and it is not back on the ribbon until %s. %s", g.Name, words.Moment(end.Time(), zone), back, advice)
	}
	return fmt.Sprintf("The stock of %s is low, and a busy spell would use it up before it is back on the ribbon on %s. %s", g.Name, back, advice)
}

// unstocked names the first order that is wanted before its glass is back, and that no racked blank holds; or returns "".
func (s *State) unstocked(p *schedule.Problem, index int) string {
	g := p.Glasses[index]
	racked := slices.DeleteFunc(slices.Collect(maps.Keys(g.Racked)), func(size glass.Size) bool { return g.Racked[size] <= 0 })
	for i, order := range p.Orders {
		if order.Glass == g.Name && order.Quantity > 0 && p.Stranded(i) && !g.Holds(order.Order, racked...) {
			return fmt.Sprintf("Order %s fits nothing in stock, and is due before %s is back on the ribbon. Bring its campaign forward, or agree a later date.", order.ID, g.Name)
		}
	}
	return ""
}
