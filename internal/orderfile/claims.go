package orderfile

import (
	"slices"

	"linectl/internal/orderfile/vocabulary"
)

// strength is how plainly a header names a field. The lower wins.
type strength int

const (
	named     strength = iota // by the user
	preferred                 // "Cutting length"
	exact                     // "Length"
	loose                     // "Length of pane"
	doubtful                  // "Finished length", which gives way to any other
	unusable                  // "Length (dm)", which is taken only when the user names it
)

// claim is one reading of a header.
type claim struct {
	field    Field
	strength strength
	rank     int  // among the field's usual headers
	checked  bool // it holds only if the column's values fit the field
}

func (r *reader) exactClaims(col *column) []claim {
	const tier = 1000 // more than a meaning has phrases
	var claims []claim
	add := func(meaning vocabulary.Meaning, c claim) bool {
		rank, found := r.words.Rank(col.words, meaning)
		if found {
			c.rank += rank
			claims = append(claims, c)
		}
		return found
	}
	for _, f := range slices.Concat([]Field{heightField}, Fields()) {
		short := len(col.words.Joined()) <= len("thk")
		checked := slices.Contains([]Field{unitField, finishField, fixedField, enabledField, disabledField}, f) || f == thicknessField && short
		checked = checked || f == dueField && !slices.Contains(col.words, "due") // "Delivery" may say how, and not when.
		add(vocabulary.Meaning(f), claim{field: f, strength: exact, checked: checked})
	}
	if r.role == stockRole {
		add("in_stock", claim{field: quantityField, strength: exact, rank: tier, checked: true})
		add("in_stock", claim{field: enabledField, strength: exact, rank: tier, checked: true})
	}
	col.turned = add("turned_size", claim{field: sizeField, strength: exact})
	if add("label", claim{field: idField, strength: exact, rank: tier}) {
		col.naming = labels
	} else if add("mark", claim{field: idField, strength: loose}) {
		col.naming = marks
	}
	// A column "Delivered" switches rows off, or else says how many are no longer wanted.
	if r.role == ordersRole && !r.history {
		add("done", claim{field: quantityField, strength: unusable, checked: true})
		add("done", claim{field: disabledField, strength: exact, rank: tier, checked: true})
		add("done", claim{field: cancelledField, strength: exact, rank: tier, checked: true})
	}
	add("second_count", claim{field: quantityField, strength: unusable, checked: true})
	add("maybe_width", claim{field: widthField, strength: doubtful, checked: true})
	add("maybe_length", claim{field: lengthField, strength: doubtful, checked: true})
	add("maybe_quantity", claim{field: quantityField, strength: doubtful})
	add("maybe_thickness", claim{field: thicknessField, strength: doubtful, checked: true})
	return claims
}

// looseClaims reads a header that has words around the one that counts.
func (r *reader) looseClaims(col *column) []claim {
	var claims []claim
	has := func(meanings ...vocabulary.Meaning) bool { return r.words.Has(col.words, meanings...) }
	add := func(applies bool, f Field, s strength) {
		if applies {
			claims = append(claims, claim{field: f, strength: s, checked: true})
		}
	}
	// "Can rotate (0 = No / 1 = Yes)" forbids nothing.
	unexplained := vocabulary.Fold(brackets.ReplaceAllString(col.header, " "))
	negated := r.words.Has(unexplained, "not") && !slices.Contains(unexplained, "yes")
	add(has("cost"), costField, loose)
	add(has("fixed") || has("rotate") && negated, fixedField, loose)
	add(has("rotate") && !negated || has("grain") && negated, rotateField, loose)
	add(has("grain"), grainField, loose)
	add(has("due"), dueField, loose)
	if has("aside", "cost") {
		return claims
	}
	add(has("thickness"), thicknessField, loose)
	claims = append(claims, r.sideClaims(col)...)
	naming := has("id", "label", "mark")
	if has("quantity") || r.role == stockRole && has("in_stock") && !naming {
		partial := has("per", "done", "second_count") || r.words.Is(col.words[len(col.words)-1:], "id")
		add(!partial, quantityField, loose)
		add(partial, quantityField, unusable)
	}
	add(has("size") && !has("as_finished"), sizeField, loose)
	add(has("size") && has("as_finished"), sizeField, doubtful)
	// "Payment status" and "Active leaf" say nothing about cutting.
	own := r.words.Without(col.words, "of_row")
	add(r.words.Is(own, "enabled"), enabledField, loose)
	add(r.words.Is(own, "disabled"), disabledField, loose)
	add(r.words.Is(own, "status"), statusField, loose)
	add(has("customer") && !r.words.Has(col.words, "id"), customerField, loose)
	add(has("finish") && has("glass"), finishField, loose)
	others := slices.DeleteFunc(slices.Clone(r.words.Without(col.words, "glass", "kind")), isNumber)
	add(has("glass") && len(others) == 0, glassField, loose)
	add(has("glass"), glassField, doubtful)
	add(naming, idField, doubtful)
	col.naming = marks
	return claims
}

func (r *reader) sideClaims(col *column) []claim {
	// "Glass W" names a side, though a lone letter among other words does not.
	bare := r.words.Without(col.words, "size", "as_cut", "as_finished", "label")
	type mention struct {
		field Field
		at    int
	}
	var sides []mention
	for _, f := range []Field{widthField, lengthField, heightField} {
		if at, _ := r.words.Find(bare, vocabulary.Meaning(f)); at >= 0 {
			sides = append(sides, mention{f, at})
		}
	}
	c := claim{field: sizeField, strength: loose, checked: true}
	switch {
	case len(sides) > 1:
		col.turned = sides[0].at > sides[1].at
		return []claim{c}
	case r.words.Has(col.words, "turned_size"):
		col.turned = true
		return []claim{c}
	case len(sides) == 0:
		return nil
	}
	c.field = sides[0].field
	switch {
	case r.words.Has(col.words, "odd_unit") || slices.ContainsFunc(col.words, isNumber):
		c.strength = unusable
	case r.words.Has(col.words, "as_cut"):
		c.strength = preferred
	case r.words.Has(col.words, "as_finished", "edgework"):
		c.strength = doubtful
	}
	return []claim{c}
}
