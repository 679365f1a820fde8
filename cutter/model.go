package cutter

import (
	"cmp"
	"math"
	"slices"

	"linectl/glass"
	"linectl/internal/solve/layout"
)

// model is a Job in the solvers' terms: lengths divided by their common divisor, and
// everything in a fixed order, so that the order of the rows changes nothing.
type model struct {
	layout.Job
	rules      Rules
	table      layout.Table
	orders     [][]glass.Order // by item, those due soonest first
	stock      []glass.Stock   // by sheet
	misfits    []Unplaced
	openOrders int // 0 if it limits nothing
	priced     bool
	costStep   glass.Price
}

func newModel(job Job) (*model, error) {
	if err := job.Validate(); err != nil {
		return nil, err
	}
	m := &model{rules: job.Rules, priced: job.Sheets == 0 && slices.ContainsFunc(job.Stock, func(s glass.Stock) bool { return s.Cost > 0 })}
	m.listStock(job.Stock)
	// With one pane an order, only the orders on the sheet in hand are open.
	if job.OpenOrders > 0 && job.OpenOrders < len(job.Orders) {
		job.Rules.MaxOrders = min(cmp.Or(job.Rules.MaxOrders, job.OpenOrders), job.OpenOrders)
		if slices.ContainsFunc(job.Orders, func(o glass.Order) bool { return o.Quantity > 1 }) {
			m.openOrders = job.OpenOrders
		}
	}
	m.listOrders(job)
	var sizes []glass.Size
	for _, stock := range m.stock {
		sizes = append(sizes, stock.Size)
		m.costStep = layout.GCD(m.costStep, stock.Cost)
	}
	for _, orders := range m.orders {
		sizes = append(sizes, orders[0].Size)
	}
	for _, d := range job.Defects {
		sizes = append(sizes, glass.Size{Width: d.X, Length: d.Y}, d.Size)
	}
	if xyz := job.XYZ; xyz != nil {
		sizes = append(sizes, glass.Size{Width: xyz.LeastX, Length: xyz.LeastY}, glass.Size{Width: xyz.MostX})
	}
	m.table = job.Rules.table().Coarsen(sizes)
	m.Rules = m.table.Rules
	panes := 0
	sheets := 0
	for _, orders := range m.orders {
		item := m.table.Item(orders[0])
		for _, other := range orders[1:] {
			item.Demand += other.Quantity
		}
		m.Items = append(m.Items, item)
		panes += item.Demand
	}
	for _, stock := range m.stock {
		sheet := layout.Sheet{Room: m.table.Room(stock.Size), Cost: m.table.Cost(stock.Size), Count: stock.Quantity}
		if m.priced {
			sheet.Cost = layout.Cost(stock.Cost / max(m.costStep, 1))
		}
		m.Sheets = append(m.Sheets, sheet)
		if slices.ContainsFunc(m.Items, func(item layout.Item) bool { return m.BestGrid(item, sheet.Room).Panes() > 0 }) {
			sheets += min(stock.Quantity, panes-sheets)
		}
	}
	m.Limit = min(job.Sheets, sheets)
	return m, cmp.Or(m.checkCrowding(), m.checkMeasure())
}

// listStock joins rows of the same size and cost, and drops those with none left.
func (m *model) listStock(stock []glass.Stock) {
	for _, s := range slices.SortedFunc(slices.Values(stock), func(a, b glass.Stock) int { return cmp.Or(a.Size.Compare(b.Size), cmp.Compare(a.Cost, b.Cost)) }) {
		if !m.priced {
			s.Cost = 0
		}
		last := len(m.stock) - 1
		if last >= 0 && m.stock[last].Size == s.Size && m.stock[last].Cost == s.Cost {
			m.stock[last].Quantity += min(s.Quantity, glass.Unlimited-m.stock[last].Quantity)
		} else if s.Quantity > 0 {
			s.Quantity = min(s.Quantity, glass.Unlimited)
			m.stock = append(m.stock, s)
		}
	}
}

// listOrders sets aside the orders that fit no stock. Orders for the same pane become
// one item, unless a stack or a limit on the orders of a blank has to tell them apart.
func (m *model) listOrders(job Job) {
	turns := func(o glass.Order) int {
		if o.Rotate {
			return 1
		}
		return 0
	}
	due := func(o glass.Order) int64 {
		if o.Due.IsZero() {
			return math.MaxInt64
		}
		return o.Due.Unix()
	}
	stacked := job.hasSequence()
	alike := func(a, b glass.Order) bool {
		return job.Rules.MaxOrders == 0 && a.Size == b.Size && a.Rotate == b.Rotate && (!stacked || job.Stacks[a.ID] == job.Stacks[b.ID])
	}
	for _, order := range slices.SortedFunc(slices.Values(job.Orders), func(a, b glass.Order) int {
		return cmp.Or(a.Size.Compare(b.Size), turns(a)-turns(b), cmp.Compare(due(a), due(b)), cmp.Compare(a.ID, b.ID))
	}) {
		last := len(m.orders) - 1
		switch {
		case order.Quantity == 0:
		case !slices.ContainsFunc(m.stock, func(s glass.Stock) bool { return PerBlank(order, s.Size, job.Rules) > 0 }):
			m.misfits = append(m.misfits, Unplaced{order.ID, order.Quantity, misfit(order, job)})
		case last >= 0 && alike(m.orders[last][0], order):
			m.orders[last] = append(m.orders[last], order)
		default:
			m.orders = append(m.orders, []glass.Order{order})
		}
	}
}

