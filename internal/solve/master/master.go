// Package master is the linear relaxation of a cutting job: how often to cut each
// pattern, with patterns generated as the duals ask for them (Gilmore and Gomory
// 1961 and 1965).
package master

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"linectl/internal/solve/layout"
	"linectl/internal/solve/lp"
	"linectl/internal/solve/pricing"
)

// MostItems is the most items for which the dense simplex is of use.
const MostItems = 1200

// Column is a pattern in the relaxation. The first columns have no Block: they
// stand for panes left out, and for empty sheets.
type Column struct {
	Sheet    int
	Block    *layout.Block
	Contents layout.Contents
}

// Master is a relaxation and its patterns. It has a row for each item that is
// wanted, one for each sheet that can run out, and one for the job's Limit.
type Master struct {
	*layout.Job
	LP      *lp.LP
	Columns []Column
	Scale   float64 // the cost that is 1 in the LP
	// GridsOnly limits generation to patterns of grids, which is quick and nearly as good
	// where a sheet holds few orders.
	GridsOnly bool

	itemRow, sheetRow []int // -1 for none
	limitRow          int
	before            float64                    // the objective at the last round of pricing
	centre            []float64                  // the smoothed duals, by item; never changed in place
	allowed           func(layout.Contents) bool // nil for every pattern
	known             map[string]bool
	random            *rand.Rand
	pricer            *pricing.Pricer
}

// New returns a relaxation of job, which it keeps and may change, with no patterns
// but each item's grid.
func New(job *layout.Job, random *rand.Rand, pricer *pricing.Pricer) *Master {
	m := &Master{Job: job, LP: lp.New(nil), limitRow: -1, known: map[string]bool{}, random: random, pricer: pricer}
	row := func(wanted bool) int {
		if !wanted {
			return -1
		}
		return m.LP.AddRow(lp.AtLeast(0), nil)
	}
	for _, item := range job.Items {
		m.itemRow = append(m.itemRow, row(item.Demand > 0))
	}
	density := 0.0
	for _, sheet := range job.Sheets {
		m.sheetRow = append(m.sheetRow, row(sheet.Limited()))
		m.Scale, density = max(m.Scale, float64(sheet.Cost), 1), max(density, float64(sheet.Cost)/float64(max(sheet.Room.Area(), 1)))
	}
	m.limitRow = row(job.Limit > 0)
	cheapest := density
	for _, sheet := range job.Sheets {
		cheapest = min(cheapest, float64(sheet.Cost)/float64(max(sheet.Room.Area(), 1)))
	}
	for _, item := range job.Items {
		m.centre = append(m.centre, (1+firstWaste)*cheapest*float64(item.Size.Area())/m.Scale)
	}
	m.Update()
	for i, item := range job.Items {
		if item.Demand == 0 {
			continue
		}
		// Leaving a pane out costs its area under a Limit, and otherwise more than any sheet.
		penalty := float64(item.Size.Area()) / m.Scale
		if job.Limit == 0 {
			penalty = 4 + 50*density*penalty
		}
		m.LP.Add(penalty, lp.AtLeast(0), []lp.Entry{{Index: m.itemRow[i], Value: 1}})
		m.Columns = append(m.Columns, Column{Sheet: -1})
	}
	for s := 0; s < len(job.Sheets) && job.Limit > 0; s++ {
		m.add(Column{Sheet: s})
	}
	m.addGrids()
	return m
}

func (m *Master) addGrids() {
	for i, item := range m.Items {
		var best layout.Use
		least := math.Inf(1)
		for s, sheet := range m.Sheets {
			grid := m.BestGrid(item, sheet.Room)
			panes := int(min(grid.Panes(), int64(item.Demand)))
			if each := (float64(sheet.Cost) + 1) / float64(panes); panes > 0 && sheet.Count > 0 && each < least {
				best = layout.Use{Sheet: s, Block: m.Rules.Fill(grid, i, panes)}
				least = each
			}
		}
		m.Add(best.Sheet, best.Block)
	}
}

