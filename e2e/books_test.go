package e2e

import (
	"fmt"
	"net/http"
	"path/filepath"
	"slices"
	"syscall"
	"testing"

	"linectl/glass"
	"linectl/internal/api"
	"linectl/internal/sample"
	"linectl/internal/testkit"
)

func TestAfterARestoreAPlannerSetsProgressAndNoPaneIsCutTwice(t *testing.T) {
	t.Parallel()
	p := running(t)
	p.publish("orders", orderJSON(1, glass.Order{ID: "A/1", Size: sample.MM(1000, 700), Quantity: 40}))
	blank := p.until("the blanks are made", allMade).Glass[0].Blanks[0]
	backup := filepath.Join(p.folder, "backup.db")
	p.expect(true, "backed up", "backup", backup)
	cut := p.cut(2)
	testkit.Must(t, p.daemon.end(syscall.SIGTERM))
	p.expect(true, "is restored", "restore", backup)
	p.start()

	p.expect(true, fmt.Sprintf("A/1 is open, with %d of 40 panes cut", cut), "orders", "progress", "A/1", fmt.Sprint(cut), "cut since the backup")
	p.expect(true, "The count is now", "racks", "set", fmt.Sprint(blank.Width, "x", blank.Length), fmt.Sprint(blank.Made-2), "cut since the backup", "--miscount")
	if total := cut + p.cut(0); total != 40 {
		t.Errorf("%d panes are cut for 40", total)
	}
	p.expect(true, "finished", "orders", "--closed", "--find", "a/")
	p.expect(true, "progress set from 0 to", "orders", "show", "A/1")
	p.expect(true, fmt.Sprintf("cut %d sheets of", blank.Made-2), "orders", "show", "A/1")
	p.expect(false, `order "B" is unknown`, "orders", "show", "B")
	if shift := get[api.History](p, "history/shifts"); shift.Rows[0][slices.Index(shift.Columns, "lost_m2")] != "0.00" {
		t.Errorf("%q", shift)
	}
}

// cut has table 1 cut some sheets of its first pattern, or with 0 all, and returns the panes.
func (p *plant) cut(sheets int) int {
	p.Helper()
	var table api.Table
	testkit.Eventually(p, "a pattern is started", func() bool {
		table = get[api.Table](p, "tables/1")
		if len(table.Queue) == 0 {
			return false
		}
		status, _ := p.request("POST", "/api/v1/tables/1", fmt.Sprintf(`{"version": %d, "action": "start", "pattern": %q, "sheets": %d}`, table.Version, table.Queue[0].ID, sheets))
		return status == http.StatusOK
	})
	table = get[api.Table](p, "tables/1")
	if status, body := p.request("POST", "/api/v1/tables/1", fmt.Sprintf(`{"version": %d, "action": "done", "sheets": %d}`, table.Version, table.Batch.Count)); status != http.StatusOK {
		p.Fatal(body)
	}
	return table.Batch.Count * len(table.Batch.Panes)
}

func TestScrappingOnTheCommandLine(t *testing.T) {
	t.Parallel()
	p := running(t)
	p.expect(true, "now 4", "racks", "set", "600x900", "4", "found")
	p.expect(true, "Scrapped: 1 piece.", "racks", "scrap", "600x900", "scratched", "--keep", "3")
	p.expect(false, "remnants need --days", "racks", "scrap", "remnants", "clean-up")
	p.expect(true, "Scrapped: 0 pieces.", "racks", "scrap", "remnants", "clean-up", "--days", "2")
	p.expect(true, "Scrapped: 3 pieces.", "racks", "scrap", "remnants", "clean-up", "--days", "0")
	p.expect(true, "rack,scrapped,,600 × 900,3,1.62,clean-up", "history", "ledger", "--csv")
}

func TestAPlannerLooksUpAnOrderSetsItsProgressAndScraps(t *testing.T) {
	t.Parallel()
	p := running(t)
	p.publish("orders", orderJSON(1, glass.Order{ID: "A", Size: sample.MM(900, 700), Quantity: 12}))
	p.until("the blanks are made", allMade)
	p.cut(0)
	b := p.browse("/orders")
	b.tap(`a[href^="/orders?closed"]`)
	b.tap(`#closed a`)
	b.see("cut 3 sheets of 1800 × 1400")
	b.tap("summary")
	b.fill("#progress", map[string]string{"cut": "11", "miscount": "true", "reason": "one short"})
	b.tap("#progress button")
	b.see("11 of 12")

	p.expect(true, "now 2", "racks", "set", "600x500", "2", "found")
	b.open("/racks")
	b.tap(`#racks form:has([value="600"]) button`)
	b.await(`!document.querySelector("#question[open] .main").click()`)
	b.await(`!document.body.innerText.includes("600 × 500")`)
	b.open("/history")
	b.see("scrapped stock\t0.60 m²")
}
