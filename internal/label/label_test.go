package label

import (
	"encoding/hex"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"linectl/internal/testkit"
)

func TestAUsersTextIsNoCommandInZPL(t *testing.T) {
	const text = `Ö^XZ~JR_5E\&`
	code, err := CodeOf(text)
	testkit.Must(t, err)
	job := ZPL([]Label{{Headline: text, Corner: text, Name: text, Details: [2]string{text, text}, Code: code}}, 203)
	if strings.Count(job, "^XZ") != 1 || strings.ContainsAny(job, `~\`) || strings.Count(job, "^FD_C3_96_5EXZ_7EJR_5F5E_5C_26^FS") != 5 {
		t.Error(job)
	}
}

func TestTheCodeInZPLIsThePrintedOneAndFitsTheLabel(t *testing.T) {
	picture := regexp.MustCompile(`\^FO(\d+),(\d+)\^GFA,(\d+),\d+,(\d+),([0-9A-F:]+)\^FS`)
	for _, text := range []string{"A", "SO-4101>8/2^1", strings.Repeat("ü", 200)} {
		code, err := CodeOf(text)
		testkit.Must(t, err)
		match := picture.FindStringSubmatch(ZPL([]Label{{Code: code}}, 300))
		number := func(i int) int { n, _ := strconv.Atoi(match[i]); return n }
		var rows [][]byte
		for _, part := range regexp.MustCompile(":|[0-9A-F]{"+strconv.Itoa(2*number(4))+"}").FindAllString(match[5], -1) {
			row, repeated := hex.DecodeString(part)
			if repeated != nil {
				row = slices.Clone(rows[len(rows)-1])
			}
			rows = append(rows, row)
		}
		size := code.marks.Bounds().Size()
		if len(rows)*number(4) != number(3) || number(1)+8*number(4) > 1063 || number(2)+len(rows) > 496 {
			t.Fatalf("%.20s: %d rows of %s bytes at %s,%s", text, len(rows), match[4], match[1], match[2])
		}
		module := 8 * number(4) / size.X
		for i := range size.X * size.Y {
			x, y := i%size.X, i/size.X
			if dot := x * module; rows[y*len(rows)/size.Y][dot/8]&(0x80>>(dot%8)) != 0 != code.dark(x, y) {
				t.Fatalf("%.20s differs at %d,%d", text, x, y)
			}
		}
	}
}
