package orderfile

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// maxListed is how many faults are shown.
const maxListed = 50

// remark is something to be said once about several rows.
type remark struct {
	one, many string
	places    []string
}

// fault is what is wrong in one place, and the others where the same is.
type fault struct {
	place  string
	err    error
	others []string
}

// particulars matches the values in a message, by which faults of one kind differ.
var particulars = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|[\d.,/]*\d| --\w*-?range \S+`)

func (r *reader) fault(place string, err error) {
	kind := particulars.ReplaceAllString(err.Error(), "")
	if first := r.kinds[kind]; first != nil && first.place != place {
		first.others = append(first.others, place)
		return
	}
	r.kinds[kind] = &fault{place: place, err: err}
	r.faults = append(r.faults, r.kinds[kind])
}

// err returns all of the file's faults as one error, a line for each kind.
func (r *reader) err() error {
	var lines []string
	for _, f := range r.faults[:min(len(r.faults), maxListed)] {
		line := fmt.Sprintf("%s, %s: %v", r.Name, f.place, f.err)
		if len(f.others) > 0 {
			line += ". Likewise " + listed(f.others)
		}
		lines = append(lines, line)
	}
	switch n := len(r.faults); {
	case n == 0:
		return nil
	case n == 1:
		return errors.New(lines[0])
	case n > maxListed:
		lines = append(lines, fmt.Sprintf("and %d more", n-maxListed))
	}
	return fmt.Errorf("%d errors:\n%s", len(r.faults), strings.Join(lines, "\n"))
}

func (r *reader) note(format string, args ...any) {
	text := r.Name + ": " + fmt.Sprintf(format, args...)
	if r.Note != nil && !r.noted[text] {
		r.noted[text] = true
		r.Note(text)
	}
}

// remark notes a row, in one sentence with all others of its kind.
func (r *reader) remark(place, one, many string) {
	i := slices.IndexFunc(r.toSay, func(known remark) bool { return known.one == one })
	if i < 0 {
		i = len(r.toSay)
		r.toSay = append(r.toSay, remark{one: one, many: many})
	}
	r.toSay[i].places = append(r.toSay[i].places, place)
}

func (r *reader) sayRemarks() {
	for _, remark := range r.toSay {
		if places := slices.Compact(remark.places); len(places) == 1 {
			r.note("%s %s", places[0], remark.one)
		} else {
			r.note("%s %s", listed(places), remark.many)
		}
	}
}

// listed joins the first of some names, and counts the rest.
func listed(names []string) string {
	const most = 8
	last := len(names) - 1
	switch {
	case len(names) > most:
		return fmt.Sprintf("%s and %d more", strings.Join(names[:most-1], ", "), len(names)-(most-1))
	case last > 0:
		return strings.Join(names[:last], ", ") + " and " + names[last]
	}
	return strings.Join(names, "")
}
