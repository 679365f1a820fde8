package orderfile

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"linectl/glass"
)

// Orders reads an order list. On an error it returns no orders, and the error
// lists every fault in the file.
func Orders(file File, options Options) ([]glass.Order, error) {
	l, err := openList(file, options)
	if err != nil {
		return nil, err
	}
	return l.orders()
}

// Past is an order, and when it came.
type Past struct {
	glass.Order
	Arrives     time.Time
	Cancelled   time.Time // zero if it never was
	RotateUnset bool      // neither the file nor the options say that it turns, or that it does not
}

// History reads an order list in which each order says when it came.
func History(file File, options Options) ([]Past, error) {
	options.history = true
	l, err := openList(file, options)
	if err != nil {
		return nil, err
	}
	if !l.has(arrivesField) {
		return nil, fmt.Errorf("%s: no column says when each order came: head one \"arrives\", or name it with --column arrives=HEADER", file.Name)
	}
	history := make([]Past, len(l.rows))
	for y, r := range l.rows {
		rec := l.record(r)
		past := Past{Arrives: rec.date(arrivesField), Cancelled: rec.date(cancelledField), RotateUnset: !l.Rotate && rec.text(rotateField) == ""}
		switch {
		case rec.failed:
		case past.Arrives.IsZero():
			rec.fail(arrivesField, errors.New("it is empty"))
		case !past.Cancelled.IsZero() && past.Cancelled.Before(past.Arrives):
			rec.fail(cancelledField, errors.New("it is before the order came"))
		}
		history[y] = past
	}
	orders, err := l.orders()
	if err != nil {
		return nil, err
	}
	for y, order := range orders {
		history[y].Order = order
	}
	return history, nil
}

func (l *list) orders() ([]glass.Order, error) {
	if len(l.rows) == 0 {
		return nil, fmt.Errorf("%s: it has a header and no orders", l.Name)
	}
	orders := make([]glass.Order, len(l.rows))
	places := map[string]string{}
	for y, r := range l.rows {
		if id := l.cell(r, idField).text; places[id] == "" {
			places[id] = r.place
		}
		orders[y] = l.record(r).order()
	}
	repeats := map[string]int{}
	for y, r := range l.rows {
		order := &orders[y]
		switch {
		case order.ID == "":
			order.ID = l.IDPrefix + order.Size.Width.Decimal(l.Unit) + "x" + order.Size.Length.Decimal(l.Unit)
		case places[order.ID] == r.place:
			continue
		case !l.NumberRepeats:
			l.record(r).fail(idField, fmt.Errorf("%q is the id of %s too: change one, or give --number-repeats to keep both", order.ID, places[order.ID]))
		}
		for stem := order.ID; places[order.ID] != ""; {
			repeats[stem]++
			order.ID = fmt.Sprintf("%s/%d", stem, repeats[stem]+1)
		}
		places[order.ID] = r.place
	}
	if err := l.err(); err != nil {
		return nil, err
	}
	return orders, nil
}

func (r *record) order() glass.Order {
	if r.failed {
		return glass.Order{}
	}
	order := glass.Order{
		ID: r.text(idField), Size: r.size(), Quantity: r.quantity(1), Rotate: r.rotate(),
		Glass: r.text(glassField), Customer: strings.Join(strings.Fields(r.text(customerField)), " "), Due: r.date(dueField), Doubt: r.doubt(),
	}
	if r.has(quantityField) && r.text(quantityField) == "" {
		r.fail(quantityField, errors.New("it is empty"))
	}
	if named := order; !r.failed {
		if named.ID == "" {
			named.ID = "made up later"
		}
		r.fail("", named.Validate())
	}
	return order
}

func (r *record) rotate() bool {
	word := folded(r.text(rotateField))
	switch {
	case r.text(rotateField) == "":
		return r.Rotate
	case slices.Contains(strings.Fields("yes y true t 1 x ja j wahr si oui vrai sim verdadero"), word):
		return true
	case !slices.Contains(strings.Fields("no n false f 0 nein nee falsch non faux nao falso"), word):
		r.fail(rotateField, fmt.Errorf("%.40q is neither yes nor no", r.text(rotateField)))
	}
	return false
}

// Stock reads a stock list. An empty quantity means any number.
func Stock(file File, options Options) ([]glass.Stock, error) {
	options.Columns = nil // They describe the order list.
	l, err := openList(file, options)
	if err != nil {
		return nil, err
	}
	if len(l.rows) == 0 {
		return nil, fmt.Errorf("%s: it has a header and no stock", file.Name)
	}
	priced := slices.ContainsFunc(l.rows, func(r row) bool { return l.cell(r, costField).text != "" })
	stock := make([]glass.Stock, len(l.rows))
	for y, r := range l.rows {
		rec := l.record(r)
		stock[y] = glass.Stock{Size: rec.size(), Quantity: rec.quantity(glass.Unlimited)}
		if priced && rec.text(costField) == "" {
			rec.fail(costField, errors.New("it is empty, and money cannot be weighed against area: give every size a cost, or none"))
		} else if priced {
			stock[y].Cost = rec.price()
		}
	}
	if err := l.err(); err != nil {
		return nil, err
	}
	return stock, nil
}
