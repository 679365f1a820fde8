package orderfile

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"linectl/internal/testkit"
)

// sheet is a workbook of one worksheet, as excelize writes it.
type sheet struct {
	*testing.T
	book *excelize.File
}

const sheetName = "Sheet1"

func newSheet(t *testing.T, rows ...[]any) sheet {
	t.Helper()
	s := sheet{t, excelize.NewFile()}
	for i, row := range rows {
		testkit.Must(t, s.book.SetSheetRow(sheetName, fmt.Sprint("A", i+1), &row))
	}
	return s
}

func (s sheet) style(area string, style excelize.Style) sheet {
	id, err := s.book.NewStyle(&style)
	testkit.Must(s, err)
	from, to, _ := strings.Cut(area, ":")
	testkit.Must(s, s.book.SetCellStyle(sheetName, from, to, id))
	return s
}

func (s sheet) format(area, code string) sheet {
	return s.style(area, excelize.Style{CustomNumFmt: &code})
}

func (s sheet) merge(areas ...string) sheet {
	for _, area := range areas {
		from, to, _ := strings.Cut(area, ":")
		testkit.Must(s, s.book.MergeCell(sheetName, from, to))
	}
	return s
}

// saved returns the file, with some of its XML replaced.
func (s sheet) saved(swaps ...string) string {
	data, err := s.book.WriteToBuffer()
	testkit.Must(s, err)
	archive, err := zip.NewReader(bytes.NewReader(data.Bytes()), int64(data.Len()))
	testkit.Must(s, err)
	var out bytes.Buffer
	edited := zip.NewWriter(&out)
	for _, part := range archive.File {
		from, err := part.Open()
		testkit.Must(s, err)
		text, err := io.ReadAll(from)
		testkit.Must(s, err)
		to, err := edited.Create(part.Name)
		testkit.Must(s, err)
		_, err = strings.NewReplacer(swaps...).WriteString(to, string(text))
		testkit.Must(s, err)
	}
	testkit.Must(s, edited.Close())
	return out.String()
}

func TestWorkbooksAsExcelStoresThem(t *testing.T) {
	header := []any{"id", "w", "h", "qty", "glass"}
	corrected := newSheet(t, header, []any{"A", 1200, 800, 5}, []any{"B", nil, 430, 2})
	testkit.Must(t, corrected.book.SetCellRichText(sheetName, "B3", []excelize.RichTextRun{{Text: "640", Font: &excelize.Font{Strike: true}}, {Text: " 655"}}))
	expect(t, map[string]string{
		newSheet(t, header, []any{"A", 120, 80, 5}, []any{"B", 65.5, 43, 2}).format("B2:C3", `0.0\ "cm";[Red]-0.0`).saved():                          two,
		newSheet(t, header, []any{"A", 1200, 800, 5}, []any{"B", 655, 430, 2}).format("B2:C3", `0.000,"m"`).saved():                                  two,
		newSheet(t, header, []any{"A", 20.5, 30, 1}).format("B2:C2", `# ??/??`).saved():                                                              "1×520.7x762",
		newSheet(t, header, []any{"A", 1200, 800, 77}, []any{"B", 655, 430, 2}).saved(">77<", ">4.9999999999999991<"):                                two,
		newSheet(t, header, []any{"A", 900, 600, 1, "Satin"}, []any{nil, 800, 600, 2}).merge("A2:A3", "E2:E3").saved():                               "1×900x600 [Satin]; 2×800x600 [Satin]",
		newSheet(t, header, []any{"A", 900, 600, 3, nil, "rush"}, []any{nil, nil, nil, nil, nil, "polish"}).merge("B2:B3", "C2:C3", "D2:D3").saved(): "3×900x600 ! goes on with",
		newSheet(t, header, []any{"Mirror 6"}, []any{"A", 900, 600, 1}, []any{"Clear 4"}, []any{"B", 800, 600, 2}).merge("A2:E2", "A4:E4").saved():   "1×900x600 [Mirror 6]; 2×800x600 [Clear 4]",
		corrected.saved(): two,
	})
}

