package line_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"linectl/glass"
	"linectl/internal/calendar"
	"linectl/internal/line"
	"linectl/internal/line/alarm"
	"linectl/internal/line/coldend"
	"linectl/internal/line/orders"
	"linectl/internal/plant"
	"linectl/internal/sample"
)

func toStock(c *plant.Settings) { c.Glass[0].MakeToStock = true }

// planCampaigns has clear on the ribbon for ten hours from now, and back 25 hours later.
func (r *rig) planCampaigns() {
	at := func(name string, from, until time.Duration) coldend.Campaign {
		return coldend.Campaign{Glass: name, Span: calendar.Span{From: r.Now.Add(from * time.Hour), Until: calendar.At(r.Now.Add(until * time.Hour))}}
	}
	r.must(r.ColdEnd.SetCampaigns([]coldend.Campaign{at("clear", 0, 10), at("green", 10, 35), at("clear", 35, 45), at("green", 45, 70)}, "planner"))
}

// learn imports an order an hour for two panes of each of some sizes in turn, with an hour's notice.
func (r *rig) learn(count int, sizes ...glass.Size) {
	var past []line.PastOrder
	for i := range count {
		came := r.Now.Add(time.Duration(i-count) * time.Hour)
		past = append(past, line.PastOrder{Order: glass.Order{ID: fmt.Sprint("P", i), Glass: "clear", Size: sizes[i%len(sizes)], Quantity: 2, Due: came.Add(time.Hour)}, Came: came})
	}
	_, err := r.ImportPast(past, "planner")
	r.must(err)
}

// stocking has a gap of 25 hours, in which 50 ± 10 blanks of oneSize are expected to be ordered.
func stocking(t *testing.T, edits ...func(*plant.Settings)) *rig {
	r := offering(t, 1, oneSize(), append(edits, paced, toStock)...)
	r.planCampaigns()
	r.learn(30, oneSize()[0])
	return r
}

// endCampaign runs until green is on the ribbon.
func (r *rig) endCampaign() {
	for range 10 {
		r.run(time.Hour)
	}
	r.plc.SetGlass(2)
	r.run(0)
}

func (r *rig) alarmText(code alarm.Code) string {
	for _, a := range r.Alarms() {
		if a.Code == code {
			return a.Text
		}
	}
	return ""
}

func TestAStockCoversTheGapAndServesAnOrderThatComesInIt(t *testing.T) {
	r := stocking(t)
	r.endCampaign()
	r.want("blanks: the mean and two deviations, over a yield of 98%", r.racked(oneSize()[0]), 71)
	r.restart()
	if cover := r.Outlook.Covers["clear"]; cover.Spare != 284 || cover.Lasts.Round(time.Hour) != 35*time.Hour || r.alarmed(alarm.Stock) {
		t.Errorf("%+v, %v", cover, r.Alarms())
	}
	r.send(orders.Accepted, r.due(order("A", 2000, 2000, 5), 3*time.Hour))
	r.run(0)
	if finish := r.Outlook.Finishes["A"]; finish.At.IsZero() || finish.Delay > 0 || !slices.Equal(r.firstAt("1"), []string{"A"}) {
		t.Errorf("%+v", finish)
	}
}

func TestAScaledDemandIsStockedForAndKept(t *testing.T) {
	r := stocking(t)
	r.must(r.ScaleDemand("clear", 4, "planner"))
	r.save()
	r.restart()
	r.endCampaign()
	r.want("blanks: 200 ± 20", r.racked(oneSize()[0]), 244)
	if r.ScaleDemand("clear", -1, "planner") == nil || r.ScaleDemand("clear", line.MostScale+1, "planner") == nil {
		t.Error("a scale out of range is taken")
	}
}

func TestWithTooLittleHistoryAGlassIsMadeToOrderAndThatIsSaid(t *testing.T) {
	r := offering(t, 1, oneSize(), paced, toStock)
	r.planCampaigns()
	r.learn(5, oneSize()[0])
	r.send(orders.Accepted, order("A", 2000, 2000, 7))
	r.endCampaign()
	r.want("blanks", r.racked(oneSize()[0]), 7)
	if text := r.alarmText(alarm.History); !strings.Contains(text, "needs 20 past orders, and has 6") {
		t.Error(r.Alarms())
	}
}

