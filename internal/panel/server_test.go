package panel

import (
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"strings"
	"testing"

	"linectl/internal/archive"
	"linectl/internal/config"
	"linectl/internal/daemon"
	"linectl/internal/testkit"
)

func TestAPageThatFailsIsAnsweredAndRaisesTheAlarm(t *testing.T) {
	c, err := config.Parse(filepath.Join(t.TempDir(), "c.toml"), fmt.Appendf(nil, `
line = {name = "t", blanks = 2, width = [1800, 3210], length = [1200, 3210]}
glass = [{name = "clear", code = 1}]
mqtt.url = "tcp://%s"
plc.url = "tcp://%[1]s"`, testkit.FreeAddress(t)))
	testkit.Must(t, err)
	db, err := archive.Open(c.Store.Path)
	testkit.Must(t, err)
	d, err := daemon.New(c, db, slog.New(slog.DiscardHandler))
	testkit.Must(t, err)
	stopped := make(chan error)
	go func() { stopped <- d.Run(t.Context()) }()
	t.Cleanup(func() { testkit.Must(t, errors.Join(<-stopped, db.Close())) })

	s := &server{Daemon: d}
	get := func(handle func(*call) error) *httptest.ResponseRecorder {
		answer := httptest.NewRecorder()
		s.serve(&call{ResponseWriter: answer, Request: httptest.NewRequest(http.MethodGet, "/", nil)}, anyone, handle)
		return answer
	}
	if answer := get(func(*call) error { panic("no such pane") }); answer.Code != http.StatusInternalServerError {
		t.Errorf("%d %s", answer.Code, answer.Body)
	}
	if status := get(s.status).Body.String(); !strings.Contains(status, `"failure"`) || !strings.Contains(status, "no such pane") {
		t.Error(status)
	}
}
