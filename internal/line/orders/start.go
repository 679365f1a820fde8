package orders

import (
	"fmt"
	"maps"
	"slices"

	"linectl/internal/line/journal"
	"linectl/internal/words"
	"linectl/store"
)

// FollowRotation keeps the orders that did not say whether they turn in step with
// their glass, and returns those that it changed.
func (b *Book) FollowRotation(unset []string) map[string]bool {
	turned := map[string]bool{}
	changed := map[string]int{}
	for _, id := range unset {
		order := b.open[id]
		if g := b.settings.GlassNamed(order.Glass); g != nil && order.Rotate != g.Rotate {
			b.revise(order, func(o *store.Order) { o.Rotate = g.Rotate }, journal.Daemon)
			changed[g.Name]++
			turned[id] = true
		}
	}
	for _, name := range slices.Sorted(maps.Keys(changed)) {
		b.journal.LogSettings("%s: rotate is now %t, also for %s that did not say", name, b.settings.GlassNamed(name).Rotate, words.Counted(changed[name], "open order"))
	}
	return turned
}

func (b *Book) noteRehearsed(id string) {
	if b.settings.DryRun {
		b.record.Rehearsed = append(slices.Clip(b.record.Rehearsed), id)
	}
}

// GoLive sets aside the orders of a dry run, which the plant has been cutting by other
// means. Those that are still wanted come back when they are sent again.
func (b *Book) GoLive() {
	if b.settings.DryRun || len(b.record.Rehearsed) == 0 {
		return
	}
	count := 0
	for _, id := range b.record.Rehearsed {
		if order := b.open[id]; order.Open() {
			b.setAside(order, journal.Daemon, "cancelled, as it came in the dry run")
			count++
		}
	}
	b.record.Rehearsed = nil
	b.record.StaleSession = count > 0
	if count > 0 {
		b.journal.MayLackOrders(fmt.Sprintf("The dry run is over, and its %s will not be cut. Send those that are still wanted again.", words.Counted(count, "order")))
	}
}

// SessionIsStale reports that the broker may have kept the dry run's orders for the live client too.
func (b *Book) SessionIsStale() bool { return b.record.StaleSession }

// SessionIsFresh notes that the broker has nothing from before going live.
func (b *Book) SessionIsFresh() { b.record.StaleSession = false }
