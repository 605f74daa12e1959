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
	"github.com/scai-go/scai/scaigrid"
	"github.com/scai-go/scai/scaivault"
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
		chain := chainOf(t, p, func(c *authchain.Config) {
			c.Options = p.Options(scai.WithHTTPClient(&http.Client{Transport: slow}))
		})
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

// chainOnARevokedKey returns a chain that has cached a key of Globex, which is still stored but no longer works.
func chainOnARevokedKey(t *testing.T, p *mock.Platform) *authchain.Chain {
	chain, key := p.Chain(), newKey(t, p, "usr_dave")
	expect.OK(t, chain.AsService().StoreGridKey(t.Context(), globex, key.Key, ""))
	expect.Equal(t, seen(job(t, globex), chain), "usr_dave")
	expect.OK(t, p.Grid("usr_dave").RevokeAPIKey(t.Context(), key.ID))
	return chain
}

func TestARevokedKeyIsRereadAboutOnceASecond(t *testing.T) {
	for name, vaultIsDown := range map[string]bool{"the vault is well": false, "the vault is down": true} {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				p := start(t)
				chain := chainOnARevokedKey(t, p)
				if vaultIsDown {
					p.Inject(mock.Fault{Service: mock.Vault, Status: 503})
				}
				for _, want := range []int{3, 1} {
					before := vaultReads(p)
					for range 50 {
						expect.Contains(t, seen(job(t, globex), chain), "401")
					}
					expect.Equal(t, vaultReads(p)-before, want)
					p.Advance(time.Second)
				}
			})
		})
	}
}

func TestManyRotationsInARowEachHealAtOnce(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		p := start(t)
		chain := chainOnARevokedKey(t, p)
		for range 10 {
			key := newKey(t, p, "usr_dave")
			expect.OK(t, p.Chain().AsService().StoreGridKey(t.Context(), globex, key.Key, ""))
			expect.Equal(t, seen(job(t, globex), chain), "usr_dave")
			expect.OK(t, p.Grid("usr_dave").RevokeAPIKey(t.Context(), key.ID))
		}
	})
}

func TestAWriteWhose401CameLateIsNotSentAgain(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		p := start(t)
		chain := chainOnARevokedKey(t, p)
		expect.OK(t, p.Chain().AsService().StoreGridKey(t.Context(), globex, newKey(t, p, "usr_dave").Key, ""))
		p.Inject(mock.Fault{Service: mock.Grid, Operation: "Chat", Delay: 20 * time.Second, Times: 1})
		chat := scaigrid.ChatRequest{
			Model:    "openai/gpt-4o",
			Messages: []scaigrid.ChatMessage{{Role: "user", Content: "Hi"}},
		}
		expect.Is(t, expect.Call(chain.Grid().Chat(job(t, globex), chat)).Err(), scai.ErrUnauthorized)
		expect.Equal(t, len(p.Calls(mock.Grid, "Chat")), 1)
		expect.Call(chain.Grid().Chat(job(t, globex), chat)).OK(t)
		expect.Equal(t, len(p.Calls(mock.Grid, "Chat")), 2)
	})
}

func TestAStalledReadFailsOnlyItsOwnCall(t *testing.T) {
	for _, stalled := range []string{mock.Vault, mock.Key} {
		synctest.Test(t, func(t *testing.T) {
			p := start(t)
			chain := chainOf(t, p, func(c *authchain.Config) { c.VaultToken = scai.Secret{} })
			grid := chain.Grid().With(scai.WithTimeout(50 * time.Millisecond))
			p.Inject(mock.Fault{Service: stalled, Delay: time.Hour, Times: 1})
			expect.Says(t, expect.Call(grid.GetMe(job(t, acme))).Err(), "WithTimeout")
			if stalled == mock.Key {
				time.Sleep(3 * time.Second) // The vault's read has its own, longer deadline.
			}
			expect.Equal(t, expect.Call(grid.GetMe(job(t, acme))).OK(t).ID, "usr_acme_bot")
		})
	}
}

func TestAVaultEventDropsTheTenantsKey(t *testing.T) {
	p := start(t)
	chain := p.Chain()
	expect.Equal(t, seen(job(t, acme), chain), "usr_acme_bot")
	for _, tc := range []struct {
		event scaivault.Event
		drops bool
	}{
		{scaivault.Event{Type: "secret.updated", Path: acmeKeyPath}, true},
		{scaivault.Event{Type: "secret.created", Path: acmeURLPath}, true},
		{scaivault.Event{Type: "secret.deleted", Path: "/" + acmeKeyPath}, true},
		{scaivault.Event{Type: "secret.accessed", Path: acmeKeyPath}, false},
		{scaivault.Event{Type: "secret.rotated", Path: "tenants/tnt_globex/scaigrid_api_key"}, false},
		{scaivault.Event{Type: "secret.rotated", Path: "tenants/tnt_acme/database"}, false},
	} {
		before := vaultReads(p)
		expect.OK(t, chain.HandleEvent(t.Context(), &tc.event))
		expect.Equal(t, seen(job(t, acme), chain), "usr_acme_bot")
		expect.Equal(t, vaultReads(p) > before, tc.drops)
	}
}
