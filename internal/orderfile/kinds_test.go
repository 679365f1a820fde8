package orderfile

import (
	"fmt"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"

	"linectl/glass"
	"linectl/internal/sample"
)

// brief writes all that decides what is cut, in millimetres.
func brief(list OrderList) string {
	var parts []string
	for _, o := range list.Orders {
		part := fmt.Sprintf("%d×%sx%s", o.Quantity, o.Size.Width.Decimal(glass.MM), o.Size.Length.Decimal(glass.MM))
		if o.Glass != "" {
			part += " [" + o.Glass + "]"
		}
		if o.Rotate {
			part += " turns"
		} else if !o.RotateUnset {
			part += " fixed"
		}
		parts = append(parts, part)
	}
	return strings.Join(parts, "; ")
}

func read(text string, options Options) (list OrderList, notes string, err error) {
	options.Blank = sample.MM(3210, 2250)
	options.Note = func(note string) { notes += note + "\n" }
	list, err = Orders(File{"f", []byte(text)}, options)
	return list, notes, err
}

// expect reads each file with no options. After a ! comes what a note must say.
func expect(t *testing.T, files map[string]string) {
	t.Helper()
	for text, want := range files {
		orders, note, _ := strings.Cut(want, " ! ")
		list, notes, err := read(text, Options{})
		if err != nil || brief(list) != orders || !strings.Contains(notes, note) {
			t.Errorf("%.200q\n got %s, %v\nwant %s\n%s", text, brief(list), err, want, notes)
		}
	}
}

const two = "5×1200x800; 2×655x430"

func TestAUnitCountsWhereverItIsStated(t *testing.T) {
	expect(t, map[string]string{
		`{"settings": {"unit": "cm"}, "parts": [{"w": 120, "h": 80, "qty": 5}, {"w": 65.5, "h": 43, "qty": 2}]}`: two,
		"Glazing for the annexe (cm)\nw,h,qty\n120,80,5\n65.5,43,2":                                              two,
		"Unit:,cm\nw,h,qty\n120,80,5\n65.5,43,2":                                                                 two,
		"w,h,qty\n120,80,5\n65.5,43,2\nAll sizes in centimetres":                                                 two,
		"w,h,qty,,all sizes in cm\n120,80,5\n65.5,43,2":                                                          two,
		"Medidas en metros\nAncho;Alto;Cant.\n1,200;0,8;5\n0,655;0,43;2":                                         two,
		"宽度(厘米),高度(厘米),数量\n120,80,5\n65.5,43,2":                                                                  two,
		"Ширина, м;Высота, м;шт.\n1,2;0,8;5\n0,655;0,43;2":                                                       two,
		"Размер;Кол-во\n120х80 см;5\n655 х 430 мм;2":                                                             two,
		"w,h,qty,unit\n120,80,5,CM\n655,430,2,Millimeter":                                                        two,
		"widthCm,heightCm,qty\n120,80,5\n65.5,43,2":                                                              two,
		"Sizes in inches; thickness in mm\nw,h\n40,30":                                                           "1×1016x762",
		"Qty,Width (in),,Height (in),\n2,20,1/2,30,¼\n1,10,,12,3/4":                                              "2×520.7x768.35; 1×254x323.85",
		// None of these states the unit of the sizes.
		"CM Glazing, dates as dd/mm/yyyy\nw,h,qty\n1200,800,5\n655,430,2":     two,
		"Delivery in May, 12 m from the gate\nw,h,qty\n1200,800,5\n655,430,2": two,
		"w,h,qty,Area (m²)\n1200,800,5,4.8\n655,430,2,0.56":                   two,
		"w,h,qty\n120 cm,80 cm,5\n655,430,2":                                  two,
		"w,h\n120,80":                                                         "1×120x80 ! --file-units",
	})
}

func TestQuantitiesInAnyForm(t *testing.T) {
	expect(t, map[string]string{
		"w,h,Quantity to make\n1200,800,5.00\n655,430,2.00":         two,
		"w;h;Stückzahl\n1200;800;5,0\n655;430;2 Stk.":               two,
		"w,h,Wanted\n1200,800,5 off\n655,430,2 pcs":                 two + " ! read as the quantity",
		"w,h,qty\n1200,800,x5\n655,430,2×":                          two,
		"w,h,Total pcs\n1200,800,5\n655,430,2":                      two,
		"w,h,Units\n1200,800,5\n655,430,2":                          two,
		"w,h,Qty,Unit,Amount\n1200,800,5,pcs,250\n655,430,2,pcs,40": two,
		"No.,w,h,Floor,Weight\n1,1200,800,2,10\n2,655,430,3,3":      "1×1200x800; 1×655x430",
		"Item no.,w,h,m2\n4711,1200,800,0.960\n815,655,430,0.282":   "1×1200x800; 1×655x430",
	})
}

