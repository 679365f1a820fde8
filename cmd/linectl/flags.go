package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"linectl/cutter"
	"linectl/glass"
	"linectl/internal/orderfile"
	"linectl/internal/words"
)

// jobFlags are those that select and cut share.
type jobFlags struct {
	fileFlags
	stockFlags                    stockFlags
	method, glass                 string
	trim, minBreak, grind, stages string
	maxOrders, openOrders         int
	timeLimit, effort             time.Duration
	seed                          uint64
	json                          bool

	faults []error // of flags that did not parse
}

func (f *jobFlags) register(cmd *cobra.Command, method, methods string) {
	flags := cmd.Flags()
	flags.StringVar(&f.method, "method", method, "`name` of the search: "+methods)
	flags.DurationVar(&f.timeLimit, "time-limit", 5*time.Second, "stop then, with the best so far")
	flags.DurationVar(&f.effort, "effort", 0, "stop a search for patterns after a fixed amount of work, about this long, so that it can be repeated")
	flags.Uint64Var(&f.seed, "seed", 0, "seed of the search's random choices")
	flags.BoolVar(&f.json, "json", false, "print JSON")
	flags.StringVar(&f.trim, "trim", "0", "`length` to keep clear along each edge of a blank")
	flags.StringVar(&f.minBreak, "min-break", "0", "`length` of the narrowest strip that can be snapped off")
	flags.StringVar(&f.grind, "grind", "0", "`length` to add to each edge of a pane for grinding")
	flags.StringVar(&f.stages, "stages", "3", "most changes of cutting direction: a `number`, or any")
	flags.IntVar(&f.maxOrders, "max-orders", 0, "most different orders on one blank (default any)")
	flags.IntVar(&f.openOrders, "open-orders", 0, "most orders that are begun and unfinished at once (default any)")
	flags.StringVar(&f.glass, "glass", "", "plan the orders of this glass `type`")
	f.registerLocal(cmd)
	f.stockFlags.register(cmd)
	flags.SortFlags = false
}

func (f *jobFlags) fail(flag string, err error) {
	if err != nil {
		f.faults = append(f.faults, fmt.Errorf("--%s: %w", flag, err))
	}
}

// usage returns the faults of the flags parsed so far.
func (f *jobFlags) usage() error {
	if len(f.faults) == 0 {
		return nil
	}
	return usagef("%w", errors.Join(f.faults...))
}

func (f *jobFlags) length(flag, text string) glass.Length {
	length, err := glass.ParseLength(text, f.Unit)
	f.fail(flag, err)
	return length
}

func (f *jobFlags) span(flag, text string) (low, high glass.Length) {
	from, to, found := strings.Cut(text, ":")
	if !found {
		f.fail(flag, errors.New("give the least and the most that the line can cut, such as 1800:3210"))
		return 0, 0
	}
	return f.length(flag, from), f.length(flag, to)
}

func (f *jobFlags) sizes(flag string, texts []string) []glass.Size {
	var sizes []glass.Size
	for _, list := range texts {
		for text := range strings.SplitSeq(list, ",") {
			size, err := glass.ParseSize(text, f.Unit)
			f.fail(flag, err)
			sizes = append(sizes, size)
		}
	}
	return sizes
}

func (f *jobFlags) rules() cutter.Rules {
	rules := cutter.Rules{
		Trim: f.length("trim", f.trim), MinBreak: f.length("min-break", f.minBreak), Grind: f.length("grind", f.grind),
		MaxOrders: f.maxOrders, Unit: f.Unit,
	}
	if f.stages != "any" {
		rules.Stages, _ = strconv.Atoi(f.stages)
		if rules.Stages < 1 {
			f.fail("stages", fmt.Errorf("%q is neither a number from 1 nor any", f.stages))
		}
	}
	if f.maxOrders < 0 {
		f.fail("max-orders", errors.New("it cannot be negative"))
	}
	if f.openOrders < 0 {
		f.fail("open-orders", errors.New("it cannot be negative"))
	}
	if f.timeLimit <= 0 || f.effort < 0 {
		f.fail("time-limit", errors.New("it and --effort must be above zero"))
	}
	return rules
}

// breakSetting says how to give a minimum break, unless one is given.
func breakSetting(cmd *cobra.Command) string {
	if cmd.Flags().Changed("min-break") {
		return ""
	}
	return "--min-break %s"
}

// protect refuses an output, given by its flag, that would overwrite an input.
func (f *jobFlags) protect(inputs []string, outputs map[string]string) {
	for flag, path := range outputs {
		for _, input := range inputs {
			a, _ := os.Stat(path)
			if b, _ := os.Stat(input); a != nil && b != nil && os.SameFile(a, b) {
				f.fail(flag, fmt.Errorf("it would overwrite the input %s: name another file", input))
			}
		}
	}
}

// limited returns the context of one search.
func (f *jobFlags) limited(cmd *cobra.Command) (context.Context, context.CancelFunc) {
	if f.effort > 0 && !cmd.Flag("time-limit").Changed {
		return context.WithCancel(cmd.Context())
	}
	return context.WithTimeout(cmd.Context(), f.timeLimit)
}

// partial returns the error of a plan that leaves panes out, with the row of the first if some orders have it.
func partial(unplaced []cutter.Unplaced, orders []orderfile.Order) error {
	if len(unplaced) == 0 {
		return nil
	}
	first := unplaced[0]
	more := ""
	if len(unplaced) > 1 {
		more = fmt.Sprintf(" (and %s, listed in the plan)", words.Counted(len(unplaced)-1, "more order"))
	}
	if i := slices.IndexFunc(orders, func(o orderfile.Order) bool { return o.ID == first.Order }); i >= 0 {
		more = "; see " + orders[i].Place + more
	}
	return exitError{fmt.Errorf("the plan is partial: order %q is %d short: %s%s", first.Order, first.Quantity, first.Reason, more), exitPartial}
}
