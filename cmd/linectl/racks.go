package main

import (
	"errors"
	"fmt"
	"net/url"
	"os"
	"strconv"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"linectl/internal/api"
	"linectl/internal/report"
	"linectl/internal/words"
)

func racksCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "racks", Short: "List the blanks and remnants in stock, correct a count, or scrap some", Args: cobra.NoArgs}
	c := newGlassClient(cmd)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		return present(cmd, c.client, "racks?glass="+url.QueryEscape(c.glass), nil, func(t *report.Text, racks []api.Rack) {
			rows := [][]string{{"GLASS", "SIZE", "COUNT", "REMNANTS SINCE", "PACKS"}}
			for _, rack := range racks {
				rows = append(rows, []string{rack.Glass, sizeText(rack.SizeJSON), words.Count(rack.Count), api.Minute(rack.Oldest), rack.PacksText()})
			}
			t.Table(rows)
		})
	}
	cmd.AddCommand(setRackCommand(c), scrapCommand(c))
	return cmd
}

func setRackCommand(c *glassClient) *cobra.Command {
	cmd := &cobra.Command{Use: "set WxL COUNT REASON", Short: "Correct a count"}
	miscount := cmd.Flags().Bool("miscount", false, miscountUsage)
	sure := cmd.Flags().Bool("sure", false, "take a count that is far above the books'")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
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
		correction := api.Correction{Glass: c.glass, Size: size, Count: &count, Reason: args[2], Miscount: *miscount}
		// Only a person can be asked. A script's count is taken as it is.
		careful := !*sure && term.IsTerminal(int(os.Stdin.Fd()))
		err = post(cmd, c.client, "racks?careful="+strconv.FormatBool(careful), correction, fmt.Sprintf("The count is now %d.", count))
		if errors.Is(err, errDoubted) {
			return fmt.Errorf("%w If that is right, give --sure", err)
		}
		return err
	}
	return cmd
}

func scrapCommand(c *glassClient) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "scrap WxL|remnants REASON",
		Short: "Book a size, or old remnants, as thrown away",
		Example: `  linectl racks scrap 1000x2000 "scratched" --keep 2
  linectl racks scrap remnants "spring clean" --days 30`,
	}
	keep := cmd.Flags().Int("keep", 0, "how many of the size stay")
	days := cmd.Flags().Int("days", 0, "how long remnants have been on the racks, at least; 0 for all")
	cmd.RunE = func(cmd *cobra.Command, args []string) (err error) {
		if len(args) != 2 {
			return usagef("give a size or the word remnants, and the reason, in quotes if it has spaces")
		}
		request := api.Scrap{Glass: c.glass, Keep: *keep, Reason: args[1]}
		switch remnants := args[0] == "remnants"; {
		case remnants != cmd.Flags().Changed("days") || remnants && *keep != 0:
			return usagef("remnants need --days, and only a size takes --keep")
		case remnants:
			request.Days = days
		default:
			if request.Size, err = c.size(cmd, args[0]); err != nil {
				return err
			}
		}
		return send(cmd, c.client, "racks/scrap", request, func(t *report.Text, done api.Scrapped) {
			t.Line("Scrapped: %s.", words.Counted(done.Count, "piece"))
		})
	}
	return cmd
}