func TestThicknessAndMaterialMakeTheType(t *testing.T) {
	expect(t, map[string]string{
		"w,h,material,thickness\n900,600,Clear,4\n900,600,clear,4.0\n900,600,Clear,10": "1×900x600 [Clear 4 mm]; 1×900x600 [Clear 4 mm]; 1×900x600 [Clear 10 mm]",
		"w,h,glass\n900,600,Dépoli 6\n900,600,6mm DE\u0301POLI\n900,600,Ｄépoli-６":      "1×900x600 [Dépoli 6]; 1×900x600 [Dépoli 6]; 1×900x600 [Dépoli 6]",
		"w,h,glass,thk\n900,600,Grey 6,6":                                              "1×900x600 [Grey 6]",
		"size,qty\n900x600x4,1\n900x600x8,1":                                           "1×900x600 [4 mm]; 1×900x600 [8 mm]",
		"Length,Width,Height,Qty\n900,600,4,1\n900,600,8,1":                            "1×600x900 [4 mm]; 1×600x900 [8 mm]",
		"w,h,glass,colour\n900,600,Float,blue\n900,600,Float,green":                    "1×900x600 [Float blue]; 1×900x600 [Float green] ! finish=none",
		"w,h,glass,colour\n900,600,Float,blue\n900,600,Mirror,none":                    "1×900x600 [Float]; 1×900x600 [Mirror]",
		"w;h;glass\n900;600;Satin 5\n800;600;idem\n700;600;〃":                          "1×900x600 [Satin 5]; 1×800x600 [Satin 5]; 1×700x600 [Satin 5]",
		"id,w,h\n4 mm clear\nA,900,600\nMirror 6mm\nB,800,600\nC,700,600":              "1×900x600 [4 mm clear]; 1×800x600 [Mirror 6mm]; 1×700x600 [Mirror 6mm]",
		"Glass: Arctic\nw,h\n900,600\n\nGlass: Flutes\nw,h\n800,600":                   "1×900x600 [Arctic]; 1×800x600 [Flutes]",
		`{"material": "Clear", "thickness": 5, "panes": [{"w": 900, "h": 600}]}`:       "1×900x600 [Clear 5 mm]",
		"Mirror order for May\nw,h\n900,600":                                           "1×900x600",
		"Label,w,h\nMirror left,900,600\nMirror right,900,600":                         "1×900x600; 1×900x600",
	})
}

func TestRowsThatAreSwitchedOffAreLeftOutAloud(t *testing.T) {
	const off = two + " ! row 3 is switched off"
	expect(t, map[string]string{
		"w,h,qty,Enabled\n1200,800,5,TRUE\n900,900,1,FALSE\n655,430,2,TRUE":      off,
		"w;h;qty;Aktiv\n1200;800;5;x\n900;900;1;\n655;430;2;x":                   off,
		"w,h,qty,Exclude\n1200,800,5,\n900,900,1,yes\n655,430,2,no":              off,
		"w,h,qty,Status\n1200,800,5,open\n900,900,1,Cancelled\n655,430,2,urgent": off,
		"w,h,qty,Cancelled\n1200,800,5,\n900,900,1,2027-04-03\n655,430,2,":       off,
		"w,h,qty,Delivered\n1200,800,5,no\n900,900,1,yes\n655,430,2,no":          off,
		"w,h,qty,Use\n1200,800,5,kitchen\n655,430,2,porch":                       two + " ! not used",
	})
}

