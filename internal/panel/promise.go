package panel

import (
	"net/http"

	"linectl/internal/api"
)

func (s *server) promise(c *call) error {
	body, err := c.body(api.MaxMessage)
	if err != nil {
		return err
	}
	order, err := api.DecodeInquiry(body, s.habits(c))
	if err != nil {
		return err
	}
	promise, err := s.Promise(c.Context(), order)
	if err != nil {
		return err
	}
	return answer(c.ResponseWriter, http.StatusOK, promise)
}
