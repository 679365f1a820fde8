package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"linectl/internal/report"
	"linectl/internal/testkit"
)

// book returns a workbook. Each sheet is its name on a line, then CSV. A row that starts
// with ~ is hidden, and one with - is struck through.
func book(t *testing.T, sheets ...string) string {
	t.Helper()
	file := excelize.NewFile()
	struck, err := file.NewStyle(&excelize.Style{Font: &excelize.Font{Strike: true}})
	testkit.Must(t, err)
	for _, sheet := range sheets {
		lines := strings.Split(sheet, "\n")
		_, err := file.NewSheet(lines[0])
		testkit.Must(t, err)
		for i, line := range lines[1:] {
			testkit.Must(t, file.SetSheetRow(lines[0], fmt.Sprint("A", i+1), new(strings.Split(strings.TrimLeft(line, "~-"), ","))))
			testkit.Must(t, file.SetRowVisible(lines[0], i+1, line[0] != '~'))
			if line[0] == '-' {
				testkit.Must(t, file.SetRowStyle(lines[0], i+1, i+1, struck))
			}
		}
	}
	data, err := file.WriteToBuffer()
	testkit.Must(t, err)
	return data.String()
}

// cutOutcome runs cut, and returns its panes, their area in mm² and their blanks, or else its refusal.
func cutOutcome(t *testing.T, flags string) (outcome string, refused bool) {
	t.Helper()
	var out, said bytes.Buffer
	if status := run(t.Context(), strings.Fields("cut orders --effort 5ms --json "+flags), nil, &out, &said); status != 0 {
		return said.String(), true
	}
	var plans report.CutsJSON
	var one report.GlassPlanJSON
	testkit.Must(t, json.Unmarshal(out.Bytes(), &plans))
	testkit.Must(t, json.Unmarshal(out.Bytes(), &one))
	if plans.Plans == nil {
		plans.Plans = append(plans.Plans, one)
	}
	var parts []string
	for _, plan := range plans.Plans {
		panes := 0
		for _, pattern := range plan.Patterns {
			panes += pattern.Count * len(pattern.Panes)
		}
		parts = append(parts, fmt.Sprintf("%d in %s on %s", panes, plan.PaneArea, plan.Blanks[0].Width))
	}
	return strings.Join(parts, "; "), false
}

