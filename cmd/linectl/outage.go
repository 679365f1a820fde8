package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"linectl/internal/api"
	"linectl/internal/report"
)

func outageCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "outage [TABLE]", Short: "Say when a table is down, or list the outages", Args: cobra.MaximumNArgs(1),
		Example: "  linectl outage 2 --until 2027-04-05T06:00\n  linectl outage 2 --end",
	}
	c := newClient(cmd)
	from := cmd.Flags().String("from", "", "`time` at which it goes down, as 2027-04-03T14:00 in the plant's zone (default now)")
	until := cmd.Flags().String("until", "", "`time` at which it works again (default no end)")
	end := cmd.Flags().Bool("end", false, "call off the outage that it is in now, or at --from")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		switch {
		case len(args) == 0 && (*end || *from+*until != ""):
			return usagef("name the table")
		case len(args) == 0:
			return present(cmd, c, "outages", nil, outagesText)
		case *end && *until != "":
			return usagef("give --until or --end, not both")
		}
		outage := api.Outage{Table: api.Value(args[0]), From: api.Value(*from), Until: api.Value(*until)}
		if *end {
			return post(cmd, c, "outages/end", outage, fmt.Sprintf("The outage of table %s is called off, if it had one.", args[0]))
		}
		return send(cmd, c, "outages", outage, outageText)
	}
	return cmd
}

func outagesText(t *report.Text, outages []api.Outage) {
	if len(outages) == 0 {
		t.Line("No table is down, or is to be.")
	}
	for _, outage := range outages {
		outageText(t, outage)
	}
}

func outageText(t *report.Text, o api.Outage) {
	until := "further notice"
	if o.Until != "" {
		until = api.Minute(string(o.Until))
	}
	t.Line("Table %s is down from %s until %s.", o.Table, api.Minute(string(o.From)), until)
}
