package plant

import (
	"errors"
	"fmt"
	"strings"
)

// Kinds of refusal, besides input that is just wrong.
var (
	ErrStale   = errors.New("out of date")
	ErrUnknown = errors.New("unknown")
)

// CheckReason refuses what a person gives as a reason, if it is empty or too long.
func CheckReason(reason string) error {
	const longest = 500
	if strings.TrimSpace(reason) == "" || len(reason) > longest {
		return fmt.Errorf("give a reason, of up to %d characters", longest)
	}
	return nil
}
