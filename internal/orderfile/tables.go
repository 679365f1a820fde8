package orderfile

import (
	"math"
	"slices"
	"strings"

	"linectl/internal/orderfile/cells"
	"linectl/internal/orderfile/vocabulary"
)

// role is what a table lists, if its title says.
type role vocabulary.Meaning

const (
	ordersRole role = "orders"
	stockRole  role = "stock"
)

// table is the rows under one header.
type table struct {
	sheet  *cells.Sheet
	role   role
	titles []cells.Row
	header
	rows []cells.Row

	// What assign makes of the header.
	fields     map[Field]column
	qualifiers []column // which may tell glass types apart
	unused     []column
	roles      *column // which says of each row whether it is stock
}

// header is the row or two that name a table's columns.
type header struct {
	row     cells.Row
	height  int // in rows; 0 where the user has numbered the columns of a bare list
	columns []column
}

// titleRows is how far down the first header is looked for.
const titleRows = 100

// measuring returns the columns that may hold a size.
func (h header) measuring() []int {
	var indexes []int
	for _, col := range h.columns {
		if len(col.claims) > 0 && col.claims[0].strength < unusable && (col.claimsSide() || col.claims[0].field == sizeField) {
			indexes = append(indexes, col.index)
		}
	}
	return indexes
}

// likeliest counts the columns by the field that each most likely holds.
func (h header) likeliest() map[Field]int {
	counts := map[Field]int{}
	for _, col := range h.columns {
		if len(col.claims) > 0 && col.claims[0].strength < unusable {
			counts[col.claims[0].field]++
		}
	}
	return counts
}

func (h header) hasTwoSides() bool {
	counts := h.likeliest()
	return min(counts[widthField], 1)+min(counts[lengthField], 1)+min(counts[heightField], 1) >= 2
}

// worth rises with the fields that a header names, and falls with sides that it names twice.
func (h header) worth() int {
	counts := h.likeliest()
	worth := 2 * len(counts)
	if counts[widthField] > 1 {
		worth--
	}
	if h.hasTwoSides() {
		worth++
	}
	return worth
}

// measured reports whether a row has a figure where a size belongs.
func measured(row cells.Row, measuring []int) bool {
	return slices.ContainsFunc(measuring, func(index int) bool {
		c := row.At(index)
		return isBroken(c) || c.Origin != cells.FromLeft && startsWithDigit(c.Text)
	})
}

func isBroken(c cells.Cell) bool { return c.Kind == cells.Failed || c.Kind == cells.Uncomputed }

func startsWithDigit(text string) bool {
	return strings.IndexFunc(strings.TrimLeft(text, "~≈-.,' "), isDigit) == 0
}

// headerAt reads the start of some rows as a header, if it is one.
func (r *reader) headerAt(sheet *cells.Sheet, rows []cells.Row) (header, bool) {
	if sheet.Source == cells.JSON && (rows[0].Number != 0 || len(rows) > 1 && rows[1].Number == 0) {
		return header{}, false
	}
	h := header{rows[0], 1, r.readHeader(cells.Row{}, rows[0])}
	if len(rows) > 1 && sheet.Source != cells.JSON && len(rows[0].Texts()) > 1 && !slices.ContainsFunc(rows[1].Texts(), startsWithDigit) {
		lower := header{rows[1], 1, r.readHeader(cells.Row{}, rows[1])}
		both := header{rows[1], 2, r.readHeader(rows[0], rows[1])}
		both.row.Length = max(rows[0].Length, rows[1].Length)
		switch {
		case r.isUnitsRow(h, rows[1]):
			h = both
		case lower.hasTwoSides() && !h.hasTwoSides():
			// Otherwise the upper row is a title, and the lower gets its own turn.
			return both, both.hasTwoSides() && both.worth() > lower.worth() && !holdsFacts(rows[0])
		}
	}
	measuring := h.measuring()
	if !h.hasTwoSides() && h.likeliest()[sizeField] == 0 {
		return header{}, false
	}
	if h.height == 1 && measured(rows[0], measuring) && r.numbersSides() {
		return header{rows[0], 0, r.nameColumns(nil)}, true
	}
	if h.hasTwoSides() {
		// "Width | 3210 | Height | 2250" is a form's heading.
		return h, !slices.ContainsFunc(measuring, func(index int) bool { return isNumber(rows[0].At(index+1).Text) && isNumber(rows[0].At(index+3).Text) })
	}
	// "Size: large" is a title. A header has a size right under it.
	const within = 3
	for _, row := range rows[h.height:min(len(rows), h.height+within)] {
		if slices.ContainsFunc(measuring, func(index int) bool { return looksLikeSize.MatchString(row.At(index).Text) }) {
			return h, true
		}
	}
	return h, len(rows) == 1 && len(h.likeliest()) > 1
}

// numbersSides reports whether the user has given the size's columns by number.
func (r *reader) numbersSides() bool {
	return isNumber(r.Columns[string(widthField)]) || isNumber(r.Columns[string(sizeField)])
}

func (r *reader) isUnitsRow(h header, row cells.Row) bool {
	measuring := h.measuring()
	return len(measuring) > 0 && !slices.ContainsFunc(measuring, func(index int) bool {
		return r.unitNamed(vocabulary.Fold(row.At(index).Text)) == ""
	})
}

