package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"linectl/glass"
	"linectl/internal/curve"
	"linectl/internal/orderfile"
	"linectl/internal/report"
	"linectl/planner"
)

type selectFlags struct {
	jobFlags
	blanks, width, long, candidates string
	step, ribbon                    string
	lanes, credit, maxChanges       int
	keep, present, catalogue        []string
	mixed, dated                    bool
	costs, exportLP, chart          string
}

func selectCommand() *cobra.Command {
	var f selectFlags
	cmd := &cobra.Command{
		Use:   "select ORDERS --blanks N --width MIN:MAX --length MIN:MAX",
		Short: "Choose the blank sizes that waste the least glass",
		Example: `  linectl select orders.csv --blanks 6 --width 1800:3210 --length 1200:3210
  linectl select orders.csv --blanks 2:10 --width 1800:3210 --length 1200:3210 --chart waste.svg
  linectl select --costs matrix.csv --blanks 3`,
		Args: cobra.MaximumNArgs(1),
		RunE: f.run,
	}
	flags := cmd.Flags()
	flags.StringVar(&f.blanks, "blanks", "", "how many sizes: `N`, or FROM:TO for waste against N")
	flags.StringVar(&f.width, "width", "", "widths that the line can cut, `MIN:MAX`")
	flags.StringVar(&f.long, "length", "", "lengths that the line can cut, `MIN:MAX`")
	flags.BoolVar(&f.mixed, "mixed", false, "choose the sizes for patterns that mix orders; this uses all of the time limit")
	flags.BoolVar(&f.dated, "dated", false, "ORDERS is a history with arrives and due: only orders that are open together share a blank")
	flags.StringVar(&f.candidates, "candidates", "all", "`all` sizes, or only each order's own multiples (own)")
	flags.StringVar(&f.step, "step", "0", "every side is a multiple of this `length`")
	flags.StringArrayVar(&f.keep, "keep", nil, "`WxL` that must stay; repeat it, or list several with commas")
	flags.StringArrayVar(&f.present, "present", nil, "`WxL` in use now, for --max-changes; listed like --keep")
	flags.IntVar(&f.maxChanges, "max-changes", 0, "most sizes that are not among --present")
	flags.StringArrayVar(&f.catalogue, "catalogue", nil, "choose only from these sizes: a `file`, or WxL listed like --keep")
	flags.StringVar(&f.ribbon, "ribbon", "0", "net `width` of the ribbon; the strip that blanks leave counts as waste")
	flags.IntVar(&f.lanes, "lanes", 1, "most blanks side by side on the ribbon")
	flags.IntVar(&f.credit, "cullet-credit", 0, "`percent` of the strip that is not counted, as it is melted again")
	flags.StringVar(&f.costs, "costs", "", "choose columns of this cost `matrix`, in place of ORDERS")
	flags.StringVar(&f.exportLP, "export-lp", "", "also write the integer program to this `file`")
	flags.StringVar(&f.chart, "chart", "", "also draw waste against N in this SVG `file`")
	f.register(cmd, string(planner.Lagrange), "lagrange, or the paper's dfs, bnb, mads or greedy")
	return cmd
}

func (f *selectFlags) run(cmd *cobra.Command, args []string) error {
	if err := f.settle(cmd); err != nil {
		return err
	}
	first, last := f.counts()
	if f.costs != "" {
		return f.runMatrix(cmd, args, first, last)
	}
	if len(args) == 0 {
		return usagef("name a file of orders, or give --costs")
	}
	if f.dated {
		return f.runDated(cmd, args[0], first, last)
	}
	f.protect(append(args, f.catalogue...), map[string]string{"export-lp": f.exportLP, "chart": f.chart})
	if f.exportLP != "" && first != last {
		return usagef("--export-lp writes the program for one number of blanks, not for a range")
	}
	problem, _, err := f.problem(cmd, args[0], first)
	if err != nil {
		return err
	}
	if f.exportLP != "" {
		var program bytes.Buffer
		if err := planner.WriteLP(&program, problem, f.Unit); err != nil {
			return err
		}
		if err := os.WriteFile(f.exportLP, program.Bytes(), 0o666); err != nil {
			return err
		}
	}
	var points report.Curve
	chosen := report.Selection{Method: planner.Method(f.method), Unit: f.Unit, BreakSetting: breakSetting(cmd)}
	var warnings []report.WarningJSON
	for n := first; n <= last && (n == first || cmd.Context().Err() == nil); n++ {
		problem.Blanks = n
		chosen.Problem = problem
		if chosen.Result, err = f.search(cmd, problem, chosen.Result); err != nil {
			return err
		}
		points = append(points, curve.PointOf(problem, chosen.Result))
		if text := (report.Caveats{BreakSetting: chosen.BreakSetting}).Slivers(f.Unit, chosen.Plan.Patterns...); text != "" && warnings == nil {
			warnings = append(warnings, report.WarningJSON{Code: "sliver", Text: fmt.Sprintf("N = %d: %s", n, text)})
		}
	}
	return errors.Join(f.print(cmd, chosen, points, warnings), partial(chosen.Plan.Unplaced, nil))
}

