package schedule

import (
	"cmp"
	"math"
	"slices"
	"time"

	"linectl/internal/solve/layout"
)

// A pattern is chosen by the glass that it loses against the best mix, as a share of its
// blank. These count as such a loss, or as a gain.
const (
	lastInLine = 0.006 // that all other orders are due sooner
	lastBlind  = 0.05  // the same, where the pace is unknown and nothing else sees to deadlines
	newPlace   = 0.002 // for each order that it opens at the table, less those that it closes
	offTheMix  = 0.004 // that the best mix lacks it, so that its loss holds only for the first sheets
	ownWaste   = 0.03  // times its waste: awkward panes may yet find a partner
	noSetUp    = 0.003 // that the table is at it already
	onTheRacks = 0.002 // that its blanks are made
	heldFor    = 0.01  // that they were made for it, if the best mix still has it
	canWait    = 0.01  // that it should wait for a partner
)

const (
	// idleShare is the share of the time up to a deadline that the orders may need, and still wait.
	idleShare = 0.6
	// thinShare is the share of what the tables cut by the median deadline below which a book is thin.
	thinShare = 0.8
	// lastSheet is how much the loss counts on the one sheet that an open order still lacks.
	lastSheet = 0.02
	// crowded is the share of the racks from which their blanks are cut before any others.
	crowded = 0.75
	// nearly is the loss within which patterns are sought for a table that lacks places.
	nearly = 0.1
	// whole is what a share of the mix may lack of a whole sheet.
	whole = 1e-4
)

// What a choice does wrong, from the least to the worst. It is taken only for want of a better.
const (
	tooSlow     = 1 << iota // it spends more of a deadline's time than there is
	tooEarly                // a deadline before its own needs the time
	keepsPlaces             // the table must free a place, and it does not help
	needsRoom               // its blanks have no room on the racks
	offRibbon               // its blanks cannot be made yet
)

// choice is some sheets of a pattern, for one table.
type choice struct {
	column
	faults int
	loss   float64
	astray bool      // the mix lacks it
	waits  time.Time // if after the table is free, it should be left until then
}

// outlook is what one table's choice depends on.
type outlook struct {
	*crew
	head    int       // the most urgent item
	closing int       // the item to finish so as to make a place for it; -1 for none
	loads   []float64 // see mix.loads
	slack   []float64 // by period: the m² that may be cut for it ahead of earlier ones
	spare   []float64 // by period: the m² that the tables may leave uncut by standing idle
}

func (s *sequencer) outlook(c *crew) outlook {
	o := outlook{crew: c, closing: -1, loads: s.loads()}
	for s.rest.Items[o.head].Demand == 0 {
		o.head++
	}
	if len(c.open) >= c.places && len(c.open) > 0 && !slices.Contains(c.open, o.head) {
		o.closing = slices.MinFunc(c.open, func(a, b int) int { return cmp.Compare(s.left(a), s.left(b)) })
	}
	o.slack = slices.Repeat([]float64{math.Inf(1)}, len(s.Orders))
	o.spare = slices.Repeat([]float64{s.thin - s.leftInAll()}, len(s.Orders))
	for _, l := range s.limits {
		if l.line || l.last < o.head {
			continue
		}
		// However small an order is, it is taken up a while before its aim.
		order := s.Orders[l.last]
		early := cutIn(s.Pace, order.Deadline.Sub(order.Aim)/2) * float64(len(s.crews))
		for period := range s.Orders {
			if period > l.last {
				o.slack[period] = min(o.slack[period], l.easy-o.loads[l.last]-early)
			} else {
				o.spare[period] = min(o.spare[period], l.easy/easyShare-o.loads[l.last]/idleShare-early)
			}
		}
	}
	return o
}

// choose returns a table's best next turn.
func (s *sequencer) choose(c *crew) (best choice, found bool) {
	o := s.outlook(c)
	best, found = s.bestKnown(o)
	if found && !best.astray && best.faults == 0 || !s.Mixed {
		return best, found
	}
	// The mix has nothing for this table, so look among the orders that it can seat.
	items := slices.Clone(c.open)
	if len(c.open) < c.places && !slices.Contains(items, o.head) {
		items = append(items, o.head)
	}
	s.price(items, nearly, -1)
	if favoured := max(o.closing, o.head); best.faults > 0 && slices.Contains(items, favoured) {
		s.price(items, nearly, favoured)
	}
	s.lp.Solve(s.finish)
	return s.bestKnown(s.outlook(c))
}

func (s *sequencer) bestKnown(o outlook) (best choice, found bool) {
	s.budget(200 * len(s.columns))
	for _, c := range s.columns {
		opened, seated := o.seats(c)
		if c.barred || !seated || s.rest.Most(c.Sheet, c.contents) == 0 {
			continue
		}
		own := s.judge(o, c, opened)
		if !found || cmp.Or(own.faults-best.faults, cmp.Compare(own.loss, best.loss)) < 0 {
			best, found = own, true
		}
	}
	return best, found
}

// seats returns how many orders a pattern opens at the table, and whether it may. The last
// place is kept for the most urgent order, so that no table fills up with those that can wait.
func (o outlook) seats(c column) (opened int, seated bool) {
	free := o.places - len(o.open) - 1
	for _, content := range c.contents {
		if !slices.Contains(o.open, content.Item) {
			opened++
			free += count(content.Item == o.head)
		}
	}
	if slices.Contains(o.open, o.head) {
		free++
	}
	return opened, opened == 0 || opened <= free
}

