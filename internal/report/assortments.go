package report

import (
	"fmt"

	"linectl/cutter"
	"linectl/glass"
	"linectl/internal/words"
	"linectl/planner"
)

// Assortments is the sizes that are chosen for a dated history, for each number of them.
type Assortments struct {
	Units   glass.Unit   `json:"units"`
	Books   int          `json:"books"` // of orders that are open together
	Choices []Assortment `json:"choices"`
}

// Assortment is one of those choices.
type Assortment struct {
	N            int            `json:"n"`
	WastePercent float64        `json:"waste_percent"`
	Blanks       []BlankShare   `json:"blanks"`
	Unplaced     []UnplacedJSON `json:"unplaced"`
}

// BlankShare is a size, and how much of the glass goes to it.
type BlankShare struct {
	SizeJSON
	Percent float64 `json:"percent"`
}

// Add takes on the choice of n sizes.
func (list *Assortments) Add(n int, found planner.Assortment, unit glass.Unit) {
	var ribbon glass.Area
	for _, area := range found.Ribbon {
		ribbon = ribbon.Plus(area)
	}
	own := Assortment{n, max(Round(ribbon.Minus(found.Panes).Percent(ribbon)), 0), []BlankShare{}, Plan(cutter.Plan{Unplaced: found.Unplaced}, unit).Unplaced}
	for i, size := range found.Sizes {
		own.Blanks = append(own.Blanks, BlankShare{Size(size, unit), Round(found.Ribbon[i].Percent(ribbon))})
	}
	list.Units, list.Choices = unit, append(list.Choices, own)
}

// Write adds a table for each choice.
func (list *Assortments) Write(t *Text) {
	for _, choice := range list.Choices {
		t.Line("%s: about %.2f%% waste.", words.Counted(choice.N, "size"), choice.WastePercent)
		rows := [][]string{{fmt.Sprintf("BLANK (%s)", list.Units), "OF THE GLASS"}}
		for _, blank := range choice.Blanks {
			rows = append(rows, []string{fmt.Sprintf("%s × %s", blank.Width, blank.Length), fmt.Sprintf("%.1f%%", blank.Percent)})
		}
		t.Table(rows)
	}
	t.Line("The history has %s of orders that are open together. Only those of one group share a blank.", words.Counted(list.Books, "group"))
}