func TestFollowingARefusalsAdviceGivesTheRightPlan(t *testing.T) {
	const (
		plain = "w,h,qty\n1000,500,3"
		right = "3 in 1500000 on 3000"
		both  = "5 in 2000000 on 3000"
	)
	for _, c := range []struct{ orders, stock, advice, value, want string }{
		{orders: "w;h;qty\n1;0,5;3", advice: "--file-units m", want: right},
		{orders: "w,h,qty\n2,1,1", advice: "--file-units m", want: "1 in 2000000 on 3000"},
		{orders: "w,h\n10\",10", advice: "--file-units in", want: "1 in 64516 on 3000"},
		{orders: "Sizes in cm, shelf in inches\nw,h,qty\n100,50,3", advice: "--file-units", value: "cm", want: right},
		{orders: `{"unit": "px", "orders": [{"w": 1000, "h": 500, "qty": 3}]}`, advice: "--file-units mm", want: right},
		{orders: "w,h,Lot\n1000,500,3.00", advice: "--column quantity=3", want: right},
		{orders: "No,w,h\n3,1000,500\n2,500,500", advice: "--column quantity=1", want: both},
		{orders: "w,h,Bay\n1000,500,3", advice: "--column quantity=none", want: "1 in 500000 on 3000"},
		{orders: "w,h,Qty,Qty open\n1000,500,3,2", advice: "--column quantity=3", want: right},
		{orders: "w,h,Qty,Delivered\n1000,500,3,2", advice: "--column quantity=3", want: right},
		{orders: "Width,Width 2,h,qty\n1000,900,500,3", advice: "--column width=1", want: right},
		{orders: "Ancho,Alto,Número de vidrios\n1000,500,3\n500,500,2", advice: "--column quantity=3", want: both},
		{orders: "w,h,qty,Spare\n1000,500,3,1", advice: "--column quantity=3", want: right},
		{orders: "w,h,qty,Product\n1000,500,3,Float 4\n500,500,2,Float 6", advice: "--glass", value: "4", want: right},
		{orders: plain + "\nCancelled\n500,500,2", advice: "--marked-rows skip", want: right},
		{orders: plain + "\nMake 2 sets of the above", advice: "--titles none", want: right},
		{orders: "Sets: 2\n" + plain, advice: "--titles none", want: right},
		{orders: "w,h,qty,Gap\n1000,500,3,1/8", advice: "--column thickness=none", want: right},
		{orders: "w,h,qty,Cut\n1000,500,3,yes\n500,500,2,no", advice: "--column enabled=4", want: right},
		{orders: "w,h,qty,Enabled\n1000,500,3,\n500,500,2,no", advice: "--column enabled=none", want: both},
		{orders: "w,h,qty,Rotation\n1000,500,3,90", advice: "--column rotate=none", want: right},
		{orders: "w,h,qty,Due\n1000,500,3,week 14", advice: "--column due=none", want: right},
		{orders: "w,h,qty,Note\n1000,500,3,\n500,500,2,cancelled by phone", advice: "--marked-rows skip", want: right},
		{orders: book(t, "A\n"+plain+"\n~500,500,2"), advice: "--marked-rows skip", want: right},
		{orders: book(t, "A\n"+plain+"\n-500,500,2"), advice: "--marked-rows keep", want: both},
		{orders: book(t, "A\n"+plain, "B\nw,h,qty\n500,500,2"), advice: "--all-sheets", want: both},
		{orders: book(t, "A\n"+plain, "B\nw,h,qty\n500,500,2"), advice: "--sheet", value: "A", want: right},
		{orders: book(t, "A\n"+plain, "B\nAcross,Down,qty\n500,500,2"), advice: `--sheet "A"`, want: right},
		{orders: "w,h,qty,Kind\n1000,500,3,clear top\n500,500,2,mirror back", advice: "--column glass=none", want: both},
		{orders: "w,h,qty,thickness\n1000,500,3,4\n500,500,2,10", advice: "--glass", value: "4", want: right},
		{orders: "w,h,qty,thickness\n1000,500,3,4\n500,500,2,10", advice: "--all-glass", want: right + "; 2 in 500000 on 3000"},
		{orders: "w,h,qty,glass\n1000,500,3,Satin\n500,500,2,", advice: "--empty-glass above", want: both},
		{orders: "Clear 4\n" + plain + "\nAttic\n500,500,2\nClear 4 mm\n500,500,0", advice: "--titles some", want: both},
		{orders: plain, stock: "w,h,Racked\n3000,2000,4", advice: "--stock-column quantity=3", want: right},
		{orders: plain, stock: "Across,Down\n3000,2000", advice: "--stock-column", value: "width=Across --stock-column length=Down", want: right},
		{orders: plain, stock: "w,h\n3,2.5", advice: "--stock-units m", want: right},
		{orders: plain, stock: "w,h,Price per kg\n3000,2000,2", advice: "--stock-column cost=none", want: right},
		{orders: plain, stock: "w,h,glass\n3000,2000,clear\n1500,1000,mirror", advice: "--glass", value: "clear", want: right},
		{orders: "w,h,qty,glass\n1000,500,3,clear", stock: "w,h,glass\n3000,2000,float", advice: "--stock-column glass=none --stock-column thickness=none", want: right},
		{orders: plain, stock: book(t, "Hall\nw,h\n3000,2000", "Yard\nw,h\n1500,1000"), advice: "--stock-sheet", value: "Hall", want: right},
	} {
		t.Chdir(t.TempDir())
		flags := "--stock 3000x2000"
		if c.stock != "" {
			flags = "--stock stock"
			testkit.Must(t, os.WriteFile("stock", []byte(c.stock), 0o600))
		}
		testkit.Must(t, os.WriteFile("orders", []byte(c.orders), 0o600))
		if said, refused := cutOutcome(t, flags); !refused || !strings.Contains(said, c.advice) {
			t.Errorf("%.60q: %s, want a refusal with %s", c.orders, said, c.advice)
		}
		if got, _ := cutOutcome(t, strings.ReplaceAll(flags+" "+c.advice+" "+c.value, `"`, "")); got != c.want {
			t.Errorf("%.60q with %s: %s, want %s", c.orders, c.advice, got, c.want)
		}
	}
}

func TestOneFileHoldsTheOrdersAndTheStockOfEachGlass(t *testing.T) {
	const orders, stock = "w,h,qty,glass,thickness\n1000,500,3,Clear,4\n500,500,2,Mirror,6", "w,h,qty,glass\n3000,2000,1,4mm clear\n1500,1000,1,MIRROR 6"
	t.Chdir(t.TempDir())
	for flags, text := range map[string]string{
		"":                                book(t, "Stock\n"+stock, "Week 14\n"+orders),
		"--sheet Week":                    book(t, "Yard\n"+stock, "Week\n"+orders),
		"--sheet Week --stock-sheet Yard": book(t, "Yard\n"+stock, "Week\n"+orders, "Old\n"+orders),
		"--decimal point":                 orders + "\n\nStock\n" + stock,
	} {
		testkit.Must(t, os.WriteFile("orders", []byte(text), 0o600))
		if got, _ := cutOutcome(t, "--stock orders --all-glass "+flags); got != "3 in 1500000 on 3000; 2 in 500000 on 1500" {
			t.Errorf("%q: %s", flags, got)
		}
	}
	testkit.Must(t, os.WriteFile("orders", []byte(orders), 0o600))
	if said, refused := cutOutcome(t, "--stock orders --all-glass"); !refused || !strings.Contains(said, `no list in it is titled "Stock"`) {
		t.Errorf("the orders were taken for the stock: %s", said)
	}
}
