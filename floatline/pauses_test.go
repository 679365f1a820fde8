package floatline

import "testing"

func TestLostPacketsAndOutagesLeaveNoPauseBehind(t *testing.T) {
	var p pauses
	for p.noteSilence() { // An outage.
	}
	for range 4 {
		p.noteOpened()
		p.noteAnswer()
		p.noteSilence()
	}
	if p.settle != longestSettle || p.gap != longestGap {
		t.Fatalf("%+v", p)
	}
	for range 3 {
		p.noteOpened()
		for range settleAnswers {
			p.noteAnswer()
		}
		p.noteSilence()
	}
	if p.settle != 0 || p.gap != 0 {
		t.Errorf("%+v", p)
	}
}
