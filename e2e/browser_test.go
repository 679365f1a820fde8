package e2e

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/chromedp/chromedp"

	"linectl/internal/api"
	"linectl/internal/testkit"
)

// tab is a page in headless Chromium.
type tab struct {
	*plant
	ctx context.Context
}

func (p *plant) browse(route string) tab {
	p.Helper()
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(testkit.Tool(p, "chromium")), chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true), chromedp.Flag("no-sandbox", os.Geteuid() == 0))
	allocator, stopBrowser := chromedp.NewExecAllocator(context.Background(), options...)
	ctx, closeTab := chromedp.NewContext(allocator)
	p.Cleanup(func() { closeTab(); stopBrowser() })
	b := tab{p, ctx}
	b.watchConsole()
	testkit.Must(p, chromedp.Do(ctx, chromedp.EmulateViewport(1024, 600)))
	b.open(route)
	return b
}

// watchConsole fails the test, at its end, for any error in the console. A refusal is none, unless strict is set.
func (b tab) watchConsole() {
	ctx, stop := context.WithCancel(b.ctx)
	messages, faults := chromedp.Console(ctx), make(chan []string)
	go func() {
		var errors []string
		for message, err := range messages {
			if err == nil && (message.IsException() || message.Type == chromedp.ConsoleError) {
				errors = append(errors, message.Text)
			}
		}
		faults <- errors
	}()
	b.Cleanup(func() {
		stop()
		for _, text := range <-faults {
			if b.strict || !strings.HasPrefix(text, "Failed to load resource") {
				b.Error("in the browser:", text)
			}
		}
	})
}

// open lets an action end first: one that leads to another page would cut this one off.
func (b tab) open(route string) {
	b.Helper()
	b.await(`!document.body?.matches(".busy")`)
	testkit.Must(b, chromedp.Do(b.ctx, chromedp.Navigate("http://"+b.panel+route)))
}

// await waits until some JavaScript is true. Errors while a page loads count as not yet.
func (b tab) await(script string) {
	b.Helper()
	testkit.Eventually(b, script, func() bool {
		holds, _ := chromedp.Run(b.ctx, chromedp.Evaluate[bool]("document.readyState == 'complete' && Boolean("+script+")"))
		return holds
	})
}

func quoted(text string) string {
	literal, _ := json.Marshal(text)
	return string(literal)
}

func (b tab) see(text string) {
	b.Helper()
	b.await("document.body.innerText.includes(" + quoted(text) + ")")
}

// tap presses what a selector finds, as often as asked, once the page takes taps.
func (b tab) tap(selector string, times ...int) {
	b.Helper()
	b.await(fmt.Sprintf(`(e => e && !e.disabled && !document.body.matches(".busy, .offline") && Array.from({length: %d}, () => e.click()))(document.querySelector(%s))`,
		append(times, 1)[0], quoted(selector)))
}

func (b tab) fill(form string, values map[string]string) {
	b.Helper()
	for name, value := range values {
		b.await(fmt.Sprintf(`document.querySelector(%s).value = %s`, quoted(form+" [name="+name+"]"), quoted(value)))
	}
}

// choose picks an option of a list.
func (b tab) choose(selector, value string) {
	b.Helper()
	b.await(fmt.Sprintf(`(e => (e.value = %s) && e.dispatchEvent(new Event("change", {bubbles: true})))(document.querySelector(%s))`, quoted(value), quoted(selector)))
}

// shoot saves a picture of the page, if LINECTL_SCREENSHOTS names a folder.
func (b tab) shoot(name string) {
	b.Helper()
	if folder := os.Getenv("LINECTL_SCREENSHOTS"); folder != "" {
		picture, err := chromedp.Run(b.ctx, chromedp.CaptureScreenshot())
		testkit.Must(b, err)
		testkit.Must(b, os.WriteFile(filepath.Join(folder, name+".png"), picture, 0o666))
	}
}

func allMade(s api.Status) bool {
	return making(s) && !slices.ContainsFunc(s.Glass[0].Blanks, func(b api.Blank) bool { return b.ToMake > 0 })
}

// value returns what some JavaScript gives.
func value[T any](b tab, script string) T {
	b.Helper()
	result, err := chromedp.Run(b.ctx, chromedp.Evaluate[T](script))
	testkit.Must(b, err)
	return result
}

// visit taps a link, and waits for its page: the one before may have the same buttons.
func (b tab) visit(selector string) {
	b.Helper()
	b.await(`window.left = true`)
	b.tap(selector)
	b.await(`!window.left`)
}

// box is the JavaScript for an element's place on the screen.
func box(selector string) string {
	return "document.querySelector(" + quoted(selector) + ").getBoundingClientRect()"
}

func (b tab) upload(form, path string) {
	b.Helper()
	testkit.Must(b, chromedp.Do(b.ctx, chromedp.SetUploadFiles(form+" [type=file]", []string{path})))
}

func (b tab) resize(width, height int64) {
	b.Helper()
	testkit.Must(b, chromedp.Do(b.ctx, chromedp.EmulateViewport(width, height)))
}
