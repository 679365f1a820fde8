// Package locale puts what a cutter reads into the cutter's language, with its numbers and dates.
// A catalogue maps each English sentence to its translation, and golang.org/x/text does the rest.
package locale

import (
	"html/template"
	"strings"
	"time"

	"golang.org/x/text/message"

	"linectl/internal/words"
)

// Language is one that has a catalogue. A nil one is English without its plurals.
type Language struct {
	Code    string
	entries map[string]entry
	printer func() *message.Printer // A printer is not for several goroutines.
	english *Language               // for what the catalogue lacks
}

// Say translates a form, and fills it in.
func (l *Language) Say(form string, values ...any) string { return l.Text(words.Say(form, values...)) }

// Text translates a sentence.
func (l *Language) Text(s words.Sentence) string {
	if l == nil {
		return s.String()
	}
	values := make([]any, len(s.Values))
	for i, value := range s.Values {
		switch value := value.(type) {
		case words.Sentence:
			values[i] = l.Text(value)
		case words.Figure:
			values[i] = l.Figure(string(value))
		case time.Time:
			values[i] = l.Moment(value)
		default:
			values[i] = value
		}
	}
	if l.entries[s.Form] == nil && l.english != nil {
		return l.english.printer().Sprintf(s.Form, values...)
	}
	return l.printer().Sprintf(s.Form, values...)
}

// Rich is Say for a page. What the form has between stars is bold. Stars in a value stay stars.
func (l *Language) Rich(form string, values ...any) template.HTML {
	const standIn = "\uFDD0" // Unicode keeps it out of all text.
	for i, value := range values {
		if text, is := value.(string); is {
			values[i] = strings.ReplaceAll(text, "*", standIn)
		}
	}
	parts := strings.Split(template.HTMLEscapeString(l.Say(form, values...)), "*")
	for i := 1; i < len(parts); i += 2 {
		parts[i] = "<b>" + parts[i] + "</b>"
	}
	return template.HTML(strings.ReplaceAll(strings.Join(parts, ""), standIn, "*"))
}

// Figure gives a length or a size the language's decimal mark. Thousands stay together: 1.200 could be cut as 1.2.
func (l *Language) Figure(text string) string {
	if l != nil && strings.Contains(text, ".") && strings.Contains(l.printer().Sprintf("%.1f", 0.5), ",") {
		return strings.ReplaceAll(text, ".", ",")
	}
	return text
}

// dateForm is the key of the way to write a date.
const dateForm = "WEEKDAY YYYY-MM-DD"

// Date writes a day.
func (l *Language) Date(day time.Time) string {
	parts := strings.NewReplacer("WEEKDAY", l.Text(words.Sentence{Form: day.Format("Mon")}), "YYYY", day.Format("2006"), "MM", day.Format("01"), "DD", day.Format("02"))
	return parts.Replace(l.Text(words.Sentence{Form: dateForm}))
}

// Moment writes that with the time, by the clock of its own zone.
func (l *Language) Moment(at time.Time) string { return l.Date(at) + at.Format(" 15:04") }

// Funcs returns what a template needs to speak the language.
func (l *Language) Funcs() template.FuncMap {
	return template.FuncMap{"t": l.Say, "rich": l.Rich, "say": l.Text, "figure": l.Figure, "lang": func() string { return l.Code }}
}
