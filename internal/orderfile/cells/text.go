package cells

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
)

const (
	// ratedRows is how many rows a separator is judged by.
	ratedRows = 120
	// longestRow is in bytes. Each empty cell of a row takes some fifty to split.
	longestRow = 1 << 20
)

func decode(data []byte, options Options) (string, error) {
	var codec encoding.Encoding
	head := data[:min(len(data), 2)]
	switch {
	case string(head) == "\xff\xfe" || len(head) == 2 && head[0] != 0 && head[1] == 0:
		codec = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case string(head) == "\xfe\xff" || len(head) == 2 && head[0] == 0 && head[1] != 0:
		codec = unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	case utf8.Valid(data):
		codec = unicode.UTF8BOM
	default:
		name := options.Encoding
		if name == "" {
			name = likeliestPage(data, options)
		}
		if codec = codePage(name); codec == nil {
			return "", fmt.Errorf("encoding %q is unknown: try windows-1250, windows-1251 or shift_jis", name)
		}
		if options.Encoding == "" {
			options.Note("not UTF-8, so read as " + name + "; if names look wrong, give --encoding")
		}
	}
	decoded, err := codec.NewDecoder().Bytes(data)
	if err != nil {
		return "", err
	}
	text := strings.TrimRight(string(decoded), "\x00\x1a")
	if strings.ContainsRune(text, 0) {
		return "", errors.New("it is not text: save it as CSV, xlsx or JSON")
	}
	return strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(text), nil
}

func codePage(name string) encoding.Encoding {
	if codec, err := htmlindex.Get(name); err == nil {
		return codec
	}
	codec, _ := ianaindex.IANA.Encoding(name) // It has those of DOS, and else gives nil.
	return codec
}

// likeliestPage returns the code page in which the header makes most sense.
func likeliestPage(data []byte, options Options) string {
	const headBytes = 4 << 10
	best, highest := "", -1
	for _, name := range strings.Fields("windows-1252 windows-1250 windows-1251 windows-1254 gbk big5 ibm866 ibm850") {
		head, _ := codePage(name).NewDecoder().Bytes(data[:min(len(data), headBytes)]) // What is no character is replaced.
		sheet, _ := readText(strings.ReplaceAll(string(head), "\r", "\n"), options.Rate, budget{most: headBytes})
		if rating := options.Rate(sheet); rating > highest {
			best, highest = name, rating
		}
	}
	return best
}

// splitter splits a text, up to so many rows.
type splitter func(text string, most int, spent budget) (Sheet, error)

func readText(text string, rate func(Sheet) int, spent budget) (Sheet, error) {
	const all = MaxRows + 2 // enough to meet the limit
	first, rest, _ := strings.Cut(text, "\n")
	if named, found := strings.CutPrefix(strings.ToLower(strings.Trim(first, `"`)), "sep="); found && named != "" {
		return at([]rune(named)[0])("\n"+rest, all, spent)
	}
	splitters := []splitter{at(',')}
	for _, separator := range ";\t|" {
		if strings.ContainsRune(text, separator) {
			splitters = append(splitters, at(separator))
		}
	}
	// Columns that are lined up may have a space inside a cell. Others have one only before a bracket.
	splitters = append(splitters, inWords(`\S+(?: \S+)*`), inWords(`"[^"]*"|\S+(?: +[(\[][^)\]]*[)\]])?`))
	best, highest := splitters[0], 0
	for _, split := range splitters {
		head, _ := split(text, ratedRows, spent) // Any error comes again below.
		if rating := rate(head); rating > highest {
			best, highest = split, rating
		}
	}
	return best(text, all, spent)
}

func textRow(number int, fields []string) Row {
	row := Row{Number: number, Length: len(fields)}
	for i, field := range fields {
		if text := Trim(field); text != "" {
			row.Cells = append(row.Cells, Cell{Text: text, Column: int32(i)})
		}
	}
	return row
}

func at(separator rune) splitter {
	return func(text string, most int, spent budget) (Sheet, error) {
		sheet := Sheet{Separator: separator}
		input := &io.LimitedReader{R: strings.NewReader(text)}
		records := csv.NewReader(input)
		records.ReuseRecord = true
		// Quotes are lazy because 23 1/4" is a value. Spaces after a tab are kept
		// because trimming them would swallow empty cells.
		records.Comma = separator
		records.FieldsPerRecord = -1
		records.LazyQuotes = true
		records.TrimLeadingSpace = separator != '\t'
		for len(sheet.Rows) < most {
			input.N = longestRow
			record, err := records.Read()
			if input.N == 0 {
				return sheet, fmt.Errorf("the row after the first %d is longer than %d MB, or opens a quote that is never closed", len(sheet.Rows), longestRow>>20)
			}
			if errors.Is(err, io.EOF) {
				break
			}
			if err != nil {
				return sheet, err
			}
			line, _ := records.FieldPos(0)
			if runsOn(record, separator) {
				return sheet, fmt.Errorf("row %d opens a quote that runs on into the next rows: close it", line)
			}
			if err := spent.add(&sheet, textRow(line, record)); err != nil {
				return sheet, err
			}
		}
		return sheet, nil
	}
}

// runsOn reports a quote that is never closed, and has swallowed the rows after it.
func runsOn(record []string, separator rune) bool {
	for _, field := range record {
		_, next, multiline := strings.Cut(field, "\n")
		if multiline && strings.Count(next, string(separator)) >= max(len(record)-1, 1) {
			return true
		}
	}
	return false
}

func inWords(pattern string) splitter {
	word := regexp.MustCompile(pattern)
	return func(text string, most int, spent budget) (Sheet, error) {
		sheet := Sheet{Source: Spaced}
		number := 0
		for line := range strings.Lines(text) {
			if len(sheet.Rows) == most {
				break
			}
			number++
			if len(line) > longestRow {
				return sheet, fmt.Errorf("row %d is longer than %d MB", number, longestRow>>20)
			}
			fields := word.FindAllString(line, maxColumns)
			for i, field := range fields {
				if strings.HasPrefix(field, `"`) {
					fields[i] = strings.Trim(field, `"`)
				}
			}
			if err := spent.add(&sheet, textRow(number, fields)); err != nil {
				return sheet, err
			}
		}
		return sheet, nil
	}
}
