package line

import (
	"fmt"
	"strings"

	"linectl/glass"
	"linectl/internal/line/ledger"
	"linectl/internal/words"
)

// CauseName returns what people call a cause of waste.
func CauseName(cause ledger.Place) string {
	switch cause {
	case ledger.Strip:
		return "ribbon strip"
	case ledger.Rejected:
		return "rejected blanks"
	case ledger.Uncut:
		return "uncut ribbon"
	case ledger.Offcut:
		return "offcuts"
	case ledger.Broken:
		return "breakage"
	case ledger.Scrapped:
		return "scrapped stock"
	}
	return string(cause) + " panes"
}

// Handover sums up the shift so far.
func (s *State) Handover() string {
	f := s.Book.Figures()
	var causes []string
	for _, cause := range ledger.Causes() {
		if area := f.Gain(cause).Area; area != (glass.Area{}) {
			causes = append(causes, CauseName(cause)+" "+words.Metres(area))
		}
	}
	var text strings.Builder
	fmt.Fprintf(&text, "Shift %s. Made %s (%s). ", s.ShiftName(s.Shift), words.Counted(f.Blanks().Count, "blank"), words.Metres(f.Blanks().Area))
	if filler := f.Gain(ledger.Filler); filler.Count > 0 {
		fmt.Fprintf(&text, "Filler: %s. ", words.Counted(filler.Count, "blank"))
	}
	fmt.Fprintf(&text, "Cut %s into %s. ", words.Counted(f.Sheets(), "sheet"), words.Counted(max(f.PanesCut(), 0), "good pane"))
	fmt.Fprintf(&text, "Waste %.2f%%, planned %.2f%%", f.Waste(), f.Planned())
	if len(causes) > 0 {
		text.WriteString(": " + strings.Join(causes, ", "))
	}
	fmt.Fprintf(&text, ". Broken: %s, %s. ", words.Counted(f.PanesBroken(), "pane"), words.Counted(f.BlanksBroken(), "blank"))
	fmt.Fprintf(&text, "%s open.", words.Counted(len(s.Orders), "order"))
	for _, name := range s.Settings.Tables {
		if table := s.Tables[name]; table.Left() > 0 {
			fmt.Fprintf(&text, " Table %s is at sheet %d of %d.", name, table.Done+1, table.Batch.Count)
		}
	}
	for _, g := range s.Types() {
		if g.Proposal != nil {
			fmt.Fprintf(&text, " Proposal %d for %s %s.", g.Proposal.ID, g.Name, Merit(g.Proposal))
		}
	}
	for _, alarm := range s.Alarms() {
		text.WriteString(" Alarm: " + alarm.Text)
	}
	return text.String()
}
