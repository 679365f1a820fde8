package orderfile

import (
	"cmp"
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
	area   cells.Range // its columns, if another stands beside it
	role   role
	titles []cells.Row
	header
	rows  []cells.Row
	pages int // how often its header stands

	// What assign makes of the header.
	fields     map[Field]column
	qualifiers []column // which may tell glass types apart
	unused     []column
	roles      *column              // which says of each row whether it is stock
	marksStock func(cells.Row) bool // nil unless some rows seem to be stock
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
		if len(col.claims) > 0 && col.claims[0].strength < unusable && (col.claimsSide() || col.claimsSize()) {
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
	return !row.Outside && slices.ContainsFunc(measuring, func(index int) bool {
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
	if r.numbersSides() { // Numbers fit any row, so the words say first how far a header goes.
		unnamed := *r
		unnamed.Columns = nil
		if h, found := unnamed.headerAt(sheet, rows); found {
			return header{h.row, h.height, r.nameColumns(h.columns)}, true
		}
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
			tellsApart := lower.likeliest()[widthField] > 1 && lower.likeliest()[quantityField] < 2 && both.hasTwoSides()
			return both, both.hasTwoSides() && (both.worth() > lower.worth() || tellsApart) && !holdsFacts(rows[0])
		}
	}
	measuring := h.measuring()
	if !h.hasTwoSides() && h.likeliest()[sizeField] == 0 {
		return header{}, false
	}
	if h.height == 1 && r.numbersSides() {
		return r.numberedHeader(h)
	}
	if h.hasTwoSides() {
		// "Width | 3210 | Height | 2250" is a form's heading.
		return h, !slices.ContainsFunc(measuring, func(index int) bool { return isNumber(rows[0].At(index+1).Text) && isNumber(rows[0].At(index+3).Text) })
	}
	// "Size: large" is a title. A header has a size right under it.
	const within = 3
	for _, row := range rows[h.height:min(len(rows), h.height+within)] {
		h.spread(row)
		if slices.ContainsFunc(h.columns, func(col column) bool { return col.claimsSize() && looksLikeSize.MatchString(col.cell(row).Text) }) {
			return h, true
		}
	}
	return h, len(rows) == 1 && len(h.likeliest()) > 1
}

// spread gives a size the cells that it goes on in: those of "600 | x | 900", or two under a merged header.
func (h header) spread(below cells.Row) {
	for i, col := range h.columns {
		figure := func(index int) bool {
			return startsWithDigit(below.At(index).Text) && !looksLikeSize.MatchString(below.At(index).Text)
		}
		if !col.claimsSize() || !figure(col.index) || len(col.parts) > 0 {
			continue
		}
		for at := col.index + 2; strings.TrimSpace(sizeTimes.ReplaceAllString(below.At(at-1).Text, "x")) == "x" && figure(at); at += 2 {
			h.columns[i].parts = append(h.columns[i].parts, at)
		}
		if next := col.index + 1; h.row.At(next).Origin == cells.FromLeft && h.row.At(next+1).Origin != cells.FromLeft && figure(next) {
			h.columns[i].parts = []int{next}
		}
	}
}

// numberedHeader tells a header from a title and from the start of a bare list, where any row has the columns that the user has numbered.
func (r *reader) numberedHeader(h header) (header, bool) {
	measuring := h.measuring()
	if !slices.ContainsFunc(measuring, func(index int) bool { return !measured(h.row, []int{index}) }) {
		return header{h.row, 0, r.nameColumns(nil)}, true
	}
	reaches := h.columns[len(h.columns)-1].header != "" && h.row.At(measuring[0]).Text != ""
	return h, reaches && !slices.ContainsFunc(h.row.Texts(), isNumber) && (!holdsFacts(h.row) || !slices.ContainsFunc(h.row.Texts(), startsWithDigit))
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
	const split, notByCommas, headed = 1, 2, 3
	tables := r.tablesDown(&sheet, sheet.Rows)
	parted := those(sheet.Rows, func(row cells.Row) bool { return row.Length > 1 })
	switch {
	case len(tables) > 0:
	case 2*len(parted) <= len(sheet.Rows):
		return 0
	case sheet.Source == cells.Separated && sheet.Separator != ',': // Commas may be decimal.
		return notByCommas
	default:
		return split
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
	return headed + t.worth()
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
		t = &table{sheet: sheet, area: cells.Range{Top: 1, Bottom: cells.Open, Right: cells.Open}, role: r.titledRole(sheet.Name, loose), titles: loose, header: h}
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
		t.pages++
		if h.height == 0 {
			t.rows = append(t.rows, row)
		}
		y += max(h.height-1, 0)
	}
	if t != nil {
		t.rows = append(t.rows, loose...)
	}
	return r.filled(tables)
}

// filled drops the tables that have no row to read, unless all are so. Their titles still hold for the next.
func (r *reader) filled(tables []*table) (filled []*table) {
	var titles []cells.Row
	for _, t := range tables {
		t.titles = slices.Concat(titles, t.titles)
		titles = nil
		switch {
		case slices.ContainsFunc(t.rows, func(row cells.Row) bool { return !row.Outside && slices.ContainsFunc(row.Texts(), hasDigit) }):
			filled = append(filled, t)
		case r.numbersSides(): // What was taken for its header may be a title too.
			titles = slices.Concat(t.titles, []cells.Row{t.row}, t.rows)
		default:
			titles = t.titles
		}
	}
	if len(filled) == 0 {
		return tables
	}
	return filled
}

// titledRole returns the role that the last of a sheet's name and some titles to give one gives.
func (r *reader) titledRole(sheet string, titles []cells.Row) role {
	last := r.roleOf(sheet)
	for _, title := range titles {
		last = cmp.Or(r.roleOf(title.Texts()...), last)
	}
	return last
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
	return append(edges, cells.Open+1)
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
	columns := those(t.columns, func(col column) bool { return first <= col.index && col.index < end })
	return &table{
		sheet: t.sheet, area: cells.Range{Top: 1, Bottom: cells.Open, Left: first, Right: end - 1}, role: r.titledRole(t.sheet.Name, between(t.titles)),
		titles: between(t.titles), rows: between(t.rows), header: header{t.row.Between(first, end), t.height, columns},
	}
}
