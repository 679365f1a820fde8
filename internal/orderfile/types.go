package orderfile

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"linectl/internal/orderfile/cells"
)

// settleGlass gives each record its glass type, spelled as the file first spells it.
func (r *reader) settleGlass() {
	materials := r.fillDown(glassField)
	thicknesses := r.fillDown(thicknessField)
	parsed := map[[3]string]Glass{}
	parse := func(material, thickness string, unit measure) Glass {
		key := [3]string{material, thickness, string(unit)}
		if _, known := parsed[key]; !known {
			parsed[key] = ParseGlass(joinGlass(material, thickness, unit))
		}
		return parsed[key]
	}
	name := func(i int, rec *record) {
		_, third := splitSize(rec.text(sizeField))
		thickness := cmp.Or(thicknesses[i], third)
		rec.glass = parse(materials[i], thickness, rec.fields[thicknessField].unit)
		// A title supplies the half that the row lacks.
		switch title := rec.section.glass; {
		case rec.glass.Name == "":
			rec.glass = title
		case rec.glass.material == "" && title.Thickness == 0:
			rec.glass = parse(title.Name, rec.glass.Name, "")
		case rec.glass.Thickness == 0 && title.material == "":
			rec.glass = parse(rec.glass.Name, title.Name, "")
		}
	}
	for i, rec := range r.records {
		name(i, rec)
	}
	for _, col := range r.tellingQualifiers() {
		for i, rec := range r.records {
			if slices.ContainsFunc(rec.table.qualifiers, func(own column) bool { return own.index == col.index }) {
				materials[i] = strings.TrimSpace(materials[i] + " " + rec.row.At(col.index).Text)
				name(i, rec)
			}
		}
	}
	first := map[Glass]Glass{}
	for _, rec := range r.records {
		if _, known := first[rec.glass.key()]; !known {
			first[rec.glass.key()] = rec.glass
		}
		rec.glass = first[rec.glass.key()]
	}
}

// tellingQualifiers returns the columns, such as a colour, that differ within one glass.
func (r *reader) tellingQualifiers() []column {
	type place struct {
		glass  Glass
		column int
	}
	var telling []column
	seen := map[place]string{}
	for _, rec := range r.records {
		for _, col := range rec.table.qualifiers {
			value := strings.ToLower(rec.row.At(col.index).Text)
			other, known := seen[place{rec.glass.key(), col.index}]
			seen[place{rec.glass.key(), col.index}] = value
			if !known || other == value || slices.ContainsFunc(telling, func(c column) bool { return c.index == col.index }) {
				continue
			}
			telling = append(telling, col)
			way := "finish=none"
			if col.claims[0].field == glassField {
				way = fmt.Sprintf("glass=%d", rec.fields[glassField].index+1)
			}
			r.note("column %v tells glass types apart; if it does not, give %s %s", col, r.flag("column"), way)
		}
	}
	return telling
}

// fillDown returns each record's text for a field. Some people write a glass once, over
// the rows that share it; others leave out the usual one.
func (r *reader) fillDown(f Field) []string {
	texts := make([]string, len(r.records))
	var grouped *record // the first that is empty under a filled one
	var groupedUnder, above string
	repeated := false
	for i, rec := range r.records {
		if i > 0 && rec.section != r.records[i-1].section {
			above = ""
		}
		above = cmp.Or(r.switchedOffAbove(i, f), above)
		texts[i] = rec.text(f)
		switch {
		case isBroken(rec.cell(f)):
		case texts[i] != "":
			repeated = repeated || rec.above != nil && texts[i] == rec.above.text(f) && rec.cell(f).Origin == cells.Own
			above = texts[i]
		case r.EmptyGlass == "above":
			texts[i] = above
		case above != "" && grouped == nil && ParseGlass(rec.text(glassField)).Thickness == 0:
			grouped = rec
			groupedUnder = above
		}
	}
	if grouped != nil && !repeated && r.EmptyGlass == "" {
		grouped.fail(f, fmt.Errorf("it is empty under %.40q: give --empty-glass above if such rows share that, or --empty-glass none", groupedUnder))
	}
	return texts
}

// switchedOffAbove returns the last text for a field in the rows that were left out just above a record.
func (r *reader) switchedOffAbove(i int, f Field) string {
	for rec := r.records[i].above; rec != nil && (i == 0 || rec != r.records[i-1]); rec = rec.above {
		if text := rec.text(f); text != "" {
			return text
		}
	}
	return ""
}

// Types returns the glass types of some orders.
func Types(orders []Order) []Glass {
	return distinctGlass(orders, func(o Order) Glass { return o.Type })
}

// Configure renames the orders' glass to the types that a line has. usual is for the orders
// that name none. A name that means no one type stays, for the line to refuse.
func Configure(orders []Order, names []string, usual string) {
	var configured []Glass
	for _, name := range names {
		configured = append(configured, ParseGlass(name))
	}
	types := Types(orders)
	renamed := map[Glass]string{{}: usual}
	claims := map[string]int{}
	for _, g := range types {
		if g.Name == "" {
			continue
		}
		meant := g.Among(configured)
		if len(meant) > 1 && usual != "" {
			meant = ParseGlass(usual).Among(meant)
		}
		switch {
		case len(meant) == 1:
			renamed[g] = meant[0].Name
			claims[meant[0].Name]++
		case len(types) == 1 && g.titled && g.Thickness == 0:
			renamed[g] = usual
		default:
			renamed[g] = g.Name
		}
	}
	for i := range orders {
		g := orders[i].Type
		orders[i].Glass = renamed[g]
		// "Clear 4" and "Clear 10" are not both the line's "clear".
		if claims[renamed[g]] > 1 && g.Thickness > 0 && ParseGlass(renamed[g]).Thickness == 0 {
			orders[i].Glass = g.Name
		}
	}
}
