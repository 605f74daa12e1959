package rest_test

import (
	"net/http"
	"os"
	"os/exec"
	"slices"
	"sync"
	"testing"

	"github.com/scai-go/scai/internal/dev/expect"
)

func TestConnectionsAreReusedUnderConcurrencyAndAfterFailures(t *testing.T) {
	const callers = 16
	eachService(t, func(t *testing.T, s service) {
		var together sync.WaitGroup
		server := serve(t, func(w http.ResponseWriter, r *http.Request) {
			together.Done()
			together.Wait()
			reply(500, "")(w, r)
		})
		c := s.at(t, server.URL)
		for range 4 {
			together.Add(callers)
			var done sync.WaitGroup
			for range callers {
				done.Go(func() { expect.Equal(t, c.read(t.Context(), "x") != nil, true) })
			}
			done.Wait()
		}
		sockets := server.seen(func(r *http.Request) string { return r.RemoteAddr })
		expect.Equal(t, len(slices.Compact(slices.Sorted(slices.Values(sockets)))), callers)
	})
}

// The proxy variables are read once a process, so the calls are made by a child.
func TestProxyVariablesAreHonoured(t *testing.T) {
	if os.Getenv("BEHIND_TEST_PROXY") != "" {
		eachService(t, func(t *testing.T, s service) {
			expect.OK(t, s.at(t, "http://service.invalid").read(t.Context(), "x"))
		})
		return
	}
	proxy := serve(t, reply(200, good))
	child := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^"+t.Name()+"$")
	child.Env = []string{"BEHIND_TEST_PROXY=1", "HTTP_PROXY=" + proxy.URL, "GORACE=atexit_sleep_ms=0"}
	if out, err := child.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	hosts := proxy.seen(func(r *http.Request) string { return r.Host })
	expect.Equal(t, hosts, slices.Repeat([]string{"service.invalid"}, len(services)))
}
