package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"linectl/cutter"
	"linectl/glass"
	"linectl/internal/orderfile"
)

// orderingFlags are those of cut under which the order of the sheets and the panes matters.
type orderingFlags struct {
	defects        string
	xyz            bool
	xStrip, yStrip string
}

func (f *orderingFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar(&f.defects, "defects", "", "cut around the defects in this `file`: sheet,x,y,width,length")
	flags.BoolVar(&f.xyz, "xyz", false, "plan the X, Y, Z and W cuts of an automatic table, in place of --stages")
	flags.StringVar(&f.xStrip, "x-strip", "", "xyz: the widths `MIN:MAX` of an X strip that is cut further (default any)")
	flags.StringVar(&f.yStrip, "y-strip", "0", "xyz: the least `length` of a Y strip that is cut further")
}

// table returns the automatic table, or nil.
func (f *cutFlags) table(cmd *cobra.Command) *cutter.XYZ {
	o := f.ordering
	for _, name := range []string{"x-strip", "y-strip"} {
		if cmd.Flag(name).Changed && !o.xyz {
			f.fail(name, errors.New("it needs --xyz"))
		}
	}
	if o.defects != "" && f.allGlass {
		f.fail("defects", errors.New("its sheets are of one glass: pick that with --glass, in place of --all-glass"))
	}
	if !o.xyz {
		return nil
	}
	if cmd.Flag("stages").Changed {
		f.fail("xyz", errors.New("it takes the place of --stages: give one of them"))
	}
	table := &cutter.XYZ{LeastY: f.length("y-strip", o.yStrip)}
	if o.xStrip == "" {
		return table
	}
	if !strings.Contains(o.xStrip, ":") {
		f.fail("x-strip", errors.New("give the least and the most width, such as 100:3500"))
		return table
	}
	faults := len(f.faults)
	table.LeastX, table.MostX = f.span("x-strip", o.xStrip)
	if len(f.faults) == faults && table.MostX < max(table.LeastX, 1) {
		f.fail("x-strip", fmt.Errorf("%q allows no width: give the least first", o.xStrip))
	}
	return table
}

func (f *cutFlags) readDefects(cmd *cobra.Command, stock []glass.Stock) ([]cutter.Defect, error) {
	if f.ordering.defects == "" {
		return nil, nil
	}
	file, err := open(cmd, f.ordering.defects)
	if err != nil {
		return nil, err
	}
	var sizes []glass.Size
	for _, s := range stock {
		if s.Quantity > 0 && !slices.Contains(sizes, s.Size) {
			sizes = append(sizes, s.Size)
		}
	}
	list, err := orderfile.ReadDefects(file, orderfile.Options{Unit: f.Unit, FileUnit: f.FileUnit, Decimal: f.Decimal, Encoding: f.Encoding, Note: f.Note}, sizes)
	if err != nil {
		return nil, err
	}
	sayRead(cmd, list.Reading)
	if len(sizes) > 1 && len(list.Defects) > 0 {
		f.Note("the stock has several sizes, and the plan chooses which each numbered sheet is: see that the flawed ones are of those")
	}
	return list.Defects, nil
}

func stacksOf(orders []orderfile.Order) map[string]cutter.Stacking {
	stacks := map[string]cutter.Stacking{}
	for _, order := range orders {
		if order.Stack != "" {
			stacks[order.ID] = cutter.Stacking{Stack: order.Stack, Sequence: order.Sequence}
		}
	}
	return stacks
}
