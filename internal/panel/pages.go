package panel

import (
	"bytes"
	"cmp"
	"encoding/json"
	"html/template"
	"io/fs"
	"net/http"
	"net/url"
	"path"
	"slices"
	"strings"

	"linectl/cutter"
	"linectl/glass"
	"linectl/internal/api"
	"linectl/internal/config"
	"linectl/internal/line"
	"linectl/internal/orderfile"
	"linectl/internal/report"
	"linectl/internal/words"
	"linectl/store"
)

// Font sizes in drawings, in thousandths of the blank's longer side.
const (
	cardFont  = 30
	tableFont = 21
)

func parsePages() (map[string]*template.Template, error) {
	names, _ := fs.Glob(files, "pages/*.html")
	pages := map[string]*template.Template{}
	for _, name := range names {
		page, err := template.New("frame.html").Funcs(template.FuncMap{
			"count": words.Count[int], "counted": words.Counted, "metres": words.SquareMetres, "due": api.Due, "minute": api.Minute, "escape": url.PathEscape,
			"add": func(a, b int) int { return a + b },
			"json": func(sizes []report.SizeJSON) (string, error) {
				text, err := json.Marshal(sizes)
				return string(text), err
			},
		}).ParseFS(files, "pages/frame.html", name)
		if err != nil {
			return nil, err
		}
		pages[strings.TrimSuffix(path.Base(name), ".html")] = page
	}
	return pages, nil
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
}

// Size writes a size in the line's unit.
func (p page[T]) Size(size glass.Size) string { return size.Text(p.Config.Unit) }

func render[T any](s *server, c *call, name string, data T) error {
	var text bytes.Buffer
	if err := s.pages[name].Execute(&text, page[T]{c.state, s.Config, name, c.URL.RequestURI(), c.user, api.HealthOf(c.state), data}); err != nil {
		return refusal{err, http.StatusInternalServerError}
	}
	c.ResponseWriter.Header().Set("Content-Type", "text/html; charset=utf-8")
	_, _ = text.WriteTo(c.ResponseWriter) // A client that has gone needs no error.
	return nil
}

func drawing(s *line.State, queued store.Queued, font float64) report.Drawing {
	d := report.Drawing{Pattern: queued.Pattern, Unit: s.Settings.Unit, LeastFont: font}
	if g := s.Glass[queued.Glass]; g != nil {
		d.Remnant = g.Settings.Remnant
	}
	return d
}

type glassView struct {
	api.Glass
	Type     *line.Glass
	Drawings []report.Drawing
	Rows     []sizeRow
	Chart    template.HTML
}

func (s *server) linePage(c *call) error {
	const shown = 48
	var views []glassView
	for _, g := range c.state.Types() {
		view := glassView{Glass: api.GlassOf(c.state, g), Type: g}
		for _, queued := range g.Queue[:min(len(g.Queue), shown)] {
			view.Drawings = append(view.Drawings, drawing(c.state, queued, cardFont))
		}
		views = append(views, view)
	}
	return render(s, c, "line", views)
}

// sizeRow is a size that is active, proposed, or both.
type sizeRow struct {
	Size                           glass.Size
	Active, Proposed, Pinned, Kept bool
}

func (s *server) proposalPage(c *call) error {
	var views []glassView
	for _, g := range c.state.Types() {
		view := glassView{Glass: api.GlassOf(c.state, g), Type: g}
		proposed := cmp.Or(g.Proposal, &store.Proposal{}).Sizes
		sizes := slices.Concat(g.Sizes, proposed, g.Pinned)
		slices.SortFunc(sizes, glass.Size.Compare)
		for _, size := range slices.Compact(sizes) {
			view.Rows = append(view.Rows, sizeRow{
				size, slices.Contains(g.Sizes, size), slices.Contains(proposed, size), slices.Contains(g.Pinned, size), slices.Contains(g.Settings.Keep, size),
			})
		}
		if len(g.Curve) > 0 {
			view.Chart = template.HTML(report.Curve(g.Curve).SVG())
		}
		views = append(views, view)
	}
	return render(s, c, "proposal", views)
}

func (s *server) ordersPage(c *call) error {
	const shown = 200
	var data struct {
		Orders     []store.Order
		Matching   int
		Search     string
		Edit       store.Order
		ShowClosed bool
		Closed     []api.Closed
		Chance     float64
		Fields     []orderfile.Field
	}
	data.Search = c.query("q")
	data.Fields = orderfile.OrderFields()
	data.Edit = c.state.Orders[c.query("edit")]
	matches := api.Matching(data.Search)
	data.Orders = slices.DeleteFunc(c.state.OpenOrders(), func(o store.Order) bool { return !matches(o) })
	data.Matching = len(data.Orders)
	data.Orders = data.Orders[:min(len(data.Orders), shown)]
	data.Chance = float64(1000-data.Edit.Doubt) / 1000
	data.ShowClosed = data.Search != "" || c.query("closed") != ""
	if data.ShowClosed {
		var err error
		if data.Closed, err = api.ClosedOrders(s.Store, c.state.Settings, matches, shown); err != nil {
			return err
		}
	}
	return render(s, c, "orders", data)
}

func (s *server) racksPage(c *call) error { return render(s, c, "racks", api.Racks(c.state)) }

func (s *server) loginPage(c *call) error {
	next, err := url.Parse(c.query("next"))
	if err != nil || next.Host != "" || next.Scheme != "" || !strings.HasPrefix(next.Path, "/") || strings.HasPrefix(next.Path, "//") {
		next = &url.URL{Path: "/"}
	}
	return render(s, c, "login", next.RequestURI())
}

func (*server) sheetsPage(c *call) error {
	g, err := c.state.Type(c.query("glass"))
	if err != nil {
		return err
	}
	return c.print(g.Name, g, c.state.Plan(g))
}

func (c *call) print(title string, g *line.Glass, plan cutter.Plan) error {
	c.ResponseWriter.Header().Set("Content-Type", "text/html; charset=utf-8")
	return report.Cutting{Plan: plan, Title: title, Unit: c.state.Settings.Unit, Remnant: g.Settings.Remnant, Caveats: api.CaveatsOf(c.state, g, plan)}.WriteHTML(c.ResponseWriter)
}
