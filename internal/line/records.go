package line

import (
	"cmp"
	"crypto/rand"
	"reflect"
	"slices"
	"time"

	"linectl/internal/demand"
	"linectl/internal/line/coldend"
	"linectl/internal/line/journal"
	"linectl/internal/line/ledger"
	"linectl/internal/line/orders"
	"linectl/internal/line/sizes"
	"linectl/internal/line/tables"
	"linectl/internal/plant"
	"linectl/store"
)

// Records is all that a State is made from.
type Records struct {
	store.State
	Ledger  ledger.Balances
	Steps   map[string][]tables.Step // by table
	Applied map[string]sizes.Applied // by glass
	// RotateUnset lists the open orders that turn as their glass's setting says.
	RotateUnset []string
	Floor       tables.Record
	Journal     journal.Record
	Book        orders.Record
	ColdEnd     coldend.Record
	Plan        PlanRecord
	Watch       WatchRecord
	Stock       StockRecord
	Past        []demand.Past
}

// WatchRecord is what the line has seen of its orders and its plan. With it, a restart moves no date and loses no news.
type WatchRecord struct {
	Arrivals demand.Arrivals `json:"Arrivals"`
	Late     []string        `json:"Late"` // as the order system was told
	Trouble  Trouble         `json:"Trouble"`
	Settled  bool            `json:"Settled"` // no work on the plan was due
}

// Change is what is to be stored, in one transaction.
type Change struct {
	store.Change
	Ledger    *ledger.Change
	Steps     map[string][]tables.Step
	Applied   map[string]sizes.Applied
	Origins   map[string]orders.Origin // by order
	Book      *orders.Record
	ColdEnd   *coldend.Record
	Floor     *tables.Record
	Journal   *journal.Record
	Plan      *PlanRecord
	Watch     *WatchRecord
	Stock     *StockRecord
	Past      []demand.Past // new or changed
	History   []journal.Event
	Notices   []Notice
	Handovers map[int64]HandoverRecord // by shift
}

// Archive holds what the line does not keep at hand.
type Archive interface {
	ledger.Archive
	orders.Archive
	Handover(shift int64) (HandoverRecord, error)
	tables.History
}

// Flush returns what has changed since the last call, or nil if nothing has. If
// the change cannot be stored, or Flush fails, the State must be loaded afresh.
func (s *State) Flush() (*Change, error) {
	s.Tidy()
	s.followTables(s.Tables.FollowOutages())
	s.Tables.Park(s.whyParked)
	s.learn()
	s.proposeTurns()
	plc := s.ColdEnd.TakeChange()
	s.change.Runs, s.change.Recipes = plc.Runs, plc.Recipes
	floor := s.Tables.TakeChange()
	s.change.Tables, s.change.Steps = floor.Tables, floor.Steps
	for _, g := range s.Glasses() {
		g.TakeChange(&s.change.Change)
	}
	book := s.Orders.TakeChange()
	s.change.Orders, s.change.Origins = book.Orders, book.Origins
	s.noteRecords()
	s.outdated = s.outdated || !reflect.ValueOf(s.change).IsZero()
	s.lookAhead()
	s.noteRecords() // The outlook's notices have taken numbers.
	note(&s.change.Watch, &s.saved.watch, WatchRecord{s.arrivals, s.toldLate, s.trouble, !s.stale.plan && !s.stale.improvable})
	if s.planChanged {
		s.change.Plan, s.planChanged = new(s.planRecord()), false
	}
	change := s.change
	s.change = Change{}
	var ledgerErr, err error
	change.Ledger, ledgerErr = s.Ledger.Flush()
	change.History, err = s.TakeEvents()
	if err := cmp.Or(err, ledgerErr); err != nil || reflect.ValueOf(change).IsZero() {
		return nil, err
	}
	return &change, nil
}

// saved is the small records as they were last stored. They are stored whenever they differ,
// so no rule has to remember to.
type saved struct {
	line    store.Line
	journal journal.Record
	book    orders.Record
	coldEnd coldend.Record
	floor   tables.Record
	watch   WatchRecord
	stock   StockRecord
}

