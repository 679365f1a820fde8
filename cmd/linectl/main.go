// Command linectl chooses the blanks of a float-glass line, plans how to cut
// them, and runs the line on that plan.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"
)

// Exit statuses.
const (
	exitFailed  = 1
	exitUsage   = 2
	exitPartial = 3
)

// exitError is an error with its own exit status.
type exitError struct {
	error
	status int
}

func usagef(format string, args ...any) error {
	return exitError{fmt.Errorf(format, args...), exitUsage}
}

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // A second signal ends the process at once.
	os.Exit(run(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}

func run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	root := rootCommand()
	root.SetArgs(args)
	root.SetIn(stdin)
	root.SetOut(stdout)
	root.SetErr(stderr)
	// Whatever goes wrong before a command starts is wrong usage.
	status := exitUsage
	root.PersistentPreRunE = func(cmd *cobra.Command, _ []string) error {
		if err := cmd.ValidateRequiredFlags(); err != nil {
			return err
		}
		status = exitFailed
		return nil
	}
	cmd, err := root.ExecuteContextC(ctx)
	if err == nil {
		return 0
	}
	if exit, ok := errors.AsType[exitError](err); ok {
		status = exit.status
	}
	root.PrintErrln("linectl:", err)
	if status == exitUsage {
		root.PrintErrf("Try '%s --help'.\n", cmd.CommandPath())
	}
	return status
}

func rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:           "linectl",
		Short:         "Choose the blanks of a float-glass line, and plan how to cut them",
		Version:       versionLine(),
		SilenceUsage:  true,
		SilenceErrors: true,
	}
	root.SetVersionTemplate("{{.Version}}")
	root.AddCommand(
		demoCommand(), runCommand(), selectCommand(), cutCommand(), simulateCommand(), readCommand(),
		statusCommand(), approveCommand(), rejectCommand(), sizesCommand(), ordersCommand(),
		campaignsCommand(), campaignCommand(), demandCommand(), outageCommand(), racksCommand(), reportCommand(), historyCommand(), acknowledgeCommand(),
		checkCommand(), simCommand(), userCommand(), catalogueCommand(), backupCommand(), restoreCommand(), versionCommand(), manualCommand(),
	)
	return root
}

// show writes a result to standard output.
func show(cmd *cobra.Command, text string) error {
	_, err := io.WriteString(cmd.OutOrStdout(), text)
	return err
}
