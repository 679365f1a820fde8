package main

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime/debug"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"linectl/floatline"
	"linectl/internal/api"
	"linectl/internal/config"
	"linectl/internal/line"
	"linectl/internal/line/coldend"
	"linectl/internal/orderfile"
	"linectl/internal/plant"
	"linectl/internal/report"
	"linectl/internal/simulate"
	"linectl/internal/words"
)

type simulateFlags struct {
	jobFlags
	config, html, trace, patterns string
	campaigns, past               string
	against                       string
	seeds                         int
	promise                       bool
	blanks                        int
	rackCapacity                  float64
	brokenPanes, brokenBlanks     float64 // in percent
}

func simulateCommand() *cobra.Command {
	var f simulateFlags
	cmd := &cobra.Command{
		Use:     "simulate ORDERS --config FILE",
		Short:   "Play an order history through the line's rules, and report waste, late orders and rack room",
		Example: "  linectl simulate configs/history.csv --config configs/plant.toml \\\n    --campaigns configs/campaigns.csv --past configs/past.csv --html month.html",
		Args:    cobra.ExactArgs(1),
		RunE:    f.run,
	}
	flags := cmd.Flags()
	flags.StringVar(&f.config, "config", "", "the line's configuration `file`, with table_pace and speed")
	flags.StringVar(&f.campaigns, "campaigns", "", "a `file` with the columns glass, from and until; between campaigns the ribbon gives nothing")
	flags.StringVar(&f.past, "past", "", "a `file` of past orders, to learn from what to make to stock")
	flags.StringVar(&f.html, "html", "", "write a page with charts to this `file`")
	flags.StringVar(&f.trace, "trace", "", "write all that is made and cut to this `file`, a JSON object a line")
	flags.BoolVar(&f.json, "json", false, "print JSON")
	flags.StringVar(&f.against, "against", "", "set a second configuration `file` beside the first; the flags that try something change only the second")
	flags.IntVar(&f.seeds, "seeds", usualSeeds, "with --against, how many `seeds` each is played with")
	flags.IntVar(&f.blanks, "blanks", 0, "try `N` sizes in place of the configured number")
	flags.StringVar(&f.patterns, "patterns", "", "try single or mixed patterns in place of the configured `kind`")
	flags.Float64Var(&f.rackCapacity, "rack-capacity", 0, "try racks of so many square `metres`")
	flags.BoolVar(&f.promise, "promise", false, "give each order the earliest date that the line can promise, in place of its own")
	flags.Float64Var(&f.brokenPanes, "broken-panes", 0, "break this `percent` of the panes")
	flags.Float64Var(&f.brokenBlanks, "broken-blanks", 0, "break this `percent` of the blanks")
	flags.DurationVar(&f.effort, "effort", simulate.UsualEffort, "work for each search, as `time` on one modern core")
	flags.Uint64Var(&f.seed, "seed", 0, "`number` that steers the searches")
	f.registerLocal(cmd)
	cmd.Flag("units").DefValue = "the line's"
	flags.SortFlags = false
	return cmd
}

// loadSettings reads a configuration that can be simulated.
func loadSettings(path string) (plant.Settings, error) {
	c, err := config.Load(path)
	if err != nil {
		return plant.Settings{}, err
	}
	if err := simulate.Check(c.Settings); err != nil {
		return c.Settings, fmt.Errorf("%s: %w", path, err)
	}
	return c.Settings, nil
}

func (f *simulateFlags) check(cmd *cobra.Command) {
	if f.patterns != "" && f.patterns != "single" && f.patterns != "mixed" {
		f.fail("patterns", errors.New("give single or mixed"))
	}
	if cmd.Flag("blanks").Changed && (f.blanks < 1 || f.blanks > floatline.Slots) {
		f.fail("blanks", fmt.Errorf("it must be between 1 and %d", floatline.Slots))
	}
	f.checkBreakage("broken-panes", f.brokenPanes)
	f.checkBreakage("broken-blanks", f.brokenBlanks)
	if f.effort <= 0 {
		f.fail("effort", errors.New("it must be above zero"))
	}
	if cmd.Flag("seeds").Changed && (f.against == "" || f.seeds < 1 || f.seeds > mostSeeds) {
		f.fail("seeds", fmt.Errorf("give a number from 1 to %d, together with --against", mostSeeds))
	}
	if f.against != "" && f.trace != "" {
		f.fail("trace", errors.New("it is of one run, so it does not go with --against"))
	}
}

// tried returns some settings with what the flags try in their place.
func (f *simulateFlags) tried(cmd *cobra.Command, c plant.Settings) plant.Settings {
	if cmd.Flag("rack-capacity").Changed {
		c.RackCapacity = plant.Area(f.rackCapacity)
		if least := c.Line.Min.Area().SquareMetres(); !(f.rackCapacity >= least) {
			f.fail("rack-capacity", fmt.Errorf("it must hold the least blank, which has %s", words.SquareMetres(least)))
		}
	}
	for i := range c.Glass {
		g := &c.Glass[i]
		g.Blanks = cmp.Or(f.blanks, g.Blanks)
		g.Mixed = f.patterns == "mixed" || g.Mixed && f.patterns == ""
	}
	return c
}

