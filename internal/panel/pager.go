package panel

import (
	"strconv"
)

// pageRows is the length of a page of a long list.
const pageRows = 50

// pager is one page of a list, and the links to those beside it.
type pager[T any] struct {
	Rows           []T
	First, Last    int // counted from 1
	Previous, Next string
}

// pageNumber counts from 1. key is the list's name in the query.
func (c *call) pageNumber(key string) int {
	number, _ := strconv.Atoi(c.query(key))
	return min(max(number, 1), mostRecords/pageRows)
}

// needed returns how many rows must be read to fill a page, and to know whether another follows.
func (c *call) needed(key string) int { return c.pageNumber(key)*pageRows + 1 }

func paged[T any](c *call, key string, rows []T) pager[T] {
	number := min(c.pageNumber(key), max((len(rows)+pageRows-1)/pageRows, 1))
	link := func(number int) string {
		query := c.URL.Query()
		query.Set(key, strconv.Itoa(number))
		return c.URL.Path + "?" + query.Encode()
	}
	p := pager[T]{First: (number-1)*pageRows + 1, Last: min(number*pageRows, len(rows))}
	p.Rows = rows[p.First-1 : p.Last]
	if number > 1 {
		p.Previous = link(number - 1)
	}
	if p.Last < len(rows) {
		p.Next = link(number + 1)
	}
	return p
}

// mapPage returns a page with each of its rows turned into another.
func mapPage[T, U any](p pager[T], turn func(T) U) pager[U] {
	turned := pager[U]{First: p.First, Last: p.Last, Previous: p.Previous, Next: p.Next}
	for _, row := range p.Rows {
		turned.Rows = append(turned.Rows, turn(row))
	}
	return turned
}
