package config

import (
	"fmt"
	"slices"
	"time"

	"linectl/internal/calendar"
	"linectl/internal/plant"
)

// longestSetUp is beyond any change of pattern, and catches a slip in the unit.
const longestSetUp = 8 * time.Hour

// tables reads what is said of single tables.
func (c *checker) tables(list []cuttingTable, s *plant.Settings) map[string]plant.TableSettings {
	tables := map[string]plant.TableSettings{}
	for i, t := range list {
		key := fmt.Sprintf("table %d (%s): ", i+1, t.Name)
		repeated := slices.ContainsFunc(list[:i], func(other cuttingTable) bool { return other.Name == t.Name })
		c.require(slices.Contains(s.Tables, t.Name), key+"name", "%q is not among line.tables, which are %q", t.Name, s.Tables)
		c.require(!repeated, key+"name", "another [[table]] has the name %q", t.Name)
		c.lasts(key+"set_up", t.SetUp, 0, longestSetUp)
		table := plant.TableSettings{Pace: plant.Pace(c.positive(key+"pace", t.Pace)), SetUp: t.SetUp.Duration}
		if t.Largest != "" {
			table.Largest = c.sizes(key+"largest", t.Largest)[0]
			c.require(len(c.faults) > 0 || table.Takes(s.Line.Min), key+"largest", "%s is smaller than the line's least blank", t.Largest)
		}
		if t.Hours != nil {
			table.Week = c.week(key+"hours", *t.Hours)
		}
		// A language alone does not turn the schedule on.
		if t.Language == "" || t != (cuttingTable{Name: t.Name, Language: t.Language}) {
			tables[t.Name] = table
		}
	}
	return tables
}

func (c *checker) week(key string, texts []string) (week calendar.Week) {
	c.require(len(texts) > 0, key, "the table would never work: leave hours out if it works round the clock")
	for _, text := range texts {
		hours, err := calendar.ParseHours(text)
		c.fail(key, err)
		week = append(week, hours)
	}
	return week
}

func (c *checker) holidays(texts []written) (dates []time.Time) {
	for _, written := range texts {
		date, err := time.Parse(time.DateOnly, written.text)
		c.require(err == nil, "shifts.holidays", `%q is not a date like "2027-03-26"`, written.text)
		dates = append(dates, date)
	}
	return dates
}
