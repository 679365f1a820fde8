package main

import (
	"cmp"
	"strings"

	"github.com/spf13/cobra"

	"linectl/internal/api"
	"linectl/internal/report"
	"linectl/internal/schedule"
	"linectl/internal/words"
)

// expectedText writes an outlook for a table's cell.
func expectedText(o api.Outlook) string {
	var parts []string
	if o.Expected != "" {
		parts = append(parts, api.Minute(o.Expected))
	}
	if o.Late {
		parts = append(parts, "LATE ("+string(cmp.Or(o.Cause, schedule.Tables))+")")
	}
	switch {
	case o.Late:
	case o.Cause == schedule.Parked:
		parts = append(parts, "parked")
	case o.Cause == schedule.Partner:
		parts = append(parts, "waits for partners")
	}
	if o.Rushed {
		parts = append(parts, "rushed")
	}
	return strings.Join(parts, " ")
}

func rushCommand(c *glassClient) *cobra.Command {
	cmd := &cobra.Command{Use: "rush ID", Short: "Show what it costs to put an order ahead of the others, and do it with --confirm", Args: cobra.ExactArgs(1)}
	confirm := cmd.Flags().Bool("confirm", false, "rush it")
	undo := cmd.Flags().Bool("undo", false, "put it back in its place")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if *confirm && *undo {
			return usagef("give --confirm or --undo, not both")
		}
		return send(cmd, c.client, "orders/rush", api.Rush{ID: api.Value(args[0]), Confirm: *confirm, Undo: *undo}, func(t *report.Text, cost api.RushCost) {
			if *undo {
				t.Line("%s is not rushed.", cost.ID)
			} else {
				rushText(t, cost)
			}
		})
	}
	return cmd
}

func rushText(t *report.Text, cost api.RushCost) {
	when := func(at string) string {
		if at == "" {
			return "not known"
		}
		return api.Minute(at)
	}
	t.Table([][]string{
		{"Expected finish", when(cost.Before)},
		{"If it is rushed", when(cost.After)},
		{"More glass", words.SquareMetres(cost.Glass)},
		{"Orders made late", cmp.Or(strings.Join(cost.Late, ", "), "none")},
	})
	if cost.Rushed {
		t.Line("%s is rushed.", cost.ID)
	} else {
		t.Line("Nothing has changed. Give --confirm to rush %s.", cost.ID)
	}
}

func parkCommand(c *glassClient) *cobra.Command {
	cmd := &cobra.Command{Use: "park ID", Short: "Set an order aside: nothing is cut for it, and its places at the tables are free", Args: cobra.ExactArgs(1)}
	undo := cmd.Flags().Bool("undo", false, "plan it again")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		done := args[0] + " is parked. Give --undo to plan it again."
		if *undo {
			done = args[0] + " is planned again."
		}
		return post(cmd, c.client, "orders/park", api.Mark{ID: api.Value(args[0]), Undo: *undo}, done)
	}
	return cmd
}

func endWaitCommand(c *glassClient) *cobra.Command {
	cmd := &cobra.Command{Use: "end-wait [ID]", Short: "Keep an order from waiting for partners, or every order that waits now", Args: cobra.MaximumNArgs(1)}
	undo := cmd.Flags().Bool("undo", false, "let it wait again")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		switch {
		case len(args) == 0 && *undo:
			return usagef("name the order that may wait again")
		case len(args) == 0:
			return post(cmd, c.client, "orders/end-wait", api.Mark{}, "No order waits for partners now.")
		case *undo:
			return post(cmd, c.client, "orders/end-wait", api.Mark{ID: api.Value(args[0]), Undo: true}, args[0]+" may wait for partners again.")
		}
		return post(cmd, c.client, "orders/end-wait", api.Mark{ID: api.Value(args[0])}, args[0]+" does not wait for partners.")
	}
	return cmd
}
