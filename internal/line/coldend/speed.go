package coldend

import (
	"cmp"
	"time"

	"linectl/floatline"
	"linectl/internal/plant"
)

// Speed returns the ribbon's speed with a glass, as configured or else as measured.
func (e *ColdEnd) Speed(g *plant.GlassSettings) plant.Speed {
	return cmp.Or(g.Speed, plant.Speed(e.record.Speeds[g.Name].Per(time.Minute)))
}

// LastMade returns when the line last stacked a blank; the zero time if not since linectl started.
func (e *ColdEnd) LastMade() time.Time { return e.lastMade }

// timeLine notes the metres that the line has made since the last reading of the PLC. Only
// time in which it was asked for more counts.
func (e *ColdEnd) timeLine(metres float64) {
	if metres > 0 {
		e.lastMade = e.journal.Now
	}
	g := e.OnRibbon()
	switch {
	case g == nil || !e.Making(g) || e.Status.State != floatline.Running:
		e.madeAt = time.Time{}
	case metres > 0:
		e.record.Speeds[g.Name] = e.record.Speeds[g.Name].Noting(metres, e.journal.Now.Sub(e.madeAt), e.journal.ShiftLength())
		e.madeAt = e.journal.Now
	}
}
