package orderfile

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"

	"linectl/glass"
	"linectl/internal/orderfile/vocabulary"
	"linectl/internal/words"
)

// Stock is a size of blank as a file gives it.
type Stock struct {
	glass.Stock
	Type Glass
}

// StockList is a file of stock.
type StockList struct {
	Reading
	Stock []Stock
}

// ReadStock reads a stock list. An empty quantity means any number.
func ReadStock(file File, options Options) (StockList, error) {
	r, err := newReader(file, options, stockRole)
	if err != nil {
		return StockList{}, err
	}
	if err := r.readRecords(); err != nil {
		return StockList{}, err
	}
	priced := slices.ContainsFunc(r.records, func(rec *record) bool { return rec.text(costField) != "" })
	stock := make([]Stock, len(r.records))
	for i, rec := range r.records {
		stock[i] = rec.stock(priced)
	}
	r.checkUnits()
	if err := r.err(); err != nil {
		return StockList{}, err
	}
	r.summarise(blanksIn(stock))
	return StockList{r.reading, stock}, nil
}

func (r *record) stock(priced bool) Stock {
	r.checkCells()
	if r.failed {
		return Stock{}
	}
	stock := glass.Stock{Size: r.size(), Quantity: glass.Unlimited}
	// PackingSolver writes -1.
	if text := r.text(quantityField); text != "-1" && !r.words.Is(vocabulary.Fold(text), "unlimited") {
		stock.Quantity = r.quantity(glass.Unlimited)
	}
	if priced && r.text(costField) == "" {
		r.fail(costField, errors.New("it is empty, and money cannot be weighed against area: give every size a cost, or give --stock-column cost=none"))
	} else if priced {
		stock.Cost = r.price(stock.Size)
	}
	return Stock{stock, r.glass}
}

// price returns the cost of one blank. The header, the cell or its format may give it by area.
func (r *record) price(size glass.Size) glass.Price {
	const (
		perWhole      = 10_000
		most          = 100_000_000
		squareFootage = 10.763910416709722 // of a square metre
	)
	c := r.cell(costField)
	amount, per, _ := strings.Cut(c.Text, "/")
	basis := r.fields[costField].header + " " + per
	if c.Format != nil {
		basis += " " + c.Format.Literal
	}
	c.Text = strings.TrimFunc(amount, func(r rune) bool { return unicode.IsSpace(r) || unicode.IsLetter(r) || unicode.Is(unicode.Sc, r) })
	if !strings.ContainsFunc(c.Text, unicode.IsDigit) {
		r.fail(costField, fmt.Errorf("%.40q is no price", r.text(costField)))
		return 0
	}
	text, err := r.plain(c)
	var price int64
	if err == nil {
		price, err = rounded(text, perWhole, most)
	}
	r.fail(costField, err)
	switch by := vocabulary.Fold(basis); {
	case r.words.Has(by, "per_square_metre"):
		return glass.Price(math.Round(float64(price) * size.Area().SquareMetres()))
	case r.words.Has(by, "per_square_foot"):
		return glass.Price(math.Round(float64(price) * size.Area().SquareMetres() * squareFootage))
	case r.words.Has(by, "in_bulk"):
		r.fail(costField, errors.New("it is the price of neither one blank nor a square metre: give that, or --stock-column cost=none"))
	}
	return glass.Price(price)
}

func blanksIn(stock []Stock) string {
	var area glass.Area
	var count int64
	for _, s := range stock {
		if s.Quantity == glass.Unlimited {
			return "any number of blanks"
		}
		area = area.Plus(s.Size.Area().Times(int64(s.Quantity)))
		count += int64(s.Quantity)
	}
	if count == 1 {
		return "1 blank, " + words.Metres(area)
	}
	return fmt.Sprintf("%s blanks, %s", words.Count(count), words.Metres(area))
}

// StockTypes returns the glass types that some stock names.
func StockTypes(stock []Stock) []Glass {
	return slices.DeleteFunc(distinctGlass(stock, func(s Stock) Glass { return s.Type }), func(g Glass) bool { return g.Name == "" })
}
