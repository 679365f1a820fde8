package api

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"linectl/glass"
	"linectl/internal/line"
	"linectl/internal/report"
)

// Rack is the blanks or remnants of one size that are in stock.
type Rack struct {
	Glass string `json:"glass"`
	report.SizeJSON
	Count    int      `json:"count"`
	Packs    *float64 `json:"packs,omitempty"`  // that the blanks make, where the glass has packs
	Remnants int      `json:"remnants"`         // how many of them
	Oldest   string   `json:"oldest,omitempty"` // the day on which the oldest remnant was racked
}

// Racks returns what is in stock, with every active size even if there is none of it.
func Racks(s *line.State) []Rack {
	var names []string
	for _, g := range s.Glasses() {
		names = append(names, g.Name)
	}
	names = append(names, slices.DeleteFunc(s.Ledger.Glass(), func(name string) bool { return s.Glass[name] != nil })...)
	racks := []Rack{}
	for _, name := range names {
		sizes := slices.Collect(maps.Keys(s.Tables.Free(name)))
		if g := s.Glass[name]; g != nil {
			sizes = append(sizes, g.Sizes...)
		}
		slices.SortFunc(sizes, glass.Size.Compare)
		for _, size := range slices.Compact(sizes) {
			lots := s.Ledger.Rack(line.Blank{Glass: name, Size: size})
			rack := Rack{Glass: name, SizeJSON: report.Size(size, s.Settings.Unit), Count: lots.Count(), Remnants: lots.RackedBy(math.MaxInt32)}
			if rack.Remnants > 0 {
				rack.Oldest = lots[0].Racked.String()
			}
			if g := s.Glass[name]; g != nil && g.Settings.Pack > 1 && (rack.Count > rack.Remnants || rack.Count == 0) {
				rack.Packs = new(report.Round(float64(rack.Count-rack.Remnants) / float64(g.Settings.Pack)))
			}
			racks = append(racks, rack)
		}
	}
	return racks
}

// PacksText writes the packs for people, or "" where there are none to count.
func (r Rack) PacksText() string {
	if r.Packs == nil {
		return ""
	}
	return strings.TrimSuffix(fmt.Sprintf("%.1f", *r.Packs), ".0")
}
