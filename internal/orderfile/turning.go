package orderfile

import (
	"cmp"
	"slices"

	"linectl/internal/orderfile/vocabulary"
)

// turning is what a file says about turning a pane.
type turning int

const (
	unsaid turning = iota
	mayTurn
	mustNotTurn
)

// turningOf reads a yes or a no under a header.
func turningOf(f Field, yes bool) turning {
	switch {
	case f == rotateField && yes, (f == fixedField || f == grainField) && !yes:
		return mayTurn
	case f == rotateField, f == fixedField, f == grainField:
		return mustNotTurn
	}
	return unsaid
}

// turning returns the strictest of all that a record says.
func (r *record) turning() turning {
	said := unsaid
	for _, f := range []Field{rotateField, fixedField, grainField} {
		if r.cell(f).Text == "" {
			continue
		}
		words := vocabulary.Fold(r.cell(f).Text)
		switch {
		case f == grainField && len(words) == 0, f == rotateField && r.words.Is(words, "as_material"):
		case f == grainField:
			said = max(said, turningOf(f, !r.words.Is(words, "no", "no_grain")))
		default:
			said = max(said, turningOf(f, r.yes(f)))
		}
	}
	if slices.ContainsFunc(r.remarks(), r.forbidsTurning) {
		r.remark(r.place(), "has a remark against turning, which is obeyed", "have remarks against turning, which are obeyed")
		said = mustNotTurn
	}
	return cmp.Or(said, r.section.rotate)
}

func (r *reader) forbidsTurning(remark string) bool {
	forbids, known := r.forbidding[remark]
	if !known {
		forbids = slices.ContainsFunc(clauses.Split(remark, -1), func(clause string) bool {
			words := vocabulary.Fold(clause)
			turns := r.words.Has(words, "rotate") || slices.Contains(words, "turn") && !slices.Contains(words, "tilt")
			directed := r.words.Has(words, "grain", "patterned") && r.words.Has(words, "along", "across")
			return turns && r.words.Has(words, "not") || directed || r.words.Has(words, "fixed")
		})
		r.forbidding[remark] = forbids
	}
	return forbids
}

// alignGrain turns the panes whose grain runs across, where others of their glass have it
// along. Which way it runs on the stock, no list says; that it runs one way is certain.
func (r *reader) alignGrain(orders []Order) {
	runs := func(rec *record, way vocabulary.Meaning) bool {
		return rec.has(grainField) && r.words.Is(vocabulary.Fold(rec.text(grainField)), way)
	}
	along := map[string]bool{}
	for _, rec := range r.records {
		along[rec.glass.Name] = along[rec.glass.Name] || runs(rec, "along")
	}
	for i, rec := range r.records {
		if along[rec.glass.Name] && runs(rec, "across") {
			orders[i].Size = orders[i].Size.Turned()
			const laid = "the grain across, and the sides swapped, so that all grain runs along the stock's length"
			r.remark(rec.place(), "has "+laid, "have "+laid)
		}
	}
}
