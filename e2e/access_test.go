package e2e

import (
	"bufio"
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/x509"
	"encoding/pem"
	"fmt"
	"net"
	"net/http"
	"net/http/cookiejar"
	"os/exec"
	"strings"
	"syscall"
	"testing"
	"time"

	"linectl/internal/api"
	"linectl/internal/sample"
	"linectl/internal/testkit"
)

const password = "correct horse"

// withUsers is a running plant with a planner and a cutter.
func withUsers(t *testing.T) *plant {
	t.Helper()
	p := newPlant(t)
	p.addUsers()
	p.startMosquitto("")
	p.start()
	return p
}

func (p *plant) addUsers() {
	p.Helper()
	for _, role := range []string{"planner", "cutter"} {
		table, err := exec.Command("linectl", "user", "day "+role, role, "--password-file", p.file("password", password+"\n")).Output()
		testkit.Must(p, err)
		p.config["panel"] += string(table)
	}
}

func TestChangingNeedsARole(t *testing.T) {
	t.Parallel()
	p := withUsers(t)
	type edit = func(*http.Request)
	as := func(name, password string) edit { return func(r *http.Request) { r.SetBasicAuth(name, password) } }
	header := func(name, value string) edit { return func(r *http.Request) { r.Header.Set(name, value) } }
	planner, order := as("day planner", password), orderJSON(1, sample.Book(1, 1)...)
	for _, c := range []struct {
		want          int
		method, route string
		edits         []edit
	}{
		{200, "GET", "orders", nil},
		{401, "POST", "orders", nil},
		{401, "POST", "tables/1", []edit{header("Cookie", "linectl=99999999999.00")}},
		{403, "POST", "orders", []edit{as("day cutter", password)}},
		{400, "POST", "tables/1", []edit{as("day cutter", password)}}, // Admitted, and then no action.
		{403, "POST", "orders", []edit{planner, header("Origin", "http://other.example")}},
		{403, "POST", "orders", []edit{planner, header("Sec-Fetch-Site", "cross-site")}},
		{403, "GET", "orders", []edit{func(r *http.Request) { r.Host = "other.example" }}},
		{200, "POST", "orders", []edit{planner}},
		{409, "POST", "proposals/7/approve", []edit{planner}},
	} {
		if got, body := p.request(c.method, "/api/v1/"+c.route, order, c.edits...); got != c.want {
			t.Errorf("%s %s: %d %s, want %d", c.method, c.route, got, body, c.want)
		}
	}
	p.expect(false, "give --user", "orders", "cancel", "SO-1001")
	p.expect(true, "accepted", "orders", "cancel", "SO-1001", "--user", "day planner", "--password-file", p.file("password", password))
	testkit.Eventually(t, "guessing is slowed", func() bool {
		status, _ := p.request("POST", "/api/v1/orders", order, as("day planner", "guess"))
		return status == http.StatusTooManyRequests
	})
}

func TestThePlannersPartOnTheCommandLine(t *testing.T) {
	t.Parallel()
	p := running(t)
	p.expect(true, "2000 × 1500", "orders", "set", "A", "2000x1500", "5000", "--due", "2027-04-03")
	p.until("blanks are made", making)
	good, bad := p.file("good.csv", "id,w,h,qty\nB,950,1250,900\n"), p.file("bad.csv", "id,w,h,glass\nC,9,9,clear\nD,9,9,blue\n")
	p.expect(false, `order "D": glass "blue" is unknown`, "orders", "import", bad)
	p.expect(true, "nothing is imported", "orders", "import", good, "--preview")
	p.expect(false, "no such order", "orders", "cancel", "B")
	p.expect(true, "accepted", "orders", "import", good)
	p.expect(true, "Pinned", "sizes", "pin", "3000x3000")
	p.expect(true, "begun", "sizes", "try", "4")
	p.until("the proposal has the pinned size", func(s api.Status) bool { return s.Glass[0].Proposal != nil && len(s.Glass[0].Proposal.Blanks) == 3 })
	p.expect(true, "3000 × 3000", "approve")
	p.expect(true, "Back to 2000 × 1500", "sizes", "rollback")
	p.expect(true, "now 4", "racks", "set", "900x900", "4", "found\x1b[2J")
	p.expect(true, "900 × 900", "racks")
	p.expect(true, "found [2J", "history")
	p.expect(true, "rolled back", "history", "plans", "--csv")
	if orders := get[[]api.Order](p, "orders"); len(orders) != 2 {
		t.Errorf("%+v", orders)
	}
}

// certificate writes a self-signed certificate for loopback, and its key.
func (p *plant) certificate() (cert, key string) {
	private, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	testkit.Must(p, err)
	template := &x509.Certificate{IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)}, NotAfter: time.Now().Add(time.Hour), IsCA: true, BasicConstraintsValid: true}
	template.Subject.CommonName = "test"
	signed, err := x509.CreateCertificate(rand.Reader, template, template, &private.PublicKey, private)
	testkit.Must(p, err)
	secret, err := x509.MarshalPKCS8PrivateKey(private)
	testkit.Must(p, err)
	return p.file("cert.pem", string(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: signed}))),
		p.file("key.pem", string(pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: secret})))
}

