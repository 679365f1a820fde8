package schedule

import (
	"maps"
	"math"
	"slices"
	"time"

	"linectl/glass"
	"linectl/internal/calendar"
	"linectl/internal/plant"
)

const (
	// haste is how many times over the line must be able to make some blanks by their date.
	haste = 2
	// lastRows is how few rows may be left before more are asked for, so that the ribbon never waits for a recipe.
	lastRows = 2
	// closedShare is the share of its window that the line works ahead of tables that are closed.
	closedShare = 0.2
	// whole is what a share of the racks may lack of a whole blank, by rounding.
	whole = 1e-4
)

// Targets is what the PLC is asked for.
type Targets struct {
	Blanks map[glass.Size]int // how many more of each size
	Sheets map[string]int     // the same, by uncut order
	// Overfull says that the end of a campaign takes them beyond the racks' capacity.
	Overfull bool
}

// ask is the blanks that one batch is to get now.
type ask struct {
	Work
	Timing
	blanks int
}

// Release returns the blanks of a glass that are to be made now, with some of the racks set aside.
// Without a forecast, it heeds only the plan's order and the racks.
func Release(p *Problem, plan Plan, f *Forecast, name string, aside plant.Area) Targets {
	g := p.Glasses[p.GlassNamed(name)]
	targets := Targets{Blanks: map[glass.Size]int{}, Sheets: map[string]int{}}
	for _, size := range g.Sizes {
		if missing := -g.Racked[size]; missing > 0 { // A table has started more than a count has found.
			targets.Blanks[size] = missing
			aside += plant.AreaOf(size, missing)
		}
	}
	asks, refused := p.lacking(plan, f, g)
	asks, targets.Overfull = p.withinRacks(asks, g, aside)
	// What the PLC refuses takes no room, and is asked for all the same, in case it relents.
	p.deal(&targets, g, p.turns(p.GlassNamed(name), p.urgentFirst(asks, g)), aside)
	for _, a := range refused {
		targets.Blanks[a.Blank] += a.blanks
	}
	maps.DeleteFunc(targets.Blanks, func(_ glass.Size, count int) bool { return count == 0 })
	return targets
}

// lacking returns every batch that does not wait, with the blanks of a glass that it lacks.
func (p *Problem) lacking(plan Plan, f *Forecast, g Glass) (asks, refused []ask) {
	shares := plan.Shares(func(name string) map[glass.Size]int { return maps.Clone(p.Glasses[p.GlassNamed(name)].Racked) })
	for i, batch := range plan.Batches {
		a := ask{Work: p.WorkOf(batch), Timing: Timing{Racked: shares[i]}}
		if f != nil {
			a.Timing = f.Timings[i]
		}
		if batch.Glass == g.Name && slices.Contains(g.Sizes, batch.Blank) {
			a.blanks = batch.Count - a.Racked
		}
		switch {
		case batch.Waits(p.Now) && a.blanks > 0:
			return asks, refused // The line keeps to the plan's order.
		case batch.Waits(p.Now):
		case slices.Contains(g.Refused, batch.Blank):
			refused = append(refused, a)
		default:
			asks = append(asks, a)
		}
	}
	return asks, refused
}

// withinRacks cuts the asks down to the room on the racks, but for those that the end of a campaign presses.
func (p *Problem) withinRacks(asks []ask, g Glass, aside plant.Area) (kept []ask, overfull bool) {
	room, ahead := plant.Area(math.MaxFloat64), p.window(g)
	if p.Capacity > 0 {
		room = p.Capacity - p.Stocked - aside
	}
	for _, t := range p.Tables {
		ahead -= plant.AreaOf(t.Started.Blank, t.Started.Count)
	}
	pressing := p.campaignPresses(asks, g)
	var sizes []glass.Size
	var reserve plant.Area
	full, closed := false, false
	for _, a := range asks {
		each := plant.AreaOf(a.Blank, 1)
		if a.Obstacle == "" {
			ahead -= each * plant.Area(a.Racked)
		}
		var overshoot plant.Area // The last row or pack of a size can pass what is asked for.
		if !slices.Contains(sizes, a.Blank) {
			overshoot = plant.AreaOf(a.Blank, g.Supply.Step(a.Blank)-1)
		}
		if !closed && a.blanks > 0 && p.tooEarly(a, g) {
			closed = true
			ahead -= plant.Area(1-closedShare) * p.window(g)
		}
		if !pressing || !a.Pressed {
			fitting := int(max(min(float64(a.blanks), float64((room-reserve-overshoot)/each)+whole, math.Ceil(float64(ahead/each))), 0))
			if full {
				fitting = 0
			}
			full = full || fitting < a.blanks
			a.blanks = fitting
		}
		if a.blanks > 0 {
			room -= overshoot + each*plant.Area(a.blanks)
			ahead -= each * plant.Area(a.blanks)
			overfull = room < -whole
			sizes = append(slices.DeleteFunc(sizes, func(size glass.Size) bool { return size == a.Blank }), a.Blank)
			kept = append(kept, a)
		}
		if reserve == 0 && a.Obstacle == "" && a.blanks+a.Racked > 0 {
			reserve = p.reserve(g)
		}
	}
	return kept, overfull
}

