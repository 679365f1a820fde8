package panel

import (
	"cmp"
	"fmt"
	"html/template"
	"math"
	"net/url"
	"slices"
	"strconv"
	"time"

	"linectl/internal/calendar"
	"linectl/internal/line"
	"linectl/internal/report"
	"linectl/internal/schedule"
	"linectl/internal/words"
)

const (
	// mostNamed is how many orders a title or a cell names.
	mostNamed = 5
	// A bar takes in the work that follows it until it is so wide, as a percentage of the chart, unless a gap is seen between.
	leastBar, leastGap = 1.5, 0.3
)

// chart is the wall chart. Places on it are percentages of its length.
type chart struct {
	state    *line.State
	from, to time.Time // on the plant's clock
	span     string    // its length, as the query gave it
	spells   []schedule.Spell
}

// lane is a row of the chart.
type lane struct {
	Name string
	Bars []bar
}

// bar is something on a lane. Its Kind is its class in the style sheet.
type bar struct {
	At, Width    float64
	Kind         string
	Tint         template.CSS
	Label, Title string
	Link         string
}

func (t chart) place(at time.Time) float64 {
	return min(max(100*float64(at.Sub(t.from))/float64(t.to.Sub(t.from)), 0), 100)
}

func (t chart) moment(at time.Time) string { return words.Moment(at, t.from.Location()) }

// barOf returns a bar for as much of a span as is on the chart.
func (t chart) barOf(span calendar.Span, kind string) bar {
	from, until := t.place(calendar.Later(span.From, t.from)), t.place(calendar.Sooner(span.Until, calendar.At(t.to)).Time())
	return bar{At: from, Width: until - from, Kind: kind}
}

func (t chart) tint(name string) template.CSS {
	return template.CSS(report.PlaceColour(slices.Index(t.state.Settings.GlassNames(), name) + 1))
}

// lanes returns the ribbon, the blanks for firm orders, each glass's stock, and the tables.
func (t chart) lanes() []lane {
	lanes := []lane{{"Ribbon", t.campaigns()}, {"Blanks", t.work("")}}
	for _, g := range t.state.Glasses() {
		if g.Settings.MakeToStock {
			lanes = append(lanes, lane{"Stock of " + g.Name, t.cover(g)})
		}
	}
	for _, table := range t.state.Settings.Tables {
		lanes = append(lanes, lane{"Table " + table, slices.Concat(t.closures(table), t.work(table))})
	}
	for i := range lanes {
		lanes[i].Bars = slices.DeleteFunc(lanes[i].Bars, func(b bar) bool { return b.At >= 100 })
	}
	return lanes
}

func (t chart) campaigns() (bars []bar) {
	for _, g := range t.state.Glasses() {
		for _, span := range t.state.ColdEnd.Supply(g.Settings).Campaigns.Since(t.from) {
			b := t.barOf(span, "campaign")
			b.Tint, b.Label, b.Link = t.tint(g.Name), g.Name, "#campaigns"
			b.Title = g.Name + " is on the ribbon " + t.state.Tables.UntilText(span.Until)
			bars = append(bars, b)
		}
	}
	return bars
}

// cover shows how long the spare blanks last, and the time that is then left until the glass comes back.
func (t chart) cover(g *line.Glass) (bars []bar) {
	cover := t.state.Outlook.Covers[g.Name]
	if cover.Lasts == nil {
		return []bar{{Width: 100, Label: "no orders are expected yet", Link: "/stock"}}
	}
	end := t.from.Add(*cover.Lasts)
	lasts := t.barOf(calendar.Span{Until: calendar.At(end)}, "cover")
	lasts.Tint, lasts.Label, lasts.Link = t.tint(g.Name), words.Span(*cover.Lasts), "/stock"
	lasts.Title = fmt.Sprintf("%s to spare, which are expected to last until %s", cover.Spare, t.moment(end))
	if cover.Spare == 0 {
		lasts = bar{Width: 100, Label: "no blanks to spare", Link: "/stock"}
	}
	bars = append(bars, lasts)
	if back := t.state.ColdEnd.Supply(g.Settings).Campaigns.Opens(t.from); back.After(end) && !back.Never() {
		out := t.barOf(calendar.Span{From: end, Until: back}, "risk")
		out.Label, out.Title, out.Link = "none", "No stock is expected to be left until "+t.moment(back.Time()), "/stock"
		bars = append(bars, out)
	}
	return bars
}

// closures returns the hours in which a table is closed, and its outages.
func (t chart) closures(table string) (bars []bar) {
	hours := t.state.Tables.Timed(table).Hours
	closes := calendar.At(t.from)
	if hours.IsOpen(t.from) {
		closes = hours.Closes(t.from)
	}
	for closes.Before(t.to) {
		opens := hours.Opens(closes.Time())
		b := t.barOf(calendar.Span{From: closes.Time(), Until: opens}, "closed")
		b.Title = "Closed " + t.state.Tables.UntilText(opens)
		bars = append(bars, b)
		if opens.Never() {
			break
		}
		closes = hours.Closes(opens.Time())
	}
	for _, outage := range t.state.Tables.Outages() {
		if outage.Table == table {
			b := t.barOf(outage.Span, "outage")
			b.Label, b.Title, b.Link = "down", "Down "+t.state.Tables.UntilText(outage.Until), "#outages"
			bars = append(bars, b)
		}
	}
	return bars
}