func TestTLSWithACertificateAndAPassword(t *testing.T) {
	p, secure := newPlant(t), testkit.FreeAddress(t)
	cert, key := p.certificate()
	passwords := p.file("passwords", "line:"+password+"\n")
	testkit.Must(t, exec.Command(testkit.Tool(t, "mosquitto_passwd"), "-U", passwords).Run())
	_, port, _ := net.SplitHostPort(secure)
	p.startMosquitto(fmt.Sprintf("listener %s 127.0.0.1\ncafile %s\ncertfile %[2]s\nkeyfile %s\nrequire_certificate true\npassword_file %s", port, cert, key, passwords))
	p.config["mqtt.url"], p.config["panel"] = "tls://"+secure, "cert_file = 'cert.pem'\nkey_file = 'key.pem'"
	p.config["mqtt"] = "username = 'line'\npassword_file = 'credential:mqtt'\nca_file = 'cert.pem'\ncert_file = 'cert.pem'\nkey_file = 'key.pem'"
	t.Setenv("CREDENTIALS_DIRECTORY", p.folder)
	p.writeConfig()
	p.file("mqtt", "wrong")
	p.expect(false, "Broker: not Authorized", "check", "--probe")
	p.file("mqtt", password+"\r\n")
	p.expect(true, "PLC     ok: running, with clear on the ribbon", "check", "--probe")
	p.launch()
	p.hear("status", `"online"`)
	p.publish("orders", orderJSON(1, sample.Book(1, 1)...))
	p.hear("orders/result", "accepted")
	p.expect(true, "SO-1001", "orders")
	testkit.Must(t, p.daemon.end(syscall.SIGTERM))
	if strings.Contains(p.daemon.said(), password) {
		t.Error("the password is in the log")
	}
}

func TestARefusalSaysHowToLogInAndTwoLinesKeepTheirLogins(t *testing.T) {
	t.Parallel()
	lines := []*plant{withUsers(t), withUsers(t)}
	jar, err := cookiejar.New(nil)
	testkit.Must(t, err)
	post := func(p *plant, route, body string) (int, string) {
		response, err := (&http.Client{Jar: jar}).Post("http://"+p.panel+"/api/v1/"+route, "application/json", strings.NewReader(body))
		testkit.Must(t, err)
		testkit.Must(t, response.Body.Close())
		return response.StatusCode, response.Header.Get("WWW-Authenticate")
	}
	order := orderJSON(1, sample.Book(1, 1)...)
	for _, p := range lines {
		if status, challenge := post(p, "orders", order); status != http.StatusUnauthorized || !strings.HasPrefix(challenge, "Basic realm=") {
			t.Errorf("%d, %q", status, challenge)
		}
		post(p, "login", fmt.Sprintf(`{"name": "day planner", "password": %q}`, password))
	}
	for i, p := range lines {
		if status, _ := post(p, "orders", order); status != http.StatusOK {
			t.Errorf("line %d: %d", i+1, status)
		}
		post(p, "logout", "{}")
	}
}

func TestChangesPassADefaultNginx(t *testing.T) {
	t.Parallel()
	p, proxy := newPlant(t), testkit.FreeAddress(t)
	p.config["panel"] = "hosts = ['float1.example']"
	p.startMosquitto("")
	p.start()
	var folders string
	for _, kind := range []string{"client_body", "proxy", "fastcgi", "uwsgi", "scgi"} {
		folders += kind + "_temp_path " + kind + ";"
	}
	spawn(t, nil, testkit.Tool(t, "nginx"), "-p", p.folder, "-e", "stderr", "-c", p.file("nginx.conf", fmt.Sprintf(
		"daemon off; master_process off; pid nginx.pid; events {} http { access_log off; %s server { listen %s; location / { proxy_pass http://%s; } } }", folders, proxy, p.panel)))
	p.panel = proxy
	p.until("nginx answers", func(api.Status) bool { return true })
	response, err := (&http.Client{Timeout: 30 * time.Second}).Get("http://" + proxy + "/api/v1/changes")
	testkit.Must(t, err)
	defer func() { _ = response.Body.Close() }()
	if line, err := bufio.NewReader(response.Body).ReadString('\n'); err != nil || line != "retry: 1000\n" {
		t.Errorf("%q, %v", line, err)
	}
	for origin, want := range map[string]int{"http://float1.example": http.StatusOK, "http://other.example": http.StatusForbidden} {
		if got, _ := p.request("POST", "/api/v1/orders", orderJSON(1, sample.Book(1, 1)...), func(r *http.Request) { r.Header.Set("Origin", origin) }); got != want {
			t.Errorf("from %s: %d", origin, got)
		}
	}
}

func TestOversizedInputIsRefusedByItsSize(t *testing.T) {
	t.Parallel()
	p := running(t)
	for _, c := range []struct {
		route, body, says string
		status            int
	}{
		{"orders/import", strings.Repeat("1000,800,1\n", 32<<20/11+1), "limit of 32 MB", http.StatusRequestEntityTooLarge},
		{"orders", strings.Repeat(" ", 5<<20), "limit of 4 MB", http.StatusRequestEntityTooLarge},
		{"orders", "[" + strings.Repeat("0,", 1<<20) + "0]", "holds 1048577 orders", http.StatusBadRequest},
		{"orders/import", "id,width,length\n" + strings.Repeat(",", 2<<20), "longer than 1 MB", http.StatusBadRequest},
		{"orders/import", "[" + strings.Repeat("{},", 1<<20) + "{}]", "past the limit", http.StatusBadRequest},
	} {
		if status, body := p.request("POST", "/api/v1/"+c.route, c.body); status != c.status || !strings.Contains(body, c.says) {
			t.Errorf("%.20q: %d %.200s", c.body, status, body)
		}
	}
}
