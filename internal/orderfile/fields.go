package orderfile

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"linectl/internal/orderfile/cells"
	"linectl/internal/orderfile/vocabulary"
)

// assignment settles which of a table's columns holds which field.
type assignment struct {
	*reader
	*table
	sized  []cells.Row          // the rows that have a size
	values map[int][]cells.Cell // of each column in those rows, each once
}

// bid is the claim of a column that its values bear out.
type bid struct {
	column
	claim
}

// sampled is how many different values a column is judged by.
const sampled = 500

func (r *reader) assign(t *table) {
	a := assignment{reader: r, table: t, values: map[int][]cells.Cell{}}
	a.sample()
	t.fields = map[Field]column{}
	earlier := len(r.faults)
	bids := a.bids()
	a.settleSides(bids)
	for _, f := range Fields() {
		a.settle(f, bids[f])
	}
	switch {
	case a.has(widthField) && a.has(lengthField):
		delete(t.fields, sizeField)
	case a.has(sizeField):
		delete(t.fields, widthField)
		delete(t.fields, lengthField)
	default:
		a.refuse("no columns hold a width and a length: name them with %[1]s width=NAME %[1]s length=NAME (or their numbers)", a.flag("column"))
		a.checkNamed()
		return
	}
	a.findUnused()
	a.attachFractions()
	if err := a.doubtSizes(); err != nil { // Advice on single columns would mend only half of this.
		r.faults = r.faults[:earlier]
		a.refuse("%w", err)
		return
	}
	a.checkNamed()
	a.checkUnused()
}

func (t *table) has(f Field) bool {
	_, found := t.fields[f]
	return found
}

func (a assignment) refuse(format string, args ...any) {
	a.fault(a.place(a.sheet, a.row), fmt.Errorf(format, args...))
}

func (c column) String() string { return fmt.Sprintf("%d (%.60q)", c.index+1, c.header) }

func (a *assignment) sample() {
	type value struct {
		column int32
		text   string
	}
	seen := map[value]bool{}
	measuring := a.measuring()
	for _, row := range a.rows {
		if !measured(row, measuring) {
			continue
		}
		a.sized = append(a.sized, row)
		for _, c := range row.Cells {
			index := int(c.Column)
			if key := (value{c.Column, c.Text}); len(a.values[index]) < sampled && !seen[key] && c.Origin != cells.FromLeft {
				seen[key] = true
				a.values[index] = append(a.values[index], c)
			}
		}
	}
}

// mostly reports whether at least half of a column's values pass a test.
func (a assignment) mostly(col column, test func(cells.Cell) bool) bool {
	passed := 0
	for _, c := range a.values[col.index] {
		if isBroken(c) || test(c) {
			passed++
		}
	}
	return passed > 0 && 2*passed >= len(a.values[col.index])
}

func (a assignment) allZero(col column) bool {
	return !slices.ContainsFunc(a.values[col.index], func(c cells.Cell) bool { return c.Text != "0" })
}

// bids returns each field's bids, the strongest first.
func (a assignment) bids() map[Field][]bid {
	bids := map[Field][]bid{}
	for _, col := range a.columns {
		claims := slices.DeleteFunc(slices.Clone(col.claims), func(c claim) bool {
			return c.checked && len(col.parts) == 0 && len(a.sized) > 0 && !a.mostly(col, func(value cells.Cell) bool { return a.fits(c, value) })
		})
		if col.words.Joined() == "cut" && slices.ContainsFunc(a.columns, func(other column) bool { return other.words.Joined() == "revision" }) {
			continue // It is the line's own export, whose quantities are totals.
		}
		if len(claims) > 1 && claims[0].field == enabledField && slices.ContainsFunc(claims, func(c claim) bool { return c.field == disabledField }) && !a.allZero(col) {
			a.refuse("column %v could say what is to be cut, or what has been: give %[2]s enabled=%[3]d or %[2]s disabled=%[3]d", col, a.flag("column"), col.index+1)
		}
		if len(claims) > 0 && (!a.words.Is(col.words, "done", "second_count") || !a.allZero(col)) {
			bids[claims[0].field] = append(bids[claims[0].field], bid{col, claims[0]})
		}
	}
	empty := func(b bid) int { return 1 - min(len(a.values[b.index]), 1) }
	for _, rivals := range bids {
		slices.SortStableFunc(rivals, func(x, y bid) int {
			return cmp.Or(empty(x)-empty(y), cmp.Compare(x.strength, y.strength), x.rank-y.rank)
		})
	}
	return bids
}

// fits reports whether a value is of the kind that a field holds.
func (r *reader) fits(c claim, value cells.Cell) bool {
	words := vocabulary.Fold(value.Text)
	switch c.field {
	case widthField, lengthField, heightField, costField:
		return hasDigit(value.Text)
	case sizeField:
		return looksLikeSize.MatchString(value.Text)
	case quantityField:
		return r.looksLikeCount(value.Text)
	case thicknessField:
		return ParseGlass(value.Text).Thickness > 0
	case unitField:
		return !hasDigit(value.Text) && !r.words.Is(words, "pieces") || value.Text == `"`
	case rotateField, fixedField, enabledField, disabledField:
		return r.words.Is(words, "yes", "no") || c.field == rotateField && r.words.Is(words, "as_material")
	case dueField, cancelledField:
		return looksLikeDate(value.Text)
	case finishField:
		// It may be a colour to draw in, a time to finish, work on the edges, or the way of a pattern.
		return !strings.HasPrefix(value.Text, "#") && !looksLikeDate(value.Text) && !r.words.Has(words, "edgework") && !r.words.Is(words, "along", "across")
	case glassField:
		return c.strength < doubtful || r.glassWords(value.Text) != ""
	}
	return true
}

