package scai_test

import (
	"net/http"
	"net/http/httptest"
	"testing"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/scaigrid"
)

func TestABadOptionIsNamed(t *testing.T) {
	grid := expect.Call(scaigrid.New("https://grid.invalid")).OK(t)
	for want, option := range map[string]scai.Option{
		"WithCredential: the": scai.WithCredential(nil),
		"WithRetry":           scai.WithRetry(scai.Retry{MaxAttempts: -1}),
		"WithTimeout":         scai.WithTimeout(-1),
		"WithIdleTimeout":     scai.WithIdleTimeout(-1),
		"WithClock":           scai.WithClock(nil),
		"WithMiddleware":      scai.WithMiddleware(nil),
		"WithDriftHandler":    scai.WithDriftHandler(nil),
		"set Authorization":   scai.WithHeader("authorization", "x"),
		"not allowed":         scai.WithUserAgent("a\r\nb"),
	} {
		expect.Says(t, expect.Call(scaigrid.New("https://grid.invalid", option)).Err(), want)
		expect.Says(t, expect.Call(grid.With(option).GetHealth(t.Context())).Err(), want)
	}
}

func TestWithLeavesTheFirstClientAlone(t *testing.T) {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Echo", r.UserAgent()+"|"+r.Header.Get("X-End-User")+"|"+r.Header.Get("Authorization"))
	}))
	defer server.Close()
	var echoes []string
	keepEcho := scai.WithResponseHook(func(r scai.Response) { echoes = append(echoes, r.Header.Get("Echo")) })
	first := expect.Call(scaigrid.New(server.URL, keepEcho)).OK(t)
	second := first.With(
		scai.WithUserAgent("app/1"),
		scai.WithHeader("X-End-User", "u1"),
		scai.WithCredential(scai.StaticToken("k\n")),
	)
	expect.OK(t, second.Do(t.Context(), http.MethodGet, "/", nil, nil))
	expect.OK(t, first.Do(t.Context(), http.MethodGet, "/", nil, nil))
	expect.Equal(t, echoes, []string{"app/1|u1|Bearer k", "scai-go||"})
}
