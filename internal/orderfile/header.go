package orderfile

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"linectl/internal/orderfile/cells"
	"linectl/internal/orderfile/vocabulary"
)

// Field is what a column holds. Most have their headers under the same name in the vocabulary.
type Field string

const (
	idField          Field = "id"
	widthField       Field = "width"
	lengthField      Field = "length"
	heightField      Field = "height" // becomes one of those two
	sizeField        Field = "size"
	unitField        Field = "unit"
	quantityField    Field = "quantity"
	glassField       Field = "glass"
	thicknessField   Field = "thickness"
	finishField      Field = "finish"
	rotateField      Field = "rotate"
	fixedField       Field = "fixed"
	grainField       Field = "grain"
	enabledField     Field = "enabled"
	disabledField    Field = "disabled"
	statusField      Field = "status"
	dueField         Field = "due"
	customerField    Field = "customer"
	probabilityField Field = "probability"
	priorityField    Field = "priority"
	uncutField       Field = "uncut"
	costField        Field = "cost"
	stackField       Field = "stack"
	sequenceField    Field = "sequence"
	arrivesField     Field = "arrives"
	cancelledField   Field = "cancelled"
)

// Fields returns those that a column can be named for.
func Fields() []Field {
	return []Field{
		idField, widthField, lengthField, sizeField, unitField, quantityField, glassField, thicknessField, finishField, rotateField, fixedField, grainField,
		enabledField, disabledField, statusField, cancelledField, dueField, customerField, probabilityField, priorityField, uncutField, costField, arrivesField, stackField, sequenceField,
	}
}

func (f Field) isSide() bool { return f == widthField || f == lengthField || f == heightField }

// naming is what the values of an id column promise.
type naming int

const (
	orderNumbers naming = iota // no two rows share one
	labels                     // rows may
	marks                      // and so may other files
)

// column is a header, understood.
type column struct {
	index  int
	header string
	words  vocabulary.Words // without the unit
	claims []claim          // the likeliest first
	unit   measure
	// percent and turned say how to read a probability and a size.
	percent, turned bool
	naming          naming
	// The columns that hold the fractions of a side, or the inches of one in feet; else 0.
	fractions, inches int
	parts             []int    // the columns in which a size goes on
	heldBy            strength // that of the claim by which it holds its field
}

// cell returns a column's cell in a row, with the other parts of a size.
func (c column) cell(row cells.Row) cells.Cell {
	cell := row.At(c.index)
	for _, index := range c.parts {
		if part := row.At(index).Text; part != "" {
			cell.Text += " x " + part
		}
	}
	return cell
}

// brackets matches an explanation in a header.
var brackets = regexp.MustCompile(`[(\[（][^)\]）]*[)\]）]`)

// gluedUnit matches WIDTHCM.
var gluedUnit = regexp.MustCompile(`(?i)^(width|length|height)(mm|cm|in)$`)

// readHeader finds what each cell of a row would head. above is a row that may hold the
// upper halves of the headers.
func (r *reader) readHeader(above, row cells.Row) []column {
	var indexes []int
	for _, c := range slices.Concat(above.Cells, row.Cells) {
		indexes = append(indexes, int(c.Column))
	}
	slices.Sort(indexes)
	var columns []column
	var group string
	for _, index := range slices.Compact(indexes) {
		upper, lower := above.At(index), row.At(index)
		if lower.Origin == cells.FromLeft || lower.Text == "" && upper.Origin == cells.FromLeft {
			continue
		}
		col := r.readColumn(index, lower.Text)
		// Text cannot merge cells, so there a group's name stands over its first side only.
		if upper.Text != "" || !col.claimsSide() {
			group = upper.Text
		}
		if group != "" && group != lower.Text && (col.claimsSide() || len(col.claims) == 0 || col.claims[0].strength >= doubtful) {
			col = r.readColumn(index, group, lower.Text)
		}
		columns = append(columns, col)
	}
	return r.nameColumns(columns)
}

func (c column) claimsSide() bool { return len(c.claims) > 0 && c.claims[0].field.isSide() }

func (c column) claimsSize() bool { return len(c.claims) > 0 && c.claims[0].field == sizeField }