// stint is spells that follow each other, and are drawn as one bar.
type stint struct {
	from, to time.Time
	sheets   int
	orders   []string // the one that leads first
}

// work returns what a table cuts, or for "" what the line makes. A new bar begins with each order that leads a pattern.
func (t chart) work(table string) (bars []bar) {
	var stints []stint
	for _, spell := range t.spellsAt(table) {
		lead := cmp.Or(t.state.Orders.Soonest(spell.Pattern).ID, cmp.Or(withOrders(nil, spell)...))
		if len(stints) == 0 || !t.continues(stints[len(stints)-1], spell, lead) {
			stints = append(stints, stint{from: spell.From, orders: []string{lead}})
		}
		last := &stints[len(stints)-1]
		last.to, last.orders = calendar.Later(last.to, spell.To), withOrders(last.orders, spell)
		last.sheets += spell.Count
	}
	for _, own := range stints {
		bars = append(bars, t.workBar(own))
	}
	return bars
}

func (t chart) spellsAt(table string) []schedule.Spell {
	spells := slices.DeleteFunc(slices.Clone(t.spells), func(s schedule.Spell) bool { return s.Table != table || !s.From.Before(t.to) })
	if table == "" {
		spells = t.inCampaigns(spells)
	}
	slices.SortStableFunc(spells, func(a, b schedule.Spell) int { return a.From.Compare(b.From) })
	return spells
}

// inCampaigns ends each of the line's spells with its campaign. One that waits for room on the racks may go on in the next.
func (t chart) inCampaigns(spells []schedule.Spell) []schedule.Spell {
	campaigns := map[string]calendar.Timetable{}
	for _, g := range t.state.Glasses() {
		campaigns[g.Name] = t.state.ColdEnd.Supply(g.Settings).Campaigns
	}
	for i, spell := range spells {
		own := campaigns[t.state.Orders.Get(spell.Panes[0].Order).Glass]
		spells[i].To = calendar.Sooner(calendar.At(spell.To), own.Closes(spell.From)).Time()
	}
	return spells
}

// continues says whether a bar takes in the next spell. One with a page of orders is full: its link has to name them all.
func (t chart) continues(last stint, next schedule.Spell, lead string) bool {
	narrow := t.place(last.to)-t.place(last.from) < leastBar
	adjoins := t.place(next.From)-t.place(last.to) < leastGap
	full := len(last.orders) >= pageRows
	return adjoins && !full && (narrow || lead == last.orders[0])
}

func (t chart) workBar(own stint) bar {
	b := t.barOf(calendar.Span{From: own.from, Until: calendar.At(own.to)}, "work")
	b.Tint, b.Label = t.tint(t.state.Orders.Get(own.orders[0]).Glass), own.orders[0]
	b.Title = fmt.Sprintf("%s for %s, until %s", words.Counted(own.sheets, "blank"), words.FirstOf(own.orders, mostNamed), t.moment(own.to))
	b.Link = "/order?id=" + url.QueryEscape(own.orders[0])
	if len(own.orders) > 1 {
		b.Label += fmt.Sprintf(" +%d", len(own.orders)-1)
		// The link names the orders and not the time, since the plan may move before it is followed.
		b.Link = "/schedule?" + url.Values{"span": {t.span}, "order": own.orders}.Encode() + "#by-order"
	}
	if slices.ContainsFunc(own.orders, t.state.Outlook.IsLate) {
		b.Kind += " behind"
	}
	return b
}

func withOrders(ids []string, spell schedule.Spell) []string {
	for _, pane := range spell.Panes {
		if !slices.Contains(ids, pane.Order) {
			ids = append(ids, pane.Order)
		}
	}
	return ids
}

// dues returns a mark for the orders that fall due at about one time.
func (t chart) dues() (marks []bar) {
	const room = 3.5 // for a mark
	var groups [][]string
	for _, order := range t.state.Orders.Sorted() {
		deadline := t.state.Orders.Deadline(order.Order)
		if deadline.After(t.to) {
			continue
		}
		at := t.place(deadline.Time())
		i := slices.IndexFunc(marks, func(m bar) bool { return math.Abs(m.At-at) < room })
		if i < 0 {
			i = len(marks)
			marks, groups = append(marks, bar{At: at, Kind: "due"}), append(groups, nil)
		}
		groups[i] = append(groups[i], order.ID)
	}
	for i, ids := range groups {
		marks[i].Label, marks[i].Title = strconv.Itoa(len(ids)), "Due: "+words.FirstOf(ids, mostNamed)
		marks[i].Link = "/schedule?" + url.Values{"span": {t.span}, "first": ids[:1]}.Encode() + "#by-order"
		if slices.ContainsFunc(ids, t.state.Outlook.IsLate) {
			marks[i].Kind, marks[i].Label = "due late", "!"+marks[i].Label
		}
	}
	return marks
}
