package layouts

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/pelletier/go-toml/v2"

	"linectl/glass"
	"linectl/internal/durable"
)

// Folder is where layouts are kept, each as NAME.toml. One that is not there has none.
type Folder string

// None is the name that asks for no layout.
const None = "none"

const extension = ".toml"

var nameForm = regexp.MustCompile(`^[\pL\pN][\pL\pN _.-]{0,59}$`)

func (f Folder) pathOf(name string) (string, error) {
	if !nameForm.MatchString(name) || name == None {
		return "", fmt.Errorf("%.60q cannot name a layout: use up to 60 letters, digits, spaces, dots and hyphens", name)
	}
	return filepath.Join(string(f), name+extension), nil
}

// Names returns those of the folder's layouts.
func (f Folder) Names() (names []string, err error) {
	entries, err := os.ReadDir(string(f))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	for _, entry := range entries {
		if name, found := strings.CutSuffix(entry.Name(), extension); found && nameForm.MatchString(name) && name != None {
			names = append(names, name)
		}
	}
	return names, err
}

func (f Folder) load(name string) (layout, error) {
	file, err := f.pathOf(name)
	if err != nil {
		return layout{}, err
	}
	text, err := os.ReadFile(file)
	if errors.Is(err, fs.ErrNotExist) {
		names, _ := f.Names() // They are only a hint.
		return layout{}, fmt.Errorf("there is no layout %q in %s, which has %q", name, f, names)
	}
	l := layout{name: name}
	err = cmp.Or(err, l.parse(bytes.TrimPrefix(text, []byte("\uFEFF"))))
	if err != nil {
		return l, fmt.Errorf("the layout %s cannot be read: %w. Mend it, or give --layout none", file, err)
	}
	return l, nil
}

func (l *layout) parse(text []byte) error {
	err := toml.NewDecoder(bytes.NewReader(text)).DisallowUnknownFields().Decode(l)
	if unknown, is := errors.AsType[*toml.StrictMissingError](err); is {
		return fmt.Errorf("the key %s is unknown", strings.Join(unknown.Errors[0].Key(), "."))
	}
	if bad, is := errors.AsType[*toml.DecodeError](err); is {
		line, _ := bad.Position()
		return fmt.Errorf("line %d: %w", line, err)
	}
	for _, unit := range []*glass.Unit{&l.Units, &l.FileUnits} {
		if *unit != "" && err == nil {
			*unit, err = glass.ParseUnit(string(*unit))
		}
	}
	if _, bad := path.Match(l.FileName, ""); bad != nil {
		return fmt.Errorf("file-name: %w", bad)
	}
	return err
}

func (f Folder) store(l layout) (string, error) {
	file, err := f.pathOf(l.name)
	if err != nil {
		return "", err
	}
	text, err := toml.Marshal(l)
	if err := cmp.Or(err, os.MkdirAll(string(f), 0o750)); err != nil {
		return "", err
	}
	return file, durable.Write(file, append([]byte("# How linectl reads the order files that have this header.\n"), text...))
}
