package crc

import "testing"

func TestTheStandardsCheckValue(t *testing.T) {
	if got := Bytes([]byte("123456789")); got != 0x4B37 {
		t.Errorf("got %#x", got)
	}
	if got, want := Registers([]uint16{0x3132, 0x3334}), Bytes([]byte("1234")); got != want {
		t.Errorf("got %#x, want %#x", got, want)
	}
}
