package line

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"time"

	"linectl/glass"
	"linectl/internal/calendar"
	"linectl/internal/demand"
	"linectl/internal/plant"
	"linectl/internal/schedule"
	"linectl/internal/stock"
	"linectl/internal/words"
)

// lastCall is how many times over the line can still make the stock that is lacking, when it stops
// waiting for the sizes' turns and makes all of it in the active ones.
const lastCall = 1.3

// StockRecord is what is stored of the stock, by glass.
type StockRecord struct {
	Scales      map[string]float64          `json:"Scales"` // of the demand, where they are not 1
	Assortments map[string]stock.Assortment `json:"Assortments"`
}

func (r StockRecord) scaleOf(name string) float64 {
	if scale, set := r.Scales[name]; set {
		return scale
	}
	return 1
}

func (s *State) stockRecord() (record StockRecord) {
	for _, g := range s.Glass {
		if g.Demand.Scale != 1 {
			record.Scales = with(record.Scales, g.Name, g.Demand.Scale)
		}
		if len(g.Assortment.Sizes) > 0 {
			record.Assortments = with(record.Assortments, g.Name, g.Assortment)
		}
	}
	return record
}

// gap returns the time off the ribbon that a glass's next stock is for.
func (s *State) gap(g *Glass) (calendar.Span, bool) {
	var planEnds time.Time
	for _, c := range s.ColdEnd.Campaigns() {
		planEnds = calendar.Later(planEnds, c.Until.Time())
	}
	return stock.Gap(s.ColdEnd.Supply(g.Settings).Campaigns, s.Now, planEnds)
}

// Stocks reports whether a glass is made to stock now.
func (s *State) Stocks(g *Glass) bool { return g.Settings.MakeToStock && s.WhyToOrder(g) == "" }

// WhyToOrder says in a clause why a glass that is meant for stock is made to order, or returns "".
func (s *State) WhyToOrder(g *Glass) string {
	if !g.Demand.Known() {
		if g.Demand.Orders >= demand.LeastOrders {
			return fmt.Sprintf("its %s came nearly all at once, which says nothing of the demand in a week", words.Counted(g.Demand.Orders, "order"))
		}
		return fmt.Sprintf("linectl needs %d past orders, and has %d", demand.LeastOrders, g.Demand.Orders)
	}
	if _, known := s.gap(g); !known {
		return "the campaigns do not say when it next leaves the ribbon, and for how long"
	}
	return ""
}

// spareBlanks returns, by size, the blanks of a glass that no pattern takes which is due before some time.
// Less than 0 are yet to be made. What is too small for the line to make is no stock.
func (s *State) spareBlanks(g *Glass, by calendar.When) map[glass.Size]int {
	spare := s.Tables.Free(g.Name)
	for _, queued := range g.Queue {
		if by.Never() || s.Orders.Deadline(s.Orders.Soonest(queued.Pattern)).Compare(by) < 0 {
			spare[queued.Blank] -= queued.Count
		}
	}
	maps.DeleteFunc(spare, func(size glass.Size, _ int) bool { return !s.Settings.Line.Cuts(size) })
	return spare
}

// areaOf adds up blanks. It is exact, since a map has no order to add in.
func areaOf(blanks map[glass.Size]int) plant.Area {
	var area glass.Area
	for size, count := range blanks {
		area = area.Plus(size.Area().Times(int64(count)))
	}
	return plant.Area(area.SquareMetres())
}

// stocking is the stock that a glass should have at the end of its present or next campaign.
type stocking struct {
	stock.Glass
	level   plant.Area
	spare   map[glass.Size]int
	targets stock.Targets
}

// stockings shares the racks among the glasses that are made to stock. The open orders keep the room that they have.
func (s *State) stockings() map[*Glass]stocking {
	if !s.Settings.MakesToStock() {
		return nil
	}
	glasses := slices.DeleteFunc(s.Glasses(), func(g *Glass) bool { return !s.Stocks(g) || len(g.Assortment.Sizes) == 0 })
	all := make(map[*Glass]stocking, len(glasses))
	var list []stock.Glass
	room := s.Settings.RackCapacity*(1-schedule.Headroom) - s.Stocked()
	for _, g := range glasses {
		own := stocking{spare: s.spareBlanks(g, calendar.When{})}
		own.Demand, own.Yield, own.Spare = g.Demand, g.Assortment.Yield(), max(areaOf(own.spare), 0)
		own.Gap, _ = s.gap(g)
		all[g], list = own, append(list, own.Glass)
		room += own.Spare
	}
	if s.Settings.RackCapacity == 0 {
		room = math.MaxFloat64
	}
	for i, level := range stock.Levels(s.Now, room, list) {
		g := glasses[i]
		own := all[g]
		own.level, own.targets = level, g.Assortment.Targets(level, own.spare)
		all[g] = own
	}
	return all
}

// stockFor returns a glass's stock as the schedule sees it.
func (s *State) stockFor(g *Glass, supply plant.Supply, own stocking) (out schedule.Stock) {
	if !g.Settings.MakeToStock {
		return out
	}
	out.Sizes = g.Assortment.Sizes
	for blank, lots := range s.Ledger.Racks() {
		if blank.Glass == g.Name && lots.Count() > lots.RackedBy(math.MaxInt32) && !slices.Contains(out.Sizes, blank.Size) {
			out.Old = append(out.Old, blank.Size)
		}
	}
	if own.targets == nil || len(g.Sizes) == 0 {
		return out
	}
	short, ribbon := own.targets.Short(own.spare), supply.Ribbon.Taken(g.Sizes[0]).SquareMetres()
	out.Work = supply.Work(g.Sizes[0], int(float64(short)/ribbon))
	out.Wanted, out.Spare = own.targets, own.spare
	left := own.Gap.From.Sub(s.Now)
	if left < time.Duration(lastCall*float64(out.Work))+s.Settings.Reaction || supply.Speed == 0 && left < s.ShiftLength() {
		out.Wanted = own.targets.From(g.Sizes, own.spare)
	}
	return out
}
