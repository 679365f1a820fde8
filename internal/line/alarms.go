package line

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"time"

	"linectl/floatline"
	"linectl/store"
)

// Link is the state of a connection. Neither field is set before the first try.
type Link struct {
	Up    bool
	Fault string
}

// Links is what the line knows of its surroundings. None of it is stored.
type Links struct {
	PLC, Broker Link
	Status      floatline.Status // the last that the PLC gave
	PLCShared   bool             // another daemon writes to it
	StoreFault  string
	StoreDamage string
	SearchFault string
	// What round trips through the broker show: it delivers nothing, or retains nothing.
	BrokerSilent, BrokerForgets bool
	EvictedAt                   time.Time
}

// Alarm is something that needs a person.
type Alarm struct {
	Code    string    `json:"Code"`
	Text    string    `json:"Text"`
	Latched bool      `json:"Latched"` // it stays until someone clears it
	Weight  Weight    `json:"Weight"`
	Since   time.Time `json:"Since"`
}

// Weight is how soon an alarm needs a person.
type Weight string

// The weights.
const (
	Urgent  Weight = "urgent"  // the line stands still, or orders or counts may be lost
	Warning Weight = "warning" // within the shift
	Info    Weight = "info"
)

func weightOf(code string) Weight {
	switch code {
	case "dry-run", "sliver", "sizes", "broker-retain":
		return Info
	case "late", "unplaced", "glass", "search", "forecast", "plc-local", CountsLost:
		return Warning
	}
	return Urgent
}

// weighed gives alarms their weights and times, and puts the heaviest first.
func (s *State) weighed(alarms []Alarm) []Alarm {
	for i := range alarms {
		a := &alarms[i]
		a.Weight = weightOf(a.Code)
		a.Since = cmp.Or(s.floor.RaisedAt[a.Code], s.AlarmsSince[a.Code], s.Now)
	}
	order := []Weight{Urgent, Warning, Info}
	slices.SortStableFunc(alarms, func(a, b Alarm) int { return slices.Index(order, a.Weight) - slices.Index(order, b.Weight) })
	return alarms
}

// The codes of latched alarms.
const (
	OrdersLost   = "orders-lost"
	CountsLost   = "counts-lost"
	OrderDropped = "order-dropped"
	Failure      = "failure"
)

// evictionLasts is how long the alarm of a lost client id stays up.
const evictionLasts = time.Minute

func (s *State) raise(code, text string) {
	if s.line.Alarms == nil {
		s.line.Alarms = map[string]string{}
	}
	if s.line.Alarms[code] == "" {
		s.floor.RaisedAt[code] = s.Now
		s.saveFloor()
	}
	s.line.Alarms[code] = text
	if code == OrdersLost {
		s.line.OrdersLostAt = s.Now
	}
	s.saveLine()
}

func (s *State) clear(code string) {
	delete(s.line.Alarms, code)
	delete(s.floor.RaisedAt, code)
	s.saveFloor()
	s.saveLine()
}

// Clear acknowledges a latched alarm.
func (s *State) Clear(code, who string) error {
	if s.line.Alarms[code] == "" {
		return fmt.Errorf("alarm %q is %w, or clears by itself", code, ErrUnknown)
	}
	s.clear(code)
	s.Log("alarm", who, "acknowledged: %s", code)
	return nil
}

// Failed notes a fault of linectl's own, which was contained.
func (s *State) Failed(task string, cause error) {
	text := fmt.Sprintf("linectl has failed at %s, which changed nothing. Report this with the journal: %v", task, cause)
	if s.line.Alarms[Failure] != text {
		s.raise(Failure, text)
	}
}

// Connected notes a connection to the broker. If the broker has forgotten our
// session, it has also dropped whatever was sent to us meanwhile.
func (s *State) Connected(resumed bool) {
	if !resumed && s.line.HadSession && !s.floor.StaleSession {
		s.MayLackOrders("The broker has lost our session, and maybe orders with it.")
	}
	if resumed && !s.line.HadSession {
		s.lostDatabase("The broker has a session for this line")
	}
	if s.floor.StaleSession {
		s.floor.StaleSession = false
		s.saveFloor()
	}
	if !s.line.HadSession {
		s.line.HadSession = true
		s.saveLine()
	}
}

// MayLackOrders raises the alarm that asks for a snapshot. why is a sentence.
func (s *State) MayLackOrders(why string) {
	s.raise(OrdersLost, why+" A snapshot has been asked for.")
}

// Evicted notes that the broker has hung up on us alone.
func (s *State) Evicted() {
	s.EvictedAt = s.Now
	if !s.Settings.DryRun {
		s.MayLackOrders("Another client seems to have had our session, and may have taken orders.")
	}
}

// SnapshotWanted says why a snapshot is needed, if one is, and the last one applied.
func (s *State) SnapshotWanted() (why string, last int64) {
	return s.line.Alarms[OrdersLost], s.line.Snapshot
}

