package orderfile

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"

	"linectl/glass"
	"linectl/internal/orderfile/vocabulary"
)

// Glass is a glass type as a file or a person names it. "4mm CLEAR" and "clear-4" are the same.
type Glass struct {
	Name      string
	Thickness glass.Length // 0 if the name has none
	material  string       // the rest of the name, folded
	titled    bool         // it is from a title, and no column
}

// thickest is above any flat glass, and any board in a list that is brought from woodwork.
const thickest = 40 * glass.Millimetre

// figure matches a number in a glass's name, and its unit.
var figure = regexp.MustCompile(`(\d+ \d+/\d+|\d+/(?:2|4|8|16|32|64)\b|\d*[.,]?\d+) ?(mm|мм|毫米|cm|"|''|inch\b|in\b)?`)

// ParseGlass reads a name. Its thickness is its last number with a unit, or else its only number.
func ParseGlass(name string) Glass {
	g := Glass{Name: name}
	text := cases.Fold().String(norm.NFKC.String(name))
	text = strings.NewReplacer("⁄", "/", "”", `"`, "′′", `"`, "ı", "i", "i̇", "i").Replace(text)
	figures := figure.FindAllStringSubmatchIndex(text, -1)
	for _, at := range slices.Backward(figures) {
		number, unit := text[at[2]:at[3]], text[at[3]:at[1]]
		if thickness := thicknessOf(number, strings.TrimSpace(unit)); thickness > 0 && (at[4] >= 0 || len(figures) == 1) {
			g.Thickness = thickness
			text = text[:at[0]] + " " + text[at[1]:]
			break
		}
	}
	parts := strings.FieldsFunc(text, func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune("-–_,()", r) })
	g.material = strings.Join(parts, " ")
	return g
}

func thicknessOf(number, unit string) glass.Length {
	number = strings.Replace(number, ",", ".", 1)
	switch {
	case unit == "" && (strings.Contains(number, "/") || strings.HasPrefix(number, "0.") || number[0] == '.'):
		unit = "in" // No glass is under a millimetre.
	case unit == "мм" || unit == "毫米":
		unit = "mm"
	}
	thickness, err := glass.ParseLength(number+unit, glass.MM)
	if err != nil || thickness > thickest {
		return 0
	}
	return thickness
}

// String returns the name for a message.
func (g Glass) String() string {
	if g.Name == "" {
		return "none"
	}
	return fmt.Sprintf("%.60q", g.Name)
}

// Same reports whether two names are of one type.
func (g Glass) Same(other Glass) bool { return g.key() == other.key() }

func (g Glass) key() Glass { return Glass{Thickness: g.Thickness, material: g.material} }

// suits reports whether two names could be of one type, as "Clear" and "Clear 4" could.
func (g Glass) suits(other Glass) bool {
	material := g.material == other.material || g.material == "" || other.material == ""
	thickness := g.Thickness == other.Thickness || g.Thickness == 0 || other.Thickness == 0
	return material && thickness
}

// Among returns those of some types that g may mean: the same, or else all that it suits.
func (g Glass) Among(types []Glass) []Glass {
	if i := slices.IndexFunc(types, func(t Glass) bool { return t.Name == g.Name }); i >= 0 {
		return types[i : i+1]
	}
	if same := slices.DeleteFunc(slices.Clone(types), func(t Glass) bool { return !g.Same(t) }); len(same) > 0 {
		return same
	}
	return slices.DeleteFunc(slices.Clone(types), func(t Glass) bool { return t.Name == "" || !g.suits(t) })
}

// distinctGlass returns the types of some things, each once, in the order in which they first come.
func distinctGlass[T any](things []T, of func(T) Glass) []Glass {
	var types []Glass
	seen := map[Glass]bool{}
	for _, thing := range things {
		if g := of(thing); !seen[g.key()] {
			seen[g.key()] = true
			types = append(types, g)
		}
	}
	return types
}

// joinGlass names a type from its columns. unit is the thickness column's.
func joinGlass(material, thickness string, unit measure) string {
	if thickness == "" {
		return material
	}
	if _, err := glass.ParseLength(strings.Replace(thickness, ",", ".", 1), glass.MM); err == nil && strings.IndexFunc(thickness, unicode.IsLetter) < 0 && !strings.Contains(thickness, `"`) {
		if leadingNumber(thickness) < 1 {
			unit = cmp.Or(unit, inches)
		}
		thickness += " " + string(cmp.Or(unit, millimetres))
	}
	if own := ParseGlass(thickness).Thickness; own > 0 && own == ParseGlass(material).Thickness {
		return material
	}
	return strings.TrimSpace(material + " " + thickness)
}

// statedThickness returns the thickness that a text gives in millimetres, or "".
func statedThickness(text string) string {
	if !strings.Contains(strings.ToLower(text), "mm") && !strings.Contains(text, "мм") {
		return ""
	}
	if thickness := ParseGlass(text).Thickness; thickness > 0 {
		return thickness.String()
	}
	return ""
}

// materialWords returns the words of a text that name a kind of glass.
func (r *reader) materialWords(text string) string {
	var found []string
	words := vocabulary.Fold(text)
	for start, end := r.words.Find(words, "material"); start >= 0; start, end = r.words.Find(words, "material") {
		found = append(found, words[start:end].Joined())
		words = words[end:]
	}
	return strings.Join(found, " ")
}

// glassWords returns whatever shows a text to name a glass.
func (r *reader) glassWords(text string) string { return r.materialWords(text) + statedThickness(text) }

func (r *reader) namesOnlyGlass(text string) bool {
	return r.glassWords(text) != "" && len(r.words.Without(vocabulary.Fold(ParseGlass(text).material), "material", "glass", "thickness")) == 0
}

// NarrowedBy returns the fuller of two names for one type: "Clear" and "4 mm" give "Clear 4 mm".
func (g Glass) NarrowedBy(other Glass) Glass {
	switch {
	case g.Thickness == 0 && other.Thickness > 0 && other.material == "", g.material == "" && other.material != "" && other.Thickness == 0:
		return ParseGlass(g.Name + " " + other.Name)
	case g.Thickness == 0 && other.Thickness > 0, g.material == "" && other.material != "":
		return other
	}
	return g
}

// thicknessIn also takes the bare number of "Float 6", but not that of "Mirror 2 left".
func (r *reader) thicknessIn(text string) string {
	if thickness := ParseGlass(text).Thickness; thickness > 0 && r.namesOnlyGlass(text) {
		return thickness.String()
	}
	return statedThickness(text)
}
