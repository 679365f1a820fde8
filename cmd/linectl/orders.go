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
				rows = append(rows, []string{o.ID, o.Glass, sizeText(o.SizeJSON), words.Count(o.Cut), words.Count(o.Quantity), api.Minute(o.DueLocal), expectedText(o.Outlook), o.Customer})
			}
			t.Table(rows)
		})
	}
	cmd.AddCommand(setOrderCommand(c), promiseCommand(c), importCommand(c), showOrderCommand(c), progressCommand(c), rushCommand(c), parkCommand(c), endWaitCommand(c), &cobra.Command{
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

// orderFlags are an order's fields, beside its id, size and quantity.
type orderFlags struct {
	rotate, uncut              bool
	due, customer, probability string
	priority                   int
}

func (f *orderFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.BoolVar(&f.rotate, "rotate", false, "the pane may turn (default: as the glass type says)")
	flags.StringVar(&f.due, "due", "", "due `date`, as 2027-04-03, or 2027-04-03T14:00 in the plant's zone")
	flags.IntVar(&f.priority, "priority", 0, "a `number`: where not all orders can be on time, higher ones are first")
	flags.BoolVar(&f.uncut, "uncut", false, "the sheets are sold as they leave the line, and go to no table")
	flags.StringVar(&f.customer, "customer", "", "the customer's `name`")
	flags.StringVar(&f.probability, "probability", "", "`chance` that the order comes, from 0 to 1")
}

// order returns the fields as the line takes them.
func (f *orderFlags) order(cmd *cobra.Command, c *glassClient, id, sizeText, quantity string) (map[string]string, error) {
	size, err := c.size(cmd, sizeText)
	order := map[string]string{
		"id": id, "glass": c.glass, "width": string(size.Width), "length": string(size.Length), "quantity": quantity,
		"due": f.due, "customer": f.customer, "probability": f.probability, "priority": strconv.Itoa(f.priority), "uncut": strconv.FormatBool(f.uncut),
	}
	if cmd.Flags().Changed("rotate") {
		order["rotate"] = strconv.FormatBool(f.rotate)
	}
	return order, err
}

func setOrderCommand(c *glassClient) *cobra.Command {
	cmd := &cobra.Command{Use: "set ID WxL QUANTITY", Short: "Add an order, or replace the one with that id", Args: cobra.ExactArgs(3)}
	var f orderFlags
	f.register(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		order, err := f.order(cmd, c, args[0], args[1], args[2])
		if err != nil {
			return err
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
	saveAs := cmd.Flags().String("save-layout", "", "have the line keep how the file was read, under this `name`")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		file, err := open(cmd, args[0])
		if err != nil {
			return err
		}
		query := f.query(cmd, file, c.glass)
		query.Set("preview", strconv.FormatBool(*preview))
		query.Set("save-layout", *saveAs)
		return present(cmd, c.client, "orders/import?"+query.Encode(), file.Data, func(t *report.Text, entry api.Entry) {
			entryText(t, entry)
			if *preview {
				t.Line("This is a preview: nothing is imported.")
			}
		})
	}
	return cmd
}
