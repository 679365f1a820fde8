package daemon

import (
	"context"
	"fmt"
	"log/slog"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"go.uber.org/goleak"

	"linectl/internal/archive"
	"linectl/internal/config"
	"linectl/internal/line"
	"linectl/internal/line/alarm"
	"linectl/internal/testkit"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// panics keeps the panics that a daemon logs, each with its stack.
type panics struct {
	slog.Handler
	sync.Mutex
	logged []string
}

func (*panics) Enabled(context.Context, slog.Level) bool { return true }

func (j *panics) Handle(_ context.Context, record slog.Record) error {
	if record.Message != PanicMessage {
		return nil
	}
	var text strings.Builder
	for attr := range record.Attrs {
		fmt.Fprintln(&text, attr)
	}
	j.Lock()
	defer j.Unlock()
	j.logged = append(j.logged, text.String())
	return nil
}

// wantLogged takes a panic off the journal. Any that is left there fails the test.
func wantLogged(t *testing.T, d *Daemon, cause string) {
	t.Helper()
	j := d.log.Handler().(*panics)
	j.Lock()
	defer j.Unlock()
	before := len(j.logged)
	j.logged = slices.DeleteFunc(j.logged, func(text string) bool { return strings.Contains(text, cause) && strings.Contains(text, "_test.go") })
	if len(j.logged) == before {
		t.Errorf("no stack of %q is logged", cause)
	}
}

// alone runs a daemon with neither a broker nor a PLC, once prepare has had it.
func alone(t *testing.T, prepare func(*Daemon)) *Daemon {
	t.Helper()
	c, err := config.Parse(filepath.Join(t.TempDir(), "c.toml"), fmt.Appendf(nil, `
line = {name = "t", blanks = 2, width = [1800, 3210], length = [1200, 3210]}
glass = [{name = "clear", code = 1}]
mqtt.url = "tcp://%s"
plc.url = "tcp://%[1]s"`, testkit.FreeAddress(t)))
	testkit.Must(t, err)
	db, err := archive.Open(c.Store.Path)
	testkit.Must(t, err)
	log := &panics{Handler: slog.DiscardHandler}
	d, err := New(c, db, slog.New(log))
	testkit.Must(t, err)
	prepare(d)
	stopped := make(chan error)
	go func() { stopped <- d.Run(t.Context()) }()
	t.Cleanup(func() {
		testkit.Must(t, <-stopped)
		testkit.Must(t, db.Close())
		if len(log.logged) > 0 {
			t.Error(log.logged)
		}
	})
	return d
}

func view(t *testing.T, d *Daemon) *line.State {
	t.Helper()
	s, err := d.View(t.Context())
	testkit.Must(t, err)
	return s
}

func alarmed(t *testing.T, d *Daemon, code alarm.Code) bool {
	t.Helper()
	return slices.ContainsFunc(view(t, d).Alarms(), func(a alarm.Alarm) bool { return a.Code == code })
}
