package api

import (
	"fmt"
	"time"

	"linectl/internal/line"
	"linectl/internal/report"
	"linectl/internal/words"
)

// Stock is the blanks of a glass that are kept for orders to come.
type Stock struct {
	ToOrder string      `json:"made_to_order,omitempty"` // why none is made now
	Spare   float64     `json:"spare_m2"`
	Target  float64     `json:"target_m2"` // for the end of its present or next campaign
	Days    *float64    `json:"cover_days,omitempty"`
	Returns string      `json:"returns,omitempty"` // to the ribbon, after this or the next time that it is off
	Sizes   []StockSize `json:"sizes"`
}

// StockSize is a size that is stocked, or an old one that is being used up.
type StockSize struct {
	report.SizeJSON
	Spare  int  `json:"spare"` // blanks that no open order takes
	Target int  `json:"target"`
	Old    bool `json:"old,omitempty"`
}

// stockOf returns nil for a glass that is not meant for stock.
func stockOf(s *line.State, g *line.Glass) *Stock {
	if !g.Settings.MakeToStock {
		return nil
	}
	cover := s.Outlook.Covers[g.Name]
	stock := &Stock{
		ToOrder: s.WhyToOrder(g), Spare: report.Round(float64(cover.Spare)), Target: report.Round(float64(cover.Level)),
		Returns: moment(cover.Returns.Time(), s.Settings), Sizes: []StockSize{},
	}
	if cover.Lasts != nil {
		const parts = 1e6 // of a day, since a plant that is sped up has cover for seconds
		stock.Days = new(float64(int64(float64(*cover.Lasts)/float64(day)*parts)) / parts)
	}
	for _, size := range cover.Sizes {
		stock.Sizes = append(stock.Sizes, StockSize{report.Size(size.Size, s.Settings.Unit), size.Spare, size.Target, size.Old})
	}
	return stock
}

// CoverText says for people how long the stock lasts.
func (s Stock) CoverText() string {
	switch {
	case s.Spare == 0:
		return "no blanks to spare"
	case s.Days == nil:
		return words.SquareMetres(s.Spare) + " to spare"
	}
	return fmt.Sprintf("%s to spare, enough for %s", words.SquareMetres(s.Spare), words.Span(time.Duration(*s.Days*float64(day))))
}
