package panel

import (
	"errors"
	"fmt"
	"html/template"
	"image/color"
	"strconv"
	"strings"

	"github.com/boombuler/barcode"
	"github.com/boombuler/barcode/code128"
	"github.com/boombuler/barcode/qr"

	"linectl/cutter"
	"linectl/internal/line"
	"linectl/internal/report"
	"linectl/store"
)

type card struct {
	line.Ready
	Drawing report.Drawing
}

func (s *server) tablePage(c *call) error {
	const shown = 12
	table, err := c.table()
	if err != nil {
		return err
	}
	data := struct {
		line.Table
		Ask      string // the question that covers the page, if any
		Drawing  report.Drawing
		Step     report.Step
		Unwanted []string
		Cards    []card
		Queued   int
		Counts   []int
		Reasons  []string
	}{
		Table: table, Ask: c.query("ask"), Unwanted: c.state.Unwanted(table),
		Drawing: drawing(c.state, table.Batch, tableFont), Reasons: []string{"Ran off the score", "Dropped", "Scratch or chip", "Flaw in the glass"},
	}
	if table.Cut > 0 && data.Ask == "" {
		data.Drawing.Cut = table.Cut
		data.Step = data.Drawing.Steps()[table.Cut-1]
	}
	for _, count := range []int{2, 3, 4, 5, 10, 20, 50, 100} {
		if count < data.Left() {
			data.Counts = append(data.Counts, count)
		}
	}
	queue := c.state.Ready(table.Name)
	data.Queued = len(queue)
	for _, ready := range queue[:min(len(queue), shown)] {
		small := drawing(c.state, ready.Queued, 1.5*cardFont)
		small.Thumbnail = true
		data.Cards = append(data.Cards, card{ready, small})
	}
	return render(s, c, "table", data)
}

func (c *call) batch() (line.Table, error) {
	table, err := c.table()
	if err == nil && table.Batch.Count == 0 {
		err = errors.New("this table has not started a pattern")
	}
	return table, err
}

func (*server) tableSheetPage(c *call) error {
	table, err := c.batch()
	if err != nil {
		return err
	}
	plan := cutter.Plan{Patterns: []cutter.Pattern{table.Batch.Pattern}}
	return c.print(table.Batch.Glass+" at table "+table.Name, c.state.Glass[table.Batch.Glass], plan)
}

type label struct {
	store.Order
	Barcode template.HTML
}

// labelsPage has a label for each pane of one sheet, or of ?sheets=N.
func (s *server) labelsPage(c *call) error {
	const most = 2000
	table, err := c.batch()
	if err != nil {
		return err
	}
	var sheet, labels []label
	for _, pane := range table.Batch.Panes {
		order := c.state.Orders[pane.Order]
		if g := c.state.Glass[table.Batch.Glass]; g == nil || !c.state.Serves(g.Name, pane, order) {
			order = store.Order{}
			order.ID = pane.Order
			order.Size = pane.Size
			order.Glass = table.Batch.Glass
		}
		code, err := barcodeOf(order.ID)
		if err != nil {
			return err
		}
		sheet = append(sheet, label{order, code})
	}
	sheets, _ := strconv.Atoi(c.query("sheets"))
	for range max(min(sheets, table.Batch.Count, most/len(sheet)), 1) {
		labels = append(labels, sheet...)
	}
	return render(s, c, "labels", labels)
}

// barcodeOf draws an id as Code 128, or as a QR code if it is not short ASCII.
func barcodeOf(id string) (template.HTML, error) {
	const longest = 16
	var code barcode.Barcode
	var err error
	quiet, height := 10, 40
	if len(id) <= longest && !strings.ContainsFunc(id, func(r rune) bool { return r > '~' }) {
		code, err = code128.Encode(id)
	} else {
		quiet, height = 4, 1
		code, err = qr.Encode(id, qr.M, qr.Unicode)
	}
	if err != nil {
		return "", fmt.Errorf("barcode of %q: %w", id, err)
	}
	var bars strings.Builder
	size := code.Bounds().Size()
	for i := range size.X * size.Y {
		if x, y := i%size.X, i/size.X; color.GrayModel.Convert(code.At(x, y)) == (color.Gray{}) {
			fmt.Fprintf(&bars, "M%d %dh1v%dh-1z", x, y, height)
		}
	}
	return template.HTML(fmt.Sprintf(`<svg viewBox="%d -2 %d %d" shape-rendering="crispEdges"><path d="%s"/></svg>`,
		-quiet, size.X+2*quiet, size.Y*height+4, bars.String())), nil
}
