package glass

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"
)

// Size is a rectangle. Width runs across the ribbon and Length along it.
type Size struct {
	Width  Length `json:"Width"`
	Length Length `json:"Length"`
}

// Area returns the glass that one piece of this size holds.
func (s Size) Area() Area { return Area{lo: 1}.Times(int64(s.Width)).Times(int64(s.Length)) }

// Turned returns s turned by a quarter.
func (s Size) Turned() Size { return Size{s.Length, s.Width} }

// Compare orders sizes by width, then length.
func (s Size) Compare(t Size) int {
	return cmp.Or(cmp.Compare(s.Width, t.Width), cmp.Compare(s.Length, t.Length))
}

// Text writes s for people, without the unit.
func (s Size) Text(u Unit) string { return s.Width.Text(u) + " × " + s.Length.Text(u) }

// String writes s in millimetres, with the unit.
func (s Size) String() string { return s.Text(MM) + " mm" }

// Validate reports a side that is not between zero and MaxLength.
func (s Size) Validate() error {
	if min(s.Width, s.Length) <= 0 || max(s.Width, s.Length) > MaxLength {
		return fmt.Errorf("size %v: each side must be above 0 and at most %v", s, MaxLength)
	}
	return nil
}

// Limits on one order.
const (
	MaxQuantity = 100_000_000
	maxText     = 200
)

// Order asks for Quantity panes of one size.
type Order struct {
	ID       string
	Size     Size
	Quantity int
	Rotate   bool // the pane may be turned on the blank
	Glass    string
	Customer string
	Due      time.Time // zero if there is no due date
	// Doubt is the chance, in thousandths, that the order never comes: 1 less
	// its probability, so that the zero value is a firm order.
	Doubt int
	// Priority says which orders are on time where not all can be: the higher ones.
	Priority int
	// DueIsTime says that a Due at midnight UTC is that moment. Otherwise it stands for that date.
	DueIsTime bool
	// Uncut orders are for sheets that are sold as they leave the line. No solver heeds it.
	Uncut bool
}

// Validate reports the first thing that makes o no order.
func (o Order) Validate() error {
	if strings.TrimSpace(o.ID) == "" {
		return errors.New("the id is empty")
	}
	for _, field := range [][2]string{{"id", o.ID}, {"glass", o.Glass}, {"customer", o.Customer}} {
		name, text := field[0], field[1]
		if utf8.RuneCountInString(text) > maxText {
			return fmt.Errorf("the %s is longer than %d characters", name, maxText)
		}
		if !utf8.ValidString(text) || strings.ContainsFunc(text, unicode.IsControl) {
			return fmt.Errorf("the %s %q holds a control character", name, text)
		}
	}
	if o.Quantity < 0 || o.Quantity > MaxQuantity {
		return fmt.Errorf("quantity %d is not between 0 and %d", o.Quantity, MaxQuantity)
	}
	if o.Doubt < 0 || o.Doubt > 1000 {
		return errors.New("the probability is not between 0 and 1")
	}
	return o.Size.Validate()
}

// Unlimited is the Quantity of stock that never runs out.
const Unlimited = math.MaxInt32

// Stock is a size of blank that may be cut up.
type Stock struct {
	Size     Size
	Quantity int
	// Cost is the price of one blank. Where no stock of a job has a cost, each
	// costs its area.
	Cost Price
}

// Price is money in ten-thousandths of any one currency.
type Price int64

// Decimal writes p as a plain number.
func (p Price) Decimal() string {
	return strings.TrimSuffix(strings.TrimRight(fmt.Sprintf("%d.%04d", p/10_000, p%10_000), "0"), ".")
}