func (s *State) noteRecords() {
	line, record := s.Stored()
	line.LastRun, line.Snapshot, line.HadSession, line.Restored, line.Secret = s.ColdEnd.LastRun(), s.Orders.LastSnapshot(), s.line.HadSession, s.line.Restored, s.line.Secret
	note(&s.change.Line, &s.saved.line, line)
	note(&s.change.Journal, &s.saved.journal, record)
	note(&s.change.Book, &s.saved.book, s.Orders.Record())
	note(&s.change.ColdEnd, &s.saved.coldEnd, s.ColdEnd.Record())
	note(&s.change.Floor, &s.saved.floor, s.Tables.Record())
	note(&s.change.Stock, &s.saved.stock, s.stockRecord())
}

// note puts a record into the change, unless it is as it was saved.
func note[T any](change **T, saved *T, now T) {
	if !reflect.DeepEqual(*saved, now) {
		*saved = now
		*change = &now
	}
}

// Tidy takes the orders that a rule has closed out of the plan and the book. Whoever reads
// the line between a rule and Flush calls it first.
func (s *State) Tidy() {
	s.dropUnwanted()
	for _, id := range s.Orders.DropClosed() {
		s.Tables.Vacate(id)
	}
}

// with sets a key of a map that may be nil.
func with[V any](m map[string]V, key string, value V) map[string]V {
	if m == nil {
		m = map[string]V{}
	}
	m[key] = value
	return m
}

// New returns the line as it was stored, less what its settings no longer allow.
func New(settings *plant.Settings, stored Records, archive Archive, now time.Time) *State {
	s := &State{
		Settings: settings, line: *stored.Line, archive: archive, Ledger: ledger.Open(stored.Ledger, archive),
		Glass: map[string]*Glass{}, Outlook: &Outlook{},
		arrivals: stored.Watch.Arrivals, toldLate: stored.Watch.Late, trouble: stored.Watch.Trouble,
		plan: storedPlan(stored.Plan, stored.Queue),
	}
	s.Journal = journal.Open(*stored.Line, stored.Journal, now, s.hear)
	s.Orders = orders.Open(settings, s.Journal, s.Ledger, archive, orders.Stored{Open: stored.Orders, Snapshot: stored.Line.Snapshot, Record: stored.Book})
	s.ColdEnd = coldend.Open(settings, s.Journal, s.Ledger, coldend.Stored{Runs: stored.Runs, Recipe: cmp.Or(stored.Recipes...), LastRun: stored.Line.LastRun, Record: stored.ColdEnd})
	for i := range settings.Glass {
		s.loadGlass(&settings.Glass[i], stored)
	}
	if len(stored.Shifts) > 0 {
		s.Shift = stored.Shifts[0]
	}
	s.Tables = tables.Open(settings, s.Journal, s.Ledger, s.Orders, archive, tables.Stored{Tables: stored.Tables, Steps: stored.Steps, Record: stored.Floor})
	if s.line.Secret == "" {
		s.line.Secret = rand.Text()
	}
	if s.line.Restored {
		s.line.Restored = false
		s.Restored()
	}
	s.reconcile(stored)
	s.Orders.GoLive()
	s.Tables.PlaceStarted()
	s.resumePlan(stored.Watch.Settled)
	return s
}

func (s *State) loadGlass(settings *plant.GlassSettings, stored Records) {
	choice := store.Glass{Name: settings.Name}
	if i := slices.IndexFunc(stored.Glass, func(other store.Glass) bool { return other.Name == settings.Name }); i >= 0 {
		choice = stored.Glass[i]
	}
	g := &Glass{Choice: sizes.Open(s.Settings, s.Journal, choice), stale: staleness{sizes: true}}
	g.Queue = slices.DeleteFunc(slices.Clone(stored.Queue), func(q store.Queued) bool { return q.Glass != g.Name })
	g.Assortment = stored.Stock.Assortments[g.Name]
	g.setHistory(demand.History{}.With(g.Name, stored.Past...), stored.Stock.scaleOf(g.Name))
	s.Glass[g.Name] = g
}
