package simulate

import (
	"time"

	"linectl/internal/calendar"
	"linectl/internal/line/tables"
	"linectl/internal/plant"
)

// job is a cutter's work on a batch.
type job struct {
	began time.Time
	ends  calendar.When
}

func (p *works) act(table string, action tables.Action) error {
	action.Version = p.Tables.Get(table).Version
	return p.Act(table, action, who)
}

// noteIdleness adds up the working hours until some time of the tables that have no batch.
func (p *works) noteIdleness(until time.Time) {
	for _, table := range p.Settings.Tables {
		if _, busy := p.jobs[table]; !busy {
			p.books.idle += p.Tables.Timed(table).Hours.Between(p.Now, until).Hours()
		}
	}
}

// startBatches has each table that is open and free start the first pattern that is ready.
func (p *works) startBatches() error {
	for _, table := range p.Settings.Tables {
		timed := p.Tables.Timed(table)
		if _, busy := p.jobs[table]; busy || !timed.Hours.IsOpen(p.Now) {
			continue
		}
		queue := p.Ready(table)
		if len(queue) == 0 || queue[0].Next == 0 {
			continue
		}
		first := queue[0]
		if err := p.act(table, tables.Action{Kind: tables.Start, Pattern: first.ID, Sheets: first.Next}); err != nil {
			return err
		}
		settingUp := p.Tables.Stint(table).SettingUp
		p.books.start(settingUp, len(p.Tables.OpenAt(table)))
		p.jobs[table] = job{p.Now, timed.Finish(p.Now, plant.AreaOf(first.Blank, first.Next), settingUp)}
	}
	return nil
}

// finishBatches reports those whose time is up.
func (p *works) finishBatches() error {
	for _, table := range p.Settings.Tables {
		if job, busy := p.jobs[table]; busy && !job.ends.After(p.Now) {
			delete(p.jobs, table)
			if err := p.finish(table, job); err != nil {
				return err
			}
		}
	}
	return nil
}

func (p *works) finish(table string, job job) error {
	if err := p.breakBlanks(table); err != nil {
		return err
	}
	batch := p.Tables.Get(table).Batch
	if batch.Count == 0 {
		return nil
	}
	if err := p.act(table, tables.Action{Kind: tables.Done, Sheets: batch.Count}); err != nil {
		return err
	}
	p.trace.cut(job.began, p.Now, table, batch)
	err := p.breakPanes(table)
	for _, pane := range batch.Panes {
		if !p.Orders.Get(pane.Order).Open() {
			p.books.finished[pane.Order] = p.Now
		}
	}
	return err
}

// breakBlanks reports the blanks of a batch that have broken. They have taken no time.
func (p *works) breakBlanks(table string) error {
	for sound := 0; p.BrokenBlanks > 0 && sound < p.Tables.Get(table).Left(); {
		if p.luck.Float64() >= p.BrokenBlanks {
			sound++
			continue
		}
		p.trace.broken(p.Now, table, "")
		if err := p.act(table, tables.Action{Kind: tables.BreakBlank, Reason: "simulated"}); err != nil {
			return err
		}
	}
	return nil
}

// breakPanes reports the panes of a finished batch that have broken.
func (p *works) breakPanes(table string) error {
	batch := p.Tables.Get(table).Batch
	for i := 0; p.BrokenPanes > 0 && i < batch.Count*len(batch.Panes); i++ {
		if p.luck.Float64() >= p.BrokenPanes {
			continue
		}
		pane := i % len(batch.Panes)
		p.trace.broken(p.Now, table, batch.Panes[pane].Order)
		if err := p.act(table, tables.Action{Kind: tables.BreakPane, Pane: pane + 1, Finished: true, Reason: "simulated"}); err != nil {
			return err
		}
	}
	return nil
}
