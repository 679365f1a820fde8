package phillips

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"linectl/glass"
	"linectl/planner/internal/median"
	"linectl/planner/internal/sizes"
)

const (
	madsStarts   = 20
	madsLastPoll = 1.0 / 4096 // of the line's range: finer than a millimetre
)

// MADS is mesh adaptive direct search (Audet and Dennis 2006) over the widths and
// lengths of the N blanks, which is what the paper runs NOMAD for. From a point it
// polls 4N orthogonal directions on a mesh, widens the poll after a success and
// narrows it after a failure. Unlike NOMAD it has no model search step, and
// restarts from random points instead; and each point is shrunk to a candidate
// size, which loses no pane. Nodes counts the points tried. It proves nothing.
func MADS(ctx context.Context, p median.Problem, grid *sizes.Grid, line sizes.Line, seed uint64) median.Result {
	group := p.Groups[len(p.Groups)-1]
	random := rand.New(rand.NewPCG(seed, 0))
	var result median.Result
	try := func(x []float64) median.Cost {
		columns := make([]median.Column, group.Count)
		for i := range columns {
			columns[i] = snap(grid, group.Columns, glass.Size{Width: at(line.Width, x[2*i]), Length: at(line.Length, x[2*i+1])})
		}
		total := p.Total(columns)
		result.Nodes++
		if result.Columns == nil || total < result.Total {
			result.Columns = columns
			result.Total = total
		}
		return total
	}
	for range madsStarts {
		x := make([]float64, 2*group.Count)
		for i := range x {
			x[i] = random.Float64()
		}
		x[0], x[1] = 1, 1 // The largest blank holds every order.
		value := try(x)
		for poll := 0.5; poll >= madsLastPoll && ctx.Err() == nil; poll /= 2 {
			for _, y := range pollPoints(x, poll, random) {
				if total := try(y); total < value {
					x = y
					value = total
					poll = min(4*poll, 2)
					break
				}
			}
		}
	}
	return result
}

func at(limits sizes.Range, share float64) glass.Length {
	return limits.Min + glass.Length(share*float64(limits.Max-limits.Min))
}

// pollPoints returns x plus and minus each column of a random Householder
// matrix, scaled to the poll size and rounded to a mesh of its square.
func pollPoints(x []float64, poll float64, random *rand.Rand) [][]float64 {
	v := make([]float64, len(x))
	norm := 0.0
	for i := range v {
		v[i] = random.NormFloat64()
		norm += v[i] * v[i]
	}
	mesh := poll * poll
	var points [][]float64
	for j := range x {
		for _, sign := range []float64{1, -1} {
			y := slices.Clone(x)
			for i := range y {
				direction := -2 * v[i] * v[j] / norm
				if i == j {
					direction++
				}
				y[i] = min(max(y[i]+mesh*math.Round(sign*direction/poll), 0), 1)
			}
			points = append(points, y)
		}
	}
	return points
}

// snap returns the largest candidate within size, or where the candidates are a
// list and not a grid, the nearest one.
func snap(grid *sizes.Grid, candidates median.Set, size glass.Size) median.Column {
	best := grid.Columns([]glass.Size{size})[0]
	if candidates.Has(best) {
		return best
	}
	nearest := math.Inf(1)
	for c := range candidates.All() {
		other := grid.Size(c)
		if d := math.Hypot(float64(other.Width-size.Width), float64(other.Length-size.Length)); d < nearest {
			best = c
			nearest = d
		}
	}
	return best
}