func TestTurningAsOtherOptimisersExportIt(t *testing.T) {
	expect(t, map[string]string{
		// OpenCutList
		"No.;Name;Count;Cutting length;Cutting width;Cutting thickness;Final length;Final width;Material name;Material type;Edge length 1;Orientation locked\n" +
			"A;Door;2;~ 804 mm;404 mm;6 mm;800 mm;400 mm;Reeded;Sheet good;ABS 1 mm;true": "2×404x804 [Reeded 6 mm] fixed",
		// CutList Optimizer
		"Length,Width,Qty,Material,Label,Enabled,Grain direction\n800,400,1,,a,true,h\n700,400,1,,a,true,": "1×400x800 fixed; 1×400x700",
		"Length,Width,Qty,Grain\n800,400,1,v\n700,400,1,h\n600,400,1,none":                                 "1×400x800 fixed; 1×700x400 fixed; 1×400x600 turns ! sides swapped",
		// MaxCut
		"Sep=,\nType,Name,Length,Width,Quantity,Notes,Can Rotate (0 = No / 1 = Yes / 2 = Same As Material),Material,Edging Length 1,Include Edging Thickness\n" +
			"Input Panel,a,800 mm,400 mm,1,,0,Satin,2mm PVC,False\nInput Panel,b,700 mm,400 mm,1,,1,Satin,,False\nInput Panel,c,600 mm,400 mm,1,,2,Satin,,False": "1×400x800 [Satin] fixed; 1×400x700 [Satin] turns; 1×400x600 [Satin]",
		// CutList Plus
		"Part #,Sub-Assembly,Description,Copies,Thickness(T),Width(W),Length(L),Material Type,Material Name,Can Rotate\n" +
			"1,Case,Pane,3,\"1/4\"\"\",\"10 1/2\"\"\",\"20\"\"\",Sheet Good,Clear,No": `3×266.7x508 [Clear 1/4"] fixed`,
		// PackingSolver
		"ID,WIDTH,HEIGHT,PROFIT,COPIES,ORIENTED\n0,800,400,320,2,1\n1,700,400,280,1,0": "2×800x400 fixed; 1×700x400 turns",
		"w,h,No rotation\n800,400,x\n700,400,no":                                       "1×800x400 fixed; 1×700x400 turns",
		"w,h,rotate,Notes\n800,400,yes,do not rotate!\n700,400,yes,rush":               "1×800x400 fixed; 1×700x400 turns ! against turning",
		`{"allowRotation": true, "items": [{"w": 800, "h": 400}]}`:                     "1×800x400 turns",
	})
}

func TestSheetsAsPeopleLayThemOut(t *testing.T) {
	expect(t, map[string]string{
		"Ground floor\nRef,w,h,qty\nW1,1200,800,5\nSubtotal,,,5\n\nAttic\nqty,h,w,Ref\n2,430,655,W1\n2,,,\nChecked by:,AB\nDate:,3.4.2027\nPage 1 of 1": two,
		"No.,w,h,qty\n1,1200,800,5\n2,655,430,2\n3,,,\n4,0,0,0\n5,-,-,\n,,Total panes,7":                                                                two + " ! unused",
		"w,h,qty\n1200,800,5\n655,430,2\nTotal,,8":                                        two + " ! add up to 7",
		"Mark,Size (cm),,Qty\n,Width,Height,\nA,120,80,5\nB,65.5,43,2":                    two,
		"Mark,Opening,,Glass,,Qty\n,W,H,W,H,\nA,1210,810,1200,800,5\nB,665,440,655,430,2": two,
		"w,h,qty\n1200,800,5,for the porch\n655,430,2":                                    two,
		"Ref,w,h,qty,,Ref,w,h,qty\nA,1200,800,5,,B,655,430,2":                             two,
		"Orders\nw,h,qty\n1200,800,5\n655,430,2\nStock\nw,h,qty\n3210,2250,9":             two,
		"Stock sheets\nw,h,qty\n3210,2250,9\nParts\n1200,800,5\n655,430,2":                two,
		`{"sheet": {"width": 3210, "height": 2250}, "cuts": [{"size": {"width": 1200, "height": 800}, "qty": 5}, {"size": {"width": 655, "height": 430}, "qty": 2}]}`: two,
		"width (mm) height (mm) qty\n1200 800 5\n  655\t430 2":                                       two,
		"Mark        Width  Height  Qty\nFront door  1200   800     5\nPorch       655    430     2": two,
		"| Width | Height | Qty |\n|---|---|---|\n| 1200 | 800 | 5 |\n| 655 | 430 | 2 |":             two,
		"Height x Width,Qty\n800x1200,5\n430x655,2":                                                  two,
		"Width,3210,Height,2250\nw,h,qty\n1200,800,5\n655,430,2":                                     two,
		"id,w,h,qty\n#1,1200,800,5\n# checked\n# 3,655,430,2":                                        two,
		"w,h,qty\n1200,800,5\n655.00000000001,430,2\n833.3333333333,430,1":                           two + "; 1×833.3x430 ! rounded",
	})
}

