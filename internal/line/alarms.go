package line

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"linectl/internal/line/alarm"
)

// Link is the state of a connection. Neither field is set before the first try.
type Link struct {
	Up    bool
	Fault string
}

// Links is what the line knows of its surroundings. None of it is stored.
type Links struct {
	PLC, Broker Link
	PLCShared   bool // another daemon writes to it
	StoreFault  string
	StoreDamage string
	SearchFault string
	InboxFault  string
	// What round trips through the broker show: it delivers nothing, or retains nothing.
	BrokerSilent, BrokerForgets bool
	EvictedAt                   time.Time
}

// evictionLasts is how long the alarm of a lost client id stays up.
const evictionLasts = time.Minute

// Failed notes a fault of linectl's own, which was contained.
func (s *State) Failed(task string, cause error) {
	text := fmt.Sprintf("linectl has failed at %s, which changed nothing. Report this to whoever supports linectl, with its log: %v", task, cause)
	if s.Raised(alarm.Failure) != text {
		s.Raise(alarm.Failure, text)
	}
}

// Connected notes a connection to the broker. If the broker has forgotten our
// session, it has also dropped whatever was sent to us meanwhile.
func (s *State) Connected(resumed bool) {
	if !resumed && s.line.HadSession && !s.Orders.SessionIsStale() {
		s.MayLackOrders("The broker has lost linectl's session, and maybe orders with it.")
	}
	if resumed && !s.line.HadSession {
		s.LostDatabase("The broker has a session for this line")
	}
	s.Orders.SessionIsFresh()
	s.line.HadSession = true
}

// Evicted notes that the broker has hung up on us alone.
func (s *State) Evicted() {
	s.EvictedAt = s.Now
	if !s.Settings.DryRun {
		s.MayLackOrders("Another client seems to have had linectl's session, and may have taken orders.")
	}
}

// SnapshotWanted says why a snapshot is needed, if one is, and the last one applied.
func (s *State) SnapshotWanted() (why string, last int64) {
	return s.Raised(alarm.OrdersLost), s.Orders.LastSnapshot()
}

// Alarms returns all that is wrong now.
func (s *State) Alarms() alarm.List {
	var alarms alarm.List
	alarms.If(s.StoreFault != "", alarm.Store, "Nothing can be stored, so orders wait at the broker and counts in the PLC. Make room on the disk, or mend this: %s", s.StoreFault)
	alarms.If(s.StoreDamage != "", alarm.StoreDamaged, "The database is damaged. Stop linectl, and restore a backup. Its daily check found: %s.", s.StoreDamage)
	alarms.If(s.PLCShared, alarm.PLCShared, "Two linectl daemons are set to this one PLC, and only the one that was there first may write to it: stop the other, or correct its plc.url.")
	alarms.If(s.PLC.Fault != "" && !s.PLCShared, alarm.PLCLink, "No link to the PLC, which keeps its last recipe. Check its cable and its address, with 'linectl check --probe'. The fault is: %s", s.PLC.Fault)
	alarms.If(s.Broker.Fault != "", alarm.BrokerLink, "No link to the broker, so no orders arrive. Check that it runs, with 'linectl check --probe'. The fault is: %s", s.Broker.Fault)
	alarms.If(s.BrokerSilent && s.Broker.Up, alarm.BrokerAccess, "The broker delivers nothing that linectl publishes, so orders may not arrive either. Check its access rules.")
	alarms.If(s.BrokerForgets && s.Broker.Up, alarm.BrokerRetain, "The broker keeps no retained messages, so others can miss the status, the plan or a request for a snapshot. Turn retained messages on at the broker.")
	alarms.If(s.Now.Sub(s.EvictedAt).Abs() < evictionLasts, alarm.BrokerID, "The broker keeps hanging up on linectl, as when another program uses the same client id. Stop that program, or set another mqtt.client_id.")
	alarms.If(s.InboxFault != "", alarm.Inbox, "No order files are taken from the inbox: %s. Check that linectl may write to that folder.", s.InboxFault)
	alarms.If(s.SearchFault != "", alarm.Search, "Planning has failed, and the line keeps its plan. Report this to whoever supports linectl: %s", s.SearchFault)
	alarms.If(s.Outlook.Failure != nil, alarm.Forecast, "The expected finishes cannot be worked out, so nobody is told of late orders. The line goes on. Report this to whoever supports linectl: %v", s.Outlook.Failure)
	alarms.If(s.Settings.DryRun, alarm.DryRun, "Dry run: nothing is written to the PLC. To go live, set dry_run = false and reload.")
	if s.PLC.Up {
		alarms = append(alarms, s.ColdEnd.Alarms(s.activeSizes())...)
	}
	for _, g := range s.Glasses() {
		alarms = append(alarms, s.alarmsOf(g)...)
	}
	alarms.If(s.Outlook.lateText != "", alarm.Late, "%s", s.Outlook.lateText)
	alarms.If(s.Outlook.racks != "", alarm.Racks, "%s", s.Outlook.racks)
	alarms.If(s.Outlook.standstill != "", alarm.Standstill, "%s", s.Outlook.standstill)
	strays := 0
	for order := range s.Orders.All() {
		if s.Glass[order.Glass] == nil {
			strays++
		}
	}
	alarms.If(strays > 0, alarm.Glass, "%d open orders are for a glass that is no longer configured. Put that glass back in the configuration, or cancel them.", strays)
	alarms.If(s.strayStock(), alarm.Glass, "The racks hold a glass that is no longer configured. Put it back in the configuration, or scrap it on the Racks page.")
	alarms = append(alarms, s.Latched()...)
	for i, a := range alarms {
		alarms[i].Since = cmp.Or(a.Since, s.AlarmsSince[a.Key()], s.Now)
	}
	alarms.Sort()
	return alarms
}

