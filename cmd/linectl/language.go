package main

import (
	"github.com/spf13/cobra"

	"linectl/internal/locale"
)

func catalogueCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "catalogue de|es|pl|tr",
		Short:   "Print the translations of the cutter's panel, to correct them or to start another language",
		Example: "  linectl catalogue es > /etc/linectl/languages/pt.toml",
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			text, err := locale.BuiltIn(args[0])
			if err != nil {
				return usagef("linectl has the catalogues de, es, pl and tr, and not %q", args[0])
			}
			return show(cmd, string(text))
		},
	}
}