func (r *reader) readColumn(index int, halves ...string) column {
	col := column{index: index, header: strings.Join(strings.Fields(strings.Join(halves, " ")), " ")}
	for i, half := range halves {
		words := vocabulary.Fold(gluedUnit.ReplaceAllString(half, "$1 $2"))
		if unit := r.unitNamed(words); i > 0 && unit != "" {
			col.unit = unit
			continue
		}
		words, unit := r.cutUnit(words)
		if unit != "" {
			col.unit = unit
		}
		if last := len(words) - 1; last > 0 || last == 0 && i > 0 {
			col.percent = words[last] == "percent"
			if col.percent || words[last] == "pcs" || words[last] == "stk" || r.words.Is(words[last:], "currency") {
				words = r.unlessCounting(words, i > 0)
			}
		}
		col.words = append(col.words, words...)
	}
	col.claims = r.exactClaims(&col)
	if len(col.claims) == 0 {
		col.claims = r.looseClaims(&col)
	}
	if r.namesCurrency(col.header) { // "Amount (EUR)" counts no panes.
		col.claims = slices.DeleteFunc(col.claims, func(c claim) bool { return c.field == quantityField })
	}
	return col
}

func (r *reader) namesCurrency(text string) bool {
	return strings.ContainsFunc(text, func(sign rune) bool { return unicode.Is(unicode.Sc, sign) }) || r.words.Has(vocabulary.Fold(text), "currency")
}

// unlessCounting drops the last word, as of "Demand (pcs)", unless it is the one that counts, as in "Total pcs".
func (r *reader) unlessCounting(words vocabulary.Words, lowerHalf bool) vocabulary.Words {
	rest, last := words[:len(words)-1], words[len(words)-1:]
	if !lowerHalf && r.words.Is(last, "quantity") && !r.words.Is(rest, "quantity", "maybe_quantity") {
		return words
	}
	return rest
}

// nameColumns applies what the user has said about the columns.
func (r *reader) nameColumns(columns []column) []column {
	for i := range columns {
		columns[i].claims = slices.DeleteFunc(columns[i].claims, func(c claim) bool {
			return r.Columns[string(c.field)] != "" || !r.reads(c.field) || c.field.isSide() && r.names(sizeField) || c.field == sizeField && r.names(widthField)
		})
	}
	for _, f := range Fields() {
		wanted := r.Columns[string(f)]
		if !r.names(f) {
			continue
		}
		number, err := strconv.Atoi(wanted)
		if err == nil && number > 0 && !slices.ContainsFunc(columns, func(c column) bool { return c.index == number-1 }) {
			columns = append(columns, column{index: number - 1})
		}
		words := r.readColumn(0, wanted).words.Joined()
		i := slices.IndexFunc(columns, func(c column) bool { return c.index == number-1 || err != nil && strings.EqualFold(c.header, wanted) })
		if i < 0 && err != nil && words != "" {
			i = slices.IndexFunc(columns, func(c column) bool { return c.words.Joined() == words })
		}
		if i >= 0 {
			columns[i].claims = []claim{{field: f, strength: named}}
			columns[i].naming = orderNumbers
		}
	}
	slices.SortFunc(columns, func(a, b column) int { return a.index - b.index })
	return columns
}

// names reports whether the user has named a column for a field.
func (r *reader) names(f Field) bool {
	return r.Columns[string(f)] != "" && r.Columns[string(f)] != "none"
}

// reads reports whether a field means anything in the list that is being read.
func (r *reader) reads(f Field) bool {
	switch f {
	case costField:
		return r.role == stockRole
	case arrivesField:
		return r.history
	case stackField, sequenceField:
		return r.role == ordersRole && r.Stacks
	case priorityField:
		return r.role == ordersRole && r.Zone != nil
	case uncutField:
		return r.role == ordersRole && (r.Zone != nil || r.history)
	case statusField, disabledField: // A history holds orders that are done.
		return !r.history
	case rotateField, fixedField, grainField, dueField, customerField, probabilityField:
		return r.role == ordersRole
	}
	return true
}

func isNumber(text string) bool {
	return text != "" && strings.Trim(text, "0123456789") == ""
}

func hasDigit(text string) bool { return strings.ContainsFunc(text, isDigit) }

// isDigit takes in fractions such as ½, and the wide digits of East Asian text.
func isDigit(r rune) bool {
	return '0' <= r && r <= '9' || '０' <= r && r <= '９' || strings.ContainsRune("¼½¾⅛⅜⅝⅞", r)
}

// OrderFields returns the fields of an order list.
func OrderFields() []Field {
	orders := reader{role: ordersRole, Options: Options{Zone: time.UTC}}
	return slices.DeleteFunc(Fields(), func(f Field) bool { return !orders.reads(f) })
}
