package panel

import (
	"errors"
	"fmt"
	"net/http"
	"time"
)

// version tells a page when to load itself again. Pages ask, and hold no connection open:
// a browser has only six for a host, and a proxy may buffer a stream.
func (s *server) version(w http.ResponseWriter, _ *http.Request) {
	const stuck = 5 * time.Second
	version, age := s.Version()
	if age > stuck { // A page is current only if the line's loop still turns.
		refuse(w, refusal{errors.New("the line's loop stands still"), http.StatusServiceUnavailable})
		return
	}
	_ = answer(w, http.StatusOK, map[string]string{"version": version})
}

// changes tells a program, by server-sent events, when the line has changed. The events
// carry no data and each listener has its own goroutine, so one that stalls holds up nothing.
func (s *server) changes(w http.ResponseWriter, r *http.Request) {
	const calm, keepAlive, stalled = 200 * time.Millisecond, 2 * time.Second, 10 * time.Second
	w.Header().Set("Content-Type", "text/event-stream")
	w.Header().Set("X-Accel-Buffering", "no") // Or nginx holds the events back.
	control := http.NewResponseController(w)
	changed := s.Changed()
	for event := "changed"; ; {
		_ = control.SetWriteDeadline(time.Now().Add(stalled))
		if _, err := fmt.Fprintf(w, "retry: 1000\ndata: %s\n\n", event); err != nil || control.Flush() != nil {
			return
		}
		time.Sleep(calm)
		select {
		case <-r.Context().Done():
			return
		case <-changed:
			event = "changed"
			changed = s.Changed()
		case <-time.After(keepAlive):
			event = "same"
			if s.Ping(r.Context()) != nil {
				return
			}
		}
	}
}

// following reports a page that loads itself again, and takes only its live regions.
func (c *call) following() bool { return c.Request.Header.Get("X-Following") != "" }
