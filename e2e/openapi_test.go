package e2e

import (
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"net/http"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/getkin/kin-openapi/openapi3filter"
	"github.com/getkin/kin-openapi/routers"
	"github.com/getkin/kin-openapi/routers/legacy"

	"linectl/internal/api"
	"linectl/internal/testkit"
)

// described is a client that holds each request and its answer against the OpenAPI description.
type described struct {
	*plant
	routes routers.Router
	tried  map[string]bool // operations that have succeeded
}

// call returns the answer's body.
func (d described) call(status int, method, route, body string) string {
	d.Helper()
	request, err := http.NewRequestWithContext(d.Context(), method, "http://"+d.panel+"/api/v1/"+route, strings.NewReader(body))
	testkit.Must(d, err)
	request.SetBasicAuth("day planner", password)
	request.Header.Set("Content-Type", "application/json")
	if strings.Contains(route, "/import") {
		request.Header.Set("Content-Type", "application/octet-stream")
	}
	found, parameters, err := d.routes.FindRoute(request)
	testkit.Must(d, err)
	options := &openapi3filter.Options{AuthenticationFunc: openapi3filter.NoopAuthenticationFunc, ExcludeResponseBody: route == "changes"}
	input := &openapi3filter.RequestValidationInput{Request: request, Route: found, PathParams: parameters, Options: options}
	testkit.Must(d, openapi3filter.ValidateRequest(d.Context(), input))
	response, err := http.DefaultClient.Do(request)
	testkit.Must(d, err)
	defer func() { _ = response.Body.Close() }()
	var answer []byte
	if !options.ExcludeResponseBody {
		answer, _ = io.ReadAll(response.Body)
	}
	if response.StatusCode != status {
		d.Fatalf("%s %s: %d, want %d: %s", method, route, response.StatusCode, status, answer)
	}
	output := &openapi3filter.ResponseValidationInput{RequestValidationInput: input, Status: status, Header: response.Header, Options: options}
	if err := openapi3filter.ValidateResponse(d.Context(), output.SetBodyBytes(answer)); err != nil {
		d.Errorf("%s %s: %v", method, route, err)
	}
	if response.Header.Get("Content-Type") == "application/json" {
		kind := found.Operation.Responses.Default()
		if status == http.StatusOK {
			kind = found.Operation.Responses.Status(status)
		}
		for _, field := range undescribed(answer, kind.Value.Content.Get("application/json").Schema.Value) {
			d.Errorf("%s %s: %s is not described", method, route, field)
		}
	}
	if status == http.StatusOK {
		d.tried[method+" "+found.Path] = true
	}
	return string(answer)
}

// undescribed returns the fields of a value that its schema does not name. A validator lets those pass.
func undescribed(value json.RawMessage, schema *openapi3.Schema) (fields []string) {
	var items []json.RawMessage
	if json.Unmarshal(value, &items) == nil {
		for _, item := range items {
			fields = append(fields, undescribed(item, schema.Items.Value)...)
		}
		return fields
	}
	var object map[string]json.RawMessage
	_ = json.Unmarshal(value, &object) // What is no object has no fields.
	for name, field := range object {
		if property := propertiesOf(schema)[name]; property != nil {
			fields = append(fields, undescribed(field, property.Value)...)
		} else {
			fields = append(fields, name)
		}
	}
	return fields
}

func propertiesOf(schema *openapi3.Schema) openapi3.Schemas {
	properties := openapi3.Schemas{}
	maps.Copy(properties, schema.Properties)
	for _, part := range schema.AllOf {
		maps.Copy(properties, propertiesOf(part.Value))
	}
	return properties
}

