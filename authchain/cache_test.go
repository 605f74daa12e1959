package authchain_test

import (
	"context"
	"net/http"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/authchain"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
)

// A key and its address are two reads.
const readsPerKey = 2

func TestKeysAreCachedWithinBounds(t *testing.T) {
	p := start(t)
	chain := chainOf(t, p, func(c *authchain.Config) { c.CacheSize = 1 })
	expect.Contains(t, seen(job(t, globex), chain), "no credentials")
	put(t, p, "tenants/tnt_globex/scaigrid_api_key", map[string]scai.Secret{"key": newKey(t, p, "usr_dave").Key})

	for _, step := range []struct {
		before       func()
		tenant, want string
		reads        int
	}{
		{func() {}, globex, "usr_dave", readsPerKey}, // The miss was not cached.
		{func() { p.Advance(4 * time.Minute) }, globex, "usr_dave", 0},
		{func() { p.Advance(2 * time.Minute) }, globex, "usr_dave", readsPerKey},
		{func() { chain.Forget(globex) }, globex, "usr_dave", readsPerKey},
		{func() {}, acme, "usr_acme_bot", readsPerKey},
		{func() {}, globex, "usr_dave", readsPerKey}, // Acme took its place.
	} {
		step.before()
		before := vaultReads(p)
		expect.Equal(t, seen(job(t, step.tenant), chain), step.want)
		expect.Equal(t, vaultReads(p)-before, step.reads)
	}
}

func TestARotationHealsAtOnceAndADeadKeyIsSentOnce(t *testing.T) {
	p := start(t)
	chain, other, dave := p.Chain(), p.Chain().AsService(), p.Grid("usr_dave")
	first, second := newKey(t, p, "usr_dave"), newKey(t, p, "usr_dave")
	expect.OK(t, other.StoreGridKey(t.Context(), globex, first.Key, p.URL(mock.Grid)))
	expect.Equal(t, seen(job(t, globex), chain), "usr_dave")

	expect.OK(t, other.StoreGridKey(t.Context(), globex, second.Key, p.URL(mock.Grid)))
	expect.OK(t, dave.RevokeAPIKey(t.Context(), first.ID))
	expect.Equal(t, seen(job(t, globex), chain), "usr_dave")
	expect.OK(t, dave.RevokeAPIKey(t.Context(), second.ID))
	expect.Contains(t, seen(job(t, globex), chain), "401")

	var statuses []int
	for _, call := range p.Calls(mock.Grid, "GetMe") {
		statuses = append(statuses, call.Status)
	}
	expect.Equal(t, statuses, []int{200, 401, 200, 401})
}

func TestCallersShareOneReadThatNoneCanCancel(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		p := start(t)
		chain := p.Chain()
		p.Inject(mock.Fault{Service: mock.Vault, Delay: time.Second})
		hasty, cancel := context.WithTimeout(job(t, acme), time.Millisecond)
		defer cancel()
		expect.Is(t, expect.Call(chain.Grid().GetMe(hasty)).Err(), context.DeadlineExceeded)
		var callers sync.WaitGroup
		for range 50 {
			callers.Go(func() { expect.Equal(t, seen(job(t, acme), chain), "usr_acme_bot") })
		}
		callers.Wait()
		expect.Equal(t, vaultReads(p), readsPerKey)
	})
}

func TestForgettingDisownsAReadUnderWay(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		p, gate := start(t), make(chan struct{})
		slow := roundTripper(func(r *http.Request) (*http.Response, error) {
			if strings.HasSuffix(r.URL.Path, "_base_url") {
				<-gate
			}
			return p.RoundTrip(r)
		})
		chain := chainOf(t, p, func(c *authchain.Config) { c.Options = p.Options(scai.WithHTTPClient(&http.Client{Transport: slow})) })
		go seen(job(t, acme), chain)
		synctest.Wait() // It has read the old key.
		put(t, p, "tenants/tnt_acme/scaigrid_api_key", map[string]scai.Secret{"key": newKey(t, p, "usr_alice").Key})
		chain.Forget(acme)
		close(gate)
		synctest.Wait()
		expect.Equal(t, seen(job(t, acme), chain), "usr_alice")
	})
}

func TestAReadThatHangsEndsEvenWithNoTimeout(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		p := start(t)
		chain := chainOf(t, p, func(c *authchain.Config) { c.Options = p.Options(scai.WithTimeout(0)) })
		p.Inject(mock.Fault{Service: mock.Vault, Delay: 1000 * time.Hour, Times: 1})
		expect.Contains(t, seen(job(t, acme), chain), "deadline exceeded")
		expect.Equal(t, seen(job(t, acme), chain), "usr_acme_bot")
	})
}
