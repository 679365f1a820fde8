package e2e

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"linectl/internal/api"
	"linectl/internal/testkit"
)

func withInbox(t *testing.T) *plant {
	p := newPlant(t)
	p.config["files"], p.config["mqtt"] = "inbox = 'in'\nsettle = '100ms'", "embedded = true"
	testkit.Must(t, os.Mkdir(filepath.Join(p.folder, "in"), 0o750))
	p.start()
	return p
}

// results returns those in done or refused, once there are so many.
func (p *plant) results(folder string, count int) (texts []string) {
	p.Helper()
	var paths []string
	testkit.Eventually(p, fmt.Sprint(count, " files are in ", folder), func() bool {
		paths, _ = filepath.Glob(filepath.Join(p.folder, "in", folder, "*.csv"))
		return len(paths) == count
	})
	for _, path := range paths {
		text, err := os.ReadFile(path + ".result.txt")
		testkit.Must(p, err)
		texts = append(texts, string(text))
	}
	return texts
}

func TestAPlannerExplainsASourceOnceAndTheInboxTakesItsFiles(t *testing.T) {
	t.Parallel()
	const header = "Nalog 118\nNaziv;Širina;Visina;Kom\n"
	p := withInbox(t)
	p.file("in/monday.csv", header+"vrata;80;190;1\nprozor;60;90;4\n;;;17\n")
	if said := p.results("refused", 1)[0]; !strings.Contains(said, "no header names a width") {
		t.Error(said)
	}
	b := p.browse("/")
	b.see("The order file monday.csv was refused")

	b.open("/orders")
	b.tap("details:nth-of-type(2) summary")
	refused, _ := filepath.Glob(filepath.Join(p.folder, "in", "refused", "*.csv"))
	b.upload("#upload", refused[0])
	b.tap("#upload button")
	b.see("prozor")
	for _, step := range [][3]string{{"#column-2", "width", "no header"}, {"#column-3", "length", "none is the quantity"}, {"#column-4", "quantity", "it has no size"}} {
		b.choose(step[0], step[1])
		b.await(`!document.querySelector("#verdict.stale")`)
		b.see(step[2])
	}
	b.tap("#cells tbody tr:nth-child(3) th")
	b.tap("#cells tbody tr:nth-child(4) th")
	b.see("2 rows, 5 panes")
	b.choose("[name=file-units]", "cm")
	b.see("2 rows, 5 panes, 3.68 m², sizes in cm")
	b.await(`document.querySelector("#layout-name").value = "Split"`)
	b.tap("#save-layout")
	b.see("Files with this header will be read by it")
	b.shoot("layout")

	p.file("in/tuesday.csv", header+"vrata;85;200;2\nprozor;60;90;1\npolica;30;70;6\n;;;9\n")
	if said := p.results("done", 1)[0]; !strings.Contains(said, `3 rows, 9 panes, 5.20 m², sizes in cm, no glass named, by the layout "Split"`) {
		t.Error(said)
	}
	if orders := get[[]api.Order](p, "orders"); len(orders) != 3 {
		t.Errorf("%+v", orders)
	}
}

func TestAFileInTheInboxIsAppliedWholeAndReplacesOnlyByOrderNumbers(t *testing.T) {
	t.Parallel()
	p := withInbox(t)
	for i, text := range []string{"label,w,h\nDoor,900,600", "label,w,h\nDoor,800,600", "order,w,h\nSO-1,700,600", "order,w,h\nSO-1,750,600"} {
		p.file("in/orders.csv", text)
		p.results("done", i+1)
	}
	p.file("in/orders.csv", "order,w,h,glass\nSO-2,900,600,clear\nSO-3,900,600,bronze")
	if said := p.results("refused", 1)[0]; !strings.Contains(said, "bronze") {
		t.Error(said)
	}
	var widths []string
	for _, order := range get[[]api.Order](p, "orders") {
		widths = append(widths, string(order.Width))
	}
	slices.Sort(widths)
	if fmt.Sprint(widths) != "[750 800 900]" {
		t.Error(widths)
	}
}

func TestAnInboxThatCannotBeWorkedRaisesTheAlarmUntilItCan(t *testing.T) {
	t.Parallel()
	p := withInbox(t)
	done := filepath.Join(p.folder, "in", "done")
	testkit.Eventually(t, "done is a file", func() bool { return os.Remove(done) == nil && os.WriteFile(done, nil, 0o600) == nil })
	p.file("in/a.csv", "w,h\n900,600")
	p.until("the alarm stands", func(s api.Status) bool { return alarmed(s, "inbox") })
	testkit.Must(t, os.Remove(done))
	p.results("done", 1)
	p.until("the alarm is over", func(s api.Status) bool { return !alarmed(s, "inbox") })
}

func TestKillsLoseNoFileAndBookNoneTwice(t *testing.T) {
	t.Parallel()
	const kills, each = 15, 20
	p := withInbox(t)
	random := rand.New(rand.NewPCG(1, 2))
	for round := range kills {
		for i := range each {
			p.file(fmt.Sprintf("in/%d-%d.csv", round, i), fmt.Sprintf("order,w,h\nSO-%d-%d,900,600", round, i))
		}
		testkit.Eventually(t, "the first is taken", func() bool {
			left, _ := filepath.Glob(filepath.Join(p.folder, "in", "*.csv"))
			return len(left) < each
		})
		time.Sleep(time.Duration(random.IntN(10_000)) * time.Microsecond)
		_ = p.daemon.end(syscall.SIGKILL)
		p.launch()
	}
	for _, said := range p.results("done", kills*each) {
		if strings.Contains(said, "nothing in it has changed") {
			t.Errorf("it was booked twice: %s", said)
		}
	}
	if orders := get[[]api.Order](p, "orders"); len(orders) != kills*each {
		t.Errorf("%d orders", len(orders))
	}
}
