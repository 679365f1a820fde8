package layouts

import (
	"fmt"
	"slices"

	"linectl/internal/orderfile"
	"linectl/internal/orderfile/cells"
)

// A grid shows so many of a sheet's first and last rows, and of its columns.
const firstRows, lastRows, mostColumns = 150, 50, 52

// Grid is the cells of a sheet, for a planner to point at.
type Grid struct {
	Sheet string    `json:"sheet"`
	Read  bool      `json:"read"` // the first table is in it
	Rows  []GridRow `json:"rows"`
}

// GridRow is a row that holds something.
type GridRow struct {
	Number int      `json:"number"`
	Cells  []string `json:"cells"`
	Order  bool     `json:"order,omitempty"` // it was read as one
}

// Grids returns the sheets of a file that was read or refused; none if it has no cells.
func Grids(file orderfile.File, result Result) (grids []Grid) {
	sheets, _ := orderfile.Sheets(file, result.Request.Options) // The refusal has said why.
	read := map[string]bool{}
	for _, order := range result.Orders {
		read[order.Place] = true
	}
	for _, sheet := range sheets {
		rows := sheet.Rows
		if len(rows) > firstRows+lastRows {
			rows = slices.Concat(rows[:firstRows], rows[len(rows)-lastRows:])
		}
		grid := Grid{Sheet: sheet.Name, Read: sheet.Name == result.Sheet}
		for _, row := range rows {
			isOrder := grid.Read && read[sheet.Place(row)] || read[fmt.Sprintf("%s of %q", sheet.Place(row), sheet.Name)]
			grid.Rows = append(grid.Rows, GridRow{row.Number, shown(row), isOrder})
		}
		if len(rows) > 0 {
			grids = append(grids, grid)
		}
	}
	return grids
}

func shown(row cells.Row) []string {
	texts := []string{}
	for _, text := range textsOf(row.Between(0, mostColumns)) {
		texts = append(texts, fmt.Sprintf("%.60s", text))
	}
	return texts
}
