package panel

import (
	"cmp"
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"golang.org/x/crypto/bcrypt"

	"linectl/internal/config"
	"linectl/internal/words"
)

const (
	freeGuesses   = 3
	longestWait   = time.Minute
	forgetGuesses = 15 * time.Minute
	// A caller can make up names and forwarded addresses. Beyond so many of either, the rest share one count.
	mostNames, mostClients = 8, 32
)

// guesses slows down whoever tries passwords. Checks take turns, so guessing in
// parallel gains nothing and cannot take the CPU from the line.
type guesses struct {
	sync.Mutex
	failures map[guesser]failures
}

// guesser is a name at a client.
type guesser struct {
	peer   string // the address that has connected
	client string // the one for which that is a proxy, if it is
	name   string
}

type failures struct {
	count int
	last  time.Time
}

// counted returns the guesser under which another's failures are counted.
func (g *guesses) counted(who guesser) guesser {
	clients := map[string]bool{who.client: true}
	for other := range g.failures {
		if other.peer == who.peer {
			clients[other.client] = true
		}
	}
	if len(clients) > mostClients {
		who.client = ""
	}
	names := map[string]bool{who.name: true}
	for other := range g.failures {
		if other.peer == who.peer && other.client == who.client {
			names[other.name] = true
		}
	}
	if len(names) > mostNames {
		who.name = ""
	}
	return who
}

// guesserOf believes X-Forwarded-For only where there may be a proxy, which adds its client last.
func (s *server) guesserOf(r *http.Request, name string) guesser {
	who := guesser{peer: hostOf(r.RemoteAddr), name: fmt.Sprintf("%.200s", name)}
	if config.Loopback(who.peer) || len(s.Config.Panel.Hosts) > 0 {
		forwarded := strings.Split(strings.Join(r.Header.Values("X-Forwarded-For"), ","), ",")
		who.client = fmt.Sprintf("%.60s", hostOf(strings.TrimSpace(forwarded[len(forwarded)-1])))
	}
	return who
}

func (s *server) verify(c *call, name, password string) (config.User, error) {
	g := s.guesses
	users := s.Config.Panel.Users
	g.Lock()
	defer g.Unlock()
	maps.DeleteFunc(g.failures, func(_ guesser, f failures) bool { return time.Since(f.last) > forgetGuesses })
	who := g.counted(s.guesserOf(c.Request, name))
	failed := g.failures[who]
	if over := failed.count - freeGuesses; over >= 0 {
		if wait := min(2*time.Second<<min(over, 8), longestWait) - time.Since(failed.last); wait > 0 {
			seconds := int(wait.Seconds()) + 1
			c.ResponseWriter.Header().Set("Retry-After", strconv.Itoa(seconds))
			return config.User{}, refusal{words.Say("too many wrong passwords: wait %d s", seconds), http.StatusTooManyRequests}
		}
	}
	// An unknown name is checked against some hash too, so that it takes as long. A
	// success leaves the count, or a cutter could reset one that it shares with a planner.
	i := slices.IndexFunc(users, func(user config.User) bool { return user.Name == name })
	if len(users) > 0 && bcrypt.CompareHashAndPassword([]byte(users[max(i, 0)].Hash), []byte(password)) == nil && i >= 0 {
		return users[i], nil
	}
	g.failures[who] = failures{failed.count + 1, time.Now()}
	s.log.Warn("wrong name or password", "client", cmp.Or(who.client, who.peer))
	return config.User{}, refusal{words.Say("the name or the password is wrong: try again"), http.StatusUnauthorized}
}
