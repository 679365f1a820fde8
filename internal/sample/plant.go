package sample

import (
	"fmt"
	"iter"
	"math"
	"math/rand/v2"
	"time"

	"linectl/glass"
)

// Glass is one of a made-up plant's.
type Glass struct {
	Name     string
	Share    float64       // of the orders
	Campaign time.Duration // on the ribbon, in each turn
	Sheets   int           // of each stock size, that are sold uncut from a campaign
}

// Plant is a float line that runs its glasses in turn, and the customers of its tables.
type Plant struct {
	Glasses                 []Glass
	Changeover              time.Duration
	Between                 time.Duration // two orders, as a mean
	LeastPanes, MostPanes   int
	LeastNotice, MostNotice time.Duration
	Seed                    uint64 // of the sizes that come again and again
}

// Campaign is a glass's time on the ribbon.
type Campaign struct {
	Glass
	From, Until time.Time
}

// Turn returns a campaign of each glass, from some time on, and when the next turn begins.
func (p Plant) Turn(from time.Time) (turn []Campaign, next time.Time) {
	for _, g := range p.Glasses {
		turn = append(turn, Campaign{g, from, from.Add(g.Campaign)})
		from = from.Add(g.Campaign + p.Changeover)
	}
	return turn, from
}

// Dated is an order, and when it comes.
type Dated struct {
	glass.Order
	Arrives time.Time
}

// Sales returns the uncut orders of a campaign, which are due when the next begins.
func (p Plant) Sales(c Campaign, number int) (sales []glass.Order) {
	for i, size := range []glass.Size{MM(3210, 2250), MM(3210, 2550)} {
		sales = append(sales, glass.Order{
			ID: fmt.Sprintf("ST-%d/%d", number, i+1), Glass: c.Name, Size: size, Quantity: c.Sheets, Due: c.Until.Add(p.Changeover), Uncut: true,
		})
	}
	return sales
}

// Orders returns those that come from some time on, at random and without end. Half are for a size that their glass often has.
func (p Plant) Orders(prefix string, from time.Time, seed uint64) iter.Seq[Dated] {
	const regulars = 40
	return func(yield func(Dated) bool) {
		random := rand.New(rand.NewPCG(seed, 4))
		for number, at := 1001, from; ; number++ {
			at = at.Add(time.Duration(random.ExpFloat64() * float64(p.Between)))
			g := p.drawGlass(random)
			size := pane(random)
			if random.IntN(2) == 0 {
				rank := min(random.IntN(regulars), random.IntN(regulars))
				size = pane(rand.New(rand.NewPCG(p.Seed, uint64(g*regulars+rank))))
			}
			order := glass.Order{
				ID: fmt.Sprintf("%s-%d", prefix, number), Glass: p.Glasses[g].Name, Size: size,
				Quantity: int(float64(p.LeastPanes) * math.Pow(float64(p.MostPanes)/float64(p.LeastPanes), random.Float64())),
				Due:      at.Add(p.LeastNotice + time.Duration(random.Int64N(int64(p.MostNotice-p.LeastNotice)))),
			}
			if !yield(Dated{order, at}) {
				return
			}
		}
	}
}

func (p Plant) drawGlass(random *rand.Rand) int {
	lot := random.Float64()
	for i, g := range p.Glasses {
		lot -= g.Share
		if lot < 0 {
			return i
		}
	}
	return 0
}
