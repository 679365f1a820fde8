package api

import (
	"cmp"
	"maps"
	"slices"
	"time"

	"linectl/glass"
	"linectl/internal/archive"
	"linectl/internal/line"
	"linectl/internal/line/ledger"
	"linectl/internal/plant"
	"linectl/internal/report"
)

// Section is a part of a report.
type Section string

// The sections.
const (
	Waste     Section = "waste"
	ByCause   Section = "waste by cause"
	ByGlass   Section = "waste by glass"
	ByTable   Section = "waste by table"
	Ribbon    Section = "ribbon"
	Output    Section = "output"
	Finishing Section = "orders"
)

// The units.
const squareMetres, pieces = "m2", "count"

// Sections returns them in their order.
func Sections() []Section {
	return []Section{Waste, ByCause, ByGlass, ByTable, Ribbon, Output, Finishing}
}

// FinishedLate reports whether an order that was finished at some time has missed its date.
func FinishedLate(order glass.Order, at time.Time, c *plant.Settings) bool {
	return plant.DueOf(order).Deadline(c.Shifts.Location).Before(at)
}

func priced(c *plant.Settings) bool {
	return slices.ContainsFunc(c.Glass, func(g plant.GlassSettings) bool { return g.Price > 0 })
}

// books turns a period into the lines of a report.
type books struct {
	archive.Period
	settings *plant.Settings
}

// measure is some of the glass in a period's figures.
type measure func(ledger.Figures) glass.Area

func wasted(f ledger.Figures) glass.Area { return f.Gain(ledger.Causes()...).Area }

func everyPart(archive.Part) bool { return true }

func (b books) lines() []ReportLine {
	whole := b.area(Waste, "in all", b.Whole, wasted, everyPart)
	whole.Period.Percent = new(report.Round(b.Whole.Waste()))
	return slices.Concat([]ReportLine{whole}, b.causes(), b.glasses(), b.tables(), b.ribbon(), b.output(), b.orders())
}

// area returns a line for a measure of some figures, with what it costs in the parts that make those up.
func (b books) area(section Section, name string, f ledger.Figures, of measure, among func(archive.Part) bool) ReportLine {
	l := ReportLine{Section: section, Name: name, Unit: squareMetres, Period: Figure{Amount: report.Round(of(f).SquareMetres())}}
	for _, g := range b.settings.Glass {
		own := b.sum(func(part archive.Part) bool { return part.Glass == g.Name && among(part) })
		if g.Price > 0 && (own != nil || section != ByGlass) {
			l.Period.Cost = new(report.Round(*cmp.Or(l.Period.Cost, new(0.0)) + float64(g.Price)*of(own).SquareMetres()))
		}
	}
	return l
}

func (b books) sum(among func(archive.Part) bool) (sum ledger.Figures) {
	for part, figures := range b.Parts {
		if !among(part) {
			continue
		}
		for _, flow := range figures {
			sum = sum.Plus(flow)
		}
	}
	return sum
}

func (b books) causes() (lines []ReportLine) {
	for _, cause := range ledger.Causes() {
		l := b.area(ByCause, line.CauseName(cause), b.Whole, func(f ledger.Figures) glass.Area { return f.Gain(cause).Area }, everyPart)
		l.Period.Percent = new(report.Round(b.Whole.Percent(cause)))
		if l.Period.Amount != 0 {
			lines = append(lines, l)
		}
	}
	slices.SortStableFunc(lines, func(a, b ReportLine) int { return cmp.Compare(b.Period.Amount, a.Period.Amount) })
	return lines
}

func (b books) glasses() []ReportLine {
	return b.wasteBy(ByGlass, func(part archive.Part) string { return part.Glass })
}

func (b books) tables() []ReportLine {
	const elsewhere = "at no table"
	lines := b.wasteBy(ByTable, func(part archive.Part) string {
		if part.Table == "" {
			return elsewhere
		}
		return "table " + part.Table
	})
	if i := slices.IndexFunc(lines, func(l ReportLine) bool { return l.Name == elsewhere }); i >= 0 {
		lines[i].Period.Percent = nil // It has no output to be a share of.
	}
	return lines
}

// wasteBy groups the parts by a name. Each share is of the group's own glass.
func (b books) wasteBy(section Section, nameOf func(archive.Part) string) (lines []ReportLine) {
	names := map[string]bool{}
	for part := range b.Parts {
		names[nameOf(part)] = true
	}
	for _, name := range slices.Sorted(maps.Keys(names)) {
		among := func(part archive.Part) bool { return nameOf(part) == name }
		figures := b.sum(among)
		l := b.area(section, name, figures, wasted, among)
		l.Period.Percent = new(report.Round(figures.Waste()))
		lines = append(lines, l)
	}
	if rest := report.Round(wasted(b.Whole).Minus(wasted(b.sum(everyPart))).SquareMetres()); rest != 0 {
		lines = append(lines, ReportLine{Section: section, Name: "not recorded", Unit: squareMetres, Period: Figure{Amount: rest}})
	}
	return lines
}

func (b books) ribbon() (lines []ReportLine) {
	add := func(name string, of func(ledger.Destinies) glass.Area) {
		l := b.area(Ribbon, name, b.Whole, func(f ledger.Figures) glass.Area { return of(f.Destinies()) }, everyPart)
		l.Period.Percent = new(report.Round(of(b.Whole.Destinies()).Percent(b.Whole.Destinies().All())))
		lines = append(lines, l)
	}
	add("in all", ledger.Destinies.All)
	add("to the tables", func(d ledger.Destinies) glass.Area { return d.Tables })
	add("sold uncut", func(d ledger.Destinies) glass.Area { return d.Sold })
	add("to stock", func(d ledger.Destinies) glass.Area { return d.Stock })
	add("filler", func(d ledger.Destinies) glass.Area { return d.Filler })
	add("not asked for", func(d ledger.Destinies) glass.Area { return d.NotAsked })
	return lines
}

func counted(section Section, name string, count int) ReportLine {
	return ReportLine{Section: section, Name: name, Unit: pieces, Period: Figure{Amount: float64(count)}}
}

func (b books) output() []ReportLine {
	return []ReportLine{
		counted(Output, "blanks made", b.Whole.Blanks().Count),
		counted(Output, "sheets cut", b.Whole.Sheets()),
		counted(Output, "good panes", b.Whole.PanesCut()),
		b.area(Output, "area of good panes", b.Whole, ledger.Figures.PaneArea, everyPart),
		counted(Output, "sheets sold uncut", b.Whole.SheetsSold().Count),
	}
}

// orders counts one without a due date as on time.
func (b books) orders() []ReportLine {
	late := 0
	for _, order := range b.Finished {
		if FinishedLate(order.Order, order.Changed, b.settings) {
			late++
		}
	}
	onTime := counted(Finishing, "on time", len(b.Finished)-late)
	if len(b.Finished) > 0 {
		onTime.Period.Percent = new(report.Round(100 * onTime.Period.Amount / float64(len(b.Finished))))
	}
	return []ReportLine{counted(Finishing, "finished", len(b.Finished)), onTime, counted(Finishing, "late", late)}
}
