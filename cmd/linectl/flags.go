package main

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"linectl/cutter"
	"linectl/glass"
	"linectl/internal/orderfile"
)

// fileFlags say how to read an order file.
type fileFlags struct {
	orderfile.Options
	units string
}

func (f *fileFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar(&f.units, "units", "mm", "`unit` of bare numbers and of the results' lengths: mm or in")
	flags.BoolVar(&f.Rotate, "rotate", false, "let panes turn where the order does not say")
	flags.StringToStringVar(&f.Columns, "column", nil, "take a field from another column: `FIELD=HEADER`, FIELD=NUMBER or FIELD=none")
	flags.StringVar(&f.Encoding, "encoding", "", "code `page` of a file that is not Unicode (default windows-1252)")
	flags.StringVar(&f.Decimal, "decimal", "", "decimal `mark`, where the file does not show it: point or comma")
	flags.StringVar(&f.Dates, "dates", "", "`order` of day and month, where the file does not show it: dmy or mdy")
	flags.StringVar(&f.Sheet, "sheet", "", "`name` of the worksheet, where several hold a list")
	flags.BoolVar(&f.NumberRepeats, "number-repeats", false, "keep rows that share an id, as A, A/2, A/3")
}

// settle finishes the options once the flags are parsed.
func (f *fileFlags) settle(cmd *cobra.Command) (err error) {
	f.Note = func(text string) { cmd.PrintErrln("linectl: note:", text) }
	if f.Unit, err = glass.ParseUnit(f.units); err != nil {
		return usagef("--units: %w", err)
	}
	return nil
}

// open reads a file, or standard input for "-".
func open(cmd *cobra.Command, path string) (orderfile.File, error) {
	if path == "-" {
		return orderfile.Load("standard input", cmd.InOrStdin())
	}
	return orderfile.Open(path)
}

// jobFlags are those that select and cut share.
type jobFlags struct {
	fileFlags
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
	f.fileFlags.register(cmd)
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

// orders reads the orders of one glass type, since each is planned alone.
func (f *jobFlags) orders(cmd *cobra.Command, path string) ([]glass.Order, error) {
	file, err := open(cmd, path)
	if err != nil {
		return nil, err
	}
	orders, err := orderfile.Orders(file, f.Options)
	if err != nil {
		return nil, err
	}
	byGlass := map[string][]glass.Order{}
	for _, order := range orders {
		byGlass[order.Glass] = append(byGlass[order.Glass], order)
	}
	if chosen := byGlass[f.glass]; cmd.Flags().Changed("glass") && chosen != nil {
		return chosen, nil
	}
	if len(byGlass) == 1 && byGlass[""] != nil && f.glass != "" {
		return nil, usagef("--glass: %s names no glass types", path)
	}
	if len(byGlass) > 1 || f.glass != "" {
		return nil, usagef("%s has orders for the glass types %q, and each is planned alone: pick one with --glass", path, slices.Sorted(maps.Keys(byGlass)))
	}
	return orders, nil
}

// stock reads sizes from a file, or from a list such as 3210x2250,3210x2550.
func (f *jobFlags) stock(cmd *cobra.Command, flag string, values []string) ([]glass.Stock, error) {
	var stock []glass.Stock
	for _, value := range values {
		file, err := open(cmd, value)
		if err != nil && strings.IndexAny(value, "0123456789") == 0 {
			for _, size := range f.sizes(flag, []string{value}) {
				stock = append(stock, glass.Stock{Size: size, Quantity: glass.Unlimited})
			}
			continue
		}
		if err != nil {
			return nil, err
		}
		listed, err := orderfile.Stock(file, f.Options)
		if err != nil {
			return nil, err
		}
		stock = append(stock, listed...)
	}
	return stock, f.usage()
}

// partial returns the error of a plan that leaves panes out.
func partial(unplaced []cutter.Unplaced) error {
	if len(unplaced) == 0 {
		return nil
	}
	first := unplaced[0]
	more := ""
	if len(unplaced) > 1 {
		more = fmt.Sprintf(" (and %d more orders, listed in the plan)", len(unplaced)-1)
	}
	return exitError{fmt.Errorf("the plan is partial: order %q is %d short: %s%s", first.Order, first.Quantity, first.Reason, more), exitPartial}
}
