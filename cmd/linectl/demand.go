package main

import (
	"fmt"
	"net/url"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"linectl/internal/api"
	"linectl/internal/report"
	"linectl/internal/words"
)

func demandCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "demand", Short: "Show the orders that are expected, and the stock for them", Args: cobra.NoArgs}
	c := newGlassClient(cmd)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		return present(cmd, c.client, "demand?glass="+url.QueryEscape(c.glass), nil, demandsText)
	}
	cmd.AddCommand(importPastCommand(c), &cobra.Command{
		Use: "scale PERCENT", Short: "Expect so much of a glass's past demand; 100 is as much", Args: cobra.ExactArgs(1), RunE: c.scale,
	})
	return cmd
}

func importPastCommand(c *glassClient) *cobra.Command {
	cmd := &cobra.Command{Use: "import FILE", Short: "Learn from the past orders in a file; none of them is made", Args: cobra.ExactArgs(1)}
	var f fileFlags
	f.register(cmd)
	cmd.Flag("units").DefValue = "the line's"
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		file, err := open(cmd, args[0])
		if err != nil {
			return err
		}
		return present(cmd, c.client, "demand/import?"+f.query(cmd, file, c.glass).Encode(), file.Data, func(t *report.Text, learned api.Learned) {
			readText(t, learned.Read, learned.Notes)
			for _, demand := range learned.Demand {
				demandLine(t, demand)
			}
		})
	}
	return cmd
}

func (c *glassClient) scale(cmd *cobra.Command, args []string) error {
	percent, err := strconv.ParseFloat(strings.TrimSuffix(args[0], "%"), 64)
	if err != nil {
		return usagef("%q is not a percentage, such as 150", args[0])
	}
	return send(cmd, c.client, "demand/scale", api.Scale{Glass: c.glass, Percent: &percent}, func(t *report.Text, demands []api.Demand) {
		for _, demand := range demands {
			demandLine(t, demand)
		}
	})
}

func demandLine(t *report.Text, d api.Demand) {
	if !d.Known {
		t.Line("%s: too little history to expect any orders: %s.", d.Glass, words.Counted(d.Orders, "order"))
		return
	}
	t.Line("%s: %s of panes a week, by %s from %s to %s.", d.Glass, words.SquareMetres(d.Weekly), words.Counted(d.Orders, "order"), api.Minute(d.From), api.Minute(d.Until))
	if d.Trend != 100 {
		t.Line("The latest came at %.0f%% of the usual rate, and the figure follows them.", d.Trend)
	}
	if d.Scale != 100 {
		t.Line("A planner has scaled it to %g%%.", d.Scale)
	}
}

func demandsText(t *report.Text, demands []api.Demand) {
	for _, d := range demands {
		demandLine(t, d)
		panes := [][]string{{"USUAL PANE", "ORDERS", "OF THE AREA"}}
		for _, usual := range d.Usual {
			panes = append(panes, []string{sizeText(usual.SizeJSON), words.Count(usual.Orders), fmt.Sprintf("%.1f%%", usual.Percent)})
		}
		if len(d.Usual) > 0 {
			t.Table(panes)
		}
		if d.Stock != nil {
			stockText(t, *d.Stock)
		}
	}
}

func stockText(t *report.Text, stock api.Stock) {
	coverLine(t, stock)
	rows := [][]string{{"BLANK", "TO SPARE", "TARGET"}}
	for _, size := range stock.Sizes {
		target := words.Count(size.Target)
		if size.Old {
			target = "being used up"
		}
		rows = append(rows, []string{sizeText(size.SizeJSON), words.Count(size.Spare), target})
	}
	if len(stock.Sizes) > 0 {
		t.Table(rows)
	}
}

func coverLine(t *report.Text, stock api.Stock) {
	t.Line("Stock: %s.", stock.CoverText())
	if stock.ToOrder != "" {
		t.Line("It is made to order for now, as %s.", stock.ToOrder)
	}
}
