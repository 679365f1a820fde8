package simulate

import (
	"cmp"
	"time"

	"linectl/floatline"
	"linectl/glass"
	"linectl/internal/calendar"
	"linectl/internal/line"
	"linectl/internal/line/ledger"
)

// runRibbon has the PLC cut for some time. The simulator moves a metre a minute, so it is run for as many minutes as the glass has metres.
func (p *works) runRibbon(elapsed time.Duration) {
	if g := p.OnRibbon(); g != nil {
		p.plc.Scan(time.Duration(float64(elapsed) * float64(g.Settings.Speed)))
		width := cmp.Or(p.Settings.Line.Ribbon.Width, p.Settings.Line.Max.Width)
		p.books.ribbon[g.Name] += glass.Size{Width: width, Length: glass.M.One()}.Area().SquareMetres() * float64(g.Settings.Speed) * elapsed.Minutes()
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

// followCampaigns puts the glass on the ribbon that the campaigns have now, or none.
func (p *works) followCampaigns() error {
	if len(p.Campaigns) == 0 {
		return nil
	}
	var code uint16
	for _, c := range p.Campaigns {
		if !c.From.After(p.Now) && c.Until.After(p.Now) {
			code = p.Glass[c.Glass].Settings.Code
		}
	}
	if code == p.ColdEnd.Status.Glass {
		return nil
	}
	p.plc.SetGlass(code)
	return p.countBlanks()
}

func (p *works) nextChangeOfGlass() calendar.When {
	for _, c := range p.Campaigns {
		if c.From.After(p.Now) {
			return calendar.At(c.From)
		}
		if c.Until.After(p.Now) {
			return c.Until
		}
	}
	return calendar.When{}
}

// awaitsRibbon reports an uncut order that is expected to be made.
func (p *works) awaitsRibbon() bool {
	for _, finish := range p.Outlook.Finishes {
		if finish.Uncut && !finish.At.IsZero() {
			return true
		}
	}
	return false
}

// noteMade traces the blanks that the line has stacked, and notes the uncut orders that they finish.
func (p *works) noteMade(entries []ledger.Entry) {
	for _, entry := range entries {
		if entry.Kind != ledger.Made {
			continue
		}
		p.books.ribbon[entry.Glass] += entry.Gain(ledger.Ribbon, "").Area.SquareMetres()
		for _, move := range entry.Moves {
			blank := line.Blank{Glass: entry.Glass, Size: move.Size}
			switch move.To {
			case ledger.Rack:
				p.made[blank] = true
				p.trace.made(p.Now, blank, move.Amount.Count, "")
			case ledger.Good:
				p.trace.made(p.Now, blank, move.Amount.Count, move.Order)
				if !p.Orders.Get(move.Order).Open() && p.books.finished[move.Order].IsZero() {
					p.books.finished[move.Order] = p.Now
				}
			}
		}
	}
}
