package orderfile

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"linectl/internal/orderfile/cells"
	"linectl/internal/orderfile/vocabulary"
)

// chooseTables returns the tables to read, of all in a file.
func (r *reader) chooseTables(sheets []cells.Sheet) ([]*table, error) {
	considered, err := r.namedSheets(sheets)
	if err != nil {
		return nil, err
	}
	var found []*table
	var headless []*cells.Sheet
	for _, sheet := range r.inRanges(considered) {
		tables := r.tablesOf(sheet)
		switch {
		case sheet.Hidden && len(r.Sheets) == 0 && len(tables) > 0:
			r.note("sheet %q is hidden, and left out; %s reads it", sheet.Name, r.flag("sheet"))
		case sheet.Hidden && len(r.Sheets) == 0:
		case len(tables) == 0 && !sheet.Aside && len(sheet.Rows) > 0:
			headless = append(headless, sheet)
		default:
			found = append(found, tables...)
		}
	}
	if len(found) == 0 {
		return nil, r.noHeader(slices.Concat(headless, considered))
	}
	if i := slices.IndexFunc(headless, func(s *cells.Sheet) bool { return s.Name == found[0].sheet.Name }); i >= 0 {
		return nil, fmt.Errorf("in one of its ranges, %w", r.noHeader(headless[i:]))
	}
	tables, err := r.ofRole(found)
	if err != nil {
		return nil, err
	}
	names := sheetNames(tables)
	if len(names) > 1 && len(r.Sheets) == 0 && !r.AllSheets {
		advice := r.flag("sheet") + ", which may be repeated"
		if r.role == ordersRole {
			advice += ", or read them all with --all-sheets"
		}
		return nil, fmt.Errorf("sheets %q each hold a list: say which with %s", names, advice)
	}
	for _, sheet := range headless {
		if len(r.Sheets) > 0 || r.role == ordersRole && tables[0].role != ordersRole && r.mayListPanes(sheet) {
			return nil, fmt.Errorf("sheet %q has no header that names a width and a length, and may list panes too: give it one, or read only the other with %s %q",
				sheet.Name, r.flag("sheet"), names[0])
		}
		for _, row := range sheet.Rows[:min(len(sheet.Rows), titleRows)] {
			if len(r.factsIn(row)) > 0 && r.words.Is(r.factsIn(row)[0].label, "unit") {
				r.bookUnit = r.unitNamed(vocabulary.Fold(r.factsIn(row)[0].value))
			}
		}
		r.note("sheet %q has no list of sizes, and is left out", sheet.Name)
	}
	return tables, nil
}

func (r *reader) namedSheets(sheets []cells.Sheet) ([]*cells.Sheet, error) {
	var all, chosen []*cells.Sheet
	var names []string
	for i := range sheets {
		all = append(all, &sheets[i])
		if sheets[i].Name != "" {
			names = append(names, sheets[i].Name)
		}
	}
	if len(names) == 0 { // Text has no sheets, and the option may be meant for another file.
		r.Sheets = nil
	}
	// One --sheet serves two workbooks that both have it.
	if len(r.Sheets) == 0 && !r.SharedWithOrders && !slices.ContainsFunc(r.OrderSheets, func(name string) bool { return !slices.Contains(names, name) }) {
		r.Sheets = r.OrderSheets
	}
	for _, name := range r.Sheets {
		i := slices.IndexFunc(all, func(s *cells.Sheet) bool { return strings.EqualFold(cells.Trim(s.Name), cells.Trim(name)) })
		if i < 0 {
			return nil, fmt.Errorf("it has no sheet %q, only %q", name, names)
		}
		if !slices.Contains(chosen, all[i]) {
			chosen = append(chosen, all[i])
		}
	}
	if len(chosen) == 0 {
		return all, nil
	}
	return chosen, nil
}

