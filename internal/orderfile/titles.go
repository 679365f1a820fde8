package orderfile

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"linectl/internal/orderfile/cells"
	"linectl/internal/orderfile/vocabulary"
)

// section is some records, and what the titles above them say.
type section struct {
	table   *table
	titles  []cells.Row
	records []*record // with those that are switched off

	unit   measure
	glass  Glass
	rotate turning
}

func titleRow(text string) cells.Row { return cells.Row{Cells: []cells.Cell{{Text: text}}} }

// fact is a label and its value, such as "Glass: Clear 4".
type fact struct {
	label vocabulary.Words
	value string
}

func (r *reader) factsIn(row cells.Row) []fact {
	var facts []fact
	texts := row.Texts()
	for i, text := range texts {
		label, value, labelled := strings.Cut(strings.ReplaceAll(text, "：", ":"), ":")
		words := vocabulary.Fold(label)
		if cells.Trim(value) == "" && i+1 < len(texts) && (labelled || len(texts) == 2) {
			value = texts[i+1]
		}
		if value = cells.Trim(value); value != "" {
			facts = append(facts, fact{words, value})
		}
	}
	return facts
}

// holdsFacts reports a row like "Customer: | Acme", which is no upper half of a header.
func holdsFacts(row cells.Row) bool {
	return slices.ContainsFunc(row.Texts(), func(text string) bool { return strings.Contains(text, ":") })
}

// readTitles gives each section the unit, the glass and the turning that its titles state.
// What a title states holds until another states otherwise.
func (r *reader) readTitles(sections []*section) {
	for len(sections) > 0 {
		n := 1
		for n < len(sections) && sections[n].table.sheet == sections[0].table.sheet {
			n++
		}
		r.readUnits(sections[:n])
		if r.Titles != "none" {
			r.readFacts(sections[:n])
			r.readGlassTitles(sections[:n])
		}
		sections = sections[n:]
	}
}

func (r *reader) readUnits(sections []*section) {
	if r.FileUnit != "" {
		return
	}
	sheet := sections[0].table.sheet
	unit, _ := r.unitIn(sheet, titleRow(sheet.Name)) // A name that is unclear states nothing.
	unit = cmp.Or(unit, r.bookUnit)
	for _, s := range sections {
		for _, title := range s.titles {
			stated, err := r.unitIn(sheet, title)
			if err != nil {
				r.fault(r.place(sheet, title), err)
			}
			unit = cmp.Or(stated, unit)
		}
		// It may also be a remark beside the header, or beside the first row.
		remarks := slices.DeleteFunc(s.table.row.Texts(), func(text string) bool { return !r.words.Has(vocabulary.Fold(text), "all") })
		if len(s.records) > 0 {
			remarks = append(remarks, s.records[0].remarks()...)
		}
		for _, remark := range remarks {
			unit = cmp.Or(unit, r.sizesUnit(remark))
		}
		s.unit = unit
	}
	// A footer speaks for the rows above it.
	if footer := sections[len(sections)-1]; len(footer.records) == 0 {
		for _, s := range sections {
			s.unit = cmp.Or(s.unit, footer.unit)
		}
	}
}

// sizesUnit returns the unit of a remark like "all sizes in cm".
func (r *reader) sizesUnit(text string) measure {
	words, unit := r.cutUnit(vocabulary.Fold(text))
	if !r.words.Has(words, "size") {
		return ""
	}
	return unit
}

// unitIn returns the unit that a title gives for the sizes. The mm of "Clear 4 mm" and the
// cm of "CM Glazing" are none.
func (r *reader) unitIn(sheet *cells.Sheet, title cells.Row) (measure, error) {
	for _, f := range r.factsIn(title) {
		if !r.words.Has(f.label, "unit") || r.words.Has(f.label, "aside", "cost", "thickness") {
			continue
		}
		value := vocabulary.Fold(f.value)
		if unit := r.unitNamed(value); unit != "" {
			return unit, nil
		}
		if r.words.Is(f.label, "unit") && (sheet.Source == cells.JSON || r.words.Is(value, "odd_unit")) {
			return "", fmt.Errorf("the unit %.40q is unknown: give %s mm, cm, m or in", f.value, r.flag("units"))
		}
	}
	var units []measure
	text := strings.Join(title.Texts(), ";")
	for _, clause := range clauses.Split(text, -1) {
		words := vocabulary.Fold(clause)
		rest, unit := r.cutUnit(words)
		other := r.words.Has(rest, "aside", "thickness", "cost") && !r.words.Has(rest, "size", "width", "length", "height")
		bracketed := r.unitNamed(vocabulary.Fold(brackets.FindString(clause)))
		unit = cmp.Or(bracketed, unit)
		introduced := len(words)-len(rest) > 1 || r.words.Has(rest, "size", "unit", "all")
		if alone := r.unitNamed(words); alone != "" && !hasDigit(text) {
			units = append(units, alone)
		} else if unit != "" && !other && (bracketed != "" || introduced) {
			units = append(units, unit)
		}
	}
	if units = slices.Compact(units); len(units) > 1 {
		return "", fmt.Errorf("it names the units %v: say which the sizes are in with %s", units, r.flag("units"))
	}
	return cmp.Or(units...), nil
}

