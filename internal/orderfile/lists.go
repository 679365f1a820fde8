package orderfile

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"linectl/internal/orderfile/cells"
	"linectl/internal/orderfile/vocabulary"
)

// A file with several lists may be a report: a summary, its detail, and the stock that was used.

// list is the records of a section, or of a sheet.
type list struct {
	records []*record
	title   string
	flag    string // that reads it alone
}

// pane is what two lists have in common if one repeats the other.
type pane struct {
	sides
	glass Glass
}

// tally is how often some lists have a pane.
type tally struct{ rows, quantity float64 }

func (r *reader) doubtLists() {
	if r.role != ordersRole || r.AllLists {
		return
	}
	r.doubtSums()
	sheets := runsOf(r.records, func(rec *record) string { return rec.table.sheet.Name })
	for i, sheet := range sheets {
		sections := runsOf(sheet.records, func(rec *record) *section { return rec.section })
		for j, l := range sections {
			first := l.records[0]
			area := first.table.area
			area.Top, area.Bottom = first.row.Number, l.records[len(l.records)-1].row.Number
			r.doubtCopy(l, area)
			sections[j].flag = r.rangeFlags(area)
			if titles := first.section.titles; len(titles) > 0 {
				sections[j].title = strings.Join(titles[len(titles)-1].Texts(), " ")
			}
		}
		r.doubtAmong(sections)
		sheets[i].title = sheet.records[0].table.sheet.Name
		sheets[i].flag = fmt.Sprintf("--sheet %q", sheets[i].title)
	}
	if len(r.Sheets) == 0 {
		r.doubtAmong(sheets)
	}
}

// doubtSums refuses a row such as "All windows", if it is the sum of the others of its size.
func (r *reader) doubtSums() {
	all := tallies(r.records, false)
	for _, rec := range r.records {
		own := all[pane{sides: rec.table.sizing().in(rec.row)}]
		if own.rows > 1 && own.quantity == 2*leadingNumber(rec.text(quantityField)) && r.words.Has(vocabulary.Fold(rec.text(idField)), "all", "total", "summary") {
			rec.fail("", fmt.Errorf("it may be the sum of the other rows of its size: %s, or give --all-lists to cut it too", r.leaveOut(rec.table, rec.row)))
		}
	}
}

// doubtCopy refuses a list that has its header twice, and the same rows under both.
func (r *reader) doubtCopy(l list, area cells.Range) {
	first, second := l.records[:len(l.records)/2], l.records[len(l.records)/2:]
	if second[0].table.pages > 1 && slices.EqualFunc(first, second, func(a, b *record) bool { return slices.Equal(a.row.Texts(), b.row.Texts()) }) {
		area.Bottom = first[len(first)-1].row.Number
		r.fault(second[0].place(), fmt.Errorf("the list starts again here, and would be cut twice: give %s to cut it once, or --all-lists", r.rangeFlags(area)))
	}
}

func runsOf[K comparable](records []*record, key func(*record) K) (lists []list) {
	for i, rec := range records {
		if i == 0 || key(rec) != key(records[i-1]) {
			lists = append(lists, list{})
		}
		lists[len(lists)-1].records = append(lists[len(lists)-1].records, rec)
	}
	return lists
}

// doubtAmong refuses some lists if one may not be meant to be cut with the others.
func (r *reader) doubtAmong(lists []list) {
	if len(lists) < 2 {
		return
	}
	var records []*record
	var ways []string
	byHeader := map[string][]*record{}
	for _, l := range lists {
		records = append(records, l.records...)
		byHeader[l.header()] = append(byHeader[l.header()], l.records...)
		ways = append(ways, strings.TrimSuffix(fmt.Sprintf("%s for %.40q", l.flag, l.title), ` for ""`))
	}
	named := !slices.ContainsFunc(records, func(rec *record) bool { return rec.glass.Name == "" })
	all, alike := tallies(records, named), map[string]map[pane]tally{}
	for header, own := range byHeader {
		alike[header] = tallies(own, named)
	}
	for _, l := range lists {
		why := r.strangeness(l, lists[0], lists[len(lists)-1])
		if r.repeats(l, tallies(l.records, named), alike[l.header()], all, len(lists)) {
			why = "have the same panes as another, which would be cut twice"
		}
		if why != "" {
			r.fault(l.records[0].place(), fmt.Errorf("the list that starts here may %s. Name the tables to cut, with one or more of %s; or give --all-lists to cut them all", why, listed(ways)))
			return
		}
	}
}

func tallies(records []*record, byGlass bool) map[pane]tally {
	counts := map[pane]tally{}
	for _, rec := range records {
		key := pane{sides: rec.table.sizing().in(rec.row)}
		if byGlass {
			key.glass = rec.glass.key()
		}
		counts[key] = tally{counts[key].rows + 1, counts[key].quantity + cmp.Or(leadingNumber(rec.text(quantityField)), 1)}
	}
	return counts
}

// repeats reports a list whose panes are all in the others too. Two floors of a house may be alike, so
// it takes another sign: its title, another header, or that it is the sum of the others.
func (r *reader) repeats(l list, own, underItsHeader, all map[pane]tally, lists int) bool {
	equal, foreign, gathered := true, true, lists > 2 && len(own) == len(all)
	for key, mine := range own {
		if all[key].rows == mine.rows {
			return false
		}
		equal = equal && all[key].quantity == 2*mine.quantity
		foreign = foreign && all[key].rows > underItsHeader[key].rows
		gathered = gathered || all[key].rows != 2*mine.rows
	}
	return r.words.Has(vocabulary.Fold(l.title), "total", "summary") || foreign && (equal || len(own) > 1) || equal && gathered
}

// strangeness says what sets a list apart from some others, as being no list of panes.
func (r *reader) strangeness(l list, others ...list) string {
	title := vocabulary.Fold(l.title)
	if r.words.Has(title, "stock") && !r.words.Has(title, "orders") && !slices.Contains(title, "sheet") {
		return "be stock, by its title"
	}
	own := l.records[0].table.sizing()
	for _, other := range others {
		theirs := other.records[0].table.sizing()
		if own.columns[0].words.Joined() != theirs.columns[0].words.Joined() && own.strength != exact && own.strength != preferred && own.strength >= theirs.strength {
			return fmt.Sprintf("be of something other than panes, by its %v", own)
		}
	}
	return ""
}

// header returns the words that head a list, in whatever order they stand.
func (l list) header() string {
	var words []string
	for _, col := range l.records[0].table.columns {
		words = append(words, col.words.Joined())
	}
	slices.Sort(words)
	return strings.Join(words, " ")
}