func (f *selectFlags) search(cmd *cobra.Command, problem planner.Problem, fewer planner.Result) (planner.Result, error) {
	ctx, cancel := f.limited(cmd)
	defer cancel()
	update, done := progress(cmd, fmt.Sprintf("N = %d  ", problem.Blanks), problem.Orders)
	defer done()
	return planner.Select(ctx, problem, planner.Options{
		Method: planner.Method(f.method), Seed: f.seed, Effort: f.effort, Start: fewer.Sizes, Patterns: fewer.Plan.Patterns, Progress: update,
	})
}

func (f *selectFlags) print(cmd *cobra.Command, chosen report.Selection, points report.Curve, warnings []report.WarningJSON) error {
	var err error
	switch ranged := strings.Contains(f.blanks, ":"); {
	case ranged && f.json:
		out := points.JSON(f.Unit)
		out.Warnings = warnings
		err = report.WriteJSON(cmd.OutOrStdout(), out)
	case ranged:
		text := points.Text(f.Unit)
		for _, warning := range warnings {
			text += "WARNING: " + warning.Text + "\n"
		}
		err = show(cmd, text)
	case f.json:
		err = report.WriteJSON(cmd.OutOrStdout(), chosen.JSON())
	default:
		err = show(cmd, chosen.Text())
	}
	if err == nil && f.chart != "" {
		err = os.WriteFile(f.chart, []byte(points.SVG()), 0o666)
	}
	return err
}

func (f *selectFlags) counts() (first, last int) {
	from, to, ranged := strings.Cut(f.blanks, ":")
	first, _ = strconv.Atoi(from)
	if ranged {
		last, _ = strconv.Atoi(to)
	} else {
		last = first
	}
	if first < 1 || last < first || last > planner.MaxBlanks {
		f.fail("blanks", fmt.Errorf("give a number from 1 to %d such as 6, or a range such as 2:10", planner.MaxBlanks))
	}
	if !slices.Contains([]planner.Method{planner.Lagrange, planner.DFS, planner.BnB, planner.MADS, planner.Greedy}, planner.Method(f.method)) {
		f.fail("method", fmt.Errorf("%q is unknown: use lagrange, dfs, bnb, mads or greedy", f.method))
	}
	return first, last
}

func (f *selectFlags) problem(cmd *cobra.Command, path string, blanks int) (planner.Problem, []orderfile.Order, error) {
	p := planner.Problem{
		Blanks: blanks, Mixed: f.mixed, OpenOrders: f.openOrders, Rules: f.rules(), Own: f.candidates == "own",
		Keep: f.sizes("keep", f.keep), Present: f.sizes("present", f.present), MaxChanges: f.maxChanges,
	}
	// A catalogue needs no limits besides: they are then its own.
	if len(f.catalogue) == 0 || f.width+f.long != "" {
		p.Line.Min.Width, p.Line.Max.Width = f.span("width", f.width)
		p.Line.Min.Length, p.Line.Max.Length = f.span("length", f.long)
	}
	p.Line.Step = f.length("step", f.step)
	p.Line.Ribbon = planner.Ribbon{Width: f.length("ribbon", f.ribbon), Lanes: f.lanes, Credit: f.credit}
	if f.candidates != "all" && !p.Own {
		f.fail("candidates", fmt.Errorf("%q is neither all nor own", f.candidates))
	}
	if cmd.Flags().Changed("max-changes") != (len(f.present) > 0) {
		f.fail("max-changes", errors.New("it and --present go together"))
	}
	if err := f.usage(); err != nil {
		return p, nil, err
	}
	var catalogue []orderfile.Stock
	for _, source := range f.catalogue {
		stock, err := f.stock(cmd, "catalogue", source, orderfile.File{})
		if err != nil {
			return p, nil, err
		}
		catalogue = append(catalogue, stock...)
	}
	p = f.withCatalogue(p, catalogue)
	if err := p.Validate(); err != nil {
		return p, nil, usagef("%w", err)
	}
	return f.withOrders(cmd, p, path, catalogue)
}

