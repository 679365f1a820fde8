// Package line is the state of one float line, and the rules by which it changes.
// The rules are plain functions: they use no socket, no goroutine and no clock but
// State.Now, and one that returns an error has changed nothing.
package line

import (
	"crypto/rand"
	"errors"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"time"

	"linectl/cutter"
	"linectl/glass"
	"linectl/internal/curve"
	"linectl/store"
)

// Kinds of refusal, besides input that is just wrong.
var (
	ErrStale   = errors.New("out of date")
	ErrUnknown = errors.New("unknown")
)

// Archive looks up an order that is no longer open; nil if there never was one.
type Archive func(id string) (*store.Order, error)

// State is the line. One goroutine owns it; others work on a Clone.
type State struct {
	Settings *Settings
	Now      time.Time
	Links
	Orders map[string]store.Order // the open ones, and any that has just closed
	Glass  map[string]*Glass
	Tables map[string]store.Table
	Racks  map[Blank]int
	Runs   []store.Run // the open ones
	Recipe store.Recipe
	Shift  store.Shift

	line    store.Line
	archive Archive
	change  store.Change
	err     error
}

// Blank is a size of one glass type.
type Blank struct {
	Glass string
	Size  glass.Size
}

// Glass is one glass type as it is being planned.
type Glass struct {
	store.Glass
	Settings *GlassSettings
	Queue    []store.Queued // in cutting order
	Unplaced []cutter.Unplaced
	Curve    []curve.Point
	Wants

	settled  bool       // the queue was arranged for the active sizes
	hopeless bool       // a search has found orders that no size holds
	shrunk   bool       // the queue may hold panes that are no longer wanted
	book     int64      // counts changes of the demand
	bound    glass.Area // on the waste of the whole demand, if known

	// For mixed patterns, what searches have found, for the next to start from.
	explored []glass.Size
	proposed []cutter.Pattern  // on the proposal's sizes
	better   *[]cutter.Pattern // to replace the patterns whose blanks are yet to be made
}

// Wants is the background work that a glass type needs. Whoever starts the work
// clears the flag.
type Wants struct {
	Arrange, Search, LongSearch bool
	Urgent                      bool // somebody waits for the search: any other is to be stopped
}

// New returns the line as it was stored.
func New(c *Settings, stored store.State, archive Archive, now time.Time) *State {
	s := &State{
		Settings: c, Now: now, line: *stored.Line, archive: archive, Runs: stored.Runs,
		Orders: map[string]store.Order{}, Glass: map[string]*Glass{}, Tables: map[string]store.Table{}, Racks: map[Blank]int{},
	}
	for _, order := range stored.Orders {
		s.Orders[order.ID] = order
	}
	for _, rack := range stored.Racks {
		s.Racks[Blank{rack.Glass, rack.Size}] = rack.Count
	}
	for _, name := range c.Tables {
		s.Tables[name] = store.Table{Name: name}
	}
	for _, table := range stored.Tables {
		if _, configured := s.Tables[table.Name]; configured {
			s.Tables[table.Name] = table
		}
	}
	s.Recipe = append(stored.Recipes, store.Recipe{})[0]
	s.Shift = append(stored.Shifts, store.Shift{})[0]
	if s.line.Secret == "" {
		s.line.Secret = rand.Text()
		s.saveLine()
	}
	if s.line.Restored {
		s.line.Restored = false
		s.raise(OrdersLost, "The database comes from a backup, and lacks the orders since. A snapshot has been asked for.")
		s.raise(CountsLost, "The database comes from a backup, and lacks the cuts since: check the racks and the orders' progress.")
	}
	for i := range c.Glass {
		s.loadGlass(&c.Glass[i], stored)
	}
	return s
}

// loadGlass drops whatever a changed configuration no longer allows.
func (s *State) loadGlass(c *GlassSettings, stored store.State) {
	g := &Glass{Glass: store.Glass{Name: c.Name}, Settings: c, Wants: Wants{Arrange: true, Search: true}, shrunk: true}
	s.Glass[c.Name] = g
	if i := slices.IndexFunc(stored.Glass, func(other store.Glass) bool { return other.Name == c.Name }); i >= 0 {
		g.Glass = stored.Glass[i]
	}
	uncuttable := func(size glass.Size) bool { return !s.Settings.Line.Cuts(size) }
	for _, sizes := range []*[]glass.Size{&g.Sizes, &g.Previous, &g.Pinned} {
		*sizes = slices.DeleteFunc(*sizes, uncuttable)
	}
	if g.Proposal != nil && slices.ContainsFunc(g.Proposal.Sizes, uncuttable) {
		g.Proposal = nil
	}
	g.Queue = slices.DeleteFunc(slices.Clone(stored.Queue), func(q store.Queued) bool { return q.Glass != c.Name })
	s.setQueue(g, slices.DeleteFunc(patterns(g.Queue), func(p cutter.Pattern) bool { return !s.obeys(g, p) }))
	s.dropUnwanted(g)
}

// Types returns the glass types in the order of the configuration.
func (s *State) Types() []*Glass {
	types := make([]*Glass, len(s.Settings.Glass))
	for i, c := range s.Settings.Glass {
		types[i] = s.Glass[c.Name]
	}
	return types
}

// Type returns a glass type. Where there is only one, "" names it.
func (s *State) Type(name string) (*Glass, error) {
	if name == "" && len(s.Glass) == 1 {
		return s.Types()[0], nil
	}
	if g := s.Glass[name]; g != nil {
		return g, nil
	}
	return nil, fmt.Errorf("glass %q is %w: name one of %q", name, ErrUnknown, slices.Sorted(maps.Keys(s.Glass)))
}

// Clone returns a copy for reading. Slices that it shares are never changed in place.
func (s *State) Clone() *State {
	c := *s
	c.Orders, c.Tables, c.Racks, c.Runs = maps.Clone(s.Orders), maps.Clone(s.Tables), maps.Clone(s.Racks), slices.Clone(s.Runs)
	c.line.Alarms = maps.Clone(s.line.Alarms)
	c.Glass = map[string]*Glass{}
	c.change = store.Change{}
	for name, g := range s.Glass {
		c.Glass[name] = new(*g)
	}
	return &c
}

// Flush returns what has changed since the last call, or nil if nothing has. If
// the change cannot be stored, or Flush fails, the State must be loaded afresh.
func (s *State) Flush() (*store.Change, error) {
	for _, g := range s.Glass {
		s.dropUnwanted(g)
	}
	change := s.change
	s.change = store.Change{}
	for _, order := range change.Orders {
		if !s.Orders[order.ID].Open() {
			delete(s.Orders, order.ID)
		}
	}
	if s.err != nil || reflect.ValueOf(change).IsZero() {
		return nil, s.err
	}
	return &change, nil
}

// Log adds a line to the history.
func (s *State) Log(kind, who, format string, args ...any) {
	s.change.Events = append(s.change.Events, store.Event{At: s.Now, Kind: kind, Who: who, Text: fmt.Sprintf(format, args...)})
}

// Secret returns the key that signs the panel's cookies. It is stored, so that a
// restart logs nobody out.
func (s *State) Secret() string { return s.line.Secret }

func (s *State) nextID() int64 {
	s.line.LastID++
	s.saveLine()
	return s.line.LastID
}

func (s *State) saveLine() { s.change.Line = &s.line }

func (s *State) saveGlass(g *Glass) { s.change.Glass = append(s.change.Glass, g.Glass) }

func (s *State) size(size glass.Size) string { return size.Text(s.Settings.Unit) }
