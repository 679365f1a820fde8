package line

import (
	"context"
	"time"
)

// TaskKind is a kind of background work.
type TaskKind string

// The kinds. Arranging is quick; the others search.
const (
	Arranging TaskKind = "queue"
	Improving TaskKind = "plan"
	Searching TaskKind = "sizes"
	Charting  TaskKind = "curve" // of waste against N
)

// Task is background work.
type Task struct {
	Kind  TaskKind
	Glass string // "" for work on the plan, which is one for all
	// A search is longer ahead of a shift change. If somebody waits for it, any other is to be stopped.
	Long, Awaited bool
}

// DueWork returns the work that is due, the more pressing first.
func (s *State) DueWork() (tasks []Task) {
	if s.stale.plan {
		tasks = append(tasks, Task{Kind: Arranging})
	} else if s.stale.improvable {
		tasks = append(tasks, Task{Kind: Improving})
	}
	for _, g := range s.Glasses() {
		if g.stale.sizes {
			tasks = append(tasks, Task{Kind: Searching, Glass: g.Name, Long: g.stale.long, Awaited: g.stale.awaited})
		}
		if g.stale.curve {
			tasks = append(tasks, Task{Kind: Charting, Glass: g.Name})
		}
	}
	return tasks
}

// Claim notes that a task will be done. It is due again once something else happens. A curve
// stays due until it is drawn, since it gives way to every search.
func (s *State) Claim(task Task) {
	switch task.Kind {
	case Arranging:
		s.stale.plan = false
	case Improving:
		s.stale.improvable = false
	case Searching:
		stale := &s.Glass[task.Glass].stale
		stale.sizes, stale.long, stale.awaited = false, false, false
		stale.curve = !s.Stocks(s.Glass[task.Glass])
	}
}

// Perform does a task, searching for about as long as limit. It only reads s, and is meant for a
// Clone in the background. What it returns takes the result on.
func (s *State) Perform(ctx context.Context, task Task, limit time.Duration, seed uint64) (func(*State), error) {
	switch task.Kind {
	case Arranging:
		arranged, err := s.arrange(ctx, repairLimit)
		return func(line *State) { line.setArrangement(arranged) }, err
	case Improving:
		improved, err := s.improve(ctx, limit, seed)
		return func(line *State) { line.setImprovement(improved) }, err
	case Searching:
		if g := s.Glass[task.Glass]; s.Stocks(g) {
			found, err := s.chooseAssortment(ctx, g, limit, seed)
			return func(line *State) { line.setAssortment(g.Name, g.Assortment, found) }, err
		}
		found, err := s.search(ctx, task.Glass, limit, seed)
		return func(line *State) { line.consider(found) }, err
	}
	points, err := s.curve(ctx, task.Glass, limit)
	return func(line *State) {
		g := line.Glass[task.Glass]
		g.Curve = points
		g.stale.curve = false
	}, err
}
