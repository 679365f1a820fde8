package simulate

import (
	"time"

	"linectl/floatline"
	"linectl/internal/line"
)

// runRibbon has the PLC cut for some time. The simulator moves a metre a minute, so it is run for as many minutes as the glass has metres.
func (p *works) runRibbon(elapsed time.Duration) {
	if g := p.OnRibbon(); g != nil {
		p.plc.Scan(time.Duration(float64(elapsed) * float64(g.Settings.Speed)))
	}
}

func (p *works) status() (floatline.Status, error) {
	p.plc.Scan(0)
	return p.client.Status()
}

// countBlanks reads what the PLC has made, and asks nothing of it yet.
func (p *works) countBlanks() error {
	status, err := p.status()
	if err != nil {
		return err
	}
	for run := range p.ColdEnd.Runs() {
		blank := line.Blank{Glass: run.Glass, Size: run.Size}
		made := p.plc.Made(p.Glass[run.Glass].Settings.Code, run.Size)
		if made > p.made[blank] {
			p.trace.made(p.Now, blank, made-p.made[blank])
			p.made[blank] = made
		}
	}
	p.ColdEnd.Read(status, false)
	p.books.racked(float64(p.Stocked()))
	return nil
}

// askPLC sends the PLC its recipe.
func (p *works) askPLC() error {
	status, err := p.status()
	if err != nil {
		return err
	}
	if recipe := p.Observe(status); recipe != nil {
		return p.client.Send(*recipe)
	}
	return nil
}
