package line

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"linectl/glass"
	"linectl/internal/line/alarm"
	"linectl/internal/line/journal"
	"linectl/internal/line/ledger"
	"linectl/internal/line/sizes"
	"linectl/internal/plant"
	"linectl/internal/words"
	"linectl/store"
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
	case ledger.Flawed:
		return "flaws"
	case ledger.Scrapped:
		return "scrapped stock"
	}
	return string(cause) + " panes"
}

// Handover sums up the shift so far.
func (s *State) Handover() string {
	f := s.Ledger.Figures()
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
	if sold := f.SheetsSold(); sold.Count > 0 {
		fmt.Fprintf(&text, "Sold uncut: %s. ", words.Counted(sold.Count, "sheet"))
	}
	fmt.Fprintf(&text, "Cut %s into %s. ", words.Counted(f.Sheets(), "sheet"), words.Counted(max(f.PanesCut(), 0), "good pane"))
	fmt.Fprintf(&text, "Waste %.2f%%, planned %.2f%%", f.Waste(), f.Planned())
	if len(causes) > 0 {
		text.WriteString(": " + strings.Join(causes, ", "))
	}
	fmt.Fprintf(&text, ". Broken: %s, %s. ", words.Counted(f.PanesBroken(), "pane"), words.Counted(f.BlanksBroken(), "blank"))
	fmt.Fprintf(&text, "%s open.", words.Counted(s.Orders.Len(), "order"))
	for _, name := range s.Settings.Tables {
		if table := s.Tables.Get(name); table.Left() > 0 {
			fmt.Fprintf(&text, " Table %s is at sheet %d of %d.", name, table.Done+1, table.Batch.Count)
		}
	}
	for _, g := range s.Glasses() {
		if g.Proposal != nil {
			fmt.Fprintf(&text, " Proposal %d for %s %s.", g.Proposal.ID, g.Name, sizes.Merit(g.Proposal))
		}
	}
	for _, standing := range s.Alarms() {
		text.WriteString(" Alarm: " + standing.Text)
	}
	return text.String()
}

// Limits on one handover.
const mostLate, mostNotes, longestNote = 50, 50, 2000

// HandoverRecord is how the floor stood when a shift ended, and what its crew wrote down.
type HandoverRecord struct {
	Taken   time.Time     `json:"Taken"` // zero if the shift has not ended, or ended before these were kept
	Open    int           `json:"Open"`  // orders
	Late    []LateOrder   `json:"Late"`
	LateAll int           `json:"LateAll"` // of which Late has the first
	Batches []OpenBatch   `json:"Batches"`
	Alarms  []alarm.Alarm `json:"Alarms"`
	Notes   []Note        `json:"Notes"`
}

// LateOrder is an order that is late, or is expected to be.
type LateOrder struct {
	ID        string    `json:"ID"`
	Customer  string    `json:"Customer"`
	Due       time.Time `json:"Due"`
	DueIsTime bool      `json:"DueIsTime,omitzero"`
	Expected  time.Time `json:"Expected"`
	Cut       int       `json:"Cut"`
	Quantity  int       `json:"Quantity"`
}

// OpenBatch is what a table has started and not finished.
type OpenBatch struct {
	Table string     `json:"Table"`
	Glass string     `json:"Glass"`
	Blank glass.Size `json:"Blank"`
	Done  int        `json:"Done"`
	Count int        `json:"Count"`
	Cut   int        `json:"Cut"`
}

// Note is something that one shift tells the next.
type Note struct {
	At   time.Time `json:"At"`
	Who  string    `json:"Who"`
	Text string    `json:"Text"`
}

// Standing returns how the floor stands now, with some notes.
func (s *State) Standing(notes []Note) HandoverRecord {
	h := HandoverRecord{Taken: s.Now, Open: s.Orders.Len(), LateAll: len(s.Outlook.Late), Alarms: s.Alarms(), Notes: notes}
	for _, id := range s.Outlook.Late[:min(h.LateAll, mostLate)] {
		o := s.Orders.Get(id)
		h.Late = append(h.Late, LateOrder{id, o.Customer, o.Due, o.DueIsTime, s.Outlook.Finishes[id].At, o.Cut, o.Quantity})
	}
	for _, name := range s.Settings.Tables {
		if t := s.Tables.Get(name); t.Left() > 0 {
			h.Batches = append(h.Batches, OpenBatch{name, t.Batch.Glass, t.Batch.Blank, t.Done, t.Batch.Count, t.Cut})
		}
	}
	return h
}

func (s *State) handover(shift int64) HandoverRecord {
	if h, changed := s.change.Handovers[shift]; changed {
		return h
	}
	h, err := s.archive.Handover(shift)
	s.Fail(err)
	return h
}

func (s *State) saveHandover(shift int64, h HandoverRecord) {
	if s.change.Handovers == nil {
		s.change.Handovers = map[int64]HandoverRecord{}
	}
	s.change.Handovers[shift] = h
}

func (s *State) closeHandover() {
	if s.Outlook.at.IsZero() { // The shift ended while linectl was down.
		s.lookAhead()
	}
	s.Log(journal.Handover, journal.Daemon, "%s", s.Handover())
	s.saveHandover(s.Shift.ID, s.Standing(s.handover(s.Shift.ID).Notes))
}

// AddNote adds to the notes of this shift or the last, whose crew may write after the change. 0 is this one.
func (s *State) AddNote(shift int64, text, who string) error {
	shift = cmp.Or(shift, s.Shift.ID)
	text = strings.TrimSpace(text)
	if text == "" || utf8.RuneCountInString(text) > longestNote {
		return fmt.Errorf("write a note of up to %d characters", longestNote)
	}
	latest, err := s.archive.Shifts(2)
	s.Fail(err)
	if shift != s.Shift.ID && !slices.ContainsFunc(latest, func(known store.Shift) bool { return known.ID == shift }) {
		return fmt.Errorf("that shift is %w: only this one and the last take notes", plant.ErrStale)
	}
	h := s.handover(shift)
	if slices.ContainsFunc(h.Notes, func(n Note) bool { return n.Who == who && n.Text == text }) {
		return nil
	}
	if len(h.Notes) == mostNotes {
		return fmt.Errorf("a shift takes up to %d notes", mostNotes)
	}
	h.Notes = append(slices.Clip(h.Notes), Note{s.Now, who, text})
	s.saveHandover(shift, h)
	s.Log(journal.Note, who, "%s", text)
	return nil
}
