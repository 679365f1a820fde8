package main

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/spf13/cobra"

	"linectl/internal/api"
)

func approveCommand() *cobra.Command {
	return decideCommand("approve", "Adopt the proposed sizes", "adopted")
}

func rejectCommand() *cobra.Command {
	return decideCommand("reject", "Turn down the proposed sizes", "rejected")
}

func decideCommand(verb, short, done string) *cobra.Command {
	cmd := &cobra.Command{
		Use:   verb + " [PROPOSAL]",
		Short: short,
		Long:  short + ". With the proposal's number, one that has been replaced meanwhile is refused.",
		Args:  cobra.MaximumNArgs(1),
	}
	c := newClient(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		var id int64
		var err error
		sizes := ""
		if len(args) == 0 {
			proposal, err := onlyProposal(cmd, c)
			if err != nil {
				return err
			}
			id = proposal.ID
			sizes = ": " + sizeText(proposal.Blanks...)
		} else if id, err = strconv.ParseInt(args[0], 10, 64); err != nil {
			return usagef("%q is not the number of a proposal", args[0])
		}
		return post(cmd, c, fmt.Sprintf("proposals/%d/%s", id, verb), struct{}{}, fmt.Sprintf("Proposal %d is %s%s.", id, done, sizes))
	}
	return cmd
}

func onlyProposal(cmd *cobra.Command, c *client) (*api.Proposal, error) {
	status, err := fetch[api.Status](cmd, c, "status", nil)
	waiting := slices.DeleteFunc(status.Glass, func(g api.Glass) bool { return g.Proposal == nil })
	switch {
	case err != nil:
		return nil, err
	case len(waiting) == 0:
		return nil, errors.New("there is no proposal")
	case len(waiting) > 1:
		return nil, usagef("several glass types have a proposal: give its number, from 'linectl status'")
	}
	return waiting[0].Proposal, nil
}