func (f *selectFlags) withCatalogue(p planner.Problem, catalogue []orderfile.Stock) planner.Problem {
	p.Catalogue = nil
	for _, stock := range catalogue {
		p.Catalogue = append(p.Catalogue, stock.Size)
	}
	if len(f.catalogue) > 0 && f.width+f.long == "" {
		p.Line.Min, p.Line.Max = p.Catalogue[0], p.Catalogue[0]
		for _, s := range slices.Concat(p.Catalogue, p.Keep, p.Present) {
			p.Line.Min = glass.Size{Width: min(p.Line.Min.Width, s.Width), Length: min(p.Line.Min.Length, s.Length)}
			p.Line.Max = glass.Size{Width: max(p.Line.Max.Width, s.Width), Length: max(p.Line.Max.Length, s.Length)}
		}
	}
	return p
}

// withOrders adds the orders of one glass, and leaves only that glass in the catalogue.
func (f *selectFlags) withOrders(cmd *cobra.Command, p planner.Problem, path string, catalogue []orderfile.Stock) (planner.Problem, []orderfile.Order, error) {
	file, err := open(cmd, path)
	if err != nil {
		return p, nil, err
	}
	f.Blank = p.Line.Max
	request := f.request()
	request.History = f.dated
	list, err := f.orders(cmd, file, request)
	if err != nil {
		return p, nil, err
	}
	chosen, err := f.oneGlass(cmd, file.Name, list.Orders, orderfile.StockTypes(catalogue))
	if err != nil {
		return p, nil, err
	}
	if catalogue, err = f.stockFor(chosen.glass, catalogue); err != nil {
		return p, nil, err
	}
	p.Orders = orderfile.Plain(chosen.orders)
	return f.withCatalogue(p, catalogue), chosen.orders, nil
}

func (f *selectFlags) runMatrix(cmd *cobra.Command, args []string, count, last int) error {
	cmd.Flags().Visit(func(flag *pflag.Flag) {
		if !slices.Contains(strings.Fields("costs blanks method time-limit seed json decimal encoding sheet"), flag.Name) {
			f.fail(flag.Name, errors.New("it does not apply to --costs"))
		}
	})
	if len(args) > 0 || count != last {
		f.fail("costs", errors.New("it takes no file of orders, and one number of blanks"))
	}
	if err := f.usage(); err != nil {
		return err
	}
	ctx, cancel := f.limited(cmd)
	defer cancel()
	file, err := open(cmd, f.costs)
	if err != nil {
		return err
	}
	matrix, err := orderfile.ReadMatrix(file, f.Options)
	if err != nil {
		return err
	}
	choice, err := planner.SelectColumns(ctx, matrix.Costs, count, planner.Method(f.method))
	if err != nil {
		return fmt.Errorf("%s: %w", file.Name, err)
	}
	answer := struct {
		Status  string            `json:"status"`
		Columns []int             `json:"columns"`
		Total   json.Number       `json:"total"`
		Bound   json.Number       `json:"bound"`
		Search  report.SearchJSON `json:"search"`
	}{
		Status: report.Status(choice.Total == choice.Bound),
		Total:  json.Number(matrix.Decimal(choice.Total)), Bound: json.Number(matrix.Decimal(choice.Bound)),
		Search: report.SearchJSON{Method: f.method, Candidates: choice.Candidates, Nodes: choice.Nodes, Pruned: choice.Pruned},
	}
	for _, column := range choice.Columns {
		answer.Columns = append(answer.Columns, column+1)
	}
	if f.json {
		return report.WriteJSON(cmd.OutOrStdout(), answer)
	}
	return show(cmd, fmt.Sprintf("Columns: %s\nTotal: %s, %s; the bound is %s.\nSearch: %s; %d nodes, %d pruned.\n",
		strings.Trim(fmt.Sprint(answer.Columns), "[]"), answer.Total, answer.Status, answer.Bound, f.method, choice.Nodes, choice.Pruned))
}