func TestEveryRouteAnswersAsItsOpenAPIDescriptionSays(t *testing.T) {
	t.Parallel()
	const ok = http.StatusOK
	p := newPlant(t)
	p.config["line"] = "ribbon = 3210\ntable_pace = 150"
	p.config["glass"] = "make_to_stock = true\npack = 2\nprice = 4"
	p.addUsers()
	p.startMosquitto("")
	p.start()
	_, text := p.request("GET", "/api/v1/openapi.yaml", "")
	description, err := openapi3.NewLoader().LoadFromData([]byte(text))
	testkit.Must(t, err)
	description.Servers[0].URL = "http://" + p.panel + description.Servers[0].URL
	routes, err := legacy.NewRouter(description)
	testkit.Must(t, err)
	d := described{p, routes, map[string]bool{}}

	d.call(ok, "POST", "login", fmt.Sprintf(`{"name": "day cutter", "password": %q}`, password))
	d.call(ok, "POST", "logout", "")
	d.call(ok, "POST", "orders?new=true", `[{"id": "A", "width": 900, "length": "0.7 m", "quantity": 40, "due": "2020-01-01", "customer": "Glazier", "priority": 2},
		{"id": "huge", "width": 9000, "length": 9000, "quantity": 1}]`)
	p.until("the blanks are made", allMade)
	d.call(ok, "GET", "tables/1", "")
	d.call(ok, "POST", "tables/1", fmt.Sprintf(`{"version": 0, "action": "start", "pattern": %q}`, get[api.Table](p, "tables/1").Queue[0].ID))
	d.call(ok, "POST", "tables/1", `{"version": 1, "action": "done", "sheets": 2}`)
	d.call(http.StatusConflict, "POST", "tables/1", `{"version": 0, "action": "undo"}`)
	d.call(ok, "POST", "tables/1", `{"version": 2, "action": "flaw", "x": 300, "y": 200.5, "size": 50}`)
	d.call(ok, "POST", "tables/1", `{"version": 3, "action": "put-back", "in_hand": "scrap"}`)
	d.call(ok, "POST", "orders/progress", `{"id": "A", "cut": 3, "reason": "counted"}`)
	d.call(ok, "POST", "orders/rush", `{"id": "A", "confirm": true}`)
	d.call(ok, "POST", "orders/promise", `{"width": 900, "length": 700, "quantity": 4000, "due": "2099-01-01"}`)
	d.call(ok, "POST", "orders/priority", `{"id": "A", "priority": 1}`)
	d.call(http.StatusPreconditionRequired, "POST", "orders?zone=plant&careful=true", `{"id": "C", "width": 900, "length": 700, "quantity": 1, "due": "25.12.2020"}`)
	d.call(ok, "POST", "orders/park", `{"id": "huge"}`)
	d.call(ok, "GET", "order?id=huge", "")
	d.call(ok, "POST", "orders/park", `{"id": "huge", "undo": true}`)
	d.call(ok, "POST", "orders/end-wait", `{}`)
	d.call(ok, "POST", "outages", `{"table": "1", "until": "2099-01-01"}`)
	d.call(ok, "POST", "outages", `{"table": "1", "from": "2099-02-01T14:00"}`)
	d.call(ok, "GET", "outages", "")
	d.call(ok, "POST", "tables/1", `{"version": 4, "action": "away"}`)
	d.call(ok, "POST", "tables/1", `{"version": 5, "action": "back"}`)
	d.call(ok, "POST", "outages/end", `{"table": "1"}`)
	d.call(ok, "POST", "campaign", `{"until": "2099-01-01", "returns": "2099-02-01T06:00"}`)
	d.call(http.StatusBadRequest, "POST", "orders/import", "id,width,length,lot\nB,950,1250,4000\n")
	d.call(ok, "POST", "orders/import?column=quantity=lot", "id,width,length,lot,remark\nB,950,1250,4000,soon\n")
	d.call(ok, "POST", "racks", `{"width": 600, "length": 900, "count": 3, "reason": "found"}`)
	proposal := func() int64 {
		return p.until("there is a proposal", func(s api.Status) bool { return s.Glass[0].Proposal != nil }).Glass[0].Proposal.ID
	}
	first := proposal()
	testkit.Eventually(t, "the curve is drawn", func() bool { return strings.Contains(d.call(ok, "GET", "curve", ""), "waste_area") })
	for _, route := range []string{"status", "orders", "orders?format=csv", "order?id=A", "plan", "racks", "history/ledger?limit=5", "version", "changes", "openapi.yaml"} {
		d.call(ok, "GET", route, "")
	}
	d.call(ok, "POST", fmt.Sprintf("proposals/%d/approve", first), "")
	previous, _ := json.Marshal(get[api.Status](p, "status").Glass[0].Previous)
	d.call(ok, "POST", "sizes/rollback", fmt.Sprintf(`{"to": %s}`, previous))
	d.call(ok, "POST", "sizes/try", `{"blanks": 2}`)
	d.call(ok, "POST", fmt.Sprintf("proposals/%d/reject", proposal()), "")
	d.call(ok, "POST", "sizes/pin", `{"width": 1800, "length": 1400, "pinned": true}`)
	d.call(ok, "POST", "racks/scrap", `{"width": 600, "length": 900, "keep": 1, "reason": "chipped"}`)
	d.call(ok, "POST", "orders", `{"id": "A", "quantity": 0}`)
	d.call(ok, "GET", "orders/closed?q=glazier", "")
	d.call(ok, "POST", "notes", `{"text": "The wheel is new."}`)
	d.call(ok, "POST", "campaigns", `{"campaigns": [{"glass": "clear", "from": "2099-01-01", "until": "2099-01-05T06:00"}]}`)
	d.call(ok, "POST", "campaigns/import?name=plan.csv", twoCampaigns())
	d.call(ok, "POST", "demand/import?name=past.csv", pastOrders())
	d.call(ok, "POST", "demand/scale", `{"percent": 150}`)
	d.call(ok, "POST", "orders", `{"id": "S", "width": 3000, "length": 2000, "quantity": 4, "uncut": true}`)
	p.until("there is a stock", func(s api.Status) bool { return s.Glass[0].Stock.Target > 0 })
	for _, route := range []string{"campaigns", "demand", "status", "report?from=2020-01-01", "report?period=today&format=csv"} {
		d.call(ok, "GET", route, "")
	}
	p.plc.Restart()
	p.until("counts are lost", func(s api.Status) bool { return alarmed(s, "counts-lost") })
	d.call(ok, "POST", "alarms/counts-lost/clear", "")
	d.call(http.StatusNotFound, "GET", "order?id=none", "")

	source, err := os.ReadFile("../internal/panel/server.go")
	testkit.Must(t, err)
	var served, listed []string
	for _, route := range regexp.MustCompile(`"(GET|POST) /api/v1(/.*?)"`).FindAllStringSubmatch(string(source), -1) {
		served = append(served, route[1]+" "+route[2])
	}
	for path, item := range description.Paths.Map() {
		for method := range item.Operations() {
			listed = append(listed, method+" "+path)
		}
	}
	slices.Sort(served)
	slices.Sort(listed)
	if tried := slices.Sorted(maps.Keys(d.tried)); !slices.Equal(served, listed) || !slices.Equal(served, tried) {
		t.Errorf("served: %q\ndescribed: %q\ntried: %q", served, listed, tried)
	}
}