// tooEarly reports blanks that are within the window only because the tables close before they need them.
func (p *Problem) tooEarly(a ask, g Glass) bool {
	window := p.window(g)
	return window < math.MaxFloat64 && a.Obstacle == "" && a.Needed.Sub(p.Now) > haste*p.pace().Time(float64(window))
}

// reserve returns the room that only the first batch may use. A table whose places are full can go
// on only with blanks of the right size, whatever it has started.
func (p *Problem) reserve(g Glass) (room plant.Area) {
	for _, size := range g.Sizes {
		if p.Places > 0 && len(g.Sizes) > 1 {
			room = max(room, plant.AreaOf(size, g.Supply.Step(size)))
		}
	}
	return room
}

// campaignPresses reports that the campaign has little more time than the blanks take which cannot wait for the next.
func (p *Problem) campaignPresses(asks []ask, g Glass) bool {
	var work time.Duration
	for _, a := range asks {
		if a.Pressed { // Those that are made count too, or each would put off the next.
			work += g.Supply.Work(a.Blank, a.Sheets)
		}
	}
	horizon := p.Now.Add(haste * work)
	if g.Supply.Speed == 0 {
		horizon = p.Soon
	}
	return !g.Supply.Campaigns.Closes(p.Now).After(horizon)
}

// urgentFirst keeps as many of the asks as the line can make in any order, without keeping a table
// or a date waiting. The PLC takes its slots in turn, so it makes urgent blanks first only if it is
// asked for nothing else.
func (p *Problem) urgentFirst(asks []ask, g Glass) []ask {
	var work time.Duration
	var by calendar.When
	rows, oneSize := 0, true
	for i, a := range asks {
		own, ownWork := p.makeFirstBy(a), g.Supply.Work(a.Blank, a.blanks)
		delays := by.Before(p.Now.Add(work + ownWork))
		busy := rows > lastRows && work > p.Reaction
		if g.Supply.Speed == 0 {
			delays = by.Before(p.Now) && !slices.ContainsFunc(asks[i:], p.dueSoon)
			busy = rows > lastRows
			if p.dueSoon(a) {
				own = calendar.At(p.Now.Add(-1))
			}
		}
		oneSize = oneSize && a.Blank == asks[0].Blank
		if delays && busy && !oneSize {
			return asks[:i]
		}
		work += ownWork
		rows += a.blanks / g.Supply.Row(a.Blank)
		by = calendar.Sooner(by, own)
	}
	return asks
}

// makeFirstBy returns by when the blanks of an ask are wanted.
func (p *Problem) makeFirstBy(a ask) (by calendar.When) {
	if p.Paced() && a.Obstacle == "" {
		by = calendar.At(a.Needed)
	}
	for _, load := range a.Loads {
		order := p.Orders[load.Order]
		if order.Rush > 0 {
			return calendar.At(p.Now)
		}
		if aim := order.Aim(); !aim.Never() {
			by = calendar.Sooner(by, calendar.At(p.Now.Add(aim.Time().Sub(p.Now)/haste)))
		}
	}
	return by
}

// dueSoon says what is urgent while the line's speed is unknown.
func (p *Problem) dueSoon(a ask) bool {
	return slices.ContainsFunc(a.Loads, func(l Load) bool {
		return p.Orders[l.Order].Rush > 0 || !p.Orders[l.Order].Deadline.After(p.Soon)
	})
}
