package cells

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"regexp"
	"strconv"
	"strings"
)

// maxUnpacked is the most XML that is read from one workbook.
const maxUnpacked = 256 << 20

// workbook is an xlsx file, as ECMA-376 part 1, section 18 defines it.
//
// It is read here and not by excelize, whose streamed rows carry no format, merge or
// error, and whose full model takes a gigabyte for a few cells in the last column.
type workbook struct {
	parts    map[string]*zip.File
	unpacked *io.LimitedReader
	strings  []richText
	styles   []style
	from1904 bool
	// Programs that cannot compute save 0 for every formula, and ask for a computation.
	uncomputed bool
	spent      budget
}

type relationship struct {
	ID     string `xml:"Id,attr"`
	Type   string `xml:"Type,attr"`
	Target string `xml:"Target,attr"`
}

func readWorkbook(data []byte, spent budget) ([]Sheet, error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return nil, fmt.Errorf("it is no readable .xlsx workbook: %w", err)
	}
	b := workbook{parts: map[string]*zip.File{}, unpacked: &io.LimitedReader{N: maxUnpacked}, spent: spent}
	for _, part := range archive.File {
		b.parts[partKey(part.Name)] = part
	}
	main := "xl/workbook.xml"
	roots, _ := b.relationships("") // Without them, the usual place is tried.
	for _, r := range roots {
		if path.Base(r.Type) == "officeDocument" {
			main = r.Target
		}
	}
	switch {
	case b.parts["content.xml"] != nil:
		return nil, errors.New("it is an OpenDocument file (.ods), which is not read: save it as .xlsx or CSV")
	case b.parts["xl/workbook.bin"] != nil:
		return nil, errors.New("it is a binary workbook (.xlsb), which is not read: save it as .xlsx or CSV")
	case b.parts[partKey(main)] == nil || !strings.HasSuffix(main, ".xml"):
		return nil, errors.New("it is no readable .xlsx workbook: save it as .xlsx or CSV")
	}
	return b.sheets(main)
}

func partKey(name string) string { return strings.ToLower(strings.ReplaceAll(name, `\`, "/")) }

func (b *workbook) sheets(main string) ([]Sheet, error) {
	var index struct {
		Properties struct {
			From1904 bool `xml:"date1904,attr"`
		} `xml:"workbookPr"`
		Computation struct {
			OnLoad bool `xml:"fullCalcOnLoad,attr"`
		} `xml:"calcPr"`
		Sheets []struct {
			Name  string `xml:"name,attr"`
			State string `xml:"state,attr"`
			ID    string `xml:"id,attr"`
		} `xml:"sheets>sheet"`
	}
	if err := b.read(main, func(d *xml.Decoder) error { return d.Decode(&index) }); err != nil {
		return nil, err
	}
	b.from1904 = index.Properties.From1904
	b.uncomputed = index.Computation.OnLoad
	targets, err := b.readShared(main)
	if err != nil {
		return nil, err
	}
	var sheets []Sheet
	for _, listed := range index.Sheets {
		sheet := Sheet{Name: listed.Name, Source: Workbook, From1904: b.from1904, Hidden: listed.State != "" && listed.State != "visible"}
		if err := b.read(targets[listed.ID], func(d *xml.Decoder) error { return b.readSheet(d, &sheet) }); err != nil {
			return nil, fmt.Errorf("sheet %q: %w", listed.Name, err)
		}
		sheets = append(sheets, sheet)
	}
	return sheets, nil
}

// readShared reads the strings and the styles, and returns the workbook's parts by their ids.
func (b *workbook) readShared(main string) (map[string]string, error) {
	related, err := b.relationships(main)
	if err != nil {
		return nil, err
	}
	targets := map[string]string{}
	byType := map[string]string{"sharedStrings": "xl/sharedStrings.xml", "styles": "xl/styles.xml"}
	for _, r := range related {
		targets[r.ID] = r.Target
		byType[path.Base(r.Type)] = r.Target
	}
	for kind, read := range map[string]func(*xml.Decoder) error{"sharedStrings": b.readStrings, "styles": b.readStyles} {
		if b.parts[partKey(byType[kind])] == nil {
			continue
		}
		if err := b.read(byType[kind], read); err != nil {
			return nil, err
		}
	}
	return targets, nil
}

func (b *workbook) relationships(part string) ([]relationship, error) {
	folder, name := path.Split(part)
	var list struct {
		All []relationship `xml:"Relationship"`
	}
	err := b.read(folder+"_rels/"+name+".rels", func(d *xml.Decoder) error { return d.Decode(&list) })
	for i, r := range list.All {
		if absolute, is := strings.CutPrefix(r.Target, "/"); is {
			list.All[i].Target = absolute
		} else {
			list.All[i].Target = path.Join(folder, r.Target)
		}
	}
	return list.All, err
}

func (b *workbook) read(name string, parse func(*xml.Decoder) error) error {
	const advice = "open it in a spreadsheet program, check its rows, and save it again"
	part := b.parts[partKey(name)]
	if part == nil {
		return fmt.Errorf("the workbook is damaged, as its part %q is missing: %s", name, advice)
	}
	content, err := part.Open()
	if err == nil {
		defer func() { _ = content.Close() }()
		b.unpacked.R = content
		err = parse(xml.NewDecoder(b.unpacked))
	}
	if b.unpacked.N == 0 {
		return fmt.Errorf("it unpacks to more than the limit of %d MB: split it", maxUnpacked>>20)
	}
	if _, limited := errors.AsType[limitError](err); err == nil || limited {
		return err
	}
	return fmt.Errorf("the workbook is damaged (%w): %s", err, advice)
}

// eachElement visits the start of every element, to the end of a part.
func eachElement(d *xml.Decoder, visit func(*xml.StartElement) error) error {
	for seen := false; ; {
		token, err := d.Token()
		if errors.Is(err, io.EOF) && seen {
			return nil
		}
		if err != nil {
			return err
		}
		if start, is := token.(xml.StartElement); is {
			seen = true
			if err := visit(&start); err != nil {
				return err
			}
		}
	}
}

func attribute(e *xml.StartElement, name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

// richText is a string that may be struck through in part.
type richText struct {
	text   string
	struck bool // all of it
}

type stringXML struct {
	Text string `xml:"t"`
	Runs []struct {
		Text   string  `xml:"t"`
		Strike *toggle `xml:"rPr>strike"`
	} `xml:"r"`
}

// escaped matches how a workbook writes a control character.
var escaped = regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`)

// rich leaves out what is struck through beside its correction.
func (s stringXML) rich() richText {
	kept, struck := s.Text, ""
	for _, run := range s.Runs {
		if run.Strike.on() {
			struck += run.Text
		} else {
			kept += run.Text
		}
	}
	if Trim(kept) == "" {
		return richText{unescape(struck), struck != ""}
	}
	return richText{unescape(kept), false}
}

func unescape(text string) string {
	if strings.Contains(text, "_x") {
		text = escaped.ReplaceAllStringFunc(text, func(code string) string {
			r, _ := strconv.ParseUint(code[2:6], 16, 16)
			return string(rune(r))
		})
	}
	return Trim(text)
}

func (b *workbook) readStrings(d *xml.Decoder) error {
	return eachElement(d, func(e *xml.StartElement) error {
		if e.Name.Local != "si" {
			return nil
		}
		var item stringXML
		if err := d.DecodeElement(&item, e); err != nil {
			return err
		}
		b.strings = append(b.strings, item.rich())
		if len(b.strings) > b.spent.most {
			return limitError{b.spent.most, "cells"}
		}
		return nil
	})
}