func (r *reader) readFacts(sections []*section) {
	var rotate turning
	var total float64
	for _, s := range sections {
		for _, rec := range s.records {
			total += max(leadingNumber(rec.text(quantityField)), 1)
		}
	}
	for _, s := range sections {
		for _, title := range s.titles {
			if slices.ContainsFunc(title.Texts(), r.forbidsTurning) && !holdsFacts(title) {
				rotate = mustNotTurn
			}
			if times := r.timesIn(title); times > 1 && times != total {
				r.fault(s.table.sheet.Place(title), fmt.Errorf("it may ask for the whole list %v times: multiply the quantities and remove it, or give --titles none", times))
			}
			for _, f := range r.factsIn(title) {
				value := vocabulary.Fold(f.value)
				if claims := r.readColumn(0, strings.Join(f.label, " ")).claims; len(claims) > 0 && r.words.Is(value, "yes", "no") {
					rotate = cmp.Or(turningOf(claims[0].field, r.words.Is(value, "yes")), rotate)
				}
			}
		}
		s.rotate = rotate
	}
	if footer := sections[len(sections)-1]; len(footer.records) == 0 {
		for _, s := range sections {
			s.rotate = cmp.Or(s.rotate, footer.rotate)
		}
	}
}

// timesIn returns the number in "Quantity: 3" or "Make 2 sets of the above", or 0.
func (r *reader) timesIn(title cells.Row) float64 {
	for _, f := range r.factsIn(title) {
		if r.words.Has(f.label, "sets") && r.looksLikeCount(f.value) {
			return leadingNumber(f.value)
		}
	}
	words := vocabulary.Fold(strings.Join(title.Texts(), " "))
	if at, _ := r.words.Find(words, "sets"); at > 0 {
		return leadingNumber(words[at-1])
	}
	return 0
}

// heading is what the titles of one section say about its glass.
type heading struct {
	*section
	name  string
	plain bool      // the title says nothing else
	last  cells.Row // its last title that is no fact
}

func (r *reader) headingOf(s *section, titles []cells.Row) heading {
	h := heading{section: s}
	var material, thickness string
	for _, title := range titles {
		facts := r.factsIn(title)
		for _, f := range facts {
			label, _ := r.cutUnit(f.label)
			if r.words.Is(f.label, "glass") {
				material = f.value
			} else if r.words.Is(label, "thickness") {
				thickness = f.value
			}
		}
		text := strings.Trim(strings.Join(title.Texts(), " "), "#-=*: ")
		unit, _ := r.unitIn(s.table.sheet, title) // readUnits has refused what is unclear.
		isHeading := text != "" && (len(facts) == 0 || !holdsFacts(title)) && (unit == "" || r.glassWords(text) != "")
		if !isHeading || material+thickness != "" {
			continue
		}
		h.last = title
		if r.glassWords(text) != "" || r.Titles == "glass" {
			h.name = text
			if r.roleOf(text) != "" { // "Stock (4 mm clear)"
				h.name = strings.TrimSpace(r.materialWords(text) + " " + statedThickness(text))
			}
			h.plain = r.namesOnlyGlass(h.name)
		}
	}
	if material+thickness != "" {
		h.name = joinGlass(material, thickness, "")
		h.plain = true
	}
	return h
}

func (r *reader) readGlassTitles(sections []*section) {
	var headings []heading
	naming := 0
	for i, s := range sections {
		titles := s.titles
		if name := s.table.sheet.Name; i == 0 && name != "" && (r.severalSheets || r.namesOnlyGlass(name)) {
			titles = slices.Concat([]cells.Row{titleRow(name)}, titles)
		}
		if h := r.headingOf(s, titles); len(s.records) > 0 {
			headings = append(headings, h)
			naming += min(len(h.name), 1)
		}
	}
	// One title over everything, such as "Mirror order for May", parts nothing.
	if naming == 0 || naming == 1 && headings[0].name != "" && !headings[0].plain && !r.severalSheets && r.Titles != "glass" {
		return
	}
	var current Glass
	for _, h := range headings {
		unnamed := slices.ContainsFunc(h.records, func(rec *record) bool { return rec.text(glassField) == "" })
		switch {
		case h.name != "":
			current = ParseGlass(h.name)
			current.titled = true
			if unnamed {
				r.note("the title %.60q is read as the glass of the rows under it; --titles none passes over it", h.name)
			}
		case len(h.last.Cells) > 0 && current.Name != "" && unnamed && r.Titles == "" && (naming > 1 || !headings[0].plain):
			r.fault(r.place(h.table.sheet, h.last), fmt.Errorf("the title %.60q could name a glass, as %.60q does: give --titles glass if it does, or --titles some if not",
				strings.Join(h.last.Texts(), " "), current.Name))
		}
		h.glass = current
	}
}
