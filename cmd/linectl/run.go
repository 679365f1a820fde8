package main

import (
	"context"
	"errors"
	"log/slog"
	"os"
	"os/signal"
	"runtime"
	"runtime/debug"
	"sync"
	"syscall"

	"github.com/spf13/cobra"

	"linectl/internal/config"
	"linectl/internal/service"
	"linectl/systemd"
)

// installedConfig is where the package puts the configuration.
const installedConfig = "/etc/linectl/linectl.toml"

// softMemory is the bytes above which the daemon collects garbage more often.
const softMemory = 150 << 20

// spareThreads may run beside one for each core. Without them the searches take all, and a cutter's tap waits
// behind those at each write to the disk. With them it is the system that chooses, and it wakes a sleeper first.
const spareThreads = 4

func configFlag(cmd *cobra.Command) *string {
	return cmd.Flags().String("config", installedConfig, "the configuration `file`")
}

func runCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "run --config FILE",
		Short: "Run the line",
		Long:  "Run the line. SIGTERM stops it, and SIGHUP reloads the configuration.",
		Args:  cobra.NoArgs,
	}
	path := configFlag(cmd)
	dryRun := cmd.Flags().Bool("dry-run", false, "write nothing to the PLC")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		return supervise(cmd.Context(), systemd.Logger(cmd.ErrOrStderr()), func() (*config.Config, error) {
			c, err := config.Load(*path)
			if err != nil {
				return nil, err
			}
			c.DryRun = c.DryRun || *dryRun
			return c, service.Check(c)
		})
	}
	return cmd
}

// supervise runs the line until ctx ends. A reload is a restart within the process:
// all state is in the database, the broker holds the orders and the PLC the counts.
func supervise(ctx context.Context, log *slog.Logger, load func() (*config.Config, error)) error {
	hangups := make(chan os.Signal, 1)
	signal.Notify(hangups, syscall.SIGHUP)
	defer signal.Stop(hangups)
	c, err := load()
	if err != nil {
		return err
	}
	// Left alone, the heap grows to twice what a long book needs.
	if os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(softMemory)
	}
	if os.Getenv("GOMAXPROCS") == "" {
		runtime.GOMAXPROCS(runtime.GOMAXPROCS(0) + spareThreads)
	}
	var fallback *config.Config
	for {
		line, err := start(c, log)
		if err != nil && fallback != nil {
			log.Error("the new configuration does not start, so the old one stays", "error", err)
			c = fallback
			fallback = nil
			continue
		} else if err != nil {
			return err
		}
		log.Info("running", "line", c.Name, "panel", line.PanelURL, "version", version())
		next, err := attend(ctx, line, hangups, log, load)
		if next == nil {
			systemd.Stopping()
			log.Info("stopping; the PLC keeps its recipe")
		}
		if err = errors.Join(err, line.Stop()); err != nil || next == nil {
			return err
		}
		c, fallback = next, c
	}
}

// start starts the line, however long its database takes to migrate.
func start(c *config.Config, log *slog.Logger) (*service.Service, error) {
	ctx, started := context.WithCancel(context.Background())
	var asking sync.WaitGroup
	asking.Go(func() { systemd.Starting(ctx) })
	defer asking.Wait()
	defer started()
	return service.Start(*c, log, nil)
}

// attend feeds the watchdog until there is a new configuration or a reason to stop.
func attend(ctx context.Context, line *service.Service, hangups <-chan os.Signal, log *slog.Logger, load func() (*config.Config, error)) (*config.Config, error) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	systemd.Ready()
	go systemd.Watchdog(ctx, line.Alive)
	for {
		select {
		case <-ctx.Done():
			return nil, nil
		case err := <-line.Failed:
			return nil, err
		case <-hangups:
			systemd.Reloading()
			next, err := load()
			if err == nil {
				return next, nil
			}
			log.Error("the new configuration is wrong, so the old one stays", "error", err)
			systemd.Ready()
		}
	}
}
