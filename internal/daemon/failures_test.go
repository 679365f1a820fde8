package daemon

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"linectl/internal/api"
	"linectl/internal/line"
	"linectl/internal/line/alarm"
	"linectl/internal/line/tables"
	"linectl/internal/mqtt"
	"linectl/internal/schedule"
	"linectl/internal/testkit"
)

func message(id string) mqtt.Message {
	return mqtt.Message{Topic: mqtt.Orders, Payload: fmt.Appendf(nil, `{"id": %q, "width": 1000, "length": 800, "quantity": 4}`, id)}
}

func TestAMessageThatARuleFailsOnIsAnsweredAndSetAside(t *testing.T) {
	d := alone(t, func(d *Daemon) {
		d.read = func(m mqtt.Message) func(*line.State) []api.Result {
			if bytes.Contains(m.Payload, []byte("UNREADABLE")) {
				panic("in reading")
			}
			return func(s *line.State) []api.Result {
				results := d.decode(m)(s)
				if bytes.Contains(m.Payload, []byte("POISON")) {
					panic("half done")
				}
				return results
			}
		}
	})
	answers, err := d.commit(t.Context(), []mqtt.Message{message("A"), message("UNREADABLE"), message("B"), message("POISON"), message("C")})
	testkit.Must(t, err)
	var got []string
	for _, answer := range answers {
		var result api.Result
		testkit.Must(t, json.Unmarshal(answer.Payload, &result))
		got = append(got, result.ID+" "+string(result.Result))
	}
	if want := []string{"A accepted", "UNREADABLE rejected", "B accepted", "POISON rejected", "C accepted"}; !slices.Equal(got, want) {
		t.Errorf("answers %q, want %q", got, want)
	}
	if open := slices.Sorted(maps.Keys(view(t, d).Orders.Owed("clear"))); !slices.Equal(open, []string{"A", "B", "C"}) || !alarmed(t, d, alarm.Failure) {
		t.Errorf("open %v, alarms %v", open, view(t, d).Alarms())
	}
	aside, err := d.Store.Events("rejected", 10)
	testkit.Must(t, err)
	if len(aside) != 2 || !strings.Contains(aside[0].Text, `POISON\", \"width\": 1000`) {
		t.Errorf("set aside: %v", aside)
	}
	wantLogged(t, d, "in reading")
}

func TestARuleThatFailsChangesNothing(t *testing.T) {
	d := alone(t, func(*Daemon) {})
	err := d.Do(t.Context(), func(s *line.State) error {
		d.decode(message("A"))(s)
		panic("half done")
	})
	if !errors.Is(err, ErrUnavailable) || view(t, d).Orders.Len() > 0 || !alarmed(t, d, alarm.Failure) {
		t.Errorf("%v; orders %v, alarms %v", err, view(t, d).Orders, view(t, d).Alarms())
	}
	wantLogged(t, d, "half done")
	testkit.Must(t, d.Do(t.Context(), func(s *line.State) error { return s.Acknowledge(alarm.Failure, "planner") }))
}

func TestALinkThatFailsIsStartedAgain(t *testing.T) {
	d := alone(t, func(*Daemon) {})
	ctx, cancel := context.WithCancel(t.Context())
	starts := 0
	d.keepUp(ctx, "a link", func(context.Context) {
		starts++
		if starts == 1 {
			panic("a wild reading")
		}
		cancel()
	})
	if starts != 2 || !alarmed(t, d, alarm.Failure) {
		t.Errorf("%d starts, alarms %v", starts, view(t, d).Alarms())
	}
	wantLogged(t, d, "a wild reading")
}

func TestTheLineRunsWithoutAForecast(t *testing.T) {
	d := alone(t, func(d *Daemon) {
		d.Config.TablePace = 100
		d.state.Foresee = func(*schedule.Problem, schedule.Plan) schedule.Forecast { panic("no finish") }
	})
	for _, id := range []string{"A", "B"} {
		_, err := d.commit(t.Context(), []mqtt.Message{message(id)})
		testkit.Must(t, err)
		testkit.Eventually(t, id+" has a pattern", func() bool {
			return slices.ContainsFunc(view(t, d).Ready("1"), func(r line.Ready) bool { return r.Panes[0].Order == id })
		})
	}
	next := view(t, d).Ready("1")[0]
	testkit.Must(t, d.Do(t.Context(), func(s *line.State) error {
		return errors.Join(
			s.Correct(line.Correction{Blank: line.Blank{Size: next.Blank}, Count: 9, Reason: "found"}, "planner"),
			s.Act("1", tables.Action{Kind: "start", Pattern: next.ID, Sheets: 1}, "cutter"),
			s.Act("1", tables.Action{Kind: "done", Version: 1}, "cutter"),
		)
	}))
	if !alarmed(t, d, "forecast") || alarmed(t, d, "search") || alarmed(t, d, alarm.Failure) {
		t.Error(view(t, d).Alarms())
	}
	wantLogged(t, d, "no finish")
}
