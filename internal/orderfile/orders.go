package orderfile

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"

	"linectl/glass"
	"linectl/internal/orderfile/cells"
	"linectl/internal/orderfile/vocabulary"
)

// longestName leaves room in an id for a prefix, and for a number after it.
const longestName = 180

// Order is an order as a file gives it.
type Order struct {
	glass.Order
	Type        Glass
	RotateUnset bool   // neither the file nor the options say that it turns, or that it does not
	Place       string // in the file, such as "row 7"

	Stack    string
	Sequence int

	// In a history.
	Arrives   time.Time
	Cancelled time.Time // zero if it never was
}

// OrderList is a file of orders.
type OrderList struct {
	Reading
	Orders     []Order
	ListsStock bool // the file has stock too
}

// Plain returns some orders without what their file says about them.
func Plain(orders []Order) []glass.Order {
	plain := make([]glass.Order, len(orders))
	for i, order := range orders {
		plain[i] = order.Order
	}
	return plain
}

// Orders reads an order list. On an error it returns no orders, and the error
// lists every fault in the file.
func Orders(file File, options Options) (OrderList, error) {
	r, err := newReader(file, options, ordersRole)
	if err != nil {
		return OrderList{}, err
	}
	return r.orders()
}

// History reads an order list in which each order says when it came.
func History(file File, options Options) (OrderList, error) {
	r, err := newReader(file, options, ordersRole)
	if err != nil {
		return OrderList{}, err
	}
	r.history = true
	return r.orders()
}

func (r *reader) orders() (OrderList, error) {
	if err := r.readRecords(); err != nil {
		return OrderList{Reading: r.reading}, err
	}
	orders := make([]Order, len(r.records))
	for i, rec := range r.records {
		if r.history && !rec.has(arrivesField) {
			return OrderList{}, fmt.Errorf("%s: no column says when each order came: head one \"arrives\", or name it with --column arrives=HEADER", r.Name)
		}
		orders[i] = rec.order()
	}
	r.checkUnits()
	r.alignGrain(orders)
	r.nameOrders(orders)
	if err := r.err(); err != nil {
		return OrderList{Reading: r.reading}, err
	}
	r.summarise(Amount(orders))
	return OrderList{r.reading, orders, r.listsStock}, nil
}

func (r *record) order() Order {
	r.checkCells()
	if r.failed {
		return Order{}
	}
	turning := r.turning()
	order := Order{Type: r.glass, RotateUnset: turning == unsaid && !r.Rotate, Place: r.place()}
	order.Order = glass.Order{
		ID: r.text(idField), Size: r.size(), Quantity: r.quantity(1), Rotate: turning == mayTurn || turning == unsaid && r.Rotate,
		Glass: r.glass.Name, Customer: strings.Join(strings.Fields(r.text(customerField)), " "), Doubt: r.doubt(), Priority: r.priority(),
		Uncut: r.uncut(),
	}
	order.Due, order.DueIsTime = r.date(dueField).Field()
	if r.fields[idField].naming != orderNumbers {
		order.ID = fmt.Sprintf("%.*s", longestName, oneLine(order.ID))
	}
	if r.has(quantityField) && r.text(quantityField) == "" {
		r.fail(quantityField, errors.New("it is empty: write how many, or 0"))
	}
	if r.history {
		r.readHistory(&order)
	}
	r.readStack(&order)
	if named := order.Order; !r.failed {
		named.ID = cmp.Or(named.ID, "made up later")
		r.fail("", named.Validate())
	}
	return order
}

// priority refuses no order, since files had such columns before linectl read them.
func (r *record) priority() int {
	priority, err := ParsePriority(r.text(priorityField))
	if err != nil {
		r.remark(r.place(), "has a priority that is no whole number, which is ignored", "have a priority that is no whole number, which is ignored")
	}
	return priority
}

// uncut refuses none either.
func (r *record) uncut() bool {
	words := vocabulary.Fold(r.text(uncutField))
	yes := r.words.Is(words, "yes")
	if !yes && len(words) > 0 && !r.words.Is(words, "no") {
		r.remark(r.place(), "says neither yes nor no under uncut, and is cut at a table", "say neither yes nor no under uncut, and are cut at a table")
	}
	return yes
}

