package daemon

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"strings"
	"time"

	"linectl/internal/api"
	"linectl/internal/contain"
	"linectl/internal/inbox"
	"linectl/internal/layouts"
	"linectl/internal/line"
	"linectl/internal/line/alarm"
	"linectl/internal/line/orders"
	"linectl/internal/orderfile"
)

func (d *Daemon) watchInbox(ctx context.Context) {
	const looksToSettle = 5
	files := d.Config.Files
	box := inbox.Inbox{Folder: files.Inbox, Settle: files.Settle.Duration, Book: func(ticket string, file orderfile.File, fault error) (inbox.Result, error) {
		return d.bookFile(ctx, ticket, file, fault)
	}}
	for sleep(ctx, min(files.Settle.Duration/looksToSettle, time.Second)) {
		var fault string
		if err := box.Poll(time.Now()); err != nil {
			fault = err.Error()
		}
		_ = d.ask(ctx, request{quiet: true, rule: func(s *line.State) error { // The next round tells it again.
			s.InboxFault = fault
			return nil
		}})
	}
}

func (d *Daemon) bookFile(ctx context.Context, ticket string, file orderfile.File, fault error) (inbox.Result, error) {
	var entry api.Entry
	var submitted []orders.Submitted
	if fault == nil {
		if failure := contain.Run(func() { submitted, fault = d.readFile(file, &entry) }); failure != nil {
			d.logPanic("reading a file from the inbox", failure)
			fault = failure
		}
	}
	results := make(chan inbox.Result, 1)
	err := d.ask(ctx, request{task: "booking a file from the inbox", rule: func(s *line.State) error {
		if s.Orders.Booked(ticket) {
			results <- inbox.Result{Text: "Booked, just before linectl stopped. Its orders are in the history.\n"}
			return nil
		}
		if fault == nil {
			entry.Add(s, s.Orders.BookFile(ticket, submitted))
		}
		if refusal := cmp.Or(fault, entry.Refusal()); refusal != nil {
			folder := filepath.Join(d.Config.Files.Inbox, inbox.Refused)
			s.Raise(alarm.FileRefused, fmt.Sprintf("The order file %s was refused, so none of its orders will be cut. "+
				"Read why in %s, and look there for others. Then mend the file, or upload it on the Orders page. When that is done, acknowledge this alarm.", file.Name, folder))
			results <- inbox.Result{Refused: true, Text: fmt.Sprintf("Refused: nothing in it was booked.\n%v\n"+
				"To give any option named here, upload the file on the Orders page, and save a layout for its source.\n", refusal)}
			return nil
		}
		results <- inbox.Result{Text: bookedText(entry)}
		return nil
	}})
	if err != nil {
		return inbox.Result{}, err
	}
	return <-results, nil
}

func (d *Daemon) readFile(file orderfile.File, entry *api.Entry) ([]orders.Submitted, error) {
	request := api.FileRequest(&d.Config.Settings, file)
	request.Unattended = true
	request.Note = func(text string) { entry.Notes = append(entry.Notes, text) }
	result, err := layouts.Folder(d.Config.Files.Layouts).Read(file, request)
	entry.Read = result.Summary
	return api.SubmittedOf(result, &d.Config.Settings), err
}

func bookedText(entry api.Entry) string {
	var text strings.Builder
	fmt.Fprintf(&text, "Booked %s.\n", entry.Read)
	for _, note := range entry.Notes {
		fmt.Fprintf(&text, "Note: %s\n", note)
	}
	for i, o := range entry.Orders {
		fmt.Fprintf(&text, "%q: %d of %s x %s %s, %s: %s\n", o.ID, o.Quantity, o.Width, o.Length, o.Units, o.Glass, cmp.Or(entry.Results[i].Reason, "new"))
	}
	return text.String()
}
