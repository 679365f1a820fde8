package schedule

import (
	"slices"
	"time"

	"linectl/glass"
	"linectl/internal/calendar"
)

// Sale is an order whose sheets are sold uncut. It takes the ribbon's time, and no table or rack.
type Sale struct {
	Order
	Sheet  glass.Size // as the line makes it
	Misfit string     // why the line cannot make it, if so
}

// salesOf lays the sales of a glass end to end, and returns for each the ribbon's time until it is made.
func (p *Problem) salesOf(g Glass) (ends []time.Duration) {
	var work time.Duration
	for _, sale := range g.Sales {
		if sale.Misfit == "" {
			work += g.Supply.Work(sale.Sheet, g.Supply.InLots(sale.Sheet, sale.Quantity))
		}
		ends = append(ends, work)
	}
	return ends
}

// salesFirst returns how many sales go before some work on blanks: all up to the last that is rushed, or
// that is due no later than the blanks and would miss its aim behind them. done is the ribbon's time
// that the sales have had.
func (p *Problem) salesFirst(g int, from time.Time, done, blanks time.Duration, loads []Load) int {
	sales, ends := p.Glasses[g].Sales, p.known().saleEnds[g]
	var due calendar.When
	for _, load := range loads {
		due = calendar.Sooner(due, p.Orders[load.Order].Deadline)
		if p.Orders[load.Order].Rush > 0 {
			due = calendar.At(p.Now)
		}
	}
	for i, sale := range slices.Backward(sales) {
		if sale.Misfit != "" || ends[i] <= done && done > 0 || sale.Rush == 0 && (sale.Deadline.Never() || sale.Deadline.Compare(due) > 0) {
			continue
		}
		if sale.Rush > 0 || p.Glasses[g].Supply.Campaigns.After(from, ends[i]-done+blanks).Compare(sale.Aim()) > 0 {
			return i + 1
		}
	}
	return 0
}

// afterSales returns when the line may begin on some blanks that it could begin at a time.
func (c *Clock) afterSales(w Work, from time.Time, blanks int) time.Time {
	g, ribbon := c.Glasses[w.Glass], c.ribbons[w.Glass]
	if len(g.Sales) == 0 {
		return from
	}
	done := ribbon.selling + g.Supply.Campaigns.Between(ribbon.free, from)
	first := c.salesFirst(w.Glass, from, done, g.Supply.Work(w.Blank, blanks), w.Loads)
	if first == 0 {
		return from
	}
	made := g.Supply.Campaigns.After(from, c.known().saleEnds[w.Glass][first-1]-done)
	if made.Never() { // No campaign that is known finishes the sale, so it is late either way.
		return from
	}
	return made.Time()
}

// sellAround gives the sales all the time that the line has until it has made some blanks, less their own.
func (c *Clock) sellAround(g int, timing Timing, blanks time.Duration) {
	if len(c.Glasses[g].Sales) == 0 {
		return
	}
	campaigns, free := c.Glasses[g].Supply.Campaigns, c.ribbons[g].free
	c.sell(g, free, campaigns.Between(free, timing.MakeFrom))
	if idle := campaigns.Between(timing.MakeFrom, timing.Made) - blanks; idle > 0 {
		c.sell(g, campaigns.After(timing.MakeFrom, blanks).Time(), idle)
	}
}

// sell gives the sales of a glass so much of the ribbon's time, from a moment on.
func (c *Clock) sell(g int, from time.Time, work time.Duration) {
	ribbon, ends := &c.ribbons[g], c.known().saleEnds[g]
	for _, end := range ends[len(ribbon.sold):] {
		if end-ribbon.selling > work {
			break
		}
		ribbon.sold = append(ribbon.sold, c.Glasses[g].Supply.Campaigns.After(from, end-ribbon.selling))
	}
	ribbon.selling += work
}

// finishSales makes the sales that are left, and returns the finishes of all, by glass.
func (c *Clock) finishSales() [][]Finish {
	finishes := make([][]Finish, len(c.Glasses))
	for g, own := range c.Glasses {
		for i, sale := range own.Sales {
			if i == len(c.ribbons[g].sold) {
				c.ribbons[g].sold = append(c.ribbons[g].sold, own.Supply.Campaigns.After(c.ribbons[g].free, c.known().saleEnds[g][i]-c.ribbons[g].selling))
			}
			made := c.ribbons[g].sold[i]
			finish := Finish{At: made.Time(), Made: made.Time(), Cause: Line, Misfit: sale.Misfit, Uncut: true}
			if made.Never() {
				finish.Obstacle = NoCampaign
			}
			c.conclude(sale.Order, &finish, own.Supply.Speed > 0 && sale.Misfit == "")
			finishes[g] = append(finishes[g], finish)
		}
	}
	return finishes
}

// waitsForSale reports that a blank which is wanted at some time comes after a sale that is not made by then.
func (c *Clock) waitsForSale(g int, size glass.Size, loads []Load, at time.Time) bool {
	from := calendar.Later(c.ribbons[g].free, at)
	return c.afterSales(Work{Glass: g, Blank: size, Loads: loads}, from, 1).After(from)
}

// NextSold returns when the line next finishes a sale of a glass, after some time.
func (c *Clock) NextSold(g int, after time.Time) calendar.When {
	ribbon := c.ribbons[g]
	for _, end := range c.known().saleEnds[g][len(ribbon.sold):] {
		if made := c.Glasses[g].Supply.Campaigns.After(ribbon.free, end-ribbon.selling); made.After(after) {
			return made
		}
	}
	return calendar.When{}
}
