package ruin

import (
	"cmp"
	"math"
	"slices"

	"linectl/internal/solve/layout"
)

// remove takes a block off a sheet, and drops the sheet if that empties it.
func (s *search) remove(st *state, i int, victim *layout.Block) (panes int) {
	b := st.bins[i]
	before := len(st.absent)
	victim.Walk(func(pane *layout.Block) { st.absent = append(st.absent, pane.Item) })
	if rest := s.Without(b.block, victim); rest != nil {
		st.bins[i] = s.newBin(b.sheet, rest)
	} else {
		st.bins = slices.Delete(st.bins, i, i+1)
		st.cost -= s.Sheets[b.sheet].Cost
	}
	return len(st.absent) - before
}

// shed drops the emptiest sheets until the rest are within the ceiling.
func (s *search) shed(st *state) {
	for st.cost > s.ceiling && len(st.bins) > 0 {
		yield := func(b *bin) float64 { return float64(b.block.Panes) / float64(s.Sheets[b.sheet].Cost+1) }
		worst := slices.MinFunc(st.bins, func(a, b *bin) int { return cmp.Compare(yield(a), yield(b)) })
		s.remove(st, slices.Index(st.bins, worst), worst.block)
	}
}

// ruin takes a few panes, strips or sheets out, more often where there is more waste.
func (s *search) ruin(st *state) {
	i := len(st.bins)
	for left := 2 + s.random.IntN(mostRuined-1); left > 0 && len(st.bins) > 0; {
		if i >= len(st.bins) || s.random.IntN(2) == 0 {
			i = s.random.IntN(len(st.bins))
			if other := s.random.IntN(len(st.bins)); s.waste(st.bins[other]) > s.waste(st.bins[i]) {
				i = other
			}
		}
		left -= s.remove(st, i, s.victim(st.bins[i].block))
	}
}

// victim goes down a cut tree a stage at a time, to a part drawn by its area.
func (s *search) victim(b *layout.Block) *layout.Block {
	const whole, stop = 0.04, 0.3 // the chances of taking all of a sheet, and of going no deeper
	for chance := whole; b.A != nil && s.random.Float64() > chance; chance = stop {
		for axis := b.Axis; b.A != nil && b.Axis == axis; {
			if s.random.Int64N(int64(b.Panes)) < int64(b.A.Panes) {
				b = b.A
			} else {
				b = b.B
			}
		}
	}
	return b
}

func (s *search) waste(b *bin) layout.Area { return s.Sheets[b.sheet].Room.Area() - b.block.Panes }

// recreate puts the absent panes back, about the largest first.
func (s *search) recreate(st *state) {
	type keyed struct {
		item int
		key  float64
	}
	order := make([]keyed, len(st.absent))
	rule := s.random.IntN(4)
	for n, item := range st.absent {
		size := s.Items[item].Size
		key := s.weights[item]
		if rule == 0 {
			key = float64(max(size[0], size[1]))
		}
		order[n] = keyed{item, key * (1 + float64(rule)*0.2*s.random.Float64())}
	}
	slices.SortFunc(order, func(a, b keyed) int { return cmp.Compare(b.key, a.key) })
	s.work += 80 * len(order)
	st.absent = st.absent[:0]
	for _, k := range order {
		if n := len(st.absent); n > 0 && st.absent[n-1] == k.item || !s.insert(st, k.item) && !s.open(st, k.item) {
			st.absent = append(st.absent, k.item)
		}
	}
}

// insert puts a pane where it takes least from the worth of the spaces. Now and
// then it blinks, and overlooks a place.
func (s *search) insert(st *state, item int) bool {
	it := s.Items[item]
	ways := [2]layout.Size{it.Size, it.Size.Turned()}
	count := 1
	if it.Turn {
		count = 2
	}
	var best *layout.Space
	var pane layout.Size
	where := 0
	least := math.Inf(1)
	s.work += 4 * len(st.bins)
	for i, b := range st.bins {
		for _, way := range ways[:count] {
			if !way.Within(b.reach) {
				continue
			}
			s.work += 6 * len(b.spaces)
			for k := range b.spaces {
				if space := &b.spaces[k]; space.Holds(way) {
					if loss := loss(space, way); loss < least && s.random.Float64() > blinkRate && s.admits(b, space, item, way) {
						best = space
						pane = way
						where = i
						least = loss
					}
				}
			}
		}
	}
	if best == nil {
		return false
	}
	b := st.bins[where]
	st.bins[where] = s.newBin(b.sheet, s.Put(b.block, s.Sheets[b.sheet].Room, *best, layout.Pane(item, pane)))
	return true
}

func loss(space *layout.Space, pane layout.Size) float64 {
	along := space.Axis
	across := space.Axis.Other()
	size := space.Size
	lost := worth(space.Size)
	if wider := pane[across] - size[across]; wider > 0 {
		lost += worth(layout.Size{space.Give, space.Depth}) - worth(layout.Size{space.Give - wider, space.Depth})
		size[across] = pane[across]
	}
	return lost - worth(layout.Size{size[along] - pane[along], size[across]}) - worth(layout.Size{pane[along], size[across] - pane[across]})
}

// admits checks the rules that a space does not know of.
func (s *search) admits(b *bin, space *layout.Space, item int, pane layout.Size) bool {
	if s.MaxOrders > 0 {
		contents := b.block.Contents()
		s.work += 300
		if len(contents) >= s.MaxOrders && !slices.ContainsFunc(contents, func(c layout.Content) bool { return c.Item == item }) {
			return false
		}
	}
	if s.MinBreak == 0 {
		return true
	}
	s.work += 300
	return s.Put(b.block, s.Sheets[b.sheet].Room, *space, layout.Pane(item, pane)) != nil
}

// open starts a sheet with a pane, of any size that the stock and the ceiling allow,
// more often a large one.
func (s *search) open(st *state, item int) bool {
	if s.Limit > 0 && len(st.bins) >= s.Limit {
		return false
	}
	var chosen layout.Use
	options := 0.0
	for i, sheet := range s.Sheets {
		if sheet.Cost > s.ceiling-st.cost || sheet.Limited() && st.uses(i) >= sheet.Count {
			continue
		}
		for _, way := range s.Items[item].Ways() {
			if s.Fits(layout.Shape{Size: way}, sheet.Room) {
				weight := math.Pow(float64(sheet.Room.Area()), 3)
				options += weight
				if s.random.Float64()*options < weight {
					chosen = layout.Use{Sheet: i, Block: layout.Pane(item, way)}
				}
			}
		}
	}
	if options > 0 {
		st.bins = append(st.bins, s.newBin(chosen.Sheet, chosen.Block))
		st.cost += s.Sheets[chosen.Sheet].Cost
	}
	return options > 0
}

func (st *state) uses(sheet int) (count int) {
	for _, b := range st.bins {
		if b.sheet == sheet {
			count++
		}
	}
	return count
}
