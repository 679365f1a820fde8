package cells

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// Range is a block of cells, with both its ends. Rows count from 1 and columns from 0.
type Range struct{ Top, Bottom, Left, Right int }

// Open is the Bottom or the Right of a range that has no end.
const Open = math.MaxInt32 - 1

var rangeForm = regexp.MustCompile(`^([A-Z]{0,3})(\d{0,7})[:-]([A-Z]{0,3})(\d{0,7})$`)

// ParseRange reads rows such as 5:40 or 5:, columns such as F:I, or cells such as A5:D40.
func ParseRange(text string) (Range, error) {
	if parts := rangeForm.FindStringSubmatch(strings.ToUpper(strings.TrimSpace(text))); parts != nil {
		top, _ := strconv.Atoi(parts[2])
		bottom, _ := strconv.Atoi(parts[4])
		r := Range{max(top, 1), cmp.Or(bottom, Open), max(columnNumber(parts[1]), 1) - 1, cmp.Or(columnNumber(parts[3]), Open+1) - 1}
		if r.Top <= r.Bottom && r.Left <= r.Right {
			return r, nil
		}
	}
	return Range{}, fmt.Errorf("%.40q is no range: write rows as 5:40 or 5:, columns as F:I, or cells as A5:D40", text)
}

func (r Range) String() string {
	var from, to string
	if r.Left > 0 || r.Right < Open {
		from = Letters(r.Left)
	}
	if r.Right < Open {
		to = Letters(r.Right)
	}
	if r.Top > 1 || r.Bottom < Open || from == "" {
		from += strconv.Itoa(r.Top)
	}
	if r.Bottom < Open {
		to += strconv.Itoa(r.Bottom)
	}
	return from + ":" + to
}

// Overlaps reports whether two ranges share a cell.
func (r Range) Overlaps(other Range) bool {
	return r.Top <= other.Bottom && other.Top <= r.Bottom && r.Left <= other.Right && other.Left <= r.Right
}

// Letters returns a column's name in a spreadsheet.
func Letters(column int) string {
	if column < 0 {
		return ""
	}
	return Letters(column/26-1) + string(rune('A'+column%26))
}

// columnNumber counts from 1.
func columnNumber(letters string) (number int) {
	for _, letter := range letters[:min(len(letters), 4)] {
		number = 26*number + int(letter-'A') + 1
	}
	return number
}
