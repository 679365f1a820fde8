package schedule_test

import (
	"slices"
	"time"

	"linectl/cutter"
	"linectl/glass"
	"linectl/internal/calendar"
	"linectl/internal/plant"
	"linectl/internal/sample"
	"linectl/internal/schedule"
	"linectl/planner"
)

func now() time.Time { return time.Date(2027, 3, 1, 6, 0, 0, 0, time.UTC) }

func in(hours float64) time.Time { return now().Add(time.Duration(hours * float64(time.Hour))) }

func span(from, until float64) calendar.Span {
	return calendar.Span{From: in(from), Until: calendar.At(in(until))}
}

// blank has 4 m². A table cuts ten in an hour, and the line makes 300.
func blank() glass.Size { return sample.MM(2000, 2000) }

func table(name string) schedule.Table {
	return schedule.Table{Table: plant.Table{TableSettings: plant.TableSettings{Name: name, Pace: 40}, Hours: calendar.Always()}}
}

// order is due in some hours, or for 0 never.
func order(id string, width, length, quantity int, due float64) schedule.Order {
	o := schedule.Order{Order: glass.Order{ID: id, Glass: "clear", Size: sample.MM(width, length), Quantity: quantity}, Came: now()}
	if due != 0 {
		o.Deadline = calendar.At(in(due))
	}
	return o
}

// whole is an order whose panes each take a blank.
func whole(id string, quantity int, due float64) schedule.Order {
	return order(id, 2000, 2000, quantity, due)
}

func problem(orders ...schedule.Order) *schedule.Problem {
	slices.SortStableFunc(orders, func(a, b schedule.Order) int { return a.Deadline.Compare(b.Deadline) })
	supply := plant.Supply{Ribbon: planner.Ribbon{}, Speed: 10, Campaigns: calendar.Always()}
	own := schedule.Glass{GlassSettings: &plant.GlassSettings{Name: "clear"}, Sizes: []glass.Size{blank()}, Racked: map[glass.Size]int{}, Supply: supply}
	return &schedule.Problem{Now: now(), Soon: in(16), Orders: orders, Glasses: []schedule.Glass{own}, Tables: []schedule.Table{table("1")}, Largest: sample.MM(3210, 3210)}
}

func rack(p *schedule.Problem, size glass.Size, count int) {
	p.Glasses[0].Racked[size] += count
	p.Stocked += plant.AreaOf(size, count)
}

// batch has one pane of an order on each sheet, which is of the pane's size.
func batch(o schedule.Order, sheets int, table string) schedule.Batch {
	pattern := cutter.Pattern{Blank: o.Size, Count: sheets, Panes: []cutter.Pane{{Order: o.ID, Rect: cutter.Rect{Size: o.Size}}}}
	return schedule.Batch{ID: o.ID, Glass: o.Glass, Pattern: pattern, Table: table}
}

func planOf(batches ...schedule.Batch) schedule.Plan { return schedule.Plan{Batches: batches} }

func finishOf(p *schedule.Problem, plan schedule.Plan, id string) schedule.Finish {
	return schedule.Evaluate(p, plan).Finishes[p.OrderNamed(id)]
}
