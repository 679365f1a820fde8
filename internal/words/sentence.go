package words

import (
	"time"

	"golang.org/x/text/language"
	"golang.org/x/text/message"
)

// Sentence is something that a cutter may read in another language. Its form is also its key in the catalogues.
// It serves as an error too.
type Sentence struct {
	Form string
	// Values are whole numbers for %d. For %s they are text, a Figure, a time by the plant's clock, or a Sentence.
	Values []any
	Cause  error
}

// Figure is a length or a size as text, with a decimal point.
type Figure string

// Say returns a sentence. The form must be written out, so that a test can find it.
func Say(form string, values ...any) Sentence { return Sentence{Form: form, Values: values} }

// Because returns the sentence as an error of some cause.
func (s Sentence) Because(cause error) Sentence {
	s.Cause = cause
	return s
}

// String writes it in English.
func (s Sentence) String() string {
	values := make([]any, len(s.Values))
	for i, value := range s.Values {
		values[i] = value
		if at, is := value.(time.Time); is {
			values[i] = Moment(at, at.Location())
		}
	}
	return message.NewPrinter(language.English).Sprintf(s.Form, values...)
}

func (s Sentence) Error() string { return s.String() }

func (s Sentence) Unwrap() error { return s.Cause }
