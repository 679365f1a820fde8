package schedule

import (
	"math"
	"slices"
	"time"

	"linectl/glass"
	"linectl/internal/plant"
)

const (
	// quickLineShare is the share of the racks that a line fills if it outruns the tables. A
	// blank that is not yet made costs nothing to change, and the rest is room for urgent ones.
	quickLineShare = 0.5
	// haste is how many times over the line must be able to make some blanks by their deadline.
	haste = 2
	// lastRows is how few rows of urgent blanks may be left before the others are asked for
	// again, so that the ribbon never waits for a recipe.
	lastRows = 2
)

// Need is the blanks that a turn lacks.
type Need struct {
	Blank    glass.Size
	Count    int
	Racked   int // blanks that it has
	Deadline time.Time
	Held     bool // it waits for a partner, or for a place at a table
}

// Racks is what a release depends on.
type Racks struct {
	Now      time.Time
	Needs    []Need // in the order of the schedule
	Supply   Supply
	Capacity float64    // m²; 0 for any
	Stocked  float64    // m² on them, of any glass
	Pace     plant.Pace // of all tables together
	Soon     time.Time  // at an unknown speed, what is due by then is urgent
}

// Release returns how many blanks to ask the PLC for now, for each need, and whether a
// campaign's end takes that beyond the racks' capacity.
//
// The PLC takes its short slots in turn, so it makes urgent blanks first only if it is asked
// for nothing else.
func Release(r Racks) (asked []int, overfull bool) {
	asked = r.beforeTheCampaignEnds()
	room := math.Inf(1)
	if r.Capacity > 0 {
		room = r.Capacity - r.Stocked
	}
	var sizes []glass.Size
	// The last row of a size can pass its target.
	overshoot := func(size glass.Size) float64 {
		if slices.Contains(sizes, size) {
			return 0
		}
		return float64(r.Supply.Ribbon.LanesFor(size.Width)-1) * size.Area().SquareMetres()
	}
	take := func(size glass.Size, count int) {
		if count > 0 {
			room -= overshoot(size) + float64(count)*size.Area().SquareMetres()
			sizes = append(slices.DeleteFunc(sizes, func(other glass.Size) bool { return other == size }), size)
		}
	}
	for i, count := range asked {
		take(r.Needs[i].Blank, count)
	}
	if len(sizes) > 0 {
		return asked, room < 0
	}
	ahead := r.window()
	for i, need := range r.Needs {
		if need.Held {
			continue
		}
		each := need.Blank.Area().SquareMetres()
		ahead -= each * float64(need.Racked)
		asked[i] = int(max(min(float64(need.Count), (room-overshoot(need.Blank))/each+whole, math.Ceil(ahead/each)), 0))
		take(need.Blank, asked[i])
		ahead -= each * float64(asked[i])
		if asked[i] < need.Count {
			break
		}
	}
	r.urgentFirst(asked)
	return asked, false
}

// window returns the square metres to have made ahead of the tables.
func (r Racks) window() float64 {
	if r.Capacity == 0 || r.Pace == 0 || r.Supply.Speed == 0 || len(r.Needs) == 0 || !r.Supply.Until.IsZero() {
		return math.Inf(1)
	}
	blank := r.Needs[0].Blank
	if r.Supply.Speed.Time(r.Supply.Metres(blank, 1)) > r.Pace.Time(blank.Area().SquareMetres()) {
		return math.Inf(1)
	}
	return quickLineShare * r.Capacity
}

// urgentFirst takes back what the line has no time for until the most urgent blanks are made.
func (r Racks) urgentFirst(asked []int) {
	var first time.Time
	metres := 0.0
	for i, need := range r.Needs {
		if asked[i] > 0 {
			first = Soonest(first, need.Deadline)
			metres += r.Supply.Metres(need.Blank, asked[i])
		}
	}
	cutoff := Latest(first, r.Now)
	if r.Supply.Speed == 0 {
		cutoff = r.Soon
	}
	inTime := func(metres float64) bool {
		return r.Supply.Speed > 0 && r.Now.Add(haste*r.Supply.Speed.Time(metres)).Before(first)
	}
	if first.IsZero() || first.After(cutoff) || inTime(metres) {
		return
	}
	last, rows := 0, 0
	for i, need := range r.Needs {
		if asked[i] > 0 && Compare(need.Deadline, cutoff) <= 0 {
			last = i
		}
	}
	for i, need := range r.Needs[:last+1] {
		rows += asked[i] / r.Supply.Ribbon.LanesFor(need.Blank.Width)
	}
	if rows > lastRows {
		clear(asked[last+1:])
	}
}

// beforeTheCampaignEnds returns the blanks that would come too late with the next campaign,
// once the present one has little more time than they take.
func (r Racks) beforeTheCampaignEnds() []int {
	asked := make([]int, len(r.Needs))
	s := r.Supply
	if !s.On || s.Until.IsZero() || s.Returns.IsZero() {
		return asked
	}
	order := make([]int, len(r.Needs))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return Compare(r.Needs[a].Deadline, r.Needs[b].Deadline) })
	// Going back from the last deadline, each need takes its time after the glass has returned.
	var start time.Time
	metres := 0.0
	for _, i := range slices.Backward(order) {
		need := r.Needs[i]
		if need.Deadline.IsZero() {
			continue
		}
		own := s.Metres(need.Blank, need.Count)
		takes := max(s.Speed.Time(own), r.Pace.Time(need.Blank.Area().SquareMetres()*float64(need.Count)))
		end := Soonest(start, need.Deadline)
		start = end.Add(-takes)
		if start.After(s.Returns) {
			continue
		}
		asked[i] = need.Count
		if end.After(s.Returns) && takes > 0 {
			asked[i] = int(math.Ceil(float64(need.Count) * float64(s.Returns.Sub(start)) / float64(takes)))
		}
		// Those that are made count too, or each would put off the next.
		metres += s.Metres(need.Blank, asked[i]+need.Racked)
	}
	horizon := r.Soon
	if s.Speed > 0 {
		horizon = r.Now.Add(haste * s.Speed.Time(metres))
	}
	if horizon.Before(s.Until) {
		clear(asked)
	}
	return asked
}
