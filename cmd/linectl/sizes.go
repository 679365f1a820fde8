package main

import (
	"errors"
	"slices"
	"strconv"

	"github.com/spf13/cobra"

	"linectl/glass"
	"linectl/internal/api"
)

// glassClient is a client for commands that are about one glass type.
type glassClient struct {
	*client
	glass string
}

func newGlassClient(cmd *cobra.Command) *glassClient {
	c := &glassClient{client: newClient(cmd)}
	cmd.PersistentFlags().StringVar(&c.glass, "glass", "", "the glass `type`, where the line has several")
	return c
}

// size reads a size in the line's unit.
func (c *glassClient) size(cmd *cobra.Command, text string) (api.Size, error) {
	status, err := fetch[api.Status](cmd, c.client, "status", nil)
	if err != nil {
		return api.Size{}, err
	}
	size, err := glass.ParseSize(text, status.Units)
	if err != nil {
		return api.Size{}, usagef("%w", err)
	}
	return api.Size{Width: api.Value(size.Width.String()), Length: api.Value(size.Length.String())}, nil
}

func sizesCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "sizes", Short: "Pin a size, try another number of sizes, or roll back", Args: cobra.NoArgs}
	cmd.RunE = func(cmd *cobra.Command, _ []string) error { return cmd.Help() }
	c := newGlassClient(cmd)
	pin := func(pinned bool, done string) func(*cobra.Command, []string) error {
		return func(cmd *cobra.Command, args []string) error {
			size, err := c.size(cmd, args[0])
			if err != nil {
				return err
			}
			return post(cmd, c.client, "sizes/pin", api.Pin{Glass: c.glass, Size: size, Pinned: pinned}, done)
		}
	}
	cmd.AddCommand(
		&cobra.Command{Use: "pin WxL", Short: "Keep a size in every proposal", Args: cobra.ExactArgs(1), RunE: pin(true, "Pinned.")},
		&cobra.Command{Use: "unpin WxL", Short: "Let proposals drop a size again", Args: cobra.ExactArgs(1), RunE: pin(false, "Unpinned.")},
		&cobra.Command{Use: "try N", Short: "Ask for a proposal with N sizes", Args: cobra.ExactArgs(1), RunE: c.try},
		&cobra.Command{Use: "rollback", Short: "Go back to the previous sizes", Args: cobra.NoArgs, RunE: c.rollBack},
	)
	return cmd
}

func (c *glassClient) try(cmd *cobra.Command, args []string) error {
	blanks, err := strconv.Atoi(args[0])
	if err != nil {
		return usagef("%q is not a number of sizes", args[0])
	}
	return post(cmd, c.client, "sizes/try", api.Try{Glass: c.glass, Blanks: blanks}, "The search has begun; 'linectl status' will show its proposal.")
}

func (c *glassClient) rollBack(cmd *cobra.Command, _ []string) error {
	status, err := fetch[api.Status](cmd, c.client, "status", nil)
	if err != nil {
		return err
	}
	i := slices.IndexFunc(status.Glass, func(g api.Glass) bool { return g.Name == c.glass || c.glass == "" && len(status.Glass) == 1 })
	if i < 0 {
		return usagef("name one of the line's glass types with --glass")
	}
	previous := status.Glass[i].Previous
	if len(previous) == 0 {
		return errors.New("there are no previous sizes")
	}
	request := api.RollBack{Glass: c.glass}
	for _, size := range previous {
		request.To = append(request.To, api.Size{Width: api.Value(size.Width), Length: api.Value(size.Length)})
	}
	return post(cmd, c.client, "sizes/rollback", request, "Back to "+sizeText(previous...)+".")
}
