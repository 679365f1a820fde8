package line

import (
	"slices"

	"linectl/floatline"
)

// meetPLC looks at the first PLC that a database sees. One that has runs already had them from another database.
func (s *State) meetPLC() {
	if s.floor.MetPLC {
		return
	}
	s.floor.MetPLC = true
	s.saveFloor()
	used := s.Status.Cutting != 0 || slices.ContainsFunc(s.Status.Counters[:], func(c floatline.Counter) bool { return c.Run != 0 })
	if used && s.Recipe.Sequence == 0 {
		s.lostDatabase("The PLC has a recipe")
	}
}

// lostDatabase raises the alarms for a database that is new, though some sign shows that the line had one.
func (s *State) lostDatabase(sign string) {
	s.MayLackOrders(sign + ", but the database is new. If the old one is lost, restore a backup.")
	s.raise(CountsLost, sign+", but the database is new: count the racks, and set the orders' progress.")
	s.skipNoticeNumbers()
}

// restored raises the alarms for a database that comes from a backup.
func (s *State) restored() {
	s.line.Restored = false
	s.MayLackOrders("The database comes from a backup, and lacks the orders since.")
	s.raise(CountsLost, "The database comes from a backup, and lacks the cuts since: count the racks, and set the orders' progress.")
	s.skipNoticeNumbers()
}

// skipNoticeNumbers goes past any number that the order system may have had from a database that
// is lost. Only the clock knows of those, and no line uses a thousand numbers a second for long.
func (s *State) skipNoticeNumbers() {
	s.floor.NoticeOffset = max(s.floor.NoticeOffset, s.Now.UnixMilli()-s.line.LastID)
	s.saveFloor()
}
