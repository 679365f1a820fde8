package main

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"linectl/cutter"
	"linectl/glass"
	"linectl/internal/orderfile"
	"linectl/internal/report"
)

type cutFlags struct {
	jobFlags
	ordering                     orderingFlags
	stocks                       []string
	sheets, memory               int
	remnant, html, svg, remnants string
	touch                        cutter.TouchVariant
	knapsack, allGlass           bool
}

func cutCommand() *cobra.Command {
	var f cutFlags
	cmd := &cobra.Command{
		Use:   "cut ORDERS --stock WxL|FILE",
		Short: "Plan how to cut a list of orders from stock",
		Example: `  linectl cut orders.csv --stock 3210x2250 --min-break 15 --html sheets.html
  linectl cut orders.xlsx --stock stock.csv --stock remnants.csv --units in --rotate
  linectl cut orders.csv --stock 2000x2800 --sheets 1 --stages any`,
		Args: cobra.ExactArgs(1),
		RunE: f.run,
	}
	flags := cmd.Flags()
	flags.StringArrayVar(&f.stocks, "stock", nil, "what to cut from: `WxL`, in any number, or a stock file; may be repeated")
	flags.IntVar(&f.sheets, "sheets", 0, "fill `N` sheets with the least waste, and leave the other panes over")
	flags.StringVar(&f.remnant, "remnant", "500x500 mm", "offcuts of at least `WxL` are listed as remnants; none for no remnants")
	flags.StringVar(&f.html, "html", "", "write printable cutting sheets to this `file`")
	flags.StringVar(&f.svg, "svg", "", "write a drawing of each pattern into this `folder`")
	flags.StringVar(&f.remnants, "remnants", "", "write the remnants to this stock `file`")
	f.register(cmd, string(cutter.Auto), "auto, or the papers' touch, wang, wam, pssp or steyn")
	f.ordering.register(cmd)
	flags.BoolVar(&f.allGlass, "all-glass", false, "plan every glass type in the file, each from its own stock and with its own time limit")
	flags.IntVar(&f.memory, "memory", 512, "`megabytes` that a search may use")
	flags.StringVar(&f.touch.First, "first-sort", "area", "touch: `sort` for a sheet's first pane: area, long, four or coefficient")
	flags.StringVar(&f.touch.Fill, "fill-sort", "area", "touch: `sort` for the panes that fill it")
	flags.IntVar(&f.touch.Backup, "backup", 80, "touch: try a larger stock below this `percent` yield; 0 for never")
	flags.BoolVar(&f.touch.EverySplit, "every-split", false, "touch: try each orientation and each first cut")
	flags.BoolVar(&f.touch.EveryStock, "every-stock", false, "touch: try each stock size")
	flags.BoolVar(&f.knapsack, "knapsack", false, "pssp: start from Gilmore and Gomory's estimates, not from zero")
	return cmd
}

func (f *cutFlags) check(cmd *cobra.Command) {
	method := cutter.Method(f.method)
	if !slices.Contains([]cutter.Method{cutter.Auto, cutter.Touch, cutter.Wang, cutter.WAM, cutter.PSSP, cutter.Steyn}, method) {
		f.fail("method", fmt.Errorf("%q is unknown: use auto, touch, wang, wam, pssp or steyn", method))
	}
	for _, name := range []string{"first-sort", "fill-sort", "backup", "every-split", "every-stock"} {
		if cmd.Flag(name).Changed && method != cutter.Touch {
			f.fail(name, errors.New("it needs --method touch"))
		}
	}
	if f.knapsack && method != cutter.PSSP {
		f.fail("knapsack", errors.New("it needs --method pssp"))
	}
	if f.allGlass && cmd.Flag("glass").Changed {
		f.fail("all-glass", errors.New("it and --glass exclude each other"))
	}
	if len(f.stocks) == 0 {
		f.fail("stock", errors.New("give a size such as 3210x2250, or a file"))
	}
	if cmd.Flag("sheets").Changed && f.sheets < 1 {
		f.fail("sheets", errors.New("it must be at least 1"))
	}
	if f.memory < 1 || f.memory > 1<<20 {
		f.fail("memory", errors.New("it must be between 1 and 1048576"))
	}
}

