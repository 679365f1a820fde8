package search

import (
	"encoding/binary"
	"maps"
	"slices"

	"linectl/cutter"
	"linectl/glass"
	"linectl/internal/plant"
	"linectl/internal/schedule"
	"linectl/internal/solve/layout"
)

// mostRemembered is how many patterns of each order are kept for later mixes to start from.
const mostRemembered = 10

// pattern is some panes on a blank. Patterns with the same blank and panes are one, so that one from
// the plan in force keeps its drawing and its name.
type pattern struct {
	name   string
	glass  int
	blank  glass.Size
	source int             // in its shop; -1 if it is not among them
	loads  []schedule.Load // by ascending order
	rank   int             // of its most urgent order

	block      *layout.Block   // whose items are orders; nil until it is needed
	drawing    *cutter.Pattern // likewise
	remembered bool
}

// catalogue is the patterns that a search has met.
type catalogue struct {
	byKey   map[string]*pattern
	byOrder [][]*pattern // those that some plan has used, the latest last
}

// intern returns the one pattern with some loads on a blank.
func (s *search) intern(g int, blank glass.Size, loads []schedule.Load) *pattern {
	slices.SortFunc(loads, func(a, b schedule.Load) int { return a.Order - b.Order })
	key := binary.AppendVarint(binary.AppendVarint(make([]byte, 1, 32), int64(blank.Width)), int64(blank.Length))
	for _, load := range loads {
		key = binary.AppendUvarint(binary.AppendUvarint(key, uint64(load.Order)), uint64(load.Panes))
	}
	p := s.patterns.byKey[string(key)]
	if p == nil {
		p = &pattern{name: string(key), glass: g, blank: blank, source: s.shops[g].sourceOf(blank), loads: loads, rank: s.rankOf(loads)}
		s.patterns.byKey[p.name] = p
	}
	return p
}

func (s *search) rankOf(loads []schedule.Load) int {
	rank := len(s.Orders)
	for _, load := range loads {
		rank = min(rank, s.ranking.rank[load.Order])
	}
	return rank
}

// setRanking has the patterns follow another ranking.
func (s *search) setRanking(r ranking) {
	s.ranking = r
	for _, p := range s.patterns.byKey {
		p.rank = s.rankOf(p.loads)
	}
}

// remember has later mixes start with a pattern.
func (c *catalogue) remember(p *pattern) {
	if p.remembered {
		return
	}
	p.remembered = true
	for _, load := range p.loads {
		known := c.byOrder[load.Order]
		c.byOrder[load.Order] = append(known[max(len(known)-mostRemembered+1, 0):], p)
	}
}

// forget drops the patterns that no plan has used. Pricing finds thousands of them.
func (c *catalogue) forget() {
	maps.DeleteFunc(c.byKey, func(_ string, p *pattern) bool { return !p.remembered })
}

// fromBlock returns the pattern of a block whose items are orders.
func (s *search) fromBlock(shop *shop, source int, block *layout.Block) *pattern {
	const work = 2500
	s.spend(work)
	var loads []schedule.Load
	for _, content := range block.Contents() {
		loads = append(loads, schedule.Load{Order: content.Item, Panes: content.Panes})
	}
	p := s.intern(shop.index, shop.sources[source].size, loads)
	if p.block == nil {
		p.block = block
	}
	return p
}

// fromBatch returns the pattern of a batch, or nil if any of its panes is no longer wanted as it lies.
func (s *search) fromBatch(batch schedule.Batch) *pattern {
	w := s.WorkOf(batch)
	wanted := func(pane cutter.Pane) bool {
		i := s.OrderNamed(pane.Order)
		return i >= 0 && s.GlassOf(i) == w.Glass && s.Glasses[w.Glass].Serves(pane, s.Orders[i].Order)
	}
	for _, pane := range batch.Panes {
		if !wanted(pane) {
			return nil
		}
	}
	if len(w.Loads) == 0 || s.Places > 0 && len(w.Loads) > s.Places || !takenAnywhere(s.Problem, batch.Blank) {
		return nil
	}
	p := s.intern(w.Glass, batch.Blank, w.Loads)
	if p.drawing == nil {
		p.name, p.drawing = batch.ID, &batch.Pattern
	}
	s.patterns.remember(p)
	return p
}

