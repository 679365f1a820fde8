package master

import (
	"maps"
	"math/rand/v2"
	"slices"

	"linectl/internal/solve/layout"
	"linectl/internal/solve/lp"
	"linectl/internal/solve/pricing"
)

// barred is the cost of a pattern that may not be cut. It is more than cutting its
// panes in any other way, but keeps the last basis feasible.
const barred = 3

// WithSheets returns a copy for other sheets, as many and all unlimited. A pattern
// stays valid on any sheet that holds it, so the copy starts warm: only costs change.
func (m *Master) WithSheets(sheets []layout.Sheet) *Master {
	c := m.clone()
	c.Job = &layout.Job{Rules: m.Rules, Items: m.Items, Sheets: sheets}
	for j := range c.Columns {
		column := &c.Columns[j]
		if column.Block == nil {
			continue
		}
		cost := float64(barred)
		was := column.Sheet
		column.Sheet = -1
		for s, sheet := range sheets {
			if own := float64(sheet.Cost) / c.Scale; own < cost && c.Fits(column.Block.Shape, sheet.Room) {
				cost = own
				column.Sheet = s
			}
		}
		c.LP.SetCost(j, cost)
		if column.Sheet != was {
			delete(c.known, column.Contents.Key(was))
			c.known[column.Contents.Key(column.Sheet)] = true
		}
	}
	c.addGrids()
	return c
}

// Using makes m use another goroutine's random numbers and pricer, and returns it.
func (m *Master) Using(random *rand.Rand, pricer *pricing.Pricer) *Master {
	m.random = random
	m.pricer = pricer
	return m
}

func (m *Master) clone() *Master {
	c := *m
	c.LP = m.LP.Clone()
	c.Columns = slices.Clone(m.Columns)
	c.known = maps.Clone(m.known)
	return &c
}

// Allowing returns a copy that cuts only some of the patterns. One item alone must be allowed.
func (m *Master) Allowing(allowed func(layout.Contents) bool) *Master {
	c := m.clone()
	c.allowed = allowed
	for j, column := range c.Columns {
		switch {
		case column.Block == nil:
		case allowed(column.Contents):
			c.LP.SetCost(j, float64(c.Sheets[column.Sheet].Cost)/c.Scale)
		default:
			c.LP.SetCost(j, barred)
		}
	}
	return c
}

// GenerateAmong adds the patterns of grids that pay, each from one set of items. The
// relaxation must be solved. It returns how many it added.
func (m *Master) GenerateAmong(sets [][]int, budget lp.Budget) (added int) {
	m.shed()
	prices := m.Prices()
	for _, prices.Subset = range sets {
		added += m.addPaying(m.pricer.Grids(prices, budget), prices, budget)
	}
	return added
}
