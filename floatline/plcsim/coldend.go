package plcsim

import (
	"linectl/floatline"
	"linectl/glass"
)

// row is the blanks of one cross cut, on their way to the stacker. It carries its run.
type row struct {
	floatline.Slot
	glass   uint16
	arrives glass.Length // at this travel
}

func (p *PLC) allows(slot floatline.Slot) bool {
	c := p.config
	size := slot.Size
	return slot.Lanes > 0 && (c.Lanes == 0 || int(slot.Lanes) <= c.Lanes) && (c.Ribbon == 0 || glass.Length(slot.Lanes)*size.Width <= c.Ribbon) &&
		c.Min.Width <= size.Width && size.Width <= c.Max.Width && max(c.Min.Length, 1) <= size.Length && size.Length <= c.Max.Length
}

// cut moves the ribbon on. Recipes change only between blanks.
func (p *PLC) cut(travel glass.Length) {
	until := p.travel + travel
	for {
		if p.state != floatline.Running || p.cutting.Glass != p.glass {
			p.left = 0 // The blank at the cutter goes to cullet.
		}
		if p.left == 0 {
			p.changeOver()
			p.startBlank()
		}
		if p.travel == until {
			return
		}
		step := until - p.travel
		if p.left > 0 {
			step = min(step, p.left)
		}
		if len(p.conveyor) > 0 {
			step = min(step, p.conveyor[0].arrives-p.travel)
		}
		p.travel += step
		if p.left == step {
			slot := p.cutting.Slots[p.slot]
			p.conveyor = append(p.conveyor, row{slot, p.glass, p.travel + p.config.Transit})
			p.underWay[slot.Run] += uint32(slot.Lanes)
		}
		p.left = max(p.left-step, 0)
		for len(p.conveyor) > 0 && p.conveyor[0].arrives <= p.travel {
			p.stack(p.conveyor[0])
			p.conveyor = p.conveyor[1:]
		}
	}
}

// stack counts each blank of a row toward its own run, as good or as rejected.
func (p *PLC) stack(r row) {
	var good, rejected uint16
	for range r.Lanes {
		p.inspected++
		if every := p.config.RejectEvery; every > 0 && p.inspected%every == 0 {
			rejected++
		} else {
			good++
		}
	}
	if p.made[r.glass] == nil {
		p.made[r.glass] = map[glass.Size]int{}
	}
	p.made[r.glass][r.Size] += int(good)
	p.underWay[r.Run] -= min(uint32(r.Lanes), p.underWay[r.Run])
	if p.underWay[r.Run] == 0 {
		delete(p.underWay, r.Run)
	}
	for i := range p.shown.Counters {
		switch counter := &p.shown.Counters[i]; r.Run {
		case counter.Run:
			counter.Count += uint32(good)
			p.shown.Rejected[i].Count += rejected
		case counter.PreviousRun:
			counter.PreviousCount += uint32(good)
			p.shown.Rejected[i].PreviousCount += rejected
		}
	}
}

// waitsForStacker reports whether the next recipe ends a run that has blanks on their
// way. A PLC that cannot say so must not show their count as final.
func (p *PLC) waitsForStacker() bool {
	for i, slot := range p.cutting.Slots {
		if p.next.Sequence != 0 && p.next.Slots[i].Run != slot.Run && p.underWay[slot.Run] > 0 {
			return !p.config.Announce.Has(floatline.Transit)
		}
	}
	return false
}

func (p *PLC) changeOver() {
	if p.next.Sequence == 0 || p.waitsForStacker() {
		return
	}
	p.cutting = p.next
	p.next = floatline.Recipe{}
	for i, slot := range p.cutting.Slots {
		if old := p.shown.Counters[i]; old.Run != slot.Run {
			p.shown.Counters[i] = floatline.Counter{Run: slot.Run, PreviousRun: old.Run, PreviousCount: old.Count}
			p.shown.Rejected[i] = floatline.Rejected{PreviousCount: p.shown.Rejected[i].Count}
		}
	}
	p.log(p.cutting.Sequence, "cutting")
}

// startBlank takes the slots that are short of their targets in turn, and else the filler.
func (p *PLC) startBlank() {
	if p.state != floatline.Running || p.cutting.Glass != p.glass || p.waitsForStacker() {
		return
	}
	for _, filling := range []bool{false, true} {
		for range floatline.Slots {
			p.slot = (p.slot + 1) % floatline.Slots
			slot := p.cutting.Slots[p.slot]
			isFiller := slot.Target == floatline.FillerTarget && p.config.Announce.Has(floatline.Filler)
			refused := p.config.Announce.Has(floatline.SlotVerdicts) && !p.allows(slot)
			if isFiller == filling && !refused && p.shown.Counters[p.slot].Count+p.underWay[slot.Run] < slot.Target {
				p.left = slot.Size.Length
				return
			}
		}
	}
}
