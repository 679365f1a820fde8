package api

import (
	"cmp"

	"linectl/internal/calendar"
	"linectl/internal/line"
	"linectl/internal/line/tables"
	"linectl/internal/plant"
)

// Outage is a time in which a table is down. Without From it begins now, and without Until it has no end.
type Outage struct {
	Table Value `json:"table"`
	From  Value `json:"from,omitempty"`
	Until Value `json:"until,omitempty"`
}

// Parse reads the times. One without a zone is the plant's.
func (o Outage) Parse(c *plant.Settings) (tables.Outage, error) {
	from, err := plantTime("from", o.From, c.Shifts.Location)
	until, fault := plantTime("until", o.Until, c.Shifts.Location)
	return tables.Outage{Table: string(o.Table), Span: calendar.Span{From: from, Until: calendar.At(until)}}, cmp.Or(err, fault)
}

// OutageOf returns the JSON form of an outage.
func OutageOf(o tables.Outage, c *plant.Settings) Outage {
	return Outage{Value(o.Table), Value(moment(o.From, c)), Value(moment(o.Until.Time(), c))}
}

// OutagesOf returns those that have not ended.
func OutagesOf(s *line.State) []Outage {
	outages := []Outage{}
	for _, outage := range s.Tables.Outages() {
		outages = append(outages, OutageOf(outage, s.Settings))
	}
	return outages
}
