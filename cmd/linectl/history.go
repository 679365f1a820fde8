package main

import (
	"fmt"
	"net/url"

	"github.com/spf13/cobra"
)

func historyCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:       "history [events|plans|recipes|shifts|handovers|ledger]",
		Short:     "Show what a running line has done, newest first",
		Args:      cobra.MatchAll(cobra.MaximumNArgs(1), cobra.OnlyValidArgs),
		ValidArgs: []string{"events", "plans", "recipes", "shifts", "handovers", "ledger"},
	}
	c := newClient(cmd)
	limit := cmd.Flags().Int("limit", 30, "how many records")
	csv := cmd.Flags().Bool("csv", false, "print CSV")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		route := fmt.Sprintf("history/%s?limit=%d", append(args, "events")[0], *limit)
		if *csv {
			return c.printCSV(cmd, route+"&format=csv")
		}
		return present(cmd, c, route, nil, records)
	}
	return cmd
}

func acknowledgeCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "acknowledge ALARM", Short: "Clear an alarm that does not clear by itself", Args: cobra.ExactArgs(1)}
	c := newClient(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		return post(cmd, c, "alarms/"+url.PathEscape(args[0])+"/clear", struct{}{}, "Cleared.")
	}
	return cmd
}
