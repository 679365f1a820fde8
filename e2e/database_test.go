package e2e

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"

	"linectl/glass"
	"linectl/internal/api"
	"linectl/internal/sample"
	"linectl/internal/testkit"
)

func (p *plant) database() string { return filepath.Join(p.folder, "linectl.db") }

// lastNumber waits for the notice that an order has some good panes, and returns its number.
func (p *plant) lastNumber(id string, cut int) int64 {
	p.Helper()
	p.expect(true, "", "orders", "progress", id, fmt.Sprint(cut), "counted")
	p.hear("orders/progress", fmt.Sprintf(`"cut":%d,`, cut))
	var notice api.Notice
	notices := p.messages("orders/progress")
	testkit.Must(p, json.Unmarshal([]byte(notices[len(notices)-1]), &notice))
	return notice.Number
}

func TestALostDatabaseIsNoticedByEitherLink(t *testing.T) {
	t.Parallel()
	for sign, otherLink := range map[string]string{"The broker has a session": "plc.url", "The PLC has a recipe": "mqtt.url"} {
		p := running(t)
		p.publish("orders", orderJSON(1, sample.Book(1, 1)...))
		p.until("blanks are made", making)
		testkit.Must(t, p.daemon.end(syscall.SIGTERM))
		testkit.Must(t, os.Truncate(p.database(), 0))
		p.config[otherLink] = "tcp://" + testkit.FreeAddress(t)
		p.launch()
		p.until(sign, func(s api.Status) bool {
			return alarmed(s, "counts-lost") && slices.ContainsFunc(s.Alarms, func(a api.Alarm) bool { return a.Code == "orders-lost" && strings.HasPrefix(a.Text, sign) })
		})
	}
}

func TestADatabaseThatIsDeletedUnderTheDaemonIsRescued(t *testing.T) {
	t.Parallel()
	p, book := running(t), sample.Book(2, 1)
	p.publish("orders", orderJSON(1, book[0]))
	p.storedOnce(book[:1])
	for _, suffix := range []string{"", "-wal", "-shm"} {
		testkit.Must(t, os.Remove(p.database()+suffix))
	}
	p.hear("status", "has been deleted or replaced")
	p.publish("orders", orderJSON(1, book[1]))
	testkit.Must(t, p.daemon.end(syscall.SIGTERM))
	rescued, _ := filepath.Glob(p.database() + ".rescued-*")
	if len(rescued) != 1 {
		t.Fatal(rescued)
	}
	p.expect(true, "is restored", "restore", rescued[0])
	p.start()
	p.storedOnce(book)
}

func TestNoticeNumbersRiseAcrossEveryRestore(t *testing.T) {
	t.Parallel()
	p, backup := running(t), filepath.Join(t.TempDir(), "backup.db")
	p.publish("orders", orderJSON(1, glass.Order{ID: "A", Size: sample.MM(900, 700), Quantity: 400}))
	p.awaitOrder("A")
	p.expect(true, "backed up", "backup", backup)
	last, cut := int64(0), 0
	for range 3 {
		for range 5 {
			cut++
			number := p.lastNumber("A", cut)
			if number <= last {
				t.Fatalf("%d comes after %d", number, last)
			}
			last = number
		}
		testkit.Must(t, p.daemon.end(syscall.SIGTERM))
		p.expect(true, "is restored", "restore", backup)
		p.start()
	}
}
