package api

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"slices"
	"strings"

	"linectl/internal/layouts"
	"linectl/internal/line"
	"linectl/internal/line/orders"
	"linectl/internal/orderfile"
	"linectl/internal/plant"
)

// Entry answers orders that a planner enters or imports.
type Entry struct {
	Results []Result `json:"results"`
	Orders  []Order  `json:"orders"` // as they stand afterwards
	// For a file: what was understood, in a line; and what was assumed or left out.
	Read  string   `json:"read,omitempty"`
	Notes []string `json:"notes,omitempty"`
	Form
}

// Form is how a file is laid out, whether it was read or refused.
type Form struct {
	Columns []orderfile.Column `json:"columns,omitempty"`
	Layout  string             `json:"layout,omitempty"`
	Cells   []layouts.Grid     `json:"cells,omitempty"` // if they were asked for
}

// Add tells what became of some orders, and notes those that may be slips.
func (e *Entry) Add(s *line.State, results []orders.Result) {
	const mostDoubts = 10
	e.Results = Results(results)
	var doubts []string
	for _, result := range results {
		e.Orders = append(e.Orders, PlantOrderOf(result.Order, s.Settings))
		doubts = append(doubts, s.DoubtsOf(result.Order.Order)...)
	}
	e.Notes = append(e.Notes, doubts[:min(len(doubts), mostDoubts)]...)
	if more := len(doubts) - mostDoubts; more > 0 {
		e.Notes = append(e.Notes, fmt.Sprintf("There are %d more like these.", more))
	}
}

// Refusal returns why the orders were rejected, if they were.
func (e *Entry) Refusal() error {
	const mostFaults = 50
	if !slices.ContainsFunc(e.Results, func(r Result) bool { return r.Result == orders.Rejected }) {
		return nil
	}
	var faults []error
	for _, result := range e.Results {
		if name := fmt.Sprintf("order %q: ", result.ID); !strings.HasPrefix(result.Reason, orders.AppliedWhole) && len(faults) < mostFaults {
			faults = append(faults, fmt.Errorf("%s%s", name, strings.TrimPrefix(result.Reason, name)))
		}
	}
	return errors.Join(faults...)
}

// FileRequest returns how a line reads a file about which nothing is said.
func FileRequest(c *plant.Settings, file orderfile.File) layouts.Request {
	// The same file gets the same ids, and another file replaces none of them.
	prefix := fmt.Sprintf("%.3x-", sha256.Sum256(file.Data))
	return layouts.Request{Options: orderfile.Options{Unit: c.Unit, Blank: c.Line.Max, Zone: c.Shifts.Location, IDPrefix: prefix}, OneGlass: len(c.Glass) == 1}
}

// SubmittedOf returns a file's orders, in the line's own glasses.
func SubmittedOf(file layouts.Result, c *plant.Settings) []orders.Submitted {
	orderfile.Configure(file.Orders, c.GlassNames(), file.Request.Glass)
	submitted := make([]orders.Submitted, len(file.Orders))
	for i, order := range file.Orders {
		submitted[i] = orders.Submitted{Order: order.Order, RotateUnset: order.RotateUnset}
	}
	return submitted
}
