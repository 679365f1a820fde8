package main

import (
	"fmt"
	"net/url"
	"strconv"

	"github.com/spf13/cobra"

	"linectl/internal/api"
	"linectl/internal/report"
	"linectl/internal/words"
)

func racksCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "racks", Short: "List the blanks and remnants in stock, or correct a count", Args: cobra.NoArgs}
	c := newGlassClient(cmd)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		return present(cmd, c.client, "racks?glass="+url.QueryEscape(c.glass), nil, func(t *report.Text, racks []api.Rack) {
			rows := [][]string{{"GLASS", "SIZE", "COUNT"}}
			for _, rack := range racks {
				rows = append(rows, []string{rack.Glass, sizeText(rack.SizeJSON), words.Count(rack.Count)})
			}
			t.Table(rows)
		})
	}
	cmd.AddCommand(&cobra.Command{
		Use: "set WxL COUNT REASON", Short: "Correct a count",
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) != 3 {
				return usagef("give the size, the count and the reason, in quotes if it has spaces")
			}
			count, err := strconv.Atoi(args[1])
			if err != nil {
				return usagef("%q is not a count", args[1])
			}
			size, err := c.size(cmd, args[0])
			if err != nil {
				return err
			}
			return post(cmd, c.client, "racks", api.Correction{Glass: c.glass, Size: size, Count: &count, Reason: args[2]}, fmt.Sprintf("The count is now %d.", count))
		},
	})
	return cmd
}
