package orderfile

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	unicodes "golang.org/x/text/encoding/unicode"
)

// cell is a value with its edges trimmed. A typed cell came as a number, so its
// point is a decimal point whatever the locale.
type cell struct {
	text  string
	typed bool
}

func textCell(text string) cell {
	return cell{text: strings.TrimFunc(text, func(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) })}
}

type row struct {
	place string // "row 7"
	cells []cell
}

// table is one way to see a file as rows: a worksheet, or text split at one
// kind of separator.
type table struct {
	sheet string
	rows  []row
	err   error
}

func (t *table) add(place string, cells []cell) {
	if len(t.rows) > maxRows || len(cells) > maxColumns {
		t.err = fmt.Errorf("it is past the limit of %d rows or %d columns", maxRows, maxColumns)
	} else if slices.ContainsFunc(cells, func(c cell) bool { return c.text != "" }) {
		t.rows = append(t.rows, row{place, cells})
	}
}

// tables returns the ways to see the file. Its content tells its format.
func (r *reader) tables() ([]table, error) {
	switch {
	case bytes.HasPrefix(r.Data, []byte("PK\x03\x04")):
		return r.worksheets()
	case bytes.HasPrefix(r.Data, []byte("\xd0\xcf\x11\xe0")):
		return nil, errors.New("it is an old or password-protected workbook: save it as .xlsx or CSV")
	}
	text, err := r.text()
	if err != nil {
		return nil, err
	}
	text = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(strings.TrimRight(text, "\x00\x1a"))
	if strings.ContainsRune(text, 0) {
		return nil, errors.New("it is not text: save it as CSV, xlsx or JSON")
	}
	if start := strings.Join(strings.Fields(text[:min(len(text), 200)]), ""); strings.HasPrefix(start, "{") || strings.HasPrefix(start, "[{") || start == "[]" {
		return []table{objects(text)}, nil
	}
	separators := []rune{',', ';', '\t', '|'}
	first, rest, _ := strings.Cut(text, "\n")
	if named, found := strings.CutPrefix(strings.ToLower(strings.Trim(first, `"`)), "sep="); found && named != "" {
		separators = []rune(named)[:1]
		text = "\n" + rest
	}
	var tables []table
	for _, separator := range separators {
		if len(tables) == 0 || strings.ContainsRune(text, separator) {
			tables = append(tables, separated(text, separator))
		}
	}
	return tables, nil
}

func (r *reader) text() (string, error) {
	var codec encoding.Encoding
	head := r.Data[:min(len(r.Data), 2)]
	switch {
	case string(head) == "\xff\xfe" || len(head) == 2 && head[0] != 0 && head[1] == 0:
		codec = unicodes.UTF16(unicodes.LittleEndian, unicodes.UseBOM)
	case string(head) == "\xfe\xff" || len(head) == 2 && head[0] == 0 && head[1] != 0:
		codec = unicodes.UTF16(unicodes.BigEndian, unicodes.UseBOM)
	case utf8.Valid(r.Data):
		codec = unicodes.UTF8BOM
	default:
		name := cmp.Or(r.Encoding, "windows-1252")
		var err error
		if codec, err = htmlindex.Get(name); err != nil {
			return "", fmt.Errorf("encoding %q is unknown: try windows-1250, windows-1251 or shift_jis", name)
		}
		if r.Encoding == "" {
			r.note("not UTF-8, so read as %s; if names look wrong, give --encoding", name)
		}
	}
	text, err := codec.NewDecoder().Bytes(r.Data)
	return string(text), err
}