// Update takes on the job's present demand, stock and limit.
func (m *Master) Update() {
	for i, row := range m.itemRow {
		if demand := float64(m.Items[i].Demand); row >= 0 {
			// A trifle off each demand keeps the simplex from stalling on ties.
			m.LP.SetRow(row, lp.AtLeast(demand-1e-5*float64(1+i*7919%97)/97))
		}
	}
	for s, row := range m.sheetRow {
		if row >= 0 {
			m.LP.SetRow(row, lp.AtMost(float64(m.Sheets[s].Count)))
		}
	}
	if m.limitRow >= 0 {
		m.LP.SetRow(m.limitRow, lp.Range{Low: float64(m.Limit), High: float64(m.Limit)})
	}
}

// Add adds a pattern, less what is beyond the demand, and reports whether it is new.
func (m *Master) Add(sheet int, block *layout.Block) bool { return m.AddWhole(sheet, m.Wanted(block)) }

// AddWhole is Add for a relaxation that only bounds, and so may ignore the demand.
func (m *Master) AddWhole(sheet int, block *layout.Block) bool {
	if block == nil {
		return false
	}
	contents := block.Contents()
	key := contents.Key(sheet)
	if m.known[key] || m.MaxOrders > 0 && len(contents) > m.MaxOrders {
		return false
	}
	m.known[key] = true
	m.add(Column{sheet, block, contents})
	return true
}

func (m *Master) add(c Column) {
	var entries []lp.Entry
	for _, content := range c.Contents {
		entries = append(entries, lp.Entry{Index: m.itemRow[content.Item], Value: float64(content.Panes)})
	}
	for _, row := range []int{m.sheetRow[c.Sheet], m.limitRow} {
		if row >= 0 {
			entries = append(entries, lp.Entry{Index: row, Value: 1})
		}
	}
	m.LP.Add(float64(m.Sheets[c.Sheet].Cost)/m.Scale, lp.AtLeast(0), entries)
	m.Columns = append(m.Columns, c)
}

// Value returns the cost of the relaxation as last solved.
func (m *Master) Value() float64 { return m.LP.Objective() * m.Scale }

// Prices returns what the duals say that each item is worth and each sheet costs,
// in the LP's scale. A sheet that has run out costs +Inf.
func (m *Master) Prices() pricing.Request {
	dual := func(row int) float64 {
		if row < 0 {
			return 0
		}
		return m.LP.Dual(row)
	}
	r := pricing.Request{Job: m.Job}
	for i, row := range m.itemRow {
		const noise = 1e-11
		r.Values = append(r.Values, dual(row))
		if r.Values[i] < noise || m.Items[i].Demand == 0 {
			r.Values[i] = 0
		}
	}
	for s, sheet := range m.Sheets {
		r.Costs = append(r.Costs, float64(sheet.Cost)/m.Scale-dual(m.sheetRow[s])-dual(m.limitRow))
		if sheet.Count == 0 {
			r.Costs[s] = math.Inf(1)
		}
	}
	return r
}

// Rows returns the number of items that had a demand when the master was made.
func (m *Master) Rows() int { return slices.Max(m.itemRow) + 1 }

// shed drops the patterns least likely to be used, once there are too many.
func (m *Master) shed() {
	keep := 100 + 3*m.Rows()
	if len(m.Columns) < 3*keep/2 {
		return
	}
	reduced := make([]float64, len(m.Columns))
	for j := range reduced {
		reduced[j] = m.LP.Reduced(j)
	}
	slices.Sort(reduced)
	kept := m.LP.Retain(func(j int) bool { return m.Columns[j].Block == nil || m.LP.Reduced(j) < reduced[keep] })
	clear(m.known)
	for to, from := range kept {
		c := m.Columns[from]
		m.Columns[to] = c
		m.known[c.Contents.Key(c.Sheet)] = true
	}
	m.Columns = m.Columns[:len(kept)]
}

// Share is a pattern and how often the relaxation cuts it.
type Share struct {
	Column
	Times float64
}

// Shares returns the patterns in use, the most used first.
func (m *Master) Shares() []Share {
	var shares []Share
	for j, column := range m.Columns {
		if x := m.LP.X(j); x > 1e-3 && column.Block != nil && column.Sheet >= 0 && (m.allowed == nil || m.allowed(column.Contents)) {
			shares = append(shares, Share{column, x})
		}
	}
	slices.SortStableFunc(shares, func(a, b Share) int { return cmp.Compare(b.Times, a.Times) })
	return shares
}
