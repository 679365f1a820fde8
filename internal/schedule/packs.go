package schedule

import (
	"linectl/glass"
	"linectl/internal/plant"
	"math"
	"time"
)

// packer turns the blanks that are asked for into whole packs, as many as the campaign can finish.
type packer struct {
	plant.Supply
	left  time.Duration      // of the campaign
	spare map[glass.Size]int // in the packs so far
}

func (p *Problem) packer(g Glass) *packer {
	k := &packer{Supply: g.Supply, left: math.MaxInt64, spare: map[glass.Size]int{}}
	if end := g.Supply.Campaigns.Closes(p.Now); g.Pack > 1 && !end.Never() {
		k.left = end.Time().Sub(p.Now) - p.Reaction - g.Finishing
	}
	return k
}

// take returns how many more blanks of a size to make, so as to have some.
func (k *packer) take(size glass.Size, wanted int) int {
	blanks, lot := k.InLots(size, max(wanted-k.spare[size], 0)), k.Lot(size)
	if each := k.Work(size, lot); each > 0 {
		blanks = lot * int(min(int64(blanks/lot), int64(max(k.left, 0)/each)))
	}
	k.left -= k.Work(size, blanks)
	k.spare[size] = max(k.spare[size]+blanks-wanted, 0)
	return blanks
}
