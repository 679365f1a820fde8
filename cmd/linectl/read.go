package main

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"linectl/glass"
	"linectl/internal/api"
	"linectl/internal/layouts"
	"linectl/internal/orderfile"
	"linectl/internal/orderfile/cells"
	"linectl/internal/plant"
	"linectl/internal/report"
	"linectl/internal/words"
	"linectl/store"
)

// readJSON is what read prints.
type readJSON struct {
	Read  string  `json:"read"`
	Panes int64   `json:"panes"`
	Area  float64 `json:"area_m2"`
	api.Form
	Orders []api.Order `json:"orders"`
}

func readCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "read FILE", Short: "Show how an order file is read, and save that as a layout", Args: cobra.ExactArgs(1)}
	var f fileFlags
	var out client
	f.registerLocal(cmd)
	usualGlass := cmd.Flags().String("glass", "", "the `name` of the glass of rows that name none")
	saveAs := cmd.Flags().String("save-layout", "", "keep how the file was read, under this `name`")
	cmd.Flags().BoolVar(&out.json, "json", false, "print JSON")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		file, err := open(cmd, args[0])
		if err := cmp.Or(f.settle(cmd), err); err != nil {
			return err
		}
		request := f.request()
		request.Glass, request.Zone, request.Blank = *usualGlass, time.UTC, usualBlank()
		result, err := f.folder().Read(file, request)
		if err != nil {
			return cmp.Or(printAnswer(cmd, &out, api.Form{Columns: result.Columns, Cells: layouts.Grids(file, result)}, cellsText), err)
		}
		if *saveAs != "" {
			saved, err := f.folder().Save(*saveAs, file, result)
			if err != nil {
				return err
			}
			f.Note(saved)
		}
		result.NameGlass()
		return printAnswer(cmd, &out, readJSONOf(result, f.Unit), func(t *report.Text, read readJSON) { ordersReadText(t, read, result.Orders, f.Unit) })
	}
	return cmd
}

// usualBlank stands in for the stock, so that panes which are far too small are doubted as in a plan.
func usualBlank() glass.Size {
	return glass.Size{Width: 3210 * glass.Millimetre, Length: 2250 * glass.Millimetre}
}

func readJSONOf(result layouts.Result, unit glass.Unit) readJSON {
	read := readJSON{Read: result.Summary, Form: api.Form{Columns: result.Columns, Layout: result.Request.Layout}}
	var area glass.Area
	for _, order := range result.Orders {
		read.Orders = append(read.Orders, api.OrderOf(store.Order{Order: order.Order}, unit))
		read.Panes += int64(order.Quantity)
		area = area.Plus(order.Size.Area().Times(int64(order.Quantity)))
	}
	read.Area = report.Round(area.SquareMetres())
	return read
}

func ordersReadText(t *report.Text, read readJSON, orders []orderfile.Order, unit glass.Unit) {
	columns := [][]string{{"COLUMN", "HEADER", "READ AS"}}
	for _, col := range read.Columns {
		columns = append(columns, []string{columnName(col.Number - 1), col.Header, cmp.Or(string(col.Field), "not used")})
	}
	t.Table(columns)
	rows := [][]string{{"FROM", "ORDER", fmt.Sprintf("SIZE (%s)", unit), "QUANTITY", "GLASS", "DUE"}}
	for _, o := range orders {
		due := strings.TrimSuffix(plant.DueOf(o.Order).String(), "Z") // Its zone will be the plant's.
		rows = append(rows, []string{o.Place, o.ID, o.Size.Text(unit), words.Count(o.Quantity), o.Glass, due})
	}
	t.Table(rows)
	t.Line("Read %s.", read.Read)
}

func columnName(index int) string { return fmt.Sprintf("%d (%s)", index+1, cells.Letters(index)) }

// cellsText shows the start of a file that is refused, with the numbers that --column and --range take.
func cellsText(t *report.Text, form api.Form) {
	const shownRows = 20
	for _, grid := range form.Cells {
		rows := [][]string{{cmp.Or(grid.Sheet, "ROW")}}
		for _, row := range grid.Rows[:min(len(grid.Rows), shownRows)] {
			for len(rows[0]) <= len(row.Cells) {
				rows[0] = append(rows[0], columnName(len(rows[0])-1))
			}
			rows = append(rows, append([]string{strconv.Itoa(row.Number)}, row.Cells...))
		}
		for i := range rows {
			rows[i] = append(rows[i], make([]string, len(rows[0])-len(rows[i]))...)
		}
		t.Table(rows)
	}
}
