package layout

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"linectl/internal/testkit"
)

func randomRules(t *rapid.T) Rules {
	r := Rules{MinBreak: Length(rapid.IntRange(0, 3).Draw(t, "break"))}
	if rapid.Bool().Draw(t, "trimmed") {
		r.Trim = max(r.MinBreak, 1)
	}
	return r
}

func randomBlock(t *rapid.T, r Rules, panes int) *Block {
	if panes == 1 {
		side := rapid.IntRange(4, 7)
		return Pane(rapid.IntRange(0, 3).Draw(t, "item"), Size{Length(side.Draw(t, "width")), Length(side.Draw(t, "length"))})
	}
	first := rapid.IntRange(1, panes-1).Draw(t, "first")
	return r.Join(Axis(rapid.IntRange(0, 1).Draw(t, "axis")), randomBlock(t, r, first), randomBlock(t, r, panes-first))
}

// fitted returns a block, and a room that it fits, often only just.
func fitted(t *rapid.T) (Rules, *Block, Size) {
	r := randomRules(t)
	b := randomBlock(t, r, rapid.IntRange(1, 9).Draw(t, "panes"))
	var room Size
	for axis := range room {
		room[axis] = b.least(Axis(axis)) + Length(rapid.SampledFrom([]int{0, 0, 1, 3, 20}).Draw(t, "spare"))
		if r.Trim == 0 && !r.comesOutOf(b.Shape, Axis(axis), room[axis]) {
			room[axis] += r.MinBreak
		}
	}
	if !r.Fits(b.Shape, room) {
		t.Fatalf("%+v does not fit %v", b.Shape, room)
	}
	return r, b, room
}

// replay makes a drawing's cuts, and returns the pieces with the turns that each has taken.
func replay(t *rapid.T, r Rules, d Drawing, room Size) map[Rect]int {
	type held struct {
		turns int
		axis  Axis
	}
	pieces := map[Rect]held{{Size: Size{room[X] + 2*r.Trim, room[Y] + 2*r.Trim}}: {-1, -1}}
	for _, cut := range d.Cuts {
		h, there := pieces[cut.Piece]
		if !there || min(cut.Distance, cut.Piece.Size[cut.Axis]-cut.Distance) < max(r.MinBreak, 1) {
			t.Fatalf("%+v cannot be made", cut)
		}
		if h.axis != cut.Axis {
			h = held{h.turns + 1, cut.Axis}
		}
		near, far := cut.Piece, cut.Piece
		near.Size[cut.Axis] = cut.Distance
		far.At[cut.Axis] += cut.Distance
		far.Size[cut.Axis] -= cut.Distance
		delete(pieces, cut.Piece)
		pieces[near], pieces[far] = h, h
	}
	turns := map[Rect]int{}
	for rect, h := range pieces {
		turns[rect] = h.turns
	}
	return turns
}

func TestABlockThatFitsCanBeCut(t *testing.T) {
	testkit.Property(t, func(t *rapid.T) {
		for range 50 { // Slivers at both trims are rare.
			r, b, room := fitted(t)
			d := r.Draw(b, room)
			pieces := replay(t, r, d, room)
			var area Area
			for _, pane := range d.Panes {
				_, freed := pieces[pane.Rect]
				end := Size{pane.At[X] + pane.Size[X] - r.Trim, pane.At[Y] + pane.Size[Y] - r.Trim}
				if !freed || min(pane.At[X], pane.At[Y]) < r.Trim || !end.Within(room) {
					t.Fatalf("%+v is not freed, or lies in the trim", pane)
				}
				area += pane.Size.Area()
			}
			if area != b.Panes || len(pieces) != len(d.Panes)+len(d.Offcuts) {
				t.Fatalf("%d pieces, of which %d panes and %d offcuts", len(pieces), len(d.Panes), len(d.Offcuts))
			}
		}
	})
}

func TestWhatIsLeftOfABlockStillFits(t *testing.T) {
	testkit.Property(t, func(t *rapid.T) {
		for range 20 {
			r, b, room := fitted(t)
			gone := rapid.IntRange(0, 3).Draw(t, "gone")
			if rest := r.Keep(b, func(pane *Block) bool { return pane.Item != gone }); rest != nil && !r.Fits(rest.Shape, room) {
				t.Fatalf("%+v, left of %+v, does not fit %v", rest.Shape, b.Shape, room)
			}
		}
	})
}

func TestWasteCutsCostNoTurnsButTheLast(t *testing.T) {
	testkit.Property(t, func(t *rapid.T) {
		for range 20 {
			r, b, room := fitted(t)
			r.Stages = int(b.Stages)
			most := max(r.Stages, 1)
			if r.Stages > 2 || r.Trim > 0 { // A remnant beside all strips, or the trim, may come off first.
				most++
			}
			d := r.Draw(b, room)
			for piece, turns := range replay(t, r, d, room) {
				if turns > most {
					t.Fatalf("%v takes %d turns in %d stages", piece, turns, r.Stages)
				}
			}
			listed := 0
			for i := 1; i < len(d.Cuts); i++ {
				if d.Cuts[i].Axis != d.Cuts[i-1].Axis {
					listed++
				}
			}
			if r.Stages <= 2 && listed > most {
				t.Fatalf("the list turns %d times in %d stages", listed, r.Stages)
			}
		}
	})
}

func TestMoreRoomCanHoldFewerPanes(t *testing.T) {
	for room, want := range map[Length]int{2440: 2, 2450: 1, 2460: 2} {
		if got := (Rules{MinBreak: 20}).Across(room, 1220); got != want {
			t.Errorf("%d in %d, want %d", got, room, want)
		}
	}
}

func TestAPartNumbersItsItemsAnew(t *testing.T) {
	job := &Job{Items: []Item{{Size: Size{1, 1}}, {Size: Size{2, 2}}, {Size: Size{3, 3}}}}
	part := job.Part([]int{2, 0})
	all := job.Join(X, job.Join(X, Pane(0, Size{1, 1}), Pane(1, Size{2, 2})), Pane(2, Size{3, 3}))
	inside := part.In(Solution{{Block: all, Count: 1}})
	if got := part.Out(inside)[0].Block.Contents(); !slices.Equal(got, Contents{{0, 1}, {2, 1}}) || inside[0].Block.B.Item != 0 {
		t.Errorf("%v", got)
	}
}
