package schedule

import (
	"cmp"
	"slices"
	"time"

	"linectl/internal/calendar"
	"linectl/internal/plant"
)

// Score ranks plans; less is better. Its first five terms are ranks, of which each counts only where
// those before it are equal. The others are all in square metres of glass, and are added up.
type Score struct {
	LeftOut  plant.Area    // panes in no batch
	Blocked  plant.Area    // blanks of batches that the racks or the places keep from the tables
	Rushed   time.Duration // until the rushed orders are done, added up
	Late     []int         // orders, by priority, the highest first
	Stranded plant.Area    // panes that are wanted before their glass is back on the ribbon, and have no blank

	Glass    plant.Area // of ribbon, and a little for the pieces that it takes from the racks
	Delay    plant.Area // for how late the late orders are
	Stalled  plant.Area // blanks that no known campaign makes
	Spare    plant.Area // for the time that the orders do not have to spare
	Partners plant.Area // less than 0: the waste that new orders and new sizes may save
	Obsolete plant.Area // panes that are expected to be cut, and then cancelled
	SetUps   plant.Area
	Change   plant.Area // for patterns that the plan in force lacks
}

// Weights turn a plan's other merits into glass.
type Weights struct {
	// Racked is the share of its area that a racked piece is charged. It is made already, but should not be cut up for nothing.
	Racked float64
	// Delay is the share of an order's glass that it is worth to be late for as long as the whole book takes.
	Delay float64
	// Risk is the same for using up all the time that it should have to spare, and Haste for using up the time until it is due, or without a date the book's.
	Risk, Haste float64
	// Brink is charged on top of Risk, for the second half of the time to spare.
	Brink float64
	// Saving is the share of a batch's waste that it saves by meeting very many new orders.
	Saving float64
	SetUp  plant.Area
	// Change is the share of a new pattern's blanks that it must save.
	Change float64
}

// UsualWeights returns those that every plan is scored by.
func UsualWeights() Weights {
	return Weights{Racked: 0.05, Delay: 0.05, Risk: 0.1, Brink: 0.4, Haste: 0.002, Saving: 0.5, SetUp: 0.05, Change: 0.0005}
}

// Cost adds up the terms that are in glass.
func (s Score) Cost() plant.Area {
	return s.Glass + s.Delay + s.Stalled + s.Spare + s.Partners + s.Obsolete + s.SetUps + s.Change
}

// Compare returns less than 0 if s is the better.
func (s Score) Compare(other Score) int {
	areas := func(a, b plant.Area) int {
		const rounding = 1e-6
		if max(a-b, b-a) < rounding {
			return 0
		}
		return cmp.Compare(a, b)
	}
	return cmp.Or(
		areas(s.LeftOut, other.LeftOut),
		areas(s.Blocked, other.Blocked),
		cmp.Compare(s.Rushed, other.Rushed),
		slices.Compare(s.Late, other.Late),
		areas(s.Stranded, other.Stranded),
		areas(s.Cost(), other.Cost()),
	)
}

func (c *Clock) score(works []Work, f Forecast) Score {
	s := Score{Late: make([]int, len(c.known().priorities))}
	for order, finish := range f.Finishes {
		c.scoreOrder(&s, order, finish)
	}
	for g, finishes := range f.Sales {
		for i, finish := range finishes {
			sale := c.Glasses[g].Sales[i].Order
			c.countLate(&s, sale, finish)
			s.Spare += c.known().usualOrder * plant.Area(lostSpare(sale, finish.At))
		}
	}
	kept := map[string]int{}
	for i, w := range works {
		c.scoreBatch(&s, w, f.Timings[i])
		fresh := w.Sheets - max(min(w.Sheets, c.known().inForce[w.Pattern]-kept[w.Pattern]), 0)
		kept[w.Pattern] += w.Sheets
		s.Change += plant.Area(UsualWeights().Change) * plant.AreaOf(w.Blank, fresh)
	}
	return s
}

func (p *Problem) countLate(s *Score, order Order, finish Finish) {
	if finish.Delay > 0 {
		level, _ := slices.BinarySearchFunc(p.known().priorities, order.Priority, func(a, b int) int { return cmp.Compare(b, a) })
		s.Late[level]++
	}
}

