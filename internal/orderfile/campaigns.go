package orderfile

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"linectl/internal/calendar"
	"linectl/internal/orderfile/cells"
)

// Campaign is a row of a plan of campaigns.
type Campaign struct {
	Glass       string
	From, Until time.Time
}

// campaignHeaders returns the names of a plan's columns, in the order of Campaign's fields.
func campaignHeaders() []string { return []string{"glass", "from", "until"} }

// campaignColumns returns the column of each header in a row, or -1 where it has none, or several.
func campaignColumns(row cells.Row) (columns []int) {
	for _, header := range campaignHeaders() {
		named := slices.DeleteFunc(slices.Clone(row.Cells), func(c cells.Cell) bool { return !strings.EqualFold(c.Text, header) })
		columns = append(columns, -1)
		if len(named) == 1 {
			columns[len(columns)-1] = int(named[0].Column)
		}
	}
	return columns
}

// campaignRows returns a sheet's rows from the header of a plan on, if it has one.
func campaignRows(sheet cells.Sheet) []cells.Row {
	header := slices.IndexFunc(sheet.Rows[:min(len(sheet.Rows), titleRows)], func(row cells.Row) bool { return !slices.Contains(campaignColumns(row), -1) })
	if header < 0 || sheet.Hidden {
		return nil
	}
	return sheet.Rows[header:]
}

// Campaigns reads a plan, whose header names the columns glass, from and until. A date alone is the beginning of that day.
func Campaigns(file File, options Options) ([]Campaign, error) {
	r, err := newReader(file, options, ordersRole)
	if err != nil {
		return nil, err
	}
	sheet, err := r.campaignSheet()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", file.Name, err)
	}
	columns := campaignColumns(sheet.Rows[0])
	var dates []string
	for _, row := range sheet.Rows[1:] {
		dates = append(dates, row.At(columns[1]).Text, row.At(columns[2]).Text)
	}
	r.Dates = cmp.Or(r.Dates, calendar.DateOrder(dates...))
	var list []Campaign
	for _, row := range sheet.Rows[1:] {
		c := Campaign{Glass: row.At(columns[0]).Text}
		var faults [3]error
		c.From, faults[0] = r.campaignTime(sheet, "from", row.At(columns[1]))
		c.Until, faults[1] = r.campaignTime(sheet, "until", row.At(columns[2]))
		if row.Hidden || row.At(columns[0]).Struck {
			faults[2] = errors.New("it is hidden or struck through: show it, or delete it")
		}
		if err := cmp.Or(faults[:]...); err != nil {
			r.fault(sheet.Place(row), err)
		}
		list = append(list, c)
	}
	return list, r.err()
}

func (r *reader) campaignSheet() (*cells.Sheet, error) {
	const mostCells = 100_000
	sheets, err := cells.Read(r.Data, r.cellOptions(func(s cells.Sheet) int {
		if campaignRows(s) != nil && s.Source != cells.Spaced {
			return 1
		}
		return 0
	}, mostCells))
	if err != nil {
		return nil, err
	}
	for i := range sheets {
		sheets[i].Rows = campaignRows(sheets[i])
	}
	plans := those(sheets, func(s cells.Sheet) bool { return s.Rows != nil })
	switch {
	case len(plans) == 0:
		return nil, errors.New("a row must head the columns glass, from and until, each once")
	case len(plans) > 1:
		return nil, errors.New("several of its sheets list campaigns: keep one")
	case len(plans[0].Rows) == 1:
		return nil, errors.New("it lists no campaign")
	}
	return &plans[0], nil
}

func (r *reader) campaignTime(sheet *cells.Sheet, name string, c cells.Cell) (time.Time, error) {
	zone := cmp.Or(r.Zone, time.UTC)
	at, err := calendar.ParseDate(dateText(sheet, c), r.Dates, zone)
	switch {
	case c.Text == "":
		return time.Time{}, fmt.Errorf("%s: it is empty", name)
	case err != nil:
		return time.Time{}, fmt.Errorf("%s: %w", name, err)
	}
	return at.Begins(zone), nil
}
