package main

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"linectl/internal/api"
	"linectl/internal/report"
	"linectl/internal/words"
)

func statusCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "status", Short: "Show a running line at a glance", Args: cobra.NoArgs}
	c := newClient(cmd)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error { return present(cmd, c, "status", nil, statusText) }
	return cmd
}

func statusText(t *report.Text, s api.Status) {
	plc := "link " + s.PLC.Link.Link
	if s.PLC.State != "" {
		plc = fmt.Sprintf("%s, with %s on the ribbon", s.PLC.State, cmp.Or(s.PLC.Glass, "no known glass"))
	}
	facts := [][]string{{"Line", s.Line}, {"PLC", plc}, {"Broker", "link " + s.Broker.Link}}
	if f := s.Floor; f.RackCapacity > 0 {
		facts = append(facts, []string{"Racks", words.SquareMetres(f.Racked) + " of " + words.SquareMetres(f.RackCapacity)})
	}
	for _, still := range s.Stills {
		name := "The line stands still"
		if still.Table != "" {
			name = "Table " + still.Table + " stands still"
		}
		facts = append(facts, []string{name, still.Why})
	}
	if waiting := s.Floor.Waiting; waiting > 0 {
		facts = append(facts, []string{"Waiting for partners", words.Counted(waiting, "order")})
	}
	t.Table(facts)
	for _, outage := range s.Floor.Outages {
		outageText(t, outage)
	}
	for _, alarm := range s.Alarms {
		t.Line("ALARM %s: %s\n", alarm.Code, alarm.Text)
	}
	for _, g := range s.Glass {
		t.Line("%s: %s, %s to cut, waste %.2f%%", g.Name, words.Counted(g.Orders, "open order"), words.Counted(g.PanesLeft, "pane"), g.WastePercent)
		if until := string(g.Campaign.Until); until != "" {
			t.Line("It is on the ribbon until %s.", api.Minute(until))
		}
		if returns := string(g.Campaign.Returns); returns != "" {
			t.Line("It returns to the ribbon at %s.", api.Minute(returns))
		}
		if g.Stock != nil {
			coverLine(t, *g.Stock)
		}
		rows := [][]string{{fmt.Sprintf("BLANK (%s)", s.Units), "MADE", "TO MAKE", "ON RACKS"}}
		for _, b := range g.Blanks {
			rows = append(rows, []string{sizeText(b.SizeJSON), words.Count(b.Made), words.Count(b.ToMake), words.Count(b.OnRacks)})
		}
		t.Table(rows)
		if p := g.Proposal; p != nil {
			t.Line("Proposal %d has the sizes %s. It %s.\n'linectl approve %[1]d' adopts it.\n", p.ID, sizeText(p.Blanks...), p.Why)
		}
	}
}

func sizeText(sizes ...report.SizeJSON) string {
	texts := make([]string, len(sizes))
	for i, size := range sizes {
		texts[i] = fmt.Sprintf("%s × %s", size.Width, size.Length)
	}
	return strings.Join(texts, ", ")
}
