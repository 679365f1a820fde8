// Package configs holds the demo's configuration and a book of orders. The commented sample
// configuration, linectl.toml, lies beside them, as do plant.toml and its files for simulate.
package configs

import _ "embed"

var (
	//go:embed demo.toml
	demo string
	//go:embed orders.csv
	orders string
)

// Demo returns the demo's configuration.
func Demo() []byte { return []byte(demo) }

// Orders returns a book of 33 orders, as CSV.
func Orders() []byte { return []byte(orders) }
