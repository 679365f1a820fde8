package testkit

import (
	"errors"
	"net"
	"os"
	"os/exec"
	"testing"
	"time"
)

// Tool returns the path of a program. Where it is missing the test is skipped,
// except in CI, which must have it.
func Tool(t testing.TB, name string) string {
	t.Helper()
	for _, candidate := range []string{name, "/usr/sbin/" + name} {
		if path, err := exec.LookPath(candidate); err == nil {
			return path
		}
	}
	if os.Getenv("CI") != "" {
		t.Fatalf("%s is not installed, and CI skips nothing", name)
	}
	t.Skipf("%s is not installed", name)
	return ""
}

// FreeAddress returns a loopback address that nothing listens on. It leaves a closed connection
// there, which for a minute keeps the kernel from giving the port to a test that runs alongside.
func FreeAddress(t testing.TB) string {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	Must(t, err)
	client, err := net.Dial("tcp", listener.Addr().String())
	Must(t, err)
	server, err := listener.Accept()
	Must(t, err)
	Must(t, errors.Join(server.Close(), client.Close(), listener.Close()))
	return listener.Addr().String()
}

// Must ends the test on an error.
func Must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// Eventually waits until something holds. Its limit only ends a test that hangs,
// and says nothing about speed.
func Eventually(t testing.TB, what string, holds func() bool) {
	t.Helper()
	for limit := time.Now().Add(30 * time.Second); !holds(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(limit) {
			t.Fatalf("waited in vain until %s", what)
		}
	}
}
