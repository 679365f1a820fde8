package api

// Pin asks to keep a size in every proposal, or no longer.
type Pin struct {
	Glass string `json:"glass"`
	Size
	Pinned bool `json:"pinned"`
}

// Try asks for a proposal with another number of sizes.
type Try struct {
	Glass  string `json:"glass"`
	Blanks int    `json:"blanks"`
}

// RollBack asks for the previous sizes, which it names.
type RollBack struct {
	Glass string `json:"glass"`
	To    []Size `json:"to"`
}

// Correction sets the count of a rack.
type Correction struct {
	Glass string `json:"glass"`
	Size
	Count    *int   `json:"count"`
	Reason   string `json:"reason"`
	Miscount bool   `json:"miscount,omitempty"` // what is missing is no waste
	Careful  bool   `json:"careful,omitempty"`  // refuse a size whose sides seem swapped
}

// Note adds to a shift's handover.
type Note struct {
	Shift int64  `json:"shift,omitempty"` // 0 for this one
	Text  string `json:"text"`
}

// Scrap throws stock away: a size, down to Keep pieces, or with Days in its place all
// remnants that are so old.
type Scrap struct {
	Glass string `json:"glass"`
	Size
	Keep   int    `json:"keep,omitempty"`
	Days   *int   `json:"days,omitempty"`
	Reason string `json:"reason"`
}

// Scrapped answers a Scrap.
type Scrapped struct {
	Count int `json:"scrapped"`
}

// Progress sets an order's good panes.
type Progress struct {
	ID       Value  `json:"id"`
	Cut      *int   `json:"cut"`
	Reason   string `json:"reason"`
	Miscount bool   `json:"miscount,omitempty"` // what is missing is no waste
}
