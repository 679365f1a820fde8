package e2e

import (
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"github.com/simonvetter/modbus"

	"linectl/internal/api"
	"linectl/internal/testkit"
)

// A walk is a page of the manual. These are the parts of it that a reader carries out.
var walkStep = regexp.MustCompile("(?s)as `([^`]+)`:\n\n```\\w+\n(.*?)```|```console\n(.*?)```|<!-- cut all at table (\\w+) -->")

type walk struct {
	*plant
	text    string
	figures *regexp.Regexp // that may differ from the manual's; nil for none
}

// newWalk reads a walk, with free ports in place of the usual ones.
func newWalk(t *testing.T, name string) walk {
	dependOnSources(t)
	text, err := os.ReadFile(filepath.Join("..", "docs", name))
	testkit.Must(t, err)
	p := &plant{TB: t, folder: t.TempDir(), panel: testkit.FreeAddress(t), broker: testkit.FreeAddress(t), plcAddress: testkit.FreeAddress(t)}
	_, brokerPort, _ := net.SplitHostPort(p.broker)
	ports := strings.NewReplacer("127.0.0.1:8080", p.panel, "127.0.0.1:5020", p.plcAddress, "127.0.0.1:1883", p.broker, "-p 1883", "-p "+brokerPort)
	return walk{plant: p, text: ports.Replace(string(text))}
}

func (w walk) follow() {
	for _, step := range walkStep.FindAllStringSubmatch(w.text, -1) {
		switch {
		case step[1] != "":
			w.file(step[1], step[2])
		case step[4] != "":
			w.cutAll(step[4])
		}
		for _, exchange := range strings.Split("\n"+step[3], "\n$ ")[1:] {
			command, answer, _ := strings.Cut(exchange, "\n")
			w.run(command, answer)
		}
	}
}

// run repeats a command until it answers as the manual says, since a reader is slower than a test.
func (w walk) run(command, answer string) {
	want := strings.ReplaceAll(regexp.QuoteMeta(w.plain(answer)), "…", ".*")
	want = strings.NewReplacer(" .* ", ".*", " .*", ".*", ".* ", ".*").Replace(want)
	var said []byte
	defer func() {
		if w.Failed() {
			w.Logf("%s\n%s", command, said)
		}
	}()
	testkit.Eventually(w, command+" answers as the manual says", func() bool {
		shell := exec.Command("sh", "-c", command)
		shell.Dir, shell.Env = w.folder, append(os.Environ(), "LINECTL_URL=http://"+w.panel)
		output, err := os.CreateTemp(w.TempDir(), "") // What runs in the background would keep a pipe open.
		testkit.Must(w, err)
		shell.Stdout, shell.Stderr, shell.SysProcAttr = output, output, &syscall.SysProcAttr{Setpgid: true}
		err = shell.Run()
		if strings.Contains(command, "&") {
			w.Cleanup(func() { _ = syscall.Kill(-shell.Process.Pid, syscall.SIGKILL) })
		}
		said, _ = os.ReadFile(output.Name())
		return output.Close() == nil && err == nil && regexp.MustCompile("^"+want+"$").MatchString(w.plain(string(said)))
	})
}

func (w walk) plain(text string) string {
	if w.figures != nil {
		text = w.figures.ReplaceAllString(text, "#")
	}
	return strings.Join(strings.Fields(text), " ")
}

func (w walk) cutAll(table string) {
	b := w.browse("/table/" + table)
	b.tap("button.start")
	b.tap("#next-cut")
	b.await(`document.getElementById("done").hidden && !document.body.matches(".busy")`)
	b.shoot("first-order")
	b.visit(`a[href="?ask=many"]`)
	b.visit("button.main")
}

func TestTheIntegratorsFirstDay(t *testing.T) {
	t.Parallel()
	testkit.Tool(t, "mosquitto_pub")
	w := newWalk(t, "commissioning.md")
	w.follow()
	plc, err := modbus.NewClient(&modbus.ClientConfiguration{URL: "tcp://" + w.plcAddress})
	testkit.Must(t, err)
	testkit.Must(t, plc.Open())
	defer func() { _ = plc.Close() }()
	rows := regexp.MustCompile(`(?m)^\| (\d+)[\d, ]* \| ([\d, ]+) \|`).FindAllStringSubmatch(w.text, -1)
	for _, row := range rows {
		first, _ := strconv.Atoi(row[1])
		values := strings.Split(row[2], ", ")
		if got, err := plc.ReadRegisters(uint16(first), uint16(len(values)), modbus.HOLDING_REGISTER); err != nil || fmt.Sprint(got) != fmt.Sprint(values) {
			t.Errorf("from register %d: %v, %v; the manual has %v", first, got, err, values)
		}
	}
	if len(rows) == 0 {
		t.Error("the manual has no recipe")
	}
}

func TestThePlannersWeek(t *testing.T) {
	t.Parallel()
	w := newWalk(t, "week.md")
	w.figures = regexp.MustCompile(`\d[\d,.]*\d|\d|\b(Mon|Tue|Wed|Thu|Fri|Sat|Sun)\b`)
	spawn(t, []string{"TMPDIR=" + t.TempDir()}, "linectl", "demo", "--listen", w.panel)
	w.until("blanks are made", making)
	w.follow()
	if order := get[api.Record](w.plant, "order?id=SO-7"); order.Quantity != 400 || order.Due == "" {
		t.Errorf("%+v", order.Order)
	}
}

func TestTheManualsLinksLeadSomewhere(t *testing.T) {
	t.Parallel()
	pages, _ := filepath.Glob("../docs/*.md")
	for _, page := range append(pages, "../README.md") {
		text, err := os.ReadFile(page)
		testkit.Must(t, err)
		for _, link := range regexp.MustCompile(`\]\(([^)#:]*)(?:#([^)]*))?\)`).FindAllStringSubmatch(string(text), -1) {
			target := text
			if link[1] != "" {
				target, err = os.ReadFile(filepath.Join(filepath.Dir(page), link[1]))
			}
			headings := strings.ReplaceAll(regexp.MustCompile(`[^a-z0-9 \n#-]`).ReplaceAllString(strings.ToLower(string(target)), ""), " ", "-")
			if err != nil || link[2] != "" && !strings.Contains(headings, "#-"+link[2]+"\n") {
				t.Errorf("%s: %s leads nowhere", page, link[0])
			}
		}
	}
}
