// Package stock says what to put on the racks for the orders that come while their glass is off the
// ribbon: how much of each glass, and of each size. All of it is functions of their arguments alone.
package stock

import (
	"slices"
	"sort"
	"time"

	"linectl/internal/calendar"
	"linectl/internal/demand"
	"linectl/internal/plant"
)

// safety is how many standard deviations above the mean of the demand a stock covers, if the racks allow.
const safety = 2

// Glass is a glass that is made to stock. Its amounts are of blanks.
type Glass struct {
	Demand demand.Model
	Yield  plant.Area    // the share of a blank that is panes
	Spare  plant.Area    // on the racks, beyond what the open orders take
	Gap    calendar.Span // in which it is off the ribbon, after its present or next campaign
}

// Gap returns the time off the ribbon that follows a glass's present or next campaign. If no return
// is known, it lasts as far as the plan of all campaigns does.
func Gap(campaigns calendar.Timetable, now, planEnds time.Time) (gap calendar.Span, known bool) {
	coming := campaigns.Since(now)
	if len(coming) == 0 || coming[0].Until.Never() {
		return gap, false
	}
	gap = calendar.Span{From: coming[0].Until.Time(), Until: calendar.At(planEnds)}
	if len(coming) > 1 {
		gap.Until = calendar.At(coming[1].From)
	}
	return gap, !gap.Until.Never() && gap.Until.After(gap.From)
}

// Levels returns the stock that each glass should have when its gap begins. That is the mean of the demand in
// the gap and a safety stock: the base stock of a periodic review (Hadley and Whitin 1963). Where the
// glasses would then need more than some room at the end of any campaign, all give up their safety alike, and
// after that their means.
func Levels(now time.Time, room plant.Area, glasses []Glass) []plant.Area {
	needs := make([]demand.Amount, len(glasses))
	hourly := make([]plant.Area, len(glasses))
	for i, g := range glasses {
		need := g.Demand.ShortNotice(g.Gap.Until.Time().Sub(g.Gap.From))
		needs[i] = demand.Amount{Mean: need.Mean / g.Yield, Deviation: need.Deviation / g.Yield}
		hourly[i] = g.Demand.In(time.Hour).Mean / g.Yield
	}
	// cover is the share of the means up to 1, and beyond that the standard deviations on top.
	levels := func(cover plant.Area) (levels []plant.Area) {
		for _, need := range needs {
			levels = append(levels, need.Mean*min(cover, 1)+need.Deviation*max(cover-1, 0))
		}
		return levels
	}
	overfull := func(levels []plant.Area) bool {
		return slices.ContainsFunc(glasses, func(ending Glass) bool {
			var racked plant.Area
			for i, g := range glasses {
				level, since := max(levels[i], g.Spare-hourly[i]*plant.Area(g.Gap.From.Sub(now).Hours())), g.Gap.From
				if g.Gap.From.After(ending.Gap.From) {
					level, since = g.Spare, now
				}
				racked += max(level-hourly[i]*plant.Area(ending.Gap.From.Sub(since).Hours()), 0)
			}
			return racked > room
		})
	}
	const steps = 20 // in a standard deviation, or in the mean
	covers := (1 + safety) * steps
	most := sort.Search(covers, func(step int) bool { return overfull(levels(plant.Area(step+1) / steps)) })
	return levels(plant.Area(most) / steps)
}
