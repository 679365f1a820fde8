package layouts

import (
	"cmp"
	"fmt"
	"path"
	"path/filepath"
	"slices"

	"linectl/internal/orderfile"
	"linectl/internal/orderfile/cells"
)

// Request is what a user says about a file. It overrules a layout.
type Request struct {
	orderfile.Options
	Layout   string // a name, None, or "" for the one that has the file's header
	Glass    string // of the rows that name none
	OneGlass bool   // those rows can be of one glass only
	History  bool   // the orders say when they came
}

// Result is a file as it was read. A refused one has the Reading so far.
type Result struct {
	orderfile.OrderList
	Request Request // with the layout's name, and what that has added
}

// Read reads an order file by its layout, if it has one.
func (f Folder) Read(file orderfile.File, r Request) (Result, error) {
	l, err := f.choose(file, r)
	if err != nil {
		return Result{Request: r}, fmt.Errorf("%s: %w", file.Name, err)
	}
	if l.name == "" {
		return read(file, r)
	}
	filled := l.fill(r)
	filled.Layout = l.name
	result, err := read(file, filled)
	// Whoever names the layout, or says where the list is, has looked at the file.
	if err == nil && r.Layout == "" && len(r.Ranges)+len(r.Sheets) == 0 {
		err = l.misfit(result.Header)
	}
	if err != nil {
		return Result{orderfile.OrderList{Reading: result.Reading}, filled}, fmt.Errorf("by the layout %q: %w", l.name, err)
	}
	result.Summary += fmt.Sprintf(", by the layout %q", l.name)
	return result, nil
}

func read(file orderfile.File, r Request) (result Result, err error) {
	options, reader := r.Options, orderfile.Orders
	if r.Glass != "" || r.OneGlass {
		options.EmptyGlass = cmp.Or(options.EmptyGlass, "none")
	}
	if r.History {
		reader = orderfile.History
	}
	result.Request = r
	result.OrderList, err = reader(file, options)
	return result, err
}

// misfit refuses a file whose source seems to have changed its form.
func (l layout) misfit(header cells.Row) error {
	const advice = "Check the file, and save the layout anew; or give --layout with its name, or --layout none"
	switch {
	case len(l.Header) > 0 && (!l.heads(header) || len(header.Cells) != len(slices.DeleteFunc(slices.Clone(l.Header), func(text string) bool { return text == "" }))):
		return fmt.Errorf("the list's header is %.200q, and the layout's only %q. %s", header.Texts(), l.Header, advice)
	case l.HeaderRow > 0 && header.Number != l.HeaderRow:
		return fmt.Errorf("the header is in row %d, and the layout's range counts on row %d. %s", header.Number, l.HeaderRow, advice)
	}
	return nil
}

// choose returns a file's layout, which has no name if there is none.
func (f Folder) choose(file orderfile.File, r Request) (layout, error) {
	switch {
	case r.Layout == None:
		return layout{}, nil
	case r.Layout != "":
		return f.load(r.Layout)
	}
	names, err := f.Names()
	if err != nil {
		return layout{}, fmt.Errorf("the layouts cannot be read: %w. Give --layout none to do without", err)
	}
	var fitting []layout
	sheets := map[string][]cells.Sheet{} // by encoding
	for _, name := range names {
		l, err := f.load(name)
		if err != nil {
			return layout{}, err
		}
		encoding := cmp.Or(r.Encoding, l.Encoding)
		if sheets[encoding] == nil {
			sheets[encoding], _ = orderfile.Sheets(file, orderfile.Options{Encoding: encoding}) // The reading will say what is wrong.
		}
		if l.fits(file.Name, sheets[encoding]) {
			fitting = append(fitting, l)
		}
	}
	return closest(fitting)
}

func (l layout) fits(name string, sheets []cells.Sheet) bool {
	named, _ := path.Match(l.FileName, filepath.Base(name)) // The pattern was checked.
	headed := slices.ContainsFunc(sheets, func(sheet cells.Sheet) bool { return slices.ContainsFunc(sheet.Rows, l.heads) })
	return named && len(l.Header) == 0 || headed && (named || l.FileName == "")
}

// closest returns the layout that says most about a file: its name, or else the longest header.
func closest(fitting []layout) (layout, error) {
	compare := func(a, b layout) int {
		return cmp.Or(min(len(b.FileName), 1)-min(len(a.FileName), 1), len(b.Header)-len(a.Header))
	}
	slices.SortStableFunc(fitting, compare)
	switch {
	case len(fitting) == 0:
		return layout{}, nil
	case len(fitting) > 1 && compare(fitting[0], fitting[1]) == 0:
		return layout{}, fmt.Errorf("the layouts %q and %q both fit it: say which with --layout", fitting[0].name, fitting[1].name)
	}
	return fitting[0], nil
}

// NameGlass gives the orders that name no glass that of the request. On a line, orderfile.Configure does this.
func (r Result) NameGlass() {
	for i, order := range r.Orders {
		if order.Type.Name == "" {
			r.Orders[i].Type, r.Orders[i].Glass = orderfile.ParseGlass(r.Request.Glass), r.Request.Glass
		}
	}
}
