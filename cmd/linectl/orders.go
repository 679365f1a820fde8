package main

import (
	"cmp"
	"net/url"
	"strconv"

	"github.com/spf13/cobra"

	"linectl/internal/api"
	"linectl/internal/report"
	"linectl/internal/words"
)

func ordersCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "orders", Short: "List a running line's orders, look one up, or change them", Args: cobra.NoArgs}
	c := newGlassClient(cmd)
	csv := cmd.Flags().Bool("csv", false, "print CSV")
	closed := cmd.Flags().Bool("closed", false, "list the finished and cancelled orders, the latest first")
	find := cmd.Flags().String("find", "", "with --closed, only those with this `text` in their id, customer or glass")
	limit := cmd.Flags().Int("limit", 30, "with --closed, how many")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if *closed {
			return c.listClosed(cmd, *find, *limit, *csv)
		}
		if cmd.Flags().Changed("find") || cmd.Flags().Changed("limit") {
			return usagef("--find and --limit go with --closed")
		}
		route := "orders?glass=" + url.QueryEscape(c.glass)
		if *csv {
			return c.printCSV(cmd, route+"&format=csv")
		}
		return present(cmd, c.client, route, nil, func(t *report.Text, orders []api.Order) {
			rows := [][]string{{"ORDER", "GLASS", "SIZE", "CUT", "OF", "DUE", "EXPECTED", "CUSTOMER"}}
			for _, o := range orders {
				rows = append(rows, []string{o.ID, o.Glass, sizeText(o.SizeJSON), words.Count(o.Cut), words.Count(o.Quantity), o.Due, expectedText(o.Outlook), o.Customer})
			}
			t.Table(rows)
		})
	}
	cmd.AddCommand(setOrderCommand(c), importCommand(c), showOrderCommand(c), progressCommand(c), rushCommand(c), parkCommand(c), endWaitCommand(c), &cobra.Command{
		Use: "cancel ID", Short: "Cancel an open order", Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			return c.enter(cmd, map[string]string{"id": args[0], "quantity": "0"})
		},
	})
	return cmd
}

func (c *client) printCSV(cmd *cobra.Command, route string) error {
	text, err := c.call(cmd, route, nil)
	return cmp.Or(err, show(cmd, string(text)))
}

func (c *client) enter(cmd *cobra.Command, order map[string]string) error {
	return send(cmd, c, "orders?zone=plant", order, entryText)
}

func entryText(t *report.Text, entry api.Entry) {
	rows := [][]string{{"ORDER", "GLASS", "SIZE", "QUANTITY", "RESULT"}}
	for i, o := range entry.Orders {
		rows = append(rows, []string{o.ID, o.Glass, sizeText(o.SizeJSON), words.Count(o.Quantity), string(entry.Results[i].Result), entry.Results[i].Reason})
	}
	t.Table(rows)
	readText(t, entry.Read, entry.Notes)
}

func readText(t *report.Text, read string, notes []string) {
	if read != "" {
		t.Line("Read %s.", read)
	}
	for _, note := range notes {
		t.Line("Note: %s", note)
	}
}

func setOrderCommand(c *glassClient) *cobra.Command {
	cmd := &cobra.Command{Use: "set ID WxL QUANTITY", Short: "Add an order, or replace the one with that id", Args: cobra.ExactArgs(3)}
	rotate := cmd.Flags().Bool("rotate", false, "the pane may turn (default: as the glass type says)")
	due := cmd.Flags().String("due", "", "due `date`, as 2027-04-03, or 2027-04-03T14:00 in the plant's zone")
	priority := cmd.Flags().Int("priority", 0, "a `number`: where not all orders can be on time, higher ones are first")
	uncut := cmd.Flags().Bool("uncut", false, "the sheets are sold as they leave the line, and go to no table")
	customer := cmd.Flags().String("customer", "", "the customer's `name`")
	probability := cmd.Flags().String("probability", "", "`chance` that the order comes, from 0 to 1")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		size, err := c.size(cmd, args[1])
		if err != nil {
			return err
		}
		order := map[string]string{
			"id": args[0], "glass": c.glass, "width": string(size.Width), "length": string(size.Length), "quantity": args[2],
			"due": *due, "customer": *customer, "probability": *probability, "priority": strconv.Itoa(*priority), "uncut": strconv.FormatBool(*uncut),
		}
		if cmd.Flags().Changed("rotate") {
			order["rotate"] = strconv.FormatBool(*rotate)
		}
		return c.enter(cmd, order)
	}
	return cmd
}

func importCommand(c *glassClient) *cobra.Command {
	cmd := &cobra.Command{Use: "import FILE", Short: "Add or replace the orders in a file, all or none", Args: cobra.ExactArgs(1)}
	var f fileFlags
	f.register(cmd)
	cmd.Flag("units").DefValue = "the line's"
	preview := cmd.Flags().Bool("preview", false, "show what would be done, and do nothing")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		file, err := open(cmd, args[0])
		if err != nil {
			return err
		}
		query := f.query(cmd, file, c.glass)
		query.Set("preview", strconv.FormatBool(*preview))
		return present(cmd, c.client, "orders/import?"+query.Encode(), file.Data, func(t *report.Text, entry api.Entry) {
			entryText(t, entry)
			if *preview {
				t.Line("This is a preview: nothing is imported.")
			}
		})
	}
	return cmd
}
