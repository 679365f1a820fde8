package main

import (
	"bytes"
	"cmp"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"linectl/glass"
	"linectl/internal/layouts"
	"linectl/internal/orderfile"
	"linectl/internal/words"
)

// fileFlags say how to read an order file.
type fileFlags struct {
	orderfile.Options
	units, fileUnits string
	layout, layouts  string
}

func (f *fileFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar(&f.units, "units", "mm", "`unit` of bare numbers, in files and flags, and of the results: mm, cm, m or in")
	flags.StringVar(&f.fileUnits, "file-units", "", "`unit` of bare numbers in the order file alone")
	flags.StringVar(&f.layout, "layout", "", "`name` of the file's layout, or none (default: the one that has its header)")
	flags.BoolVar(&f.Rotate, "rotate", false, "let panes turn where the order does not say")
	flags.StringToStringVar(&f.Columns, "column", nil, "take a field from another column: `FIELD=HEADER`, FIELD=NUMBER or FIELD=none")
	flags.StringVar(&f.Encoding, "encoding", "", "code `page` of a file that is not Unicode (default windows-1252)")
	flags.StringVar(&f.Decimal, "decimal", "", "decimal `mark`, where the file does not show it: point or comma")
	flags.StringVar(&f.Dates, "dates", "", "`order` of day and month, where the file does not show it: dmy or mdy")
	flags.StringArrayVar(&f.Sheets, "sheet", nil, "`name` of the worksheet, where several hold a list; may be repeated")
	flags.BoolVar(&f.AllSheets, "all-sheets", false, "read the orders of every worksheet")
	flags.StringArrayVar(&f.Ranges, "range", nil, "read only these rows or `cells`: 5:40, 5:, F:I or A5:D40; may be repeated")
	flags.BoolVar(&f.AllLists, "all-lists", false, "cut every list in the file, though one looks like stock or repeats another")
	flags.StringVar(&f.Marked, "marked-rows", "", "`what` to do with rows that are hidden, struck through or remarked on as cancelled: keep or skip")
	flags.StringVar(&f.Titles, "titles", "", "`which` section titles name the glass: glass for all, some, or none")
	flags.StringVar(&f.EmptyGlass, "empty-glass", "", "`what` an empty cell of glass means: above or none")
	flags.BoolVar(&f.NumberRepeats, "number-repeats", false, "keep rows that share an id, as A, A/2, A/3")
}

// registerLocal is register for a command that reads the file itself, and not through a line.
func (f *fileFlags) registerLocal(cmd *cobra.Command) {
	f.register(cmd)
	cmd.Flags().StringVar(&f.layouts, "layouts", "", "`folder` of the layouts (default $LINECTL_LAYOUTS, or linectl/layouts in your settings)")
}

func (f *fileFlags) folder() layouts.Folder {
	folder := cmp.Or(f.layouts, os.Getenv("LINECTL_LAYOUTS"))
	if settings, err := os.UserConfigDir(); folder == "" && err == nil {
		folder = filepath.Join(settings, "linectl", "layouts")
	}
	return layouts.Folder(folder)
}

func (f *fileFlags) request() layouts.Request {
	return layouts.Request{Options: f.Options, Layout: f.layout}
}

// read reads an order file by its layout, and says what it has understood.
func (f *fileFlags) orders(cmd *cobra.Command, file orderfile.File, request layouts.Request) (orderfile.OrderList, error) {
	result, err := f.folder().Read(file, request)
	if err == nil {
		result.NameGlass()
		sayRead(cmd, result.Reading)
	}
	return result.OrderList, err
}

// settle finishes the options once the flags are parsed.
func (f *fileFlags) settle(cmd *cobra.Command) (err error) {
	f.Note = func(text string) { cmd.PrintErrln("linectl: note:", text) }
	f.Sheets = slices.DeleteFunc(f.Sheets, func(name string) bool { return name == "" })
	if f.Unit, err = glass.ParseUnit(f.units); err != nil {
		return usagef("--units: %w", err)
	}
	f.UnitGiven = cmd.Flag("units").Changed
	f.Options, err = withFileUnit(f.Options, "file-units", f.fileUnits)
	return err
}

// query returns the flags as a running line takes them, with a file.
func (f *fileFlags) query(cmd *cobra.Command, file orderfile.File, usualGlass string) url.Values {
	query := url.Values{"name": {file.Name}, "glass": {usualGlass}, "sheet": f.Sheets, "range": f.Ranges}
	for _, name := range strings.Fields("layout units file-units rotate encoding decimal dates all-sheets all-lists marked-rows titles empty-glass number-repeats") {
		if flag := cmd.Flag(name); flag.Changed {
			query.Set(name, flag.Value.String())
		}
	}
	for field, header := range f.Columns {
		query.Add("column", field+"="+header)
	}
	return query
}

func withFileUnit(options orderfile.Options, flag, text string) (orderfile.Options, error) {
	if text == "" {
		return options, nil
	}
	unit, err := glass.ParseUnit(text)
	if err != nil {
		return options, usagef("--%s: %w", flag, err)
	}
	options.FileUnit = unit
	return options, nil
}

