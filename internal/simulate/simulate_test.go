package simulate_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"linectl/internal/config"
	"linectl/internal/orderfile"
	"linectl/internal/report"
	"linectl/internal/sample"
	"linectl/internal/simulate"
	"linectl/internal/testkit"
)

const smallPlant = `
[line]
name = "test"
blanks = 2
width = [1000, 3210]
length = [1200, 3210]
ribbon = 3210
lanes = 2
tables = ["1", "2"]
rack_capacity = 600
open_orders = 3
table_pace = 100
[shifts]
zone = "UTC"
[[glass]]
name = "clear"
code = 1
patterns = "mixed"
min_break = 20
max_orders = 3
speed = 5
`

const week = `id,width,length,quantity,arrives,due,cancelled,glass
wide,1100,1500,900,2027-03-01 06:00,2027-03-02,,clear
filler,500,750,1800,2027-03-01 06:00,2027-03-04,,clear
door,800,2000,700,2027-03-01 06:00,2027-03-03,,clear
gone,700,700,5000,2027-03-01 06:00,2027-03-09,2027-03-01 07:00,clear
hopeless,1000,1000,900,2027-03-02 06:00,2027-03-02 07:00,,clear
huge,4000,4000,1,2027-03-01 06:00,2027-03-05,,clear
`

func run(t *testing.T, configuration, orders string) simulate.Report {
	t.Helper()
	return runWith(t, configuration, orders, simulate.Options{Effort: 10 * time.Millisecond})
}

func runWith(t *testing.T, configuration, orders string, options simulate.Options) simulate.Report {
	t.Helper()
	c, err := config.Parse("test.toml", []byte(configuration))
	testkit.Must(t, err)
	history, err := orderfile.History(orderfile.File{Name: "week.csv", Data: []byte(orders)}, orderfile.Options{})
	testkit.Must(t, err)
	r, err := simulate.Run(t.Context(), c.Settings, history.Orders, options)
	testkit.Must(t, err)
	return r
}

func lateIn(r simulate.Report) (ids []string) {
	for _, late := range r.Late {
		ids = append(ids, fmt.Sprint(late.ID, " ", !late.Finished.IsZero()))
	}
	return ids
}

func TestAWeekKeepsItsLimitsAndAddsUp(t *testing.T) {
	r := run(t, smallPlant, week)
	if want := []string{"hopeless true", "huge false"}; !slices.Equal(lateIn(r), want) || r.Cancelled != 1 {
		t.Errorf("late %v and %d cancelled, want %v and 1", lateIn(r), r.Cancelled, want)
	}
	if r.RackPeak == 0 || r.RackPeak > 600 || r.MostOpen > 3 {
		t.Errorf("%v m² racked, %d open", r.RackPeak, r.MostOpen)
	}
	sum := r.Panes
	for _, cause := range r.Causes {
		sum += cause.Area
	}
	if panes := 1.65*900 + 0.375*1800 + 1.6*700 + 900; math.Abs(r.Panes-panes) > 0.01 || math.Abs(sum-r.Ribbon) > 0.01 {
		t.Errorf("%v m² of panes, want %v; with the waste %v, want %v", r.Panes, panes, sum, r.Ribbon)
	}
	if single := run(t, strings.Replace(smallPlant, "mixed", "single", 1), week); single.WastePercent < r.WastePercent+5 {
		t.Errorf("mixed patterns waste %v%%, and single ones %v%%", r.WastePercent, single.WastePercent)
	}
	if again := run(t, smallPlant, week); !reflect.DeepEqual(r, again) {
		t.Errorf("a second run gave %+v, and the first %+v", again, r)
	}
}

func TestTheRibbonTakesEachGlassInTurn(t *testing.T) {
	r := run(t, smallPlant+"[[glass]]\nname = 'green'\ncode = 2\nspeed = 4\n", `id,width,length,quantity,arrives,due,glass
a,1070,1000,900,2027-03-01 06:00,2027-03-04,clear
<b>,1070,1500,600,2027-03-01 06:00,2027-03-02,green
`)
	if len(r.Late) > 0 || r.WastePercent > 0.5 {
		t.Errorf("late %v, waste %v%%", r.Late, r.WastePercent)
	}
	r.Late = []simulate.Late{{ID: "<b>"}}
	var page strings.Builder
	testkit.Must(t, r.WriteHTML(&page, "<i>"))
	if text := page.String(); strings.Contains(text, "<b>") || strings.Contains(text, "<i>") || strings.Count(text, "<svg") != 4 {
		t.Error(text)
	}
}

