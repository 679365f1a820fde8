package orderfile

import (
	"fmt"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"linectl/glass"
	"linectl/internal/orderfile/cells"
	"linectl/internal/sample"
	"linectl/internal/testkit"
)

const plainFile = "id,width,length,quantity,rotate,due\nTür,1250,902.5,1200,yes,2027-04-03\nB,600,400,2,no,2027-04-23\n"

func plainOrders() []glass.Order {
	day := func(d int) time.Time { return time.Date(2027, 4, d, 0, 0, 0, 0, time.UTC) }
	return []glass.Order{
		{ID: "Tür", Size: glass.Size{Width: 1250 * glass.Millimetre, Length: 9025 * glass.Millimetre / 10}, Quantity: 1200, Rotate: true, Due: day(3)},
		{ID: "B", Size: sample.MM(600, 400), Quantity: 2, Due: day(23)},
	}
}

func encoded(t *testing.T, codec encoding.Encoding, text string) string {
	t.Helper()
	out, err := codec.NewEncoder().String(text)
	testkit.Must(t, err)
	return out
}

func workbook(t *testing.T, sheets ...string) string {
	t.Helper()
	book := excelize.NewFile()
	for _, sheet := range sheets {
		_, err := book.NewSheet(sheet)
		testkit.Must(t, err)
		for i, row := range [][]any{
			{"Week 14"}, {}, {"Label", "Width (m)", "Height [mm]", "Pcs", "Rotate", "Due"},
			{"Tür", 1.250, 902.5, 1200, true, plainOrders()[0].Due}, {"B", 0.6, "400", 2, false, "23.04.2027"}, {"Total", nil, nil, 1202},
		} {
			testkit.Must(t, book.SetSheetRow(sheet, fmt.Sprint("A", i+1), &row))
		}
	}
	data, err := book.WriteToBuffer()
	testkit.Must(t, err)
	return data.String()
}

func TestEveryWayToSaveAFileReadsTheSame(t *testing.T) {
	windows := strings.ReplaceAll(plainFile, "\n", "\r\n")
	for name, text := range map[string]string{
		"plain":               plainFile,
		"Excel's CSV UTF-8":   "\uFEFF" + windows,
		"Windows code page":   encoded(t, charmap.Windows1252, windows),
		"Excel's Unicode":     encoded(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), strings.ReplaceAll(windows, ",", "\t")),
		"UTF-16 with no mark": encoded(t, unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), plainFile),
		"old Mac":             strings.ReplaceAll(plainFile, "\n", "\r"),
		"German": "sep=;\nAufträge KW 14;;\n\nAuftrag;Anzahl;Breite (mm);Höhe (mm);Drehbar;Termin\n" +
			"Tür;1.200;1.250;902,5;ja;03.04.2027\n;;;;;\nB;2;600;400;nein;23.04.27\nSumme;1.202;;;;\n",
		"Spanish":   "Pedido;Ancho;Largo;Cantidad;Girar;Entrega\nTür;1 250;902,50;1200;sí;03/04/2027\nB;600;400;2;no;23/04/2027\n",
		"American":  `"Label", "W", "H", "QTY", "Rotate", "Due date"` + "\n" + `"Tür", "1,250", 902.5, "1,200", TRUE, 4/3/2027` + "\nB, 600 mm, 40 cm, 2, FALSE, 4/23/2027\n",
		"one cell":  "Name|Size|Count|Turn|Due\nTür|1250 x 902.5|1200|x|3 Apr 2027\nB|600×400 mm|2||2027/04/23\n",
		"units row": "id,w,h,qty,rotate,due\n-,[cm],[mm],pcs,-,-\nTür,125,902.5,1200,yes,2027-04-03\nB,60,400,2,no,2027-04-23\n",
		"xlsx":      workbook(t, "Orders"),
		"JSON": `{"orders": [{"id": "Tür", "width": 1250, "length": 902.500, "quantity": 1200, "rotate": true, "due": "2027-04-03"},
			{"id": "B", "width": "600 mm", "length": 4e2, "quantity": 2, "rotate": null, "due": "2027-04-23"}]}`,
	} {
		if got, err := Orders(File{name, []byte(text)}, Options{}); err != nil || !reflect.DeepEqual(Plain(got.Orders), plainOrders()) {
			t.Errorf("%s: %+v, %v", name, got, err)
		}
	}
}

func describe(list OrderList, unit glass.Unit) string {
	var parts []string
	for _, o := range list.Orders {
		parts = append(parts, fmt.Sprintf("%s: %d of %s", o.ID, o.Quantity, o.Size.Text(unit)))
	}
	return strings.Join(parts, "; ")
}

