package main

import (
	"cmp"
	"fmt"
	"net/url"
	"strconv"

	"github.com/spf13/cobra"

	"linectl/internal/api"
	"linectl/internal/report"
	"linectl/internal/words"
)

const miscountUsage = "what is missing was never there, or was used without being booked: it is no waste"

func (c *glassClient) listClosed(cmd *cobra.Command, find string, limit int, csv bool) error {
	route := "orders/closed?" + url.Values{"glass": {c.glass}, "q": {find}, "limit": {strconv.Itoa(limit)}}.Encode()
	if csv {
		return c.printCSV(cmd, route+"&format=csv")
	}
	return present(cmd, c.client, route, nil, func(t *report.Text, orders []api.Closed) {
		rows := [][]string{{"ORDER", "GLASS", "SIZE", "CUT", "OF", "STATE", "WHEN", "CUSTOMER"}}
		for _, o := range orders {
			rows = append(rows, []string{o.ID, o.Glass, sizeText(o.SizeJSON), words.Count(o.Cut), words.Count(o.Quantity), o.State, api.Minute(o.Closed), o.Customer})
		}
		t.Table(rows)
	})
}

func showOrderCommand(c *glassClient) *cobra.Command {
	return &cobra.Command{
		Use: "show ID", Short: "Show an order, open or not, with its revisions and its sheets", Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			return present(cmd, c.client, "order?id="+url.QueryEscape(args[0]), nil, recordText)
		},
	}
}

func progressText(t *report.Text, r api.Record) {
	cut := words.Counted(r.Cut, "pane")
	if r.Quantity > 0 {
		cut = fmt.Sprintf("%s of %s", words.Count(r.Cut), words.Counted(r.Quantity, "pane"))
	}
	t.Line("%s is %s, with %s cut: %s %s, %s.", r.ID, r.State, cut, sizeText(r.SizeJSON), r.Units, r.Glass)
}

func recordText(t *report.Text, r api.Record) {
	progressText(t, r)
	if r.Why != "" {
		t.Line("Expected: %s, as %s.", cmp.Or(expectedText(r.Outlook), "not known"), r.Why)
	}
	if r.Useless > 0 {
		t.Line("Booked as waste, until a revision wants them again: %s.", words.Counted(r.Useless, "pane"))
	}
	if r.Earlier != 0 {
		t.Line("From before the ledger's oldest entry: %s.", words.Counted(r.Earlier, "pane"))
	}
	rows := [][]string{{"WHEN", "WHO", "TABLE", "PANES", "WHAT"}}
	for _, h := range r.History {
		var panes string
		if h.Panes != 0 {
			panes = fmt.Sprintf("%+d", h.Panes)
		}
		rows = append(rows, []string{api.Minute(h.At), h.Who, h.Table, panes, h.Text})
	}
	t.Line("")
	t.Table(rows)
}

func progressCommand(c *glassClient) *cobra.Command {
	cmd := &cobra.Command{Use: "progress ID PANES REASON", Short: "Set how many good panes an order has"}
	miscount := cmd.Flags().Bool("miscount", false, miscountUsage)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if len(args) != 3 {
			return usagef("give the order, its good panes and the reason, in quotes if it has spaces")
		}
		panes, err := strconv.Atoi(args[1])
		if err != nil {
			return usagef("%q is not a number of panes", args[1])
		}
		return send(cmd, c.client, "orders/progress", api.Progress{ID: api.Value(args[0]), Cut: &panes, Reason: args[2], Miscount: *miscount}, progressText)
	}
	return cmd
}
