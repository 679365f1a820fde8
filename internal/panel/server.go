// Package panel serves the cutters' and the planners' pages, and the JSON API
// through which those pages make every change.
package panel

import (
	"bytes"
	"cmp"
	"embed"
	"errors"
	"fmt"
	"html/template"
	"log/slog"
	"net/http"
	"sync"

	"linectl/internal/config"
	"linectl/internal/contain"
	"linectl/internal/daemon"
	"linectl/internal/line"
	"linectl/internal/line/sizes"
	"linectl/internal/locale"
	"linectl/internal/plant"
	"linectl/internal/report"
	"linectl/internal/words"
)

//go:embed pages static openapi.yaml
var files embed.FS

type server struct {
	*daemon.Daemon
	log       *slog.Logger
	pages     map[spoken]*template.Template
	guesses   *guesses
	importing sync.Mutex
}

// call is one request, with the line as it was when the request came.
type call struct {
	http.ResponseWriter
	*http.Request
	state    *line.State
	user     config.User // the zero User has not logged in
	language *locale.Language
}

// anyone is the role of what needs no login.
const anyone config.Role = ""

// New returns the handler of every page and route.
func New(d *daemon.Daemon, log *slog.Logger) (http.Handler, error) {
	pages, err := parsePages(d.Config.Languages)
	if err != nil {
		return nil, err
	}
	s := &server{Daemon: d, log: log, pages: pages, guesses: &guesses{failures: map[guesser]failures{}}}
	mux := http.NewServeMux()
	route := func(pattern string, role config.Role, handle func(*call) error) {
		mux.HandleFunc(pattern, func(w http.ResponseWriter, r *http.Request) {
			s.serve(&call{ResponseWriter: w, Request: r}, role, handle)
		})
	}
	route("GET /{$}", anyone, s.linePage)
	route("GET /schedule", anyone, s.schedulePage)
	route("GET /handover", anyone, s.handoverPage)
	route("GET /proposal", anyone, s.proposalPage)
	route("GET /orders", anyone, s.ordersPage)
	route("GET /order", anyone, s.orderPage)
	route("GET /racks", anyone, s.racksPage)
	route("GET /stock", anyone, s.stockPage)
	route("GET /report", anyone, s.reportPage)
	route("GET /history", anyone, s.historyPage)
	route("GET /sheets", anyone, s.sheetsPage)
	route("GET /login", anyone, s.loginPage)
	route("GET /table/{table}", anyone, s.tablePage)
	route("GET /table/{table}/sheet", anyone, s.tableSheetPage)
	route("GET /table/{table}/labels", anyone, s.paneLabels)
	route("GET /table/{table}/places", anyone, s.placeLabels)
	route("GET /racks/labels", anyone, s.packLabels)

	route("GET /healthz", anyone, s.health)
	route("GET /api/v1/status", anyone, s.status)
	route("GET /api/v1/openapi.yaml", anyone, s.description)
	route("GET /api/v1/orders", anyone, s.orders)
	route("GET /api/v1/orders/closed", anyone, s.closedOrders)
	route("GET /api/v1/order", anyone, s.order)
	route("GET /api/v1/plan", anyone, s.plan)
	route("GET /api/v1/curve", anyone, s.curve)
	route("GET /api/v1/outages", anyone, s.outages)
	route("GET /api/v1/campaigns", anyone, s.campaigns)
	route("GET /api/v1/demand", anyone, s.demand)
	route("GET /api/v1/report", anyone, s.report)
	route("GET /api/v1/racks", anyone, s.racks)
	route("GET /api/v1/tables/{table}", anyone, s.table)
	route("GET /api/v1/history/{kind}", anyone, s.history)
	route("POST /api/v1/login", anyone, s.login)
	route("POST /api/v1/logout", anyone, s.logout)
	route("POST /api/v1/tables/{table}", config.Cutter, s.act)
	route("POST /api/v1/notes", config.Cutter, s.addNote)
	route("POST /api/v1/orders", config.Planner, s.submit)
	route("POST /api/v1/orders/import", config.Planner, s.importOrders)
	route("POST /api/v1/orders/progress", config.Planner, s.setProgress)
	route("POST /api/v1/orders/rush", config.Planner, s.rush)
	route("POST /api/v1/orders/promise", config.Planner, s.promise)
	route("POST /api/v1/orders/priority", config.Planner, s.setPriority)
	route("POST /api/v1/orders/park", config.Planner, s.park)
	route("POST /api/v1/orders/end-wait", config.Planner, s.endWait)
	route("POST /api/v1/outages", config.Planner, s.addOutage)
	route("POST /api/v1/outages/end", config.Planner, s.endOutage)
	route("POST /api/v1/campaign", config.Planner, s.campaign)
	route("POST /api/v1/campaigns", config.Planner, s.setCampaigns)
	route("POST /api/v1/campaigns/import", config.Planner, s.importCampaigns)
	route("POST /api/v1/demand/import", config.Planner, s.importPast)
	route("POST /api/v1/demand/scale", config.Planner, s.scaleDemand)
	route("POST /api/v1/proposals/{id}/approve", config.Planner, s.decide((*sizes.Choice).Approve))
	route("POST /api/v1/proposals/{id}/reject", config.Planner, s.decide((*sizes.Choice).Reject))
	route("POST /api/v1/sizes/pin", config.Planner, s.pin)
	route("POST /api/v1/sizes/try", config.Planner, s.try)
	route("POST /api/v1/sizes/rollback", config.Planner, s.rollBack)
	route("POST /api/v1/racks", config.Planner, s.correct)
	route("POST /api/v1/racks/scrap", config.Planner, s.scrap)
	route("POST /api/v1/alarms/{code}/clear", config.Planner, s.clearAlarm)
	mux.HandleFunc("GET /api/v1/changes", s.changes)
	mux.HandleFunc("GET /api/v1/version", s.version)
	mux.Handle("GET /metrics", d.Metrics())
	mux.Handle("GET /static/", http.FileServerFS(files))
	return s.guard(mux), nil
}

