// Package alarm names what needs a person. docs/operations.md says what to do about each.
package alarm

import (
	"fmt"
	"slices"
	"time"
)

// Code names an alarm, for programs too.
type Code string

// These stand for as long as their cause.
const (
	Store        Code = "store"
	StoreDamaged Code = "store-damaged"
	PLCLink      Code = "plc-link"
	PLCShared    Code = "plc-shared"
	PLCLocal     Code = "plc-local"
	PLCFault     Code = "plc-fault"
	PLCRefused   Code = "plc-refused"
	PLCStalled   Code = "plc-stalled"
	PLCVerdict   Code = "plc-verdict"
	Ribbon       Code = "ribbon"
	Campaign     Code = "campaign"
	BrokerLink   Code = "broker-link"
	BrokerAccess Code = "broker-access"
	BrokerRetain Code = "broker-retain"
	BrokerID     Code = "broker-id"
	Inbox        Code = "inbox"
	Search       Code = "search"
	Forecast     Code = "forecast"
	DryRun       Code = "dry-run"
	Sizes        Code = "sizes"
	Sliver       Code = "sliver"
	Unplaced     Code = "unplaced"
	Late         Code = "late"
	Racks        Code = "racks"
	Stock        Code = "stock"
	History      Code = "history"
	Standstill   Code = "standstill"
	Glass        Code = "glass"
)

// These are latched: they stay until someone acknowledges them.
const (
	OrdersLost   Code = "orders-lost"
	CountsLost   Code = "counts-lost"
	OrderDropped Code = "order-dropped"
	FileRefused  Code = "file-refused"
	Failure      Code = "failure"
)

// Alarm is something that needs a person.
type Alarm struct {
	Code    Code      `json:"Code"`
	Glass   string    `json:"Glass,omitzero"` // if it is of one
	Text    string    `json:"Text"`
	Latched bool      `json:"Latched"` // it stays until someone clears it
	Weight  Weight    `json:"Weight"`
	Since   time.Time `json:"Since"`
}

// Key tells an alarm from all others that stand.
type Key struct {
	Code  Code
	Glass string
}

// Key returns the alarm's.
func (a Alarm) Key() Key { return Key{a.Code, a.Glass} }

func (k Key) String() string {
	if k.Glass == "" {
		return string(k.Code)
	}
	return fmt.Sprintf("%s of %s", k.Code, k.Glass)
}

// Weight is how soon an alarm needs a person.
type Weight string

// The weights.
const (
	Urgent  Weight = "urgent"  // the line stands still, or orders or counts may be lost
	Warning Weight = "warning" // within the shift
	Info    Weight = "info"
)

// Weight returns how soon the alarm needs a person.
func (c Code) Weight() Weight {
	switch c {
	case DryRun, History, Sliver, Sizes, BrokerRetain:
		return Info
	case Late, Standstill, Campaign, Stock, Unplaced, Glass, Search, Forecast, PLCLocal, CountsLost:
		return Warning
	}
	return Urgent
}

// List is the alarms that stand.
type List []Alarm

// If adds an alarm if it is raised.
func (l *List) If(raised bool, code Code, format string, args ...any) {
	if raised {
		*l = append(*l, Alarm{Code: code, Text: fmt.Sprintf(format, args...), Weight: code.Weight()})
	}
}

// Sort puts the heaviest first.
func (l List) Sort() {
	order := []Weight{Urgent, Warning, Info}
	slices.SortStableFunc(l, func(a, b Alarm) int { return slices.Index(order, a.Weight) - slices.Index(order, b.Weight) })
}
