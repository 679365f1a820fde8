// Package contain turns a panic into an error, so that one fault of linectl's does not stop the line.
package contain

import (
	"fmt"
	"runtime/debug"
	"strings"
)

// Panic is a panic that was contained.
type Panic struct {
	Cause string // short enough for an alarm
	Stack string
}

func (p *Panic) Error() string { return "panic: " + p.Cause }

// Run calls work, and returns its panic, or nil. Whatever work was changing may be half changed.
func Run(work func()) (contained *Panic) {
	defer func() {
		if cause := recover(); cause != nil {
			// A panic that is handed on from another goroutine has that one's stack after its first line.
			first, inner, _ := strings.Cut(fmt.Sprint(cause), "\n")
			contained = &Panic{Cause: fmt.Sprintf("%.120s", first), Stack: inner + string(debug.Stack())}
		}
	}()
	work()
	return nil
}
