package main

import (
	"cmp"
	"fmt"
	"net/url"

	"github.com/spf13/cobra"

	"linectl/internal/api"
	"linectl/internal/line/coldend"
	"linectl/internal/report"
)

func campaignsCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "campaigns [FILE]", Short: "List the plan of campaigns, or replace it from a file with the columns glass, from and until", Args: cobra.MaximumNArgs(1),
	}
	c := newClient(cmd)
	forget := cmd.Flags().Bool("clear", false, "forget the whole plan")
	csv := cmd.Flags().Bool("csv", false, "print the plan as a file that can be edited and given back")
	dates := cmd.Flags().String("dates", "", "`order` of day and month, where the file does not show it: dmy or mdy")
	encoding := cmd.Flags().String("encoding", "", "code `page` of a file that is not Unicode (default windows-1252)")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		switch {
		case *forget && len(args) > 0:
			return usagef("give a file or --clear, not both")
		case *csv && (*forget || len(args) > 0):
			return usagef("--csv only lists the plan: give no file and no --clear with it")
		case *csv:
			plan, err := fetch[api.Campaigns](cmd, c, "campaigns", nil)
			if err != nil {
				return err
			}
			return plan.Table().WriteCSV(cmd.OutOrStdout())
		case *forget:
			return send(cmd, c, "campaigns", api.Campaigns{Campaigns: []api.PlannedCampaign{}}, campaignsText)
		case len(args) == 0:
			return present(cmd, c, "campaigns", nil, campaignsText)
		}
		file, err := open(cmd, args[0])
		if err != nil {
			return err
		}
		query := url.Values{"name": {file.Name}, "dates": {*dates}, "encoding": {*encoding}}
		return present(cmd, c, "campaigns/import?"+query.Encode(), file.Data, campaignsText)
	}
	return cmd
}

func campaignsText(t *report.Text, plan api.Campaigns) {
	if len(plan.Campaigns) == 0 {
		t.Line("No campaigns are planned.")
		return
	}
	stages := map[coldend.Stage]string{coldend.Begun: "on the ribbon", coldend.Left: "has left early"}
	rows := [][]string{{"GLASS", "FROM", "UNTIL"}}
	for _, c := range plan.Campaigns {
		rows = append(rows, []string{string(c.Glass), api.Minute(string(c.From)), api.Minute(string(c.Until)), stages[c.Stage]})
	}
	t.Table(rows)
}

func campaignCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "campaign", Short: "Say until when a glass is on the ribbon, and when it returns", Args: cobra.NoArgs}
	c := newGlassClient(cmd)
	until := cmd.Flags().String("until", "", "`time` at which it leaves the ribbon, as 2027-04-03T14:00 in the plant's zone")
	returns := cmd.Flags().String("returns", "", "`time` at which it is back; a time that is left out is forgotten")
	forget := cmd.Flags().Bool("clear", false, "forget both times")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if *forget == (*until+*returns != "") {
			return usagef("give --until, --returns or both, or else --clear; linectl status shows what is set")
		}
		done := fmt.Sprintf("The campaign is set. It leaves: %s. It returns: %s.", cmp.Or(*until, "no date"), cmp.Or(*returns, "no date"))
		if *forget {
			done = "The campaign is cleared."
		}
		return post(cmd, c.client, "campaign", api.Campaign{Glass: c.glass, Until: api.Value(*until), Returns: api.Value(*returns)}, done)
	}
	return cmd
}
