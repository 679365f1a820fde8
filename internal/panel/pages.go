package panel

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"html/template"
	"io/fs"
	"net/url"
	"path"
	"slices"
	"strings"
	"time"

	"linectl/glass"
	"linectl/internal/api"
	"linectl/internal/calendar"
	"linectl/internal/config"
	"linectl/internal/contain"
	"linectl/internal/line"
	"linectl/internal/locale"
	"linectl/internal/report"
	"linectl/internal/words"
	"linectl/store"
)

// Font sizes in drawings, in thousandths of the blank's longer side.
const (
	cardFont    = 30
	tableFont   = 23
	uprightFont = 28
)

// spoken names a page in a language.
type spoken struct{ page, language string }

// cuttersPages are in every language. The planners' are in English.
func cuttersPages() []string { return []string{"table", "login", "labels"} }

func parsePages(languages locale.Languages) (map[spoken]*template.Template, error) {
	paths, _ := fs.Glob(files, "pages/*.html")
	pages := map[spoken]*template.Template{}
	for _, file := range paths {
		name := strings.TrimSuffix(path.Base(file), ".html")
		for code, language := range languages {
			if code != locale.English && !slices.Contains(cuttersPages(), name) {
				continue
			}
			page, err := template.New("frame.html").Funcs(pageFuncs()).Funcs(language.Funcs()).ParseFS(files, "pages/frame.html", file)
			if err != nil {
				return nil, err
			}
			pages[spoken{name, code}] = page
		}
	}
	return pages, nil
}

func pageFuncs() template.FuncMap {
	return template.FuncMap{
		"count": words.Count[int], "counted": words.Counted, "metres": words.SquareMetres, "minute": api.Minute, "escape": url.PathEscape,
		"tint":   func(place int) template.CSS { return template.CSS(report.PlaceColour(place)) },
		"letter": func(number int) string { return report.Key(number - 1) },
		"phrase": words.Phrase,
		"join":   func(texts []string) string { return strings.Join(texts, ", ") },
		"exact":  func(at time.Time) string { return at.Format(time.RFC3339Nano) },
		"add":    func(a, b int) int { return a + b },
		"json": func(sizes []report.SizeJSON) (string, error) {
			text, err := json.Marshal(sizes)
			return string(text), err
		},
	}
}

// page is what every template gets.
type page[T any] struct {
	*line.State
	Config *config.Config
	Name   string
	Path   string
	User   config.User
	Health api.Health
	Data   T

	language *locale.Language
}

// When writes a time in the plant's zone; "" for none.
func (p page[T]) When(at time.Time) string {
	if at.IsZero() {
		return ""
	}
	return p.language.Moment(at.In(p.Config.Shifts.Location))
}

// Local writes a time in the plant's zone, for a form.
func (p page[T]) Local(at time.Time) string {
	if at.IsZero() {
		return ""
	}
	return at.In(p.Config.Shifts.Location).Format("2006-01-02T15:04")
}

// DueOn writes an order's due field, with its time only if it has one.
func (p page[T]) DueOn(due time.Time, isTime bool) string {
	if calendar.DueOf(due, isTime).IsDate {
		return p.language.Date(due.UTC())
	}
	return p.When(due)
}

// DueField writes it for a form.
func (p page[T]) DueField(due time.Time, isTime bool) string {
	if own := calendar.DueOf(due, isTime); own.IsDate {
		return own.String()
	}
	return strings.Replace(p.Local(due), "T", " ", 1)
}

// Size writes a size in the line's unit.
func (p page[T]) Size(size glass.Size) string { return p.language.Figure(size.Text(p.Config.Unit)) }

func pageOf[T any](s *server, c *call, name string, data T) page[T] {
	return page[T]{c.state, s.Config, name, c.URL.RequestURI(), c.user, api.HealthOf(c.state), data, c.language}
}

// speakAt has a call answered in the language of its user, or else of a table.
func (s *server) speakAt(c *call, table string) { c.language = s.Config.LanguageOf(c.user, table) }

func render[T any](s *server, c *call, name string, data T) error {
	var text bytes.Buffer
	if err := s.pages[spoken{name, c.language.Code}].Execute(&text, pageOf(s, c, name, data)); err != nil {
		// A template contains the panics of what it calls, and names the place.
		return &contain.Panic{Cause: fmt.Sprintf("%.120s", err), Stack: err.Error()}
	}
	c.ResponseWriter.Header().Set("Content-Type", "text/html; charset=utf-8")
	_, _ = text.WriteTo(c.ResponseWriter) // A client that has gone needs no error.
	return nil
}

func (s *server) loginPage(c *call) error {
	next, err := url.Parse(c.query("next"))
	if err != nil || next.Host != "" || next.Scheme != "" || !strings.HasPrefix(next.Path, "/") || strings.HasPrefix(next.Path, "//") {
		next = &url.URL{Path: "/"}
	}
	if table, found := strings.CutPrefix(next.Path, "/table/"); found || next.Path == "/" {
		s.speakAt(c, table)
	}
	data := struct {
		Next    string
		Cutters []string // who get a button each, as they wear gloves
	}{Next: next.RequestURI()}
	for _, user := range s.Config.Panel.Users {
		if user.Role == config.Cutter {
			data.Cutters = append(data.Cutters, user.Name)
		}
	}
	return render(s, c, "login", data)
}

// drawing returns a pattern with what is known of its orders, and their places at a table, if one is named.
func (s *server) drawing(state *line.State, queued store.Queued, table string, font float64) report.Drawing {
	d := report.Drawing{Pattern: queued.Pattern, Unit: state.Settings.Unit, LeastFont: font, Marks: map[string]report.Mark{}, Defects: state.Tables.Flaws(table)}
	g := state.Glass[queued.Glass]
	if g == nil {
		return d
	}
	d.Remnant = g.Settings.Remnant
	for _, pane := range queued.Panes {
		if _, marked := d.Marks[pane.Order]; marked {
			continue
		}
		order := s.lookUp(state, pane.Order)
		mark := report.Mark{Size: g.Settings.Rules.AsCut(order.Order), Void: order.Quantity == 0 || !state.Settings.Serves(g.Name, pane, order.Order)}
		if !mark.Void {
			mark.Place = state.Tables.PlaceOf(table, pane.Order).Number
		}
		d.Marks[pane.Order] = mark
	}
	return d
}

// lookUp returns an order, open or not; the zero Order if it cannot be read.
func (s *server) lookUp(state *line.State, id string) store.Order {
	if order := state.Orders.Get(id); order.Open() {
		return order
	}
	order, _ := s.Store.Order(id) // A database that fails has its own alarm.
	return *cmp.Or(order, &store.Order{})
}

func (s *server) sheetsPage(c *call) error {
	g, err := c.state.ChooseGlass(c.query("glass"))
	if err != nil {
		return err
	}
	marks := map[string]report.Mark{}
	for order := range c.state.Orders.All() {
		id := order.ID
		marks[id] = report.Mark{Size: g.Settings.Rules.AsCut(order.Order)}
	}
	return c.print(report.Cutting{Plan: c.state.Plan(g), Title: g.Name, Marks: marks, Back: "/schedule"}, g)
}

func (c *call) print(cutting report.Cutting, g *line.Glass) error {
	cutting.Unit = c.state.Settings.Unit
	cutting.Remnant = g.Settings.Remnant
	cutting.Caveats = api.CaveatsOf(c.state, g, cutting.Plan)
	c.ResponseWriter.Header().Set("Content-Type", "text/html; charset=utf-8")
	return cutting.WriteHTML(c.ResponseWriter)
}
