package orders

import (
	"fmt"
	"hash/fnv"
	"slices"

	"linectl/glass"
	"linectl/internal/line/alarm"
	"linectl/internal/line/journal"
	"linectl/internal/plant"
	"linectl/store"
)

// mostSeen is how many messages are remembered for each order.
const mostSeen = 16

// Origin is how an order was sent.
type Origin struct {
	RotateUnset bool
	// Seen has a digest of each of its latest messages. It tells a message that the
	// broker delivers again from another order under the same id.
	Seen []uint64
}

// digest is of the order as it was sent, before any setting has filled it in. Digests are stored, so it takes no new field.
func (o Submitted) digest() uint64 {
	sum := fnv.New64a()
	_, _ = fmt.Fprintf(sum, "%d %d %d %d %t %t %q %q %d %d", // A hash takes everything.
		o.Revision, o.Size.Width, o.Size.Length, o.Quantity, o.Rotate, o.RotateUnset, o.Glass, o.Customer, o.Due.UnixMilli(), o.Doubt)
	return sum.Sum64()
}

func (o Origin) seeing(digest uint64) Origin {
	o.Seen = append(slices.Clone(o.Seen[max(len(o.Seen)-mostSeen+1, 0):]), digest)
	return o
}

func (b *Book) origin(id string) Origin {
	if origin, changed := b.change.Origins[id]; changed {
		return origin
	}
	origin, err := b.archive.Origin(id)
	b.journal.Fail(err)
	return origin
}

func (b *Book) saveOrigin(id string, origin Origin) {
	if b.change.Origins == nil {
		b.change.Origins = map[string]Origin{}
	}
	b.change.Origins[id] = origin
}

// duplicate answers an order whose revision is not above the stored one's. If its
// values differ, the history gets them. If it may be an order that nobody will cut,
// and not just a late or repeated message, an alarm is raised too.
func (b *Book) duplicate(o Submitted, digest uint64, old store.Order, from Sender) (reason string) {
	if o.RotateUnset { // The setting may have changed since.
		o.Rotate = old.Rotate
	}
	switch {
	case o.Revision < old.Revision:
		reason = fmt.Sprintf("revision %d has replaced it", old.Revision)
	case o.Order != old.Order:
		reason = "this revision is stored with other values: raise the revision to change the order"
	default:
		reason = "this revision is stored already"
	}
	if o.Order == old.Order {
		return reason
	}
	b.journal.LogOrder(journal.Duplicate, from.Name, o.ID, o.Revision, fmt.Sprintf("dropped (%s): %s", b.describe(o.Order), reason))
	origin := b.origin(o.ID)
	if slices.Contains(origin.Seen, digest) {
		return reason
	}
	b.saveOrigin(o.ID, origin.seeing(digest))
	overtaken := old.Size == glass.Size{} // by its own cancellation
	late := o.Revision < old.Revision && old.Open() && o.Size == old.Size && o.Glass == old.Glass && o.Customer == old.Customer
	if !overtaken && !late {
		b.journal.Raise(alarm.OrderDropped, fmt.Sprintf("Order %s, revision %d (%s) was dropped, as revision %d is stored with other values. "+
			"If it is to be cut, send it with a higher revision or a new id. The history lists any others.", o.ID, o.Revision, b.describe(o.Order), old.Revision))
	}
	return reason
}

// noteOrigin keeps whether an order said that it turns. A cancellation says nothing of that.
func (b *Book) noteOrigin(o Submitted, origin Origin) {
	if o.Quantity > 0 {
		origin.RotateUnset = o.RotateUnset
	}
	b.saveOrigin(o.ID, origin)
}

// News returns those of some orders that are not known. A broker replays a retained
// message at every subscription, which must not bring back what was cancelled since.
func (b *Book) News(replayed []Submitted) []Submitted {
	return slices.DeleteFunc(slices.Clone(replayed), func(o Submitted) bool {
		old, known := b.Find(o.ID)
		if !known {
			return false
		}
		setAside := old.Quantity == 0 && o.Revision == old.Revision+1
		return o.Revision <= old.Revision || setAside || slices.Contains(b.origin(o.ID).Seen, o.digest())
	})
}

// Edition returns a text that changes whenever an order is changed, but not as it is cut.
func Edition(order store.Order) string {
	return fmt.Sprintf("%x-%d-%t-%t", Submitted{Order: order.Order, Revision: order.Revision}.digest(), order.Priority, order.DueIsTime, order.Uncut)
}

// CheckEdition refuses a change that was made to an edition which another has replaced. One that is made already passes.
func (b *Book) CheckEdition(o Submitted, edition string) error {
	old, _ := b.Find(o.ID)
	if Edition(old) == edition || b.complete(&o) == nil && o.Order == old.Order {
		return nil
	}
	return fmt.Errorf("that form is %w, so nothing was saved: %s has changed since, and is now %s", plant.ErrStale, o.ID, b.describe(old.Order))
}