// Why a pane that fits some stock is left out. The first is said only with a proof.
const (
	outOfStock     = "the stock that holds it has run out"
	notFound       = "no plan that completes it was found, though the stock may be enough"
	notFoundAround = "no plan that completes it around the defects was found"
)

// misfit says why an order fits no stock, by the size that comes nearest to holding it.
func misfit(order glass.Order, job Job) string {
	if len(job.Stock) == 0 {
		return "there is no stock"
	}
	turned := order
	turned.Rotate = true
	nearness := func(s glass.Stock) int {
		return min(PerBlank(order, s.Size, job.Rules), 1)*4 + min(PerBlank(order, s.Size, Rules{}), 1)*2 + min(PerBlank(turned, s.Size, Rules{}), 1)
	}
	nearest := slices.MaxFunc(job.Stock, func(a, b glass.Stock) int {
		return cmp.Or(nearness(a)-nearness(b), a.Size.Area().Compare(b.Size.Area()), a.Size.Compare(b.Size))
	})
	return cmp.Or(job.Rules.Misfit(order, nearest.Size), outOfStock)
}

// wanted is the orders of each item that still want panes, with how many.
type wanted [][]glass.Order

func (m *model) open() wanted {
	open := make(wanted, len(m.orders))
	for i, orders := range m.orders {
		open[i] = slices.Clone(orders)
	}
	return open
}

// take gives some panes of an item to its first order, which it returns.
func (w wanted) take(item, count int) string {
	order := &w[item][0]
	order.Quantity -= count
	if order.Quantity == 0 {
		w[item] = w[item][1:]
	}
	return order.ID
}

// plan draws a solution, and gives each pane to an order.
func (m *model) plan(solution layout.Solution, leftOver string) Plan {
	open := m.open()
	var plan Plan
	for _, use := range solution {
		for use.Count > 0 {
			// A pattern repeats only as long as each of its panes goes to the same order.
			count := use.Count
			for _, c := range use.Block.Contents() {
				count = min(count, max(open[c.Item][0].Quantity/c.Panes, 1))
			}
			pattern := draw(m.table, use.Block, m.stock[use.Sheet].Size, func(item int) string { return open.take(item, count) })
			pattern.Count, use.Count = count, use.Count-count
			plan.Patterns = append(plan.Patterns, pattern)
		}
	}
	plan.Unplaced = slices.Clone(m.misfits)
	for _, order := range slices.Concat(open...) {
		plan.Unplaced = append(plan.Unplaced, Unplaced{order.ID, order.Quantity, leftOver})
	}
	return plan
}

// blocks returns those of some patterns that suit this job, less any panes that it lacks.
func (m *model) blocks(patterns []Pattern) layout.Solution {
	items := map[string]int{}
	for i, orders := range m.orders {
		for _, order := range orders {
			items[order.ID] = i
		}
	}
	var uses layout.Solution
	for _, pattern := range patterns {
		block := m.table.Rebuild(pattern.placed(func(pane Pane) (int, bool) {
			i, known := items[pane.Order]
			return i, known && slices.ContainsFunc(m.Items[i].Ways(), func(way layout.Size) bool { return m.table.RealSize(way) == pane.Size })
		}))
		if block == nil || m.MaxOrders > 0 && len(block.Contents()) > m.MaxOrders {
			continue
		}
		// On another size than its own it is only a hint, and is cut no times.
		hint := -1
		for s, stock := range m.stock {
			switch {
			case !m.Fits(block.Shape, m.Sheets[s].Room):
			case stock.Size == pattern.Blank:
				uses = append(uses, layout.Use{Sheet: s, Block: block, Count: pattern.Count})
			case hint < 0 || m.Sheets[s].Cost < m.Sheets[hint].Cost:
				hint = s
			}
		}
		if hint >= 0 {
			uses = append(uses, layout.Use{Sheet: hint, Block: block})
		}
	}
	return uses
}

func (p Pattern) placed(itemOf func(Pane) (int, bool)) []layout.RealPane {
	var panes []layout.RealPane
	for _, pane := range p.Panes {
		if item, ok := itemOf(pane); ok {
			panes = append(panes, layout.RealPane{Item: item, At: glass.Size{Width: pane.X, Length: pane.Y}, Size: pane.Size})
		}
	}
	return panes
}
