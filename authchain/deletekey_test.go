package authchain_test

import (
	"testing"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/authchain"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
)

func TestADeletedKeyIsNotUsedAndCanBeReplaced(t *testing.T) {
	p := start(t)
	chain := p.Chain()
	service := chain.AsService()
	key := newKey(t, p, "usr_alice").Key
	expect.OK(t, service.StoreGridKey(t.Context(), acme, key, p.URL(mock.Grid)))
	expect.Equal(t, seen(job(t, acme), chain), "usr_alice")

	for range 2 {
		expect.OK(t, service.DeleteGridKey(t.Context(), acme))
		expect.Is(t, expect.Call(chain.Grid().GetMe(job(t, acme))).Err(), authchain.ErrNoTenantKey)
	}
	expect.Is(t, expect.Call(service.Vault().GetSecret(t.Context(), acmeURLPath, nil)).Err(), scai.ErrNotFound)

	expect.OK(t, service.StoreGridKey(t.Context(), acme, key, p.URL(mock.Grid)))
	expect.Equal(t, seen(job(t, acme), chain), "usr_alice")
}

func TestDeletingAKeyFreesAPathThatWasSoftDeleted(t *testing.T) {
	service := start(t).Chain().AsService()
	key := scai.NewSecret("sgk_new")
	expect.OK(t, service.Vault().DeleteSecret(t.Context(), acmeKeyPath, nil))
	expect.Is(t, service.StoreGridKey(t.Context(), acme, key, ""), scai.ErrConflict)
	expect.OK(t, service.DeleteGridKey(t.Context(), acme))
	expect.OK(t, service.StoreGridKey(t.Context(), acme, key, ""))
}

func TestAFailedDeletionIsReportedAndDropsTheCachedKey(t *testing.T) {
	p := start(t)
	chain := p.Chain()
	expect.Says(t, chain.AsService().DeleteGridKey(t.Context(), "../x"), "is not a tenant id")
	expect.Equal(t, seen(job(t, acme), chain), "usr_acme_bot")
	p.Inject(mock.Fault{Service: mock.Vault, DropAfter: true, Times: 1})
	expect.Says(t, chain.AsService().DeleteGridKey(t.Context(), acme), "deleting "+acmeKeyPath)
	expect.Is(t, expect.Call(chain.Grid().GetMe(job(t, acme))).Err(), authchain.ErrNoTenantKey)
}
