package layout

import (
	"cmp"
	"encoding/binary"
	"slices"

	"linectl/glass"
)

// Cost is what sheets cost, in steps of the job's own.
type Cost int64

// Sheet is a size of stock.
type Sheet struct {
	Room  Size // inside the trim
	Cost  Cost
	Count int // glass.Unlimited for any number
}

// Limited reports whether the stock can run out.
func (s Sheet) Limited() bool { return s.Count < glass.Unlimited }

// Job is items to cut from sheets. Every item comes out of some sheet.
type Job struct {
	Rules
	Items  []Item
	Sheets []Sheet
	// Limit, if not 0, asks for that many sheets with the least waste, each of which
	// costs its area. Otherwise the job is to cut all that it can, at the least cost.
	Limit int
}

// Use is a pattern and how often it is cut.
type Use struct {
	Sheet int
	Block *Block
	Count int
}

// Solution cuts no more than the demand from no more than the stock.
type Solution []Use

// Sheets returns how many sheets s cuts up.
func (s Solution) Sheets() (sheets int) {
	for _, use := range s {
		sheets += use.Count
	}
	return sheets
}

// Score ranks solutions: by the pane area left out, then by cost. Under a Limit
// the area left out is part of the cost, which makes that the waste plus a constant.
type Score struct {
	Short Area
	Cost  Cost
}

// Less reports whether s is better than t.
func (s Score) Less(t Score) bool {
	return cmp.Or(cmp.Compare(s.Short, t.Short), cmp.Compare(s.Cost, t.Cost)) < 0
}

// PaneArea returns the area of all the panes wanted.
func (j *Job) PaneArea() Area {
	var area Area
	for _, item := range j.Items {
		area += item.Size.Area() * Area(item.Demand)
	}
	return area
}

// Panes returns how many panes are wanted.
func (j *Job) Panes() (panes int) {
	for _, item := range j.Items {
		panes += item.Demand
	}
	return panes
}

// Captive reports whether only stock that can run out holds an item.
func (j *Job) Captive(item Item) bool {
	return !slices.ContainsFunc(j.Sheets, func(s Sheet) bool { return !s.Limited() && j.BestGrid(item, s.Room).Panes() > 0 })
}

// Dearest returns the most that a sheet costs.
func (j *Job) Dearest() Cost {
	return slices.MaxFunc(j.Sheets, func(a, b Sheet) int { return cmp.Compare(a.Cost, b.Cost) }).Cost
}

// LargestRoom returns the most area that a sheet has inside its trim.
func (j *Job) LargestRoom() Area {
	return slices.MaxFunc(j.Sheets, func(a, b Sheet) int { return cmp.Compare(a.Room.Area(), b.Room.Area()) }).Room.Area()
}

// Score returns the score of a solution. Under a Limit, an incomplete one is
// charged for the sheets that it lacks.
func (j *Job) Score(solution Solution) Score {
	score := Score{Short: j.PaneArea()}
	for _, use := range solution {
		score.Short -= use.Block.Panes * Area(use.Count)
		score.Cost += j.Sheets[use.Sheet].Cost * Cost(use.Count)
	}
	if j.Limit == 0 {
		return score
	}
	if score.Short > 0 {
		score.Cost += Cost(j.Limit-solution.Sheets()) * j.Dearest()
	}
	return Score{Cost: score.Cost + Cost(score.Short)}
}

// Less returns the job that is left once a solution is cut, with the same items
// and sheets, and whether any more may be cut.
func (j *Job) Less(solution Solution) (rest *Job, open bool) {
	rest = &Job{j.Rules, slices.Clone(j.Items), slices.Clone(j.Sheets), j.Limit}
	for _, use := range solution {
		rest.Take(use)
	}
	return rest, j.Limit == 0 || rest.Limit > 0
}

// Take takes a use off the demand, the stock and the limit.
func (j *Job) Take(use Use) {
	use.Block.Walk(func(pane *Block) { j.Items[pane.Item].Demand -= use.Count })
	if sheet := &j.Sheets[use.Sheet]; sheet.Limited() {
		sheet.Count -= use.Count
	}
	j.Limit = max(j.Limit-use.Count, 0)
}

// Most returns how often a pattern with these contents can be cut from a sheet.
func (j *Job) Most(sheet int, contents Contents) int {
	most := min(j.Sheets[sheet].Count, cmp.Or(j.Limit, glass.Unlimited))
	for _, c := range contents {
		most = min(most, j.Items[c.Item].Demand/c.Panes)
	}
	return most
}

// Wanted returns b without the panes that are beyond the demand.
func (j *Job) Wanted(b *Block) *Block {
	seen := map[int]int{}
	return j.Keep(b, func(pane *Block) bool {
		seen[pane.Item]++
		return seen[pane.Item] <= j.Items[pane.Item].Demand
	})
}

// Cut takes a pattern off the job up to count times, dropping panes as their
// demand runs out, and returns the solution with those uses added.
func (j *Job) Cut(solution Solution, use Use) Solution {
	for limited := j.Limit > 0; use.Count > 0 && (!limited || j.Limit > 0); {
		part := Use{use.Sheet, j.Wanted(use.Block), 0}
		part.Count = min(use.Count, j.Most(use.Sheet, part.Block.Contents()))
		if part.Block == nil || part.Count == 0 {
			break
		}
		j.Take(part)
		solution = append(solution, part)
		use.Count -= part.Count
	}
	return solution
}

// Content is the panes of one item in a block.
type Content struct{ Item, Panes int }

// Contents is what a block holds, by ascending item.
type Contents []Content

// Contents returns what b holds.
func (b *Block) Contents() Contents {
	var items []int
	b.Walk(func(pane *Block) { items = append(items, pane.Item) })
	slices.Sort(items)
	var contents Contents
	for i, item := range items {
		if i == 0 || item != items[i-1] {
			contents = append(contents, Content{Item: item})
		}
		contents[len(contents)-1].Panes++
	}
	return contents
}

// Key returns a string that is equal for equal contents on equal sheets.
func (c Contents) Key(sheet int) string {
	key := binary.AppendVarint(nil, int64(sheet))
	for _, content := range c {
		key = binary.AppendUvarint(binary.AppendUvarint(key, uint64(content.Item)), uint64(content.Panes))
	}
	return string(key)
}

// Value returns what the contents are worth.
func (c Contents) Value(values []float64) float64 {
	sum := 0.0
	for _, content := range c {
		sum += values[content.Item] * float64(content.Panes)
	}
	return sum
}

// Relaxed returns r without the minimum break. Whatever bounds it bounds r.
func (r Rules) Relaxed() Rules {
	r.MinBreak = 0
	return r
}
