package layouts_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"linectl/glass"
	"linectl/internal/layouts"
	"linectl/internal/orderfile"
	"linectl/internal/sample"
	"linectl/internal/testkit"
)

type options = orderfile.Options

func numbered(width, length, quantity string) map[string]string {
	return map[string]string{"width": width, "length": length, "quantity": quantity}
}

func save(folder layouts.Folder, text string, r layouts.Request) (string, error) {
	file := orderfile.File{Name: "first.csv", Data: []byte(text)}
	result, err := folder.Read(file, r)
	if err != nil {
		return "", err
	}
	return folder.Save("acme", file, result)
}

// outcome returns a file's panes and what the reader said of them, or its refusal.
func outcome(folder layouts.Folder, name, text string, r layouts.Request) string {
	result, err := folder.Read(orderfile.File{Name: name, Data: []byte(text)}, r)
	if err != nil {
		return err.Error()
	}
	result.NameGlass()
	var panes []string
	for _, o := range result.Orders {
		pane := fmt.Sprintf("%d×%sx%s %s", o.Quantity, o.Size.Width.Decimal(glass.MM), o.Size.Length.Decimal(glass.MM), o.Glass)
		if !o.Due.IsZero() {
			pane += o.Due.Format("Jan 2")
		}
		panes = append(panes, strings.TrimSpace(pane))
	}
	return "[" + strings.Join(panes, "; ") + "] " + result.Summary
}

func TestALaterFileIsReadByItsLayoutOrRefused(t *testing.T) {
	const (
		header  = "Naziv;Širina;Visina;Kom\n"
		summary = "Summary\nW,H,Qty\n"
		detail  = "Placed\nW,H,Board\n"
	)
	foreign := layouts.Request{Options: options{Columns: numbered("2", "3", "4"), FileUnit: glass.CM}, Glass: "clear"}
	for _, c := range []struct {
		first string
		said  layouts.Request
		later map[string]string
	}{
		{header + "a;90;60;1", foreign, map[string]string{
			"Nalog 7\n" + strings.ToUpper(header) + "b;80;50;2\nc;70;40;3": `[2×800x500 clear; 3×700x400 clear] later.csv: 2 rows, 5 panes, 1.64 m², sizes in cm, no glass named, by the layout "acme"`,
			"Sizes in mm\n" + header + "b;800;500;2":                       "[2×800x500 clear]",
			"Naziv;Kom;Širina;Visina\nb;2;80;50":                           "no header",
			"Naziv;Širina;Visina;Kom;Serija\nb;80;50;2;3":                  "the layout's only",
			"width,length\n800,500":                                        "[1×800x500] later.csv: 1 row, 1 pane, 0.40 m², sizes in mm, no glass named",
		}},
		{"w;h;due\n900,5;600;23/04/2027", layouts.Request{}, map[string]string{"w;h;due\n1.250;600;03/04/2027": "[1×1250x600 Apr 3]"}},
		{"w,h,qty\n900,600,1\n,,7", layouts.Request{Options: options{Ranges: []string{"1:2"}}}, map[string]string{
			"w,h,qty\n900,600,1\n800,500,2\n\n700,400,3\n,,9": "[1×900x600; 2×800x500; 3×700x400]",
		}},
		{summary + "900,600,1\n800,500,1\n" + detail + "900,600,a\n800,500,a", layouts.Request{Options: options{Ranges: []string{"3:4"}}}, map[string]string{
			summary + "700,400,2\n" + detail + "700,400,a\n700,400,b":  "[2×700x400]",
			"Job 2\n" + summary + "700,400,2\n" + detail + "700,400,a": "the header is in row 3",
		}},
		{"w,h,,x\n900,600,,500,400", layouts.Request{Options: options{Ranges: []string{"A1:B2"}}}, map[string]string{"w,h,,x\n900,600,,500,400\n800,500": "[1×900x600; 1×800x500]"}},
	} {
		folder := layouts.Folder(filepath.Join(t.TempDir(), "new"))
		if said, err := save(folder, c.first, c.said); err != nil || !strings.Contains(said, "will be read by it") {
			t.Fatalf("%q: %s, %v", c.first, said, err)
		}
		for text, want := range c.later {
			if got := outcome(folder, "later.csv", text, layouts.Request{}); !strings.Contains(got, want) {
				t.Errorf("%q: %s, want %s", text, got, want)
			}
		}
	}
}

func TestWhatIsSaidOverrulesALayout(t *testing.T) {
	const text = "w,h,Lot,Bay\n90,60,2,3"
	folder := layouts.Folder(t.TempDir())
	_, err := save(folder, text, layouts.Request{Options: options{Columns: map[string]string{"quantity": "3"}, FileUnit: glass.CM}})
	testkit.Must(t, err)
	for want, r := range map[string]layouts.Request{
		"[3×900x600]":          {Options: options{Columns: map[string]string{"quantity": "4"}}},
		"[2×90x60]":            {Options: options{FileUnit: glass.MM}},
		"none is the quantity": {Layout: layouts.None},
		`which has ["acme"]`:   {Layout: "other"},
		"cannot name a layout": {Layout: "../acme"},
	} {
		if got := outcome(folder, "f", text, r); !strings.Contains(got, want) {
			t.Errorf("%s, want %s", got, want)
		}
	}
}

func TestARangeThatNoLaterFileCouldFollowIsNotSaved(t *testing.T) {
	folder := layouts.Folder(t.TempDir())
	_, err := save(folder, "w,h\n900,600\n800,500", layouts.Request{Options: options{Ranges: []string{"1:2"}}})
	if names, _ := folder.Names(); err == nil || len(names) > 0 {
		t.Errorf("%v, %v", names, err)
	}
}

func TestTinyPanesGetALayoutOnlyWithTheirUnit(t *testing.T) {
	r := layouts.Request{Options: options{Blank: sample.MM(3210, 2250)}}
	if _, err := save(layouts.Folder(t.TempDir()), "w,h\n90,60", r); err == nil || !strings.Contains(err.Error(), "--file-units cm") {
		t.Error(err)
	}
	r.FileUnit = glass.MM
	_, err := save(layouts.Folder(t.TempDir()), "w,h\n90,60", r)
	testkit.Must(t, err)
}

func TestSourcesWithOneHeaderOrNoneAreToldApartByTheirFilesNames(t *testing.T) {
	const text = "w,h\n90,60"
	folder := layouts.Folder(t.TempDir())
	write := func(name, text string) {
		testkit.Must(t, os.WriteFile(filepath.Join(string(folder), name), []byte(text), 0o600))
	}
	expect := func(name, text, want string) {
		t.Helper()
		if got := outcome(folder, name, text, layouts.Request{}); !strings.Contains(got, want) {
			t.Errorf("%s: %s, want %s", name, got, want)
		}
	}
	write("north.toml", "header = ['w', 'h']\nunits = 'cm'")
	write("south.toml", "header = ['w', 'h']\nunits = 'in'")
	expect("a.csv", text, `"north" and "south" both fit`)
	write("south.toml", "header = ['w', 'h']\nunits = 'in'\nfile-name = 's-*'")
	write("bare.toml", "file-name = '*.dat'\n[column]\nwidth = '2'\nlength = '1'")
	expect("a.csv", text, "[1×900x600]")
	expect("in/s-7.csv", text, "[1×2286x1524]")
	expect("x.dat", "600 900", "[1×900x600]")
	write("bare.toml", "unit = 'cm'")
	expect("a.csv", text, "bare.toml cannot be read: the key unit is unknown")
}
