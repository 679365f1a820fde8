package main

import (
	"fmt"
	"os"
	"sync"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"linectl/glass"
)

// progress keeps one line of a terminal up to date with a search. Elsewhere it
// writes nothing. Call done before printing the result.
func progress(cmd *cobra.Command, label string, orders []glass.Order) (update func(best, bound glass.Area), done func()) {
	file, ok := cmd.ErrOrStderr().(*os.File)
	if !ok || !term.IsTerminal(int(file.Fd())) {
		return nil, func() {}
	}
	const clearLine = "\r\x1b[K"
	var panes glass.Area
	for _, order := range orders {
		panes = panes.Plus(order.Size.Area().Times(int64(order.Quantity)))
	}
	percent := func(waste glass.Area) float64 { return waste.Percent(waste.Plus(panes)) }
	var lock sync.Mutex
	figures := "searching"
	stop, stopped := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(stopped)
		start := time.Now()
		tick := time.NewTicker(200 * time.Millisecond)
		defer tick.Stop()
		for {
			select {
			case <-stop:
				cmd.PrintErr(clearLine)
				return
			case <-tick.C:
				lock.Lock()
				cmd.PrintErrf("%s%s%.0fs  %s  (Ctrl-C stops)", clearLine, label, time.Since(start).Seconds(), figures)
				lock.Unlock()
			}
		}
	}()
	return func(best, bound glass.Area) {
			lock.Lock()
			defer lock.Unlock()
			figures = fmt.Sprintf("waste %.2f%%  bound %.2f%%  gap %.2f points", percent(best), percent(bound), percent(best)-percent(bound))
		}, func() {
			close(stop)
			<-stopped
		}
}
