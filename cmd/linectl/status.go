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
		plc = fmt.Sprintf("%s, with %s on the ribbon", s.PLC.State, cmp.Or(s.PLC.Glass, "an unknown glass"))
	}
	t.Table([][]string{{"Line", s.Line}, {"PLC", plc}, {"Broker", "link " + s.Broker.Link}})
	for _, alarm := range s.Alarms {
		t.Line("ALARM %s: %s\n", alarm.Code, alarm.Text)
	}
	for _, g := range s.Glass {
		t.Line("%s: %s, %s to cut, waste %.2f%%", g.Name, words.Counted(g.Orders, "open order"), words.Counted(g.PanesLeft, "pane"), g.WastePercent)
		rows := [][]string{{fmt.Sprintf("BLANK (%s)", s.Units), "MADE", "TO MAKE", "ON RACKS"}}
		for _, b := range g.Blanks {
			rows = append(rows, []string{sizeText(b.SizeJSON), words.Count(b.Made), words.Count(b.ToMake), words.Count(b.OnRacks)})
		}
		t.Table(rows)
		if p := g.Proposal; p != nil {
			t.Line("Proposal %d %s (%s): %s\n'linectl approve %[1]d' adopts it.\n", p.ID, p.Why, p.Status, sizeText(p.Blanks...))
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
