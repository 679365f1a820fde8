package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"linectl/internal/config"
	"linectl/store"
)

func backupCommand() *cobra.Command {
	return databaseCommand("backup FILE", "Copy the database to a new file, while the line runs or not", func(database, file string) (string, error) {
		return fmt.Sprintf("%s is backed up to %s.\n", database, file), store.Backup(database, file)
	})
}

func restoreCommand() *cobra.Command {
	return databaseCommand("restore FILE", "Put a backup in the place of the database, with the line stopped", func(database, file string) (string, error) {
		kept, err := store.Restore(file, database)
		text := fmt.Sprintf("%s is restored from %s.\n", database, file)
		if kept != "" {
			text += fmt.Sprintf("The old database is kept as %s.\n", kept)
		}
		return text + "Orders and cuts since the backup are missing: linectl will ask for a snapshot. Count the racks.\n", err
	})
}

func databaseCommand(use, short string, do func(database, file string) (string, error)) *cobra.Command {
	cmd := &cobra.Command{Use: use, Short: short, Args: cobra.ExactArgs(1)}
	path := configFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		c, err := config.Load(*path)
		if err != nil {
			return err
		}
		done, err := do(c.Store.Path, args[0])
		if err != nil {
			return err
		}
		return show(cmd, done)
	}
	return cmd
}
