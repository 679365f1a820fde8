package schedule

import (
	"cmp"
	"math"
	"time"

	"linectl/internal/solve/lp"
)

const (
	// easyShare is the share of the time up to a deadline that the known orders should take.
	// The rest is for those that are yet to come.
	easyShare = 0.7
	// reserveCost is the glass that it is worth to keep a square metre out of that reserve,
	// over all deadlines together, and lateCost to keep it within any one deadline.
	reserveCost, lateCost = 0.015, 2.0
	// tightRoom is the blanks for a square metre of panes that an order gets before its aim
	// is given up for its deadline. One that is late whatever is done gets lateRoom: haste
	// would only waste glass, and with it the time of every order behind.
	tightRoom, lateRoom = 1.1, 1.25
	// ample is the blanks for a square metre of panes that no plan needs.
	ample = 4.0
)

// limit bounds the blanks of all patterns that hold any item up to the last.
type limit struct {
	last    int
	line    bool // it is the line's, and counts only new blanks; otherwise it is the tables'
	row     int
	reserve int // the column that goes beyond easy; the next goes beyond the deadline
	// The m² of blanks that leave a reserve, of those that are in time, and of the panes to cut.
	easy, most, panes float64
}

// clock is how far the schedule has got.
type clock struct {
	free []time.Time // by table
	made float64     // metres of ribbon
}

// width is the metres across that turn the line's length of ribbon into area.
func (m *model) width() (width float64) {
	for _, source := range m.sources[:len(m.Sizes)] {
		width = max(width, source.area/m.Supply.Metres(source.size, 1))
	}
	return width
}

func (x *mix) load(l limit, sheet int) float64 {
	switch source := x.sources[sheet]; {
	case !l.line:
		return source.area
	case source.racked:
		return 0
	default:
		return x.Supply.Metres(source.size, 1) * x.width()
	}
}

// room returns the square metres that the line or the tables have left until some time.
func (x *mix) room(line bool, clock clock, end time.Time) (area float64) {
	if line {
		return max(x.Supply.between(x.Now, end)-clock.made, 0) * x.width()
	}
	for _, free := range clock.free {
		area += cutIn(x.Pace, end.Sub(free))
	}
	for _, other := range x.Others {
		if Compare(other.Deadline, end) <= 0 {
			area -= other.Area
		}
	}
	return max(area, 0)
}

// addLimits adds a row for each deadline that the tables or the line could miss.
func (x *mix) addLimits(clock clock) {
	for item, order := range x.Orders {
		if order.Deadline.IsZero() || item+1 < len(x.Orders) && x.Orders[item+1].Deadline.Equal(order.Deadline) {
			continue
		}
		tables := x.room(false, clock, order.Aim)
		if !math.IsInf(tables, 1) {
			x.limits = append(x.limits, limit{last: item})
		}
		if len(x.Sizes) > 0 && x.room(true, clock, order.Aim) <= min(lateRoom*tables, ample*x.leftInAll()) {
			x.limits = append(x.limits, limit{last: item, line: true})
		}
	}
	for i := range x.limits {
		l := &x.limits[i]
		l.row = x.lp.AddRow(lp.AtLeast(0), nil)
		beyond := []lp.Entry{{Index: l.row, Value: -1}}
		l.reserve = x.lp.Columns()
		x.lp.Add(reserveCost/float64(len(x.limits)), lp.AtLeast(0), beyond)
		x.lp.Add(lateCost, lp.AtLeast(0), beyond)
	}
}

func (x *mix) updateLimits(clock clock) {
	racked := 0.0
	for sheet, source := range x.sources {
		if source.racked {
			racked += source.area * float64(x.rest.Sheets[sheet].Count)
		}
	}
	plenty := ample * max(x.leftInAll(), x.width()*x.width()) / easyShare
	panes, next := 0.0, 0
	for i := range x.limits {
		l := &x.limits[i]
		for ; next <= l.last; next++ {
			panes += x.left(next)
		}
		order, given := x.Orders[l.last], 0.0
		if l.line {
			given = racked
		}
		aimed := min(x.room(l.line, clock, cmp.Or(order.Aim, order.Deadline)), plenty)
		allowed := min(x.room(l.line, clock, order.Deadline), plenty)
		most := max(aimed, min(tightRoom*panes-given, allowed))
		if panes > allowed+given {
			most = lateRoom*panes - given
		}
		l.easy = easyShare * aimed
		if panes == 0 {
			l.easy, most = plenty, plenty
		}
		l.most, l.panes = most, panes
		x.lp.SetRow(l.row, lp.AtMost(l.easy))
		x.lp.SetRange(l.reserve, lp.Range{High: max(most-l.easy, 0)})
	}
}

// loads returns, by item, the square metres that the mix cuts for it and those before it.
func (x *mix) loads() []float64 {
	loads := make([]float64, len(x.Orders))
	for _, c := range x.columns {
		loads[c.period()] += x.lp.X(c.index) * x.sources[c.Sheet].area
	}
	for item := 1; item < len(loads); item++ {
		loads[item] += loads[item-1]
	}
	return loads
}
