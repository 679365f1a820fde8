// Package plcsim simulates a line's PLC. It is written from docs/plc.md and
// shares only the CRC with the client, so that each tests the other.
package plcsim

import (
	"context"
	"slices"
	"sync"
	"time"

	"linectl/floatline"
	"linectl/floatline/internal/crc"
	"linectl/glass"
)

// Config describes the simulated line.
type Config struct {
	floatline.Map
	Min, Max    glass.Size
	Ribbon      glass.Length       // its net width; 0 for no limit on lanes
	Speed       glass.Length       // of the ribbon, in a minute
	Glass       uint16             // on the ribbon at first
	Lanes       int                // the most blanks in a row; 0 for any
	Transit     glass.Length       // from the cutter to the stacker
	RejectEvery int                // one of so many blanks is rejected; 0 for none
	Announce    floatline.Features // none for a plain layout 1
	// Log, if not nil, hears of verdicts and changeovers.
	Log func(sequence uint16, event string)
}

// Offsets from the base.
const (
	commit   = 1
	staged   = 10
	checksum = 110
	status   = 200
	plainEnd = 280
	end      = 318
)

// silence is how long linectl's heartbeat may stand still before that is logged.
const silence = 5 * time.Second

// PLC is a simulated PLC. Its methods are safe for concurrent use.
type PLC struct {
	config Config
	lock   sync.Mutex
	memory
	glass     uint16
	state     floatline.State
	made      map[uint16]map[glass.Size]int
	travel    glass.Length // of the ribbon, since the simulator started
	conveyor  []row        // from the stacker's end
	inspected int          // blanks
}

// memory is what a restart loses.
type memory struct {
	registers     [end]uint16
	shown         floatline.Status
	seen, beat    uint16 // the last values of linectl's commit and heartbeat
	quiet         time.Duration
	cutting, next floatline.Recipe
	slot          int               // of the blank under way
	left          glass.Length      // of that blank; 0 between blanks
	underWay      map[uint16]uint32 // blanks on the conveyor, by run
	travelFrom    glass.Length      // the travel at the last restart
}

// New returns a running line with no recipe.
func New(config Config) *PLC {
	p := &PLC{config: config, glass: config.Glass, state: floatline.Running, made: map[uint16]map[glass.Size]int{}}
	p.underWay = map[uint16]uint32{}
	p.publish()
	return p
}

// Run scans in real time until ctx ends.
func (p *PLC) Run(ctx context.Context) {
	const cycle = 20 * time.Millisecond
	tick := time.NewTicker(cycle)
	defer tick.Stop()
	for last := time.Now(); ; {
		select {
		case <-ctx.Done():
			return
		case now := <-tick.C:
			p.Scan(now.Sub(last))
			last = now
		}
	}
}

// Scan runs the PLC's program once, with the ribbon moved on by elapsed.
func (p *PLC) Scan(elapsed time.Duration) {
	p.lock.Lock()
	defer p.lock.Unlock()
	p.shown.Heartbeat++
	p.watch(elapsed)
	if sequence := p.registers[commit]; sequence != p.seen {
		p.seen = sequence
		if sequence != 0 {
			p.judge(sequence, slices.Clone(p.registers[staged:checksum+1]))
		}
	}
	p.cut(glass.Length(float64(p.config.Speed) * elapsed.Minutes()))
	p.publish()
}

func (p *PLC) log(sequence uint16, event string) {
	if p.config.Log != nil {
		p.config.Log(sequence, event)
	}
}

func (p *PLC) watch(elapsed time.Duration) {
	if p.registers[0] != p.beat {
		p.beat = p.registers[0]
		p.quiet = 0
		return
	}
	p.quiet += elapsed
	if p.quiet >= silence && p.quiet-elapsed < silence && p.cutting.Sequence != 0 {
		p.log(p.cutting.Sequence, "linectl is silent; the recipe stays in force")
	}
}

// pair reads the 32-bit value at the start of words.
func (p *PLC) pair(words []uint16) uint32 {
	high, low := words[0], words[1]
	if p.config.LowWordFirst {
		high, low = low, high
	}
	return uint32(high)<<16 + uint32(low)
}

func (p *PLC) judge(sequence uint16, block []uint16) {
	recipe := floatline.Recipe{Sequence: block[1], Glass: block[2]}
	used := uint16(0)
	within := true
	for i := range recipe.Slots {
		words := block[4+8*i:]
		if words[0] == 0 {
			continue
		}
		size := glass.Size{
			Width:  glass.Length(p.pair(words[2:])) * floatline.Resolution,
			Length: glass.Length(p.pair(words[4:])) * floatline.Resolution,
		}
		recipe.Slots[i] = floatline.Slot{Run: words[0], Lanes: words[1], Size: size, Target: p.pair(words[6:])}
		used++
		within = within && p.allows(recipe.Slots[i])
	}
	verdict := floatline.Accepted
	switch {
	case crc.Registers(block[:checksum-staged]) != block[checksum-staged] || recipe.Sequence != sequence:
		verdict = floatline.BadCRC
	case block[0] != 1:
		verdict = floatline.UnknownLayout
	case p.state == floatline.Local:
		verdict = floatline.InLocalControl
	case !within && !p.config.Announce.Has(floatline.SlotVerdicts) || used != block[3]:
		verdict = floatline.OutOfLimits
	default:
		p.next = recipe
	}
	p.shown.Judged = sequence
	p.shown.Verdict = verdict
	p.log(sequence, verdict.String())
}

// SetState stops or starts the line, or puts it in local control or at fault.
func (p *PLC) SetState(state floatline.State) {
	p.lock.Lock()
	defer p.lock.Unlock()
	p.state = state
}

// SetGlass puts another glass on the ribbon.
func (p *PLC) SetGlass(code uint16) {
	p.lock.Lock()
	defer p.lock.Unlock()
	p.glass = code
}

// SetRibbon changes the ribbon's net width.
func (p *PLC) SetRibbon(width glass.Length) {
	p.lock.Lock()
	defer p.lock.Unlock()
	p.config.Ribbon = width
}

// Restart loses the recipe, the counters and every register.
func (p *PLC) Restart() { p.restart(false) }

// RestartKeepingRegisters loses the recipe and the counters, as where the Modbus server outlives the program.
func (p *PLC) RestartKeepingRegisters() { p.restart(true) }

func (p *PLC) restart(keep bool) {
	p.lock.Lock()
	defer p.lock.Unlock()
	fresh := memory{underWay: map[uint16]uint32{}, travelFrom: p.travel}
	if keep {
		fresh.registers = p.registers
		fresh.seen = p.registers[commit]
	}
	p.memory = fresh
	p.publish()
}

// Made returns how many blanks of a size and a glass have really been stacked.
func (p *PLC) Made(code uint16, size glass.Size) int {
	p.lock.Lock()
	defer p.lock.Unlock()
	return p.made[code][size]
}