// ParsePriority reads a priority. It is 0 if there is none, or none that can be read.
func ParsePriority(text string) (int, error) {
	priority, err := strconv.ParseInt(wholePart(cmp.Or(strings.TrimSpace(text), "0")), 10, 32)
	if err != nil {
		return 0, fmt.Errorf("its priority %.40q is no whole number, and is ignored", text)
	}
	return int(priority), nil
}

// oneLine closes up the line breaks in a cell.
func oneLine(text string) string {
	if !strings.ContainsAny(text, "\n\r\t") {
		return text
	}
	return strings.Join(strings.Fields(text), " ")
}

// readStack takes the rows' own order where no column has a sequence.
func (r *record) readStack(order *Order) {
	order.Stack = oneLine(r.text(stackField))
	text := r.text(sequenceField)
	switch {
	case order.Stack == "" && text != "":
		r.fail(sequenceField, errors.New("it has a sequence and no stack: name its stack, or give --column sequence=none"))
	case order.Stack == "":
	case !r.has(sequenceField):
		r.note("no column is the sequence, so each stack's panes come off in the order of their rows")
		r.stacked[order.Stack]++
		order.Sequence = r.stacked[order.Stack]
	default:
		sequence, err := strconv.ParseUint(wholePart(text), 10, 31)
		if err != nil {
			r.fail(sequenceField, fmt.Errorf("%.40q is no place in stack %.40q: write a whole number", text, order.Stack))
		}
		order.Sequence = int(sequence)
	}
}

func (r *record) readHistory(order *Order) {
	order.Arrives = r.moment(arrivesField)
	order.Cancelled = r.moment(cancelledField)
	switch {
	case r.failed:
	case order.Arrives.IsZero():
		r.fail(arrivesField, errors.New("it is empty"))
	case !order.Cancelled.IsZero() && order.Cancelled.Before(order.Arrives):
		r.fail(cancelledField, errors.New("it is before the order came"))
	}
}

// nameOrders gives each order an id of its own.
func (r *reader) nameOrders(orders []Order) {
	owners := map[string]*record{}
	for i, rec := range r.records {
		if orders[i].ID != "" && rec.recursInOtherFiles() {
			orders[i].ID = r.IDPrefix + orders[i].ID
		}
		if owners[orders[i].ID] == nil {
			owners[orders[i].ID] = rec
		}
	}
	repeats := map[string]int{}
	for i, rec := range r.records {
		order := &orders[i]
		owner := owners[order.ID]
		switch {
		case order.ID == "":
			order.ID = r.IDPrefix + order.Size.Width.Decimal(r.Unit) + "x" + order.Size.Length.Decimal(r.Unit)
		case owner == rec:
			continue
		case r.NumberRepeats:
		case rec.mayRevise(owner):
			rec.fail(idField, fmt.Errorf("%q is the id of %s too: change one, or give --number-repeats to keep both", order.ID, owner.place()))
		default:
			r.remark(rec.place(), "repeats a name, and is numbered as in A/2", "repeat names, and are numbered as in A/2")
		}
		for stem := order.ID; owners[order.ID] != nil; {
			repeats[stem]++
			order.ID = fmt.Sprintf("%s/%d", stem, repeats[stem]+1)
		}
		owners[order.ID] = rec
	}
}

// recursInOtherFiles reports an id that another file may give to another order. Where nobody sees what
// an id replaces, it must also look like an order number: it has a digit, and the list does not count from 1.
func (r *record) recursInOtherFiles() bool {
	naming := r.fields[idField].naming
	if !r.Unattended {
		return naming == marks
	}
	countsRows := strings.TrimLeft(strings.TrimSuffix(r.records[0].text(idField), "."), "0") == "1"
	return naming != orderNumbers || !hasDigit(r.text(idField)) || countsRows
}

// mayRevise reports whether a record could be a correction, or a copy, of one with its id.
func (r *record) mayRevise(earlier *record) bool {
	return r.fields[idField].naming == orderNumbers && r.cell(idField).Origin == cells.Own && r.section == earlier.section && r.glass.Same(earlier.glass)
}
