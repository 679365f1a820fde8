package mixed

import (
	"cmp"
	"math"
	"slices"

	"linectl/glass"
	"linectl/internal/solve/layout"
	"linectl/internal/solve/lp"
)

// snug returns the sizes shrunk to the patterns that are cut from them.
func (c *Chain) snug() []glass.Size {
	rooms := make([]layout.Size, len(c.current.sizes))
	for _, share := range c.current.shares() {
		for axis := range share.Block.Size {
			rooms[share.Sheet][axis] = max(rooms[share.Sheet][axis], c.Table.Padded(share.Block.Shape, layout.Axis(axis)))
		}
	}
	sizes := slices.Clone(c.current.sizes)
	for i, room := range rooms {
		was := sizes[i]
		sizes[i] = c.around(room)
		// On a ribbon a narrower blank saves nothing, and holds less.
		if wide := c.Near(glass.Size{Width: was.Width, Length: sizes[i].Length}); c.Cost(wide) <= c.Cost(sizes[i]) {
			sizes[i] = wide
		}
		if room == (layout.Size{}) || c.Cost(sizes[i]) == c.Cost(was) || !c.Allows(sizes) {
			sizes[i] = was
		}
	}
	return sizes
}

func (c *Chain) around(room layout.Size) glass.Size {
	return c.Near(c.Table.RealSize(layout.Size{room[0] + 2*c.Table.Trim, room[1] + 2*c.Table.Trim}))
}

// widened returns the widest size that costs no more. On a ribbon that fills its lane,
// and a narrower one is better only where a row would leave a sliver.
func (c *Chain) widened(size glass.Size) glass.Size {
	const mostLanes = 4
	for lanes := range glass.Length(mostLanes) {
		wide := c.Near(glass.Size{Width: c.Largest.Width / (lanes + 1), Length: size.Length})
		if wide.Width >= size.Width && c.Cost(wide) <= c.Cost(size) {
			return wide
		}
	}
	return size
}

// Widen makes every size as wide as it can be at no cost, if that is allowed and no worse. Orders that are yet to come may need it.
func (c *Chain) Widen() {
	sizes := slices.Clone(c.current.sizes)
	for i, was := range sizes {
		sizes[i] = c.widened(was)
		if !c.Allows(sizes) {
			sizes[i] = was
		}
	}
	const sliver = 0.001 // of the glass, which a few patterns lose where the wider blank leaves too little to break off
	c.try(sizes, c.current.value*(1+sliver), func(int) bool { return true })
	c.best = c.current
}

// nudged changes one side, by a thousandth to a tenth of it.
func (c *Chain) nudged(size glass.Size) glass.Size {
	side := []*glass.Length{&size.Width, &size.Length}[c.random.IntN(2)]
	step := glass.Length(float64(*side) * math.Pow(100, c.random.Float64()) / 1000)
	*side += step * glass.Length(2*c.random.IntN(2)-1)
	return c.Near(size)
}

// restacked makes one side, or both, just as long as a row of panes of the larger orders.
func (c *Chain) restacked(size glass.Size) glass.Size {
	room := c.Table.Room(size)
	most := c.Table.Room(c.Largest)
	sides := 1 + c.random.IntN(3)
	for axis := range room {
		if sides>>axis&1 == 0 {
			continue
		}
		enough := layout.Length((0.6 + 0.4*c.random.Float64()) * float64(most[axis]))
		room[axis] = 0
		var side layout.Length
		for tries := 0; tries < 30 && room[axis] < enough; tries++ {
			if side == 0 || c.random.IntN(2) == 0 {
				ways := c.heavy().Ways()
				side = ways[c.random.IntN(len(ways))][axis]
			}
			if room[axis]+side <= most[axis] {
				room[axis] += side
			}
		}
	}
	return c.around(room)
}

// heavy draws an item by its share of the glass.
func (c *Chain) heavy() layout.Item {
	left := layout.Area(c.random.Int64N(int64(c.PaneArea())))
	for _, items := range c.Books {
		for _, item := range items {
			left -= item.Size.Area() * layout.Area(item.Demand)
			if left < 0 {
				return item
			}
		}
	}
	return c.Books[0][0]
}

// suggested draws a few orders, by how much waste the duals blame on them, and
// returns about the best outline that their panes make together.
func (c *Chain) suggested(budget lp.Budget) glass.Size {
	book := c.current.books[0]
	if len(c.Books) > 1 {
		book = c.current.books[c.random.IntN(len(c.Books))]
	}
	prices := book.Prices()
	keys := make([]float64, len(book.Items))
	order := c.random.Perm(len(book.Items))
	for i, item := range book.Items {
		blame := max(prices.Values[i]*book.Scale/float64(item.Size.Area())-1, 0) + 0.005
		keys[i] = c.random.ExpFloat64() / (blame * float64(item.Size.Area()) * float64(item.Demand))
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(keys[a], keys[b]) })
	prices.Subset = order[:min(len(order), 2+c.random.IntN(6))]
	prices.Job = &layout.Job{Rules: c.Table.Rules, Items: book.Items, Sheets: c.sheets([]glass.Size{c.Largest})}
	prices.Costs = []float64{0}
	best := c.Largest
	most := 0.0
	c.pricer.Blocks(prices, budget, layout.Axis(c.random.IntN(2)), func(room layout.Size, value float64) {
		size := c.around(room)
		if worth := value / float64(c.Cost(size)) * (1 + 0.02*c.random.Float64()); worth > most && room.Within(c.Table.Room(size)) {
			best = size
			most = worth
		}
	})
	return best
}
