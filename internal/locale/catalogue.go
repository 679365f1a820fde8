package locale

import (
	"bytes"
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"regexp"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2"
	"golang.org/x/text/feature/plural"
	"golang.org/x/text/language"
	"golang.org/x/text/message"
	"golang.org/x/text/message/catalog"
)

//go:embed *.toml
var builtIn embed.FS

// English is the code of the language in which the sentences are written.
const English = "en"

const extension = ".toml"

// entry is a translation, by the plural form of its first number. Without plurals it has only "other".
type entry map[string]string

// Languages is those that there are, by their codes.
type Languages map[string]*Language

// Codes lists them.
func (all Languages) Codes() []string { return slices.Sorted(maps.Keys(all)) }

// BuiltIn returns the text of one of linectl's own catalogues.
func BuiltIn(code string) ([]byte, error) { return builtIn.ReadFile(code + extension) }

// Load returns the built-in languages, and those of a plant's folder, if it names one. An entry there overrules a built-in one.
func Load(folder string) (Languages, error) {
	sources := []fs.FS{builtIn}
	if folder != "" {
		if _, err := os.ReadDir(folder); err != nil {
			return nil, err
		}
		sources = append(sources, os.DirFS(folder))
	}
	all := Languages{}
	for _, source := range sources {
		names, _ := fs.Glob(source, "*"+extension) // The pattern is sound.
		for _, name := range names {
			if err := all.add(source, name); err != nil {
				return nil, fmt.Errorf("%s: %w", name, err)
			}
		}
	}
	for _, l := range all {
		l.english = all[English]
	}
	return all, nil
}

func (all Languages) add(source fs.FS, name string) error {
	code := strings.TrimSuffix(name, extension)
	tag, err := language.Parse(code)
	if err != nil {
		return errors.New("name it by its language's code, as pt.toml or pt-BR.toml")
	}
	entries, err := readEntries(source, name)
	if err != nil {
		return err
	}
	if known := all[code]; known != nil {
		maps.Copy(known.entries, entries)
		entries = known.entries
	}
	builder := catalog.NewBuilder()
	for _, form := range slices.Sorted(maps.Keys(entries)) {
		if err := entries[form].addTo(builder, tag, form); err != nil {
			return fmt.Errorf("%q: %w", form, err)
		}
	}
	all[code] = &Language{Code: code, entries: entries, printer: func() *message.Printer { return message.NewPrinter(tag, message.Catalog(builder)) }}
	return nil
}

func readEntries(source fs.FS, name string) (map[string]entry, error) {
	text, err := fs.ReadFile(source, name)
	if err != nil {
		return nil, err
	}
	var values map[string]any // Each is a text, or a table of texts.
	err = toml.Unmarshal(bytes.TrimPrefix(text, []byte("\uFEFF")), &values)
	if bad, is := errors.AsType[*toml.DecodeError](err); is {
		line, _ := bad.Position()
		return nil, fmt.Errorf("line %d: %w", line, err)
	}
	entries := map[string]entry{}
	for form, value := range values {
		plurals, is := value.(map[string]any)
		if !is {
			plurals = map[string]any{"other": value}
		}
		entries[form] = entry{}
		for name, text := range plurals {
			entries[form][name], _ = text.(string) // What is no text is refused as empty.
		}
	}
	return entries, err
}

var verb = regexp.MustCompile(`%[sd]`)

func (e entry) addTo(builder *catalog.Builder, tag language.Tag, form string) error {
	var samples, cases []any
	for i, kind := range verb.FindAllString(form, -1) {
		samples = append(samples, map[string]any{"%d": 701 + i, "%s": fmt.Sprint(701 + i)}[kind])
	}
	for _, name := range []string{"zero", "one", "two", "few", "many", "other"} {
		text, given := e[name]
		filled := fmt.Sprintf(text, samples...)
		lacks := slices.ContainsFunc(samples, func(sample any) bool { return !strings.Contains(filled, fmt.Sprint(sample)) })
		if given && (text == "" || lacks || strings.Contains(filled, "%!")) {
			return errors.New("its translation must be a text with the same %s and %d; to change their order, number them, as in %[2]s")
		}
		if given {
			cases = append(cases, name, text)
		}
	}
	switch {
	case e["other"] == "" || len(cases) != 2*len(e):
		return errors.New("its plural forms are other, and any of zero, one, two, few and many")
	case len(e) == 1:
		return builder.SetString(tag, form, e["other"])
	}
	return builder.Set(tag, form, plural.Selectf(1, "%d", cases...))
}
