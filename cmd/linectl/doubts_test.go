package main

import (
	"os"
	"strings"
	"testing"

	"linectl/internal/testkit"
)

func TestEachWayOutOfADoubtGivesItsPanes(t *testing.T) {
	const (
		list  = "Ref,W,H,Qty\nA,1000,500,3\nB,500,500,2\n"
		first = "3 in 1500000 on 3000"
		both  = "5 in 2000000 on 3000"
		twice = "10 in 4000000 on 3000"
		more  = "9 in 2800000 on 3000" // with 4 of 400 × 500
	)
	type ways map[string]string
	for orders, outcomes := range map[string]ways{
		// Two columns could be the size.
		"Width,Height,Pane size,Qty\n1100,600,1000x500,3\n600,600,500x500,2":                 {"--column size=3": both, "--column width=1 --column length=2": "5 in 2700000 on 3000"},
		"Door width,Door height,Size,Qty\n1100,600,1000x500,3\n600,600,500x500,2":            {"--column size=3": both},
		"Width,Height,Part width,Part height,Qty\n3000,2000,1000,500,3\n2500,2000,500,500,2": {"--column width=3 --column length=4": both},
		"Width,Height,Light width,Light height,Qty\n1100,600,1000,500,3":                     {"--column width=3 --column length=4": first},
		"Format,Kraća,Duža,Qty\n3000x2000,1000,500,3\n3000x2000,500,500,2":                   {"--column width=2 --column length=3": both},
		"Stock size,Finished width,Finished length,Qty\n3000x2000,1000,500,3":                {"--column width=2 --column length=3": first},
		"Sheet width,Sheet height,Cut-to,Qty\n3000,2000,1000x500,3":                          {"--column size=3": first},
		"Width,Height,A,B,Qty\n3000,2000,1000,500,3\n3000,2000,500,500,2":                    {"--column width=3 --column length=4": both},
		"Qty,Order,,Sash,\n,Width (a),Height (b),Width,Height\n3,1000,500,1100,600":          {"--column width=2 --column length=3": first},
		list + "Oznaka,Širina,Visina,Kom\nC,400,500,4":                                       {"--range 1:3 --range 5:": more},
		"Length,Width,Depth,Qty\n1000,6,500,3\n500,6,500,2":                                  {"--column width=1 --column length=3": both},
		// Two could be the quantity.
		"W,H,Amount (EUR)\n1000,500,90":               {"--column quantity=none": "1 in 500000 on 3000"},
		"W,H,Amount $,Kom\n1000,500,90,3":             {"--column quantity=4": first},
		"W,H,Kom,Amount\n1000,500,3,90\n500,500,2,40": {"--column quantity=3": both},
		"W,H,Price,Amount\n1000,500,40,20":            {"--column quantity=none": "1 in 500000 on 3000"},
		// Cells that look like orders go unused.
		"Ref,W,H,Qty,,Attic\nA,1000,500,3,,Ref,W,H,Qty\nB,500,500,2,,C,400,500,4": {"--range A:D --range E:": more, "--range A:D": both},
		"Ref,W,H,,Ref,W,H\nA,1000,500,,B,500,500":                                 {"--range A:C --range D:": "2 in 750000 on 3000"},
		list + ",,,7\nC,400,500,4":                                                {"--range 1:3 --range 5:": more},
		"Z,700,700,1\n" + list:                                                    {"--range 2:": both},
		list + "as last time 400x500":                                             {"--range 1:3": both},
		"W,H,Qty\n1000,500,3,17\n500,500,2,18":                                    {"--range A:C": both},
		// Some rows are no orders.
		"W,H,Qty,Is stock\n3000,2000,1,TRUE\n1000,500,3,FALSE":                                 {"--marked-rows skip": first},
		list + "Rohplatte,3000,2000,1":                                                         {"--marked-rows skip": both},
		"Kind,W,H,Qty\nSheet,3000,2000,1\nDoor,1000,500,3\nSheet,2000,2000,1\nShelf,500,500,2": {"--marked-rows skip": both},
		list + "Stock,3000,2000,1":                                                             {"--marked-rows skip": both},
		list + "#C,400,500,4":                                                                  {"--marked-rows skip": both, "--marked-rows keep": more},
		"W,H,Qty\n1000,500,3\n#400,500,4\n500,500,2":                                           {"--marked-rows skip": both},
		"Typ;Breite;Höhe;Anzahl\nLagerplatte;3000;2000;5\nZuschnitt;1000;500;3":                {"--marked-rows skip": first},
		"Vrsta;W;H;Qty\nPloča;3000;2000;5\nKomad;1000;500;3":                                   {"--marked-rows skip": first},
		"Ref,W,H,Qty\nAll windows,1000,500,3\nHall,1000,500,2\nBath,1000,500,1":                {"--range 1:1 --range 3:": first},
		"Ref,W,H,Windows,Panes per window\nA,1000,500,3,6":                                     {},
		// One list may repeat another, or be of stock.
		"Name,W,H,Qty\nA,1000,500,3\nB,500,500,2\n\nName,W,H,Qty\nA,1000,500,3\nB,500,500,2": {"--range 2:3": both, "--all-lists": twice},
		"Summary\n" + list + "By room\n" + list:                                              {"--range 3:4": both, "--range 7:8": both, "--all-lists": twice},
		"In cm\nW,H,Qty\n100,50,2\n\nW,H,Board\n100,50,a\n100,50,b":                          {"--range 3:3": "2 in 1000000 on 3000", "--range 6:7": "2 in 1000000 on 3000"},
		"Ukupno\n" + list + "Kat 1\nC,1000,500,1\nKat 2\nD,1000,500,2\nE,500,500,2":          {"--range 3:4": both},
		list + "Sheets on the truck\nS,3000,2000,1":                                          {"--range 2:3": both},
		list + "\nRef,Rest width,Rest height\nR,700,700":                                     {"--range 2:3": both},
		// A row stands for two panes.
		"W,H,Qty,Outside,Inside\n1000,500,3,Float 4,Float 4":                 {"--column glass=4": first, "--column glass=5": first},
		"W,H,Qty,Product\n1000,500,3,Float 4\n500,500,2,Sunguard Float 4 mm": {"--column glass=none": both},
	} {
		t.Chdir(t.TempDir())
		testkit.Must(t, os.WriteFile("orders", []byte(orders), 0o600))
		said, refused := cutOutcome(t, "--stock 3000x2000")
		if !refused {
			t.Errorf("%q is read: %s", orders, said)
		}
		for advice, want := range outcomes {
			if got, _ := cutOutcome(t, "--stock 3000x2000 "+advice); got != want || !strings.Contains(said, advice) {
				t.Errorf("%q: %s\nwith %s: %s, want %s", orders, said, advice, got, want)
			}
		}
	}
}

func TestASummarySheetIsNotCutWithTheOthers(t *testing.T) {
	t.Chdir(t.TempDir())
	testkit.Must(t, os.WriteFile("orders", []byte(book(t, "Overview\nw,h,qty\n1000,500,3", "Hall\nw,h,qty\n1000,500,1", "Attic\nw,h,qty\n1000,500,2")), 0o600))
	if said, refused := cutOutcome(t, "--stock 3000x2000 --all-sheets"); !refused || !strings.Contains(said, `--sheet "Hall"`) {
		t.Error(said)
	}
	if got, _ := cutOutcome(t, "--stock 3000x2000 --sheet Hall --sheet Attic"); got != "3 in 1500000 on 3000" {
		t.Error(got)
	}
}
