package panel

import (
	"fmt"
	"html/template"
	"image/color"
	"net/url"
	"strconv"
	"strings"

	"github.com/boombuler/barcode"
	"github.com/boombuler/barcode/code128"
	"github.com/boombuler/barcode/qr"

	"linectl/store"
)

type label struct {
	store.Order
	Piece, Place int
	Barcode      template.HTML
	Square       bool // the code is
}

// labelsPage has a label for each wanted pane of the sheet in hand, or of ?sheets=N from
// that one on. Once the batch is finished, they are those of its last sheets.
func (s *server) labelsPage(c *call) error {
	const most = 2000
	table, err := c.batch()
	if err != nil {
		return err
	}
	data := struct {
		Labels []label
		Void   int
		Back   string
	}{Back: "/table/" + url.PathEscape(table.Name)}
	byOrder := map[string]label{}
	for id, mark := range s.drawing(c.state, table.Batch, table.Name, 0).Marks {
		if mark.Void {
			continue
		}
		code, err := barcodeOf(id)
		if err != nil {
			return err
		}
		byOrder[id] = label{Order: s.lookUp(c.state, id), Place: mark.Place, Barcode: code, Square: !fitsCode128(id)}
	}
	sheets, _ := strconv.Atoi(c.query("sheets"))
	sheets = max(min(sheets, table.Batch.Count, most/max(len(table.Batch.Panes), 1)), 1)
	first := min(table.Done, table.Batch.Count-sheets)
	for sheet := first; sheet < first+sheets; sheet++ {
		for i, number := range c.state.Tables.PieceNumbers(table, sheet) {
			own, wanted := byOrder[table.Batch.Panes[i].Order]
			if !wanted {
				data.Void++
				continue
			}
			own.Piece = number
			data.Labels = append(data.Labels, own)
		}
	}
	return render(s, c, "labels", data)
}

func fitsCode128(id string) bool {
	const longest = 16
	return len(id) <= longest && !strings.ContainsFunc(id, func(r rune) bool { return r > '~' })
}

// barcodeOf draws an id as Code 128, or as a QR code if it is not short ASCII.
func barcodeOf(id string) (template.HTML, error) {
	var code barcode.Barcode
	var err error
	quiet, height := 10, 40
	if fitsCode128(id) {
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