// settleSides makes a height the length, or else the width's partner or the thickness.
func (a assignment) settleSides(bids map[Field][]bid) {
	usable := func(f Field) bool { return len(bids[f]) > 0 && bids[f][0].strength < unusable }
	if usable(sizeField) && !slices.ContainsFunc(bids[widthField], func(b bid) bool { return b.strength < doubtful }) && !usable(heightField) {
		delete(bids, widthField)
	}
	heights := bids[heightField]
	switch {
	case len(heights) == 0:
	case !usable(widthField) && usable(lengthField) && bids[lengthField][0].strength == named:
		bids[widthField] = heights
	case !usable(widthField) && usable(lengthField):
		bids[widthField] = bids[lengthField]
		bids[lengthField] = heights
	case usable(widthField) && usable(lengthField) && a.areThin(heights[:1], bids[widthField][0], bids[lengthField][0], heights[0]):
		if len(bids[thicknessField]) == 0 && a.Columns[string(thicknessField)] == "" {
			bids[thicknessField] = heights[:1]
			a.note("column %v is read as the thickness", heights[0].column)
		}
	case usable(widthField) && usable(lengthField) && a.isBox(bids[widthField][0], bids[lengthField][0], heights[0]):
		box := bids[widthField][0]
		box.parts = []int{bids[lengthField][0].index, heights[0].index}
		bids[sizeField], bids[widthField], bids[lengthField] = []bid{box}, nil, nil
	default:
		bids[lengthField] = append(bids[lengthField], heights...)
		slices.SortStableFunc(bids[lengthField], func(x, y bid) int { return cmp.Compare(x.strength, y.strength) })
	}
}

// areThin reports whether, in every row, one of some of three sides is far the least.
func (a assignment) areThin(some []bid, sides ...bid) bool {
	const times = 5
	for _, row := range a.sized {
		figure := func(b bid) float64 { return leadingNumber(row.At(b.index).Text) }
		thin := func(b bid) bool {
			return len(those(sides, func(other bid) bool { return other.index != b.index && times*figure(b) <= figure(other) })) == 2
		}
		if !slices.ContainsFunc(some, thin) {
			return false
		}
	}
	return a.mostly(some[0].column, func(c cells.Cell) bool { return hasDigit(c.Text) })
}

// isBox reports three sides as a drawing program lists them: the thickness is now one, now another.
func (a assignment) isBox(sides ...bid) bool {
	alike := those(sides, func(b bid) bool { return b.strength == exact && b.unit == sides[0].unit })
	return len(alike) == len(sides) && a.areThin(sides, sides...)
}

// settle gives a field to its strongest bid, unless another could as well be meant.
func (a assignment) settle(f Field, bids []bid) {
	if len(bids) == 0 || bids[0].strength == unusable {
		return
	}
	best := bids[0]
	best.heldBy = best.strength
	a.fields[f] = best.column
	if f == finishField {
		a.qualifiers = append(a.qualifiers, best.column)
	}
	for _, rival := range bids[1:] {
		switch {
		case f.isSide() && best.unit == feet && rival.unit == inches && rival.index == best.index+1:
			best.inches = rival.index
			a.fields[f] = best.column
		case a.rivals(f, best, rival):
			first, second := best.column, rival.column
			if second.index < first.index {
				first, second = second, first
			}
			otherwise := ""
			if f == quantityField {
				otherwise = ", or work it out from both in a column of its own"
			}
			a.refuse("columns %v and %v could both be the %s: give %[4]s %[3]s=%[5]d or %[4]s %[3]s=%[6]d%[7]s", first, second, f, a.flag("column"), first.index+1, second.index+1, otherwise)
		case f == glassField || f == finishField:
			a.qualifiers = append(a.qualifiers, rival.column)
		}
	}
}

func (a assignment) rivals(f Field, best, other bid) bool {
	same := !slices.ContainsFunc(a.sized, func(row cells.Row) bool { return row.At(best.index).Text != row.At(other.index).Text })
	if same || len(a.values[other.index]) == 0 || best.strength == named {
		return false
	}
	switch f {
	case widthField, lengthField:
		return best.strength == other.strength || best.strength != preferred && other.strength == unusable
	case quantityField, thicknessField, enabledField, disabledField, rotateField, fixedField:
		return best.strength == other.strength || other.strength != doubtful
	case glassField, sizeField:
		return best.strength == other.strength && best.rank == other.rank
	}
	return best.strength == exact && other.strength == exact && best.rank == other.rank
}

func (a assignment) checkNamed() {
	for _, name := range slices.Sorted(maps.Keys(a.Columns)) {
		if !slices.Contains(Fields(), Field(name)) {
			a.refuse("%s %s: the fields are %v", a.flag("column"), name, Fields())
			continue
		}
		col, found := a.fields[Field(name)]
		there := found && (col.header != "" || len(a.values[col.index]) > 0)
		if !there && a.names(Field(name)) {
			a.refuse("%s %s: there is no column %q", a.flag("column"), name, a.Columns[name])
		}
	}
}

// findUnused lists the columns that hold values and no field, with or without a header.
func (a assignment) findUnused() {
	used := map[int]bool{}
	for _, col := range slices.Concat(slices.Collect(maps.Values(a.fields)), a.qualifiers) {
		used[col.index] = true
		used[cmp.Or(col.inches, col.index)] = true
		for _, part := range col.parts {
			used[part], used[part-1] = true, used[part-1] || a.row.At(part-1).Origin == cells.FromLeft
		}
	}
	headed := map[int]column{}
	for _, col := range a.columns {
		headed[col.index] = col
	}
	for _, index := range slices.Sorted(maps.Keys(a.values)) {
		if !used[index] {
			col := headed[index]
			col.index = index
			a.unused = append(a.unused, col)
		}
	}
}
