package web

import (
	"context"
	"net/http/httptest"
	"os"
	"os/exec"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
)

func browser(t *testing.T) context.Context {
	path, err := exec.LookPath("chromium")
	if err != nil {
		t.Skip("this needs chromium on PATH")
	}
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(path), chromedp.DisableGPU,
		chromedp.Flag("disable-component-update", true), chromedp.Flag("no-sandbox", os.Geteuid() == 0), chromedp.WSURLReadTimeout(time.Minute))
	ctx, stop := context.WithTimeout(context.Background(), 2*time.Minute)
	t.Cleanup(stop)
	ctx, stop = chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(stop)
	ctx, stop = chromedp.NewContext(ctx)
	t.Cleanup(stop)
	return ctx
}

// expect checks the text of an element, and that its page has no script.
func expect(ctx context.Context, t *testing.T, selector chromedp.CSS, want string) {
	t.Helper()
	text, err := chromedp.Run(ctx, chromedp.Text(selector))
	if check(t, err); !strings.Contains(text, want) {
		t.Errorf("%s is %q, which lacks %q", selector, text, want)
	}
	scripts, err := chromedp.Run(ctx, chromedp.Evaluate[int]("document.scripts.length"))
	if check(t, err); scripts != 0 {
		t.Errorf("the page with %s has a script", selector)
	}
}

func TestBrowserWalksFromLogToBlame(t *testing.T) {
	ctx := browser(t)
	server := httptest.NewServer(New(zoo(t), "", Limits{}))
	defer server.Close()

	check(t, chromedp.Do(ctx, chromedp.Navigate(server.URL)))
	expect(ctx, t, ".log", "Add bats")

	check(t, chromedp.Do(ctx, chromedp.Click(chromedp.CSS(".log a.refused"))))
	expect(ctx, t, ".finding", "gained")
	expect(ctx, t, "h2", "side effect")
	expect(ctx, t, ".finding", hostileLabel)
	expect(ctx, t, "h1", "Add <b>flyers</b>")

	check(t, chromedp.Do(ctx, chromedp.Click(chromedp.CSS(`.finding a[href*="23Wing&"]`))))
	expect(ctx, t, ".blame", "revision 1")
	expect(ctx, t, "h1", hostileLabel)

	check(t, chromedp.Do(ctx, chromedp.Click(chromedp.CSS(`nav a[href="/requests"]`))))
	expect(ctx, t, ".requests", "Add <b>flyers</b>")
	check(t, chromedp.Do(ctx, chromedp.Click(chromedp.CSS(".requests a.title"))))
	expect(ctx, t, ".command", "kbctl review approve 1 --kb zoo")
	expect(ctx, t, ".finding", hostileLabel)
	expect(ctx, t, "tr.add", "Flyer")
}