func TestHeadersInTenLanguages(t *testing.T) {
	for _, header := range []string{
		"Código;Ancho del vidrio;Alto del vidrio;Nº de piezas;Tipo de vidrio", "Descrição;Largura;Altura;Qtde.;Vidro", "Rif;Larghezza (mm);Altezza (mm);Q.tà;Tipo vetro",
		"Repère;Largeur en mm;Hauteur en mm;Nombre de pièces;Type de vitrage", "Merk;Breedte;Hoogte;Aantal stuks;Glassoort", "Nazwa;Szer. [mm];Wys. [mm];Ilość sztuk;Rodzaj szkła",
		"Označení;Šířka;Výška;Počet kusů;Typ skla", "SIRA;GENİŞLİK;YÜKSEKLİK;ADET;CAM TİPİ", "Поз.;Ширина стекла;Высота стекла;Количество, шт;Тип стекла",
		"编号;玻璃宽度;玻璃高度;数量(片);玻璃类型", "ITEM_ID;WIDTH_ITEM;LENGTH_ITEM;Qty ordered;Glass specification",
	} {
		expect(t, map[string]string{header + "\nA;1200;800;5;K\nB;655;430;2;K": "5×1200x800 [K]; 2×655x430 [K]"})
	}
}

func TestAReadingSaysWhatItUnderstood(t *testing.T) {
	list, _, err := read("Ref;Breite (cm);Höhe (cm);Anzahl;Glas;Raum\nA;120;80;5;Klar 4;Bad\nB;50;40;2;Satin 6;Flur", Options{})
	if want := `f: 2 rows, 7 panes, 5.20 m², sizes in cm, glass "Klar 4" and "Satin 6"`; err != nil || list.Summary != want {
		t.Errorf("%s, %v", list.Summary, err)
	}
	if got := fmt.Sprint(list.Columns); got != "[{1 Ref id} {2 Breite (cm) width} {3 Höhe (cm) length} {4 Anzahl quantity} {5 Glas glass} {6 Raum }]" {
		t.Error(got)
	}
	if list, _, err = read("Across,Down,Qty\n900,600,2", Options{}); err == nil || fmt.Sprint(list.Columns) != "[{1 Across } {2 Down } {3 Qty quantity}]" {
		t.Errorf("a refusal has the columns %v: %v", list.Columns, err)
	}
}

func TestOnlyOrderNumbersReplaceOtherFilesOrders(t *testing.T) {
	for header, want := range map[string]string{"Order": "7", "Label": "7", "Lp.": "abc-7"} {
		if list, _, err := read(header+",w,h,qty\n7,900,600,1", Options{IDPrefix: "abc-"}); err != nil || list.Orders[0].ID != want {
			t.Errorf("%s: %+v, %v", header, list.Orders, err)
		}
	}
}

func TestUnattendedOnlyWhatLooksLikeAnOrderNumberReplaces(t *testing.T) {
	for id, want := range map[string]string{"SO-7": "SO-7", "10": "10", "door": "abc-door", "1": "abc-1", "001": "abc-001"} {
		for _, columns := range []map[string]string{nil, {"id": "1"}} {
			list, _, err := read("Ref,w,h,qty\n"+id+",900,600,1", Options{IDPrefix: "abc-", Columns: columns, Unattended: true})
			if err != nil || list.Orders[0].ID != want {
				t.Errorf("%s, %v: %+v, %v", id, columns, list.Orders, err)
			}
		}
	}
}

func TestAFilesGlassBecomesTheLines(t *testing.T) {
	for _, c := range []struct{ rows, line, usual, want string }{
		{"CLEAR,4\nGrey,6", "clear-4,grey-6", "", "clear-4,grey-6"},
		{"Clear,4\nClear,4", "clear,grey", "", "clear,clear"},
		{",4", "clear-4,grey-4", "grey-4", "grey-4"},
		{",", "clear-4,grey-4", "grey-4", "grey-4"},
		// These stay unknown to the line, which refuses them.
		{"Clear,10", "clear-4", "", "Clear 10 mm"},
		{"Clear,4\nClear,10", "clear", "", "Clear 4 mm,Clear 10 mm"},
		{",4", "clear-4,grey-4", "", "4 mm"},
	} {
		list, _, err := read("w,h,glass,thickness\n900,600,"+strings.ReplaceAll(c.rows, "\n", "\n900,600,"), Options{})
		Configure(list.Orders, strings.Split(c.line, ","), c.usual)
		var got []string
		for _, o := range list.Orders {
			got = append(got, o.Glass)
		}
		if err != nil || strings.Join(got, ",") != c.want {
			t.Errorf("%+v: %q, %v", c, got, err)
		}
	}
}

