package panel

import (
	"math"
	"net/http"
	"net/http/httptest"
	"testing"
)

func TestAnAnswerThatHasNoJSONFailsAndIsNotSentEmpty(t *testing.T) {
	w := httptest.NewRecorder()
	refuse(w, answer(w, http.StatusOK, math.NaN()))
	if w.Code != http.StatusInternalServerError || w.Body.Len() == 0 {
		t.Errorf("%d, %q", w.Code, w.Body)
	}
}
