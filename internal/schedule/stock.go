package schedule

import (
	"slices"
	"time"

	"linectl/glass"
	"linectl/internal/plant"
)

const (
	// Headroom is the share of the racks that stock leaves free, so that firm orders can always have blanks made.
	Headroom = 0.03
	// The shares of their ribbon that racked blanks are charged: a stocked one must be made again, and one of an old size is to be used up.
	stockedWorth, oldWorth = 0.995, 0.9
	// fillings is in how many rounds the sizes of a stock are filled, so that a campaign that is cut short has made some of each.
	fillings = 4
)

// Stock is the blanks of a glass that are kept for orders to come. The zero Stock keeps none.
type Stock struct {
	Sizes, Old []glass.Size // that are stocked, and others of which blanks are left
	// By size: the blanks to have beyond those of the plan, and how many there are.
	Wanted, Spare map[glass.Size]int
	Work          time.Duration // that the line needs for the difference
}

// RackedCost returns the glass that a piece from the racks is charged.
func (g Glass) RackedCost(size glass.Size) plant.Area {
	switch {
	case slices.Contains(g.Stock.Sizes, size):
		return stockedWorth * plant.Area(g.Supply.Ribbon.Taken(size).SquareMetres())
	case slices.Contains(g.Stock.Old, size):
		return oldWorth * plant.Area(g.Supply.Ribbon.Taken(size).SquareMetres())
	}
	return plant.Area(UsualWeights().Racked) * plant.AreaOf(size, 1)
}

// keepsToRacks reports that nothing takes the racks beyond their capacity. Stock is what meets the end of a campaign then.
func (p *Problem) keepsToRacks() bool {
	return slices.ContainsFunc(p.Glasses, func(g Glass) bool { return g.MakeToStock })
}

// stockTurn returns after how many of a glass's sales its stock is made: late in the campaign, since the
// racks are shared, but before any that have the time to wait for it and for the blanks of the firm orders.
// ends is as salesOf has it, and panes those of the firm orders.
func (p *Problem) stockTurn(g Glass, ends []time.Duration, panes plant.Area) int {
	const leastYield = 0.75
	campaigns := g.Supply.Campaigns
	closes := campaigns.Closes(p.Now)
	if g.Stock.Work == 0 || closes.Never() {
		return len(g.Sales)
	}
	early := campaigns.Between(p.Now, closes.Time()) - haste*g.Stock.Work
	firm := g.Supply.Work(g.Sizes[0], int(panes/leastYield/plant.AreaOf(g.Sizes[0], 1)))
	for i, sale := range slices.Backward(g.Sales) {
		pressed := sale.Rush > 0 || !sale.Deadline.Never() && campaigns.After(p.Now, ends[i]+g.Stock.Work+firm).Compare(sale.Aim()) > 0
		if ends[i] <= early || pressed && sale.Misfit == "" {
			return i + 1
		}
	}
	return 0
}

// stockTurns returns the blanks that the stock lacks in the sizes that the line makes, beyond some that are asked for.
func stockTurns(g Glass, asked turn) (turns []turn) {
	have := map[glass.Size]int{}
	for _, blanks := range asked {
		have[blanks.size] += blanks.count
	}
	for filling := 1; filling <= fillings; filling++ {
		for _, size := range g.Sizes {
			wanted, stocked := g.Stock.Wanted[size]
			if lacking := wanted*filling/fillings - g.Stock.Spare[size] - have[size]; lacking > 0 && stocked && g.Makes(size) {
				turns = append(turns, turn{{size: size, count: lacking, stock: true}})
				have[size] += lacking
			}
		}
	}
	return turns
}
