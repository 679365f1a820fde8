package simulate

import (
	"cmp"
	"math"
	"time"

	"linectl/cutter"
	"linectl/internal/calendar"
	"linectl/internal/line"
	"linectl/internal/line/ledger"
	"linectl/internal/orderfile"
	"linectl/internal/report"
	"linectl/store"
)

// Report is what a run came to. Its field names in JSON are promised for good.
type Report struct {
	From         time.Time `json:"from"`
	To           time.Time `json:"to"`
	Orders       int       `json:"orders"`
	Cancelled    int       `json:"cancelled"`
	Ribbon       float64   `json:"ribbon_m2"`
	Panes        float64   `json:"panes_m2"` // good ones
	WastePercent float64   `json:"waste_percent"`
	Causes       []Cause   `json:"waste"`
	Whole        Whole     `json:"whole_ribbon"`
	Late         []Late    `json:"late"`
	Promised     int       `json:"promised,omitempty"`        // orders
	LeadHours    float64   `json:"mean_lead_hours,omitempty"` // from their arrival to that date
	RackPeak     float64   `json:"rack_peak_m2"`
	MostOpen     int       `json:"most_open"` // at one table
	Sizes        int       `json:"sizes"`
	SizeChanges  int       `json:"size_changes"` // proposals approved
	SetUps       int       `json:"set_ups"`      // changes of pattern at a table
	IdleHours    float64   `json:"idle_table_hours"`
	Shifts       []Shift   `json:"shifts"`
}

// Whole is where all the ribbon went, in square metres.
type Whole struct {
	Tables   float64 `json:"to_tables_m2"` // the report's ribbon, of which its waste is a share
	Sold     float64 `json:"sold_uncut_m2"`
	Stock    float64 `json:"to_stock_m2"` // that is left at the end
	Filler   float64 `json:"filler_m2"`
	NotAsked float64 `json:"not_asked_for_m2"`
}

// Cause is one cause of waste.
type Cause struct {
	Name    string  `json:"cause"`
	Area    float64 `json:"m2"`
	Percent float64 `json:"percent"` // of the ribbon
}

// Late is an order that missed its due date.
type Late struct {
	ID       string    `json:"id"`
	Due      time.Time `json:"due"`
	Finished time.Time `json:"finished,omitzero"` // none if it never was
}

// Shift is one shift of a run.
type Shift struct {
	Began        time.Time `json:"began"`
	Sheets       int       `json:"sheets"`
	WastePercent float64   `json:"waste_percent"` // of the strip and the offcuts
	RackPeak     float64   `json:"rack_peak_m2"`
	OpenOrders   int       `json:"open_orders"` // at its end
}

// books is what a run notes as it goes, beside the line's own ledger.
type books struct {
	began     time.Time
	figures   ledger.Figures
	ribbon    map[string]float64 // by glass: the square metres that nothing was cut from
	shifts    []Shift
	peak      float64 // of this shift
	finished  map[string]time.Time
	cancelled map[string]bool
	promised  map[string]calendar.When
	mostOpen  int
	changes   int
	setUps    int
	idle      float64 // hours
	err       error
}

func newBooks() books {
	return books{ribbon: map[string]float64{}, finished: map[string]time.Time{}, cancelled: map[string]bool{}, promised: map[string]calendar.When{}}
}

func (b *books) racked(area float64) { b.peak = max(b.peak, area) }

func (b *books) start(settingUp bool, open int) {
	if settingUp {
		b.setUps++
	}
	b.mostOpen = max(b.mostOpen, open)
}

// stillFor returns for how many shifts nothing has been cut.
func (b *books) stillFor() (shifts int) {
	for shifts < len(b.shifts) && b.shifts[len(b.shifts)-1-shifts].Sheets == 0 {
		shifts++
	}
	return shifts
}

func (p *works) endShift(ended store.Shift) {
	b := &p.books
	figures, err := p.db.Figures(ended.ID)
	b.err = cmp.Or(b.err, err)
	for _, flow := range figures {
		b.figures = b.figures.Plus(flow)
	}
	shift := Shift{ended.Began.In(p.Settings.Shifts.Location), figures.Sheets(), report.Round(figures.Planned()), report.Round(b.peak), p.Orders.Len()}
	b.shifts, b.peak = append(b.shifts, shift), 0
	if p.Progress != nil {
		p.Progress(shift)
	}
}

