package fakevault_test

import (
	"testing"
	"testing/synctest"
	"time"

	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/mock/world"
	"github.com/scai-go/scai/scaivault"
)

func TestThePublishedRateLimits(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		const path = "tenants/tnt_acme/scaigrid_api_key"
		w := world.Default()
		w.Vault.RateLimits = true
		p := mock.Start(t, mock.InMemory(), mock.WithWorld(w))
		p.Advance(time.Minute) // Whatever the start of the platform used is refilled.
		vault := p.Chain().AsService().Vault()
		read := func() error { return expect.Call(vault.GetSecret(t.Context(), path, nil)).Err() }
		batch := func(paths ...string) error {
			return expect.Call(vault.GetSecrets(t.Context(), scaivault.GetSecretsRequest{Paths: paths})).Err()
		}

		for range 99 {
			expect.OK(t, batch(path, "missing")) // It costs one read.
		}
		for range 901 {
			expect.OK(t, read())
		}
		expect.Equal(t, expect.Refused(t, read(), 429, "rate_limited").RetryAfter, time.Second)
		expect.Says(t, batch("missing"), "secret reads")
		expect.Call(vault.GetMe(t.Context())).OK(t)
		expect.Call(p.Vault("usr_root").GetSecret(t.Context(), path, nil)).OK(t)

		p.Advance(60 * time.Millisecond)
		expect.OK(t, batch("missing"))
		expect.Says(t, batch("missing"), "batch reads")
		expect.OK(t, read())
		expect.Refused(t, read(), 429, "rate_limited")
	})
}