// Alarms returns all that is wrong now.
func (s *State) Alarms() []Alarm {
	var alarms []Alarm
	add := func(raised bool, code, format string, args ...any) {
		if raised {
			alarms = append(alarms, Alarm{Code: code, Text: fmt.Sprintf(format, args...)})
		}
	}
	add(s.StoreFault != "", "store", "Nothing can be stored, so orders wait at the broker and counts in the PLC: %s", s.StoreFault)
	add(s.StoreDamage != "", "store-damaged", "The database fails its daily check: %s.", s.StoreDamage)
	add(s.PLCShared, "plc-shared", "Two linectl daemons are set to this one PLC, and only the one that was there first may write to it: stop the other, or correct its plc.url.")
	add(s.PLC.Fault != "" && !s.PLCShared, "plc-link", "No link to the PLC, which keeps its last recipe: %s", s.PLC.Fault)
	add(s.Broker.Fault != "", "broker-link", "No link to the broker, so no orders arrive: %s", s.Broker.Fault)
	add(s.BrokerSilent && s.Broker.Up, "broker-access", "The broker delivers nothing that we publish, so orders may not arrive either: check its access rules.")
	add(s.BrokerForgets && s.Broker.Up, "broker-retain", "The broker keeps no retained messages, so others can miss the status, the plan or a request for a snapshot.")
	add(s.Now.Sub(s.EvictedAt).Abs() < evictionLasts, "broker-id", "The broker has hung up on us alone, as when another client uses our client id: find it, or set client_id.")
	add(s.SearchFault != "", "search", "Planning has failed, and the line keeps its plan: %s", s.SearchFault)
	add(s.Outlook.Failure != nil, "forecast", "The expected finishes cannot be worked out, so nobody is told of late orders. The line goes on: %v", s.Outlook.Failure)
	add(s.Settings.DryRun, "dry-run", "Dry run: nothing is written to the PLC.")
	if status, r := s.Status, s.Recipe; s.PLC.Up {
		const patience = 10 * time.Second
		add(status.State == floatline.Local, "plc-local", "The PLC is in local control, and takes no recipe.")
		add(status.State >= floatline.Fault, "plc-fault", "The PLC reports a fault.")
		add(s.Ribbon() == nil && status.Glass != 0, "ribbon", "Glass code %d is on the ribbon, and no [[glass]] has that code.", status.Glass)
		refusal := s.refusal()
		add(refusal != "", "plc-refused", "%s", refusal)
		add(s.stalled(), "plc-stalled", "The PLC has accepted recipe %d and does not put it in force, so no change gets through, not even a stop.", r.Sequence)
		add(r.Sequence != 0 && r.Verdict == 0 && s.Now.Sub(r.At) > patience && !s.Settings.DryRun, "plc-verdict", "The PLC gives no verdict on the recipe.")
	}
	for _, g := range s.Types() {
		if why := g.breach(); why != "" && (g.Proposal != nil || s.making(g)) {
			add(true, "sizes", "The active sizes of %s do not obey the settings: %s. Approve a proposal.", g.Name, why)
		}
		if warning := g.slivers.Warning(s.Settings.Unit, g.BreakSetting()); warning != "" {
			add(true, "sliver", "%s: %s", g.Name, warning)
		}
		if n := len(g.Unplaced); n > 0 {
			first := g.Unplaced[0]
			add(n == 1, "unplaced", "Order %s is not planned: %s.", first.Order, first.Reason)
			add(n > 1, "unplaced", "%d orders of %s are not planned. The first is %s: %s.", n, g.Name, first.Order, first.Reason)
		}
	}
	add(s.Outlook.lateText != "", "late", "%s", s.Outlook.lateText)
	add(s.Outlook.racks != "", "racks", "%s", s.Outlook.racks)
	strays := 0
	for _, order := range s.Orders {
		if s.Glass[order.Glass] == nil {
			strays++
		}
	}
	add(strays > 0, "glass", "%d open orders are for a glass that is no longer configured.", strays)
	add(s.strayStock(), "glass", "The racks hold a glass that is no longer configured: put it back, or scrap it.")
	for _, code := range slices.Sorted(maps.Keys(s.line.Alarms)) {
		alarms = append(alarms, Alarm{Code: code, Text: s.line.Alarms[code], Latched: true})
	}
	return s.weighed(alarms)
}

// strayStock reports whether a glass that is no longer configured is on the racks.
func (s *State) strayStock() bool {
	return slices.ContainsFunc(s.Book.Glass(), func(name string) bool { return s.Glass[name] == nil })
}

// making reports whether the PLC is asked for blanks of a glass.
func (s *State) making(g *Glass) bool {
	return slices.ContainsFunc(s.Runs, func(run store.Run) bool {
		return run.Glass == g.Name && s.outstanding(run) > 0
	})
}