func (s *server) serve(c *call, role config.Role, handle func(*call) error) {
	var err error
	c.language = s.Config.Languages[locale.English]
	if failure := contain.Run(func() { err = s.admitAndHandle(c, role, handle) }); failure != nil {
		err = failure
	}
	// The line's own loop has raised the alarm for a rule that failed.
	if failure, panicked := errors.AsType[*contain.Panic](err); panicked && !errors.Is(err, daemon.ErrUnavailable) {
		s.Failed(c.Context(), c.Pattern, failure)
	}
	if err != nil && statusOf(err) == http.StatusUnauthorized {
		c.challenge()
	}
	if err != nil {
		refuse(c.ResponseWriter, s.translated(c, err))
	}
}

// translated returns a refusal in the language of the page that has asked. Programs name none, and get English.
func (s *server) translated(c *call, err error) error {
	language := cmp.Or(s.Config.Languages[c.Request.Header.Get("X-Language")], c.language)
	if language.Code == locale.English {
		return err
	}
	sentence, known := errors.AsType[words.Sentence](err)
	if !known {
		sentence = words.Say("That did not work. Try again, and if it fails again, show this to the planner: %s", err.Error())
	}
	return refusal{errors.New(language.Text(sentence)), statusOf(err)}
}

func (s *server) admitAndHandle(c *call, role config.Role, handle func(*call) error) (err error) {
	if c.state, err = s.View(c.Context()); err != nil {
		return err
	}
	if err := s.admit(c, role); err != nil {
		return err
	}
	return handle(c)
}

// refusal is an error with its own HTTP status.
type refusal struct {
	error
	status int
}

func (r refusal) Unwrap() error { return r.error }

func refuse(w http.ResponseWriter, err error) {
	_ = answer(w, statusOf(err), map[string]string{"error": err.Error()})
}

func statusOf(err error) int {
	if _, panicked := errors.AsType[*contain.Panic](err); panicked {
		return http.StatusInternalServerError
	}
	status := http.StatusBadRequest
	if known, ok := errors.AsType[refusal](err); ok {
		status = known.status
	} else if _, large := errors.AsType[*http.MaxBytesError](err); large {
		status = http.StatusRequestEntityTooLarge
	}
	for cause, code := range map[error]int{
		plant.ErrStale: http.StatusConflict, plant.ErrUnknown: http.StatusNotFound, daemon.ErrUnavailable: http.StatusServiceUnavailable,
	} {
		if errors.Is(err, cause) {
			status = code
		}
	}
	return status
}

// answer sends JSON. It fails only for a value that has none, since a client that has gone needs no error.
func answer[T any](w http.ResponseWriter, status int, value T) error {
	var body bytes.Buffer
	if err := report.WriteJSON(&body, value); err != nil {
		return refusal{fmt.Errorf("the answer cannot be written: %w", err), http.StatusInternalServerError}
	}
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	_, _ = body.WriteTo(w)
	return nil
}

// who names the user in the history.
func (c *call) who() string { return cmp.Or(c.user.Name, "local") }
