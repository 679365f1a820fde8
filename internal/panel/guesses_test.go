package panel

import (
	"fmt"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"testing"

	"golang.org/x/crypto/bcrypt"

	"linectl/internal/config"
	"linectl/internal/daemon"
	"linectl/internal/testkit"
)

func TestWrongPasswordsLockOutOneNameAtOneClient(t *testing.T) {
	hash, err := bcrypt.GenerateFromPassword([]byte("right"), bcrypt.MinCost)
	testkit.Must(t, err)
	c := &config.Config{}
	c.Panel.Users = []config.User{{Name: "erp", Hash: string(hash)}, {Name: "cutter", Hash: string(hash)}}
	s := &server{Daemon: &daemon.Daemon{Config: c}, log: slog.New(slog.DiscardHandler), guesses: &guesses{failures: map[guesser]failures{}}}
	try := func(peer, forwarded, name, password string) int {
		request := httptest.NewRequest(http.MethodPost, "/", nil)
		request.RemoteAddr = peer + ":1234"
		request.Header.Set("X-Forwarded-For", forwarded)
		if _, err := s.verify(&call{ResponseWriter: httptest.NewRecorder(), Request: request}, name, password); err != nil {
			return statusOf(err)
		}
		return http.StatusOK
	}
	checked := func(guess func(i int) int) (count int) {
		for i := range 300 {
			if guess(i) == http.StatusUnauthorized {
				count++
			}
		}
		return count
	}
	const proxy = "127.0.0.1"
	if count := checked(func(int) int { return try(proxy, "192.0.2.7", "erp", "old") }); count > freeGuesses+1 {
		t.Errorf("%d guesses at one name are checked", count)
	}
	if other, elsewhere := try(proxy, "192.0.2.7", "cutter", "right"), try(proxy, "192.0.2.8", "erp", "right"); other != http.StatusOK || elsewhere != http.StatusOK {
		t.Errorf("another name gets %d, and another client %d", other, elsewhere)
	}
	if count := checked(func(i int) int { return try(proxy, "192.0.2.7", fmt.Sprint("name", i), "guess") }); count > mostNames+2*freeGuesses {
		t.Errorf("%d made-up names are checked", count)
	}
	if count := checked(func(i int) int { return try(proxy, fmt.Sprint("client", i), "erp", "guess") }); count > mostClients+2*freeGuesses {
		t.Errorf("%d made-up clients are checked", count)
	}
	if count := checked(func(i int) int { return try("192.0.2.9", fmt.Sprint("client", i), "erp", "guess") }); count > freeGuesses+1 {
		t.Errorf("%d guesses are checked of one that is no proxy", count)
	}
	if status := try(proxy, "192.0.2.10", "cutter", "right"); status != http.StatusOK {
		t.Errorf("after all that, the cutter gets %d", status)
	}
}
