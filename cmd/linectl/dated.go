package main

import (
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"linectl/cutter"
	"linectl/glass"
	"linectl/internal/demand"
	"linectl/internal/orderfile"
	"linectl/internal/plant"
	"linectl/internal/report"
	"linectl/planner"
)

// runDated chooses sizes for a history, as the line does for its stock.
func (f *selectFlags) runDated(cmd *cobra.Command, path string, first, last int) error {
	for _, name := range []string{"method", "export-lp", "chart", "open-orders"} {
		if cmd.Flag(name).Changed {
			f.fail(name, errors.New("it does not apply to --dated"))
		}
	}
	problem, orders, err := f.problem(cmd, path, first)
	if err != nil {
		return err
	}
	books := booksOf(orders)
	if len(books) == 0 {
		return errors.New(path + ": all of its orders are uncut or cancelled")
	}
	var choices report.Assortments
	var found planner.Assortment
	for n := first; n <= last && (n == first || cmd.Context().Err() == nil); n++ {
		problem.Blanks = n
		ctx, cancel := f.limited(cmd)
		found, err = planner.SelectAcross(ctx, problem, books, planner.Options{Seed: f.seed, Effort: f.effort, Start: found.Sizes})
		cancel()
		if err != nil {
			return err
		}
		choices.Add(n, found, f.Unit)
	}
	choices.Books = len(books)
	if f.json {
		err = report.WriteJSON(cmd.OutOrStdout(), choices)
	} else {
		var t report.Text
		choices.Write(&t)
		t.Unplaced(cutter.Plan{Unplaced: found.Unplaced})
		err = show(cmd, strings.TrimRight(t.String(), "\n")+"\n")
	}
	return errors.Join(err, partial(found.Unplaced, orders))
}

func booksOf(orders []orderfile.Order) [][]glass.Order {
	var history demand.History
	for _, order := range orders {
		if order.Quantity > 0 && !order.Uncut {
			history = append(history, demand.Past{
				ID: order.ID, Size: order.Size, Quantity: order.Quantity, Rotate: order.Rotate,
				Came: order.Arrives, Deadline: plant.DueOf(order.Order).Deadline(time.UTC).Time(), Cancelled: !order.Cancelled.IsZero(),
			})
		}
	}
	slices.SortStableFunc(history, func(a, b demand.Past) int { return a.Came.Compare(b.Came) })
	return history.Books()
}