// rate says how well a text's separator is chosen.
func (r *reader) rate(sheet cells.Sheet) int {
	tables := r.tablesDown(&sheet, sheet.Rows)
	if len(tables) == 0 {
		return 0
	}
	// Numbered columns head any split, so one that leaves a figure in each of them is better.
	t := tables[0]
	filled := func(row cells.Row) bool {
		return !slices.ContainsFunc(t.measuring(), func(index int) bool {
			return !startsWithDigit(row.At(index).Text) || strings.ContainsAny(row.At(index).Text, ";|\t")
		})
	}
	if slices.ContainsFunc(t.rows, filled) {
		return titleRows + t.worth()
	}
	return t.worth()
}

// tablesOf finds the tables of a sheet, under one another and side by side.
func (r *reader) tablesOf(sheet *cells.Sheet) []*table {
	var tables []*table
	for _, t := range r.tablesDown(sheet, sheet.Rows) {
		edges := t.sideBySide()
		if len(edges) == 0 {
			tables = append(tables, t)
			continue
		}
		for i, first := range edges[:len(edges)-1] {
			tables = append(tables, r.part(t, first, edges[i+1]))
		}
	}
	return tables
}

func (r *reader) tablesDown(sheet *cells.Sheet, rows []cells.Row) []*table {
	var tables []*table
	var t *table
	var measuring []int
	var loose []cells.Row // since the last size
	begin := func(h header) {
		t = &table{sheet: sheet, role: r.roleOf(sheet.Name), titles: loose, header: h}
		for _, title := range loose {
			if role := r.roleOf(title.Texts()...); role != "" {
				t.role = role
			}
		}
		tables = append(tables, t)
		measuring = h.measuring()
		loose = nil
	}
	for y := 0; y < len(rows) && (t != nil || y < titleRows); y++ {
		row := rows[y]
		if t != nil && (measured(row, measuring) || sheet.Source == cells.JSON) {
			if slices.ContainsFunc(loose, func(title cells.Row) bool { return r.changesRole(t, title) }) {
				begin(t.header)
			}
			t.rows = append(append(t.rows, loose...), row)
			loose = nil
			continue
		}
		h, found := r.headerAt(sheet, rows[y:])
		if !found {
			loose = append(loose, row)
			continue
		}
		if t != nil { // What counts something is no title of the next table.
			kept := len(loose)
			for kept > 0 && !slices.ContainsFunc(loose[kept-1].Texts()[min(1, len(loose[kept-1].Texts())):], isNumber) {
				kept--
			}
			t.rows = append(t.rows, loose[:kept]...)
			loose = loose[kept:]
		}
		// A header that is repeated on each page goes on with its table.
		if t == nil || !slices.Equal(h.row.Cells, t.row.Cells) || slices.ContainsFunc(loose, func(title cells.Row) bool { return r.changesRole(t, title) }) {
			begin(h)
		}
		if h.height == 0 {
			t.rows = append(t.rows, row)
		}
		y += max(h.height-1, 0)
	}
	if t != nil {
		t.rows = append(t.rows, loose...)
	}
	return tables
}

func (r *reader) changesRole(t *table, title cells.Row) bool {
	role := r.roleOf(title.Texts()...)
	return role != "" && (role == stockRole) != (t.role == stockRole)
}

func (r *reader) roleOf(title ...string) role {
	text := strings.Join(title, " ")
	if r.glassWords(text) != "" {
		text = ParseGlass(text).material
	}
	words, _ := r.cutUnit(vocabulary.Fold(text))
	words = r.words.Without(words, "title_filler", "material")
	for _, role := range []role{stockRole, ordersRole} {
		if r.words.Is(words, vocabulary.Meaning(role)) {
			return role
		}
	}
	return ""
}

// sideBySide returns the columns at which whole tables start, and an end, if the header holds several.
func (t *table) sideBySide() []int {
	if t.likeliest()[quantityField] < 2 || t.sheet.Source == cells.JSON {
		return nil
	}
	edges := []int{0}
	start := 0
	whole := func(columns []column) bool {
		h := header{columns: columns}
		return h.likeliest()[quantityField] == 1 && (h.hasTwoSides() || h.likeliest()[sizeField] == 1)
	}
	for i := 1; i < len(t.columns); i++ {
		apart := t.columns[i].index > t.columns[i-1].index+1 || t.columns[i].header == t.columns[start].header
		if apart && whole(t.columns[start:i]) {
			edges = append(edges, t.columns[i].index)
			start = i
		}
	}
	if len(edges) == 1 || !whole(t.columns[start:]) {
		return nil
	}
	return append(edges, math.MaxInt32)
}

// part returns the table that stands between two columns of a wider one.
func (r *reader) part(t *table, first, end int) *table {
	between := func(rows []cells.Row) (cut []cells.Row) {
		for _, row := range rows {
			if row = row.Between(first, end); len(row.Texts()) > 0 {
				cut = append(cut, row)
			}
		}
		return cut
	}
	part := &table{sheet: t.sheet, role: r.roleOf(t.sheet.Name), titles: between(t.titles), rows: between(t.rows), header: header{t.row.Between(first, end), t.height, nil}}
	for _, col := range t.columns {
		if first <= col.index && col.index < end {
			part.columns = append(part.columns, col)
		}
	}
	for _, title := range part.titles {
		if role := r.roleOf(title.Texts()...); role != "" {
			part.role = role
		}
	}
	return part
}
