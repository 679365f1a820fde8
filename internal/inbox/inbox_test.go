package inbox_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"linectl/internal/inbox"
	"linectl/internal/orderfile"
	"linectl/internal/testkit"
)

const settle = 5 * time.Second

// rig is an inbox whose line refuses what says "bad".
type rig struct {
	*testing.T
	inbox.Inbox
	now     time.Time
	tickets []string
	texts   []string
	failure error
}

func newRig(t *testing.T) *rig {
	r := &rig{T: t, now: time.Date(2027, 4, 3, 8, 0, 0, 0, time.UTC)}
	r.Inbox = inbox.Inbox{Folder: t.TempDir(), Settle: settle, Book: func(ticket string, file orderfile.File, fault error) (inbox.Result, error) {
		r.tickets, r.texts = append(r.tickets, ticket), append(r.texts, string(file.Data))
		return inbox.Result{Refused: fault != nil || string(file.Data) == "bad", Text: fmt.Sprint(file.Name, " ", fault)}, r.failure
	}}
	return r
}

func (r *rig) put(name, text string) {
	testkit.Must(r, os.WriteFile(filepath.Join(r.Folder, name), []byte(text), 0o600))
}

func (r *rig) pollAfter(span time.Duration) error {
	r.now = r.now.Add(span)
	return r.Poll(r.now)
}

func (r *rig) takeAll() { testkit.Must(r, errors.Join(r.pollAfter(0), r.pollAfter(settle))) }

func (r *rig) filed(folder string) (names []string) {
	entries, err := os.ReadDir(filepath.Join(r.Folder, folder))
	testkit.Must(r, err)
	for _, entry := range entries {
		if !entry.IsDir() {
			names = append(names, entry.Name())
		}
	}
	return names
}

func TestAFileIsTakenOnlyOnceItHasStoppedChanging(t *testing.T) {
	r := newRig(t)
	r.put("a.csv", "half")
	r.put("b.csv.part", "unfinished")
	r.put("~$a.xlsx", "a lock")
	testkit.Must(t, r.pollAfter(0))
	r.put("a.csv", "half and all")
	testkit.Must(t, errors.Join(r.pollAfter(settle), r.pollAfter(settle-1)))
	if len(r.texts) > 0 {
		t.Fatalf("took %q", r.texts)
	}
	testkit.Must(t, errors.Join(r.pollAfter(1), r.pollAfter(settle)))
	want := []string{"20270403-080010.000-a.csv", "20270403-080010.000-a.csv.result.txt"}
	if fmt.Sprint(r.texts) != "[half and all]" || !slices.Equal(r.filed(inbox.Done), want) || len(r.filed(".")) != 2 {
		t.Errorf("took %q, filed %q, left %q", r.texts, r.filed(inbox.Done), r.filed("."))
	}
}

func TestFilesAreTakenOldestFirstAndNoneReplacesAnother(t *testing.T) {
	r := newRig(t)
	r.put("a.csv", "second")
	r.put("z.csv", "first")
	testkit.Must(t, os.Chtimes(filepath.Join(r.Folder, "z.csv"), time.Time{}, time.Now().Add(-time.Hour)))
	r.takeAll()
	r.put("a.csv", "third")
	r.put(strings.Repeat("ü", 125), "bad")
	r.takeAll()
	if fmt.Sprint(r.texts[:2]) != "[first second]" || len(r.filed(inbox.Done)) != 6 || len(r.filed(inbox.Refused)) != 2 {
		t.Errorf("took %q, filed %q and %q", r.texts, r.filed(inbox.Done), r.filed(inbox.Refused))
	}
}

func TestAFileThatWasInterruptedComesAgainFirstUnderItsTicket(t *testing.T) {
	r := newRig(t)
	r.put("a.csv", "first")
	r.failure = errors.New("the disk is full")
	if err := errors.Join(r.pollAfter(0), r.pollAfter(settle)); !errors.Is(err, r.failure) {
		t.Fatal(err)
	}
	r.put("b.csv", "second")
	r.Inbox, r.failure = inbox.Inbox{Folder: r.Folder, Settle: settle, Book: r.Book}, nil
	r.takeAll()
	if fmt.Sprint(r.texts) != "[first first second]" || r.tickets[0] != r.tickets[1] || len(r.filed(inbox.Done)) != 4 {
		t.Errorf("took %q as %q", r.texts, r.tickets)
	}
}

func TestALinkIsRefusedUnread(t *testing.T) {
	r := newRig(t)
	other := filepath.Join(t.TempDir(), "other.csv")
	testkit.Must(t, errors.Join(os.WriteFile(other, []byte("private"), 0o600), os.Symlink(other, filepath.Join(r.Folder, "a.csv"))))
	r.takeAll()
	if fmt.Sprint(r.texts) != "[]" || len(r.filed(inbox.Refused)) != 2 {
		t.Errorf("took %q, refused %q", r.texts, r.filed(inbox.Refused))
	}
}
