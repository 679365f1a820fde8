package daemon

import (
	"testing"
	"time"
)

func TestTheDaemonThatWasThereFirstKeepsThePLC(t *testing.T) {
	// A reading a second: ! has another's heartbeat. w writes, W writes beside a rival, r gives way to one.
	for readings, want := range map[string]string{
		"....":          "--ww",
		".!!!.......":   "-rrrrrrrrww",
		"...!.......":   "--wrrrrrrww",
		".........!!..": "--wwwwwwwWWWW",
	} {
		var r rivalry
		var got string
		for i, reading := range readings {
			rival, writes := r.note(reading == '!', time.Unix(int64(i), 0))
			got += map[[2]bool]string{{false, false}: "-", {false, true}: "w", {true, true}: "W", {true, false}: "r"}[[2]bool{rival, writes}]
		}
		if got != want {
			t.Errorf("%s: %s, want %s", readings, got, want)
		}
	}
}