// stockFlags say how to read stock files, where that differs from the orders.
type stockFlags struct {
	columns map[string]string
	sheets  []string
	ranges  []string
	units   string
}

func (f *stockFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringToStringVar(&f.columns, "stock-column", nil, "as --column, for stock files: `FIELD=HEADER`")
	flags.StringArrayVar(&f.sheets, "stock-sheet", nil, "as --sheet, for stock files: a `name`")
	flags.StringArrayVar(&f.ranges, "stock-range", nil, "as --range, for stock files: some `cells`")
	flags.StringVar(&f.units, "stock-units", "", "as --file-units, for stock files: a `unit`")
}

// open reads a file, or standard input for "-".
func open(cmd *cobra.Command, path string) (orderfile.File, error) {
	if path == "-" {
		return orderfile.Load("standard input", cmd.InOrStdin())
	}
	return orderfile.Open(path)
}

func sayRead(cmd *cobra.Command, reading orderfile.Reading) {
	cmd.PrintErrln("linectl: read", reading.Summary)
}

// stock reads sizes from a file, or from a list such as 3210x2250,3210x2550. orders is
// the order file, which may hold the stock too.
func (f *jobFlags) stock(cmd *cobra.Command, flag, source string, orders orderfile.File) ([]orderfile.Stock, error) {
	file, err := orders, error(nil)
	if source != "-" || orders.Name != "standard input" {
		file, err = open(cmd, source)
	}
	if err != nil && strings.IndexAny(source, "0123456789") == 0 {
		var stock []orderfile.Stock
		for _, size := range f.sizes(flag, []string{source}) {
			stock = append(stock, orderfile.Stock{Stock: glass.Stock{Size: size, Quantity: glass.Unlimited}})
		}
		return stock, f.usage()
	}
	if err != nil {
		return nil, err
	}
	options := f.Options
	options.Columns = f.stockFlags.columns
	options.OrderSheets = f.Sheets
	options.Sheets = f.stockFlags.sheets
	options.AllSheets = false
	options.Ranges = f.stockFlags.ranges
	options.FileUnit = ""
	options.SharedWithOrders = len(file.Data) > 0 && bytes.Equal(file.Data, orders.Data)
	if options, err = withFileUnit(options, "stock-units", f.stockFlags.units); err != nil {
		return nil, err
	}
	list, err := orderfile.ReadStock(file, options)
	if err != nil {
		return nil, err
	}
	sayRead(cmd, list.Reading)
	return list.Stock, nil
}

// glassOrders is the orders of one glass type, since each is planned alone.
type glassOrders struct {
	glass  orderfile.Glass
	orders []orderfile.Order
}

func byGlass(orders []orderfile.Order) []glassOrders {
	var groups []glassOrders
	places := map[orderfile.Glass]int{}
	for i, g := range orderfile.Types(orders) {
		groups = append(groups, glassOrders{glass: g})
		places[g] = i
	}
	for _, order := range orders {
		group := &groups[places[order.Type]]
		group.orders = append(group.orders, order)
	}
	return groups
}

// oneGlass returns the orders that --glass picks, and says what that leaves out. stockTypes
// are those that the stock names, among which it picks too.
func (f *jobFlags) oneGlass(cmd *cobra.Command, name string, orders []orderfile.Order, stockTypes []orderfile.Glass) (glassOrders, error) {
	groups := byGlass(orders)
	types := orderfile.Types(orders)
	wanted := orderfile.ParseGlass(f.glass)
	if len(groups) == 1 && (f.glass == "" || types[0].Name == "" && len(stockTypes) > 0) {
		return glassOrders{cmp.Or(wanted, types[0]), orders}, nil
	}
	if len(groups) == 1 && types[0].Name == "" {
		return glassOrders{}, usagef("--glass: %s names no glass types", name)
	}
	meant := wanted.Among(types)
	if len(meant) != 1 || !cmd.Flag("glass").Changed || f.glass == "" && meant[0].Name != "" {
		advice := "pick one with --glass"
		if cmd.Flag("all-glass") != nil {
			advice += ", or give --all-glass"
		}
		if len(meant) == 0 && f.glass != "" {
			return glassOrders{}, usagef("%s has no order for %v, only for %v: %s", name, wanted, types, advice)
		}
		return glassOrders{}, usagef("%s has orders for the glass types %v, and each is planned alone: %s", name, types, advice)
	}
	var chosen glassOrders
	var left []string
	for _, group := range groups {
		if group.glass == meant[0] {
			chosen = group
		} else {
			left = append(left, fmt.Sprintf("%s of glass %v (%s)", words.Counted(len(group.orders), "row"), group.glass, orderfile.Amount(group.orders)))
		}
	}
	if len(left) > 0 {
		f.Note("--glass leaves out " + strings.Join(left, ", "))
	}
	chosen.glass = chosen.glass.NarrowedBy(wanted)
	return chosen, nil
}
