package daemon

import (
	"context"
	"errors"
	"time"

	"linectl/internal/line"
	"linectl/internal/sqlfile"
)

const (
	// pruneEvery lets each pruning be small, and still outrun a line at full speed.
	pruneEvery = 10 * time.Minute
	// checkEvery is how often the whole database is read for damage. The first check
	// waits for the first pruning, so that it does not compete with a start.
	checkEvery = 24 * time.Hour
)

// keepHouse does what takes longer as the history grows, away from the state's loop.
func (d *Daemon) keepHouse(ctx context.Context) {
	var checked time.Time
	d.prune()
	for sleep(ctx, pruneEvery) {
		d.prune()
		if time.Since(checked) >= checkEvery {
			checked = time.Now()
			d.checkStore(ctx)
		}
	}
}

func (d *Daemon) prune() {
	if days := d.Config.Store.KeepDays; days > 0 {
		if err := d.Store.Prune(time.Now().AddDate(0, 0, -days)); err != nil {
			d.log.Warn("cannot remove old history", "error", err)
		}
	}
}

func (d *Daemon) checkStore(ctx context.Context) {
	var damage string
	switch err := d.Store.Check(ctx); {
	case errors.Is(err, sqlfile.ErrDamaged):
		damage = err.Error()
	case err != nil:
		d.log.Warn("cannot check the database", "error", err)
		return
	}
	_ = d.tell(ctx, "housekeeping", func(s *line.State) { s.StoreDamage = damage }) // It is not stored, so it holds even if this fails.
}
