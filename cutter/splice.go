package cutter

import (
	"slices"

	"linectl/glass"
)

// takeStock takes a plan's blanks off some stock, the cheapest of each size first, and returns their cost.
func takeStock(stock []glass.Stock, plan Plan) (cost glass.Price) {
	for _, used := range plan.Blanks() {
		for i := range stock {
			if stock[i].Size != used.Size {
				continue
			}
			taken := min(stock[i].Quantity, used.Quantity)
			cost += stock[i].Cost * glass.Price(taken)
			used.Quantity -= taken
			if stock[i].Quantity < glass.Unlimited {
				stock[i].Quantity -= taken
			}
		}
	}
	return cost
}

func (p Plan) sheets() (count int) {
	for _, pattern := range p.Patterns {
		count += pattern.Count
	}
	return count
}

// split returns the patterns of a plan's first sheets, and those of the others.
func (p Plan) split(sheets int) (head, tail Plan) {
	for _, pattern := range p.Patterns {
		first := pattern
		first.Count = min(max(sheets, 0), pattern.Count)
		pattern.Count -= first.Count
		sheets -= first.Count
		if first.Count > 0 {
			head.Patterns = append(head.Patterns, first)
		}
		if pattern.Count > 0 {
			tail.Patterns = append(tail.Patterns, pattern)
		}
	}
	return head, tail
}

// then returns a plan with the sheets of another after its own.
func (p Plan) then(next Plan) Plan {
	return Plan{Patterns: slices.Concat(p.Patterns, next.Patterns), Unplaced: next.Unplaced}
}

func (p Plan) panesByOrder() map[string]int {
	panes := map[string]int{}
	for _, pattern := range p.Patterns {
		for _, pane := range pattern.Panes {
			panes[pane.Order] += pattern.Count
		}
	}
	return panes
}
