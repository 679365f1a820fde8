package main

import (
	"net/url"
	"strings"

	"github.com/spf13/cobra"

	"linectl/internal/api"
	"linectl/internal/calendar"
	"linectl/internal/report"
)

func reportCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "report [PERIOD]", Short: "Show the waste, the output and the orders on time of a period, beside the period before",
		Long:    "PERIOD is one of " + strings.Join(calendar.PeriodNames(), ", ") + ". Without it or --from, it is last week.",
		Example: "  linectl report last-month\n  linectl report --from 2027-03-01 --to 2027-03-14 --csv",
		Args:    cobra.MaximumNArgs(1), ValidArgs: calendar.PeriodNames(),
	}
	c := newClient(cmd)
	from := cmd.Flags().String("from", "", "the first `day`, as 2027-04-03")
	to := cmd.Flags().String("to", "", "the last `day` (default today)")
	csv := cmd.Flags().Bool("csv", false, "print CSV")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		route := "report?" + url.Values{"period": args, "from": {*from}, "to": {*to}}.Encode()
		if *csv {
			return c.printCSV(cmd, route+"&format=csv")
		}
		return present(cmd, c, route, nil, reportText)
	}
	return cmd
}

func reportText(t *report.Text, r api.Report) {
	t.Line("%s. %s\n", r.Period.Text(), strings.Join(r.Summary(), " "))
	var rows [][]string
	for _, section := range api.Sections() {
		if own := r.Rows(section); len(own) > 0 {
			rows = append(rows, []string{strings.ToUpper(string(section)), "THIS PERIOD", "", "", "BEFORE", "", ""})
			rows = append(append(rows, own...), make([]string, len(own[0])))
		}
	}
	t.Table(rows[:len(rows)-1])
	if len(r.Unpriced) > 0 {
		t.Line("Money leaves out the glass that has no price: %s.", strings.Join(r.Unpriced, ", "))
	}
}
