package main

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"linectl/internal/report"
)

// manualCommand writes the man page from the commands' own help, for the packages.
func manualCommand() *cobra.Command {
	return &cobra.Command{
		Use: "manual", Hidden: true, Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			var t report.Text
			t.Line(".TH LINECTL 1 \"\" %q\n.SH NAME\nlinectl \\- %s\n.SH COMMANDS", version(), roff(cmd.Root().Short))
			describe(&t, cmd.Root())
			t.Line(".SH EXIT STATUS\n0 done, 1 failed, 2 wrong usage, 3 a plan that leaves panes out.")
			t.Line(".SH FILES\n%s is the configuration; the manual is in /usr/share/doc/linectl.", installedConfig)
			return show(cmd, t.String())
		},
	}
}

func describe(t *report.Text, parent *cobra.Command) {
	for _, cmd := range parent.Commands() {
		if !cmd.IsAvailableCommand() || cmd.Name() == "completion" {
			continue
		}
		t.Line(".SS %s %s\n%s.", parent.CommandPath(), roff(cmd.Use), roff(cmd.Short))
		cmd.LocalFlags().VisitAll(func(flag *pflag.Flag) {
			value, usage := pflag.UnquoteUsage(flag)
			if !slices.Contains([]string{"", "0", "0s", "false", "[]"}, flag.DefValue) {
				usage += " (default " + flag.DefValue + ")"
			}
			t.Line(".TP\n\\fB%s\\fR \\fI%s\\fR\n%s", roff("--"+flag.Name), value, roff(usage))
		})
		describe(t, cmd)
	}
}

func roff(text string) string { return `\&` + strings.NewReplacer(`\`, `\e`, "-", `\-`).Replace(text) }