func TestAPriceByAreaBecomesABlanks(t *testing.T) {
	for text, want := range map[string]string{
		"w,h,In stock,Price per m²\n2000,1500,4,12.50": "37.5",
		"w;h;Bestand;Preis\n2000;1500;4;12,50 €/qm":    "37.5",
		"w,h,On hand,$ / sq ft cost\n4',8',4,2":        "64",
		"w,h,qty,Unit price (EUR)\n2000,1500,4,EUR 30": "30",
	} {
		list, err := ReadStock(File{"f", []byte(text)}, Options{})
		if err != nil || list.Stock[0].Cost.Decimal() != want || list.Stock[0].Quantity != 4 {
			t.Errorf("%q: %+v, %v", text, list.Stock, err)
		}
	}
}

func TestWhatOnlyLooksLikeAFieldChangesNothing(t *testing.T) {
	for _, column := range []string{
		"Payment status\nCompleted\nPending", "Active leaf\nno\nyes", "Sill height\n900\n1100", "Handle colour\nwhite\nchrome", "Window material\nPVC\noak",
		"Finish\nPolished edges\nArrissed", "Tilt and turn\nyes\nno", "Name\nMirror hall\nClear door", "Cut\n0\n0", "Delivery\npickup\nKW 12",
		"Notes\nreplaces cancelled order 17\n\"can rotate, no holes\"", "Notes\ndo not cut corners\nnot cancelled",
	} {
		cells := strings.Split(column, "\n")
		expect(t, map[string]string{"w,h,qty," + cells[0] + "\n1200,800,5," + cells[1] + "\n655,430,2," + cells[2]: two})
	}
}

func TestWhatValuesAndTitlesShowIsUnderstood(t *testing.T) {
	expect(t, map[string]string{
		"w,h,No. of lights\n1200,800,5\n655,430,2":                                                                          two,
		"Order 4471 (cm)\nid,w,h,qty\nA,120,80,5\nB,65.5,43,2\n,185.5,123,7":                                                two + " ! is a total",
		"id,width,length,units,quantity,revision,cut,expected\nA,1200,800,mm,5,1,3,\nB,655,430,mm,2,1,0,":                   two,
		"w,,h,,qty\n120,cm,80,cm,5\n65.5,cm,43,cm,2":                                                                        two,
		"Ölçüler cm cinsindendir\nEn;Boy;Adet\n120;80;5\n65,5;43;2":                                                         two,
		"Width ft,Width in,Height ft,Height in\n1,8,2,0":                                                                    "1×508x609.6",
		"kind,w,h,qty\nstock,3000,2000,2\npart,1200,800,5\npart,655,430,2":                                                  two + " ! row 2 does not list orders",
		"w,h,qty,Delivered\n1200,800,5,\n900,900,1,2027-04-03\n655,430,2,":                                                  two + " ! switched off",
		"w,h,Material,Type\n900,600,Glass 4,Clear\n800,600,Glass 4,Bronze":                                                  "1×900x600 [Glass 4 Clear]; 1×800x600 [Glass 4 Bronze]",
		"w,h\n900,600\nPatterned glass - do not rotate":                                                                     "1×900x600 fixed",
		"w,h,Pattern\n900,600,vertical\n800,600,":                                                                           "1×900x600 fixed; 1×800x600",
		"w,h,Notes\n900,600,reeds vertical":                                                                                 "1×900x600 fixed",
		`{"orders": [{"id": 7, "glass": "K", "items": [{"size": [1200, 800], "qty": 5}, {"size": [655, 430], "qty": 2}]}]}`: "5×1200x800 [K]; 2×655x430 [K]",
		encoded(t, charmap.Windows1251, "Ширина;Высота;Кол-во\n1200;800;5\n655;430;2"):                                      two + " ! read as windows-1251",
	})
}
