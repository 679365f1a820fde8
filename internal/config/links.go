package config

import (
	"bytes"
	"cmp"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"net"
	"net/url"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"

	"golang.org/x/crypto/bcrypt"
)

// Loopback reports whether a host can be reached from this machine only.
func Loopback(host string) bool { return host == "localhost" || net.ParseIP(host).IsLoopback() }

// link checks a URL. It never repeats one, which might hold a password.
func (c *checker) link(key, text string, schemes ...string) *url.URL {
	address, err := url.Parse(text)
	if err != nil || !slices.Contains(schemes, address.Scheme) {
		c.require(false, key, "write it like %s://HOST:PORT; the schemes are %q", schemes[0], schemes)
		return &url.URL{Host: "localhost"}
	}
	c.require(address.User == nil, key, "it must not hold a user or a password")
	if address.Scheme == "rtu" {
		c.require(address.Host == "" && address.Path != "", key, "write it like rtu:///dev/ttyUSB0")
	} else {
		_, err := strconv.ParseUint(address.Port(), 10, 16)
		c.require(address.Hostname() != "" && err == nil && address.Path == "", key, "write it like %s://HOST:PORT", address.Scheme)
	}
	return address
}

func (c *checker) mqtt(m MQTT, line string) MQTT {
	address := c.link("mqtt.url", m.URL, "tcp", "tls", "mqtt", "mqtts", "ssl")
	m.Prefix, m.ClientID = cmp.Or(m.Prefix, "linectl/"+line), cmp.Or(m.ClientID, "linectl-"+line)
	if plainName(line) {
		c.require(!slices.ContainsFunc(strings.Split(m.Prefix, "/"), func(level string) bool { return !plainName(level) }),
			"mqtt.prefix", "%q: use letters, digits, - and _ between the slashes", m.Prefix)
		c.require(plainName(m.ClientID), "mqtt.client_id", "%q: use up to 64 letters, digits, - and _", m.ClientID)
	}
	c.require(m.PasswordFile == "" || m.Username != "", "mqtt.username", "a password needs one")
	c.require((m.CertFile == "") == (m.KeyFile == ""), "mqtt.cert_file", "it and key_file go together")
	c.require(m.Secure() || m.CAFile+m.CertFile == "", "mqtt.url", "certificates are used only with tls://")
	c.require(m.QueueLimit >= 0, "mqtt.queue_limit", "it cannot be negative")
	if m.Embedded {
		c.require(Loopback(address.Hostname()) || m.PasswordFile != "", "mqtt.password_file", "the embedded broker needs a username and a password to listen off loopback")
		c.require(!m.Secure() || m.CertFile != "", "mqtt.cert_file", "the embedded broker needs it and key_file for tls://")
		c.require(m.CAFile == "", "mqtt.ca_file", "the embedded broker asks for no client certificates, so leave it out")
	}
	m.PasswordFile, m.CAFile, m.CertFile, m.KeyFile = c.locate(m.PasswordFile), c.locate(m.CAFile), c.locate(m.CertFile), c.locate(m.KeyFile)
	return m
}

// Secure reports whether the broker is reached over TLS.
func (m MQTT) Secure() bool {
	return !strings.HasPrefix(m.URL, "tcp:") && !strings.HasPrefix(m.URL, "mqtt:")
}

// Secrets reads the password and the certificates. They are kept out of Config,
// so that no log or page can show them by accident.
func (m MQTT) Secrets() (password string, secure *tls.Config, err error) {
	if m.PasswordFile != "" {
		if password, err = ReadSecret(m.PasswordFile); err != nil {
			return "", nil, fmt.Errorf("mqtt.password_file: %w", err)
		}
	}
	if secure, err = KeyPair(m.CertFile, m.KeyFile); err != nil {
		return "", nil, fmt.Errorf("mqtt.cert_file: %w", err)
	}
	if m.Embedded && m.CertFile != "" {
		trustOnlyOwn(secure)
	}
	if m.CAFile != "" {
		pem, err := os.ReadFile(m.CAFile)
		secure.RootCAs = x509.NewCertPool()
		if !secure.RootCAs.AppendCertsFromPEM(pem) {
			return "", nil, fmt.Errorf("mqtt.ca_file: %w", cmp.Or(err, fmt.Errorf("%s holds no PEM certificate", m.CAFile)))
		}
	}
	return password, secure, nil
}

