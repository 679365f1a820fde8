package planner

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"slices"

	"linectl/glass"
)

// mostVariables keeps an exported program within what any solver could read.
const mostVariables = 20_000_000

// WriteLP writes the integer program of one order a blank in CPLEX LP format,
// which CBC and HiGHS read. Its optimum is Select's Objective, in square units.
func WriteLP(w io.Writer, p Problem, unit glass.Unit) error {
	if p.Mixed {
		return errors.New("the integer program is that of one order a blank: there is none for mixed patterns")
	}
	m, err := newModel(p)
	if err != nil {
		return err
	}
	if len(m.Orders) == 0 {
		return errors.New("no order fits any blank, so there is no program to write")
	}
	if n := int64(m.newSizes.Len()) * int64(len(m.Orders)); n > mostVariables {
		return fmt.Errorf("the program would have %d variables, the most is %d: use fewer candidates", n, mostVariables)
	}
	var blanks []glass.Size
	for column := range m.newSizes.All() {
		blanks = append(blanks, m.grid.Size(column))
	}
	blanks = distinct(slices.Concat(blanks, m.Keep))
	out := program{Writer: bufio.NewWriter(w), unit: unit}
	out.printf("\\ y_j = 1 chooses blank j; x_k_j = 1 cuts order k from it. Costs are waste in square %s.\n", unit)
	for k, order := range m.Orders {
		out.printf("\\ order %d: %+q\n", k+1, order.ID)
	}
	for j, size := range blanks {
		out.printf("\\ blank %d: %s x %s\n", j+1, size.Width.Decimal(unit), size.Length.Decimal(unit))
	}
	out.assignments(m, blanks)
	out.choices(m, blanks)
	return out.Flush()
}

type program struct {
	*bufio.Writer
	unit glass.Unit
}

// printf leaves errors to Flush, which reports the first.
func (p program) printf(format string, args ...any) { _, _ = fmt.Fprintf(p, format, args...) }

func (p program) assignments(m *model, blanks []glass.Size) {
	fitting := make([][]int, len(m.Orders))
	p.printf("Minimize\n waste:\n")
	for k, order := range m.Orders {
		for j, size := range blanks {
			if waste, fits := m.waste(order, size); fits {
				fitting[k] = append(fitting[k], j+1)
				p.printf(" + %s x_%d_%d\n", waste.Times(int64(1000-order.Doubt)).Over(1000).Decimal(p.unit), k+1, j+1)
			}
		}
	}
	p.printf("Subject To\n")
	for k, columns := range fitting {
		p.printf(" once_%d:\n", k+1)
		for _, j := range columns {
			p.printf(" + x_%d_%d\n", k+1, j)
		}
		p.printf(" = 1\n")
		for _, j := range columns {
			p.printf(" x_%d_%d - y_%d <= 0\n", k+1, j, j)
		}
	}
}

func (p program) choices(m *model, blanks []glass.Size) {
	atMost := func(name string, limit int, but []glass.Size) {
		p.printf(" %s:\n", name)
		for j, size := range blanks {
			if slices.Contains(but, size) {
				p.printf(" + 0 y_%d\n", j+1)
			} else {
				p.printf(" + y_%d\n", j+1)
			}
		}
		p.printf(" <= %d\n", limit)
	}
	atMost("blanks", m.Blanks-len(m.Keep), m.Keep)
	if m.MaxChanges < m.Blanks-len(m.Keep) {
		atMost("changes", m.MaxChanges, slices.Concat(m.Keep, m.Present))
	}
	p.printf("Binaries\n")
	for j := range blanks {
		p.printf(" y_%d\n", j+1)
	}
	p.printf("End\n")
}
