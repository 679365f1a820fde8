package layout

import "slices"

// Part is a job for some of another's items, numbered anew.
type Part struct {
	*Job
	items []int // of the whole job
}

// Part returns the job of cutting only some of the items, from the same stock.
func (j *Job) Part(items []int) Part {
	p := Part{&Job{j.Rules, nil, slices.Clone(j.Sheets), j.Limit}, items}
	for _, i := range items {
		p.Items = append(p.Items, j.Items[i])
	}
	return p
}

// Out returns a solution of the part in the whole job's numbers.
func (p Part) Out(solution Solution) Solution {
	return p.renumber(solution, func(item int) (int, bool) { return p.items[item], true })
}

// In returns a solution of the whole job in the part's numbers, less the panes of other items.
func (p Part) In(solution Solution) Solution {
	own := make(map[int]int, len(p.items))
	for i, item := range p.items {
		own[item] = i
	}
	return p.renumber(solution, func(item int) (int, bool) {
		i, known := own[item]
		return i, known
	})
}

func (p Part) renumber(solution Solution, number func(int) (int, bool)) (renumbered Solution) {
	var rebuild func(*Block) *Block
	rebuild = func(b *Block) *Block {
		if b.A != nil {
			return p.Join(b.Axis, rebuild(b.A), rebuild(b.B))
		}
		if item, known := number(b.Item); known {
			return Pane(item, b.Size)
		}
		return nil
	}
	for _, use := range solution {
		use.Block = rebuild(use.Block)
		if use.Block != nil {
			renumbered = append(renumbered, use)
		}
	}
	return renumbered
}

// Holding returns the job of cutting just a solution's panes from just its sheets.
func (j *Job) Holding(solution Solution) *Job {
	held := &Job{j.Rules, slices.Clone(j.Items), slices.Clone(j.Sheets), 0}
	for i := range held.Items {
		held.Items[i].Demand = 0
	}
	for i := range held.Sheets {
		held.Sheets[i].Count = 0
	}
	for _, use := range solution {
		held.Sheets[use.Sheet].Count += use.Count
		use.Block.Walk(func(pane *Block) { held.Items[pane.Item].Demand += use.Count })
	}
	return held
}