func (c *Clock) scoreOrder(s *Score, i int, finish Finish) {
	order, known, weights := c.Orders[i], c.known(), UsualWeights()
	s.LeftOut += plant.AreaOf(order.Size, max(c.left[i], 0))
	c.countLate(s, order, finish)
	if order.Rush > 0 {
		s.Rushed += cmp.Or(finish.At, c.Soon).Sub(c.Now)
	}
	if finish.At.IsZero() {
		return
	}
	book := float64(max(known.backlog, time.Second))
	if order.Deadline.Never() {
		s.Spare += plant.Area(weights.Haste * float64(order.Area()) * float64(finish.At.Sub(c.Now)) / book)
		return
	}
	// A small order's date matters to its customer as much as a large one's.
	stake := float64(order.Area() + known.usualOrder)
	s.Delay += plant.Area(weights.Delay * stake * float64(finish.Delay) / book)
	s.Spare += plant.Area(stake * lostSpare(order, finish.At))
	s.Spare += plant.Area(weights.Haste * float64(order.Area()) * shareUsed(c.Now, order.Deadline.Time(), finish.At))
}

// lostSpare returns the share of an order's stake that it is worth to finish by its aim, and not at some time.
func lostSpare(order Order, at time.Time) float64 {
	if order.Deadline.Never() || at.IsZero() {
		return 0
	}
	deadline, weights := order.Deadline.Time(), UsualWeights()
	return weights.Risk*shareUsed(order.Aim().Time(), deadline, at) + weights.Brink*shareUsed(order.Brink().Time(), deadline, at)
}

// shareUsed returns how much of the time between two others has passed at a third.
func shareUsed(from, to, at time.Time) float64 {
	if !at.Before(to) {
		return 1
	}
	return float64(calendar.Later(at, from).Sub(from)) / float64(max(to.Sub(from), 1))
}

func (c *Clock) scoreBatch(s *Score, w Work, timing Timing) {
	g, weights := c.Glasses[w.Glass], UsualWeights()
	taken := plant.Area(g.Supply.Ribbon.Taken(w.Blank).SquareMetres())
	s.Glass += taken*plant.Area(w.Sheets-timing.Racked) + g.RackedCost(w.Blank)*plant.Area(timing.Racked)
	for _, load := range w.Loads {
		if c.Stranded(load.Order) {
			s.Stranded += plant.AreaOf(c.Orders[load.Order].Size, load.Panes*(w.Sheets-timing.Racked))
		}
	}
	switch timing.Obstacle {
	case NoCampaign, NoSize:
		s.Stalled += plant.AreaOf(w.Blank, w.Sheets-timing.Racked)
		return
	case NoRoom, NoPlace, NoTable:
		s.Blocked += w.Area()
		return
	}
	if timing.SetUp {
		s.SetUps += weights.SetUp
	}
	waste := taken
	for _, load := range w.Loads {
		s.Obsolete += plant.Area(c.Risk(load.Order, timing.Start)) * plant.AreaOf(c.Orders[load.Order].Size, load.Panes*w.Sheets)
		waste -= plant.AreaOf(c.Orders[load.Order].Size, load.Panes)
	}
	misfit := max(waste-BearableWaste*taken, 0)
	saved := plant.Area(c.Hope(w.Glass, timing.Start))*waste + plant.Area(c.HopeOfSize(w.Glass, timing.Start))*misfit
	s.Partners -= plant.Area(weights.Saving) * saved * plant.Area(w.Sheets)
}

// Risk returns the chance that an order is cancelled after some time. It falls evenly until the order is due.
// Like the hope of partners, it puts work off, and so counts only while orders keep coming and this one may wait.
func (p *Problem) Risk(order int, at time.Time) float64 {
	o, g := &p.Orders[order], &p.Glasses[p.GlassOf(order)]
	if o.Lead() == 0 || o.Eager || !g.Flow.Until.After(p.Now) {
		return 0
	}
	return g.Fickleness * (1 - shareUsed(o.Came, o.Deadline.Time(), at))
}

// Hope returns the chance that a pane of some glass, if it is left until a time, meets a better
// partner than it has. That is the share of the orders open by then that are yet to come.
func (p *Problem) Hope(g int, until time.Time) float64 {
	if !p.Glasses[g].Mixed {
		return 0
	}
	coming := p.Glasses[g].Flow.Orders(p.Now, until)
	return coming / (coming + float64(max(p.known().openOrders[g], 1)))
}

// BearableWaste is the share of a blank beyond which its size is taken not to suit the panes.
const BearableWaste = 0.12

// HopeOfSize returns the chance that a glass has other sizes by some time. They follow the orders, and
// so does its count of time.
func (p *Problem) HopeOfSize(g int, until time.Time) float64 {
	const evenChance = 2 // orders
	coming := p.Glasses[g].Flow.Orders(p.Now, until)
	return coming / (coming + evenChance)
}