func TestWhatAWorkbookShowsIsWhatIsRead(t *testing.T) {
	s := newSheet(t, []any{"id", "w", "h", "Chance (%)", "due"}, []any{42, 900, 600, 0.8, 45018}, []any{1.1, 900, 600, 1}, []any{77, 900, 600, 0.05})
	s.format("A2:A2", "00000").style("D2:D4", excelize.Style{NumFmt: 9}).merge("E2:E4")
	testkit.Must(t, s.book.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: new(true)}))
	list, _, err := read(s.saved(">77<", ">2.2999999999999998<"), Options{})
	testkit.Must(t, err)
	var got []string
	for _, o := range list.Orders {
		got = append(got, fmt.Sprint(o.ID, " ", 1000-o.Doubt, " ", o.Due.Format(time.DateOnly)))
	}
	if want := "[00042 800 2027-04-03 1.1 1000 2027-04-03 2.3 50 2027-04-03]"; fmt.Sprint(got) != want {
		t.Error(got)
	}
}

func TestAWorkbookThatLacksValuesIsRefused(t *testing.T) {
	s := newSheet(t, []any{"id", "w", "h", "qty"}, []any{"A", 900, 600, 77}, []any{"B & Co", 800, 600, 1})
	const quantity = `<c r="D2"><v>77</v></c>`
	for want, swaps := range map[string][]string{
		"row 2, column 4 (quantity): it is a formula whose result was not saved": {quantity, `<c r="D2"><f>1+1</f></c>`},
		"was not saved":              {quantity, `<c r="D2"><f>1+1</f><v>0</v></c>`, "<calcPr ", `<calcPr fullCalcOnLoad="1" `},
		"gives the error #DIV/0!":    {quantity, `<c r="D2" t="e"><f>1/0</f><v>#DIV/0!</v></c>`},
		"damaged (at row 2: XML":     {quantity, `<c r="D2"><v>7</c>`},
		"damaged (XML syntax":        {"&amp;", "&"},
		"text of cell D2 is missing": {quantity, `<c r="D2" t="s"><v>99</v></c>`},
	} {
		if list, _, err := read(s.saved(swaps...), Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s, %v, want %q", brief(list), err, want)
		}
	}
}

// farColumn returns a workbook whose rows each have a cell in the last column, and a vast merge.
func farColumn(t *testing.T, rows int) string {
	var xml strings.Builder
	for y := 2; y < rows+2; y++ {
		fmt.Fprintf(&xml, `<row r="%d"><c><v>900</v></c><c><v>600</v></c><c><v>1</v></c><c r="XFD%[1]d" t="str"><v>far</v></c></row>`, y)
	}
	return newSheet(t, []any{"w", "h", "qty"}).saved("</sheetData>", xml.String()+`</sheetData><mergeCells><mergeCell ref="XFD2:XFD1048576"/></mergeCells>`)
}

func TestAFarColumnCostsNoMoreThanANearOne(t *testing.T) {
	const rows = 2000
	text := farColumn(t, rows)
	list, _, err := read(text, Options{})
	if err != nil || len(list.Orders) != rows {
		t.Fatalf("%d orders, %v", len(list.Orders), err)
	}
	r, err := newReader(File{"f", []byte(text)}, Options{}, ordersRole)
	testkit.Must(t, err)
	testkit.Must(t, r.readRecords())
	if held := len(r.records[0].row.Cells); held != 4 {
		t.Errorf("a row holds %d cells", held)
	}
}

// LibreOffice Calc 7.4 saved this from libreoffice.fods, and computed its formulas.
func TestAWorkbookFromLibreOffice(t *testing.T) {
	data, err := os.ReadFile("testdata/libreoffice.xlsx")
	testkit.Must(t, err)
	list, notes, err := read(string(data), Options{Marked: "skip"})
	testkit.Must(t, err)
	if want := "6×1200x800 [Clear 4 mm]; 2×833.3x430 [Clear 4 mm]; 1×500x400 [Mirror 6 mm]"; brief(list) != want {
		t.Errorf("%s\n%s", brief(list), notes)
	}
	if o := list.Orders[1]; o.ID != "0008" || o.Doubt != 250 || o.Due.Format(time.DateOnly) != "2027-04-03" {
		t.Errorf("%+v", o)
	}
	for _, want := range []string{"row 6 is hidden", "row 7 is struck through", "row 10 is a total"} {
		if !strings.Contains(notes, want) {
			t.Errorf("no %q in: %s", want, notes)
		}
	}
	stock, err := ReadStock(File{"f", data}, Options{SharedWithOrders: true})
	if err != nil || len(stock.Stock) != 2 || stock.Stock[1].Cost.Decimal() != "120" || stock.Stock[1].Type.Name != "mirror 6 mm" {
		t.Errorf("%+v, %v", stock.Stock, err)
	}
}
