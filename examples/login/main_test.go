package main

import (
	"bufio"
	"io"
	"net/http"
	"net/url"
	"strings"
	"testing"

	"github.com/scai-go/scai/examples/internal/demo"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/scaikey"
)

func TestOnTheFakes(t *testing.T) {
	expect.Contains(t, expect.Call(demo.Output(t.Context(), run, nil)).OK(t), "Signed in as usr_bob of tnt_acme",
		"Refreshed")
	expect.Says(t, expect.Call(demo.Output(t.Context(), run, nil, "-email", "nobody@acme.example")).Err(),
		"login_required")
}

func TestThroughABrowser(t *testing.T) {
	p := mock.Start(t)
	variables, args := p.Env(), []string{"-email", "carol@acme.example", "-port", "0"}
	printed, out := io.Pipe()
	go func() {
		out.CloseWithError(demo.Run(t.Context(), run, args, func(name string) string { return variables[name] }, out))
	}()
	var all string
	lines := bufio.NewScanner(printed)
	for lines.Scan() {
		if all += lines.Text(); strings.HasPrefix(lines.Text(), p.URL(mock.Key)) {
			// The port is known only now, so the redirect URI is registered this late.
			update := scaikey.UpdateApplicationRequest{
				RedirectURIs: expect.Call(url.Parse(lines.Text())).OK(t).Query()["redirect_uri"],
			}
			expect.Call(p.Key("usr_root").UpdateApplication(t.Context(), "app_platform", update)).OK(t)
			resp, err := http.Get(lines.Text())
			expect.OK(t, err)
			expect.OK(t, resp.Body.Close())
		}
	}
	expect.OK(t, lines.Err())
	expect.Contains(t, all, "real deployment", "Signed in as usr_carol")
}
