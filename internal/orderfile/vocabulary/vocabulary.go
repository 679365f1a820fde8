// Package vocabulary knows what the words in a cut list mean, in a dozen languages. The
// words themselves are in words.toml.
package vocabulary

import (
	_ "embed"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/pelletier/go-toml/v2"
	"golang.org/x/text/unicode/norm"
)

//go:embed words.toml
var source []byte

// Meaning is a key of words.toml.
type Meaning string

// Words is some text as Fold leaves it.
type Words []string

// longestPhrase is in words, of which a Chinese character is one.
const longestPhrase = 5

type sense struct {
	meaning Meaning
	phrase  string
}

type entry struct {
	rank  int
	alone bool // it has this meaning only where it is all of the text
}

// Vocabulary looks phrases up.
type Vocabulary struct{ entries map[sense]entry }

// New reads the vocabulary.
func New() (Vocabulary, error) {
	var lists map[Meaning][]string
	if err := toml.Unmarshal(source, &lists); err != nil {
		return Vocabulary{}, fmt.Errorf("the vocabulary: %w", err)
	}
	v := Vocabulary{map[sense]entry{}}
	for meaning, lines := range lists {
		for rank, phrase := range strings.Split(strings.Join(lines, ","), ",") {
			phrase, alone := strings.CutPrefix(strings.TrimSpace(phrase), "=")
			key := sense{meaning, Fold(phrase).Joined()}
			if _, repeated := v.entries[key]; !repeated {
				v.entries[key] = entry{rank, alone}
			}
		}
	}
	return v, nil
}

// Rank returns the place of some words among the phrases for a meaning, if they are one.
func (v Vocabulary) Rank(words Words, meaning Meaning) (int, bool) {
	e, found := v.entries[sense{meaning, words.Joined()}]
	return e.rank, found && len(words) > 0
}

// Is reports whether all of some words are a phrase for one of the meanings.
func (v Vocabulary) Is(words Words, meanings ...Meaning) bool {
	return slices.ContainsFunc(meanings, func(m Meaning) bool {
		_, found := v.Rank(words, m)
		return found
	})
}

// Find returns where the first phrase for a meaning stands among some words, or -1 twice.
func (v Vocabulary) Find(words Words, meaning Meaning) (start, end int) {
	for start := range words {
		for end := min(start+longestPhrase, len(words)); end > start; end-- {
			e, found := v.entries[sense{meaning, words[start:end].Joined()}]
			if found && (!e.alone || end-start == len(words)) {
				return start, end
			}
		}
	}
	return -1, -1
}

// Has reports whether a phrase for one of the meanings stands among some words.
func (v Vocabulary) Has(words Words, meanings ...Meaning) bool {
	return slices.ContainsFunc(meanings, func(m Meaning) bool {
		start, _ := v.Find(words, m)
		return start >= 0
	})
}

// Without returns the words that are in no phrase for the meanings.
func (v Vocabulary) Without(words Words, meanings ...Meaning) Words {
	for _, meaning := range meanings {
		for start, end := v.Find(words, meaning); start >= 0; start, end = v.Find(words, meaning) {
			words = slices.Concat(words[:start], words[end:])
		}
	}
	return words
}

// Joined returns the words without spaces, so that "Due date" and "DUEDATE" are the same.
func (w Words) Joined() string { return strings.Join(w, "") }

// Fold reduces text to words in lower case and without accents. A number, a Chinese
// character and each hump of camelCase are words of their own. Long text is cut short.
func Fold(text string) Words {
	const mostWords = 60
	var words Words
	var word []rune
	end := func() {
		if len(word) > 0 {
			words = append(words, string(word))
			word = word[:0]
		}
	}
	var last rune
	for _, r := range norm.NFKD.String(text) {
		if len(words) >= mostWords {
			break
		}
		if unicode.Is(unicode.Mn, r) {
			continue
		}
		if unicode.IsDigit(r) != unicode.IsDigit(last) || unicode.IsUpper(r) && unicode.IsLower(last) {
			end()
		}
		last = r
		switch sign := signWord(r); {
		case sign != "":
			end()
			words = append(words, sign)
		case unicode.IsLetter(r) || unicode.IsDigit(r):
			word = append(word, plainLetter(unicode.ToLower(r))...)
		default:
			end()
		}
	}
	end()
	return words
}

func signWord(r rune) string {
	switch {
	case r == '"' || r == '”':
		return "in"
	case r == '×':
		return "x"
	case r == '%':
		return "percent"
	case unicode.Is(unicode.Han, r) || strings.ContainsRune("#✓✔✗✘☑☐∞", r):
		return string(r)
	}
	return ""
}

// plainLetter spells the letters that have no accent to lose.
func plainLetter(r rune) []rune {
	switch r {
	case 'ß':
		return []rune("ss")
	case 'ł':
		r = 'l'
	case 'ı':
		r = 'i'
	}
	return []rune{r}
}
