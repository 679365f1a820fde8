package orderfile

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// field is what a column holds.
type field string

const (
	idField          field = "id"
	widthField       field = "width"
	lengthField      field = "length"
	sizeField        field = "size"
	unitField        field = "unit"
	quantityField    field = "quantity"
	rotateField      field = "rotate"
	glassField       field = "glass"
	dueField         field = "due"
	customerField    field = "customer"
	probabilityField field = "probability"
	costField        field = "cost"
	arrivesField     field = "arrives"
	cancelledField   field = "cancelled"
)

// headers returns the usual headers of each field, as fold leaves them. Where a
// file has two for a field of text, the earlier is taken.
func headers() map[field]string {
	return map[field]string{
		idField: "id orderid order orderno ordernumber auftrag auftragsnr auftragsnummer pedido commande ref reference referencia " +
			"label name mark item part piece pos position no nr number bezeichnung nombre etiqueta nom description",
		widthField:       "width w wide breite b ancho anchura largeur larghezza largura breedte",
		lengthField:      "length l len height h hohe hoehe lange laenge largo alto altura longitud longueur hauteur lunghezza altezza comprimento lengte hoogte",
		sizeField:        "size dimensions dimension wxl wxh mass masse abmessung abmessungen grosse format medida medidas",
		unitField:        "unit units einheit unidad unite",
		quantityField:    "quantity qty qnty pcs pieces count amount copies demand anzahl menge stuck stueck stk stuckzahl cantidad cant piezas quantite qte quantita quantidade aantal",
		rotateField:      "rotate rotation rotatable canrotate allowrotation turn drehen drehbar girar rotar",
		glassField:       "glass glasstype material glas glasart vidrio verre vetro",
		dueField:         "due duedate deadline delivery deliverydate termin liefertermin lieferdatum entrega fechadeentrega livraison",
		customerField:    "customer client kunde cliente klant",
		probabilityField: "probability prob chance likelihood wahrscheinlichkeit probabilidad probabilite",
		costField:        "cost price preis kosten precio coste costo prix cout prezzo",
	}
}

// fold reduces a header to plain letters, and splits off its unit: "Höhe (mm)"
// is "hohe" in "mm".
func fold(header string) (name, unit string) {
	var letters strings.Builder
	for _, r := range strings.ToLower(norm.NFKD.String(header)) {
		if spelled, found := map[rune]string{'ß': "ss", '"': " in", '×': "x", '%': " percent"}[r]; found {
			letters.WriteString(spelled)
		} else if !unicode.Is(unicode.Mn, r) {
			letters.WriteRune(r)
		}
	}
	header = letters.String()
	words := strings.FieldsFunc(header, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	if last := len(words) - 1; last > 0 {
		unit = unitNamed(words[last])
		if unit != "" {
			words = words[:last]
			if last > 1 && (words[last-1] == "in" || words[last-1] == "en") {
				words = words[:last-1]
			}
		}
	}
	return strings.Join(words, ""), unit
}

func folded(text string) string {
	name, _ := fold(text)
	return name
}

func unitNamed(word string) string {
	switch word {
	case "mm", "cm", "m", "ft", "percent", "pcs", "stk", "eur", "usd", "gbp":
		return word
	case "millimetres", "millimeters":
		return "mm"
	case "in", "inch", "inches", "zoll", "pulgadas", `"`:
		return "in"
	}
	return ""
}

// column is where a field stands.
type column struct {
	index  int
	header string
	unit   string
	rank   int // of its header among the usual ones; -1 if the user named it
}

// layout is a header row, understood.
type layout struct {
	columns map[field]column
	unknown []column
	faults  []error
}

func (l layout) has(f field) bool { _, found := l.columns[f]; return found }

func (l layout) sized() bool { return l.has(widthField) && l.has(lengthField) || l.has(sizeField) }

// recognise reads cells as a header.
func (r *reader) recognise(cells []cell) layout {
	l := layout{columns: map[field]column{}}
	usual := headers()
	if r.history {
		usual[arrivesField] = "arrives arrival arrived arrivaldate received ordered orderdate entered eingang auftragsdatum bestelldatum"
		usual[cancelledField] = "cancelled canceled cancellation storniert"
	}
	for i, c := range cells {
		name, unit := fold(c.text)
		col := column{index: i, header: c.text, unit: unit}
		var holds field
		for f, names := range usual {
			wanted, named := r.Columns[string(f)]
			if named && (wanted == strconv.Itoa(i+1) || !isNumber(wanted) && folded(wanted) == name && name != "") {
				holds = f
				col.rank = -1
				break
			}
			if rank := strings.Index(" "+names+" ", " "+name+" "); rank >= 0 && !named {
				holds = f
				col.rank = rank
			}
		}
		l.place(holds, col)
	}
	for _, name := range slices.Sorted(maps.Keys(r.Columns)) {
		if _, known := usual[field(name)]; !known {
			l.faults = append(l.faults, fmt.Errorf("--column %s: the fields are %v", name, slices.Sorted(maps.Keys(usual))))
		} else if !l.has(field(name)) && r.Columns[name] != "none" {
			l.faults = append(l.faults, fmt.Errorf("--column %s: there is no column %q", name, r.Columns[name]))
		}
	}
	return l
}

func (l *layout) place(f field, col column) {
	other, taken := l.columns[f]
	switch {
	case f == "":
		l.unknown = append(l.unknown, col)
	case !taken:
		l.columns[f] = col
	case col.rank == other.rank || f == widthField || f == lengthField || f == quantityField:
		l.faults = append(l.faults, fmt.Errorf("columns %d (%q) and %d (%q) could both be the %s: say which, as in --column %s=%d",
			other.index+1, other.header, col.index+1, col.header, f, f, other.index+1))
	case col.rank < other.rank:
		l.columns[f] = col
		l.unknown = append(l.unknown, other)
	default:
		l.unknown = append(l.unknown, col)
	}
}

func isNumber(text string) bool {
	return text != "" && strings.Trim(text, "0123456789") == ""
}