// blockOf returns a pattern's block, or nil if its drawing cannot be taken apart.
func (s *search) blockOf(p *pattern) *layout.Block {
	if p.block == nil && p.drawing != nil {
		panes := make([]layout.RealPane, len(p.drawing.Panes))
		for i, pane := range p.drawing.Panes {
			panes[i] = layout.RealPane{Item: s.OrderNamed(pane.Order), At: glass.Size{Width: pane.X, Length: pane.Y}, Size: pane.Size}
		}
		p.block = s.shops[p.glass].table.Rebuild(panes)
	}
	return p.block
}

// relabel returns a block with other items.
func relabel(block *layout.Block, to func(item int) int) *layout.Block {
	if block == nil {
		return nil
	}
	copied := *block
	if block.A == nil {
		copied.Item = to(block.Item)
	}
	copied.A, copied.B = relabel(block.A, to), relabel(block.B, to)
	return &copied
}

func (s *search) draw(p *pattern) cutter.Pattern {
	shop := s.shops[p.glass]
	drawing := shop.table.Draw(p.block, shop.sources[p.source].room)
	rect := func(r layout.Rect) cutter.Rect { return cutter.Rect(shop.table.RealRect(r)) }
	drawn := cutter.Pattern{Blank: p.blank}
	for _, pane := range drawing.Panes {
		drawn.Panes = append(drawn.Panes, cutter.Pane{Order: s.Orders[pane.Item].ID, Rect: rect(pane.Rect)})
	}
	for _, cut := range drawing.Cuts {
		line := rect(cut.Line())
		drawn.Cuts = append(drawn.Cuts, cutter.Cut{
			Stage: cut.Stage, X1: line.X, Y1: line.Y, X2: line.X + line.Size.Width, Y2: line.Y + line.Size.Length, Piece: rect(cut.Piece),
		})
	}
	for _, offcut := range drawing.Offcuts {
		drawn.Offcuts = append(drawn.Offcuts, rect(offcut))
	}
	return drawn
}

// plan draws some steps, and lists the panes that they lack.
func (s *search) plan(steps []step) (plan schedule.Plan) {
	planned := make([]int, len(s.Orders))
	for _, step := range steps {
		name := s.Glasses[step.glass].Name
		if step.drawing == nil {
			step.drawing = new(s.draw(step.pattern))
			step.name = plant.PatternID(name, *step.drawing)
		}
		batch := schedule.Batch{ID: step.name, Glass: name, Pattern: *step.drawing, From: step.from}
		batch.Count = step.sheets
		if step.table != schedule.AnyTable {
			batch.Table = s.Tables[step.table].Name
		}
		plan.Batches = append(plan.Batches, batch)
		for _, load := range step.loads {
			planned[load.Order] += load.Panes * step.sheets
		}
	}
	for i, order := range s.Orders {
		if lacking := order.Quantity - planned[i]; lacking > 0 {
			plan.LeftOut = append(plan.LeftOut, cutter.Unplaced{Order: order.ID, Quantity: lacking, Reason: s.shops[s.GlassOf(i)].misfit(s.Problem, order.Order)})
		}
	}
	return plan
}

// stepsOf returns as much of a plan as is still wanted and can still be had, and whether that is all of it.
func (s *search) stepsOf(plan schedule.Plan) (steps []step, whole bool) {
	left := make([]int, len(s.Orders))
	for i, order := range s.Orders {
		left[i] = order.Quantity
	}
	used := map[stock]int{}
	whole = true
	for _, batch := range plan.Batches {
		kept := step{pattern: s.fromBatch(batch), table: s.WorkOf(batch).Table, from: batch.From}
		if kept.pattern == nil {
			whole = false
			continue
		}
		g := s.Glasses[kept.glass]
		kept.sheets = batch.Count
		if !slices.Contains(g.Sizes, kept.blank) {
			kept.sheets = min(kept.sheets, g.Racked[kept.blank]-used[kept.stock()])
		}
		for _, load := range kept.loads {
			kept.sheets = min(kept.sheets, left[load.Order]/load.Panes)
		}
		whole = whole && kept.sheets == batch.Count
		if kept.sheets <= 0 {
			continue
		}
		for _, load := range kept.loads {
			left[load.Order] -= load.Panes * kept.sheets
		}
		used[kept.stock()] += kept.sheets
		steps = append(steps, kept)
	}
	return steps, whole
}

// stock is a size of one glass.
type stock struct {
	glass int
	size  glass.Size
}

func (p *pattern) stock() stock { return stock{p.glass, p.blank} }
