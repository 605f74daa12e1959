package authchain_test

import (
	"context"
	"fmt"
	"io"
	"net/http"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/authchain"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
)

const chatBody = `{"model":"openai/gpt-4o","messages":[{"role":"user","content":"Hi"}]}`

// lend sends a request as another SDK would, and returns the status and the body, or the error's text.
func lend(ctx context.Context, chain *authchain.Chain, method, address string, body io.Reader) string {
	req, err := http.NewRequestWithContext(ctx, method, address, body)
	if err != nil {
		return err.Error()
	}
	req.Header.Set("Authorization", "Bearer placeholder")
	resp, err := (&http.Client{Transport: chain.Transport()}).Do(req)
	if err != nil {
		return err.Error()
	}
	defer resp.Body.Close()
	reply, err := io.ReadAll(resp.Body)
	return fmt.Sprint(resp.StatusCode, " ", string(reply), err, req.Header["Authorization"])
}

func TestTheTransportChoosesAsTheChainDoes(t *testing.T) {
	p := start(t)
	chain, me := p.Chain(), p.URL(mock.Grid)+"/v1/me"
	as := func(token string) context.Context { return authchain.WithUserToken(job(t, acme), token) }
	expect.Contains(t, lend(job(t, acme), chain, "GET", me, nil), "usr_acme_bot", "[Bearer placeholder]")
	expect.Contains(t, lend(as(p.Token("usr_bob")), chain, "GET", me, nil), "usr_bob")
	expect.Contains(t, lend(as("forged"), chain, "GET", me, nil), "401")
	expect.Contains(t, lend(as(""), chain, "GET", me, nil), "the user token is empty")
	expect.Contains(t, lend(job(t, globex), chain, "GET", me, nil), "no credentials")
	expect.Equal(t, len(p.Calls(mock.Grid, "GetMe")), 3)

	unset := chainOf(t, p, func(c *authchain.Config) { c.GridURL = "" })
	expect.Contains(t, lend(job(t, acme), unset, "GET", me, nil), "SCAIGRID_BASE_URL")
}

// padded returns a body that has no GetBody and no known length.
func padded(spaces int) io.Reader {
	return io.MultiReader(strings.NewReader(strings.Repeat(" ", spaces) + chatBody))
}

func TestTheTransportHealsOnlyWhatIsSafeToRepeat(t *testing.T) {
	for name, tc := range map[string]struct {
		method, path string
		body         io.Reader
		delay        time.Duration
		want         string
	}{
		"a prompt write":   {"POST", "/oai/v1/chat/completions", strings.NewReader(chatBody), 0, "200"},
		"a late write":     {"POST", "/oai/v1/chat/completions", strings.NewReader(chatBody), 20 * time.Second, "401"},
		"a late read":      {"GET", "/v1/me", nil, 20 * time.Second, "200"},
		"a body used once": {"POST", "/oai/v1/chat/completions", padded(4<<20 - len(chatBody)), 0, "200"},
		"a body too large": {"POST", "/oai/v1/chat/completions", padded(4<<20 - len(chatBody) + 1), 0, "401"},
	} {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				p := start(t)
				chain := chainOnARevokedKey(t, p)
				expect.OK(t, p.Chain().AsService().StoreGridKey(t.Context(), globex, newKey(t, p, "usr_dave").Key, ""))
				if tc.delay > 0 {
					p.Inject(mock.Fault{Service: mock.Grid, Delay: tc.delay, Times: 1})
				}
				expect.Equal(t, lend(job(t, globex), chain, tc.method, p.URL(mock.Grid)+tc.path, tc.body)[:3], tc.want)

				before := len(p.Calls(mock.Grid, ""))
				expect.Equal(t, seen(job(t, globex), chain), "usr_dave")
				expect.Equal(t, len(p.Calls(mock.Grid, ""))-before, 1)
			})
		})
	}
}

func TestTheTransportSendsACredentialOnlyToItsOwnScaiGrid(t *testing.T) {
	p := start(t)
	elsewhere := p.Serve(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { t.Error("a request left") }))
	own := p.Serve(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if target := r.FormValue("to"); target != "" {
			http.Redirect(w, r, target, http.StatusTemporaryRedirect)
			return
		}
		fmt.Fprint(w, r.Host, r.URL.RequestURI(), " ", r.Header.Get("Authorization"))
	}))
	chain := chainOf(t, p, func(c *authchain.Config) { c.AllowedGridURLs = []string{own} })
	expect.OK(t, chain.AsService().StoreGridKey(t.Context(), globex, scai.NewSecret("sgk_own"), own+"/grid"))
	grid, host := p.URL(mock.Grid), strings.TrimPrefix(own, "http://")
	bob := authchain.WithUserToken(t.Context(), p.Token("usr_bob"))
	const refused = "is not the ScaiGrid"

	get := func(ctx context.Context, address string) string { return lend(ctx, chain, "GET", address, nil) }
	expect.Contains(t, get(job(t, globex), grid+"/oai/v1/a%2Fb?x=1"), host+"/grid/oai/v1/a%2Fb?x=1 Bearer sgk_own")
	expect.Contains(t, get(job(t, globex), grid+"/v1?to=/grid/moved"), host+"/grid/moved Bearer sgk_own")
	expect.Contains(t, get(job(t, globex), grid+"/v1?to="+elsewhere), refused)
	expect.Contains(t, get(job(t, globex), elsewhere), refused)
	expect.Contains(t, get(job(t, acme), own), refused)
	expect.Contains(t, get(bob, own), refused)
	expect.Contains(t, get(bob, strings.Replace(grid, "https:", "http:", 1)), refused)
}

func TestTheTransportsWaitForAKeyNamesItsLimit(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		p := mock.Start(t, mock.InMemory())
		p.Inject(mock.Fault{Service: mock.Vault, Delay: time.Hour})
		config := p.ChainConfig()
		config.Options = p.Options(scai.WithTimeout(time.Second), scai.WithRetry(scai.Retry{MaxAttempts: 2}))
		chain := expect.Call(authchain.New(config)).OK(t)
		ctx := authchain.WithTenant(t.Context(), "tnt_acme")
		got := lend(ctx, chain, http.MethodGet, config.GridURL+"/v1/me", nil)
		expect.Contains(t, got, "no credential within 1s", "WithTimeout")
		time.Sleep(time.Minute) // The read goes on for later callers, until its own attempts end.
	})
}

func TestTheTransportTakesARequestWithoutHeaders(t *testing.T) {
	p := start(t)
	req := expect.Call(http.NewRequestWithContext(job(t, acme), http.MethodGet, p.URL(mock.Grid)+"/v1/me", nil)).OK(t)
	req.Header = nil
	resp, err := p.Chain().Transport().RoundTrip(req)
	expect.OK(t, err)
	defer resp.Body.Close()
	expect.Equal(t, resp.StatusCode, http.StatusOK)
}
