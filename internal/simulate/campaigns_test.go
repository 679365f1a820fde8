package simulate_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"strings"
	"testing"
	"time"

	"linectl/internal/config"
	"linectl/internal/sample"
	"linectl/internal/simulate"
	"linectl/internal/testkit"
)

const stockPlant = `
[line]
name = "test"
blanks = 2
width = [1000, 3210]
length = [1200, 3210]
ribbon = 3000
tables = ["1"]
rack_capacity = 2600
table_pace = 200
[shifts]
zone = "UTC"
[[glass]]
name = "clear"
code = 1
catalogue = ["3000x2000", "3000x1500"]
speed = 1
pack = 5
make_to_stock = true
[[glass]]
name = "green"
code = 2
speed = 1
filler = "3000x2000"
`

// oneInFortyOne is the waste of the wheel's orders: each of 20 panes leaves a third of a blank.
const oneInFortyOne = 2.44

// wheel has clear on the ribbon for a day in three. Its past has an order of 30 m² each hour.
// What comes is so many times that.
func wheel(times float64) sample.Month {
	start := time.Date(2027, 3, 1, 0, 0, 0, 0, time.UTC)
	hour := func(hours float64) string {
		return start.Add(time.Duration(hours * float64(time.Hour))).Format(time.RFC3339)
	}
	orders := func(from, until, apart float64) string {
		text := "id,glass,width,length,quantity,arrives,due,uncut\n"
		for i := 0; from+float64(i)*apart < until; i++ {
			at := from + float64(i)*apart
			text += fmt.Sprintf("%g,clear,1000,%d,%d,%s,%s,no\n", at, 1500+i%2*500, 20-i%2*5, hour(at), hour(at+6))
		}
		return text
	}
	campaigns := "glass,from,until\n"
	for from := 0.0; from < 200; from += 72 {
		campaigns += fmt.Sprintf("clear,%s,%s\ngreen,%[2]s,%s\n", hour(from), hour(from+24), hour(from+70))
	}
	return sample.Month{Orders: orders(0, 72, 1/times) + fmt.Sprintf("sheets,clear,3000,2500,100,%s,%s,yes\n", hour(0), hour(24)), Past: orders(-100, 0, 1), Campaigns: campaigns}
}

// playWheel also returns when the stock alarm first came.
func playWheel(t *testing.T, times float64) (r simulate.Report, alarmed time.Time) {
	t.Helper()
	c, err := config.Parse("test.toml", []byte(stockPlant))
	testkit.Must(t, err)
	var trace bytes.Buffer
	month := wheel(times)
	r = runWith(t, stockPlant, month.Orders, withMonth(t, simulate.Options{Effort: 5 * time.Millisecond, Trace: &trace}, &c.Settings, month))
	for text := range bytes.Lines(trace.Bytes()) {
		var line struct {
			Event, Code string
			At          time.Time
			Count       int
		}
		testkit.Must(t, json.Unmarshal(text, &line))
		if line.Event == "made" && line.Count%5 != 0 {
			t.Errorf("a part of a pack: %s", text)
		}
		if line.Code == "stock" && alarmed.IsZero() {
			alarmed = line.At
		}
	}
	if r.RackPeak > 2600 || strings.Contains(fmt.Sprint(lateIn(r)), "false") {
		t.Errorf("%v m² racked, late %v", r.RackPeak, lateIn(r))
	}
	return r, alarmed
}

func TestStockCarriesAGlassThroughItsGapAndTheWholeRibbonAddsUp(t *testing.T) {
	r, alarmed := playWheel(t, 1)
	if len(r.Late) > 0 || !alarmed.IsZero() || r.Panes != 72*30 || r.WastePercent > oneInFortyOne {
		t.Errorf("late %v, an alarm at %v, %v m² of panes, %v%% waste", lateIn(r), alarmed, r.Panes, r.WastePercent)
	}
	const hourly, changeover = 180, 2
	w, ran := r.Whole, min(r.To.Sub(r.From).Hours(), 70)+max(r.To.Sub(r.From).Hours()-70-changeover, 0)
	if all := w.Tables + w.Sold + w.Stock + w.Filler + w.NotAsked; math.Abs(all-ran*hourly) > 0.1 || w.Sold != 750 || w.Filler != 46*hourly || w.Tables != r.Ribbon {
		t.Errorf("%+v of %v m²", w, ran*hourly)
	}
}

func TestWithMoreDemandThanThePastsTheAlarmComesBeforeTheFirstLateOrder(t *testing.T) {
	r, alarmed := playWheel(t, 2)
	if len(r.Late) == 0 || alarmed.IsZero() || r.Late[0].Due.Sub(alarmed) < 6*time.Hour {
		t.Errorf("the alarm came at %v, and late are %v", alarmed, r.Late)
	}
}

func TestWithHalfThePastsDemandNothingIsLateAndTheRestStaysInStock(t *testing.T) {
	if r, alarmed := playWheel(t, 0.5); len(r.Late) > 0 || !alarmed.IsZero() || r.Whole.Stock < 500 || r.WastePercent > oneInFortyOne {
		t.Errorf("late %v, an alarm at %v, %+v, %v%% waste", lateIn(r), alarmed, r.Whole, r.WastePercent)
	}
}
