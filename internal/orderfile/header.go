package orderfile

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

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
		enabledField, disabledField, statusField, cancelledField, dueField, customerField, probabilityField, costField, arrivesField, stackField, sequenceField,
	}
}

func (f Field) isSide() bool { return f == widthField || f == lengthField || f == heightField }

// strength is how plainly a header names a field. The lower wins.
type strength int

const (
	named     strength = iota // by the user
	preferred                 // "Cutting length"
	exact                     // "Length"
	loose                     // "Length of pane"
	doubtful                  // "Finished length", which gives way to any other
	unusable                  // "Length (dm)", which is taken only when the user names it
)

// claim is one reading of a header.
type claim struct {
	field    Field
	strength strength
	rank     int  // among the field's usual headers
	checked  bool // it holds only if the column's values fit the field
}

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
	return col
}

// unlessCounting drops the last word, as of "Demand (pcs)", unless it is the one that counts, as in "Total pcs".
func (r *reader) unlessCounting(words vocabulary.Words, lowerHalf bool) vocabulary.Words {
	rest, last := words[:len(words)-1], words[len(words)-1:]
	if !lowerHalf && r.words.Is(last, "quantity") && !r.words.Is(rest, "quantity", "maybe_quantity") {
		return words
	}
	return rest
}

func (r *reader) exactClaims(col *column) []claim {
	const tier = 1000 // more than a meaning has phrases
	var claims []claim
	add := func(meaning vocabulary.Meaning, c claim) bool {
		rank, found := r.words.Rank(col.words, meaning)
		if found {
			c.rank += rank
			claims = append(claims, c)
		}
		return found
	}
	for _, f := range slices.Concat([]Field{heightField}, Fields()) {
		short := len(col.words.Joined()) <= len("thk")
		checked := slices.Contains([]Field{unitField, finishField, fixedField, enabledField, disabledField}, f) || f == thicknessField && short
		checked = checked || f == dueField && !slices.Contains(col.words, "due") // "Delivery" may say how, and not when.
		add(vocabulary.Meaning(f), claim{field: f, strength: exact, checked: checked})
	}
	if r.role == stockRole {
		add("in_stock", claim{field: quantityField, strength: exact, rank: tier, checked: true})
		add("in_stock", claim{field: enabledField, strength: exact, rank: tier, checked: true})
	}
	col.turned = add("turned_size", claim{field: sizeField, strength: exact})
	if add("label", claim{field: idField, strength: exact, rank: tier}) {
		col.naming = labels
	} else if add("mark", claim{field: idField, strength: loose}) {
		col.naming = marks
	}
	// A column "Delivered" switches rows off, or else says how many are no longer wanted.
	if r.role == ordersRole && !r.history {
		add("done", claim{field: quantityField, strength: unusable, checked: true})
		add("done", claim{field: disabledField, strength: exact, rank: tier, checked: true})
		add("done", claim{field: cancelledField, strength: exact, rank: tier, checked: true})
	}
	add("second_count", claim{field: quantityField, strength: unusable, checked: true})
	add("maybe_width", claim{field: widthField, strength: doubtful, checked: true})
	add("maybe_length", claim{field: lengthField, strength: doubtful, checked: true})
	add("maybe_quantity", claim{field: quantityField, strength: doubtful})
	add("maybe_thickness", claim{field: thicknessField, strength: doubtful, checked: true})
	return claims
}

// looseClaims reads a header that has words around the one that counts.
func (r *reader) looseClaims(col *column) []claim {
	var claims []claim
	has := func(meanings ...vocabulary.Meaning) bool { return r.words.Has(col.words, meanings...) }
	add := func(applies bool, f Field, s strength) {
		if applies {
			claims = append(claims, claim{field: f, strength: s, checked: true})
		}
	}
	// "Can rotate (0 = No / 1 = Yes)" forbids nothing.
	unexplained := vocabulary.Fold(brackets.ReplaceAllString(col.header, " "))
	negated := r.words.Has(unexplained, "not") && !slices.Contains(unexplained, "yes")
	add(has("cost"), costField, loose)
	add(has("fixed") || has("rotate") && negated, fixedField, loose)
	add(has("rotate") && !negated || has("grain") && negated, rotateField, loose)
	add(has("grain"), grainField, loose)
	add(has("due"), dueField, loose)
	if has("aside", "cost") {
		return claims
	}
	add(has("thickness"), thicknessField, loose)
	claims = append(claims, r.sideClaims(col)...)
	naming := has("id", "label", "mark")
	if has("quantity") || r.role == stockRole && has("in_stock") && !naming {
		partial := has("per", "done", "second_count") || r.words.Is(col.words[len(col.words)-1:], "id")
		add(!partial, quantityField, loose)
		add(partial, quantityField, unusable)
	}
	add(has("size"), sizeField, loose)
	// "Payment status" and "Active leaf" say nothing about cutting.
	own := r.words.Without(col.words, "of_row")
	add(r.words.Is(own, "enabled"), enabledField, loose)
	add(r.words.Is(own, "disabled"), disabledField, loose)
	add(r.words.Is(own, "status"), statusField, loose)
	add(has("customer") && !r.words.Has(col.words, "id"), customerField, loose)
	add(has("finish") && has("glass"), finishField, loose)
	others := slices.DeleteFunc(slices.Clone(r.words.Without(col.words, "glass", "kind")), isNumber)
	add(has("glass") && len(others) == 0, glassField, loose)
	add(has("glass"), glassField, doubtful)
	add(naming, idField, doubtful)
	col.naming = marks
	return claims
}

func (r *reader) sideClaims(col *column) []claim {
	// "Glass W" names a side, though a lone letter among other words does not.
	bare := r.words.Without(col.words, "size", "as_cut", "as_finished", "label")
	type mention struct {
		field Field
		at    int
	}
	var sides []mention
	for _, f := range []Field{widthField, lengthField, heightField} {
		if at, _ := r.words.Find(bare, vocabulary.Meaning(f)); at >= 0 {
			sides = append(sides, mention{f, at})
		}
	}
	c := claim{field: sizeField, strength: loose, checked: true}
	switch {
	case len(sides) > 1:
		col.turned = sides[0].at > sides[1].at
		return []claim{c}
	case r.words.Has(col.words, "turned_size"):
		col.turned = true
		return []claim{c}
	case len(sides) == 0:
		return nil
	}
	c.field = sides[0].field
	switch {
	case r.words.Has(col.words, "odd_unit") || slices.ContainsFunc(col.words, isNumber):
		c.strength = unusable
	case r.words.Has(col.words, "as_cut"):
		c.strength = preferred
	case r.words.Has(col.words, "as_finished"):
		c.strength = doubtful
	}
	return []claim{c}
}

// nameColumns applies what the user has said about the columns.
func (r *reader) nameColumns(columns []column) []column {
	for i := range columns {
		columns[i].claims = slices.DeleteFunc(columns[i].claims, func(c claim) bool {
			return r.Columns[string(c.field)] != "" || !r.reads(c.field)
		})
	}
	for _, f := range Fields() {
		wanted := r.Columns[string(f)]
		if wanted == "" || wanted == "none" {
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

// reads reports whether a field means anything in the list that is being read.
func (r *reader) reads(f Field) bool {
	switch f {
	case costField:
		return r.role == stockRole
	case arrivesField:
		return r.history
	case stackField, sequenceField:
		return r.role == ordersRole && r.Stacks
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
	orders := reader{role: ordersRole}
	return slices.DeleteFunc(Fields(), func(f Field) bool { return !orders.reads(f) })
}
