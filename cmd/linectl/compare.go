package main

import (
	"fmt"
	"path/filepath"

	"github.com/spf13/cobra"

	"linectl/internal/orderfile"
	"linectl/internal/simulate"
)

const usualSeeds, mostSeeds = 3, 50

// compare plays the configuration as it is beside a second game, with the same seeds.
func (f *simulateFlags) compare(cmd *cobra.Command, history orderfile.File, second game) error {
	settings, err := loadSettings(f.config)
	if err != nil {
		return err
	}
	first, err := f.setUp(cmd, settings, history)
	if err != nil {
		return err
	}
	var c simulate.Comparison
	c.Sides[0].Name, c.Sides[1].Name = filepath.Base(f.config), filepath.Base(f.against)
	for _, name := range []string{"blanks", "patterns", "rack-capacity"} {
		if flag := cmd.Flag(name); flag.Changed {
			c.Sides[1].Name += fmt.Sprintf(" --%s %s", name, flag.Value)
		}
	}
	for seed := f.seed; len(c.Seeds) < f.seeds; seed++ {
		c.Seeds = append(c.Seeds, seed)
		for i, g := range []game{first, second} {
			g.options.Seed = seed
			run, err := f.play(cmd, g, fmt.Sprintf("%s, seed %d, ", c.Sides[i].Name, seed))
			if err != nil {
				return fmt.Errorf("%s: %w", c.Sides[i].Name, err)
			}
			c.Sides[i].Runs = append(c.Sides[i].Runs, run)
		}
	}
	return f.print(cmd, c, history.Name)
}
