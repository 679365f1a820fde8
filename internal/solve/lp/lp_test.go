package lp

import (
	"errors"
	"math"
	"testing"

	"gonum.org/v1/gonum/mat"
	gonum "gonum.org/v1/gonum/optimize/convex/lp"
	"pgregory.net/rapid"

	"linectl/internal/testkit"
)

func unlimited(int) bool { return true }

// program is small and dense, with entries that make ties and degeneracy common.
type program struct {
	costs []float64
	a     [][]float64
	rows  []Range
}

func (pr program) load() *LP {
	p := New(pr.rows)
	for j, cost := range pr.costs {
		var entries []Entry
		for i, row := range pr.a {
			if row[j] != 0 {
				entries = append(entries, Entry{i, row[j]})
			}
		}
		p.Add(cost, AtLeast(0), entries)
	}
	return p
}

func randomProgram(t *rapid.T, columns int, equalities bool) program {
	numbers := func(n, low, high int) (list []float64) {
		for _, number := range rapid.SliceOfN(rapid.IntRange(low, high), n, n).Draw(t, "numbers") {
			list = append(list, float64(number))
		}
		return list
	}
	pr := program{costs: numbers(columns, -3, 6)}
	for _, kind := range numbers(rapid.IntRange(1, 5).Draw(t, "rows"), 0, 4) {
		bound := numbers(1, -1, 9)[0]
		r := AtMost(bound)
		if kind >= 3 {
			r = AtLeast(bound)
		} else if kind == 2 && equalities {
			r.Low = bound
		}
		pr.a, pr.rows = append(pr.a, numbers(columns, -1, 4)), append(pr.rows, r)
	}
	return pr
}

// crossCheck solves the program with gonum, which takes equalities alone.
func (pr program) crossCheck() (float64, error) {
	n, m := len(pr.costs), len(pr.rows)
	a, b := mat.NewDense(m, n+m, nil), make([]float64, m)
	for i, r := range pr.rows {
		a.SetRow(i, append(pr.a[i][:n:n], make([]float64, m)...))
		a.Set(i, n+i, 1)
		if math.IsInf(r.High, 1) {
			a.Set(i, n+i, -1)
		}
		b[i] = (&variable{Range: r}).nearestBound()
	}
	value, _, err := gonum.Simplex(append(pr.costs[:n:n], make([]float64, m)...), a, b, 1e-10, nil)
	return value, err
}

// certify checks an optimum by itself: feasible, dual feasible, and with no gap.
func (pr program) certify(t *rapid.T, p *LP) {
	dual := 0.0
	for i, r := range pr.rows {
		value := 0.0
		for j, a := range pr.a[i] {
			value += a * p.X(j)
		}
		if value < r.Low-1e-6 || value > r.High+1e-6 {
			t.Fatalf("row %d is %v", i, value)
		}
		if y := p.Dual(i); y > 1e-7 {
			dual += y * r.Low
		} else if y < -1e-7 {
			dual += y * r.High
		}
	}
	for j, reduced := range pr.costs {
		for i := range pr.rows {
			reduced -= p.Dual(i) * pr.a[i][j]
		}
		if reduced < -1e-6 || p.X(j) < -1e-6 {
			t.Fatalf("column %d is %v, with reduced cost %v", j, p.X(j), reduced)
		}
	}
	if math.Abs(dual-p.Objective()) > 1e-5 {
		t.Fatalf("primal %v, dual %v", p.Objective(), dual)
	}
}

func TestSimplexAgreesWithGonumColdAndWarm(t *testing.T) {
	seen := map[Status]int{}
	testkit.Property(t, func(t *rapid.T) {
		pr := randomProgram(t, 6, false)
		pr.a[0] = []float64{1, 2, 1, 3, 1, -1} // gonum refuses a column of zeros.
		p := pr.load()
		for range 4 {
			status := p.Solve(unlimited)
			want, err := pr.crossCheck()
			seen[status]++
			if status == Optimal {
				pr.certify(t, p)
			}
			if err == nil && (status != Optimal || math.Abs(want-p.Objective()) > 1e-6) ||
				errors.Is(err, gonum.ErrUnbounded) && status != Unbounded || errors.Is(err, gonum.ErrInfeasible) && status != Infeasible {
				t.Fatalf("status %v with %v; gonum has %v, %v", status, p.Objective(), want, err)
			}
			j, cost := rapid.IntRange(0, 5).Draw(t, "column"), float64(rapid.IntRange(-2, 5).Draw(t, "cost"))
			pr.costs[j], pr.rows[0] = cost, Range{pr.rows[0].Low + cost, pr.rows[0].High + cost}
			p.SetCost(j, cost)
			p.SetRow(0, pr.rows[0])
		}
	})
	if seen[Optimal] == 0 || seen[Infeasible] == 0 || seen[Unbounded] == 0 {
		t.Errorf("some kind of program never came up: %v", seen)
	}
}

// Beale's example cycles for ever under the textbook rule.
func TestBealesDegenerateProgram(t *testing.T) {
	p := program{
		costs: []float64{-0.75, 150, -0.02, 6},
		a:     [][]float64{{0.25, -60, -0.04, 9}, {0.5, -90, -0.02, 3}, {0, 0, 1, 0}},
		rows:  []Range{AtMost(0), AtMost(0), AtMost(1)},
	}
	for _, stalled := range []int{0, 1 << 20} { // The second is under Bland's rule from the start.
		solver := p.load()
		solver.refresh()
		if status := solver.primal(unlimited, &stalled); status != Optimal || math.Abs(solver.Objective()+0.05) > 1e-9 {
			t.Errorf("status %v, objective %v", status, solver.Objective())
		}
	}
	if status := p.load().Solve(func(int) bool { return false }); status != Stopped {
		t.Errorf("with no budget: %v", status)
	}
}

func TestIntegerAgreesWithBruteForce(t *testing.T) {
	const columns, most = 4, 7
	testkit.Property(t, func(t *rapid.T) {
		pr := randomProgram(t, columns, true)
		pr.a, pr.rows = append(pr.a, []float64{1, 1, 1, 1}), append(pr.rows, AtMost(most))
		want := math.Inf(1)
		for code := range 1 << (3 * columns) {
			value := func(row []float64) (sum float64) {
				for j, a := range row {
					sum += a * float64(code>>(3*j)&most)
				}
				return sum
			}
			feasible := true
			for i, r := range pr.rows {
				feasible = feasible && r.Low <= value(pr.a[i]) && value(pr.a[i]) <= r.High
			}
			if feasible {
				want = min(want, value(pr.costs))
			}
		}
		got := pr.load().SolveInteger(1, math.Inf(1), nil, unlimited)
		if got.Bound != want || (got.Status == Infeasible) != math.IsInf(want, 1) || (got.Status == Optimal) != (got.X != nil) {
			t.Fatalf("%+v, want %v", got, want)
		}
		if again := pr.load().SolveInteger(1, want, []int{0}, unlimited); again.Status != Infeasible {
			t.Fatalf("below the optimum: %+v", again)
		}
	})
}

func TestIntegerProgramsWithNoOptimum(t *testing.T) {
	for want, pr := range map[Status]program{
		Unbounded:  {[]float64{-1, 0}, [][]float64{{1, -1}}, []Range{AtMost(3)}},
		Infeasible: {[]float64{1, 1}, [][]float64{{2, 4}}, []Range{{1_000_001, 1_000_001}}}, // Branching alone would take very long.
	} {
		if got := pr.load().SolveInteger(1, math.Inf(1), nil, unlimited); got.Status != want {
			t.Errorf("%+v, want status %v", got, want)
		}
	}
}
