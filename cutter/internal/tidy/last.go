package tidy

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"linectl/cutter/internal/ruin"
	"linectl/internal/solve/layout"
	"linectl/internal/solve/lp"
	"linectl/internal/solve/parallel"
)

const (
	// squeezedPanes is the most panes that are moved about to empty the last sheet.
	squeezedPanes = 120
	// A try may take so much work for the cube of the panes, and at most.
	tryEach, longestTry = 4000, 70_000_000
	// So many rounds of tries may fail in a row on a plan of a few sheets. On a longer
	// one the remnant counts for less, and so gets fewer.
	mostPatience, fewSheets = 14, 8
	// leastSpare is the share of a sheet, as a divisor, that a remnant must be able to reach.
	leastSpare = 8
	// stride is the share of the way to the area bound, as a divisor, that a try first asks for.
	stride = 6
)

// Emptiest returns the index of the sheet that is cut once and has most room to spare, or −1.
func Emptiest(job *layout.Job, solution layout.Solution) int {
	emptiest := -1
	for i, use := range solution {
		if use.Count == 1 && (emptiest < 0 || spare(job, use) > spare(job, solution[emptiest])) {
			emptiest = i
		}
	}
	return emptiest
}

func spare(job *layout.Job, use layout.Use) layout.Area {
	return job.Sheets[use.Sheet].Room.Area() - use.Block.Panes
}

// emptyLast moves panes off the emptiest sheet, and draws the others together, so that its
// remnant is as large as can be. It returns that sheet apart from the rest, if it has one.
func (t Tidier) emptyLast(solution layout.Solution) (rest, last layout.Solution) {
	free, fixed := t.loosest(solution)
	if len(free) == 0 {
		return solution, nil
	}
	room := t.Sheets[free[0].Sheet].Room
	var spared layout.Area
	for _, use := range free {
		spared += spare(t.Job, use)
	}
	before := largestOffcut(t.Draw(free[0].Block, room))
	if spared < room.Area()/leastSpare {
		return solution, nil
	}
	patience := min(mostPatience, 1+mostPatience*fewSheets/solution.Sheets())
	best, offcut := t.squeeze(free, spared, patience)
	// More patterns need a reason.
	needed := max(before, room.Area()/leastSpare)
	if len(Merge(slices.Concat(free, fixed))) < len(free)+len(Merge(fixed)) {
		needed = before + room.Area()/leastSpare
	}
	if offcut < needed {
		return solution, nil
	}
	return slices.Concat(fixed, best[1:]), best[:1]
}

// loosest returns the sheets with most room to spare one by one, the emptiest first, and
// the others. Where patterns repeat, it takes only those that are cut once.
func (t Tidier) loosest(solution layout.Solution) (free, fixed layout.Solution) {
	panes := 0
	for _, use := range solution {
		panes += countPanes(layout.Solution{use}) * min(use.Count, squeezedPanes+1)
	}
	few, room := panes <= squeezedPanes, squeezedPanes
	for _, use := range slices.SortedStableFunc(slices.Values(solution), func(a, b layout.Use) int { return cmp.Compare(spare(t.Job, b), spare(t.Job, a)) }) {
		own := countPanes(layout.Solution{use})
		if !few && (use.Count > 1 || own > room) {
			fixed = append(fixed, use)
			continue
		}
		room -= own
		free = append(free, slices.Repeat(layout.Solution{{Sheet: use.Sheet, Block: use.Block, Count: 1}}, use.Count)...)
	}
	return free, fixed
}

// squeeze shortens the first of some sheets for as long as the panes can still be placed,
// and returns the remnant that it leaves. Each round has a try on each of two cores: one
// along the axis that is ahead, and one along either.
func (t Tidier) squeeze(sheets layout.Solution, spared layout.Area, patience int) (layout.Solution, layout.Area) {
	room := t.Sheets[sheets[0].Sheet].Room
	remnant := func(of layout.Solution) layout.Area { return largestOffcut(t.Draw(of[0].Block, room)) }
	panes := countPanes(sheets)
	work := tryEach * min(panes*panes*panes, longestTry/tryEach)
	rounds := math.MaxInt
	if t.Effort > 0 {
		rounds = t.Effort / 2 / work
	}
	most, ahead := remnant(sheets), layout.X
	for round, failed := 0, 0; round < rounds && failed < patience && t.Proceed(); round++ {
		axes := [2]layout.Axis{ahead, ahead}
		if failed%2 == 0 {
			axes[1] = ahead.Other()
		}
		goal := most + (spared-most)/stride>>failed
		var found [2]layout.Solution
		parallel.Each(len(axes), func(i int) {
			short := room
			cut := max(layout.Length(goal/layout.Area(room[axes[i].Other()]))+1, t.MinBreak)
			short[axes[i]] -= cut
			if layout.Area(cut)*layout.Area(room[axes[i].Other()]) <= spared {
				found[i] = t.shortened(sheets, short, rand.New(rand.NewPCG(t.Seed+uint64(round), uint64(2+i))), t.budget(work))
			}
		})
		failed++
		for i, fitted := range found {
			if fitted != nil && remnant(fitted) > most {
				sheets, ahead = fitted, axes[i]
				most = remnant(fitted)
				failed = 0
			}
		}
	}
	return sheets, most
}

// shortened places the panes of some sheets with less room on the first, or returns nil.
func (t Tidier) shortened(sheets layout.Solution, room layout.Size, random *rand.Rand, budget lp.Budget) layout.Solution {
	job, own := t.Holding(sheets), sheets[0].Sheet
	job.Sheets[own].Count--
	job.Sheets = append(job.Sheets, layout.Sheet{Room: room, Count: 1})
	fitted := ruin.Fit(job, sheets[1:], random, budget)
	i := slices.IndexFunc(fitted, func(use layout.Use) bool { return use.Sheet == len(t.Sheets) })
	if i < 0 || len(fitted) < len(sheets) {
		return nil
	}
	fitted[i].Sheet = own
	fitted[0], fitted[i] = fitted[i], fitted[0]
	return fitted
}
