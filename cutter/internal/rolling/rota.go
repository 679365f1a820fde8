package rolling

import (
	"cmp"
	"slices"

	"linectl/internal/solve/layout"
)

// rota says who has which place when. Items open one after another, and each takes the
// place of the one that had it, which must be finished by then.
type rota struct {
	turns  []turn
	places int
	// By item: the turn at which it opens, and that at which it must be finished.
	from, until []int
}

type turn struct{ item, place int }

func newRota(turns []turn, places, items int) *rota {
	r := &rota{turns: turns, places: places, from: make([]int, items), until: make([]int, items)}
	holder := slices.Repeat([]int{-1}, places)
	for at, t := range turns {
		r.from[t.item], r.until[t.item] = at, len(turns)
		if before := holder[t.place]; before >= 0 {
			r.until[before] = at
		} else {
			r.from[t.item] = 0
		}
		holder[t.place] = t.item
	}
	return r
}

// firstRota opens the items as a plan does, each in the place of the one that the plan needs least.
func firstRota(job *layout.Job, plan layout.Solution, places int) *rota {
	rest, _ := job.Less(nil)
	var turns []turn
	holder := slices.Repeat([]int{-1}, places)
	opened := make([]bool, len(job.Items))
	need := func(item int) layout.Area {
		if item < 0 {
			return -1
		}
		return rest.Items[item].Size.Area() * layout.Area(rest.Items[item].Demand)
	}
	open := func(item int) {
		if !opened[item] {
			opened[item] = true
			place := slices.Index(holder, slices.MinFunc(holder, func(a, b int) int { return cmp.Compare(need(a), need(b)) }))
			holder[place] = item
			turns = append(turns, turn{item, place})
		}
	}
	for _, use := range plan {
		use.Block.Walk(func(pane *layout.Block) { open(pane.Item) })
		rest.Take(use)
	}
	for item := range job.Items {
		open(item)
	}
	return newRota(turns, places, len(job.Items))
}

// overlap returns the turns during which all of a pattern's items are open, but for one.
func (r *rota) overlap(contents layout.Contents, but int) (from, until int) {
	until = len(r.turns)
	for _, content := range contents {
		if content.Item != but {
			from, until = max(from, r.from[content.Item]), min(until, r.until[content.Item])
		}
	}
	return from, until
}

func (r *rota) allows(contents layout.Contents) bool {
	from, until := r.overlap(contents, -1)
	return from < until
}

// at returns the items that are open at a turn.
func (r *rota) at(turn int) (items []int) {
	for item := range r.from {
		if r.from[item] <= turn && turn < r.until[item] {
			items = append(items, item)
		}
	}
	return items
}

// companies returns each largest set of items that are open together.
func (r *rota) companies() (sets [][]int) {
	for at := range r.turns {
		if at+1 == len(r.turns) || r.from[r.turns[at+1].item] > 0 {
			sets = append(sets, r.at(at))
		}
	}
	return sets
}

// moved returns the rota with an item opening at another turn, in some place.
func (r *rota) moved(item, at, place int) *rota {
	turns := slices.Insert(slices.Clone(r.turns), at, turn{-1, place})
	turns = slices.DeleteFunc(turns, func(t turn) bool { return t.item == item })
	turns[slices.IndexFunc(turns, func(t turn) bool { return t.item < 0 })].item = item
	return newRota(turns, r.places, len(r.from))
}

// swapped returns the rota with two items in each other's turn.
func (r *rota) swapped(a, b int) *rota {
	turns := slices.Clone(r.turns)
	i, j := r.turnOf(a), r.turnOf(b)
	turns[i].item, turns[j].item = b, a
	return newRota(turns, r.places, len(r.from))
}

// crossed returns the rota in which two places trade all their items from a turn on.
func (r *rota) crossed(at, a, b int) *rota {
	turns := slices.Clone(r.turns)
	for i := at; i < len(turns); i++ {
		switch turns[i].place {
		case a:
			turns[i].place = b
		case b:
			turns[i].place = a
		}
	}
	return newRota(turns, r.places, len(r.from))
}

func (r *rota) turnOf(item int) int {
	return slices.IndexFunc(r.turns, func(t turn) bool { return t.item == item })
}
