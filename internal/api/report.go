package api

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"

	"linectl/internal/archive"
	"linectl/internal/calendar"
	"linectl/internal/plant"
	"linectl/internal/words"
)

// mostLateListed is how many late orders a report names.
const mostLateListed = 50

// Report is the books of a period, beside those of the period before.
type Report struct {
	Period   Days   `json:"period"`
	Before   Days   `json:"before"`
	Currency string `json:"currency,omitempty"`
	// Unpriced has the glasses that the costs leave out, if any has a price.
	Unpriced []string     `json:"unpriced,omitempty"`
	Lines    []ReportLine `json:"lines"`
	Late     []LateOrder  `json:"late"` // the first that were finished late
}

// Days is a period, with its last day.
type Days struct {
	From   string `json:"from"`
	To     string `json:"to"`
	Shifts int    `json:"shifts"` // that began in it
}

// ReportLine is one figure, for both periods.
type ReportLine struct {
	Section Section `json:"section"`
	Name    string  `json:"name"`
	Unit    string  `json:"unit"` // "m2" or "count"
	Period  Figure  `json:"period"`
	Before  Figure  `json:"before"`
}

// Figure is an amount, and where they apply its share and what it costs.
type Figure struct {
	Amount  float64  `json:"amount"`
	Percent *float64 `json:"percent,omitempty"`
	Cost    *float64 `json:"cost,omitempty"`
}

// LateOrder is an order that was finished after its due date.
type LateOrder struct {
	ID       string `json:"id"`
	Customer string `json:"customer,omitempty"`
	Due      string `json:"due"`
	Finished string `json:"finished"`
}

// ParsePeriod reads a first and a last day, or else the name of a period. With none of them it is last week.
func ParsePeriod(name, from, to string, now time.Time) (calendar.Period, error) {
	if from+to == "" {
		return calendar.NamedPeriod(cmp.Or(name, "last-week"), now)
	}
	day := func(field, text string) (time.Time, error) {
		date, err := calendar.ParseDate(text, calendar.DateOrder(from, to), now.Location())
		if err != nil || !date.IsDate {
			return time.Time{}, fmt.Errorf("%s: %.40q is not a date like 2027-04-03", field, text)
		}
		return date.Begins(now.Location()).In(now.Location()), nil
	}
	first, err := day("from", from)
	last, fault := day("to", cmp.Or(to, now.Format(time.DateOnly)))
	switch {
	case name != "":
		return calendar.Period{}, errors.New("give a period by its name or by its days, not both")
	case err == nil && fault == nil && last.Before(first):
		return calendar.Period{}, errors.New("the last day is before the first")
	}
	return calendar.Period{From: first, Until: last.AddDate(0, 0, 1)}, cmp.Or(err, fault)
}

// ReportOf reads the books.
func ReportOf(db *archive.Archive, c *plant.Settings, period calendar.Period) (Report, error) {
	earlier := period.Before()
	now, err := db.Period(period.From, period.Until)
	before, fault := db.Period(earlier.From, earlier.Until)
	r := Report{Period: daysOf(period, now), Before: daysOf(earlier, before), Currency: c.Currency, Late: []LateOrder{}}
	r.Lines = sideBySide(books{now, c}.lines(), books{before, c}.lines())
	for _, g := range c.Glass {
		if g.Price == 0 && priced(c) {
			r.Unpriced = append(r.Unpriced, g.Name)
		}
	}
	for _, order := range now.Finished {
		if FinishedLate(order.Order, order.Changed, c) && len(r.Late) < mostLateListed {
			r.Late = append(r.Late, LateOrder{order.ID, order.Customer, PlantOrderOf(order, c).DueLocal, moment(order.Changed, c)})
		}
	}
	return r, cmp.Or(err, fault)
}

func daysOf(period calendar.Period, read archive.Period) Days {
	return Days{period.From.Format(time.DateOnly), period.Last().Format(time.DateOnly), read.Shifts}
}

// sideBySide joins the lines of two periods, which both have their figure as Period.
func sideBySide(lines, before []ReportLine) []ReportLine {
	for _, old := range before {
		i := slices.IndexFunc(lines, func(l ReportLine) bool { return l.Section == old.Section && l.Name == old.Name })
		if i < 0 {
			i = len(lines)
			lines = append(lines, ReportLine{Section: old.Section, Name: old.Name, Unit: old.Unit})
		}
		lines[i].Before = old.Period
	}
	slices.SortStableFunc(lines, func(a, b ReportLine) int {
		return slices.Index(Sections(), a.Section) - slices.Index(Sections(), b.Section)
	})
	return lines
}

// Text writes the days for people.
func (d Days) Text() string {
	if d.From == d.To {
		return Minute(d.From)
	}
	return Minute(d.From) + " to " + Minute(d.To)
}

// Table returns the lines for a spreadsheet.
func (r Report) Table() History {
	h := History{Columns: []string{"from", "to", "section", "name", "unit", "amount", "percent", "cost", "amount_before", "percent_before", "cost_before"}}
	optional := func(value *float64) string {
		if value == nil {
			return ""
		}
		return figure(*value)
	}
	for _, l := range r.Lines {
		row := []string{r.Period.From, r.Period.To, string(l.Section), l.Name, l.Unit}
		for _, f := range []Figure{l.Period, l.Before} {
			row = append(row, figure(f.Amount), optional(f.Percent), optional(f.Cost))
		}
		h.Rows = append(h.Rows, row)
	}
	return h
}

// Rows writes a section for people. Each row has a name, and the amount, the share and the cost in this period and the one before.
func (r Report) Rows(section Section) (rows [][]string) {
	for _, l := range r.Lines {
		if l.Section == section {
			rows = append(rows, slices.Concat([]string{l.Name}, r.cells(l.Period, l.Unit), r.cells(l.Before, l.Unit)))
		}
	}
	return rows
}

func (r Report) cells(f Figure, unit string) []string {
	cells := []string{words.Count(int64(f.Amount)), "", ""}
	if unit == squareMetres {
		cells[0] = words.SquareMetres(f.Amount)
	}
	if f.Percent != nil {
		cells[1] = fmt.Sprintf("%.2f%%", *f.Percent)
	}
	if f.Cost != nil {
		cells[2] = words.Money(*f.Cost, r.Currency)
	}
	return cells
}

// Summary answers in a few sentences what was wasted, and why.
func (r Report) Summary() (sentences []string) {
	var worst ReportLine
	for _, l := range r.Lines {
		if l.Section == ByCause && l.Period.Amount > worst.Period.Amount {
			worst = l
		}
	}
	if r.Period.Shifts == 0 {
		return []string{"No shift has begun in this period. A night shift counts for the day on which it began."}
	}
	waste := r.Rows(Waste)[0]
	text := fmt.Sprintf("Waste was %s, or %s", waste[1], waste[2])
	if waste[3] != "" {
		text += ", worth " + waste[3]
	}
	if r.Before.Shifts > 0 {
		text += ", against " + waste[5] + " in the period before"
	}
	sentences = append(sentences, text+".")
	if worst.Name != "" {
		sentences = append(sentences, fmt.Sprintf("The largest cause was %s: %s.", worst.Name, words.SquareMetres(worst.Period.Amount)))
	}
	if orders := r.Rows(Finishing); orders[0][1] != "0" {
		sentences = append(sentences, fmt.Sprintf("Orders on time: %s of %s.", orders[1][1], orders[0][1]))
	}
	return sentences
}
