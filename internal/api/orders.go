// Package api is the JSON that other programs exchange with the daemon, over MQTT
// and HTTP. Its field names are promised for good.
package api

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"linectl/glass"
	"linectl/internal/calendar"
	"linectl/internal/line"
	"linectl/internal/line/orders"
	"linectl/internal/orderfile"
	"linectl/internal/plant"
	"linectl/internal/report"
	"linectl/store"
)

// Limits on one message, well above real use.
const (
	MaxMessage = 4 << 20
	maxOrders  = 20_000
)

// TooLarge refuses a message for its size.
type TooLarge struct{}

func (TooLarge) Error() string {
	return fmt.Sprintf("the message is larger than the limit of %d MB", MaxMessage>>20)
}

// Value is a JSON number, string or boolean, kept as text so that no digit is lost.
type Value string

// UnmarshalJSON implements json.Unmarshaler.
func (v *Value) UnmarshalJSON(raw []byte) error {
	var text string
	if json.Unmarshal(raw, &text) != nil {
		text = string(raw)
	}
	*v = Value(text)
	return nil
}

// Size is a size as it is sent.
type Size struct {
	Width  Value `json:"width"`
	Length Value `json:"length"`
}

// Parse reads the size, bare numbers being in unit.
func (s Size) Parse(unit glass.Unit) (size glass.Size, err error) {
	side := func(name string, text Value) glass.Length {
		length, fault := glass.ParseLength(string(text), unit)
		if text == "" {
			fault = errors.New("it is missing")
		}
		if fault != nil && err == nil {
			err = fmt.Errorf("%s: %w", name, fault)
		}
		return length
	}
	size = glass.Size{Width: side("width", s.Width), Length: side("length", s.Length)}
	return size, cmp.Or(err, size.Validate())
}

type incoming struct {
	ID       json.RawMessage `json:"id"`
	Revision Value           `json:"revision"`
	Glass    Value           `json:"glass"`
	Size
	Units       Value `json:"units"`
	Quantity    Value `json:"quantity"`
	Rotate      Value `json:"rotate"`
	Due         Value `json:"due"`
	Customer    Value `json:"customer"`
	Probability Value `json:"probability"`
	Priority    Value `json:"priority"`
	Uncut       Value `json:"uncut"`
}

func readable(payload []byte) ([]byte, error) {
	payload = bytes.TrimSpace(bytes.TrimPrefix(payload, []byte("\uFEFF")))
	switch {
	case len(payload) > MaxMessage:
		return nil, TooLarge{}
	case len(payload) == 0:
		return nil, errors.New("the message is empty")
	case !utf8.Valid(payload):
		return nil, errors.New("the message is not UTF-8")
	}
	var value json.RawMessage
	if syntax, bad := errors.AsType[*json.SyntaxError](json.Unmarshal(payload, &value)); bad {
		return nil, fmt.Errorf("the message is not JSON: byte %d: %w", syntax.Offset, syntax)
	}
	return payload, nil
}

// Habits is what a sender leaves unsaid.
type Habits struct {
	Unit glass.Unit     // of bare numbers
	Zone *time.Location // of times that name none; nil for UTC
	// Typed says that a person has typed it, who may write 1000,5 and 25.12.2026.
	Typed bool
}

// DecodeOrders reads one order or an array. An order that cannot be read carries
// its fault; an error means that the message is no list of orders at all.
func DecodeOrders(payload []byte, from Habits) ([]orders.Submitted, error) {
	payload, err := readable(payload)
	if err != nil {
		return nil, err
	}
	if payload[0] != '[' {
		return orderList{[]json.RawMessage{payload}, 1}.decode(from)
	}
	var list orderList
	if err := json.Unmarshal(payload, &list); err != nil || list.count == 0 {
		return nil, errors.New("the array holds no order")
	}
	return list.decode(from)
}

// orderList is a JSON array, of which no more is kept than a message may hold.
type orderList struct {
	entries []json.RawMessage
	count   int
}

// UnmarshalJSON implements json.Unmarshaler.
func (l *orderList) UnmarshalJSON(raw []byte) error {
	decoder := json.NewDecoder(bytes.NewReader(raw))
	if opening, err := decoder.Token(); err != nil || opening != json.Delim('[') {
		return errors.New("it is no array")
	}
	for ; decoder.More(); l.count++ {
		var entry json.RawMessage
		if err := decoder.Decode(&entry); err != nil {
			return err
		}
		if l.count < maxOrders {
			l.entries = append(l.entries, entry)
		}
	}
	return nil
}

