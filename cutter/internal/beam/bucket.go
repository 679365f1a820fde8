package beam

import (
	"math"
	"math/bits"
	"slices"
)

// bucket collects the best fronts that have used about the same glass.
type bucket struct {
	fronts []front
	bar    float64 // it has enough that are better than this
}

func (b *bucket) reset(room []front) { *b = bucket{room[:0], math.Inf(1)} }

// add lets a bucket grow to twice its width before it drops the worse half.
func (b *bucket) add(f *front, width int, s *sieve) {
	if len(b.fronts) >= 2*width {
		b.thin(width, s)
	}
	if b.fronts == nil {
		b.fronts = s.room()
	}
	b.fronts = append(b.fronts, *f)
}

// extremes returns the places of the best front and the worst.
func (b *bucket) extremes() (best, worst int) {
	for i := range b.fronts {
		if b.fronts[i].guess < b.fronts[best].guess {
			best = i
		}
		if b.fronts[i].guess > b.fronts[worst].guess {
			worst = i
		}
	}
	return best, worst
}

// sieve is the room in which buckets are thinned, and that which they no longer need.
type sieve struct {
	slots   []int32
	likes   []uint64
	guesses []float64
	spare   [][]front
	dropped bool // some front was dropped that was like no other
}

func (s *sieve) room() []front {
	if len(s.spare) == 0 {
		return nil
	}
	room := s.spare[len(s.spare)-1]
	s.spare = s.spare[:len(s.spare)-1]
	return room[:0]
}

// thin keeps about width fronts, no two alike. A sample gives the bar, which spares sorting them all.
func (b *bucket) thin(width int, s *sieve) {
	const sampled = 256
	all := b.fronts
	b.fronts = s.unlike(b.fronts)
	if len(b.fronts) > width {
		s.dropped = true
		s.guesses = s.guesses[:0]
		for i := 0; i < len(b.fronts); i += len(b.fronts)/sampled + 1 {
			s.guesses = append(s.guesses, b.fronts[i].guess)
		}
		slices.Sort(s.guesses)
		b.bar = min(b.bar, s.guesses[max(len(s.guesses)*width/len(b.fronts), 1)-1])
		kept := 0
		for i := range b.fronts {
			if guess := b.fronts[i].guess; guess < b.bar || guess == b.bar && kept < width {
				b.fronts[kept] = b.fronts[i]
				kept++
			}
		}
		b.fronts = b.fronts[:kept]
	}
	clear(all[len(b.fronts):]) // Or they would keep their nodes from the collector.
}

// unlike keeps the best of each set of fronts that are alike.
func (s *sieve) unlike(fronts []front) []front {
	power := bits.Len(uint(len(fronts))) + 1
	s.slots = slices.Grow(s.slots[:0], 1<<power)[:1<<power]
	clear(s.slots)
	s.likes = s.likes[:0]
	for i := range fronts {
		like := fronts[i].likeness()
		slot := int(like >> (64 - power))
		for s.slots[slot] != 0 && s.likes[s.slots[slot]-1] != like {
			slot = (slot + 1) & (len(s.slots) - 1)
		}
		if known := s.slots[slot]; known == 0 {
			fronts[len(s.likes)] = fronts[i]
			s.likes = append(s.likes, like)
			s.slots[slot] = int32(len(s.likes))
		} else if fronts[i].guess < fronts[known-1].guess {
			fronts[known-1] = fronts[i]
		}
	}
	return fronts[:len(s.likes)]
}
