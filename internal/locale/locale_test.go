package locale

import (
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"linectl/internal/testkit"
	"linectl/internal/words"
)

// forms returns every sentence that the program has translated.
func forms(t *testing.T) []string {
	calls := map[string]*regexp.Regexp{".go": regexp.MustCompile(`\.Say\("([^"]+)"`), ".html": regexp.MustCompile(`[{(](?:t|rich) "([^"]+)"`)}
	found := append(strings.Fields("Mon Tue Wed Thu Fri Sat Sun"), dateForm)
	testkit.Must(t, filepath.WalkDir("..", func(path string, _ fs.DirEntry, err error) error {
		call := calls[filepath.Ext(path)]
		if err != nil || call == nil || strings.HasSuffix(path, "_test.go") {
			return err
		}
		text, err := os.ReadFile(path)
		for _, match := range call.FindAllSubmatch(text, -1) {
			found = append(found, string(match[1]))
		}
		return err
	}))
	return found
}

func TestEveryCatalogueHasEverySentenceAndNoOther(t *testing.T) {
	all, err := Load("")
	testkit.Must(t, err)
	wanted := forms(t)
	for _, code := range []string{"de", "es", "pl", "tr"} {
		for _, form := range wanted {
			if all[code].entries[form] == nil {
				t.Errorf("%s lacks %q", code, form)
			}
		}
		for form := range maps.Keys(all[code].entries) {
			if !slices.Contains(wanted, form) {
				t.Errorf("nothing says %q, of %s", form, code)
			}
		}
	}
}

func TestEachLanguageHasItsOwnNumbersDatesAndPlurals(t *testing.T) {
	all, err := Load("")
	testkit.Must(t, err)
	at := time.Date(2027, 3, 5, 14, 0, 0, 0, time.UTC)
	for code, want := range map[string]string{
		"en": "1 sheet|22 sheets|12,000 sheets|due Fri 2027-03-05 14:00|Frees 1200.5 × 800",
		"de": "1 Tafel|22 Tafeln|12.000 Tafeln|Termin Fr 05.03.2027 14:00|Ergibt 1200,5 × 800",
		"es": "1 hoja|22 hojas|12.000 hojas|entrega vie 05/03/2027 14:00|Sale 1200,5 × 800",
		"pl": "1 tafla|22 tafle|12\u00a0000 tafli|termin pt. 05.03.2027 14:00|Daje 1200,5 × 800",
		"tr": "1 plaka|22 plaka|12.000 plaka|termin 05.03.2027 Cum 14:00|Çıkan: 1200,5 × 800",
	} {
		l := all[code]
		got := []string{l.Say("%d sheets", 1), l.Say("%d sheets", 22), l.Say("%d sheets", 12000), l.Say("due %s", at), l.Say("Frees %s", words.Figure("1200.5 × 800"))}
		if strings.Join(got, "|") != want {
			t.Errorf("%s: %q", code, got)
		}
	}
	if got := all["de"].Rich("%d of *%s* for %s", 2, "9 × 9", "<i>A*1.5*"); got != "2-mal <b>9 × 9</b> für &lt;i&gt;A*1.5*" {
		t.Error(got)
	}
}

func loadWith(t *testing.T, name, text string) (Languages, error) {
	folder := t.TempDir()
	testkit.Must(t, os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600))
	return Load(folder)
}

func TestAPlantCorrectsALanguageOrAddsOne(t *testing.T) {
	all, err := loadWith(t, "de.toml", `"Cut %d of %d" = "Von %[2]d der %[1]d."`)
	testkit.Must(t, err)
	if got := all["de"].Say("Cut %d of %d", 1, 9) + all["de"].Say("Back"); got != "Von 9 der 1.Zurück" {
		t.Error(got)
	}
	all, err = loadWith(t, "pt.toml", "\uFEFFBack = 'Voltar'")
	testkit.Must(t, err)
	if got := all["pt"].Say("Back") + all["pt"].Say("%d sheets", 1); got != "Voltar1 sheet" {
		t.Error(got)
	}
}

func TestACatalogueThatWouldHideAFigureIsRefused(t *testing.T) {
	for text, want := range map[string]string{
		`"Cut %d of %d" = "Schnitt %d"`:                 `de.toml: "Cut %d of %d": its translation must`,
		`"Frees %s" = "Ergibt %d"`:                      "same %s and %d",
		`Back = 7`:                                      "must be a text",
		`"%d sheets" = {single = "%d", other = "%d x"}`: "plural forms",
		"\nBack = ":                                     "line 2",
	} {
		if _, err := loadWith(t, "de.toml", text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", text, err)
		}
	}
}