func (l orderList) decode(from Habits) ([]orders.Submitted, error) {
	if l.count > maxOrders {
		return nil, fmt.Errorf("the message holds %d orders, the limit is %d", l.count, maxOrders)
	}
	orders := make([]orders.Submitted, l.count)
	for i, raw := range l.entries {
		var in incoming
		if json.Unmarshal(raw, &in) != nil {
			orders[i].Fault = errors.New("an order is a JSON object with id, width, length and quantity")
		} else {
			orders[i].Fault = in.read(&orders[i], from)
		}
	}
	return orders, nil
}

func whole(name string, text Value, most int64) (int64, error) {
	n, err := strconv.ParseInt(string(text), 10, 64)
	// Some programs write every number as 400.0. In a string, 1.000 may be a thousand.
	if f, notFloat := strconv.ParseFloat(string(text), 64); err != nil && notFloat == nil && f == math.Trunc(f) && f < 1<<53 && !bytes.HasSuffix([]byte(text), []byte(".000")) {
		n = int64(f)
		err = nil
	}
	if text == "" {
		return 0, fmt.Errorf("%s: it is missing", name)
	} else if err != nil || n < 0 || n > most {
		return 0, fmt.Errorf("%s: %.40q is not a whole number from 0 to %d", name, text, most)
	}
	return n, nil
}

func (in incoming) read(o *orders.Submitted, from Habits) error {
	var number json.Number
	if json.Unmarshal(in.ID, &o.ID) != nil && json.Unmarshal(in.ID, &number) == nil {
		o.ID = number.String()
	}
	var err error
	if o.Revision, err = whole("revision", cmp.Or(in.Revision, "1"), math.MaxInt64); err != nil {
		return err
	}
	quantity, err := whole("quantity", in.Quantity, glass.MaxQuantity)
	if err != nil {
		return err
	}
	o.Quantity = int(quantity)
	o.Glass = string(in.Glass)
	o.Customer = string(in.Customer)
	if quantity == 0 {
		return nil
	}
	unit, err := glass.ParseUnit(cmp.Or(string(in.Units), string(from.Unit)))
	if err != nil {
		return fmt.Errorf("units: %w", err)
	}
	if from.Typed {
		in.Size = Size{withDecimalPoint(in.Width), withDecimalPoint(in.Length)}
	}
	if o.Size, err = in.Parse(unit); err != nil {
		return err
	}
	o.RotateUnset = in.Rotate == ""
	if !o.RotateUnset {
		if o.Rotate, err = strconv.ParseBool(string(in.Rotate)); err != nil {
			return fmt.Errorf("rotate: %.40q is neither true nor false", in.Rotate)
		}
	}
	due, err := parseDate("due", in.Due, from.Zone)
	if text := strings.TrimSpace(string(in.Due)); err != nil && from.Typed {
		if typed, fault := calendar.ParseDate(text, calendar.DateOrder(text), from.Zone); fault == nil {
			due, err = typed, nil
		}
	}
	if err != nil {
		return err
	}
	o.Due, o.DueIsTime = due.Field()
	var ignored [2]error
	o.Priority, ignored[0] = orderfile.ParsePriority(string(in.Priority))
	o.Uncut, ignored[1] = parseUncut(in.Uncut)
	if err := errors.Join(ignored[:]...); err != nil {
		o.Note = strings.ReplaceAll(err.Error(), "\n", "; ")
	}
	probability, err := strconv.ParseFloat(string(cmp.Or(in.Probability, "1")), 64)
	if err != nil || !(probability >= 0 && probability <= 1) {
		return fmt.Errorf("probability: %.40q is not between 0 and 1", in.Probability)
	}
	o.Doubt = 1000 - int(math.Round(1000*probability))
	return nil
}

// decimalComma matches a comma that cannot part thousands.
var decimalComma = regexp.MustCompile(`^(\s*\d+),(\d{1,2}|\d{4,})(\D*)$`)

func withDecimalPoint(text Value) Value {
	return Value(decimalComma.ReplaceAllString(string(text), "$1.$2$3"))
}

// parseUncut is false for what it does not understand, since orders had such a field before linectl read it.
func parseUncut(text Value) (bool, error) {
	switch strings.ToLower(string(text)) {
	case "true", "yes", "1":
		return true, nil
	case "false", "no", "0", "":
		return false, nil
	}
	return false, fmt.Errorf("its uncut %.40q is neither true nor false, and is ignored", text)
}

