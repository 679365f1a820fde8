package e2e

import (
	"fmt"
	"net/http"
	"strings"
	"testing"
	"time"

	"golang.org/x/crypto/bcrypt"

	"linectl/glass"
	"linectl/internal/sample"
	"linectl/internal/testkit"
)

// overflowing is the JavaScript for the texts that do not fit their box or the screen.
const overflowing = `[...document.querySelectorAll("header, main, main :is(button, .button, h1, .step, .to-clear span, .card)")].filter(e => {
	const own = e.getBoundingClientRect()
	return own.height > 0 && (e.scrollWidth > e.clientWidth + 1 || e.scrollHeight > e.clientHeight + 2 || own.right > innerWidth || own.bottom > innerHeight)
}).map(e => e.tagName + " " + e.innerText.slice(0, 40)).join("; ")`

func TestTheCuttersPagesFitTheirScreenInEachLanguage(t *testing.T) {
	t.Parallel()
	hash, err := bcrypt.GenerateFromPassword([]byte("secret"), bcrypt.MinCost)
	testkit.Must(t, err)
	for code, words := range map[string][4]string{
		"en": {"Fetch 1801 × 1400", "Cut 2 of 3\n700", "Frees 2 of 900.5 × 700", "give a smaller number"},
		"de": {"Holen: 1801 × 1400", "Schnitt 2 von 3\n700", "Ergibt 2-mal 900,5 × 700", "kleinere Zahl"},
		"es": {"Traiga 1801 × 1400", "Corte 2 de 3\n700", "Salen 2 de 900,5 × 700", "número menor"},
		"pl": {"Weź 1801 × 1400", "Cięcie 2 z 3\n700", "Daje 2 szt. 900,5 × 700", "mniejszą liczbę"},
		"tr": {"Getirin: 1801 × 1400", "Kesim 2 / 3\n700", "Çıkan: 2 adet 900,5 × 700", "küçük bir sayı"},
	} {
		t.Run(code, func(t *testing.T) {
			p := newPlant(t)
			p.config["glass"], p.config["mqtt"] = fmt.Sprintf("thickness = 4\n[[table]]\nname = '1'\nlanguage = %q", code), "embedded = true"
			p.config["panel"] = fmt.Sprintf("[[panel.user]]\nname = 'early shift'\nrole = 'cutter'\nhash = %q", hash)
			p.start()
			p.connect()
			size := glass.Size{Width: 9005 * glass.Millimetre / 10, Length: 700 * glass.Millimetre}
			p.publish("orders", orderJSON(1, glass.Order{ID: "SO-104711", Size: size, Quantity: 48, Due: time.Now().Add(-time.Hour)}))
			p.until("the blanks are made", allMade)
			b := p.browse("/login?next=/table/1")
			fits := func(name string) {
				b.await(`document.documentElement.lang == ` + quoted(code))
				if texts := value[string](b, overflowing); texts != "" {
					t.Errorf("%s: these do not fit: %s", name, texts)
				}
				b.shoot(code + "-" + name)
			}
			fits("login")
			b.fill("#login", map[string]string{"name": "early shift", "password": "secret"})
			b.visit("#login button")
			fits("queue")
			b.tap("button.start")
			b.see(words[0])
			fits("sheet")
			b.tap("#next-cut", 2)
			b.see(words[1])
			b.see(words[2])
			fits("cut")
			b.tap("#sheet-done")
			for _, question := range strings.Fields("pane blank flaw undo put-back more many") {
				b.open("/table/1?ask=" + question)
				fits(question)
			}
			b.await(`document.querySelector("[type=number]").max = 99`)
			b.await(`document.querySelector("[type=number]").value = 99`)
			b.tap("[type=number] + button")
			b.see(words[3])
			b.visit("button.main")
			fits("finished")
			for _, printout := range []string{"sheet", "labels", "places"} {
				b.open("/table/1/" + printout)
				b.await(`document.documentElement.lang == ` + quoted(code))
				b.shoot(code + "-print-" + printout)
			}
		})
	}
}

func TestAUsersLanguageComesBeforeTheTablesAndPlannersPagesStayEnglish(t *testing.T) {
	t.Parallel()
	hash, err := bcrypt.GenerateFromPassword([]byte("secret"), bcrypt.MinCost)
	testkit.Must(t, err)
	p := newPlant(t)
	p.config["mqtt"], p.config["panel"] = "embedded = true", fmt.Sprintf("language = 'de'\n[[panel.user]]\nname = 'late'\nrole = 'cutter'\nlanguage = 'pl'\nhash = %q", hash)
	p.start()
	b := p.browse("/table/1")
	b.see("Es ist nichts zu schneiden.")
	b.visit(`header a[href^="/login"]`)
	b.fill("#login", map[string]string{"name": "late", "password": "wrong"})
	b.tap("#login button")
	b.see("Name oder Passwort ist falsch")
	b.fill("#login", map[string]string{"password": "secret"})
	b.visit("#login button")
	b.see("Nie ma nic do cięcia.")
	b.open("/")
	b.see("Nothing is waiting to be cut.")
}

func TestPacksAndPlacesGetLabelsInWhichTextStaysText(t *testing.T) {
	t.Parallel()
	const id = "<i>^XZ~JR"
	b := atTable(t, glass.Order{ID: id, Customer: "Müller & Söhne"})
	b.visit("#more")
	b.visit("#place-labels")
	b.see("Place 1\nTable 1\n" + id + "\nclear\n12 panes of " + sample.MM(900, 700).String() + ", Müller & Söhne")
	if status, job := b.request("GET", value[string](b, `document.getElementById("zpl").getAttribute("href")`), ""); status != http.StatusOK || strings.Count(job, "^XZ") != 1 || strings.Contains(job, "~") {
		t.Errorf("%d %.400s", status, job)
	}
	b.open("/racks")
	b.tap("button.labels")
	b.fill("#pack-labels", map[string]string{"blanks": "20", "packs": "3"})
	b.visit("#pack-labels button")
	b.see("3 labels")
	b.see("1800 × 1400 mm\nPack\nclear\n20 blanks, 504 kg")
	b.shoot("pack-labels")
}
