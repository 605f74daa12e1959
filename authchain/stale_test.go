package authchain_test

import (
	"context"
	"log/slog"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/authchain"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
)

const bot = "usr_acme_bot"

var vaultIsDown = mock.Fault{Service: mock.Vault, Status: 503}

// withStaleKey runs a test on a chain whose key for Acme has just passed its TTL.
func withStaleKey(t *testing.T, test func(*testing.T, *mock.Platform, *authchain.Chain), options ...scai.Option) {
	synctest.Test(t, func(t *testing.T) {
		p := start(t)
		chain := chainOf(t, p, func(c *authchain.Config) {
			c.MaxStale = time.Hour
			c.Options = p.Options(options...)
		})
		expect.Equal(t, seen(job(t, acme), chain), bot)
		time.Sleep(5 * time.Minute)
		test(t, p, chain)
		time.Sleep(time.Hour) // Reads that are under way end.
	})
}

func TestWhichFailuresAStaleKeyOutlasts(t *testing.T) {
	for name, tc := range map[string]struct {
		fault   mock.Fault
		minutes int
	}{
		"a 503":             {mock.Fault{Status: 503}, 60},
		"a 429":             {mock.Fault{Status: 429}, 60},
		"no connection":     {mock.Fault{DropBefore: true}, 60},
		"no answer":         {mock.Fault{Delay: 10 * time.Minute}, 60},
		"a new signing key": {mock.Fault{Status: 401, Code: "token_invalid"}, 15},
		"a deleted key":     {mock.Fault{Status: 404, Code: "secret_not_found"}, 0},
		"a denied read":     {mock.Fault{Status: 403, Code: "access_denied"}, 0},
	} {
		t.Run(name, func(t *testing.T) {
			withStaleKey(t, func(t *testing.T, p *mock.Platform, chain *authchain.Chain) {
				tc.fault.Service = mock.Vault
				p.Inject(tc.fault)
				minutes := 0
				for ticks := time.Tick(time.Minute); minutes < 100 && seen(job(t, acme), chain) == bot; <-ticks {
					minutes++
				}
				expect.Equal(t, minutes, tc.minutes)
			})
		})
	}
}

func TestAStaleKeyIsServedWithoutDelayAndReplacedAfterTheOutage(t *testing.T) {
	var logged strings.Builder
	withStaleKey(t, func(t *testing.T, p *mock.Platform, chain *authchain.Chain) {
		put(t, p, acmeKeyPath, map[string]scai.Secret{"key": newKey(t, p, "usr_alice").Key})
		restore := p.Inject(vaultIsDown)
		before := vaultReads(p)
		for range 20 {
			expect.Equal(t, seen(job(t, acme), chain), bot)
		}
		expect.Equal(t, vaultReads(p)-before, 1)
		expect.Contains(t, logged.String(), "a stale key stays in use", "503")
		restore()
		time.Sleep(10 * time.Second)
		expect.Equal(t, seen(job(t, acme), chain), "usr_alice")
	}, scai.WithLogger(slog.New(slog.NewTextHandler(&logged, nil))))
}

func TestAShortCallGetsTheStaleKeyInTime(t *testing.T) {
	withStaleKey(t, func(t *testing.T, p *mock.Platform, chain *authchain.Chain) {
		p.Inject(mock.Fault{Service: mock.Vault, Delay: time.Minute})
		expect.Equal(t, seen(job(t, acme), chain), bot)
	}, scai.WithTimeout(time.Second))
}

func TestACallWithADeadlineGetsTheStaleKeyInTime(t *testing.T) {
	withStaleKey(t, func(t *testing.T, p *mock.Platform, chain *authchain.Chain) {
		p.Inject(mock.Fault{Service: mock.Vault, Delay: time.Minute})
		ctx, cancel := context.WithTimeout(job(t, acme), time.Second)
		defer cancel()
		expect.Equal(t, seen(ctx, chain), bot)
	})
}

func TestAKeyThatIsKnownToBeBadIsNeverServedStale(t *testing.T) {
	for name, spoil := range map[string]func(*testing.T, *mock.Platform, *authchain.Chain){
		"ScaiGrid rejected it": func(t *testing.T, p *mock.Platform, chain *authchain.Chain) {
			p.Inject(mock.Fault{Service: mock.Grid, Status: 401, Times: 1})
			expect.Contains(t, seen(job(t, acme), chain), "401")
			time.Sleep(5 * time.Minute)
		},
		"the vault said late that it is gone": func(t *testing.T, p *mock.Platform, chain *authchain.Chain) {
			p.Inject(mock.Fault{Service: mock.Vault, Delay: 3 * time.Second, Status: 404, Code: "secret_not_found", Times: 1})
			expect.Equal(t, seen(job(t, acme), chain), bot)
			time.Sleep(2 * time.Second)
		},
		"it was forgotten": func(_ *testing.T, _ *mock.Platform, chain *authchain.Chain) { chain.Forget(acme) },
	} {
		t.Run(name, func(t *testing.T) {
			withStaleKey(t, func(t *testing.T, p *mock.Platform, chain *authchain.Chain) {
				spoil(t, p, chain)
				p.Inject(vaultIsDown)
				expect.Contains(t, seen(job(t, acme), chain), "503")
			})
		})
	}
}

func TestByDefaultNoKeyIsServedStale(t *testing.T) {
	p := start(t)
	chain := p.Chain()
	expect.Equal(t, seen(job(t, acme), chain), bot)
	p.Advance(5 * time.Minute)
	p.Inject(vaultIsDown)
	expect.Contains(t, seen(job(t, acme), chain), "503")
	expect.Says(t, expect.Call(authchain.New(authchain.Config{MaxStale: -1})).Err(), "MaxStale")
}

func TestALateAnswerEndsTheUseOfAStaleKey(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		p := start(t)
		chain := chainOf(t, p, func(c *authchain.Config) { c.CacheTTL, c.MaxStale = time.Second, time.Hour })
		expect.Equal(t, seen(job(t, acme), chain), bot)
		time.Sleep(time.Second)
		p.Inject(mock.Fault{Service: mock.Vault, Delay: 3 * time.Second, Times: 1})
		expect.Equal(t, seen(job(t, acme), chain), bot)

		time.Sleep(3 * time.Second) // The answer arrives, and its TTL passes.
		put(t, p, acmeKeyPath, map[string]scai.Secret{"key": newKey(t, p, "usr_alice").Key})
		expect.Equal(t, seen(job(t, acme), chain), "usr_alice")
	})
}