func separated(text string, separator rune) table {
	var t table
	records := csv.NewReader(strings.NewReader(text))
	// Quotes are lazy because 23 1/4" is a value. Spaces after a tab are kept
	// because trimming them would swallow empty cells.
	records.Comma = separator
	records.FieldsPerRecord = -1
	records.LazyQuotes = true
	records.TrimLeadingSpace = separator != '\t'
	for t.err == nil {
		record, err := records.Read()
		if errors.Is(err, io.EOF) {
			break
		}
		t.err = err
		if err != nil {
			break
		}
		line, _ := records.FieldPos(0)
		cells := make([]cell, len(record))
		for i, field := range record {
			cells[i] = textCell(field)
			// A quote that is never closed swallows the rows after it.
			if _, next, multiline := strings.Cut(field, "\n"); multiline && strings.Count(next, string(separator)) >= max(len(record)-1, 1) {
				t.err = fmt.Errorf("row %d opens a quote that runs on into the next rows: close it", line)
			}
		}
		t.add(fmt.Sprintf("row %d", line), cells)
	}
	return t
}

func (r *reader) worksheets() ([]table, error) {
	const unpacked = 8 * MaxBytes
	book, err := excelize.OpenReader(bytes.NewReader(r.Data), excelize.Options{RawCellValue: true, UnzipSizeLimit: unpacked, UnzipXMLSizeLimit: unpacked})
	if err != nil {
		return nil, fmt.Errorf("it is no readable .xlsx workbook: %w", err)
	}
	defer func() { _ = book.Close() }()
	var tables []table
	for _, name := range book.GetSheetList() {
		if visible, _ := book.GetSheetVisible(name); name == r.Sheet || r.Sheet == "" && visible {
			tables = append(tables, worksheet(book, name))
		}
	}
	if len(tables) == 0 {
		return nil, fmt.Errorf("it has no sheet %q, only %q", r.Sheet, book.GetSheetList())
	}
	return tables, nil
}

func worksheet(book *excelize.File, name string) table {
	t := table{sheet: name}
	rows, err := book.GetRows(name)
	t.err = err
	for y := 0; y < len(rows) && t.err == nil; y++ {
		cells := make([]cell, len(rows[y]))
		for x, value := range rows[y] {
			// Only a point makes the difference between text and a number matter.
			cells[x] = textCell(value)
			if strings.Contains(value, ".") {
				address, _ := excelize.CoordinatesToCellName(x+1, y+1)
				kind, _ := book.GetCellType(name, address)
				cells[x].typed = kind == excelize.CellTypeUnset || kind == excelize.CellTypeNumber
			}
		}
		t.add(fmt.Sprintf("row %d", y+1), cells)
	}
	return t
}

// objects reads JSON: an array of objects, one object, an object that holds such
// an array, or an object a line. The keys become the header.
func objects(text string) table {
	type object = map[string]json.RawMessage
	var all []object
	for values := json.NewDecoder(strings.NewReader(text)); ; {
		var value json.RawMessage
		err := values.Decode(&value)
		if errors.Is(err, io.EOF) {
			break
		}
		if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
			err = fmt.Errorf("line %d: %w", 1+strings.Count(text[:min(int(syntax.Offset), len(text))], "\n"), err)
		}
		var one object
		if err == nil && json.Unmarshal(value, &one) == nil {
			if list := slices.Concat(one["orders"], one["stock"]); list != nil {
				value = list
			} else {
				value = slices.Concat([]byte("["), value, []byte("]"))
			}
		}
		var many []object
		if err == nil && json.Unmarshal(value, &many) != nil {
			err = errors.New("expected an array of objects")
		}
		if err != nil {
			return table{err: fmt.Errorf("bad JSON: %w", err)}
		}
		all = append(all, many...)
	}
	seen := map[string]bool{}
	for _, o := range all {
		for key := range o {
			seen[key] = true
		}
	}
	keys := slices.Sorted(maps.Keys(seen))
	var t table
	header := make([]cell, len(keys))
	for x, key := range keys {
		header[x] = textCell(key)
	}
	t.add("the keys", header)
	for y := 0; y < len(all) && t.err == nil; y++ {
		cells := make([]cell, len(keys))
		for x, key := range keys {
			var text string
			if raw := all[y][key]; json.Unmarshal(raw, &text) == nil {
				cells[x] = textCell(text)
			} else {
				cells[x] = cell{string(raw), true}
			}
		}
		t.add(fmt.Sprintf("entry %d", y+1), cells)
	}
	return t
}
