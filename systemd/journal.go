package systemd

import (
	"context"
	"io"
	"log/slog"
	"maps"
	"strings"

	"github.com/coreos/go-systemd/v22/journal"
)

// Logger returns a logger that writes structured entries to the journal if that
// is where standard error leads, and lines of text to stderr otherwise.
func Logger(stderr io.Writer) *slog.Logger {
	if connected, _ := journal.StderrIsJournalStream(); connected && journal.Enabled() {
		return slog.New(handler{send: journal.Send, fields: map[string]string{"SYSLOG_IDENTIFIER": "linectl"}})
	}
	return slog.New(slog.NewTextHandler(stderr, nil))
}

type handler struct {
	send         func(message string, priority journal.Priority, fields map[string]string) error
	fields       map[string]string
	group, attrs string
}

func (handler) Enabled(_ context.Context, level slog.Level) bool { return level >= slog.LevelInfo }

func (h handler) Handle(_ context.Context, record slog.Record) error {
	record.Attrs(func(attr slog.Attr) bool {
		h = h.with(attr)
		return true
	})
	priority := journal.PriInfo
	if record.Level >= slog.LevelError {
		priority = journal.PriErr
	} else if record.Level >= slog.LevelWarn {
		priority = journal.PriWarning
	}
	return h.send(record.Message+h.attrs, priority, h.fields)
}

func (h handler) with(attr slog.Attr) handler {
	name := strings.Map(func(r rune) rune {
		if 'A' <= r && r <= 'Z' || '0' <= r && r <= '9' {
			return r
		}
		return '_'
	}, strings.ToUpper("linectl_"+h.group+attr.Key))
	h.fields = maps.Clone(h.fields)
	h.fields[name] = attr.Value.String()
	h.attrs += " " + attr.String()
	return h
}

func (h handler) WithAttrs(attrs []slog.Attr) slog.Handler {
	for _, attr := range attrs {
		h = h.with(attr)
	}
	return h
}

func (h handler) WithGroup(name string) slog.Handler {
	h.group += name + "_"
	return h
}