// trustOnlyOwn accepts a server that has the very certificate in a configuration. The
// embedded broker's names the address for its other clients, and not loopback.
func trustOnlyOwn(secure *tls.Config) {
	secure.InsecureSkipVerify = true
	secure.VerifyConnection = func(state tls.ConnectionState) error {
		if !bytes.Equal(state.PeerCertificates[0].Raw, secure.Certificates[0].Certificate[0]) {
			return errors.New("the broker's certificate is not mqtt.cert_file")
		}
		return nil
	}
}

// KeyPair returns a TLS configuration, with a certificate if one is named.
func KeyPair(certFile, keyFile string) (*tls.Config, error) {
	secure := &tls.Config{MinVersion: tls.VersionTLS12}
	if certFile == "" {
		return secure, nil
	}
	pair, err := tls.LoadX509KeyPair(certFile, keyFile)
	secure.Certificates = []tls.Certificate{pair}
	return secure, err
}

// ReadSecret returns the first line of a file.
func ReadSecret(path string) (string, error) {
	text, err := os.ReadFile(path)
	line, _, _ := strings.Cut(string(text), "\n")
	line = strings.TrimSuffix(line, "\r")
	if err == nil && line == "" {
		err = fmt.Errorf("%s is empty", path)
	}
	return line, err
}

func (c *checker) plc(p PLC) PLC {
	if c.link("plc.url", p.URL, "tcp", "rtu", "rtuovertcp").Scheme == "rtu" {
		c.between("plc.unit", int(p.Unit), 1, 247)
		rates := []int{1200, 1800, 2400, 4800, 9600, 19_200, 38_400, 57_600, 115_200, 230_400, 460_800, 500_000, 576_000, 921_600}
		c.require(slices.Contains(rates, p.Baud), "plc.baud", "a serial port cannot be set to %d: its rates are %v", p.Baud, rates)
	}
	if p.MaxRegisters != 0 {
		c.between("plc.max_registers", p.MaxRegisters, 8, 125)
	}
	const registers = 280
	c.between("plc.base", int(p.Base), 0, 1<<16-registers)
	c.oneOf("plc.word_order", p.WordOrder, "high-first", "low-first")
	c.lasts("plc.poll", p.Poll, 10*time.Millisecond, 2*time.Second)
	c.lasts("plc.timeout", p.Timeout, 50*time.Millisecond, 5*time.Second)
	c.between("plc.baud", p.Baud, 1200, 921_600)
	c.oneOf("plc.parity", p.Parity, "none", "even", "odd")
	c.between("plc.stop_bits", p.StopBits, 1, 2)
	return p
}

func (c *checker) panel(p Panel) Panel {
	host, _, err := net.SplitHostPort(p.Listen)
	c.require(err == nil, "panel.listen", `%q is not an address like "127.0.0.1:8080"`, p.Listen)
	c.require(err != nil || Loopback(host) || len(p.Users) > 0, "panel.listen",
		"%q can be reached from other machines, so add a [[panel.user]] first; 'linectl user' prints one", p.Listen)
	c.require((p.CertFile == "") == (p.KeyFile == ""), "panel.cert_file", "it and key_file go together")
	var names []string
	for i, user := range p.Users {
		key := fmt.Sprintf("panel.user %d (%s): ", i+1, user.Name)
		c.oneOf(key+"role", string(user.Role), string(Cutter), string(Planner))
		_, err := bcrypt.Cost([]byte(user.Hash))
		c.require(err == nil, key+"hash", "it is no bcrypt hash; 'linectl user' makes one")
		c.require(!strings.Contains(user.Name, ":"), key+"name", "it cannot hold a colon")
		names = append(names, user.Name)
	}
	c.names("panel.user.name", names)
	p.CertFile, p.KeyFile = c.locate(p.CertFile), c.locate(p.KeyFile)
	return p
}
