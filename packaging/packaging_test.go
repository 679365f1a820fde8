// Package packaging holds the scripts that build and install the Debian package.
package packaging

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"linectl/internal/testkit"
)

func TestTheVersionRisesWithEachCommit(t *testing.T) {
	script, err := filepath.Abs("version")
	testkit.Must(t, err)
	dpkg, git := testkit.Tool(t, "dpkg"), testkit.Tool(t, "git")
	t.Chdir(t.TempDir())
	t.Setenv("GIT_COMMITTER_DATE", "2027-01-02T03:04:05Z") // Even within one second.
	testkit.Must(t, exec.Command(git, "init").Run())
	last := "0.0.0"
	for range 3 {
		testkit.Must(t, exec.Command(git, "-c", "user.name=test", "-c", "user.email=test@example.invalid", "commit", "--allow-empty", "-m", "next").Run())
		out, err := exec.Command(script).Output()
		testkit.Must(t, err)
		version := strings.TrimSpace(string(out))
		if exec.Command(dpkg, "--compare-versions", version, "gt", last).Run() != nil {
			t.Errorf("%s is not above %s", version, last)
		}
		last = version
	}
}

func TestAFailedRestartDoesNotFailTheUpgrade(t *testing.T) {
	script, err := os.ReadFile("postinstall")
	testkit.Must(t, err)
	tools := t.TempDir()
	for name, status := range map[string]string{"getent": "0", "install": "0", "systemctl": "1", "deb-systemd-invoke": "1"} {
		testkit.Must(t, os.WriteFile(filepath.Join(tools, name), []byte("#!/bin/sh\nexit "+status+"\n"), 0o700))
	}
	upgrade := exec.Command("/bin/sh", "-c", strings.ReplaceAll(string(script), "/run/systemd/system", tools), "postinstall", "configure", "0.0.0")
	upgrade.Env = []string{"PATH=" + tools}
	if out, err := upgrade.CombinedOutput(); err != nil || !strings.Contains(string(out), "did not restart") {
		t.Errorf("%v: %s", err, out)
	}
}

func TestEveryModuleInTheBinaryHasItsNotice(t *testing.T) {
	testkit.Tool(t, "bash")
	notices, err := exec.Command("./notices").CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %s", err, notices[max(len(notices)-200, 0):])
	}
	for _, part := range []string{"==== Go go", "==== modernc.org/sqlite v", "Eclipse Public License"} {
		if !strings.Contains(string(notices), part) {
			t.Errorf("%q is missing", part)
		}
	}
}