func TestStockKeepsToTheRacksAndLeavesRoomForFirmOrders(t *testing.T) {
	r := stocking(t, func(c *plant.Settings) { c.RackCapacity = 140 })
	r.run(2 * time.Hour)
	r.want("blanks of stock", r.racked(oneSize()[0]), 33)
	if text := r.alarmText(alarm.Stock); !strings.Contains(text, "is expected to run out") {
		t.Errorf("eight hours before it leaves the ribbon: %v", r.Alarms())
	}
	r.send(orders.Accepted, r.due(order("A", 2000, 2000, 100), 20*time.Hour))
	r.endCampaign()
	r.want("blanks, with a firm order that is due in the gap", r.racked(oneSize()[0]), 35)
}

func TestBlanksOfAnOldSizeCountAsStockAndAreCutFirst(t *testing.T) {
	r, old := stocking(t), sample.MM(2000, 2100)
	r.must(r.Correct(line.Correction{Blank: line.Blank{Glass: "clear", Size: old}, Count: 20, Reason: "found"}, "planner"))
	r.endCampaign()
	r.want("new blanks", r.racked(oneSize()[0]), 50)
	r.send(orders.Accepted, r.due(order("A", 2000, 2000, 5), 3*time.Hour))
	r.run(0)
	if first := r.Ready("1")[0]; first.Blank != old {
		t.Errorf("it is cut from %v", first.Blank)
	}
}

func TestAnOrderThatFitsNothingInStockRaisesTheAlarm(t *testing.T) {
	r := stocking(t)
	r.endCampaign()
	r.send(orders.Accepted, r.due(order("late", 2500, 2500, 1), 40*time.Hour))
	r.run(0)
	if r.alarmed(alarm.Stock) {
		t.Errorf("for one that can wait for the campaign: %v", r.Alarms())
	}
	r.send(orders.Accepted, r.due(order("soon", 2500, 2500, 1), 5*time.Hour))
	r.run(0)
	if text := r.alarmText(alarm.Stock); !strings.Contains(text, "Order soon fits nothing in stock") {
		t.Error(r.Alarms())
	}
}

func TestTheSizesOfAStockTakeTurnsOnlyByProposal(t *testing.T) {
	sizes := []glass.Size{sample.MM(2000, 2000), sample.MM(2000, 1500), sample.MM(1800, 1300)}
	r := offering(t, 2, sizes, paced, toStock)
	r.planCampaigns()
	r.learn(30, sizes...)
	r.run(time.Hour)
	first, g := r.clear().Sizes, r.clear()
	waiting := slices.DeleteFunc(slices.Clone(sizes), func(size glass.Size) bool { return slices.Contains(first, size) })
	if len(waiting) != 1 || g.Proposal == nil || !slices.Contains(g.Proposal.Sizes, waiting[0]) || r.racked(waiting[0]) > 0 {
		t.Fatalf("sizes %v, proposal %+v", first, g.Proposal)
	}
	r.must(r.approveID(g.Proposal.ID))
	r.run(time.Hour)
	for _, size := range sizes {
		if r.racked(size) == 0 {
			t.Errorf("there is none of %v", size)
		}
	}
}

func TestAProposalForStockOutlastsSmallChangesOnTheRacks(t *testing.T) {
	sizes := []glass.Size{sample.MM(2000, 2000), sample.MM(2000, 1500), sample.MM(1800, 1300), sample.MM(1900, 1700)}
	r := offering(t, 2, sizes, paced, toStock, func(c *plant.Settings) { c.Glass[0].MaxChanges = 1 })
	r.planCampaigns()
	r.learn(40, sizes...)
	r.run(time.Hour)
	proposed := *r.clear().Proposal
	isNew := func(size glass.Size) bool { return !slices.Contains(r.clear().Sizes, size) }
	size := proposed.Sizes[slices.IndexFunc(proposed.Sizes, isNew)]
	standsWith := func(count int) bool {
		r.must(r.Correct(line.Correction{Blank: line.Blank{Glass: "clear", Size: size}, Count: count, Reason: "found"}, "planner"))
		r.run(0)
		return r.clear().Proposal != nil && r.clear().Proposal.ID == proposed.ID
	}
	lacking := int(proposed.Stock / float64(plant.AreaOf(size, 1)))
	if !standsWith(lacking / 3) {
		t.Errorf("with a third of its blanks found, it has given way to %+v", r.clear().Proposal)
	}
	if standsWith(lacking) {
		t.Error("it stands, though its blanks are there")
	}
}
