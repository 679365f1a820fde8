package journal

import (
	"fmt"
	"maps"
	"slices"
	"time"

	"linectl/internal/line/alarm"
	"linectl/internal/plant"
)

// Raise raises an alarm that stays until it is lowered or acknowledged.
func (j *Journal) Raise(code alarm.Code, text string) {
	if j.Raised(code) == "" {
		j.record.RaisedAt[code] = j.Now
	}
	j.line.Alarms[string(code)] = text
}

// Raised returns the text of a latched alarm; "" if it does not stand.
func (j *Journal) Raised(code alarm.Code) string { return j.line.Alarms[string(code)] }

func (j *Journal) lower(code alarm.Code) {
	delete(j.line.Alarms, string(code))
	delete(j.record.RaisedAt, code)
}

// Acknowledge lowers a latched alarm for a person.
func (j *Journal) Acknowledge(code alarm.Code, who string) error {
	if j.Raised(code) == "" {
		return fmt.Errorf("alarm %q is %w, or clears by itself", code, plant.ErrUnknown)
	}
	j.lower(code)
	j.Log(Alarm, who, "acknowledged: %s", code)
	return nil
}

// Latched returns the latched alarms that stand.
func (j *Journal) Latched() (alarms alarm.List) {
	for _, name := range slices.Sorted(maps.Keys(j.line.Alarms)) {
		code := alarm.Code(name)
		alarms = append(alarms, alarm.Alarm{Code: code, Text: j.Raised(code), Latched: true, Weight: code.Weight(), Since: j.record.RaisedAt[code]})
	}
	return alarms
}

// MayLackOrders raises the alarm that asks for a snapshot. why is a sentence.
func (j *Journal) MayLackOrders(why string) {
	j.Raise(alarm.OrdersLost, why+" The order system has been asked for a snapshot of all its orders. If it sends none, compare the orders by hand, and acknowledge.")
	j.line.OrdersLostAt = j.Now
}

// HasAllOrders lowers that alarm, unless the snapshot was taken before the loss. The zero time is none.
func (j *Journal) HasAllOrders(taken time.Time) {
	if taken.IsZero() || !taken.Before(j.line.OrdersLostAt.Truncate(time.Second)) {
		j.lower(alarm.OrdersLost)
	}
}

// LostDatabase raises the alarms for a database that is new, though some sign shows that the line had one.
func (j *Journal) LostDatabase(sign string) {
	j.MayLackOrders(sign + ", but the database is new. If the old one is lost, restore a backup.")
	j.Raise(alarm.CountsLost, sign+", but the database is new: count the racks, and set the orders' progress.")
	j.skipNoticeNumbers()
}

// Restored raises the alarms for a database that comes from a backup.
func (j *Journal) Restored() {
	j.MayLackOrders("The database comes from a backup, and lacks the orders since.")
	j.Raise(alarm.CountsLost, "The database comes from a backup, and lacks the cuts since: count the racks, and set the orders' progress.")
	j.skipNoticeNumbers()
}

// skipNoticeNumbers goes past any number that the order system may have had from a database that
// is lost. Only the clock knows of those, and no line uses a thousand numbers a second for long.
func (j *Journal) skipNoticeNumbers() {
	j.record.NoticeOffset = max(j.record.NoticeOffset, j.Now.UnixMilli()-j.line.LastID)
}
