package cells

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
)

type object = map[string]json.RawMessage

const (
	deepest   = 4  // how far down objects are followed
	maxShared = 30 // keys that an entry hands down to those in its list
)

func isJSON(text string) bool {
	start := strings.Join(strings.Fields(text[:min(len(text), 200)]), "")
	return strings.HasPrefix(start, "{") || strings.HasPrefix(start, "[{") || start == "[]"
}

// document collects the lists of a JSON file, and the settings beside them.
type document struct {
	names    []string
	lists    map[string][]object
	singles  map[string]object
	settings []Row
}

// readJSON reads an array of objects, one object, an object a line, or an object that
// holds lists under any keys. Each list is a sheet whose header is the keys. What stands
// beside the lists, such as their unit, comes above each as its titles.
func readJSON(text string, spent budget) ([]Sheet, error) {
	if err := checkCounts(text, spent); err != nil {
		return nil, err
	}
	values, err := jsonValues(text)
	if err != nil {
		return nil, fmt.Errorf("bad JSON: %w", err)
	}
	d := document{lists: map[string][]object{}, singles: map[string]object{}}
	for _, value := range values {
		var one object
		var many []object
		switch {
		case json.Unmarshal(value, &many) == nil:
			d.extend("", many)
		case json.Unmarshal(value, &one) != nil:
			return nil, errors.New("bad JSON: expected an array of objects")
		case keyed(one) != nil && len(values) == 1:
			d.extend("", keyed(one))
		case holdsList(one, deepest) && (len(values) == 1 || one["orders"] != nil || one["stock"] != nil):
			d.walk("", one, deepest)
		default:
			d.extend("", []object{one})
		}
	}
	return d.sheets(spent)
}

// checkCounts refuses a text with far too many objects or values, before each has taken its memory.
func checkCounts(text string, spent budget) error {
	const most = 3 * MaxRows // An entry may hold other objects.
	opened, values := 0, 0
	entries := []int{0} // of each object and array that is open
	quoted, escaped := false, false
	for _, c := range []byte(text) {
		last := len(entries) - 1
		switch {
		case escaped:
			escaped = false
		case c == '\\':
			escaped = true
		case c == '"':
			quoted = !quoted
		case quoted:
		case c == '{' || c == '[':
			opened++
			entries = append(entries, 0)
		case c == '}' || c == ']':
			entries = entries[:max(last, 1)]
		case c == ',':
			values++
			entries[last]++
		}
		if opened > most || entries[len(entries)-1] > most {
			return limitError{MaxRows, "rows"}
		}
	}
	return spent.spend(values)
}

func jsonValues(text string) ([]json.RawMessage, error) {
	var values []json.RawMessage
	decoder := json.NewDecoder(strings.NewReader(text))
	for len(values) <= MaxRows {
		var value json.RawMessage
		err := decoder.Decode(&value)
		if errors.Is(err, io.EOF) {
			break
		}
		if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
			return nil, fmt.Errorf("line %d: %w", 1+strings.Count(text[:min(int(syntax.Offset), len(text))], "\n"), err)
		}
		if err != nil {
			return nil, err
		}
		values = append(values, value)
	}
	return values, nil
}

func asObject(raw json.RawMessage) (o object, is bool) {
	if raw[0] != '{' {
		return nil, false
	}
	err := json.Unmarshal(raw, &o)
	return o, err == nil
}

// keyed returns the list that an object stands for, if it holds like objects under their names.
func keyed(o object) (list []object) {
	const leastShared = 2
	for _, name := range slices.Sorted(maps.Keys(o)) {
		entry, _ := asObject(o[name])
		list = append(list, entry)
		shared := slices.DeleteFunc(slices.Collect(maps.Keys(entry)), func(key string) bool { return key == "label" || list[0][key] == nil })
		if len(o) < 2 || len(shared) < leastShared || holdsList(entry, 0) {
			return nil
		}
		if entry["label"] == nil {
			entry["label"], _ = json.Marshal(name) // Any text can be written.
		}
	}
	return list
}

func holdsList(o object, depth int) bool {
	for _, raw := range o {
		if raw[0] == '[' {
			return true
		}
		if inner, is := asObject(raw); is && depth > 0 && (keyed(inner) != nil || holdsList(inner, depth-1)) {
			return true
		}
	}
	return false
}

func (d *document) extend(name string, entries []object) {
	if _, known := d.lists[name]; !known {
		d.names = append(d.names, name)
	}
	d.lists[name] = append(d.lists[name], entries...)
}

