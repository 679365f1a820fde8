package plant

import "time"

const (
	// A Gauge is believed after so many readings, and forgets this share of the past at each.
	leastReadings, fading = 5, 0.02
	// A reading is of a pause if it took this share of a shift, as a divisor, and as many times what it should.
	pauseShare = 4
)

// Pace is the square metres of blanks that one table cuts in an hour; 0 if unknown.
type Pace float64

// Speed is the metres of ribbon in a minute; 0 if unknown.
type Speed float64

// Time returns how long a table takes for some square metres; 0 if that is unknown.
func (p Pace) Time(area float64) time.Duration {
	if p == 0 {
		return 0
	}
	return lasting(area / float64(p) * time.Hour.Seconds())
}

// Time returns how long the line takes for some metres; 0 if that is unknown.
func (s Speed) Time(metres float64) time.Duration {
	if s == 0 {
		return 0
	}
	return lasting(metres / float64(s) * time.Minute.Seconds())
}

// lasting turns seconds into a duration that cannot overflow.
func lasting(seconds float64) time.Duration {
	const century = 100 * 365 * 24 * 3600
	return time.Duration(min(seconds, century) * float64(time.Second))
}

// Gauge measures a pace.
type Gauge struct {
	Amount   float64 `json:"Amount"`
	Seconds  float64 `json:"Seconds"`
	Readings int     `json:"Readings"`
}

// Noting returns the gauge with one more reading, unless that is of a pause.
func (g Gauge) Noting(amount float64, took, shift time.Duration) Gauge {
	pause := took > shift/pauseShare && g.Per(took) > pauseShare*amount
	if took < 0 || took > shift || pause {
		return g
	}
	return Gauge{g.Amount*(1-fading) + amount, g.Seconds*(1-fading) + took.Seconds(), g.Readings + 1}
}

// Per returns the amount in some time; 0 if that is not yet known.
func (g Gauge) Per(span time.Duration) float64 {
	if g.Readings < leastReadings || g.Seconds == 0 {
		return 0
	}
	return g.Amount / g.Seconds * span.Seconds()
}
