// Package config reads and checks the daemon's TOML file. docs/config.md lists
// its keys.
package config

import (
	"fmt"
	"time"

	"linectl/floatline"
	"linectl/internal/locale"
	"linectl/internal/plant"
)

// Config is a checked configuration, with every default filled in.
type Config struct {
	plant.Settings
	Planning       Planning
	MQTT           MQTT
	PLC            PLC
	Panel          Panel
	Store          Store
	Files          Files
	Languages      locale.Languages
	TableLanguages map[string]string
	// Sealed lists the credentials that only the running service can read.
	Sealed []string
}

// Duration is a time.Duration that is written like "10s".
type Duration struct {
	time.Duration
	unreadable string // what was written, if it is no duration
}

// UnmarshalText leaves its faults to the check, which knows the key.
func (d *Duration) UnmarshalText(text []byte) error {
	lasts, err := time.ParseDuration(string(text))
	*d = Duration{Duration: lasts}
	if err != nil {
		d.unreadable = fmt.Sprintf("%.40q", text)
	}
	return nil
}

// Planning steers the background searches.
type Planning struct {
	TimeLimit Duration   `toml:"time_limit"`
	MinSaving plant.Area `toml:"min_saving"`
	CPUShare  int        `toml:"cpu_share"` // percent
}

// MQTT is the link to the broker.
type MQTT struct {
	URL          string `toml:"url"`
	Prefix       string `toml:"prefix"`
	ClientID     string `toml:"client_id"`
	Username     string `toml:"username"`
	PasswordFile string `toml:"password_file"`
	CAFile       string `toml:"ca_file"`
	CertFile     string `toml:"cert_file"`
	KeyFile      string `toml:"key_file"`
	Embedded     bool   `toml:"embedded"`
	QueueLimit   int    `toml:"queue_limit"`
}

// PLC is the link to the PLC.
type PLC struct {
	URL          string   `toml:"url"`
	Unit         uint8    `toml:"unit"`
	Base         uint16   `toml:"base"`
	WordOrder    string   `toml:"word_order"`
	Poll         Duration `toml:"poll"`
	Timeout      Duration `toml:"timeout"`
	Baud         int      `toml:"baud"`
	Parity       string   `toml:"parity"`
	StopBits     int      `toml:"stop_bits"`
	DryRun       bool     `toml:"dry_run"`
	MaxRegisters int      `toml:"max_registers"`
}

// Address returns how to reach the PLC.
func (p PLC) Address() floatline.Address {
	return floatline.Address{URL: p.URL, Unit: p.Unit, Timeout: p.Timeout.Duration, Baud: p.Baud, Parity: p.Parity, StopBits: p.StopBits}
}

// Client returns the handshake over some registers.
func (p PLC) Client(registers floatline.Registers) floatline.Client {
	return floatline.Client{Registers: registers, Map: floatline.Map{Base: p.Base, LowWordFirst: p.WordOrder == "low-first"}, MaxRegisters: p.MaxRegisters}
}

// Panel is the web server.
type Panel struct {
	Listen   string   `toml:"listen"`
	Hosts    []string `toml:"hosts"`
	CertFile string   `toml:"cert_file"`
	KeyFile  string   `toml:"key_file"`
	Users    []User   `toml:"user"`
	// Language is the cutters', unless a user or a table has another.
	Language   string `toml:"language"`
	Catalogues string `toml:"catalogues"` // the plant's own folder
}

// Role says what a user may change.
type Role string

// A planner may do all that a cutter may.
const (
	Cutter  Role = "cutter"
	Planner Role = "planner"
)

// User is someone who may change things.
type User struct {
	Name     string `toml:"name"`
	Role     Role   `toml:"role"`
	Hash     string `toml:"hash"` // bcrypt
	Language string `toml:"language,omitempty"`
}

// Store is the database.
type Store struct {
	Path     string `toml:"path"`
	KeepDays int    `toml:"keep_days"`
}

// Files is where order files come from, and where their layouts are kept.
type Files struct {
	Inbox   string   `toml:"inbox"` // "" for none
	Settle  Duration `toml:"settle"`
	Layouts string   `toml:"layouts"`
}
