package config

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"os"
	"strings"
	"time"

	"github.com/pelletier/go-toml/v2"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"linectl/internal/locale"
	"linectl/internal/plant"
)

// file is the TOML as it is written.
type file struct {
	Line     lineTable      `toml:"line"`
	Tables   []cuttingTable `toml:"table"`
	Glass    []glassTable   `toml:"glass"`
	Planning Planning       `toml:"planning"`
	Shifts   shiftsTable    `toml:"shifts"`
	MQTT     MQTT           `toml:"mqtt"`
	PLC      PLC            `toml:"plc"`
	Panel    Panel          `toml:"panel"`
	Store    Store          `toml:"store"`
	Files    Files          `toml:"files"`
}

type lineTable struct {
	Name            string    `toml:"name"`
	Units           string    `toml:"units"`
	Currency        string    `toml:"currency"`
	Blanks          int       `toml:"blanks"`
	Width           []written `toml:"width"`
	Length          []written `toml:"length"`
	Step            written   `toml:"step"`
	Ribbon          written   `toml:"ribbon"`
	Lanes           int       `toml:"lanes"`
	CulletCredit    int       `toml:"cullet_credit"`
	Tables          []string  `toml:"tables"`
	RackCapacity    *float64  `toml:"rack_capacity"` // m²
	OpenOrders      *int      `toml:"open_orders"`
	TablePace       *float64  `toml:"table_pace"` // m² an hour
	WaitForPartners bool      `toml:"wait_for_partners"`
}

type cuttingTable struct {
	Name     string    `toml:"name"`
	Pace     *float64  `toml:"pace"` // m² an hour
	SetUp    Duration  `toml:"set_up"`
	Largest  string    `toml:"largest"`
	Hours    *[]string `toml:"hours"`
	Language string    `toml:"language"`
}

type glassTable struct {
	Name        string   `toml:"name"`
	Code        uint16   `toml:"code"`
	Patterns    string   `toml:"patterns"`
	Rotate      bool     `toml:"rotate"`
	Trim        written  `toml:"trim"`
	MinBreak    written  `toml:"min_break"`
	Grind       written  `toml:"grind"`
	Stages      written  `toml:"stages"`
	MaxOrders   int      `toml:"max_orders"`
	Thickness   written  `toml:"thickness"`
	Remnant     string   `toml:"remnant"`
	Filler      string   `toml:"filler"`
	RemnantDays int      `toml:"remnant_days"`
	Blanks      int      `toml:"blanks"`
	Candidates  string   `toml:"candidates"`
	Keep        []string `toml:"keep"`
	Catalogue   []string `toml:"catalogue"`
	MaxChanges  *int     `toml:"max_changes"`
	Speed       *float64 `toml:"speed"` // metres a minute
	Price       *float64 `toml:"price"` // of a square metre
	Pack        *int     `toml:"pack"`
	MakeToStock bool     `toml:"make_to_stock"`
	StockSizes  *int     `toml:"stock_sizes"`
}

type shiftsTable struct {
	Times     []string   `toml:"times"`
	Zone      string     `toml:"zone"`
	Holidays  []written  `toml:"holidays"`
	Policy    string     `toml:"policy"`
	MinSaving plant.Area `toml:"min_saving"`
	Search    Duration   `toml:"search"`
}

// written is a number or a string, digit for digit: no float comes between.
type written struct{ text string }

func (w *written) UnmarshalText(text []byte) error {
	w.text = strings.ReplaceAll(string(text), "_", "")
	return nil
}

func defaults() file {
	return file{
		Line:     lineTable{Units: "mm", Lanes: 1, WaitForPartners: true},
		Planning: Planning{TimeLimit: Duration{Duration: 10 * time.Second}, MinSaving: 1, CPUShare: 25},
		Shifts:   shiftsTable{Zone: "Local", Policy: "approve", MinSaving: 10, Search: Duration{Duration: 2 * time.Minute}},
		MQTT:     MQTT{URL: "tcp://127.0.0.1:1883", QueueLimit: 1000},
		PLC: PLC{
			URL: "tcp://127.0.0.1:5020", Unit: 1, WordOrder: "high-first", Baud: 19200, Parity: "even", StopBits: 1,
			Poll: Duration{Duration: 250 * time.Millisecond}, Timeout: Duration{Duration: time.Second},
		},
		Panel: Panel{Listen: "127.0.0.1:8080", Language: locale.English},
		Store: Store{Path: "linectl.db", KeepDays: 400},
		Files: Files{Settle: Duration{Duration: 5 * time.Second}},
	}
}

// Load reads and checks the file at path. Its error lists every fault.
func Load(path string) (*Config, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	return Parse(path, text)
}

// Parse checks a configuration. Paths in it start from the folder of path.
func Parse(path string, text []byte) (*Config, error) {
	f := defaults()
	text, _, err := transform.Bytes(unicode.BOMOverride(transform.Nop), text)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	if err := toml.NewDecoder(bytes.NewReader(text)).DisallowUnknownFields().Decode(&f); err != nil {
		return nil, placed(path, err)
	}
	c := checker{path: path, lines: keyLines(text)}
	config := c.check(f)
	if len(c.faults) > 0 {
		return nil, errors.Join(c.faults...)
	}
	return config, nil
}

// placed gives a decoder's error its line.
func placed(path string, err error) error {
	if unknown, ok := errors.AsType[*toml.StrictMissingError](err); ok {
		var faults []error
		for _, key := range unknown.Errors {
			line, _ := key.Position()
			faults = append(faults, fmt.Errorf("%s, line %d: the key %s is unknown", path, line, strings.Join(key.Key(), ".")))
		}
		return errors.Join(faults...)
	}
	if bad, ok := errors.AsType[*toml.DecodeError](err); ok {
		line, _ := bad.Position()
		text := strings.TrimPrefix(err.Error(), "toml: ")
		if kind, _, mistyped := strings.Cut(strings.TrimPrefix(text, "cannot decode TOML "), " into struct field"); mistyped {
			text = fmt.Sprintf("%s cannot be a TOML %s", cmp.Or(strings.Join(bad.Key(), "."), "this key"), kind)
		}
		return fmt.Errorf("%s, line %d: %s", path, line, text)
	}
	return fmt.Errorf("%s: %w", path, err)
}
