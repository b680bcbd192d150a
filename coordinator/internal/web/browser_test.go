package web_test

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/chromedp"

	"github.com/colonnade-vrp/colonnade/internal/testing/clustertest"
)

// patience bounds the life of a browser, and so every wait in it.
const patience = 3 * time.Minute

// A tab is a page in a headless browser of its own. Its methods fail the test
// where they cannot do what they say.
type tab struct {
	t         *testing.T
	ctx       context.Context
	downloads string
}

func findChromium(t *testing.T) string {
	t.Helper()
	for _, name := range []string{cmp.Or(os.Getenv("CHROMIUM"), "chromium"), "chromium-browser", "google-chrome"} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	const missing = "there is no chromium on PATH or in $CHROMIUM"
	if os.Getenv("CI") != "" {
		t.Fatal(missing)
	}
	t.Skip(missing)
	return ""
}

func newTab(t *testing.T) *tab {
	t.Helper()
	// The defaults keep the browser from most networking of its own.
	options := append(slices.Clone(chromedp.DefaultExecAllocatorOptions[:]),
		chromedp.ExecPath(findChromium(t)),
		chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true),
		chromedp.Flag("disable-component-update", true),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0),
		chromedp.WindowSize(1280, 1000),
	)
	downloads := t.TempDir()
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewContext(ctx)
	t.Cleanup(cancel)

	b := &tab{t, ctx, downloads}
	b.do(chromedp.Func(func(ctx context.Context, _ *chromedp.Target) error {
		_, err := chromedp.Call(ctx, browser.SetDownloadBehavior, browser.SetDownloadBehaviorParams{
			Behavior: browser.SetDownloadBehaviorBehaviorAllow, DownloadPath: downloads,
		})
		return err
	}))
	return b
}

// open loads the page, and has the test fail if it throws an exception or
// breaks its own security policy.
func (b *tab) open(url string) {
	b.t.Helper()
	b.do(chromedp.Navigate(url))
	eval[any](b, `window.faults = [];
		for (const type of ["error", "unhandledrejection", "securitypolicyviolation"])
			addEventListener(type, (e) => faults.push(String(e.message ?? e.reason ?? e.violatedDirective)))`)
	b.t.Cleanup(func() {
		if b.t.Failed() {
			b.t.Logf("the page shows:\n%s", b.text("body"))
		}
		if faults := eval[[]string](b, "window.faults ?? []"); len(faults) > 0 {
			b.t.Errorf("the page had faults: %q", faults)
		}
	})
}

func (b *tab) do(steps ...chromedp.Action[chromedp.Void]) {
	b.t.Helper()
	if err := chromedp.Do(b.ctx, steps...); err != nil {
		b.t.Fatal(err)
	}
}

// eval returns the value of a script, which is formatted as by Printf.
func eval[T any](b *tab, script string, args ...any) T {
	b.t.Helper()
	value, err := chromedp.Run(b.ctx, chromedp.Evaluate[T](fmt.Sprintf(script, args...), chromedp.EvalAwaitPromise))
	if err != nil {
		b.t.Fatal(err)
	}
	return value
}

// text returns what a user can read in the elements that match a selector.
func (b *tab) text(selector string) string {
	b.t.Helper()
	return eval[string](b, `[...document.querySelectorAll(%q)].filter((e) => e.checkVisibility())
		.map((e) => e.innerText ?? e.textContent).join("\n")`, selector)
}

// count returns how many elements that match a selector are shown.
func (b *tab) count(selector string) int {
	b.t.Helper()
	return eval[int](b, `[...document.querySelectorAll(%q)].filter((e) => e.checkVisibility()).length`, selector)
}

func (b *tab) wantCount(selector string, want int) {
	b.t.Helper()
	if got := b.count(selector); got != want {
		b.t.Errorf("the page shows %d of %s, want %d", got, selector, want)
	}
}

// see waits until the text under a selector matches a regular expression.
func (b *tab) see(selector, pattern string) {
	b.t.Helper()
	expression := regexp.MustCompile(pattern)
	clustertest.Eventually(b.t, selector+" shows "+pattern, func() bool { return expression.MatchString(b.text(selector)) })
}

func (b *tab) jobID() string {
	b.t.Helper()
	return eval[string](b, `location.hash.split("/")[2]`)
}

func (b *tab) click(selector string) {
	b.t.Helper()
	b.do(chromedp.Click(chromedp.CSS(selector)))
}

func (b *tab) fill(selector, value string) {
	b.t.Helper()
	b.do(chromedp.WaitVisible(chromedp.CSS(selector)))
	eval[any](b, `document.querySelector(%q).value = ""`, selector)
	b.do(chromedp.SendKeys(chromedp.CSS(selector), value))
}

// pick opens the form for a new job, with a file in it.
func (b *tab) pick(name, content string) {
	b.t.Helper()
	b.click("#new-job")
	b.attach("instance", name, content)
}

func (b *tab) attach(field, name, content string) {
	b.t.Helper()
	path := filepath.Join(b.t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		b.t.Fatal(err)
	}
	b.do(chromedp.SetUploadFiles(chromedp.CSS("[name="+field+"]"), []string{path}))
}

// confirm presses the main button of the dialog that is open.
func (b *tab) confirm() {
	b.t.Helper()
	b.click("dialog[open] .primary")
}

// download saves the job's result as a file of a name, and returns its content.
func (b *tab) download(name string) string {
	b.t.Helper()
	b.click("#download summary")
	_, format, _ := strings.Cut(name, ".")
	b.click(`[data-format="` + format + `"]`)
	var content []byte
	clustertest.Eventually(b.t, name+" is saved", func() bool {
		content, _ = os.ReadFile(filepath.Join(b.downloads, name))
		return len(content) > 0
	})
	return string(content)
}
