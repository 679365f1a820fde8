package ledger

import (
	"slices"

	"linectl/glass"
)

// Flow is all the glass that went from one place to another.
type Flow struct {
	From   Place  `json:"From"`
	To     Place  `json:"To"`
	Amount Amount `json:"Amount"`
}

// Figures is the sum of one shift's entries. It is never changed in place.
type Figures []Flow

// Plus returns the figures with more glass in one flow.
func (f Figures) Plus(more Flow) Figures {
	next := slices.Clone(f)
	for i, flow := range next {
		if flow.From == more.From && flow.To == more.To {
			next[i].Amount = flow.Amount.Plus(more.Amount)
			return next
		}
	}
	return append(next, more)
}

// Flow returns what went from one place to another.
func (f Figures) Flow(from, to Place) Amount {
	for _, flow := range f {
		if flow.From == from && flow.To == to {
			return flow.Amount
		}
	}
	return Amount{}
}

// Gain returns what came to some places, less what left them.
func (f Figures) Gain(places ...Place) (sum Amount) {
	for _, place := range places {
		for _, flow := range f {
			sum = sum.Plus(Move{From: flow.From, To: flow.To, Amount: flow.Amount}.into(place))
		}
	}
	return sum
}

// Blanks returns the blanks that the line made.
func (f Figures) Blanks() Amount { return f.Flow(Ribbon, Rack) }

// Sheets returns how many blanks the tables cut up.
func (f Figures) Sheets() int { return f.Flow(Rack, Table).Count }

// PanesCut returns the good panes that came off the tables, less those that broke or were written off.
func (f Figures) PanesCut() int {
	return f.Flow(Table, Good).Count - f.Flow(Good, Broken).Count - f.Gain(Surplus, Obsolete).Count
}

// PanesBroken returns how many panes broke, at a table or after it.
func (f Figures) PanesBroken() int { return f.Flow(Table, Broken).Count + f.Flow(Good, Broken).Count }

// BlanksBroken returns how many blanks broke before they were cut up.
func (f Figures) BlanksBroken() int { return f.Flow(Rack, Broken).Count }

// PaneArea returns the glass that orders gained, but for uncut sheets. A pane that breaks on a sheet in
// hand is taken from it until that sheet is done, so that the areas always add up.
func (f Figures) PaneArea() glass.Area { return f.Gain(Good, Table).Area.Minus(f.SheetsSold().Area) }

// SheetsSold returns the sheets that the line made for uncut orders.
func (f Figures) SheetsSold() Amount { return f.Flow(Sold, Good) }

// Corrected returns the glass that counts by hand added to the books.
func (f Figures) Corrected() glass.Area { return f.Gain(Counted).Negated().Area }

// Lost returns the cullet of racked glass that no pattern planned.
func (f Figures) Lost() glass.Area { return f.Gain(Broken, Flawed, Scrapped, Surplus, Obsolete).Area }

// Percent returns the cullet of some causes as a percentage of the ribbon, less any filler and uncut orders.
//
// A shift seldom cuts just the blanks that it makes, so its cullet over its own ribbon
// would say little. What the line loses is taken as a share of the ribbon. Of the rest, offcuts
// have the share that they have of the glass used up, as the blanks that are not cut yet will
// have theirs; other losses are set against that glass, or the blanks made if those are
// more. Where all that is made is used up, that is exactly cullet over ribbon.
func (f Figures) Percent(causes ...Place) (percent float64) {
	ribbon := f.Gain(Ribbon, Filler).Negated().Area.Minus(f.Flow(Ribbon, Sold).Area)
	racked := 1 - f.Gain(Strip, Rejected, Uncut).Area.Percent(ribbon)/100
	// Panes of earlier shifts can be written off in this one, beyond all that it cut.
	cut := larger(f.PaneArea().Minus(f.Flow(Counted, Good).Area), glass.Area{})
	used := cut.Plus(f.Gain(Offcut).Area).Plus(f.Lost())
	for _, cause := range causes {
		switch cullet := f.Gain(cause).Area; cause {
		case Strip, Rejected, Uncut:
			percent += cullet.Percent(ribbon)
		case Offcut:
			percent += cullet.Percent(used) * racked
		default:
			percent += cullet.Percent(larger(used, f.Blanks().Area)) * racked
		}
	}
	return percent
}

func larger(a, b glass.Area) glass.Area {
	if a.Compare(b) > 0 {
		return a
	}
	return b
}

// Waste returns all cullet as a percentage of the ribbon.
func (f Figures) Waste() float64 { return f.Percent(Causes()...) }

// Planned returns the waste that the sizes and patterns foresaw. Ribbon that went by uncut does not thin it out.
func (f Figures) Planned() float64 {
	return slices.DeleteFunc(slices.Clone(f), func(flow Flow) bool { return flow.To == Uncut }).Percent(Strip, Offcut)
}

// Destinies is where all of the ribbon went.
type Destinies struct {
	Tables   glass.Area // with the strip and the rejects of all blanks
	Sold     glass.Area // uncut
	Stock    glass.Area // by which the racks grew; less than 0 if the tables drew on them
	Filler   glass.Area
	NotAsked glass.Area // it went by with no blank cut from it, as far as the PLC tells
}

// Destinies accounts for the ribbon. Remnants are part of the stock, and what a count has found is not.
func (f Figures) Destinies() Destinies {
	d := Destinies{Sold: f.Flow(Ribbon, Sold).Area, Filler: f.Gain(Filler).Area, NotAsked: f.Gain(Uncut).Area}
	d.Stock = f.Gain(Rack).Area.Minus(f.Flow(Counted, Rack).Area)
	d.Tables = f.Gain(Ribbon).Negated().Area.Minus(d.Sold).Minus(d.Filler).Minus(d.NotAsked).Minus(d.Stock)
	return d
}

// All returns the whole ribbon.
func (d Destinies) All() glass.Area {
	return d.Tables.Plus(d.Sold).Plus(d.Stock).Plus(d.Filler).Plus(d.NotAsked)
}

// Figures returns the sums of one entry.
func (e Entry) Figures() (f Figures) {
	for _, move := range e.Moves {
		f = f.Plus(Flow{move.From, move.To, move.Amount})
	}
	return f
}
