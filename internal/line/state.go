// Package line is the state of one float line, and the rules by which it changes.
// The rules are plain functions: they use no socket, no goroutine and no clock but
// State.Now, and one that returns an error has changed nothing.
package line

import (
	"time"

	"linectl/cutter"
	"linectl/floatline"
	"linectl/glass"
	"linectl/internal/demand"
	"linectl/internal/line/alarm"
	"linectl/internal/line/coldend"
	"linectl/internal/line/journal"
	"linectl/internal/line/ledger"
	"linectl/internal/line/orders"
	"linectl/internal/line/sizes"
	"linectl/internal/line/tables"
	"linectl/internal/plant"
	"linectl/internal/schedule"
	"linectl/internal/sliver"
	"linectl/internal/stock"
	"linectl/store"
)

// State is the line. One goroutine owns it; others work on a Clone.
type State struct {
	Settings *plant.Settings
	*journal.Journal
	Links
	Orders  *orders.Book
	Glass   map[string]*Glass
	Tables  *tables.Floor
	Ledger  *ledger.Ledger
	ColdEnd *coldend.ColdEnd

	// AlarmsSince has when each alarm came up. The daemon keeps it, and never changes it in place.
	AlarmsSince map[alarm.Key]time.Time
	// Outlook is replaced whenever it is worked out again.
	Outlook *Outlook

	// Foresee, if not nil, stands in for the forecast, so that a test can have it fail.
	Foresee func(*schedule.Problem, schedule.Plan) schedule.Forecast

	plan       schedule.Plan // in force
	stale      planStaleness
	trouble    Trouble          // that it is known to have
	offers     []*schedule.Plan // for the next repair to weigh
	starts     []start          // the last of so many
	startCount int64
	version    int64 // rises with all that a plan depends on, but for the clock and the PLC's counts

	refused     []glass.Size // by the PLC, at its last reading
	arrivals    demand.Arrivals
	toldLate    []string // as far as the order system knows
	outdated    bool     // something has changed since the Outlook
	planChanged bool     // since it was stored
	line        store.Line
	archive     Archive
	change      Change
	saved       saved
}

// Glass is one glass type as it is being planned.
type Glass struct {
	*sizes.Choice
	// Its part of the plan.
	Queue    []store.Queued // each pattern once, those needed soonest first
	Unplaced []cutter.Unplaced

	History    demand.History
	Demand     demand.Model     // that follows from it
	fickleness float64          // likewise
	Assortment stock.Assortment // empty unless it has been made to stock

	effect        Effect         // of a proposal, which may be gone
	used          plant.Area     // of blanks, since that last called for a search
	front         plant.Area     // the panes that the last search for sizes has gone by
	churn         float64        // new sizes, fading as glass is cut
	slivers       sliver.Finding // in the queue
	arranged      bool           // the queue was arranged for the active sizes
	hopeless      bool           // a search has found orders that no size holds
	stale         staleness
	demandVersion int64      // counts changes of the demand
	bound         glass.Area // on the waste of the whole demand, if known

	// What searches have found, for the next to start from.
	explored []glass.Size
	proposed []cutter.Pattern // on the proposal's sizes
}

// Glasses returns the glass types in the order of the configuration.
func (s *State) Glasses() []*Glass {
	types := make([]*Glass, len(s.Settings.Glass))
	for i, c := range s.Settings.Glass {
		types[i] = s.Glass[c.Name]
	}
	return types
}

// ChooseGlass returns the glass type that a person names. Where there is only one, "" names it.
func (s *State) ChooseGlass(name string) (*Glass, error) {
	chosen, err := s.Settings.ChooseGlass(name)
	if err != nil {
		return nil, err
	}
	return s.Glass[chosen.Name], nil
}

// Clone returns a copy for reading. Slices that it shares are never changed in place.
func (s *State) Clone() *State {
	c := *s
	c.Ledger = s.Ledger.Clone()
	c.Journal = s.Journal.Clone(c.hear)
	c.ColdEnd = s.ColdEnd.Clone(c.Journal, c.Ledger)
	c.Orders = s.Orders.Clone(c.Journal, c.Ledger)
	c.Tables = s.Tables.Clone(c.Journal, c.Ledger, c.Orders)
	c.change = Change{}
	c.Glass = map[string]*Glass{}
	for name, g := range s.Glass {
		c.Glass[name] = new(*g)
		c.Glass[name].Choice = g.Clone(c.Journal)
	}
	return &c
}

// TakeOver keeps what another State of this line knew of its surroundings, none of which is stored.
func (s *State) TakeOver(old *State) {
	s.Links = old.Links
	s.ColdEnd.Status = old.ColdEnd.Status
	s.AlarmsSince = old.AlarmsSince
}

// Unstored is all that a page shows and Flush does not report.
type Unstored struct {
	links   Links
	status  floatline.Status
	outlook *Outlook
}

// Unstored returns a value that differs whenever that does.
func (s *State) Unstored() Unstored {
	status := s.ColdEnd.Status
	status.Heartbeat, status.Travel = 0, 0 // These move at every reading, and no page shows them.
	return Unstored{s.Links, status, s.Outlook}
}

// Secret returns the key that signs the panel's cookies. It is stored, so that a
// restart logs nobody out.
func (s *State) Secret() string { return s.line.Secret }

func (s *State) size(size glass.Size) string { return size.Text(s.Settings.Unit) }
