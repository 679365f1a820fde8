package schedule

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"
	"time"

	"linectl/glass"
	"linectl/internal/solve/layout"
	"linectl/internal/solve/lp"
)

const (
	// The work of a plan, in about nanoseconds: for its first mix, and in all.
	mixWork, planWork = 60_000_000, 150_000_000
	// Rounds of pricing for the first mix, and after a turn that upsets it.
	firstRounds, laterRounds = 40, 2
	// Turns get a table until they are this many, and hold the horizon's glass.
	leastTurns = 20
	// The horizon is so many times the racks, or such a share of the book if that is more.
	racksAhead, bookAhead = 1.5, 0.25
	// turnsEach is into how many turns a table's share of the horizon is cut, at least.
	turnsEach = 3
)

// Plan schedules a job. Panes that fit no blank to be had are left out.
//
// It plays the tables forward, as list scheduling does. The table that is free first takes a
// turn at the best pattern for which it has places, and the mix of what is left is solved
// again. Past the horizon, the mix is only rounded and listed by deadline: the orders will
// have changed before those sheets are cut.
func Plan(ctx context.Context, job Job) []Turn {
	s := play(ctx, job)
	if s == nil {
		return nil
	}
	// The mix counts parts of blanks, so to it an odd racked piece always saves something.
	if odd := s.onOddPieces(); odd > 0 && s.made > 0 && odd < s.sources[0].area && job.Supply.On {
		job.Racked = maps.Clone(job.Racked)
		maps.DeleteFunc(job.Racked, func(size glass.Size, _ int) bool { return !slices.Contains(job.Sizes, size) })
		if plain := play(ctx, job); plain != nil && len(plain.Orders) == len(s.Orders) && plain.made <= s.made+whole {
			return plain.turns
		}
	}
	return s.turns
}

// onOddPieces returns the square metres of panes that are cut from sizes which the line does not make.
func (s *sequencer) onOddPieces() (area float64) {
	for _, turn := range s.turns {
		if !slices.Contains(s.Sizes, turn.Blank) {
			area += turn.PaneArea().SquareMetres() * float64(turn.Count)
		}
	}
	return area
}

// play returns nil if no order fits.
func play(ctx context.Context, job Job) *sequencer {
	m := newModel(job)
	if len(m.Orders) == 0 {
		return nil
	}
	s := newSequencer(ctx, m)
	for area := 0.0; (area < s.horizon || len(s.turns) < leastTurns) && (s.budget(0) || len(s.turns) < len(s.crews)); {
		crew := s.nextCrew()
		if crew == nil || m.leftInAll() == 0 {
			break
		}
		area += s.serve(crew)
	}
	s.listTheRest()
	return s
}

// Cost returns the square metres of ribbon that a job's best mix takes, of the panes that it
// holds, and of glass that its delays are worth. Sizes are judged by it.
func Cost(ctx context.Context, job Job) (ribbon, panes, delays float64) {
	m := newModel(job)
	if len(m.Orders) == 0 {
		return 0, 0, 0
	}
	s := newSequencer(ctx, m)
	panes = m.leftInAll()
	covered := make([]float64, len(m.Orders))
	for _, c := range s.columns {
		times := s.lp.X(c.index)
		ribbon += times * s.sources[c.Sheet].taken
		delays += times * s.sources[c.Sheet].taken * s.drags[c.period()]
		for _, content := range c.contents {
			covered[content.Item] += times * float64(content.Panes)
		}
	}
	for item, own := range m.rest.Items {
		short := max(float64(own.Demand)-covered[item], 0)
		panes -= short * m.metres(own.Size.Area())
	}
	for _, l := range s.limits {
		delays += s.lp.X(l.reserve)*reserveCost/float64(len(s.limits)) + s.lp.X(l.reserve+1)*lateCost
	}
	return ribbon, panes, delays
}

// crew is a table as the schedule has it.
type crew struct {
	name    string
	free    time.Time
	from    time.Time // the end of its last wait
	open    []int     // items
	places  int       // for this job's items
	last    string    // the key of its last pattern
	retired bool      // it can take nothing
}

type sequencer struct {
	*mix
	crews    []crew
	made     float64 // metres of ribbon
	horizon  float64 // m²
	thin     float64 // m² of panes, below which the book is worth keeping
	turns    []Turn
	released map[string]int // sheets, by the key of their contents
	ends     []time.Time    // by item, of its turns so far
}

func newSequencer(ctx context.Context, m *model) *sequencer {
	s := &sequencer{horizon: max(racksAhead*m.Capacity, bookAhead*m.leftInAll()), ends: make([]time.Time, len(m.Orders))}
	s.thin = thinShare * cutIn(m.Pace, m.usualSpan()) * float64(len(m.Tables))
	for _, table := range m.Tables {
		c := crew{name: table.Name, free: m.Now.Add(m.Pace.Time(blankArea(table.Batch))), places: cmp.Or(m.Places, math.MaxInt)}
		for _, id := range table.Open {
			if item := m.itemOf(id); item >= 0 {
				c.open = append(c.open, item)
			} else {
				c.places--
			}
		}
		if block := m.block(table.Next); block != nil {
			c.last = block.Contents().Key(0)
		}
		s.crews = append(s.crews, c)
	}
	s.released = map[string]int{}
	for _, pattern := range m.Released {
		if block := m.block(pattern); block != nil {
			s.released[block.Contents().Key(0)] += pattern.Count
		}
	}
	spent, most := 0, mixWork
	var budget lp.Budget = func(work int) bool {
		spent += work
		return spent < most && ctx.Err() == nil
	}
	s.mix = newMix(m, s.clock(), budget)
	s.generate(firstRounds)
	most = planWork
	return s
}

