package authchain_test

import (
	"context"
	"net/http"
	"testing"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/authchain"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/scaikey"
)

// signIn returns Bob's session and its store.
func signIn(t *testing.T, p *mock.Platform) (scai.Session, *scai.MemorySessionStore) {
	oauth := expect.Call(scaikey.NewOAuth(p.Chain().AsService().Key(), p.App())).OK(t)
	login := oauth.BeginLogin("")
	callback := expect.Call(p.SignIn(t.Context(), login.URL, "usr_bob")).OK(t)
	store := scai.NewMemorySessionStore(expect.Call(oauth.FinishLogin(t.Context(), login, callback)).OK(t))
	return oauth.SessionCredential(store), store
}

// callers are the three ways to call through a chain. Each returns who the service saw, or the error.
func callers(p *mock.Platform, chain *authchain.Chain) map[string]func(context.Context) string {
	return map[string]func(context.Context) string{
		"Grid":      func(ctx context.Context) string { return seen(ctx, chain) },
		"Transport": func(ctx context.Context) string { return lend(ctx, chain, "GET", p.URL(mock.Grid)+"/v1/me", nil) },
		"Flow": func(ctx context.Context) string {
			me, err := chain.Flow().GetMe(ctx)
			if err != nil {
				return err.Error()
			}
			return me.ID
		},
	}
}

func TestAContextsSessionRenews(t *testing.T) {
	p := start(t)
	chain := p.Chain()
	session, _ := signIn(t, p)
	verified := expect.Call(chain.VerifyCredential(t.Context(), session)).OK(t)
	expect.Equal(t, authchain.Claims(verified).TenantID, acme)
	for name, call := range callers(p, chain) {
		t.Run(name, func(t *testing.T) {
			service := mock.Grid
			if name == "Flow" {
				service = mock.Flow
			}
			for _, ctx := range []context.Context{verified, authchain.WithUserCredential(job(t, acme), session)} {
				p.Advance(2 * time.Hour)
				expect.Contains(t, call(ctx), "usr_bob")
				p.Inject(mock.Fault{Service: service, Operation: "GetMe", Status: http.StatusUnauthorized, Times: 1})
				expect.Contains(t, call(ctx), "usr_bob")
			}
			expect.Contains(t, call(authchain.WithTenant(verified, globex)), "the verified token is for tnt_acme")
		})
	}
	expect.Equal(t, vaultReads(p), 0)
}

func TestASessionThatHasEndedNeverFallsBackToAKey(t *testing.T) {
	p := start(t)
	chain := p.Chain()
	session, store := signIn(t, p)
	ctx := expect.Call(chain.VerifyCredential(job(t, acme), session)).OK(t)

	pinned := chainOf(t, p, func(c *authchain.Config) { c.DeployAuth = "api_key" })
	expect.Equal(t, seen(ctx, pinned), "usr_acme_bot")
	p.Inject(mock.Fault{Service: mock.Grid, Operation: "Logout", Status: http.StatusUnauthorized, Times: 1})
	expect.Is(t, pinned.Grid().Logout(ctx), scai.ErrUnauthorized)
	expect.Equal(t, seen(ctx, chain), "usr_bob") // That logout was the key's.

	expect.OK(t, chain.Grid().Logout(ctx))
	expect.Equal(t, expect.Call(store.Load(ctx)).OK(t), scai.Tokens{})
	for _, call := range callers(p, chain) {
		expect.Contains(t, call(ctx), "sign in again")
		expect.Contains(t, call(authchain.WithUserCredential(job(t, acme), nil)), "the user token is empty")
	}
	for _, credential := range []scai.Credential{session, nil, scai.StaticToken("forged")} {
		refused, err := chain.VerifyCredential(job(t, acme), credential)
		expect.Is(t, err, scai.ErrUnauthorized)
		expect.Is(t, expect.Call(pinned.Grid().GetMe(refused)).Err(), scai.ErrUnauthorized)
	}
	unverifying := chainOf(t, p, func(c *authchain.Config) { c.KeyURL = "" })
	expect.Says(t, expect.Call(unverifying.VerifyCredential(t.Context(), session)).Err(), "SCAIKEY_BASE_URL")
}

// swapped is a credential whose token changes to another after its first use.
type swapped struct {
	token, next string
	onRenewal   bool
}

func (s *swapped) Token(context.Context) (scai.Secret, error) {
	token := s.token
	if !s.onRenewal {
		s.token = s.next
	}
	return scai.NewSecret(token), nil
}

func (s *swapped) Renew(context.Context, scai.Secret) (scai.Secret, error) {
	return scai.NewSecret(s.next), nil
}

func TestAVerifiedCredentialStaysWithItsUser(t *testing.T) {
	p := start(t)
	chain := p.Chain()
	for name, tc := range map[string]struct{ next, want string }{
		"another user":   {p.Token("usr_alice"), "not for the user and tenant"},
		"a forged token": {"forged", "Verify"},
	} {
		t.Run(name, func(t *testing.T) {
			for _, onRenewal := range []bool{false, true} {
				credential := &swapped{token: p.Token("usr_bob"), next: tc.next, onRenewal: onRenewal}
				ctx := expect.Call(chain.VerifyCredential(t.Context(), credential)).OK(t)
				if onRenewal {
					p.Inject(mock.Fault{Service: mock.Grid, Operation: "GetMe", Status: http.StatusUnauthorized, Times: 1})
				}
				expect.Contains(t, seen(ctx, chain), tc.want)
			}
		})
	}
}

func TestAVerifiedCredentialStaysInItsTenant(t *testing.T) {
	p := start(t)
	tenants := []string{acme, globex}
	chain := chainOf(t, p, func(c *authchain.Config) {
		c.Verifier.Mapping = &scaikey.ClaimMapping{After: func(_ context.Context, claims *scaikey.Claims) error {
			claims.TenantID, tenants = tenants[0], tenants[1:]
			return nil
		}}
	})
	session, _ := signIn(t, p)
	ctx := expect.Call(chain.VerifyCredential(t.Context(), session)).OK(t)
	expect.Equal(t, seen(ctx, chain), "usr_bob")
	p.Advance(2 * time.Hour)
	expect.Contains(t, seen(ctx, chain), "not for the user and tenant")
}

func TestEachTokenOfACredentialIsVerifiedOnce(t *testing.T) {
	p := start(t)
	verifications := 0
	chain := chainOf(t, p, func(c *authchain.Config) {
		c.Verifier.Mapping = &scaikey.ClaimMapping{After: func(context.Context, *scaikey.Claims) error {
			verifications++
			return nil
		}}
	})
	session, _ := signIn(t, p)
	ctx := expect.Call(chain.VerifyCredential(t.Context(), session)).OK(t)
	for tokens := 1; tokens <= 2; tokens++ {
		expect.Equal(t, []string{seen(ctx, chain), seen(ctx, chain)}, []string{"usr_bob", "usr_bob"})
		expect.Equal(t, verifications, tokens)
		p.Advance(2 * time.Hour)
	}
}
