package daemon

import (
	"context"
	"errors"
	"time"

	"linectl/floatline"
	"linectl/internal/line"
)

const (
	// frozenAfter is how long the PLC's heartbeat may stand still. A Modbus server
	// can go on answering when the program behind it has stopped.
	frozenAfter = 3 * time.Second
	// stateWait is how long the heartbeat waits for the state's loop.
	stateWait = 500 * time.Millisecond
)

var errRival = errors.New("another linectl runs it, so this one writes nothing")

// plcLink is the goroutine that owns the connection to the PLC.
type plcLink struct {
	*Daemon
	client    floatline.Client
	rivalry   rivalry
	heartbeat uint16
	beatAt    time.Time // when that heartbeat was first read; zero after a fault
	ownBeatAt time.Time
}

func (d *Daemon) pollPLC(ctx context.Context) {
	connection := &floatline.Connection{Address: d.Config.PLC.Address()}
	defer connection.Close()
	link := plcLink{Daemon: d, client: d.Config.PLC.Client(connection)}
	tick := time.NewTicker(d.Config.PLC.Poll.Duration)
	defer tick.Stop()
	for {
		if err := link.exchange(ctx); err != nil {
			link.report(ctx, func(s *line.State) {
				s.PLC = line.Link{Fault: err.Error()}
				s.PLCShared = errors.Is(err, errRival)
			})
		}
		d.polled.Add(1)
		select {
		case <-ctx.Done():
			return
		case <-tick.C:
		}
	}
}

// exchange reads before it writes. So nothing is written to a device that lacks
// the marker, and no recipe is sent on the strength of an old reading.
func (l *plcLink) exchange(ctx context.Context) error {
	status, err := l.client.Status()
	rival, ours := false, true
	if err == nil && !l.Config.DryRun {
		rival, ours, err = l.claim()
	}
	if err != nil {
		l.beatAt, l.ownBeatAt = time.Time{}, time.Time{}
		return err
	}
	if scanning, err := l.scanning(status.Heartbeat); !scanning || !ours {
		return err
	}
	var recipe *floatline.Recipe
	stored := l.report(ctx, func(s *line.State) {
		s.PLCShared = rival
		recipe = s.Observe(status)
	})
	if stored && recipe != nil {
		return l.client.Send(*recipe)
	}
	return nil
}

// claim beats, unless the PLC is another daemon's, or may yet turn out to be.
func (l *plcLink) claim() (rival, ours bool, err error) {
	otherBeat, err := l.client.OtherBeat()
	if err != nil {
		return false, false, err
	}
	rival, ours = l.rivalry.note(otherBeat, time.Now())
	switch {
	case ours:
		err = l.beat()
	case rival:
		err = errRival
	}
	return rival, ours, err
}

// scanning reports whether the PLC's heartbeat has moved since the last reading.
func (l *plcLink) scanning(heartbeat uint16) (bool, error) {
	if first := l.beatAt.IsZero(); first || heartbeat != l.heartbeat {
		l.heartbeat = heartbeat
		l.beatAt = time.Now()
		return !first, nil
	}
	if time.Since(l.beatAt) > frozenAfter {
		return false, errors.New("it answers, but its heartbeat stands still: is its program running?")
	}
	return false, nil
}

func (l *plcLink) beat() error {
	err := l.client.Beat()
	if !l.ownBeatAt.IsZero() {
		l.metrics.heartbeats.Observe(time.Since(l.ownBeatAt).Seconds())
	}
	l.ownBeatAt = time.Now()
	return err
}

// report applies a rule, and says whether it was stored. If not, the next reading
// says the same again: counts are totals.
func (l *plcLink) report(ctx context.Context, rule func(*line.State)) bool {
	ctx, cancel := context.WithTimeout(ctx, stateWait)
	defer cancel()
	return l.ask(ctx, request{task: "reading the PLC", quiet: true, rule: func(s *line.State) error {
		rule(s)
		return nil
	}}) == nil
}
