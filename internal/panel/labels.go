package panel

import (
	"cmp"
	"fmt"
	"io"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"linectl/internal/api"
	"linectl/internal/label"
	"linectl/store"
)

const mostLabels = 2000

// labelRun is some labels to print.
type labelRun struct {
	Labels []label.Label
	Void   int // panes that get none
	Back   string
	ZPL    string // the same for a label printer
}

// printLabels answers with a page, or with ?format=zpl for a printer of ?dpi=203.
func (s *server) printLabels(c *call, run labelRun) error {
	query := c.URL.Query()
	if query.Get("format") != "zpl" {
		query.Set("format", "zpl")
		run.ZPL = c.URL.EscapedPath() + "?" + query.Encode()
		return render(s, c, "labels", run)
	}
	dpi, _ := strconv.Atoi(cmp.Or(query.Get("dpi"), "203"))
	if !slices.Contains([]int{203, 300, 600}, dpi) {
		return fmt.Errorf("dpi is 203, 300 or 600, not %.20q", query.Get("dpi"))
	}
	c.ResponseWriter.Header().Set("Content-Type", "text/plain; charset=utf-8")
	c.ResponseWriter.Header().Set("Content-Disposition", `attachment; filename="labels.zpl"`)
	_, _ = io.WriteString(c.ResponseWriter, label.ZPL(run.Labels, dpi)) // A client that has gone needs no error.
	return nil
}

// orderLabel returns what the labels of an order's panes and of its place have in common.
func (s *server) orderLabel(c *call, order store.Order) (label.Label, error) {
	p := page[struct{}]{Config: s.Config, language: c.language}
	details := order.Glass
	if due := p.DueOn(order.Due, order.DueIsTime); due != "" {
		details += ", " + c.language.Say("due %s", due)
	}
	code, err := label.CodeOf(order.ID)
	return label.Label{Headline: p.Size(order.Size) + " " + string(s.Config.Unit), Name: order.ID, Details: [2]string{details, order.Customer}, Code: code}, err
}

// paneLabels has one for each wanted pane of the sheet in hand, or of ?sheets=N from
// that one on. Once the batch is finished, they are those of its last sheets.
func (s *server) paneLabels(c *call) error {
	s.speakAt(c, c.PathValue("table"))
	table, err := c.batch()
	if err != nil {
		return err
	}
	run := labelRun{Back: "/table/" + url.PathEscape(table.Name)}
	marks := s.drawing(c.state, table.Batch, table.Name, 0).Marks
	byOrder := map[string]label.Label{}
	for id, mark := range marks {
		if mark.Void {
			continue
		}
		if byOrder[id], err = s.orderLabel(c, s.lookUp(c.state, id)); err != nil {
			return err
		}
	}
	sheets, _ := strconv.Atoi(c.query("sheets"))
	sheets = max(min(sheets, table.Batch.Count, mostLabels/max(len(table.Batch.Panes), 1)), 1)
	first := min(table.Done, table.Batch.Count-sheets)
	for sheet := first; sheet < first+sheets; sheet++ {
		for i, number := range c.state.Tables.PieceNumbers(table, sheet) {
			id := table.Batch.Panes[i].Order
			own, wanted := byOrder[id]
			if !wanted {
				run.Void++
				continue
			}
			own.Corner = c.language.Say("Piece %d", number)
			if place := marks[id].Place; place > 0 {
				own.Corner += " · " + c.language.Say("Place %d", place)
			}
			run.Labels = append(run.Labels, own)
		}
	}
	return s.printLabels(c, run)
}

// placeLabels has one for each place at a table that holds an order, or for ?place=N alone.
func (s *server) placeLabels(c *call) error {
	s.speakAt(c, c.PathValue("table"))
	table, err := c.table()
	if err != nil {
		return err
	}
	run := labelRun{Back: "/table/" + url.PathEscape(table.Name)}
	for _, place := range c.state.Tables.Places(table.Name) {
		if only := c.query("place"); only != "" && only != strconv.Itoa(place.Number) {
			continue
		}
		order := s.lookUp(c.state, place.Order)
		order.ID = place.Order
		own, err := s.orderLabel(c, order)
		if err != nil {
			return err
		}
		own.Details[1] = strings.TrimSuffix(c.language.Say("%s of %s", c.language.Say("%d panes", order.Quantity), own.Headline)+", "+order.Customer, ", ")
		own.Headline, own.Corner = c.language.Say("Place %d", place.Number), c.language.Say("Table %s", table.Name)
		run.Labels = append(run.Labels, own)
	}
	return s.printLabels(c, run)
}

// packLabels has ?packs=N for packs of one glass and size, each of ?blanks=N or else of the glass's pack.
func (s *server) packLabels(c *call) error {
	s.speakAt(c, "")
	g, err := c.state.ChooseGlass(c.query("glass"))
	if err != nil {
		return err
	}
	size, err := api.Size{Width: api.Value(c.query("width")), Length: api.Value(c.query("length"))}.Parse(s.Config.Unit)
	packs, packsFault := c.labelCount("packs", 1)
	blanks, blanksFault := c.labelCount("blanks", max(g.Settings.Pack, 1))
	if err := cmp.Or(err, packsFault, blanksFault); err != nil {
		return err
	}
	own := label.Label{Headline: c.language.Figure(size.Text(s.Config.Unit)) + " " + string(s.Config.Unit), Corner: c.language.Say("Pack"), Name: g.Name}
	own.Details = [2]string{c.language.Say("%d blanks", blanks), c.language.Say("Printed %s", c.language.Date(c.state.Now.In(s.Config.Shifts.Location)))}
	if weight := kilograms(g, size, blanks); weight > 0 {
		own.Details[0] += ", " + c.language.Say("%d kg", weight)
	}
	own.Code, err = label.CodeOf(fmt.Sprintf("%s;%sx%s;%d", g.Name, size.Width.Decimal(s.Config.Unit), size.Length.Decimal(s.Config.Unit), blanks))
	if err != nil {
		return err
	}
	return s.printLabels(c, labelRun{Labels: slices.Repeat([]label.Label{own}, packs), Back: "/racks"})
}

func (c *call) labelCount(name string, usual int) (int, error) {
	count, err := strconv.Atoi(cmp.Or(c.query(name), strconv.Itoa(usual)))
	if err != nil || count < 1 || count > max(mostLabels, usual) {
		return 0, fmt.Errorf("%s: give a number from 1 to %d", name, mostLabels)
	}
	return count, nil
}
