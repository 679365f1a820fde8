// Package inbox takes order files from a folder, each exactly once.
//
// A file that has stopped changing is moved to taking/ under a new name, its ticket. The line stores the
// ticket with the file's orders. Then the result is written, and the file follows it to done/ or refused/.
// So after a crash, a file is either in the inbox still, or in taking/, where its ticket tells whether it was booked.
package inbox

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"linectl/internal/durable"
	"linectl/internal/orderfile"
)

// The folders inside the inbox.
const (
	taking  = "taking"
	Done    = "done"
	Refused = "refused"
)

const (
	ticketTime   = "20060102-150405.000-"
	resultSuffix = ".result.txt"
	longestName  = 200 // bytes, which leaves room for those two
)

// Result is what became of a file.
type Result struct {
	Refused bool
	Text    string
}

// Book applies a file whole or refuses it; fault is why it could not be opened. It is called again with the
// same ticket if it fails, or if its result is not filed. No other ticket comes in between.
type Book func(ticket string, file orderfile.File, fault error) (Result, error)

// Inbox is a folder that is watched.
type Inbox struct {
	Folder string
	Settle time.Duration // for which a file must not change
	Book   Book

	seen map[string]sighting
}

// sighting is how a file has looked since some time.
type sighting struct {
	size           int64
	changed, since time.Time
}

// Poll takes the files that are ready, the oldest first. After an error it can be called again.
func (in *Inbox) Poll(now time.Time) error {
	for _, folder := range []string{taking, Done, Refused} {
		if err := os.MkdirAll(filepath.Join(in.Folder, folder), 0o770); err != nil {
			return err
		}
	}
	if err := in.finishTaking(); err != nil {
		return err
	}
	ready, err := in.ready(now)
	for i, name := range ready {
		// Taking the others may have been slow. And each ticket has a time of its own.
		if info, gone := os.Lstat(filepath.Join(in.Folder, name)); gone != nil || !in.seen[name].shows(info) {
			continue
		}
		ticket := now.Add(time.Duration(i)*time.Millisecond).Format(ticketTime) + strings.ToValidUTF8(name[max(len(name)-longestName, 0):], "")
		if err := durable.Move(filepath.Join(in.Folder, name), filepath.Join(in.Folder, taking, ticket)); err != nil {
			return err
		}
		delete(in.seen, name)
		if err := in.take(ticket); err != nil {
			return err
		}
	}
	return err
}

func (in *Inbox) finishTaking() error {
	entries, err := os.ReadDir(filepath.Join(in.Folder, taking))
	for _, entry := range entries {
		if err := in.take(entry.Name()); err != nil {
			return err
		}
	}
	return err
}

func (s sighting) shows(info fs.FileInfo) bool {
	return s.size == info.Size() && s.changed.Equal(info.ModTime())
}

// ready returns the files that have not changed for long enough. It trusts no file's own time, as the writer's clock may be wrong.
func (in *Inbox) ready(now time.Time) (names []string, err error) {
	entries, err := os.ReadDir(in.Folder)
	seen := map[string]sighting{}
	for _, entry := range entries {
		name := entry.Name()
		info, gone := entry.Info()
		if gone != nil || entry.IsDir() || unfinished(name) {
			continue
		}
		seen[name] = in.seen[name]
		if !seen[name].shows(info) {
			seen[name] = sighting{info.Size(), info.ModTime(), now}
		}
		if now.Sub(seen[name].since) >= in.Settle {
			names = append(names, name)
		}
	}
	in.seen = seen
	slices.SortStableFunc(names, func(a, b string) int { return seen[a].changed.Compare(seen[b].changed) })
	return names, err
}

// unfinished reports the names that programs give to what they are still writing, and to their own notes.
func unfinished(name string) bool {
	name = strings.ToLower(name)
	draft := slices.Contains([]string{".tmp", ".part", ".partial", ".filepart", ".crdownload"}, filepath.Ext(name))
	return draft || strings.HasPrefix(name, ".") || strings.HasPrefix(name, "~") || name == "thumbs.db" || name == "desktop.ini"
}

func (in *Inbox) take(ticket string) error {
	path := filepath.Join(in.Folder, taking, ticket)
	file, fault := open(path)
	file.Name = ticket
	if len(ticket) > len(ticketTime) {
		file.Name = ticket[len(ticketTime):]
	}
	result, err := in.Book(ticket, file, fault)
	if err != nil {
		return err
	}
	filed := filepath.Join(in.Folder, Done, ticket)
	if result.Refused {
		filed = filepath.Join(in.Folder, Refused, ticket)
	}
	if err := durable.Write(filed+resultSuffix, []byte(result.Text)); err != nil {
		return err
	}
	return durable.Move(path, filed)
}

// open follows no link, since a result quotes its file to whoever can read the inbox.
func open(path string) (orderfile.File, error) {
	info, err := os.Lstat(path)
	if err != nil || !info.Mode().IsRegular() {
		return orderfile.File{}, cmp.Or(err, errors.New("it is a link or a device, and no plain file"))
	}
	file, err := orderfile.Open(path)
	if errors.Is(err, fs.ErrPermission) {
		return file, fmt.Errorf("linectl may not read it (its mode is %v): let its group read it", info.Mode())
	}
	return file, err
}
