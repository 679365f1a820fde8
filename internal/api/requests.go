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
	Count  *int   `json:"count"`
	Reason string `json:"reason"`
}
