package main

import (
	"bytes"
	"cmp"
	"crypto/tls"
	"crypto/x509"
	"encoding/json"
	"encoding/pem"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"os"
	"strings"
	"time"
	"unicode"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"linectl/internal/api"
	"linectl/internal/config"
	"linectl/internal/report"
)

var errDoubted = errors.New("nothing has changed")

// client reaches a running daemon through its JSON API.
type client struct {
	url, config, user, passwordFile string
	json                            bool

	tls      *tls.Config
	password string // once it has been asked for
}

func newClient(cmd *cobra.Command) *client {
	c := &client{}
	flags := cmd.PersistentFlags()
	flags.StringVar(&c.url, "url", "", "`address` of the panel (default $LINECTL_URL, or http://127.0.0.1:8080)")
	flags.StringVar(&c.config, "config", "", "take the address from this configuration `file`")
	flags.StringVar(&c.user, "user", "", "planner's `name`, where the panel has users; the password is asked for")
	flags.StringVar(&c.passwordFile, "password-file", "", "read the password from this `file`")
	flags.BoolVar(&c.json, "json", false, "print JSON")
	return c
}

func (c *client) locate() error {
	if c.url == "" && c.config != "" {
		cfg, err := config.Load(c.config)
		if err != nil {
			return err
		}
		host, port, _ := net.SplitHostPort(cfg.Panel.Listen)
		if host == "" || net.ParseIP(host).IsUnspecified() {
			host = "127.0.0.1"
		}
		c.url = "http://" + net.JoinHostPort(host, port)
		if cfg.Panel.CertFile != "" {
			c.url = "https://" + net.JoinHostPort(host, port)
			c.tls, err = trusting(cfg.Panel.CertFile)
			return err
		}
	}
	c.url = cmp.Or(c.url, os.Getenv("LINECTL_URL"), "http://127.0.0.1:8080")
	if !strings.Contains(c.url, "://") {
		c.url = "http://" + c.url
	}
	return nil
}

// trusting trusts the panel's own certificate, under the first name in it.
func trusting(certFile string) (*tls.Config, error) {
	text, err := os.ReadFile(certFile)
	block, _ := pem.Decode(text)
	if block == nil {
		return nil, cmp.Or(err, fmt.Errorf("%s holds no certificate", certFile))
	}
	cert, err := x509.ParseCertificate(block.Bytes)
	if err != nil {
		return nil, err
	}
	secure := &tls.Config{RootCAs: x509.NewCertPool(), ServerName: append(cert.DNSNames, "")[0]}
	secure.RootCAs.AddCert(cert)
	return secure, nil
}

// readPassword reads from a file, or else from the terminal without showing it.
func readPassword(cmd *cobra.Command, file string) (string, error) {
	if file != "" {
		return config.ReadSecret(file)
	}
	if !term.IsTerminal(int(os.Stdin.Fd())) {
		return "", usagef("there is no terminal to ask for the password: give --password-file")
	}
	cmd.PrintErr("Password: ")
	defer cmd.PrintErrln()
	password, err := term.ReadPassword(int(os.Stdin.Fd()))
	return string(password), err
}

// call gets a route, or posts to it if there is a body.
func (c *client) call(cmd *cobra.Command, route string, body []byte) ([]byte, error) {
	if err := c.locate(); err != nil {
		return nil, err
	}
	method := http.MethodGet
	if body != nil {
		method = http.MethodPost
	}
	request, err := http.NewRequestWithContext(cmd.Context(), method, strings.TrimSuffix(c.url, "/")+"/api/v1/"+route, bytes.NewReader(body))
	if err != nil {
		return nil, usagef("--url: %w", err)
	}
	if body != nil && c.user != "" {
		if c.password == "" {
			if c.password, err = readPassword(cmd, c.passwordFile); err != nil {
				return nil, err
			}
		}
		request.SetBasicAuth(c.user, c.password)
	}
	response, err := (&http.Client{Timeout: time.Minute, Transport: &http.Transport{TLSClientConfig: c.tls, DisableKeepAlives: true}}).Do(request)
	if failed, ok := errors.AsType[*url.Error](err); ok {
		return nil, fmt.Errorf("no linectl answers at %s (%w): start it, or give --url or --config", c.url, failed.Err)
	}
	defer func() { _ = response.Body.Close() }()
	answer, err := io.ReadAll(response.Body)
	if err != nil || response.StatusCode == http.StatusOK {
		return answer, err
	}
	var refusal struct{ Error string }
	if json.Unmarshal(answer, &refusal) != nil {
		refusal.Error = fmt.Sprintf("%s answers %s", c.url, response.Status)
	}
	if response.StatusCode == http.StatusPreconditionRequired {
		return nil, fmt.Errorf("%w. %s", errDoubted, refusal.Error)
	}
	if response.StatusCode == http.StatusUnauthorized && c.user == "" {
		refusal.Error += ": give --user"
	}
	return nil, errors.New(refusal.Error)
}

// fetch calls a route, and reads its answer.
func fetch[T any](cmd *cobra.Command, c *client, route string, body []byte) (value T, err error) {
	answer, err := c.call(cmd, route, body)
	if err == nil {
		err = json.Unmarshal(answer, &value)
	}
	return value, err
}

// present calls a route, and prints its answer as JSON or as text.
func present[T any](cmd *cobra.Command, c *client, route string, body []byte, text func(*report.Text, T)) error {
	value, err := fetch[T](cmd, c, route, body)
	if err != nil {
		return err
	}
	return printAnswer(cmd, c, value, text)
}

func printAnswer[T any](cmd *cobra.Command, c *client, value T, text func(*report.Text, T)) error {
	if c.json {
		return report.WriteJSON(cmd.OutOrStdout(), value)
	}
	var t report.Text
	text(&t, value)
	// Reasons are typed by users, and must not steer the terminal.
	return show(cmd, strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\n' {
			return ' '
		}
		return r
	}, strings.TrimRight(t.String(), "\n")+"\n"))
}

// send posts a request, and prints its answer as JSON or as text.
func send[In, Out any](cmd *cobra.Command, c *client, route string, in In, text func(*report.Text, Out)) error {
	body, err := json.Marshal(in)
	if err != nil {
		return err
	}
	return present(cmd, c, route, body, text)
}

// post sends a change, and says that it is done.
func post[T any](cmd *cobra.Command, c *client, route string, in T, done string) error {
	return send(cmd, c, route, in, func(t *report.Text, _ json.RawMessage) { t.Line("%s", done) })
}

func records(t *report.Text, h api.History) {
	h = h.Readable()
	for i, column := range h.Columns {
		h.Columns[i] = strings.ToUpper(column)
	}
	t.Table(append([][]string{h.Columns}, h.Rows...))
}
