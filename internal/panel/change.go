package panel

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strconv"
	"strings"
	"time"

	"linectl/glass"
	"linectl/internal/api"
	"linectl/internal/line"
	"linectl/internal/line/alarm"
	"linectl/internal/line/orders"
	"linectl/internal/line/sizes"
	"linectl/internal/line/tables"
	"linectl/internal/plant"
)

func decode[T any](c *call) (in T, err error) {
	const largest = 64 << 10
	body := json.NewDecoder(http.MaxBytesReader(c.ResponseWriter, c.Body, largest))
	body.DisallowUnknownFields()
	if err := body.Decode(&in); err != nil {
		return in, fmt.Errorf("the request's JSON: %w", err)
	}
	return in, nil
}

// body returns a request's body, of up to so many bytes. A larger one is passed over to its
// end, since many clients read no answer until they have sent all.
func (c *call) body(limit int64) ([]byte, error) {
	const patience = 30 * time.Second
	if c.ContentLength <= limit {
		data, err := io.ReadAll(io.LimitReader(c.Body, limit+1))
		if err != nil || int64(len(data)) <= limit {
			return data, err
		}
	}
	// The answer is the same however these end.
	_ = http.NewResponseController(c.ResponseWriter).SetReadDeadline(time.Now().Add(patience))
	_, _ = io.Copy(io.Discard, c.Body)
	return nil, refusal{fmt.Errorf("it is larger than the limit of %d MB", limit>>20), http.StatusRequestEntityTooLarge}
}

// change applies a rule, and answers with an empty object.
func (s *server) change(c *call, rule func(*line.State) error) error {
	if err := s.Do(c.Context(), rule); err != nil {
		return err
	}
	return answer(c.ResponseWriter, http.StatusOK, struct{}{})
}

// changeAndTell applies a rule, and answers with something of the line as it is then.
func changeAndTell[T any](s *server, c *call, rule func(*line.State) error, tell func(*line.State) T) error {
	if err := s.Do(c.Context(), rule); err != nil {
		return err
	}
	state, err := s.View(c.Context())
	if err != nil {
		return err
	}
	return answer(c.ResponseWriter, http.StatusOK, tell(state))
}

func (s *server) act(c *call) error {
	action, err := decode[tables.Action](c)
	if err != nil {
		return err
	}
	table := c.PathValue("table")
	act := func(state *line.State) error { return state.Act(table, action, c.who()) }
	return changeAndTell(s, c, act, func(state *line.State) api.Table { return api.TableOf(state, table) })
}

func (s *server) decide(decision func(*sizes.Choice, string)) func(*call) error {
	return func(c *call) error {
		id, err := strconv.ParseInt(c.PathValue("id"), 10, 64)
		if err != nil {
			return fmt.Errorf("proposal %q is %w", c.PathValue("id"), plant.ErrUnknown)
		}
		return s.change(c, func(state *line.State) error {
			g, err := state.Proposed(id)
			if err == nil {
				decision(g.Choice, c.who())
			}
			return err
		})
	}
}

// steer changes the choice of a glass's sizes.
func (s *server) steer(c *call, name string, rule func(*sizes.Choice) error) error {
	return s.change(c, func(state *line.State) error {
		g, err := state.ChooseGlass(name)
		if err != nil {
			return err
		}
		return rule(g.Choice)
	})
}

func (s *server) pin(c *call) error {
	in, err := decode[api.Pin](c)
	size, fault := in.Parse(s.Config.Unit)
	if err := cmp.Or(err, fault); err != nil {
		return err
	}
	return s.steer(c, in.Glass, func(choice *sizes.Choice) error { return choice.Pin(size, in.Pinned, c.who()) })
}

func (s *server) try(c *call) error {
	in, err := decode[api.Try](c)
	if err != nil {
		return err
	}
	return s.steer(c, in.Glass, func(choice *sizes.Choice) error { return choice.Try(in.Blanks, c.who()) })
}

func (s *server) rollBack(c *call) error {
	in, err := decode[api.RollBack](c)
	to := make([]glass.Size, len(in.To))
	for i := 0; i < len(to) && err == nil; i++ {
		to[i], err = in.To[i].Parse(s.Config.Unit)
	}
	if err != nil {
		return err
	}
	return s.steer(c, in.Glass, func(choice *sizes.Choice) error { return choice.RollBack(to, c.who()) })
}

func (s *server) clearAlarm(c *call) error {
	return s.change(c, func(state *line.State) error { return state.Acknowledge(alarm.Code(c.PathValue("code")), c.who()) })
}

func (s *server) submit(c *call) error {
	body, err := c.body(api.MaxMessage)
	if err != nil {
		return err
	}
	submitted, err := api.DecodeOrders(body, s.habits(c))
	if err != nil {
		return err
	}
	if doubts := c.doubtsOf(submitted); len(doubts) > 0 {
		return doubt(doubts...)
	}
	return s.enter(c, submitted, api.Entry{}, false)
}

// habits are a program's, unless the query says that a person at the plant has typed the body.
func (s *server) habits(c *call) api.Habits {
	if c.query("zone") == "plant" {
		return api.Habits{Unit: s.Config.Unit, Zone: s.Config.Shifts.Location, Typed: true}
	}
	return api.Habits{Unit: s.Config.Unit}
}

// doubtsOf returns what may be slips in some orders, if the query asks for care.
func (c *call) doubtsOf(submitted []orders.Submitted) (doubts []string) {
	if c.query("careful") != "true" {
		return nil
	}
	for _, result := range c.state.Clone().Orders.Submit(submitted, orders.Sender{Name: c.who(), Local: true}) {
		doubts = append(doubts, c.state.DoubtsOf(result.Order.Order)...)
	}
	return doubts
}

// doubt refuses what may be a slip. Without careful in its query, the same request is taken.
func doubt(sentences ...string) error {
	return refusal{errors.New(strings.Join(sentences, "\n")), http.StatusPreconditionRequired}
}

// enter submits a planner's orders, or for a preview tries them on a copy of the line.
func (s *server) enter(c *call, submitted []orders.Submitted, entry api.Entry, preview bool) error {
	rule := func(state *line.State) error {
		if edition := c.query("edition"); edition != "" {
			if err := state.Orders.CheckEdition(submitted[0], edition); err != nil {
				return err
			}
		}
		entry.Add(state, state.Orders.Submit(submitted, orders.Sender{Name: c.who(), Local: true, OnlyNew: c.query("new") == "true"}))
		return nil
	}
	var err error
	if preview {
		err = rule(c.state.Clone())
	} else {
		err = s.Do(c.Context(), rule)
	}
	if err != nil {
		return err
	}
	if err := entry.Refusal(); err != nil {
		return err
	}
	return answer(c.ResponseWriter, http.StatusOK, entry)
}
