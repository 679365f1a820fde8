package main

import (
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"linectl/glass"
	"linectl/internal/orderfile"
	"linectl/internal/words"
)

// pricedStock reads the stock. Beside prices, a file without any is free, as remnants
// are; but a bare size would be free without end, which nobody means.
func (f *cutFlags) pricedStock(cmd *cobra.Command, orders orderfile.File) (all []orderfile.Stock, err error) {
	var unpriced []string
	endless := false
	for _, source := range f.stocks {
		stock, err := f.stock(cmd, "stock", source, orders)
		if err != nil {
			return nil, err
		}
		all = append(all, stock...)
		if !slices.ContainsFunc(stock, func(s orderfile.Stock) bool { return s.Cost > 0 }) {
			unpriced = append(unpriced, source)
			endless = endless || slices.ContainsFunc(stock, func(s orderfile.Stock) bool { return s.Quantity == glass.Unlimited })
		}
	}
	if len(unpriced) > 0 && len(unpriced) < len(f.stocks) && f.sheets == 0 {
		if endless {
			return nil, usagef("some stock has prices, and %q has none: list it in a stock file with its cost", unpriced)
		}
		f.Note(fmt.Sprintf("%q has no prices, and counts as free", unpriced))
	}
	return all, f.usage()
}

// stockFor returns the stock of a glass type: what names it, and what names no type.
func (f *jobFlags) stockFor(g orderfile.Glass, stock []orderfile.Stock) ([]orderfile.Stock, error) {
	types := orderfile.StockTypes(stock)
	meant := g.Among(types)
	if len(meant) > 1 {
		return nil, usagef("the stock is of the glass types %v, and the orders (glass %v) do not say which is theirs: name it with --glass", meant, g)
	}
	own := slices.DeleteFunc(slices.Clone(stock), func(s orderfile.Stock) bool {
		return s.Type.Name != "" && (len(meant) == 0 || !s.Type.Same(meant[0]))
	})
	if len(own) == 0 && len(stock) > 0 {
		return nil, usagef("no stock is of glass %v, only of %v: add some, or give --stock-column glass=none --stock-column thickness=none if any will do", g, types)
	}
	if other := len(stock) - len(own); other > 0 {
		f.Note(fmt.Sprintf("for glass %v, other glass is left out of the stock: %s", g, words.Counted(other, "row")))
	}
	return own, nil
}

// stockOfEach returns the stock of each of several glass types. What is there in any
// number may serve them all; a counted blank is of one glass.
func (f *cutFlags) stockOfEach(groups []glassOrders, stock []orderfile.Stock) ([][]glass.Stock, error) {
	each := make([][]glass.Stock, len(groups))
	users := map[orderfile.Stock]int{}
	for i, group := range groups {
		own, err := f.stockFor(group.glass, stock)
		if err != nil {
			return nil, err
		}
		for _, s := range own {
			if user, used := users[s]; used && user != i && s.Quantity != glass.Unlimited && s.Quantity > 0 {
				return nil, usagef("the stock's %s of %s could be glass %v or %v: name its glass in the stock file, or plan one type with --glass",
					words.Counted(s.Quantity, "blank"), words.Size(s.Size, f.Unit), groups[user].glass, group.glass)
			}
			users[s] = i
			each[i] = append(each[i], s.Stock)
		}
	}
	return each, nil
}

func largest(stock []orderfile.Stock) (size glass.Size) {
	for _, s := range stock {
		size = glass.Size{Width: max(size.Width, s.Size.Width), Length: max(size.Length, s.Size.Length)}
	}
	return size
}
