package planner

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"linectl/planner/internal/median"
)

// NoFit is the cost of an order on a blank that does not hold it.
const NoFit int64 = -1

// Choice is the best columns of a cost matrix.
type Choice struct {
	Columns      []int // ascending, counted from 0
	Total, Bound int64 // the choice is proved best when they are equal
	Work
}

// SelectColumns chooses count columns of a cost matrix, a row an order and a
// column a blank, so that the rows' least costs add up to the least. When ctx
// ends it returns its best so far.
func SelectColumns(ctx context.Context, costs [][]int64, count int, method Method) (Choice, error) {
	if len(costs) == 0 || count < 1 {
		return Choice{}, errors.New("the matrix needs a row, and the choice a column")
	}
	rows := make([][]median.Cost, len(costs))
	for k, row := range costs {
		if len(row) != len(costs[0]) {
			return Choice{}, fmt.Errorf("row %d has %d cells, the first has %d", k+1, len(row), len(costs[0]))
		}
		if len(row) == 0 || slices.Max(row) == NoFit || slices.Min(row) < NoFit {
			return Choice{}, fmt.Errorf("row %d fits no column, or has a negative cost", k+1)
		}
		for _, cost := range row {
			rows[k] = append(rows[k], median.Cost(cost))
		}
	}
	matrix, problem, err := median.NewMatrix(rows, count)
	if err != nil {
		return Choice{}, err
	}
	found, err := solve(ctx, problem, method, nil)
	if err != nil {
		return Choice{}, err
	}
	if found.Bound >= problem.Penalty {
		return Choice{}, fmt.Errorf("no choice of %d serves every row: allow more blanks", count)
	}
	if found.Total >= problem.Penalty {
		return Choice{}, fmt.Errorf("the search ended before it found a choice of %d that serves every row", count)
	}
	choice := Choice{Total: int64(matrix.Real(found.Total)), Bound: int64(matrix.Real(found.Bound))}
	choice.Work = Work{len(costs[0]), found.Nodes, found.Pruned}
	for column := range median.SetOf(found.Columns).All() {
		choice.Columns = append(choice.Columns, int(column.Band))
	}
	return choice, nil
}
