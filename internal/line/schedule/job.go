package schedule

import (
	"cmp"
	"maps"
	"slices"
	"time"

	"linectl/cutter"
	"linectl/glass"
	"linectl/internal/plant"
	"linectl/internal/solve/layout"
)

// Job is one glass's orders, and the floor that is to cut them.
type Job struct {
	Now    time.Time
	Orders []Order // a few dozen: the work grows with the cube of their number
	Rules  cutter.Rules
	Mixed  bool
	Likely []cutter.Pattern // to start from
	// Released is the sheets that the racked blanks are held for.
	Released []cutter.Pattern

	Sizes  []glass.Size       // that the line makes
	Racked map[glass.Size]int // blanks and remnants that no table has started
	Supply Supply
	// Capacity is the square metres that the racks hold, or 0 for any. Stocked is what lies on them.
	Capacity, Stocked float64

	Tables []Table
	Places int // open orders at one table; 0 for any number
	Pace   plant.Pace
	Others []Load // of other glass
}

// Load is square metres of blanks that the tables must cut by some time.
type Load struct {
	Area     float64
	Deadline time.Time
}

const (
	// rackedCost is the share of its area that a racked piece is charged. The glass is
	// made already, but should not be cut up for nothing.
	rackedCost = 0.05
	// mostRacked is how many of the racked sizes are planned with, those with the most glass.
	mostRacked = 24
)

// source is a size that can be cut, either new from the line or from the racks.
type source struct {
	size   glass.Size
	area   float64 // m²
	taken  float64 // m² of ribbon, with the strip
	racked bool
	twin   int // the other source of the same size; -1 for none
}

func (s source) cost() float64 {
	if s.racked {
		return rackedCost * s.area
	}
	return s.taken
}

// model is a Job in the solvers' terms. Its items are the orders that fit, by deadline.
type model struct {
	Job
	table   layout.Table
	rest    *layout.Job // what is not yet scheduled
	sources []source    // by sheet
}

func newModel(job Job) *model {
	m := &model{Job: job}
	m.listSources()
	m.Orders = slices.DeleteFunc(slices.Clone(job.Orders), func(o Order) bool {
		return !slices.ContainsFunc(m.sources, func(s source) bool { return m.fits(o, s.size) })
	})
	slices.SortStableFunc(m.Orders, func(a, b Order) int { return Compare(a.Deadline, b.Deadline) })
	var sizes []glass.Size
	for _, source := range m.sources {
		sizes = append(sizes, source.size)
	}
	for _, order := range m.Orders {
		sizes = append(sizes, order.Size)
	}
	r := job.Rules
	if job.Places > 0 {
		r.MaxOrders = min(cmp.Or(r.MaxOrders, job.Places), job.Places)
	}
	if !job.Mixed {
		r.MaxOrders = 1
	}
	m.table = layout.NewTable(r.Trim, r.MinBreak, r.Grind, r.Stages, r.MaxOrders).Coarsen(sizes)
	m.rest = &layout.Job{Rules: m.table.Rules}
	for _, order := range m.Orders {
		m.rest.Items = append(m.rest.Items, m.table.Item(order.Order))
	}
	for _, source := range m.sources {
		sheet := layout.Sheet{Room: m.table.Room(source.size), Count: glass.Unlimited}
		if source.racked {
			sheet.Count = job.Racked[source.size]
		}
		m.rest.Sheets = append(m.rest.Sheets, sheet)
	}
	return m
}

func (m *model) fits(order Order, size glass.Size) bool {
	return cutter.PerBlank(order.Order, size, m.Rules) > 0
}

func (m *model) listSources() {
	for _, size := range m.Sizes {
		m.sources = append(m.sources, source{size, size.Area().SquareMetres(), m.Supply.Ribbon.Taken(size).SquareMetres(), false, -1})
	}
	glassOf := func(size glass.Size) glass.Area { return size.Area().Times(int64(m.Racked[size])) }
	racked := slices.SortedFunc(maps.Keys(m.Racked), func(a, b glass.Size) int { return cmp.Or(glassOf(b).Compare(glassOf(a)), a.Compare(b)) })
	for _, size := range racked {
		twin := slices.Index(m.Sizes, size)
		room := twin >= 0 || len(m.sources) < len(m.Sizes)+mostRacked
		if m.Racked[size] <= 0 || !room || !slices.ContainsFunc(m.Orders, func(o Order) bool { return m.fits(o, size) }) {
			continue
		}
		own := source{size, size.Area().SquareMetres(), size.Area().SquareMetres(), true, twin}
		if twin >= 0 {
			own.taken = m.sources[twin].taken
			m.sources[twin].twin = len(m.sources)
		}
		m.sources = append(m.sources, own)
	}
}

func (m *model) metres(area layout.Area) float64 { return m.table.RealArea(area).SquareMetres() }

// left returns the square metres of an item's panes that are not yet scheduled.
func (m *model) left(item int) float64 {
	return m.metres(m.rest.Items[item].Size.Area()) * float64(m.rest.Items[item].Demand)
}

func (m *model) leftInAll() (area float64) {
	for item := range m.Orders {
		area += m.left(item)
	}
	return area
}

func (m *model) itemOf(id string) int {
	return slices.IndexFunc(m.Orders, func(o Order) bool { return o.ID == id })
}

// block returns a pattern without the panes that the job lacks, or nil.
func (m *model) block(pattern cutter.Pattern) *layout.Block {
	var panes []layout.RealPane
	for _, pane := range pattern.Panes {
		item := m.itemOf(pane.Order)
		if item >= 0 && slices.ContainsFunc(m.rest.Items[item].Ways(), func(way layout.Size) bool { return m.table.RealSize(way) == pane.Size }) {
			panes = append(panes, layout.RealPane{Item: item, At: glass.Size{Width: pane.X, Length: pane.Y}, Size: pane.Size})
		}
	}
	return m.table.Rebuild(panes)
}

func (m *model) draw(use layout.Use) cutter.Pattern {
	drawing := m.table.Draw(use.Block, m.rest.Sheets[use.Sheet].Room)
	rect := func(r layout.Rect) cutter.Rect { return cutter.Rect(m.table.RealRect(r)) }
	pattern := cutter.Pattern{Blank: m.sources[use.Sheet].size, Count: use.Count}
	for _, pane := range drawing.Panes {
		pattern.Panes = append(pattern.Panes, cutter.Pane{Order: m.Orders[pane.Item].ID, Rect: rect(pane.Rect)})
	}
	for _, cut := range drawing.Cuts {
		line := rect(cut.Line())
		pattern.Cuts = append(pattern.Cuts, cutter.Cut{
			Stage: cut.Stage, X1: line.X, Y1: line.Y, X2: line.X + line.Size.Width, Y2: line.Y + line.Size.Length, Piece: rect(cut.Piece),
		})
	}
	for _, offcut := range drawing.Offcuts {
		pattern.Offcuts = append(pattern.Offcuts, rect(offcut))
	}
	return pattern
}
