package panel

import (
	"cmp"
	"net/http"
	"slices"
	"strings"

	"linectl/glass"
	"linectl/internal/api"
	"linectl/internal/layouts"
	"linectl/internal/orderfile"
)

// unreadable is the refusal of a file. It has its form, for a planner to say what that means.
type unreadable struct {
	Error string `json:"error"`
	api.Form
}

// upload is the file of a request.
type upload struct {
	orderfile.File
	request layouts.Request
	notes   []string
	form    api.Form
}

// readFile hands the request's file to take, which answers unless it fails.
func (s *server) readFile(c *call, take func(*upload) error) error {
	body, err := c.body(orderfile.MaxBytes)
	if err != nil {
		return err
	}
	// A file takes many times its size to read, so several take turns.
	s.importing.Lock()
	defer s.importing.Unlock()
	u := &upload{File: orderfile.File{Name: cmp.Or(c.query("name"), "the file"), Data: body}}
	if u.request, err = c.fileRequest(api.FileRequest(c.state.Settings, u.File)); err != nil {
		return err
	}
	u.request.Note = func(text string) { u.notes = append(u.notes, text) }
	if err = take(u); err != nil && statusOf(err) == http.StatusBadRequest {
		return answer(c.ResponseWriter, http.StatusBadRequest, unreadable{err.Error(), u.form})
	}
	return err
}

func (s *server) layouts() layouts.Folder { return layouts.Folder(s.Config.Files.Layouts) }

// readOrders reads an upload by its layout, and saves that if the query asks.
func (s *server) readOrders(c *call, u *upload) (layouts.Result, error) {
	result, err := s.layouts().Read(u.File, u.request)
	u.form = api.Form{Columns: result.Columns, Layout: result.Request.Layout}
	if c.query("cells") == "true" {
		u.form.Cells = layouts.Grids(u.File, result)
	}
	if err != nil || c.query("save-layout") == "" {
		return result, err
	}
	saved, err := s.layouts().Save(c.query("save-layout"), u.File, result)
	u.notes = append(u.notes, saved)
	return result, err
}

func (s *server) importOrders(c *call) error {
	return s.readFile(c, func(u *upload) error {
		result, err := s.readOrders(c, u)
		if err != nil {
			return err
		}
		if result.ListsStock {
			u.request.Note(u.Name + ": its list of stock is left out")
		}
		entry := api.Entry{Read: result.Summary, Notes: u.notes, Form: u.form}
		return s.enter(c, api.SubmittedOf(result, c.state.Settings), entry, c.query("preview") == "true")
	})
}

// fileRequest adds what the query says, whose names are those of the flags.
func (c *call) fileRequest(r layouts.Request) (_ layouts.Request, err error) {
	query := c.URL.Query()
	for name, text := range map[string]*string{
		"layout": &r.Layout, "glass": &r.Glass, "encoding": &r.Encoding, "decimal": &r.Decimal, "dates": &r.Dates,
		"marked-rows": &r.Marked, "titles": &r.Titles, "empty-glass": &r.EmptyGlass,
	} {
		*text = query.Get(name)
	}
	for name, yes := range map[string]*bool{"rotate": &r.Rotate, "number-repeats": &r.NumberRepeats, "all-sheets": &r.AllSheets, "all-lists": &r.AllLists} {
		*yes = query.Get(name) == "true"
	}
	r.Sheets = slices.DeleteFunc(query["sheet"], func(name string) bool { return name == "" })
	r.Ranges = strings.Fields(strings.ReplaceAll(strings.Join(query["range"], " "), "--range", ""))
	r.Columns = map[string]string{}
	for pair := range strings.SplitSeq(strings.Join(query["column"], ","), ",") {
		if field, header, found := strings.Cut(pair, "="); found {
			r.Columns[strings.TrimSpace(field)] = strings.TrimSpace(header)
		}
	}
	if text := query.Get("file-units"); text != "" {
		if r.FileUnit, err = glass.ParseUnit(text); err != nil {
			return r, err
		}
	}
	r.UnitGiven = query.Get("units") != ""
	r.Unit, err = glass.ParseUnit(cmp.Or(query.Get("units"), string(r.Unit)))
	return r, err
}