// alarmsOf returns what is wrong with one glass.
func (s *State) alarmsOf(g *Glass) (alarms alarm.List) {
	if why := g.Breach(); why != "" && (g.Proposal != nil || s.ColdEnd.Making(g.Settings)) {
		alarms.If(true, alarm.Sizes, "The active sizes of %s do not obey the settings: %s. Approve the proposal on the Sizes page.", g.Name, why)
	}
	if text := s.ColdEnd.OffPlan(g.Settings); text != "" && s.PLC.Up {
		alarms.If(true, alarm.Campaign, "%s linectl follows the PLC: correct the campaigns on the Schedule page.", text)
	}
	if text := s.Outlook.Covers[g.Name].trouble; text != "" {
		alarms.If(true, alarm.Stock, "%s", text)
	}
	if g.Settings.MakeToStock && !g.Demand.Known() {
		alarms.If(true, alarm.History, "%s is made to order and not to stock, as %s. Import past orders on the Stock page.", g.Name, s.WhyToOrder(g))
	}
	if warning := g.slivers.Warning(s.Settings.Unit, g.BreakSetting()); warning != "" {
		alarms.If(true, alarm.Sliver, "%s: %s", g.Name, warning)
	}
	if unplaced := slices.Concat(g.Unplaced, s.unmakable(g)); len(unplaced) > 0 {
		n, first := len(unplaced), unplaced[0]
		const advice = "If the Sizes page has a proposal, approve it. If none comes, change the order."
		alarms.If(n == 1, alarm.Unplaced, "Order %s is not planned: %s. %s", first.Order, first.Reason, advice)
		alarms.If(n > 1, alarm.Unplaced, "%d orders of %s are not planned. The first is %s: %s. %s", n, g.Name, first.Order, first.Reason, advice)
	}
	for i := range alarms {
		alarms[i].Glass = g.Name
	}
	return alarms
}

// strayStock reports whether a glass that is no longer configured is on the racks.
func (s *State) strayStock() bool {
	return slices.ContainsFunc(s.Ledger.Glass(), func(name string) bool { return s.Glass[name] == nil })
}
