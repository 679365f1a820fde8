package coldend_test

import (
	"testing"
	"time"

	"linectl/floatline"
	"linectl/floatline/plcsim"
	"linectl/glass"
	"linectl/internal/line/alarm"
	"linectl/internal/line/coldend"
	"linectl/internal/line/ledger"
	"linectl/internal/sample"
	"linectl/internal/testkit"
	"linectl/internal/testkit/bare"
)

type cutterAndStacker struct {
	*bare.Line
	*coldend.ColdEnd
	t   *testing.T
	plc *plcsim.PLC
}

func blank() ledger.Blank { return ledger.Blank{Glass: "clear", Size: sample.MM(2000, 2000)} }

func newColdEnd(t *testing.T) cutterAndStacker {
	l := bare.New(t)
	plc := plcsim.New(plcsim.Config{Min: l.Settings.Line.Min, Max: l.Settings.Line.Max, Speed: 2000 * glass.Millimetre, Glass: 1})
	return cutterAndStacker{l, coldend.Open(l.Settings, l.Journal, l.Ledger, coldend.Stored{}), t, plc}
}

// poll lets the ribbon run for a blank a minute, and asks for what is lacking of a total.
func (c cutterAndStacker) poll(minutes time.Duration, total int) {
	c.t.Helper()
	c.plc.Scan(minutes * time.Minute)
	client := floatline.Client{Registers: c.plc}
	status, err := client.Status()
	testkit.Must(c.t, err)
	recipe, mayAsk := c.Read(status, false)
	if mayAsk {
		size := blank().Size
		recipe = c.Ask(coldend.Wanted{Sizes: []glass.Size{size}, Missing: map[glass.Size]int{size: total - c.Ledger.Rack(blank()).Count()}})
	}
	if recipe != nil {
		testkit.Must(c.t, client.Send(*recipe))
	}
}

func TestWhatIsAskedForIsMadeAndRackedOnOneRecipe(t *testing.T) {
	c := newColdEnd(t)
	c.poll(0, 10)
	c.poll(4, 10)
	if made, left := c.Ledger.Rack(blank()).Count(), c.Outstanding(c.Run(blank())); made != 4 || left != 6 {
		t.Errorf("%d made, and %d to come", made, left)
	}
	c.poll(60, 10)
	if made := c.Ledger.Rack(blank()).Count(); made != 10 || c.Recipe.Sequence != 1 || c.Making(c.OnRibbon()) {
		t.Errorf("%d made, by recipe %d", made, c.Recipe.Sequence)
	}
}

func TestARestartOfThePLCRaisesTheAlarmAndOnlyTheRestIsMade(t *testing.T) {
	c := newColdEnd(t)
	c.poll(0, 10)
	c.poll(4, 10)
	c.plc.Restart()
	c.poll(0, 10)
	c.poll(60, 10)
	if made := c.Ledger.Rack(blank()).Count(); made != 10 || c.Journal.Raised(alarm.CountsLost) == "" {
		t.Errorf("%d made, and the alarms are %v", made, c.Journal.Latched())
	}
}

func TestACampaignsEndIsForgottenWhenItsGlassLeaves(t *testing.T) {
	c := newColdEnd(t)
	c.poll(0, 0)
	g, returns := c.OnRibbon(), c.Journal.Now.AddDate(0, 0, 9)
	testkit.Must(t, c.SetDates("clear", coldend.Dates{Until: c.Journal.Now.Add(time.Hour), Returns: returns}, "planner"))
	c.plc.SetGlass(0)
	c.poll(0, 0)
	if got := c.Dates(g); got != (coldend.Dates{Returns: returns}) {
		t.Errorf("%+v", got)
	}
}
