package orderfile

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"linectl/cutter"
	"linectl/glass"
	"linectl/internal/orderfile/cells"
	"linectl/internal/words"
)

// defectColumns returns the headers of a defect file.
func defectColumns() []string { return []string{"sheet", "x", "y", "width", "length"} }

// DefectList is a file of defects.
type DefectList struct {
	Reading
	Defects []cutter.Defect
}

// ReadDefects reads a list of defects, each of which must lie on a sheet of one of some sizes.
func ReadDefects(file File, options Options, sizes []glass.Size) (DefectList, error) {
	r, err := newReader(file, options, ordersRole)
	if err != nil {
		return DefectList{}, err
	}
	sheet, err := r.matrixSheet()
	if err != nil {
		return DefectList{}, fmt.Errorf("%s: %w", file.Name, err)
	}
	if err := r.skipDefectTitles(sheet); err != nil {
		return DefectList{}, err
	}
	columns := r.defectHeader(sheet)
	var units []string
	for _, col := range columns[1:] {
		units = append(units, string(cmp.Or(col.unit, r.defaultUnit())))
		if col.unit == "" && col.header != "" && r.FileUnit != "" && measure(r.FileUnit) != r.defaultUnit() {
			r.fault(sheet.Place(sheet.Rows[0]), fmt.Errorf("column %v could be in %s, as the orders are, or in %s: write its unit in the header, as in \"x (%[2]s)\"", col, r.FileUnit, r.defaultUnit()))
		}
	}
	if err := r.err(); err != nil {
		return DefectList{}, err
	}
	var list DefectList
	possible := map[int][]glass.Size{} // by sheet, the sizes that hold its defects so far
	for _, row := range sheet.Rows[1:] {
		d, err := r.defect(row, columns)
		if err == nil && row.Length > sheet.Rows[0].Length && len(row.Between(sheet.Rows[0].Length, row.Length).Texts()) > 0 {
			err = fmt.Errorf("it has %d cells and the header %d", row.Length, sheet.Rows[0].Length)
		}
		if err != nil {
			r.fault(sheet.Place(row), err)
			continue
		}
		if possible[d.Sheet] == nil {
			possible[d.Sheet] = sizes
		}
		reach := glass.Size{Width: d.X + d.Size.Width, Length: d.Y + d.Size.Length}
		holding := slices.DeleteFunc(slices.Clone(possible[d.Sheet]), func(s glass.Size) bool { return s.Width < reach.Width || s.Length < reach.Length })
		if len(holding) == 0 {
			r.fault(sheet.Place(row), fmt.Errorf("the defect reaches to %s, off its sheet of %s: x runs along the sheet's width",
				words.Size(reach, r.Unit), words.SizeList(possible[d.Sheet], r.Unit)))
			continue
		}
		possible[d.Sheet] = holding
		list.Defects = append(list.Defects, d)
	}
	list.Summary = fmt.Sprintf("%s: %s on %s, in %s", file.Name, words.Counted(len(list.Defects), "defect"), words.Counted(len(possible), "sheet"), listed(slices.Compact(units)))
	return list, r.err()
}

// skipDefectTitles drops the rows above the header, unless one may state a unit.
func (r *reader) skipDefectTitles(sheet *cells.Sheet) error {
	isHeader := func(row cells.Row) bool {
		return slices.ContainsFunc(row.Texts(), func(text string) bool { return strings.EqualFold(text, defectColumns()[0]) })
	}
	header := max(slices.IndexFunc(sheet.Rows, isHeader), 0)
	for _, row := range sheet.Rows[:header] {
		if title := strings.Join(row.Texts(), " "); r.readColumn(0, title).unit != "" {
			return fmt.Errorf("%s, %s: a unit above the header is not read: write it in the headers, as in \"x (mm)\"", r.Name, sheet.Place(row))
		}
		r.note("%s is above the header, and left out", sheet.Place(row))
	}
	sheet.Rows = sheet.Rows[header:]
	return nil
}

// defectHeader returns the columns in the order of defectColumns. Any other could change
// what a row means, so it is refused unless it only remarks on it.
func (r *reader) defectHeader(sheet *cells.Sheet) []column {
	names := defectColumns()
	columns := make([]column, len(names))
	header := sheet.Rows[0]
	for _, c := range header.Cells {
		col := r.readColumn(int(c.Column), c.Text)
		name := col.words.Joined()
		if name == "height" {
			name = "length"
		}
		switch i := slices.Index(names, name); {
		case i >= 0 && columns[i].header == "":
			columns[i] = col
		case i < 0 && (r.words.Has(col.words, "remark", "id", "kind") || r.words.Is(col.words, "label")):
			r.note("column %v is not used", col)
		default:
			r.fault(sheet.Place(header), fmt.Errorf("column %v is one too many: a defect has %s", col, listed(names)))
		}
	}
	for i, col := range columns {
		if col.header == "" {
			r.fault(sheet.Place(header), fmt.Errorf("no column is headed %q: a defect has %s", names[i], listed(names)))
		}
	}
	return columns
}

func (r *reader) defect(row cells.Row, columns []column) (cutter.Defect, error) {
	text := row.At(columns[0].index).Text
	number, err := strconv.ParseUint(wholePart(text), 10, 31)
	if err != nil || number == 0 {
		return cutter.Defect{}, fmt.Errorf("sheet %.40q is no number from 1", text)
	}
	var lengths []glass.Length
	for _, col := range columns[1:] {
		text, err := r.plain(row.At(col.index))
		if text == "" && err == nil {
			err = errors.New("it is empty")
		}
		if err != nil {
			return cutter.Defect{}, fmt.Errorf("%s: %w", col.header, err)
		}
		length, err := glass.ParseLength(text, glass.Unit(cmp.Or(col.unit, r.defaultUnit())))
		if err != nil {
			return cutter.Defect{}, fmt.Errorf("%s: %w", col.header, err)
		}
		lengths = append(lengths, length)
	}
	at := cutter.Rect{X: lengths[0], Y: lengths[1], Size: glass.Size{Width: lengths[2], Length: lengths[3]}}
	return cutter.Defect{Sheet: int(number), Rect: at}, at.Size.Validate()
}
