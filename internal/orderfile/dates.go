package orderfile

import (
	"cmp"
	"fmt"
	"strconv"
	"time"

	"linectl/internal/calendar"
	"linectl/internal/orderfile/cells"
)

func (r *reader) settleDates() {
	var dates []string
	for _, rec := range r.records {
		dates = append(dates, rec.cell(dueField).Text, rec.cell(arrivesField).Text, rec.cell(cancelledField).Text)
	}
	r.Dates = cmp.Or(r.Dates, calendar.DateOrder(dates...))
}

// moment returns a time, or the beginning of a date.
func (r *record) moment(f Field) time.Time { return r.date(f).Begins(cmp.Or(r.Zone, time.UTC)) }

// dateText returns a cell as ParseDate takes it. Workbooks from old Macs count their days from 1904.
func dateText(sheet *cells.Sheet, c cells.Cell) string {
	const daysTo1904, lastDay = 1462, 80_000
	if days, err := strconv.ParseFloat(c.Text, 64); err == nil && c.Kind == cells.Number && sheet.From1904 && days < lastDay {
		return strconv.FormatFloat(days+daysTo1904, 'f', -1, 64)
	}
	return c.Text
}

func (r *record) date(f Field) calendar.Due {
	date, err := calendar.ParseDate(dateText(r.table.sheet, r.cell(f)), r.Dates, cmp.Or(r.Zone, time.UTC))
	if err != nil && f == dueField {
		err = fmt.Errorf("%w, or give --column due=none", err)
	}
	r.fail(f, err)
	return date
}

func looksLikeDate(text string) bool {
	_, dayFirst := calendar.ParseDate(text, "dmy", time.UTC)
	_, monthFirst := calendar.ParseDate(text, "mdy", time.UTC)
	return dayFirst == nil || monthFirst == nil
}
