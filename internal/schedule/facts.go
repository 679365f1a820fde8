package schedule

import (
	"cmp"
	"slices"
	"time"

	"linectl/internal/calendar"
	"linectl/internal/plant"
)

// facts is what follows from a Problem, worked out once for all of its plans.
type facts struct {
	orders  map[string]int // by id
	glassOf []int          // by order
	// makeBy has, by order, the end of the last campaign that is in time for it, if another follows.
	makeBy     []calendar.When
	stranded   []bool            // by order
	openOrders []int             // by glass
	priorities []int             // that any order has, the highest first
	saleEnds   [][]time.Duration // by glass: the ribbon's time until each sale is made, with any stock before it
	stockTurns []int             // by glass; see stockTurn
	inForce    map[string]int
	usualOrder plant.Area
	backlog    time.Duration // that the tables need for all the panes, if they never close
}

func (p *Problem) known() *facts {
	if p.facts != nil {
		return p.facts
	}
	f := &facts{orders: make(map[string]int, len(p.Orders)), openOrders: make([]int, len(p.Glasses)), inForce: map[string]int{}}
	p.facts = f
	var panes plant.Area
	byGlass := make([]plant.Area, len(p.Glasses))
	for i, order := range p.Orders {
		f.orders[order.ID] = i
		f.glassOf = append(f.glassOf, p.GlassNamed(order.Glass))
		f.stranded = append(f.stranded, p.strands(order, p.Glasses[f.glassOf[i]]))
		f.openOrders[f.glassOf[i]]++
		f.priorities = append(f.priorities, order.Priority)
		panes += order.Area()
		byGlass[f.glassOf[i]] += order.Area()
	}
	for index, g := range p.Glasses {
		ends := p.salesOf(g)
		turn := p.stockTurn(g, ends, byGlass[index])
		for i := turn; i < len(ends); i++ {
			ends[i] += g.Stock.Work
		}
		f.saleEnds, f.stockTurns = append(f.saleEnds, ends), append(f.stockTurns, turn)
		for _, sale := range g.Sales {
			f.priorities = append(f.priorities, sale.Priority)
		}
	}
	slices.SortFunc(f.priorities, func(a, b int) int { return cmp.Compare(b, a) })
	f.priorities = slices.Compact(f.priorities)
	f.usualOrder = panes / plant.Area(max(len(p.Orders), 1))
	f.backlog = p.pace().Time(float64(panes))
	for _, batch := range p.InForce.Batches {
		f.inForce[batch.ID] += batch.Count
	}
	f.makeBy = make([]calendar.When, len(p.Orders))
	for g := 0; g < len(p.Glasses) && !p.keepsToRacks(); g++ {
		p.shareCampaigns(g)
	}
	return f
}

func (p *Problem) strands(order Order, g Glass) bool {
	back := g.Supply.Campaigns.Opens(p.Now)
	by := back.Time()
	if back.Never() {
		by = p.Soon
	}
	return back.After(p.Now) && (order.Rush > 0 || !order.Aim().After(by))
}

// Stranded reports an order that is wanted before its glass is back on the ribbon.
func (p *Problem) Stranded(order int) bool { return p.known().stranded[order] }

// shareCampaigns gives each order of a glass the last campaign that leaves the tables and the line
// time for it, and for those before it.
func (p *Problem) shareCampaigns(g int) {
	supply := p.Glasses[g].Supply
	campaigns := supply.Campaigns.Since(p.Now)
	loads := make([]plant.Area, len(campaigns))
	for i, order := range p.Orders {
		if len(campaigns) < 2 || p.facts.glassOf[i] != g || order.Deadline.Never() {
			continue
		}
		inTime := func(c int) bool {
			from, aim, load := campaigns[c].From, order.Aim().Time(), loads[c]+order.Area()
			return from.Before(aim) && (!p.Paced() || p.Output(from, aim) >= load) && p.Glasses[g].Output(from, aim) >= load
		}
		last := len(campaigns) - 1
		for last > 0 && !inTime(last) {
			last--
		}
		loads[last] += order.Area()
		if last+1 < len(campaigns) {
			p.facts.makeBy[i] = campaigns[last].Until
		}
	}
}

// Output returns the most blanks that the line can make of a glass between two times.
func (g Glass) Output(from, to time.Time) (area plant.Area) {
	for _, size := range g.Sizes {
		area = max(area, plant.AreaOf(size, g.Supply.Blanks(from, to, size)))
	}
	return area
}

// OrderNamed returns an order's index, or -1.
func (p *Problem) OrderNamed(id string) int {
	if i, known := p.known().orders[id]; known {
		return i
	}
	return -1
}

// GlassNamed returns a glass's index, or -1.
func (p *Problem) GlassNamed(name string) int {
	return slices.IndexFunc(p.Glasses, func(g Glass) bool { return g.Name == name })
}

// GlassOf returns the index of an order's glass.
func (p *Problem) GlassOf(order int) int { return p.known().glassOf[order] }

// UsualOrder returns the mean of the orders' panes.
func (p *Problem) UsualOrder() plant.Area { return p.known().usualOrder }