func (f *cutFlags) run(cmd *cobra.Command, args []string) error {
	if err := f.settle(cmd); err != nil {
		return err
	}
	f.check(cmd)
	f.protect(slices.Concat(args, f.stocks, []string{f.ordering.defects}), map[string]string{"html": f.html, "remnants": f.remnants})
	job := cutter.Job{Rules: f.rules(), Sheets: f.sheets, OpenOrders: f.openOrders, XYZ: f.table(cmd)}
	f.Stacks = true
	cutting := report.Cutting{Title: filepath.Base(args[0]), Unit: f.Unit, Caveats: report.Caveats{BreakSetting: breakSetting(cmd)}}
	if f.remnant != "none" {
		cutting.Remnant = f.sizes("remnant", []string{f.remnant})[0]
	}
	if err := f.usage(); err != nil {
		return err
	}
	groups, stock, err := f.read(cmd, args[0])
	if err != nil {
		return err
	}
	var cuts report.Cuts
	var unplaced []cutter.Unplaced
	var listed []orderfile.Order
	for i, group := range groups {
		job.Orders = orderfile.Plain(group.orders)
		job.Stock = stock[i]
		job.Stacks = stacksOf(group.orders)
		if job.Defects, err = f.readDefects(cmd, job.Stock); err != nil {
			return err
		}
		result, err := f.solve(cmd, job)
		if err != nil && f.allGlass {
			return fmt.Errorf("glass %v: %w", group.glass, err)
		}
		if err != nil {
			return err
		}
		cutting.Plan = result.Plan
		cutting.Marks = report.MarksOf(job)
		cutting.Defects = job.Defects
		cutting.Automatic = job.XYZ != nil
		cutting.Glass = group.glass.Name
		cuts = append(cuts, report.Cut{Cutting: cutting, Result: result})
		unplaced = append(unplaced, result.Unplaced...)
		listed = append(listed, group.orders...)
	}
	if err := errors.Join(f.print(cmd, cuts), f.writeFiles(cuts)); err != nil || f.sheets > 0 {
		return err
	}
	return partial(unplaced, listed)
}

// read returns the glass types to plan, and the stock of each.
func (f *cutFlags) read(cmd *cobra.Command, path string) ([]glassOrders, [][]glass.Stock, error) {
	file, err := open(cmd, path)
	if err != nil {
		return nil, nil, err
	}
	stock, err := f.pricedStock(cmd, file)
	if err != nil {
		return nil, nil, err
	}
	f.Blank = largest(stock)
	list, err := f.orders(cmd, file, f.request())
	if err != nil {
		return nil, nil, err
	}
	if list.ListsStock && !slices.Contains(f.stocks, path) {
		f.Note(file.Name + ": its stock is not used, as --stock does not name this file")
	}
	groups := byGlass(list.Orders)
	if !f.allGlass {
		chosen, err := f.oneGlass(cmd, file.Name, list.Orders, orderfile.StockTypes(stock))
		if err != nil {
			return nil, nil, err
		}
		groups = []glassOrders{chosen}
	}
	each, err := f.stockOfEach(groups, stock)
	return groups, each, err
}

func (f *cutFlags) print(cmd *cobra.Command, cuts report.Cuts) error {
	switch {
	case f.allGlass && f.json:
		return report.WriteJSON(cmd.OutOrStdout(), cuts.JSON())
	case f.allGlass:
		return show(cmd, cuts.Text())
	case f.json:
		return report.WriteJSON(cmd.OutOrStdout(), cuts[0].JSON())
	}
	return show(cmd, cuts[0].Text())
}

func (f *cutFlags) solve(cmd *cobra.Command, job cutter.Job) (cutter.Result, error) {
	ctx, cancel := f.limited(cmd)
	defer cancel()
	update, done := progress(cmd, "", job.Orders)
	defer done()
	return cutter.Solve(ctx, job, cutter.Options{
		Method: cutter.Method(f.method), Touch: f.touch, Knapsack: f.knapsack, Seed: f.seed, Effort: f.effort, Progress: update,
		Memory: int(min(int64(f.memory)<<20, math.MaxInt)),
	})
}

func (f *cutFlags) writeFiles(c report.Cuts) error {
	var errs []error
	if f.html != "" {
		var page bytes.Buffer
		errs = append(errs, c.WriteHTML(&page), os.WriteFile(f.html, page.Bytes(), 0o666))
	}
	if f.remnants != "" {
		errs = append(errs, os.WriteFile(f.remnants, []byte(c.RemnantFile()), 0o666))
	}
	if f.svg != "" {
		errs = append(errs, writeDrawings(f.svg, c.Drawings()))
	}
	return errors.Join(errs...)
}

// writeDrawings also removes the drawings of an earlier, longer plan, from which
// somebody would cut wrong sizes.
func writeDrawings(folder string, drawings []report.Drawing) error {
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	path := func(i int) string { return filepath.Join(folder, fmt.Sprintf("pattern-%03d.svg", i+1)) }
	for i, drawing := range drawings {
		if err := os.WriteFile(path(i), []byte(drawing.File()), 0o666); err != nil {
			return err
		}
	}
	for i := len(drawings); os.Remove(path(i)) == nil; {
		i++
	}
	return nil
}
