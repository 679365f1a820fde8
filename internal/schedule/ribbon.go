package schedule

import (
	"math"
	"slices"
	"time"

	"linectl/glass"
	"linectl/internal/calendar"
	"linectl/internal/plant"
)

// A line that outruns the tables works only a window ahead of them, since a blank that is not yet made
// costs nothing to change.
const (
	usualWindow, widestWindow = 0.2, 0.5 // as shares of the racks
	// It is wide enough for so many blanks for each table, and for so many delays of a recipe.
	leastBlanksAhead, leastReactionsAhead = 4, 8
)

// rackState is the racks, as the batches so far leave them.
type rackState struct {
	capacity plant.Area // 0 for any
	stocked  plant.Area
	held     plant.Area // for the departures
	// departures is when blanks leave, the soonest first. Those that have left by the time that the line has got to are dropped.
	departures []departure
}

type departure struct {
	area plant.Area
	at   time.Time
}

// hold notes blanks that leave the racks at some time.
func (r *rackState) hold(area plant.Area, until time.Time) {
	if r.capacity == 0 {
		return
	}
	i := len(r.departures)
	for i > 0 && r.departures[i-1].at.After(until) {
		i--
	}
	r.departures = slices.Insert(r.departures, i, departure{area, until})
	r.held += area
}

// make notes blanks that the line begins on at some time.
func (r *rackState) make(area plant.Area, from time.Time) {
	r.stocked += area
	for len(r.departures) > 0 && !r.departures[0].at.After(from) {
		r.stocked -= r.departures[0].area
		r.held -= r.departures[0].area
		r.departures = r.departures[1:]
	}
}

// roomFor returns when the racks have room for some blanks, with no more than a window of them ahead
// of the tables. If they never have, it returns when all the blanks that are held have left.
func (r *rackState) roomFor(area, window plant.Area) (at time.Time) {
	excess := max(r.stocked+area-r.capacity, r.held+area-window)
	for _, d := range r.departures {
		if excess <= 0 {
			break
		}
		excess -= d.area
		at = d.at
	}
	return at
}

// clogged reports that the blanks which nothing takes leave no room for some more.
func (r *rackState) clogged(area plant.Area) bool {
	const rounding = 1e-6
	return r.capacity > 0 && r.stocked-r.held+area > r.capacity+rounding
}

// window returns how far the line works ahead of the tables with a glass.
func (p *Problem) window(g Glass) plant.Area {
	if p.Capacity == 0 || !p.Paced() || g.Supply.Speed == 0 || len(g.Sizes) == 0 || !g.Supply.Campaigns.Closes(p.Now).Never() {
		return math.MaxFloat64
	}
	if size := g.Sizes[0]; g.Supply.Work(size, 1) > p.pace().Time(size.Area().SquareMetres()) {
		return math.MaxFloat64
	}
	least := plant.AreaOf(p.Largest, max(leastBlanksAhead, g.Pack)*len(p.Tables)) + plant.Area(float64(p.pace())*(leastReactionsAhead*p.Reaction).Hours())
	return min(max(usualWindow*p.Capacity, least), widestWindow*p.Capacity)
}

// Slip returns how much later than on the clock the blanks of a glass may come. The clock leaves out
// the waits for a recipe and for a count, the pack that the line has in hand, and the rest of the last pack.
func (p *Problem) Slip(g int) time.Duration {
	const reactions, packs = 2, 2
	supply := p.Glasses[g].Supply
	slip := reactions * p.Reaction
	if supply.Pack > 1 {
		slip += supply.Work(p.Largest, packs*supply.Pack)
	}
	return slip
}

// supply times the making of a batch's blanks.
func (c *Clock) supply(w Work) Timing {
	g := c.Glasses[w.Glass]
	makeBy := c.makeBy(w.Loads)
	free := calendar.Later(c.ribbons[w.Glass].free, w.From)
	timing := Timing{Racked: min(w.Sheets, c.Racked(w.Glass, w.Blank)), Pressed: makeBy.After(free) && !makeBy.Never()}
	lacking := w.Sheets - timing.Racked
	if lacking == 0 {
		return timing
	}
	if !g.Makes(w.Blank) {
		timing.Obstacle = NoSize
		return timing
	}
	row, window := plant.AreaOf(w.Blank, g.Supply.Step(w.Blank)), c.window(g)
	from := c.afterSales(w, calendar.Later(free, c.racks.roomFor(row, window)), lacking)
	made := calendar.Last(g.Supply.Finish(from, w.Blank, lacking), g.Supply.Campaigns.Opens(calendar.Later(from, c.racks.roomFor(plant.AreaOf(w.Blank, lacking), window))))
	clogged := c.racks.clogged(row)

	if timing.Pressed {
		if last := c.afterSales(w, calendar.Later(free, c.pressedFrom(w, makeBy)), lacking); clogged || made.Compare(g.Supply.Finish(last, w.Blank, lacking)) > 0 {
			from, made, clogged = last, g.Supply.Finish(last, w.Blank, lacking), false
		}
	}
	switch {
	case made.Never():
		timing.Obstacle = NoCampaign
	case clogged:
		timing.Obstacle = NoRoom
	default:
		timing.MakeFrom, timing.Made = g.Supply.Campaigns.Opens(from).Time(), made.Time()
	}
	return timing
}

// pressedFrom returns when the line stops heeding the racks, so as to make all that is needed of a campaign before it ends.
func (c *Clock) pressedFrom(w Work, end calendar.When) time.Time {
	var panes plant.Area
	for _, load := range w.Loads {
		panes += plant.AreaOf(c.Orders[load.Order].Size, load.Panes)
	}
	sheets := int(math.Ceil(float64(c.ribbons[w.Glass].pressed[end] / panes)))
	return end.Time().Add(-haste * c.Glasses[w.Glass].Supply.Work(w.Blank, sheets))
}

// makeBy returns the end of the last campaign that is in time for some loads, if another follows.
func (p *Problem) makeBy(loads []Load) (by calendar.When) {
	for _, load := range loads {
		by = calendar.Sooner(by, p.known().makeBy[load.Order])
	}
	return by
}

// Blanks returns how many blanks of a size a batch can have that starts at some time, without
// waiting for another campaign or for a sale. Its loads say how urgent it is.
func (c *Clock) Blanks(g int, size glass.Size, loads []Load, at time.Time) int {
	racked, supply := c.Racked(g, size), c.Glasses[g].Supply
	next := c.supply(Work{Glass: g, Blank: size, Sheets: racked + 1, Loads: loads})
	if next.Obstacle != "" {
		return racked
	}
	campaign := supply.Campaigns.Since(next.MakeFrom)[0]
	switch {
	case campaign.From.After(at) || c.waitsForSale(g, size, loads, at):
		return racked
	case campaign.Until.Never():
		return glass.Unlimited
	}
	return racked + supply.Blanks(next.MakeFrom, campaign.Until.Time(), size)
}
