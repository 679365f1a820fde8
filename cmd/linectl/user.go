package main

import (
	"errors"

	"github.com/pelletier/go-toml/v2"
	"github.com/spf13/cobra"
	"golang.org/x/crypto/bcrypt"

	"linectl/internal/config"
)

func userCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "user NAME cutter|planner",
		Short:   "Print the configuration of a panel user, with the password hashed",
		Example: "  linectl user day-planner planner >> linectl.toml",
		Args:    cobra.ExactArgs(2),
	}
	file := cmd.Flags().String("password-file", "", "read the password from this `file`")
	language := cmd.Flags().String("language", "", "the `code` of the language of this user's table: en, de, es, pl or tr (default: the table's)")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		role := config.Role(args[1])
		if role != config.Cutter && role != config.Planner {
			return usagef("the role is cutter or planner, not %q", role)
		}
		password, err := readPassword(cmd, *file)
		if err != nil {
			return err
		}
		if len(password) < 6 {
			return errors.New("the password needs at least 6 characters")
		}
		hash, err := bcrypt.GenerateFromPassword([]byte(password), bcrypt.DefaultCost)
		if err != nil {
			return err
		}
		table, err := toml.Marshal(config.User{Name: args[0], Role: role, Hash: string(hash), Language: *language})
		if err != nil {
			return err
		}
		return show(cmd, "\n[[panel.user]]\n"+string(table))
	}
	return cmd
}
