package orderfile

import (
	"archive/zip"
	"bytes"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"linectl/internal/testkit"
)

func TestWhatCanBeReadOnlyOneWayIsNotDoubted(t *testing.T) {
	for _, columns := range []string{
		"Sheet size\n3210x2250\n3210x2250", "Glass size\n3210x2250\n3210x2250", "Size\n800 x 1200\n655x430", "Size (in)\n47.24x31.5\n25.79x16.93",
		"Window width,Window height\n1300,900\n755,530", "X,Y\n0,0\n1200,400", "Notch width,Notch height\n700,500\n400,300", ",Labour,Sum\n,450,900\n,300,600",
		",Stock,3210,2250\n,,2000,1500\n,,,", "Kind\nSheet good\nSheet good", "Sheet\n1\n2", "Stock\nyes\nno", "Depth\n70\n70", ",,\n,4.8,120\n,0.56,14",
	} {
		cells := strings.Split(columns, "\n")
		expect(t, map[string]string{"w,h,qty," + cells[0] + "\n1200,800,5," + cells[1] + "\n655,430,2," + cells[2]: two})
	}
	expect(t, map[string]string{
		"Amount,w,h,Price\n5,1200,800,40\n2,655,430,12":                                                        two,
		"First floor\nRef,w,h,qty\nA,1200,800,5\nSecond floor\nA,1200,800,5":                                   "5×1200x800; 5×1200x800",
		"Clear 4\nRef,w,h\nA,900,600\nMirror 6\nw,h,Ref,Edges\n900,600,A,raw":                                  "1×900x600 [Clear 4]; 1×900x600 [Mirror 6]",
		"Name,w,h,qty\nDoor,1200,800,5\nBoard,655,430,2":                                                       two,
		"id,w,h,qty\nSTOCK-17,1200,800,5\nSO-18,655,430,2":                                                     two,
		"id,w,h,qty\n#A,1200,800,5\n#B,655,430,2":                                                              two,
		"Name,Size,,,qty\nA,1200,x,800,5\nB,655,×,430,2":                                                       two,
		"Size,qty\n4 x 1200 x 800,5":                                                                           "5×1200x800 [4 mm]",
		"Width,Length,Height\n6,1200,800\n655,6,430":                                                           "1×1200x800 [6 mm]; 1×655x430 [6 mm]",
		"w,h,May turn\n900,600,n\n800,600,y":                                                                   "1×900x600 fixed; 1×800x600 turns",
		"w,h,qty,Label\n1200,800,5," + strings.Repeat("a", 300) + "\n655,430,2":                                two,
		`{"panes": {"door": {"w": 1200, "h": 800, "qty": 5}, "top": {"w": 655, "h": 430, "qty": 2}}}`:          two,
		newSheet(t, []any{"Size", nil, "qty"}, []any{1200, 800, 5}, []any{655, 430, 2}).merge("A1:B1").saved(): two,
	})
}

func TestACellOfAnotherKindThanItsFieldIsRefused(t *testing.T) {
	fresh := func() sheet { return newSheet(t, []any{"w", "h", "qty"}, []any{900, 600, 45000}) }
	for text, want := range map[string]string{
		fresh().style("C2:C2", excelize.Style{NumFmt: 14}).saved():         "column 3 (quantity): it is a date",
		fresh().format("C2:C2", "d-mmm").saved():                           "it is a date",
		fresh().format("A2:A2", "[h]:mm").saved():                          "column 1 (width): it is a date",
		fresh().format("C2:C2", `#,##0\ [$zł-415]`).saved():                "it is money",
		fresh().format("C2:C2", `"€"0`).saved():                            "--column quantity=3",
		newSheet(t, []any{"w", "h", "qty"}, []any{900, 600, true}).saved(): "not a number",
	} {
		if list, _, err := read(text, Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s, %v, want %q", brief(list), err, want)
		}
	}
	for _, code := range []string{`0 "pcs"`, `0\ \m\m`, `[$-407]#,##0`, `[Red]0`, "General"} {
		expect(t, map[string]string{fresh().format("C2:C2", code).saved(): "45000×900x600"})
	}
}

func TestOtherWorkbooksAreRefusedByTheirName(t *testing.T) {
	for part, want := range map[string]string{"content.xml": ".ods", "xl/workbook.bin": ".xlsb"} {
		var data bytes.Buffer
		archive := zip.NewWriter(&data)
		_, err := archive.Create(part)
		testkit.Must(t, err)
		testkit.Must(t, archive.Close())
		if _, _, err := read(data.String(), Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v, want %s", err, want)
		}
	}
	if _, _, err := read("\xd0\xcf\x11\xe0", Options{}); err == nil || !strings.Contains(err.Error(), ".xls workbook") {
		t.Error(err)
	}
}

func TestAFaultOfManyCellsIsSaidOnce(t *testing.T) {
	_, _, err := read("w;h\n"+strings.Repeat("1,250;1,100\n", 100), Options{})
	if err == nil || strings.Count(err.Error(), "--decimal point") != 1 || !strings.Contains(err.Error(), "and 192 more") {
		t.Error(err)
	}
}

func TestTitlesOutsideARangeStillHold(t *testing.T) {
	const text = "All sizes in cm\nClear 4\nw,h\n90,60\nMirror 6\n80,60\n70,60"
	list, notes, err := read(text, Options{Ranges: []string{"6:6"}})
	if brief(list) != "1×800x600 [Mirror 6]" || !strings.Contains(notes, "row 4 and row 7 are outside") {
		t.Errorf("%s, %v, %s", brief(list), err, notes)
	}
	for ranges, want := range map[string]string{"1:5 5:9": "cut twice", "9:2": "no range", "row 3": "no range", "20:30": "no orders"} {
		if _, _, err := read(text, Options{Ranges: strings.Fields(ranges)}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", ranges, err)
		}
	}
}

func TestNumbersAndARangeReadAListWhateverSurroundsIt(t *testing.T) {
	clutter := [][]string{
		{"Nalog 118"}, {"Kupac", "Acme", "Petak", "Split", "x", "y"}, {"Datum:", "3.4.2027"}, {"Ploča", "3210", "2250", "4", "900", "800"}, {"Stock"},
		{"Name", "Width", "Height", "Qty"}, {"", "", "", "17"}, {"Summary"}, {},
	}
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 0))
		var rows [][]string
		litter := func() {
			for range random.IntN(4) {
				rows = append(rows, clutter[random.IntN(len(clutter))])
			}
		}
		place := random.Perm(4)
		add := func(cells ...string) {
			row := make([]string, 4)
			for i, cell := range cells {
				row[place[i]] = cell
			}
			rows = append(rows, row)
		}
		litter()
		if random.IntN(2) == 0 {
			add("Širina", "Visina", "Kom", "Naziv")
		}
		add("1200", "800", "5", "vrata")
		add("655", "430", "2", "prozor")
		options := Options{Ranges: []string{fmt.Sprintf("%d:%d", len(rows)-1, len(rows))}, Columns: map[string]string{}}
		for i, field := range []string{"width", "length", "quantity"} {
			options.Columns[field] = fmt.Sprint(place[i] + 1)
		}
		litter()
		var text strings.Builder
		separator := []string{",", ";", "\t"}[random.IntN(3)]
		for _, row := range rows {
			text.WriteString(strings.Join(row, separator) + "\n")
		}
		if list, _, err := read(text.String(), options); err != nil || brief(list) != two {
			t.Errorf("%q with %v %v: %s, %v", text.String(), options.Ranges, options.Columns, brief(list), err)
		}
	}
}
