package line

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"linectl/floatline"
	"linectl/internal/line/coldend"
	"linectl/internal/words"
)

// Still is the line or a table, when it is not at work.
type Still struct {
	Table string    // "" for the line
	Since time.Time // its last blank or sheet; zero if that is not known
	Why   string    // in sentences, with when it goes on if that is known
}

// Stills returns all that stands still now, with good reason or not.
func (s *State) Stills() (stills []Still) {
	if why := s.linePause(); why != "" {
		stills = append(stills, Still{Since: s.ColdEnd.LastMade(), Why: why})
	}
	for _, table := range s.Settings.Tables {
		if why := s.Pause(table).String(); why != "" {
			stills = append(stills, Still{table, s.Tables.Record().Stints[table].Since, strings.Replace(why, "This table", "It", 1)})
		}
	}
	return stills
}

// linePause says why the line makes nothing that is asked for, or returns "".
func (s *State) linePause() string {
	g := s.OnRibbon()
	switch {
	case !s.PLC.Up:
		return "linectl cannot reach the PLC, so it does not know what the line does."
	case s.ColdEnd.Status.State != floatline.Running:
		return fmt.Sprintf("The PLC reports that it is in the state %q. It makes blanks again once it is running.", s.ColdEnd.Status.State)
	case g == nil:
		return "No glass that linectl knows is on the ribbon." + s.nextCampaign()
	case s.Settings.DryRun:
		return "This is a dry run, so linectl asks it for nothing."
	case s.ColdEnd.Making(g.Settings):
		return ""
	case len(g.Sizes) == 0 && len(s.Orders.Owed(g.Name)) > 0:
		return "The first sizes of " + g.Name + " are being chosen."
	case s.toMake(g) == 0:
		return "No more blanks of " + g.Name + " are needed now." + s.nextCampaign()
	case s.Outlook.racks != "":
		return s.Outlook.racks
	case len(s.Outlook.Waiting) > 0 && !s.tablesHaveWork():
		return "The next orders have time, and wait for new ones to share blanks with."
	}
	return "It is far enough ahead of the tables, and goes on as they make room on the racks."
}

func (s *State) nextCampaign() string {
	plan := s.ColdEnd.Campaigns()
	i := slices.IndexFunc(plan, func(c coldend.Campaign) bool { return c.From.After(s.Now) })
	if i < 0 {
		return ""
	}
	return fmt.Sprintf(" The next campaign is of %s, on %s.", plan[i].Glass, words.Moment(plan[i].From, s.Settings.Shifts.Location))
}