func (d *document) walk(name string, o object, depth int) {
	single := object{}
	for _, key := range slices.Sorted(maps.Keys(o)) {
		raw := o[key]
		var list []object
		inner, isObject := asObject(raw)
		switch {
		case raw[0] == '[' && json.Unmarshal(raw, &list) == nil:
			d.extend(key, list)
		case keyed(inner) != nil:
			d.extend(key, keyed(inner))
		case isObject && depth > 0:
			d.walk(key, inner, depth-1)
		default:
			single[key] = raw
			if value := jsonCell(raw, 1); value.Text != "" && len(d.settings) < ratedRows/2 {
				d.settings = append(d.settings, Row{Cells: []Cell{{Text: key + ":"}, value}})
			}
		}
	}
	d.singles[name] = single
}

func (d *document) sheets(spent budget) ([]Sheet, error) {
	var sheets []Sheet
	for _, name := range d.names {
		sheets = append(sheets, Sheet{Name: name})
	}
	for _, name := range slices.Sorted(maps.Keys(d.singles)) {
		sheets = append(sheets, Sheet{Name: name, Aside: true})
	}
	for i := range sheets {
		sheet := &sheets[i]
		sheet.Source = JSON
		entries := d.lists[sheet.Name]
		if sheet.Aside {
			entries = []object{d.singles[sheet.Name]}
		}
		if len(entries) > 0 && (!sheet.Aside || sheet.Name != "") {
			sheet.Rows = slices.Clone(d.settings)
		}
		if err := tabulate(sheet, entries, &spent); err != nil {
			return nil, err
		}
	}
	return sheets, nil
}

// tabulate adds a header of all keys, and a row for each entry.
func tabulate(sheet *Sheet, entries []object, spent *budget) error {
	columns := map[string]int{}
	entries = unnested(entries)
	for i, entry := range entries {
		entries[i] = flattened(entry)
		for key := range entries[i] {
			columns[key] = 0
		}
	}
	keys := slices.Sorted(maps.Keys(columns))
	for i, key := range keys {
		columns[key] = i
	}
	header := textRow(0, keys)
	header.Length = 0
	if err := spent.add(sheet, header); err != nil {
		return err
	}
	for i, entry := range entries {
		row := Row{Number: i + 1}
		for _, key := range slices.Sorted(maps.Keys(entry)) {
			if c := jsonCell(entry[key], columns[key]); c.Text != "" {
				row.Cells = append(row.Cells, c)
			}
		}
		if err := spent.add(sheet, row); err != nil {
			return err
		}
	}
	return nil
}

// unnested makes an entry that holds a list and no size of its own, as an order holds its
// panes, into that list's entries. Each gets the outer keys too, with a 2 where it has them already.
func unnested(entries []object) []object {
	var flat []object
	for _, entry := range entries {
		var inner []object
		outer := object{}
		lists, numbers := 0, 0
		for key, raw := range entry {
			var list []object
			if raw[0] == '[' && json.Unmarshal(raw, &list) == nil && len(list) > 0 {
				inner = list
				lists++
				continue
			}
			outer[key] = raw
			if strings.ContainsAny(string(raw[:min(len(raw), 2)]), "0123456789") && key != "id" {
				numbers++
			}
		}
		if lists != 1 || numbers > 1 || outer["size"] != nil || len(flat)+len(inner) > MaxRows || len(outer) > maxShared {
			flat = append(flat, entry)
			continue
		}
		for _, own := range inner {
			merged := object{}
			for key, raw := range outer {
				if own[key] != nil || key == "id" { // The outer id is no one row's own.
					key += " 2"
				}
				merged[key] = raw
			}
			maps.Copy(merged, own)
			flat = append(flat, merged)
		}
	}
	return flat
}

// flattened gives {"size": {"width": 9}} the key "size width".
func flattened(entry object) object {
	flat := object{}
	for key, raw := range entry {
		inner, isObject := asObject(raw)
		if !isObject {
			flat[key] = raw
		}
		for innerKey, value := range inner {
			flat[key+" "+innerKey] = value
		}
	}
	return flat
}

func jsonCell(raw json.RawMessage, column int) Cell {
	var text string
	if json.Unmarshal(raw, &text) == nil {
		return Cell{Text: Trim(text), Column: int32(column)}
	}
	var pair []json.Number
	if raw[0] == '[' && json.Unmarshal(raw, &pair) == nil && len(pair) == 2 {
		return Cell{Text: string(pair[0] + "x" + pair[1]), Column: int32(column), Kind: Number}
	}
	if strings.IndexAny(string(raw), "-0123456789") != 0 {
		return Cell{Text: string(raw), Column: int32(column)}
	}
	return Cell{Text: string(raw), Column: int32(column), Kind: Number}
}
