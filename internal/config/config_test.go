package config

import (
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"
	"testing"

	"linectl/glass"
	"linectl/internal/testkit"
)

func sampleFile(t *testing.T) string {
	t.Helper()
	text, err := os.ReadFile("../../configs/linectl.toml")
	testkit.Must(t, err)
	return string(text)
}

func TestEveryKeyIsInTheSampleAndTheManual(t *testing.T) {
	manual, err := os.ReadFile("../../docs/config.md")
	testkit.Must(t, err)
	for table := range reflect.TypeFor[file]().Fields() {
		if table.Type.Kind() == reflect.Slice {
			table.Type = table.Type.Elem()
		}
		for field := range table.Type.Fields() {
			key := field.Tag.Get("toml")
			if key != "-" && key != "user" && (!strings.Contains(sampleFile(t), key+" = ") || !strings.Contains(string(manual), "`"+key+"`")) {
				t.Errorf("%s.%s is not documented", table.Tag.Get("toml"), key)
			}
		}
	}
}

func TestTheSampleIsRightWithEveryKeySet(t *testing.T) {
	all := regexp.MustCompile(`(?m)^# (\w+ = )`).ReplaceAllString(sampleFile(t), "$1")
	t.Setenv("CREDENTIALS_DIRECTORY", "/secrets")
	c, err := Parse("/etc/l/c.toml", []byte("\uFEFF"+strings.NewReplacer("tcp://127.0.0.1:1883", "tls://broker:8883", "\n", "\r\n").Replace(all)))
	testkit.Must(t, err)
	if c.Line.Step != glass.Millimetre/10 || c.Store.Path != "/etc/l/linectl.db" || c.MQTT.PasswordFile != "/secrets/mqtt" || c.Glass[0].MaxChanges != 2 {
		t.Errorf("%+v", c)
	}
}

func TestAFaultNamesItsPlace(t *testing.T) {
	for want, swap := range map[string][2]string{
		"line 6: the key line.blank is unknown": {"blanks = 6", "blank = 6"},
		"line 6: ":                              {"blanks = 6", `blanks = "six"`},
		"line.blanks: 13 is not between":        {"blanks = 6", "blanks = 13"},
		"line.width: give the least":            {"[1000, 3210]", "[1800]"},
		"the line can cut no size":              {"[1000, 3210]", "[3210, 1800]"},
		"a serial port cannot be set to 14400":  {`"tcp://127.0.0.1:5020"`, "'rtu:///dev/ttyUSB0'\nbaud = 14400"},
		"filler: the line cannot cut":           {`# filler = "3210x2250"`, `filler = "3210x6000"`},
		"line.name":                             {`"float1" `, `"float/+" `},
		"line.step":                             {"# step = 0.1", `step = "1/64 in"`},
		"glass 1 (clear-4): min_break":          {"min_break = 20", "min_break = -3"},
		"glass 1 (clear-4): the line cannot":    {`# keep = ["3210x2250"]`, `keep = ["4000x2250"]`},
		"shifts.zone":                           {`# zone = "Local"`, `zone = "Mars/Base"`},
		"mqtt.url: it must not hold a user":     {"tcp://127.0.0.1:1883", "tcp://me:hunter2@127.0.0.1:1883"},
		"off loopback":                          {`"tcp://127.0.0.1:1883"`, "\"tcp://0.0.0.0:1883\"\nembedded = true"},
		"add a [[panel.user]]":                  {"127.0.0.1:8080", ":8080"},
		`plc.poll: "250" is no duration: write it in quotes and with its unit, like "250ms"`: {`# poll = "250ms"`, `poll = 250`},
		"c.toml, line 6: line.blanks": {"blanks = 6", "blanks = 0"},
		"plc.poll":                    {`# poll = "250ms"`, `poll = "1h"`},
	} {
		_, err := Parse("c.toml", []byte(strings.Replace(sampleFile(t), swap[0], swap[1], 1)))
		if err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "hunter2") {
			t.Errorf("%v, want %q", err, want)
		}
	}
}

func TestAFaultInOneOfSeveralTablesHasItsLine(t *testing.T) {
	text := "[line]\nname = 'a'\nblanks = 2\nwidth = [1000, 3000]\nlength = [1000, 3000]\n[[glass]]\nname = 'a'\ncode = 1\ntrim = 5\n" +
		"[[glass]]\nname = 'b'\ncode = 2\ntrim = 'thin'\n[plc]\npoll = 250\n"
	_, err := Parse("c.toml", []byte(text))
	for _, want := range []string{"c.toml, line 13: glass 2 (b): trim: ", "c.toml, line 15: plc.poll: "} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v, want %q", err, want)
		}
	}
	_, err = Parse("c.toml", []byte(strings.NewReplacer("'thin'", "5", "= 250", `= "250ms"`).Replace(text)))
	testkit.Must(t, err)
}

func TestACredentialIsFoundWhileTheServiceIsStopped(t *testing.T) {
	root := t.TempDir()
	t.Setenv("CREDENTIALS_DIRECTORY", "")
	write := func(path, text string) {
		testkit.Must(t, os.MkdirAll(filepath.Dir(filepath.Join(root, path)), 0o700))
		testkit.Must(t, os.WriteFile(filepath.Join(root, path), []byte(text), 0o600))
	}
	write("lib/systemd/system/linectl.service", "[Service]\n#LoadCredential=key:/etc/old\nLoadCredential=mqtt:/etc/old\n")
	write("etc/systemd/system/linectl.service.d/override.conf", "[Service]\nLoadCredential=mqtt:/etc/new\nLoadCredential=ca\nLoadCredentialEncrypted=key:/etc/old\n")
	for _, path := range []string{"etc/old", "etc/new", "etc/credstore/ca"} {
		write(path, "secret")
	}
	for name, want := range map[string]string{"mqtt": "etc/new", "ca": "etc/credstore/ca", "key": ""} {
		if path, found := credential(root, name); found != (want != "") || found && path != filepath.Join(root, want) {
			t.Errorf("%s: %s, %v", name, path, found)
		}
	}
}

func TestAFaultInACalendarIsNamedWithItsLine(t *testing.T) {
	const head = "[line]\nname = \"a\"\nblanks = 2\nwidth = [1000, 3210]\nlength = [1200, 3210]\n[[glass]]\nname = \"g\"\ncode = 1\n"
	for text, want := range map[string]string{
		"[[table]]\nname = \"2\"":                               `line 10: table 1 (2): name: "2" is not among line.tables`,
		"[[table]]\nname = \"1\"\n[[table]]\nname = \"1\"":      `line 12: table 2 (1): name: another [[table]]`,
		"[[table]]\nname = \"1\"\nhours = []":                   `line 11: table 1 (1): hours: the table would never work`,
		"[[table]]\nname = \"1\"\nhours = [\"Mo 06:00-14:00\"]": `line 11: table 1 (1): hours: "Mo 06:00-14:00": "Mo" is none of`,
		"[[table]]\nname = \"1\"\nset_up = 3":                   `line 11: table 1 (1): set_up: "3" is no duration`,
		"[[table]]\nname = \"1\"\nlargest = \"900x900\"":        `line 11: table 1 (1): largest: 900x900 is smaller`,
		"[shifts]\nholidays = [\"2027-02-30\"]":                 `line 10: shifts.holidays: "2027-02-30" is not a date`,
	} {
		if _, err := Parse("c.toml", []byte(head+text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v, want %s", text, err, want)
		}
	}
}