func TestWhatIsAmbiguousIsRefusedUntilItIsSaid(t *testing.T) {
	for _, c := range []struct {
		text, refusal string
		say           Options
		want          string
	}{
		{"w;h\n1,250;900", `row 2, column 1 (width): "1,250" could be 1250 or 1.250: say which with --decimal`, Options{Decimal: "point"}, "1250x900: 1 of 1250 × 900"},
		{"w,h,qty\n900,900,1.000", "could be 1.000 or 1000", Options{Decimal: "comma"}, "900x900: 1000 of 900 × 900"},
		{"id,w,h,due\na,9,9,03/04/2027", "row 2, column 4 (due): \"03/04/2027\" could have the day or the month first", Options{Dates: "dmy"}, "a: 1 of 9 × 9"},
		{"id,w,h\na,9,9\na,8,8", `row 3, column 1 (id): "a" is the id of row 2 too`, Options{NumberRepeats: true}, "a: 1 of 9 × 9; a/2: 1 of 8 × 8"},
		{"w,h,Lot\n9,9,40", "--column quantity=3", Options{Columns: map[string]string{"quantity": "lot"}}, "9x9: 40 of 9 × 9"},
		{"Breite,Länge,Höhe\n9,8,4", "could both be the length", Options{Columns: map[string]string{"length": "2", "quantity": "none"}}, "9x8: 1 of 9 × 8"},
		{"9,8\n9,8", "no header", Options{Columns: map[string]string{"width": "1", "length": "2"}}, "9x8: 1 of 9 × 8; 9x8/2: 1 of 9 × 8"},
		{"id,w,h\na,23 1/4,\"3' 3 1/4\"\"\"", "not in inches", Options{Unit: glass.In}, "a: 1 of 23 1/4 × 39 1/4"},
		{workbook(t, "May", "June"), "--sheet", Options{Sheets: []string{"June"}}, "Tür: 1200 of 1250 × 902.5; B: 2 of 600 × 400"},
	} {
		if got, err := Orders(File{"f", []byte(c.text)}, Options{}); err == nil || !strings.Contains(err.Error(), c.refusal) || got.Orders != nil {
			t.Errorf("%.40q: %v, want %q", c.text, err, c.refusal)
		}
		if got, err := Orders(File{"f", []byte(c.text)}, c.say); err != nil || describe(got, c.say.Unit) != c.want {
			t.Errorf("%.40q: %s, %v", c.text, describe(got, c.say.Unit), err)
		}
	}
}

func TestAnotherCodePageIsNotedOrGiven(t *testing.T) {
	file, notes := File{"f", []byte(encoded(t, charmap.Windows1250, "id,w,h\nŁódź,9,9"))}, ""
	_, err := Orders(file, Options{Note: func(text string) { notes += text }})
	got, _ := Orders(file, Options{Encoding: "windows-1250"})
	if err != nil || !strings.Contains(notes, "--encoding") || got.Orders[0].ID != "Łódź" {
		t.Errorf("%v, notes %q, %+v", err, notes, got)
	}
}

func TestAllErrorsAreListedAtOnce(t *testing.T) {
	_, err := Orders(File{"f", []byte("id,width,length,quantity,rotate\na,0,9,1,no\nb,9,x,2.5,maybe\nc,9,9,5,1,no\nd,9,9,,no\ne,25000,9,999999999,no\n")}, Options{})
	for _, want := range []string{
		"8 errors", "row 2, column 2 (width): it is zero", "row 3, column 3 (length)", "not a whole number", "neither yes nor no",
		"row 4: it has 6 cells", "row 5, column 4 (quantity): it is empty", "limit of 20000 mm", "above 100000000",
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("no %q in: %v", want, err)
		}
	}
}

func TestWhatIsNoListIsRefused(t *testing.T) {
	for text, want := range map[string]string{
		"": "empty", "id,width,length\n": "no orders", "\xd0\xcf\x11\xe0": "save it as", "PK\x03\x04": "no readable", "ab\x00\x00c": "not text",
		"[{\"id\": 1,\n}]": "line 2", "w,h,id\n9,9,\"a\n8,8,b\n7,7,c\n": "opens a quote", "w,h\n" + strings.Repeat("9,9\n", cells.MaxRows+1): "limit",
	} {
		if _, err := Orders(File{"f", []byte(text)}, Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.30q: %v, want %q", text, err, want)
		}
	}
	if _, err := Load("f", strings.NewReader(strings.Repeat("x", MaxBytes+1))); err == nil {
		t.Error("a file past the limit was read")
	}
}

func TestStockAndMatrix(t *testing.T) {
	stock, err := ReadStock(File{"f", []byte("Breite;Länge;Anzahl;Preis\n3210;2250;;41,50 €\n900;800;3;0\n")}, Options{})
	if want := []Stock{{Stock: glass.Stock{Size: sample.MM(3210, 2250), Quantity: glass.Unlimited, Cost: 415_000}}, {Stock: glass.Stock{Size: sample.MM(900, 800), Quantity: 3}}}; err != nil || !reflect.DeepEqual(stock.Stock, want) {
		t.Errorf("%+v, %v", stock, err)
	}
	for _, text := range []string{"1.5,,3\n0,2,0.25\n", "\uFEFF1,5;;3\r\n0;2;0,25\r\n"} {
		matrix, err := ReadMatrix(File{"f", []byte(text)}, Options{})
		if err != nil || !reflect.DeepEqual(matrix.Costs, [][]int64{{150, -1, 300}, {0, 200, 25}}) || matrix.Decimal(175) != "1.75" {
			t.Errorf("%q: %+v, %v", text, matrix, err)
		}
	}
}

func FuzzOrders(f *testing.F) {
	for _, seed := range []string{plainFile, "sep=;\nw;h\n1,5;2", `[{"size": "9x9"}]`} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		orders, _ := Orders(File{"f", data}, Options{})
		seen := map[string]bool{}
		for _, order := range orders.Orders {
			if err := order.Validate(); err != nil || seen[order.ID] {
				t.Fatalf("%+v: %v", order, err)
			}
			seen[order.ID] = true
		}
	})
}