func (s *sequencer) judge(o outlook, c column, opened int) choice {
	source := s.sources[c.Sheet]
	racked := s.sources[s.drawnFrom(c.Sheet)].racked
	times := s.lp.X(c.index)
	own := choice{column: c, astray: times < whole}
	own.Count = s.sheets(o, c, times)
	hasTime := true
	if own.astray {
		affordable := s.affordable(o, c)
		own.Count, hasTime = max(min(own.Count, affordable), 1), affordable > 0
	}
	waste := 1 - s.metres(c.Block.Panes)/(s.metres(s.rest.Sheets[c.Sheet].Room.Area())+source.taken-source.area)

	line := lastInLine
	if s.Pace == 0 {
		line = lastBlind
	}
	own.loss = s.lp.Reduced(c.index)/source.area + ownWaste*waste
	if own.Count == 1 && s.freesAPlace(o, c) {
		own.loss *= lastSheet
	}
	own.loss += newPlace * float64(opened*count(s.Places > 0))
	if c.period() > 0 && !s.Orders[o.head].Deadline.IsZero() {
		own.loss += line * o.loads[c.period()-1] / max(o.loads[len(o.loads)-1], source.area)
	}
	for _, content := range c.contents {
		if s.rest.Items[content.Item].Demand < (own.Count+1)*content.Panes {
			own.loss -= newPlace
		}
	}
	own.loss += offTheMix*float64(count(own.astray)) - onTheRacks*float64(count(racked))
	key := c.contents.Key(0)
	if o.last == key {
		own.loss -= noSetUp
	}
	if s.released[key] > 0 && !own.astray {
		own.loss -= heldFor
	}
	if leftOver := source.racked && source.twin < 0; !leftOver {
		own.waits = s.waits(o, c)
		own.loss += canWait * float64(count(own.waits.After(o.free)))
	}

	holds := func(item int) bool {
		return slices.ContainsFunc(c.contents, func(content layout.Content) bool { return content.Item == item })
	}
	own.faults = tooSlow*count(!hasTime) +
		tooEarly*count(o.slack[c.period()] < source.area*float64(own.Count)) +
		keepsPlaces*count(o.closing >= 0 && !holds(o.closing)) +
		needsRoom*count(!racked && s.Capacity > 0 && s.Stocked > crowded*s.Capacity) +
		offRibbon*count(!racked && !s.Supply.On && o.free.Before(s.Supply.Returns))
	return own
}

// freesAPlace reports whether one sheet of a pattern finishes an order that is open at the table.
func (s *sequencer) freesAPlace(o outlook, c column) bool {
	return s.Places > 0 && slices.ContainsFunc(c.contents, func(content layout.Content) bool {
		return s.rest.Items[content.Item].Demand == content.Panes && slices.Contains(o.open, content.Item)
	})
}

// longestTurn returns its square metres.
func (s *sequencer) longestTurn() float64 { return s.horizon / float64(turnsEach*len(s.crews)) }

// drawnFrom returns the source that a blank really comes from: the racks while they have its
// size, unless the line cannot replace what the mix has meant for others.
func (s *sequencer) drawnFrom(sheet int) int {
	if source := s.sources[sheet]; !source.racked && source.twin >= 0 && s.rest.Sheets[source.twin].Count > 0 && s.Supply.On {
		return source.twin
	}
	return sheet
}

// sheets returns how long a turn at a pattern is.
func (s *sequencer) sheets(o outlook, c column, times float64) int {
	area := s.longestTurn()
	if slack := o.slack[c.period()]; slack >= area/turnsEach {
		area = min(area, slack)
	} else {
		area /= turnsEach
	}
	most := area / s.sources[c.Sheet].area
	if times < whole {
		times = most / 2
	}
	return min(max(int(min(times+whole, most)), 1), s.rest.Most(c.Sheet, c.contents))
}

// affordable returns how many sheets of a pattern that the mix lacks leave every deadline its
// time. A sheet takes more than it saves by as much as its urgent panes are fewer than the mix's.
func (s *sequencer) affordable(o outlook, c column) int {
	most := float64(math.MaxInt32)
	for _, l := range s.limits {
		if l.line || l.last < c.period() {
			continue
		}
		extra := s.sources[c.Sheet].area
		for _, content := range c.contents {
			if content.Item <= l.last {
				extra -= s.metres(s.rest.Items[content.Item].Size.Area()) * float64(content.Panes) * o.loads[l.last] / l.panes
			}
		}
		if extra > pays {
			most = min(most, max(l.most-o.loads[l.last], 0)/extra)
		}
	}
	return int(most)
}

// waits returns until when a pattern can wait for a partner, at little risk to any deadline.
// It waits only while the book is thin: cut to the last pane, that has none for the next order.
func (s *sequencer) waits(o outlook, c column) time.Time {
	spare := min(o.spare[c.period()], o.slack[c.period()])
	// A wait that is shorter than a turn gains nothing.
	if !s.Mixed || s.Pace == 0 || spare < s.longestTurn() {
		return time.Time{}
	}
	until := o.free.Add(s.Pace.Time(spare / float64(len(s.crews))))
	for _, content := range c.contents {
		if patient := s.Orders[content.Item].Patient; patient.Before(until) {
			until = patient
		}
	}
	return until
}
