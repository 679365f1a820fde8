package schedule

import (
	"maps"
	"math"
	"slices"
	"time"

	"linectl/glass"
	"linectl/internal/plant"
)

// reactionsAhead is for how many delays of a recipe the line is given work before the next turn is left out.
const reactionsAhead = 2

// turn is what the line may make side by side.
type turn []lot

// lot is some blanks for the racks, or sheets for a sale.
type lot struct {
	size  glass.Size
	count int
	sale  string
	stock bool
}

// turns puts the blanks for the tables, and those for stock, among the sales of a glass.
func (p *Problem) turns(g int, asks []ask) (turns []turn) {
	own := p.Glasses[g]
	var blanks turn
	var work time.Duration
	var loads []Load
	for _, a := range asks {
		blanks = append(blanks, lot{size: a.Blank, count: a.blanks})
		work += own.Supply.Work(a.Blank, a.blanks)
		loads = append(loads, a.Loads...)
	}
	for _, sale := range own.Sales {
		turns = append(turns, nil)
		if sale.Misfit == "" {
			turns[len(turns)-1] = turn{{size: sale.Sheet, count: sale.Quantity, sale: sale.ID}}
		}
	}
	first := p.salesFirst(g, p.Now, 0, work, loads)
	turns = slices.Insert(turns, max(first, p.known().stockTurns[g]), stockTurns(own, blanks)...)
	return slices.Insert(turns, first, blanks)
}

// deal asks for the first turns: enough to keep the line busy until its next recipe. The PLC takes its
// slots in turn, so more would hold those up. It asks for whole packs, and none that the campaign cannot finish.
// Stock gets only the room that is left on the racks, with some of them set aside.
func (p *Problem) deal(targets *Targets, g Glass, turns []turn, aside plant.Area) {
	room := plant.Area(math.MaxFloat32)
	if p.Capacity > 0 {
		room = p.Capacity*(1-Headroom) - p.Stocked - aside
	}
	left := time.Duration(math.MaxInt64 / 2)
	if end := g.Supply.Campaigns.Closes(p.Now); g.Pack > 1 && !end.Never() {
		left = end.Time().Sub(p.Now) - p.Reaction
	}
	begun := maps.Clone(g.Begun) // Those are finished whatever is asked for, so their time is spent.
	for size, lacking := range begun {
		left -= g.Supply.Work(size, lacking)
	}
	var work time.Duration
	rows, spare := 0, map[lot]int{} // in the packs so far
	for _, turn := range turns {
		if rows > lastRows && (work >= reactionsAhead*p.Reaction || g.Supply.Speed == 0) {
			return
		}
		for _, wanted := range turn {
			kind, each := lot{size: wanted.size, sale: wanted.sale}, g.Supply.Lot(wanted.size)
			count := g.Supply.InLots(wanted.size, max(wanted.count-spare[kind], 0))
			if takes := g.Supply.Work(wanted.size, each); takes > 0 {
				if begun[wanted.size] > 0 && count > 0 {
					left = max(left, work) + takes
					delete(begun, wanted.size)
				}
				count = each * int(min(int64(count/each), int64(max(left-work, 0)/takes)))
			}
			if wanted.stock {
				count = each * int(min(plant.Area(count/each), max(room, 0)/plant.AreaOf(wanted.size, each)))
			}
			spare[kind] = max(spare[kind]+count-wanted.count, 0)
			work += g.Supply.Work(wanted.size, count)
			rows += count / g.Supply.Row(wanted.size)
			if wanted.sale == "" {
				targets.Blanks[wanted.size] += count
				room -= plant.AreaOf(wanted.size, count)
			} else {
				targets.Sheets[wanted.sale] += count
			}
		}
	}
}