func (f *simulateFlags) checkBreakage(flag string, percent float64) {
	const most = 50
	if !(percent >= 0 && percent <= most) {
		f.fail(flag, fmt.Errorf("it must be between 0 and %d", most))
	}
}

func (f *simulateFlags) readCampaigns(cmd *cobra.Command, settings *plant.Settings) ([]coldend.Campaign, error) {
	if f.campaigns == "" {
		return nil, nil
	}
	file, err := open(cmd, f.campaigns)
	if err != nil {
		return nil, err
	}
	return api.ReadCampaigns(file, orderfile.Options{Dates: f.Dates, Encoding: f.Encoding}, settings)
}

func (f *simulateFlags) readPast(cmd *cobra.Command, settings *plant.Settings) ([]line.PastOrder, error) {
	if f.past == "" {
		return nil, nil
	}
	file, err := open(cmd, f.past)
	if err != nil {
		return nil, err
	}
	request := f.request()
	request.History = true
	request.IDPrefix = "past-" // Ids that are made up must not be those of the orders to come.
	list, err := f.orders(cmd, file, request)
	if err != nil {
		return nil, err
	}
	return api.PastOrders(list, settings, ""), nil
}

// game is all that a run needs.
type game struct {
	settings plant.Settings
	history  []orderfile.Order
	options  simulate.Options
}

// setUp reads the files by some settings. history is read once by the caller, since it may be standard input.
func (f *simulateFlags) setUp(cmd *cobra.Command, settings plant.Settings, history orderfile.File) (game, error) {
	if !cmd.Flag("units").Changed {
		f.Unit = settings.Unit
	}
	f.Blank, f.Zone = settings.Line.Max, settings.Shifts.Location
	request := f.request()
	request.History = true
	list, err := f.orders(cmd, history, request)
	if err != nil {
		return game{}, err
	}
	orderfile.Configure(list.Orders, settings.GlassNames(), "")
	options := simulate.Options{Effort: f.effort, Seed: f.seed, Promising: f.promise, BrokenPanes: f.brokenPanes / 100, BrokenBlanks: f.brokenBlanks / 100}
	var faults [2]error
	options.Campaigns, faults[0] = f.readCampaigns(cmd, &settings)
	options.Past, faults[1] = f.readPast(cmd, &settings)
	return game{settings, list.Orders, options}, errors.Join(faults[:]...)
}

// play runs a game, with its trace if one is asked for. label tells it from others while it runs.
func (f *simulateFlags) play(cmd *cobra.Command, g game, label string) (simulate.Report, error) {
	const lazily = 400 // A run holds little, and makes much garbage.
	defer debug.SetGCPercent(debug.SetGCPercent(lazily))
	if term.IsTerminal(int(os.Stderr.Fd())) {
		g.options.Progress = func(shift simulate.Shift) {
			cmd.PrintErrf("\r\033[K%s%s: %s open", label, words.Date(shift.Began), words.Counted(shift.OpenOrders, "order"))
		}
		defer cmd.PrintErr("\r\033[K")
	}
	if f.trace == "" {
		return simulate.Run(cmd.Context(), g.settings, g.history, g.options)
	}
	file, err := os.Create(f.trace)
	if err != nil {
		return simulate.Report{}, err
	}
	g.options.Trace = file
	result, err := simulate.Run(cmd.Context(), g.settings, g.history, g.options)
	return result, errors.Join(err, file.Close())
}

func (f *simulateFlags) run(cmd *cobra.Command, args []string) error {
	if f.config == "" {
		return usagef("give the line's configuration with --config")
	}
	f.check(cmd)
	f.protect([]string{args[0], f.config, f.against, f.campaigns, f.past}, map[string]string{"html": f.html, "trace": f.trace})
	settings, err := loadSettings(cmp.Or(f.against, f.config))
	settings = f.tried(cmd, settings)
	if err := cmp.Or(f.usage(), err, f.settle(cmd)); err != nil {
		return err
	}
	history, err := open(cmd, args[0])
	if err != nil {
		return err
	}
	g, err := f.setUp(cmd, settings, history)
	if err != nil {
		return err
	}
	if f.against != "" {
		return f.compare(cmd, history, g)
	}
	result, err := f.play(cmd, g, "")
	if err != nil {
		return err
	}
	return f.print(cmd, result, history.Name)
}

// outcome is a report, or a comparison of several.
type outcome interface {
	Text() string
	WriteHTML(w io.Writer, title string) error
}

func (f *simulateFlags) print(cmd *cobra.Command, result outcome, name string) (err error) {
	if f.json {
		err = report.WriteJSON(cmd.OutOrStdout(), result)
	} else {
		err = show(cmd, result.Text())
	}
	if f.html == "" || err != nil {
		return err
	}
	var page bytes.Buffer
	if err := result.WriteHTML(&page, filepath.Base(name)); err != nil {
		return err
	}
	return os.WriteFile(f.html, page.Bytes(), 0o644)
}
