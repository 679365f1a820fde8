package rolling

import (
	"slices"

	"linectl/cutter/internal/race"
	"linectl/internal/solve/layout"
	"linectl/internal/solve/pricing"
)

const (
	// guesses is how many choices of new orders are tried for each sheet.
	guesses = 6
	// urgency is the most by which an open order's panes are worth more than another's, so that it makes room.
	urgency = 0.15
	// learning is how far a pass moves each value towards what its panes cost.
	learning = 0.3
	// dearest is the most that a pane is taken to cost, for its area.
	dearest = 1.6
)

// sheetBySheet makes passes that cut the most valuable sheet from the open orders and a
// few new ones, again and again. Panes that lay in poor sheets are worth more in the next.
// Most passes keep the beginning of the best plan, and only end it anew.
func sheetBySheet(w *race.Runner, pricer *pricing.Pricer, limit int) {
	values := make([]float64, len(w.Job.Items))
	for i, item := range w.Job.Items {
		values[i] = float64(item.Size.Area())
	}
	var best layout.Solution
	for pass := 0; w.Spend(1000); pass++ {
		t := newTable(w.Job, limit, pricer)
		if pass%2 == 1 {
			for _, use := range best[:w.Random.IntN(len(best)+1)] {
				t.cut(use)
			}
		}
		bonus := 1 + urgency*w.Random.Float64()
		for !t.full() && w.Spend(0) {
			use := t.next(w, values, bonus)
			if use.Block == nil {
				break
			}
			t.cut(use)
		}
		if w.Spend(0) && (best == nil || !w.Job.Score(best).Less(w.Job.Score(t.solution))) {
			best = t.solution
			w.Offer(best)
		}
		correct(w.Job, t.solution, values)
	}
}

func (t *table) next(w *race.Runner, values []float64, bonus float64) (best layout.Use) {
	values = slices.Clone(values)
	var waiting []int
	for item := range t.Items {
		if slices.Contains(t.open, item) {
			values[item] *= bonus
		} else if t.Items[item].Demand > 0 {
			waiting = append(waiting, item)
		}
	}
	room := min(t.limit-len(t.open), len(waiting))
	most := 0.0
	for guess := 0; guess < guesses || best.Block == nil && guess < len(waiting); guess++ {
		w.Random.Shuffle(len(waiting), func(i, j int) { waiting[i], waiting[j] = waiting[j], waiting[i] })
		if use, worth := t.best(slices.Concat(t.open, waiting[:room]), values, w.Spend); worth > most {
			best, most = use, worth
		}
		if room == 0 || room == len(waiting) {
			break
		}
	}
	return best
}

func correct(job *layout.Job, solution layout.Solution, values []float64) {
	for _, use := range solution {
		rate := min(float64(job.Sheets[use.Sheet].Room.Area())/float64(use.Block.Panes), dearest)
		use.Block.Walk(func(pane *layout.Block) {
			share := float64(use.Count) / float64(job.Items[pane.Item].Demand)
			values[pane.Item] += learning * share * (rate*float64(pane.Panes) - values[pane.Item])
		})
	}
}
