package panel

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"net/http"
	"slices"
	"strings"

	"linectl/glass"
	"linectl/internal/api"
	"linectl/internal/line/orders"
	"linectl/internal/orderfile"
)

// unreadable is the refusal of a file. It has the columns, for a planner to name them.
type unreadable struct {
	Error   string             `json:"error"`
	Columns []orderfile.Column `json:"columns,omitempty"`
}

// readFile hands the request's file to take, which answers unless it fails. A refusal tells of the columns that take returns.
func (s *server) readFile(c *call, take func(orderfile.File, orderfile.Options) ([]orderfile.Column, error)) error {
	body, err := c.body(orderfile.MaxBytes)
	if err != nil {
		return err
	}
	// A file takes many times its size to read, so several take turns.
	s.importing.Lock()
	defer s.importing.Unlock()
	options, err := s.fileOptions(c)
	if err != nil {
		return err
	}
	// The same file gets the same ids, and another file replaces none of them.
	options.IDPrefix = fmt.Sprintf("%.3x-", sha256.Sum256(body))
	columns, err := take(orderfile.File{Name: cmp.Or(c.query("name"), "the file"), Data: body}, options)
	if err != nil && statusOf(err) == http.StatusBadRequest {
		return answer(c.ResponseWriter, http.StatusBadRequest, unreadable{err.Error(), columns})
	}
	return err
}

func (s *server) importOrders(c *call) error {
	return s.readFile(c, func(file orderfile.File, options orderfile.Options) ([]orderfile.Column, error) {
		var entry api.Entry
		options.Note = func(text string) { entry.Notes = append(entry.Notes, text) }
		list, err := orderfile.Orders(file, options)
		if err != nil {
			return list.Columns, err
		}
		if list.ListsStock {
			options.Note(file.Name + ": its list of stock is left out")
		}
		entry.Read, entry.Columns = list.Summary, list.Columns
		return list.Columns, s.enter(c, s.submitted(list, c.query("glass")), entry, c.query("preview") == "true")
	})
}

func (s *server) submitted(list orderfile.OrderList, usualGlass string) []orders.Submitted {
	orderfile.Configure(list.Orders, s.Config.GlassNames(), usualGlass)
	submitted := make([]orders.Submitted, len(list.Orders))
	for i, order := range list.Orders {
		submitted[i] = orders.Submitted{Order: order.Order, RotateUnset: order.RotateUnset}
	}
	return submitted
}

// fileOptions reads the query, whose names are those of the flags.
func (s *server) fileOptions(c *call) (options orderfile.Options, err error) {
	options = orderfile.Options{
		UnitGiven: c.query("units") != "", Blank: s.Config.Line.Max, Zone: s.Config.Shifts.Location, Columns: map[string]string{},
		Rotate: c.query("rotate") == "true", NumberRepeats: c.query("number-repeats") == "true", AllSheets: c.query("all-sheets") == "true",
		Encoding: c.query("encoding"), Decimal: c.query("decimal"), Dates: c.query("dates"),
		Marked: c.query("marked-rows"), Titles: c.query("titles"), EmptyGlass: c.query("empty-glass"),
		Sheets: slices.DeleteFunc(c.URL.Query()["sheet"], func(name string) bool { return name == "" }),
	}
	if c.query("glass") != "" || len(s.Config.Glass) == 1 { // That is the glass of rows that name none.
		options.EmptyGlass = cmp.Or(options.EmptyGlass, "none")
	}
	for pair := range strings.SplitSeq(strings.Join(c.URL.Query()["column"], ","), ",") {
		if field, header, found := strings.Cut(pair, "="); found {
			options.Columns[strings.TrimSpace(field)] = strings.TrimSpace(header)
		}
	}
	if text := c.query("file-units"); text != "" {
		if options.FileUnit, err = glass.ParseUnit(text); err != nil {
			return options, err
		}
	}
	options.Unit, err = glass.ParseUnit(cmp.Or(c.query("units"), string(s.Config.Unit)))
	return options, err
}
