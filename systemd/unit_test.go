package systemd

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"linectl/internal/testkit"
)

// systemd-analyze passes a unit with unknown keys, so it has to be silent too.
func TestTheUnitVerifiesClean(t *testing.T) {
	unit, err := os.ReadFile("linectl.service")
	testkit.Must(t, err)
	path := filepath.Join(t.TempDir(), "linectl.service")
	testkit.Must(t, os.WriteFile(path, bytes.ReplaceAll(unit, []byte("/usr/bin/linectl"), []byte(testkit.Tool(t, "true"))), 0o644))
	if out, err := exec.Command(testkit.Tool(t, "systemd-analyze"), "verify", "--man=no", path).CombinedOutput(); err != nil || len(out) > 0 {
		t.Errorf("%v: %s", err, out)
	}
}
