package layouts

import (
	"errors"
	"fmt"
	"slices"

	"linectl/internal/orderfile"
	"linectl/internal/orderfile/cells"
)

// Save keeps how a file was read, under a name, and says so in a sentence. The next file will have other
// rows, and maybe another tab, so the layout says no more than it takes to read this one the same.
func (f Folder) Save(name string, file orderfile.File, result Result) (string, error) {
	bare := Request{Options: orderfile.Options{Unit: result.Request.Unit, Blank: result.Request.Blank, Zone: result.Request.Zone}, OneGlass: result.Request.OneGlass, History: result.Request.History}
	if result.Request.UnitGiven {
		bare.Unit = ""
	}
	readsTheSame := func(l layout) bool {
		again, err := read(file, l.fill(bare))
		return err == nil && slices.EqualFunc(again.Orders, result.Orders, samePanes)
	}
	// Nobody may look at the next file.
	strict := result.Request
	strict.Unattended, strict.Note = true, nil
	if _, err := read(file, strict); err != nil {
		return "", fmt.Errorf("the layout is not saved: %w", err)
	}
	l := layoutOf(result.Request, result.Reading)
	l.name = name
	for _, loosen := range []func(layout) layout{withoutSheets, yieldingToTitles} {
		if looser := loosen(l); readsTheSame(looser) {
			l = looser
		}
	}
	l, err := openEnded(l, result.Header, readsTheSame)
	if err != nil {
		return "", fmt.Errorf("the layout is not saved: %w", err)
	}
	if old, err := f.load(name); err == nil {
		l.FileName = old.FileName
	}
	path, err := f.store(l)
	if err != nil {
		return "", fmt.Errorf("the layout is not saved: %w", err)
	}
	said := fmt.Sprintf("The layout %q is saved as %s. ", name, path)
	if chosen, err := f.choose(file, bare); err != nil || chosen.name != name {
		return said + "It must be asked for by name, as these files have no header that is theirs alone.", nil
	}
	return said + "Files with this header will be read by it.", nil
}

func samePanes(a, b orderfile.Order) bool {
	return a.Size == b.Size && a.Quantity == b.Quantity && a.Glass == b.Glass && a.Rotate == b.Rotate && a.Due.Equal(b.Due)
}

func withoutSheets(l layout) layout {
	l.Sheets = nil
	return l
}

// yieldingToTitles lets a later file state another unit.
func yieldingToTitles(l layout) layout {
	if l.FileUnits != "" {
		l.Units, l.FileUnits = l.FileUnits, ""
	}
	return l
}

// openEnded takes the last row out of a layout's ranges, which would cut a longer list short.
func openEnded(l layout, header cells.Row, readsTheSame func(layout) bool) (layout, error) {
	var areas []cells.Range
	for _, text := range l.Ranges {
		area, _ := cells.ParseRange(text) // The file was read by it.
		area.Bottom = cells.Open
		areas = append(areas, area)
	}
	slices.SortStableFunc(areas, func(a, b cells.Range) int { return a.Top - b.Top })
	l.Ranges = nil
	for i, area := range areas {
		if !slices.ContainsFunc(areas[:i], area.Overlaps) {
			l.Ranges = append(l.Ranges, area.String())
		}
		if area.Top > 1 {
			l.HeaderRow = header.Number
		}
	}
	for _, oneList := range []bool{false, true} {
		l.OneList = oneList
		if readsTheSame(l) {
			return l, nil
		}
	}
	return l, errors.New("its range ends inside a list, or leaves out rows between others, and those would be other rows in the next file")
}
