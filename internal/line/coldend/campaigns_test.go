package coldend_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"linectl/internal/calendar"
	"linectl/internal/line/coldend"
	"linectl/internal/testkit"
)

const day = 24 * time.Hour

// wheel is a cold end with two glasses, whose plan is four days of clear, four of bronze, and four of clear.
type wheel struct {
	cutterAndStacker
	start time.Time
}

func newWheel(t *testing.T) wheel {
	w := wheel{cutterAndStacker: newColdEnd(t)}
	w.start = w.Journal.Now
	bronze := w.Settings.Glass[0]
	bronze.Name, bronze.Code = "bronze", 2
	w.Settings.Glass = append(w.Settings.Glass, bronze)
	w.poll(0, 0)
	testkit.Must(t, w.SetCampaigns([]coldend.Campaign{w.campaign("clear", 10, 14), w.campaign("clear", 0, 4), w.campaign("bronze", 5, 9)}, "planner"))
	return w
}

func (w wheel) day(days float64) time.Time { return w.start.Add(time.Duration(days * float64(day))) }

func (w wheel) campaign(name string, from, until float64) coldend.Campaign {
	return coldend.Campaign{Glass: name, Span: calendar.Span{From: w.day(from), Until: calendar.At(w.day(until))}}
}

// report has the PLC report a glass on some day.
func (w wheel) report(days float64, code uint16) {
	w.Journal.Now = w.day(days)
	w.plc.SetGlass(code)
	w.poll(0, 0)
}

// supply writes the days on which a glass is expected on the ribbon.
func (w wheel) supply(name string) (text string) {
	days := func(at time.Time) float64 { return float64(at.Sub(w.start)) / float64(day) }
	for _, span := range w.Supply(w.Settings.GlassNamed(name)).Campaigns.Since(w.Journal.Now) {
		text += fmt.Sprintf("%.2f-%.2f ", days(calendar.Later(span.From, w.Journal.Now)), days(span.Until.Time()))
	}
	return strings.TrimSpace(text)
}

func TestThePlanGivesWayToThePLC(t *testing.T) {
	type report struct {
		day  float64
		code uint16
	}
	for name, c := range map[string]struct {
		reports                    []report
		clear, bronze, said, alarm string
	}{
		"on time":     {[]report{{4, 0}, {5, 2}}, "10.00-14.00", "5.00-9.00", "", ""},
		"early":       {[]report{{3, 2}}, "10.00-14.00", "3.00-9.00", "bronze has come on the ribbon 2", ""},
		"ends early":  {[]report{{3, 0}}, "10.00-14.00", "5.00-9.00", "clear has left the ribbon", ""},
		"interrupted": {[]report{{1, 0}, {1.5, 1}}, "1.50-4.00 10.00-14.00", "5.00-9.00", "clear has left the ribbon", ""},
		"overstays":   {[]report{{4.5, 1}}, "4.50-4.56 10.00-14.00", "5.00-9.00", "", "clear is still on the ribbon"},
		"late":        {[]report{{4, 0}, {6.1, 0}}, "10.00-14.00", "6.12-9.00", "", "bronze is not on the ribbon"},
		"comes late":  {[]report{{4, 0}, {6, 2}}, "10.00-14.00", "6.00-9.00", "late", ""},
		"missed":      {[]report{{4, 0}, {9.5, 0}}, "10.00-14.00", "", "bronze has missed its campaign", ""},
		"out of turn": {[]report{{4, 0}, {4.5, 1}}, "4.50-5.00 10.00-14.00", "5.00-9.00", "", "the plan has no campaign for it now"},
	} {
		t.Run(name, func(t *testing.T) {
			w := newWheel(t)
			_, _ = w.Journal.TakeEvents()
			for _, r := range c.reports {
				w.report(r.day, r.code)
			}
			if first, bronze := w.supply("clear"), w.supply("bronze"); first != c.clear || bronze != c.bronze {
				t.Errorf("clear is expected on %q, and bronze on %q", first, bronze)
			}
			events, _ := w.Journal.TakeEvents()
			said := ""
			for _, event := range events {
				said += event.Text
			}
			raised := w.OffPlan(&w.Settings.Glass[0]) + w.OffPlan(&w.Settings.Glass[1])
			if !strings.Contains(said, c.said) || c.said == "" && said != "" || !strings.Contains(raised, c.alarm) || c.alarm == "" && raised != "" {
				t.Errorf("it says %q, and raises %q", said, raised)
			}
		})
	}
}

func TestAPlanWithAFaultIsRefusedWhole(t *testing.T) {
	w := newWheel(t)
	err := w.SetCampaigns([]coldend.Campaign{w.campaign("clear", 0, 4), w.campaign("bronze", 3, 9), w.campaign("green", 10, 11), w.campaign("clear", 13, 12)}, "planner")
	for _, want := range []string{"campaign 2: it overlaps campaign 1", `campaign 3: glass "green"`, "campaign 4: it must end after"} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v lacks %q", err, want)
		}
	}
	if len(w.Campaigns()) != 3 {
		t.Errorf("the plan is now %v", w.Campaigns())
	}
}

func TestOneGlassesDatesMoveItsCampaignsAndKeepTheRest(t *testing.T) {
	w := newWheel(t)
	testkit.Must(t, w.SetDates("clear", coldend.Dates{Until: w.day(4.5), Returns: w.day(11)}, "planner"))
	if first, bronze := w.supply("clear"), w.supply("bronze"); first != "0.00-4.50 11.00-14.00" || bronze != "5.00-9.00" {
		t.Errorf("clear is expected on %q, and bronze on %q", first, bronze)
	}
}
