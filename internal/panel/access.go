package panel

import (
	"crypto/hmac"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"net"
	"net/http"
	"net/url"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"

	"linectl/internal/config"
	"linectl/internal/line"
	"linectl/internal/words"
)

const loginLasts = 16 * time.Hour // a double shift

// cookieName differs from line to line, since a browser shares cookies between the ports of a host.
func cookieName(s *line.State) string {
	return fmt.Sprintf("linectl-%.4x", sha256.Sum256([]byte(s.Secret())))
}

// logins returns this line's cookie, and the one by which all lines once shared a name.
func (c *call) logins() []*http.Cookie {
	return append(c.CookiesNamed("linectl"), c.CookiesNamed(cookieName(c.state))...)
}

// challenge says how to log in. For Basic a browser would put its own dialog over the page.
func (c *call) challenge() {
	scheme := "Basic"
	if c.Request.Header.Get("X-Requested-With") == "panel" {
		scheme = "Cookie"
	}
	c.ResponseWriter.Header().Set("WWW-Authenticate", scheme+` realm="linectl", charset="UTF-8"`)
}

// guard refuses requests that another site makes a browser send, and those for a
// host name that is not ours, which is how DNS rebinding would reach loopback.
func (s *server) guard(next http.Handler) http.Handler {
	crossSite := http.NewCrossOriginProtection()
	machine, _ := os.Hostname()
	listening, _, _ := net.SplitHostPort(s.Config.Panel.Listen)
	names := append([]string{machine, listening}, s.Config.Panel.Hosts...)
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Security-Policy", "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; base-uri 'none'; form-action 'self'; frame-ancestors 'none'")
		w.Header().Set("X-Content-Type-Options", "nosniff")
		w.Header().Set("Cache-Control", "no-store")
		host := hostOf(r.Host)
		local := hostOf(fmt.Sprint(r.Context().Value(http.LocalAddrContextKey)))
		ours := host == local || config.Loopback(host) || slices.ContainsFunc(names, func(name string) bool { return name != "" && strings.EqualFold(name, host) })
		if !ours {
			refuse(w, refusal{fmt.Errorf("host %q is not this panel's: if it should be, add it to panel.hosts", host), http.StatusForbidden})
		} else if err := crossSite.Check(r); err != nil && !s.proxied(r, host == local || config.Loopback(host)) {
			refuse(w, refusal{err, http.StatusForbidden})
		} else {
			next.ServeHTTP(w, r)
		}
	})
}

// proxied reports a request from one of our own pages, through a proxy that has put
// its target's address for the host, as nginx does unless told otherwise.
func (s *server) proxied(r *http.Request, byAddress bool) bool {
	origin, err := url.Parse(r.Header.Get("Origin"))
	if err != nil || !byAddress || r.Header.Get("Sec-Fetch-Site") != "" {
		return false
	}
	return slices.ContainsFunc(s.Config.Panel.Hosts, func(name string) bool { return name != "" && strings.EqualFold(name, origin.Hostname()) })
}

func hostOf(address string) string {
	if host, _, err := net.SplitHostPort(address); err == nil {
		return host
	}
	return strings.Trim(address, "[]")
}

// admit finds out who calls, and whether they have a role. With no user
// configured the panel is on loopback, and whoever can reach it may do anything.
func (s *server) admit(c *call, role config.Role) (err error) {
	if len(s.Config.Panel.Users) == 0 {
		c.user.Role = config.Planner
		return nil
	}
	if name, password, given := c.BasicAuth(); given && role != anyone {
		if c.user, err = s.verify(c, name, password); err != nil {
			return err
		}
	} else {
		c.user, _ = s.loggedIn(c)
	}
	switch {
	case role == anyone, c.user.Role == role, c.user.Role == config.Planner:
		return nil
	case c.user.Role == anyone && role == config.Cutter:
		return refusal{words.Say("log in as a cutter to do this"), http.StatusUnauthorized}
	case c.user.Role == anyone:
		return refusal{fmt.Errorf("log in as a %s to do this", role), http.StatusUnauthorized}
	}
	return refusal{fmt.Errorf("only a %s may do this: log out, and log in as one", role), http.StatusForbidden}
}

// loggedIn returns whose cookie a request has, and its name.
func (s *server) loggedIn(c *call) (who config.User, name string) {
	for _, cookie := range c.logins() {
		expiry, _, _ := strings.Cut(cookie.Value, ".")
		until, _ := strconv.ParseInt(expiry, 10, 64)
		for _, user := range s.Config.Panel.Users {
			if time.Now().Unix() < until && hmac.Equal([]byte(cookie.Value), []byte(token(c.state, user, until))) {
				who, name = user, cookie.Name
			}
		}
	}
	return who, name
}

// token signs a login. It covers the user's hash, so a new password ends old logins.
func token(s *line.State, user config.User, until int64) string {
	mac := hmac.New(sha256.New, []byte(s.Secret()))
	mac.Write(fmt.Appendf(nil, "%q %q %d", user.Name, user.Hash, until))
	return fmt.Sprintf("%d.%s", until, hex.EncodeToString(mac.Sum(nil)))
}

func (s *server) login(c *call) error {
	in, err := decode[struct{ Name, Password string }](c)
	if err != nil {
		return err
	}
	user, err := s.verify(c, in.Name, in.Password)
	if err != nil {
		return err
	}
	c.setCookie(cookieName(c.state), token(c.state, user, time.Now().Add(loginLasts).Unix()), int(loginLasts.Seconds()))
	return answer(c.ResponseWriter, http.StatusOK, map[string]string{"name": user.Name, "role": string(user.Role)})
}

func (s *server) logout(c *call) error {
	c.setCookie(cookieName(c.state), "", -1)
	if _, name := s.loggedIn(c); name != "" && name != cookieName(c.state) {
		c.setCookie(name, "", -1)
	}
	return answer(c.ResponseWriter, http.StatusOK, struct{}{})
}

func (c *call) setCookie(name, value string, seconds int) {
	http.SetCookie(c.ResponseWriter, &http.Cookie{
		Name: name, Value: value, Path: "/", MaxAge: seconds, HttpOnly: true, Secure: c.TLS != nil, SameSite: http.SameSiteLaxMode,
	})
}
