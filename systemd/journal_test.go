package systemd

import (
	"log/slog"
	"maps"
	"testing"

	"github.com/coreos/go-systemd/v22/journal"
)

func TestAttributesBecomeJournalFields(t *testing.T) {
	sent := 0
	slog.New(handler{fields: map[string]string{}, send: func(message string, priority journal.Priority, fields map[string]string) error {
		sent++
		if message != "refused line=a run-id=7" || priority != journal.PriWarning || !maps.Equal(fields, map[string]string{"LINECTL_LINE": "a", "LINECTL_PLC_RUN_ID": "7"}) {
			t.Errorf("%q at %d with %v", message, priority, fields)
		}
		return nil
	}}).With("line", "a").WithGroup("plc").Warn("refused", "run-id", 7)
	if sent != 1 {
		t.Errorf("%d entries", sent)
	}
}
