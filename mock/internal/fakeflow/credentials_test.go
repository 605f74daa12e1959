package fakeflow_test

import (
	"net/http"
	"testing"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/scaiflow"
)

func TestCredentialsGoToTheVaultAndComeBackMasked(t *testing.T) {
	p, ctx := start(t), t.Context()
	dave, vault := p.Flow("usr_dave"), p.Chain().AsService().Vault()
	expect.Equal(t, *expect.Call(dave.GetGridCredentials(ctx)).OK(t), scaiflow.GridCredentials{})

	const address = "https://scaigrid.scailabs.ai"
	expect.OK(t, dave.SetGridCredentials(ctx, scaiflow.SetGridCredentialsRequest{
		APIKey:  scai.NewSecret("sgk_xxxxxxxx1234"),
		BaseURL: address,
	}))
	expect.Equal(t, *expect.Call(dave.GetGridCredentials(ctx)).OK(t),
		scaiflow.GridCredentials{Configured: true, BaseURL: new(address), MaskedKey: new("sgk_…1234")})
	key, _ := expect.Call(vault.GetSecret(ctx, "tenants/tnt_globex/scaigrid_api_key", nil)).OK(t).Data.Field("key")
	url, _ := expect.Call(vault.GetSecret(ctx, "tenants/tnt_globex/scaigrid_base_url", nil)).OK(t).Data.Field("url")
	expect.Equal(t, key.Reveal()+" "+url.Reveal(), "sgk_xxxxxxxx1234 "+address)

	// The same call rotates the key, and without an address resets that.
	expect.OK(t, dave.SetGridCredentials(ctx, scaiflow.SetGridCredentialsRequest{APIKey: scai.NewSecret("sgk_5678")}))
	expect.Equal(t, *expect.Call(dave.GetGridCredentials(ctx)).OK(t),
		scaiflow.GridCredentials{Configured: true, MaskedKey: new("sgk_…")})

	// The tenant is the JWT's, so Acme still has its own.
	acme := p.World().GridKeys[0].Key
	expect.Equal(t, *expect.Call(p.Flow("usr_acme_bot").GetGridCredentials(ctx)).OK(t).MaskedKey,
		"sgk_…"+acme[len(acme)-4:])
}

func TestBadCredentialsAreNotStored(t *testing.T) {
	p := start(t)
	dave := p.Flow("usr_dave")
	for _, bad := range []struct{ key, address, field string }{
		{"", "", "api_key"}, {"sg_live_0123456789", "", "api_key"}, {"sgk_01234 56789", "", "api_key"},
		{"sgk_0123456789", "scaigrid.example", "base_url"},
	} {
		err := dave.SetGridCredentials(t.Context(), scaiflow.SetGridCredentialsRequest{
			APIKey:  scai.NewSecret(bad.key),
			BaseURL: bad.address,
		})
		expect.Equal(t, expect.Refused(t, err, http.StatusUnprocessableEntity, "").Problems[0].Field, bad.field)
	}
	expect.Equal(t, len(p.Calls(mock.Vault, "PutSecret")), 0)
}

func TestAVaultThatIsDownIsNotAMissingKey(t *testing.T) {
	p, ctx := start(t), t.Context()
	p.Inject(mock.Fault{Service: mock.Vault, Status: http.StatusServiceUnavailable})
	alice := p.Flow("usr_alice")
	expect.Call(alice.GetGridCredentials(ctx)).Refused(t, http.StatusBadGateway, "")
	expect.Refused(t, alice.SetGridCredentials(ctx, scaiflow.SetGridCredentialsRequest{
		APIKey: scai.NewSecret("sgk_0123456789"),
	}), http.StatusBadGateway, "")
	expect.Call(asDev(t, p).DevDeploy(ctx, scaiflow.DevDeployRequest{
		Content: nightly("Note"),
	})).Refused(t, http.StatusBadGateway, "")
}
