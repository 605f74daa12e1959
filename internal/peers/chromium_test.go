package peers_test

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"github.com/scai-go/scai/internal/dev/expect"
)

// browser is a tab of headless Chromium that can reach only 127.0.0.1.
type browser struct {
	t   *testing.T
	tab context.Context //nolint:containedctx // chromedp keeps a tab in a context.
}

func run[T any](b browser, action chromedp.Action[T]) T {
	b.t.Helper()
	result, err := chromedp.Run(b.tab, action)
	expect.OK(b.t, err)
	return result
}

func findChromium() string {
	for _, name := range []string{os.Getenv("CHROMIUM"), "chromium", "chromium-browser", "google-chrome"} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	return ""
}

func openBrowser(t *testing.T) browser {
	path := findChromium()
	if path == "" {
		t.Skip("this test needs Chromium: put chromium on PATH, or its path in CHROMIUM")
	}
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(path),
		chromedp.DisableGPU,
		chromedp.WSURLReadTimeout(time.Minute),
		chromedp.Flag("disable-quic", true),
		chromedp.Flag("disable-component-update", true),
		chromedp.Flag("no-proxy-server", true),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0), // Chromium does not start as root with its sandbox.
	)
	ctx, cancel := context.WithTimeout(context.WithoutCancel(t.Context()), 2*time.Minute)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewContext(ctx)
	t.Cleanup(cancel)
	return browser{t: t, tab: ctx}
}

func (b browser) open(url string) {
	b.t.Helper()
	run(b, chromedp.Navigate(url))
}

func (b browser) click(selector string) {
	b.t.Helper()
	run(b, chromedp.Click(chromedp.CSS(selector)))
}

// text waits for an element, and returns its text.
func (b browser) text(selector string) string {
	b.t.Helper()
	return run(b, chromedp.Text(chromedp.CSS(selector)))
}

// value waits for a field, and returns its value.
func (b browser) value(selector string) string {
	b.t.Helper()
	return run(b, chromedp.Value(chromedp.CSS(selector)))
}

const findCutCards = `[...document.querySelectorAll(".card, .rows")]
	.filter((card) => card.scrollWidth > card.clientWidth).map((card) => card.id || card.textContent.trim().slice(0, 20))`

// checkLayout fails if the page or a card is too wide for a wide or a narrow screen. If SCREENSHOTS
// names a folder, it also saves a picture of each there.
func (b browser) checkLayout(name string) {
	b.t.Helper()
	for _, screen := range []struct {
		name  string
		width int64
	}{{"narrow", 375}, {"wide", 1280}} {
		run(b, chromedp.EmulateViewport(screen.width, 720))
		width := run(b, chromedp.Evaluate[int64]("document.documentElement.scrollWidth"))
		if width > screen.width {
			b.t.Errorf("%s is %d pixels wide on a screen of %d", name, width, screen.width)
		}
		if cut := run(b, chromedp.Evaluate[[]string](findCutCards)); len(cut) > 0 {
			b.t.Errorf("on a screen of %d, %s cuts off the content of %q", screen.width, name, cut)
		}
		if folder := os.Getenv("SCREENSHOTS"); folder != "" {
			png := run(b, chromedp.FullScreenshot(100))
			expect.OK(b.t, os.WriteFile(filepath.Join(folder, name+"-"+screen.name+".png"), png, 0o644))
		}
	}
}
