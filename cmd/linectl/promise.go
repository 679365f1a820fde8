package main

import (
	"cmp"
	"encoding/json"
	"errors"

	"github.com/spf13/cobra"

	"linectl/internal/api"
	"linectl/internal/report"
)

func promiseCommand(c *glassClient) *cobra.Command {
	cmd := &cobra.Command{
		Use: "promise WxL QUANTITY", Short: "Find the earliest date for an order, and whether --due is possible", Args: cobra.ExactArgs(2),
		Example: "  linectl orders promise 1200x850 2000 --due 2027-03-05\n  linectl orders promise 1200x850 2000 --book SO-17",
	}
	var f orderFlags
	f.register(cmd)
	book := cmd.Flags().String("book", "", "also book it under this `id`: for --due if that is possible, or without --due for the earliest date")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		order, err := f.order(cmd, c, *book, args[0], args[1])
		if err != nil {
			return err
		}
		body, err := json.Marshal(order)
		if err != nil {
			return err
		}
		promise, err := fetch[api.Promise](cmd, c.client, "orders/promise?zone=plant", body)
		if err == nil && *book != "" {
			order["due"] = cmp.Or(f.due, promise.Earliest)
			err = c.book(cmd, order, promise)
		}
		if promise.Says == nil {
			return err
		}
		return errors.Join(printAnswer(cmd, c.client, promise, func(t *report.Text, promise api.Promise) {
			for _, sentence := range promise.Says {
				t.Line("%s", sentence)
			}
			if err == nil && *book != "" {
				t.Line("%s is booked.", *book)
			}
		}), err)
	}
	return cmd
}

func (c *glassClient) book(cmd *cobra.Command, order map[string]string, promise api.Promise) error {
	if !*cmp.Or(promise.Possible, new(promise.Earliest != "")) {
		return errors.New("it is not booked")
	}
	body, err := json.Marshal(order)
	if err == nil {
		_, err = c.call(cmd, "orders?zone=plant&new=true", body)
	}
	return err
}