func parseDate(name string, text Value, zone *time.Location) (calendar.Due, error) {
	at, err := calendar.ParseDate(string(text), "", cmp.Or(zone, time.UTC))
	if err != nil {
		return at, fmt.Errorf("%s: %.40q is not like 2027-04-03 or 2027-04-03T14:00:00Z", name, text)
	}
	return at, nil
}

// DecodeSnapshot reads a snapshot.
func DecodeSnapshot(payload []byte, unit glass.Unit) (snapshot orders.Snapshot, err error) {
	if payload, err = readable(payload); err != nil {
		return snapshot, err
	}
	var in struct {
		Sequence Value      `json:"sequence"`
		Taken    Value      `json:"taken"`
		Confirm  bool       `json:"confirm"`
		Orders   *orderList `json:"orders"`
	}
	if json.Unmarshal(payload, &in) != nil || in.Orders == nil {
		return snapshot, errors.New(`a snapshot is a JSON object like {"sequence": 7, "orders": […]}`)
	}
	snapshot.Confirm = in.Confirm
	var faults [3]error
	snapshot.Sequence, faults[0] = whole("sequence", in.Sequence, math.MaxInt64)
	var taken calendar.Due
	taken, faults[1] = parseDate("taken", in.Taken, time.UTC)
	snapshot.Taken = taken.Time()
	snapshot.Orders, faults[2] = in.Orders.decode(Habits{Unit: unit})
	return snapshot, cmp.Or(faults[:]...)
}

// Result answers an order, a snapshot, a plan of campaigns, or a message that was none of them.
type Result struct {
	ID        string         `json:"id,omitempty"`
	Revision  int64          `json:"revision,omitempty"`
	Snapshot  int64          `json:"snapshot,omitempty"`
	Campaigns *int           `json:"campaigns,omitempty"` // that were read, in answer to a plan
	Result    orders.Outcome `json:"result"`
	Reason    string         `json:"reason,omitempty"`
}

// Results returns the JSON form of some results.
func Results(results []orders.Result) []Result {
	out := make([]Result, len(results))
	for i, r := range results {
		out[i] = ResultOf(r)
	}
	return out
}

// ResultOf returns the JSON form of a result. It is short whatever the order held, since a
// broker that took the order may hang up on anything longer.
func ResultOf(r orders.Result) Result {
	return Result{ID: fmt.Sprintf("%.200s", r.ID), Revision: r.Revision, Result: r.Outcome, Reason: fmt.Sprintf("%.500s", r.Reason)}
}

// Order is an order and its progress.
type Order struct {
	ID       string `json:"id"`
	Revision int64  `json:"revision"`
	Glass    string `json:"glass"`
	report.SizeJSON
	Units       glass.Unit `json:"units"`
	Quantity    int        `json:"quantity"`
	Rotate      bool       `json:"rotate"`
	Due         string     `json:"due,omitempty"`
	DueLocal    string     `json:"due_local,omitempty"` // the same in the plant's zone, where a running line tells it
	Customer    string     `json:"customer,omitempty"`
	Probability float64    `json:"probability"`
	Priority    int        `json:"priority,omitempty"`
	Uncut       bool       `json:"uncut,omitempty"`
	Cut         int        `json:"cut"`
	Outlook
}

// OrderOf returns the JSON form of an order.
func OrderOf(o store.Order, unit glass.Unit) Order {
	return Order{
		o.ID, o.Revision, o.Glass, report.Size(o.Size, unit), unit, o.Quantity, o.Rotate,
		plant.DueOf(o.Order).String(), "", o.Customer, float64(1000-o.Doubt) / 1000, o.Priority, o.Uncut, o.Cut, Outlook{},
	}
}

// PlantOrderOf is OrderOf for the people of a plant.
func PlantOrderOf(o store.Order, c *plant.Settings) Order {
	out := OrderOf(o, c.Unit)
	out.DueLocal = out.Due
	if due := plant.DueOf(o.Order); !due.IsDate {
		out.DueLocal = moment(due.Time(), c)
	}
	return out
}

// Orders returns the open orders, those due soonest first.
func Orders(s *line.State) []Order {
	orders := []Order{}
	for _, order := range s.Orders.Sorted() {
		own := PlantOrderOf(order, s.Settings)
		own.Outlook = OutlookOf(s, order.ID)
		orders = append(orders, own)
	}
	return orders
}