func (s *sequencer) clock() clock {
	c := clock{made: s.made}
	for _, crew := range s.crews {
		c.free = append(c.free, crew.free)
	}
	return c
}

// nextCrew returns the table that is free first. At an unknown pace they take turns.
func (s *sequencer) nextCrew() (next *crew) {
	for i := range s.crews {
		c := &s.crews[(i+len(s.turns))%len(s.crews)]
		if !c.retired && (next == nil || c.free.Before(next.free)) {
			next = c
		}
	}
	return next
}

// serve gives a table its next turn, or has it wait, and returns the square metres.
func (s *sequencer) serve(c *crew) float64 {
	c.open = slices.DeleteFunc(c.open, func(item int) bool { return s.rest.Items[item].Demand == 0 && !s.ends[item].After(c.free) })
	best, found := s.choose(c)
	if !found {
		s.awaitPlace(c)
		return 0
	}
	if best.waits.After(c.free) {
		c.free, c.from = best.waits, best.waits
		s.update(s.clock())
		return 0
	}
	use, source := best.Use, s.sources[best.Sheet]
	use.Sheet = s.drawnFrom(use.Sheet)
	use.Count = min(best.Count, s.rest.Most(use.Sheet, best.contents))
	s.rest.Take(use)
	area := source.area * float64(use.Count)
	if s.sources[use.Sheet].racked {
		s.Stocked -= area
	} else {
		s.made += s.Supply.Metres(source.size, use.Count)
	}
	turn := Turn{Pattern: s.draw(use), From: c.from}
	if s.Places > 0 {
		turn.Table = c.name
	}
	s.turns = append(s.turns, turn)
	c.free = c.free.Add(s.Pace.Time(area))
	c.last = best.contents.Key(0)
	s.released[c.last] -= use.Count
	s.seat(c, best.contents)
	upset := s.trim(best.contents) || best.astray
	s.update(s.clock())
	if upset {
		s.generate(laterRounds)
	}
	return area
}

// seat gives a pattern's orders their places at a table.
func (s *sequencer) seat(c *crew, contents layout.Contents) {
	for _, content := range contents {
		s.ends[content.Item] = Latest(s.ends[content.Item], c.free)
		if !slices.Contains(c.open, content.Item) {
			c.open = append(c.open, content.Item)
		}
	}
}

// awaitPlace has a table that can take nothing wait for another to finish one of its orders.
func (s *sequencer) awaitPlace(c *crew) {
	var freed time.Time
	for _, item := range c.open {
		if s.rest.Items[item].Demand == 0 {
			freed = Soonest(freed, s.ends[item])
		}
	}
	c.free, c.retired = Latest(c.free, freed), freed.IsZero()
}

// listTheRest rounds the mix down, then up a few patterns at a time, and lists it by deadline.
func (s *sequencer) listTheRest() {
	var rest layout.Solution
	for s.leftInAll() > 0 {
		used := slices.DeleteFunc(slices.Clone(s.columns), func(c column) bool { return c.barred || s.lp.X(c.index) < whole })
		slices.SortStableFunc(used, func(a, b column) int { return cmp.Compare(s.lp.X(b.index), s.lp.X(a.index)) })
		before := len(rest)
		for _, c := range used {
			c.Count = min(int(s.lp.X(c.index)+whole), s.rest.Most(c.Sheet, c.contents))
			rest = s.rest.Cut(rest, c.Use)
		}
		for _, c := range used {
			if taken := len(rest) - before; taken == 0 || len(rest) > 0 && taken <= len(used)/4 && s.lp.X(c.index) < 1 {
				c.Count = min(1, s.rest.Most(c.Sheet, c.contents))
				rest = s.rest.Cut(rest, c.Use)
			}
		}
		if len(rest) == before {
			break
		}
		for _, use := range rest[before:] {
			if !s.sources[use.Sheet].racked {
				s.made += s.Supply.Metres(s.sources[use.Sheet].size, use.Count)
			}
		}
		s.trim(nil)
		for item := range s.Orders {
			s.addGrids(item)
		}
		s.update(s.clock())
		s.generate(laterRounds)
	}
	var from time.Time
	for _, c := range s.crews {
		from = Latest(from, c.from)
	}
	slices.SortStableFunc(rest, func(a, b layout.Use) int { return a.Block.Contents()[0].Item - b.Block.Contents()[0].Item })
	for _, use := range rest {
		s.turns = append(s.turns, Turn{Pattern: s.draw(use), From: from, Loose: true})
	}
}
