package main

import (
	"github.com/spf13/cobra"

	"linectl/floatline"
	"linectl/floatline/plcsim"
	"linectl/glass"
)

func simCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "plc-sim",
		Short: "Simulate the line's PLC, over Modbus TCP",
		Args:  cobra.NoArgs,
	}
	var c plcsim.Config
	flags := cmd.Flags()
	listen := flags.String("listen", "127.0.0.1:5020", "`address` to serve Modbus TCP on")
	width := flags.String("width", "300:3300", "widths that it accepts, `MIN:MAX` in mm")
	length := flags.String("length", "300:7000", "lengths that it accepts, `MIN:MAX` in mm")
	speed := flags.Float64("speed", 12, "ribbon speed in `metres` a minute")
	state := flags.String("state", "running", "running, stopped, local (linectl then sends no recipe) or fault")
	ribbon := flags.String("ribbon", "0", "net `width` of the ribbon in mm; 0 for no limit")
	flags.IntVar(&c.Lanes, "lanes", 0, "most blanks side by side (default any)")
	flags.IntVar(&c.RejectEvery, "reject-every", 0, "reject one of every `N` blanks, and make it again")
	transit := flags.Float64("transit", 0, "`metres` from the cutter to the stacker")
	announce := flags.Bool("announce", false, "have the optional registers: rejects, travel, limits, slot verdicts, transit and filler")
	flags.Uint16Var(&c.Glass, "glass", 1, "`code` of the glass on the ribbon")
	flags.Uint16Var(&c.Base, "base", 0, "`address` of the first register")
	flags.BoolVar(&c.LowWordFirst, "low-word-first", false, "32-bit values have the low word first")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		var f jobFlags
		c.Min.Width, c.Max.Width = f.span("width", *width)
		c.Min.Length, c.Max.Length = f.span("length", *length)
		c.Ribbon = f.length("ribbon", *ribbon)
		if c.Lanes < 0 || c.RejectEvery < 0 || !(*transit >= 0 && *transit <= 1000) {
			return usagef("--lanes and --reject-every cannot be negative, and --transit is from 0 to 1000")
		}
		c.Transit = glass.Length(*transit * float64(glass.M.One()))
		if *announce {
			c.Announce = floatline.AllFeatures
		}
		if err := f.usage(); err != nil {
			return err
		}
		start, known := map[string]floatline.State{
			"running": floatline.Running, "stopped": floatline.Stopped, "local": floatline.Local, "fault": floatline.Fault,
		}[*state]
		if !known || !(*speed >= 0 && *speed <= 1e6) {
			return usagef("--state is running, stopped, local or fault, and --speed is from 0 to 1000000")
		}
		c.Speed = glass.Length(*speed * 1000 * float64(glass.Millimetre))
		c.Log = func(sequence uint16, event string) { cmd.PrintErrf("recipe %d: %s\n", sequence, event) }
		plc := plcsim.New(c)
		plc.SetState(start)
		address, stop, err := plc.Listen(*listen)
		if err != nil {
			return err
		}
		defer stop()
		cmd.PrintErrf("Simulated PLC on tcp://%s, with glass %d on the ribbon. Ctrl-C stops it.\n", address, c.Glass)
		if start == floatline.Local {
			cmd.PrintErrln("It is in local control. linectl sees that, and sends no recipe, so there will be no verdict.")
		}
		plc.Run(cmd.Context())
		return nil
	}
	return cmd
}