// ofRole tells the orders from the stock, in a file that has both.
func (r *reader) ofRole(tables []*table) ([]*table, error) {
	// A new workbook's first tab is called Sheet, which means stock only beside a list that is called orders.
	unnamed := r.role == ordersRole && !slices.ContainsFunc(tables, func(t *table) bool { return t.role == ordersRole })
	for _, t := range tables {
		if unnamed && t.sheet.Source == cells.Workbook && strings.EqualFold(t.sheet.Name, "sheet") {
			t.role = r.titledRole("", t.titles)
		}
	}
	stock := those(tables, func(t *table) bool { return t.role == stockRole })
	others := those(tables, func(t *table) bool { return t.role != stockRole && !t.sheet.Aside })
	if len(others) == 0 {
		others = those(tables, func(t *table) bool { return t.role != stockRole })
	}
	if r.role == ordersRole {
		switch {
		case len(others) == 0 && len(r.Sheets)+len(r.ranges) == 0:
			r.note("its only list is titled as stock, and is read as orders")
			return stock, nil
		case len(others) == 0:
			return stock, nil
		case len(stock) > 0:
			r.listsStock = true
		}
		return others, nil
	}
	if len(stock) > 0 {
		return stock, nil
	}
	if !r.SharedWithOrders || len(r.Sheets)+len(r.ranges) > 0 {
		return others, nil
	}
	rest := those(tables, func(t *table) bool { return !slices.Contains(r.OrderSheets, t.sheet.Name) && t.role != ordersRole })
	if len(r.OrderSheets) == 0 || len(rest) == 0 {
		return nil, errors.New(`it holds the orders, and no list in it is titled "Stock": give one that title, or say where it is with --stock-sheet or --stock-range`)
	}
	return rest, nil
}

func sheetNames(tables []*table) []string {
	var names []string
	for _, t := range tables {
		names = append(names, t.sheet.Name)
	}
	return slices.Compact(names)
}

// mayListPanes reports a sheet with rows of two sides, whose header is missing or counts something.
func (r *reader) mayListPanes(sheet *cells.Sheet) bool {
	if r.roleOf(sheet.Name) == stockRole {
		return false
	}
	first := slices.IndexFunc(sheet.Rows, holdsTwoSides)
	if first <= 0 {
		return first == 0
	}
	above := header{columns: r.readHeader(cells.Row{}, sheet.Rows[first-1])}
	return len(above.columns) == 1 || above.likeliest()[quantityField] > 0 || len(above.measuring()) > 0
}

// holdsTwoSides reports a row with two numbers that could be a pane's sides.
func holdsTwoSides(row cells.Row) bool {
	const least, most = 10, 6000
	sides := 0
	for _, text := range row.Texts() {
		if number, err := strconv.ParseFloat(text, 64); err == nil && number >= least && number <= most {
			sides++
		}
	}
	return sides >= 2
}

// noHeader also lists the first row's columns, for the user to name.
func (r *reader) noHeader(sheets []*cells.Sheet) error {
	i := slices.IndexFunc(sheets, func(s *cells.Sheet) bool { return len(s.Rows) > 0 })
	if i < 0 {
		return errors.New("it is empty")
	}
	rows := sheets[i].Rows
	widest := slices.MaxFunc(rows[:min(len(rows), titleRows)], func(a, b cells.Row) int { return len(a.Cells) - len(b.Cells) })
	for _, col := range r.readHeader(cells.Row{}, widest) {
		var f Field
		if len(col.claims) > 0 && col.claims[0].strength <= exact {
			f = col.claims[0].field
		}
		if f == heightField {
			f = lengthField
		}
		r.reading.addColumn(col, f)
	}
	return fmt.Errorf("no header names a width and a length; its widest row is %.80q. Add a header, or name the columns: %[2]s width=NAME %[2]s length=NAME, or %[2]s size=NAME (or their numbers, from 1)",
		strings.Join(widest.Texts(), ","), r.flag("column"))
}