func TestTheTraceTellsOfAllThatIsMadeCutAndBroken(t *testing.T) {
	const closing = "[[table]]\nname = '2'\nhours = ['Mon-Fri 06:00-14:00']\nset_up = '3m'\n"
	var trace bytes.Buffer
	r := runWith(t, smallPlant+closing, week, simulate.Options{Effort: 10 * time.Millisecond, BrokenPanes: 0.02, BrokenBlanks: 0.02, Trace: &trace})
	var blanks, panes, brokenBlanks, brokenPanes int
	for text := range bytes.Lines(trace.Bytes()) {
		var line struct {
			Event, Table, Order string
			Began, At           time.Time
			Count               int
			Pattern             struct{ Panes []struct{} }
		}
		testkit.Must(t, json.Unmarshal(text, &line))
		switch {
		case line.Event == "made":
			blanks += line.Count
		case line.Event == "cut":
			blanks -= line.Count
			panes += line.Count * len(line.Pattern.Panes)
		case line.Event != "broken":
		case line.Order == "":
			brokenBlanks++
		default:
			brokenPanes++
		}
		if line.Event == "cut" && line.Table == "2" && (line.Began.Hour() < 6 || line.At.Sub(line.Began.Truncate(24*time.Hour)) > 14*time.Hour) {
			t.Errorf("table 2 works from %v to %v", line.Began, line.At)
		}
	}
	const ordered, strayBlanks = 900 + 1800 + 700 + 900, 5 // A last row may pass its target.
	if left := blanks - brokenBlanks; panes-brokenPanes < ordered || left < 0 || left > strayBlanks {
		t.Errorf("%d good panes, and %d blanks are left", panes-brokenPanes, left)
	}
	if share := float64(brokenPanes) / float64(panes); share < 0.01 || share > 0.03 || brokenBlanks == 0 || !slices.Contains(lateIn(r), "huge false") {
		t.Errorf("%d of %d panes and %d blanks broke; late %v", brokenPanes, panes, brokenBlanks, lateIn(r))
	}
}

func TestTheShippedFilesAreTheGeneratedOnes(t *testing.T) {
	month := sample.MonthOf(1, 1)
	for name, text := range map[string]string{"history.csv": month.Orders, "past.csv": month.Past, "campaigns.csv": month.Campaigns} {
		path := "../../configs/" + name
		if os.Getenv("LINECTL_UPDATE") != "" {
			testkit.Must(t, os.WriteFile(path, []byte(text), 0o644))
		}
		shipped, err := os.ReadFile(path)
		testkit.Must(t, err)
		if string(shipped) != text {
			t.Errorf("%s differs: run this test with LINECTL_UPDATE=1", name)
		}
	}
}

// A change that is not meant to alter a plan must leave these reports as they are. After one that
// is, LINECTL_UPDATE=1 records them again.
func TestTheRecordedReportsAreUnchanged(t *testing.T) {
	if runtime.GOARCH != "amd64" {
		t.Skip("other processors round floating point differently")
	}
	read := func(name string) string {
		text, err := os.ReadFile("testdata/" + name)
		testkit.Must(t, err)
		return string(text)
	}
	for _, name := range []string{"mixed", "two-glasses", "slow-line"} {
		var got bytes.Buffer
		testkit.Must(t, report.WriteJSON(&got, run(t, read(name+".toml"), read(name+".csv"))))
		if os.Getenv("LINECTL_UPDATE") != "" {
			testkit.Must(t, os.WriteFile("testdata/"+name+".json", got.Bytes(), 0o644))
		}
		if got.String() != read(name+".json") {
			t.Errorf("%s is now:\n%.1200s", name, got.String())
		}
	}
}