// wholeRibbon accounts for it, and also returns the stock that is left without its strip. What is left
// of a glass that is made to order was made for the tables.
func (p *works) wholeRibbon() (whole Whole, stocked float64) {
	var left cutter.Plan
	for blank, lots := range p.Ledger.Racks() {
		if p.Glass[blank.Glass].Settings.MakeToStock {
			left.Patterns = append(left.Patterns, cutter.Pattern{Blank: blank.Size, Count: lots.Count() - lots.RackedBy(math.MaxInt32)})
		}
	}
	destinies := p.books.figures.Destinies()
	whole.Sold, whole.Stock = destinies.Sold.SquareMetres(), p.Settings.Line.Ribbon.Used(left).SquareMetres()
	whole.Tables = destinies.Tables.Plus(destinies.Stock).SquareMetres() - whole.Stock
	for _, g := range p.Glasses() {
		if idle := max(p.books.ribbon[g.Name], 0); p.filled[g.Name] {
			whole.Filler += idle
		} else {
			whole.NotAsked += idle
		}
	}
	return whole, left.BlankArea().SquareMetres()
}

func (w Whole) rounded() Whole {
	return Whole{report.Round(w.Tables), report.Round(w.Sold), report.Round(w.Stock), report.Round(w.Filler), report.Round(w.NotAsked)}
}

func (p *works) report(history []orderfile.Order) (Report, error) {
	b, zone := p.books, p.Settings.Shifts.Location
	whole, stocked := p.wholeRibbon()
	ribbon, panes := whole.Tables, b.figures.PaneArea().SquareMetres()
	r := Report{
		From: b.began.In(zone), To: p.Now.In(zone).Truncate(time.Second), Orders: len(history), Late: []Late{}, Shifts: b.shifts,
		Ribbon: report.Round(ribbon), Panes: report.Round(panes), Whole: whole.rounded(),
		MostOpen: b.mostOpen, Sizes: len(p.made), SizeChanges: b.changes, SetUps: b.setUps, IdleHours: report.Round(b.idle),
	}
	share := func(area float64) float64 { return report.Round(100 * area / max(ribbon, math.SmallestNonzeroFloat64)) }
	r.WastePercent = share(ribbon - panes)
	for _, cause := range append(ledger.Causes(), ledger.Rack) {
		name, area := line.CauseName(cause), b.figures.Gain(cause).Area.SquareMetres()
		if cause == ledger.Rejected || cause == ledger.Uncut || cause == ledger.Flawed { // The simulated line has none.
			continue
		}
		switch cause {
		case ledger.Rack:
			name, area = "left on the racks", area-stocked
		case ledger.Strip:
			area -= whole.Stock - stocked
		}
		r.Causes = append(r.Causes, Cause{name, report.Round(area), share(area)})
	}
	for _, shift := range b.shifts {
		r.RackPeak = max(r.RackPeak, shift.RackPeak)
	}
	var lead float64
	for _, past := range history {
		deadline, finished := p.Orders.Deadline(past.Order).Time(), b.finished[past.ID]
		if promised, asked := b.promised[past.ID]; asked {
			deadline = promised.Time()
		}
		if !b.promised[past.ID].Never() {
			r.Promised++
			lead += deadline.Sub(past.Arrives).Hours()
		}
		switch {
		case b.cancelled[past.ID]:
			r.Cancelled++
		case past.Quantity == 0:
		case finished.IsZero():
			r.Late = append(r.Late, Late{ID: past.ID, Due: deadline.In(zone)})
		case !deadline.IsZero() && finished.After(deadline):
			r.Late = append(r.Late, Late{past.ID, deadline.In(zone), finished.In(zone).Truncate(time.Second)})
		}
	}
	r.LeadHours = report.Round(lead / float64(max(r.Promised, 1)))
	return r, b.err
}
