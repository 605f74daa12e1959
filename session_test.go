package scai_test

import (
	"context"
	"errors"
	"net/http"
	"sync"
	"testing"
	"time"

	"golang.org/x/oauth2"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/internal/dev/fixture"
	"github.com/scai-go/scai/internal/dev/wiretest"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/scaiflow"
	"github.com/scai-go/scai/scaigrid"
	"github.com/scai-go/scai/scaikey"
)

func TestVersion1TokensStillOpen(t *testing.T) {
	expect.Equal(t, fixture.RoundTrip[scai.Tokens](t, "testdata/v1/tokens.json"), scai.Tokens{
		AccessToken:  scai.NewSecret("access-1"),
		RefreshToken: scai.NewSecret("refresh-1"),
		IDToken:      scai.NewSecret("id-1"),
		Expiry:       time.Date(2026, 5, 1, 8, 0, 0, 123456789, time.UTC),
	})
	bare := fixture.RoundTrip[scai.Tokens](t, "testdata/v1/tokens_bare.json")
	expect.Equal(t, bare, scai.Tokens{AccessToken: scai.NewSecret("access-1")})
}

// refresher is a client that refreshes sessions.
type refresher interface {
	RefreshTokens(context.Context, scai.Secret) (scai.Tokens, error)
	SessionCredential(scai.SessionStore) scai.Session
}

func refreshers(t *testing.T, p *mock.Platform, more ...scai.Option) map[string]refresher {
	key := expect.Call(scaikey.New(p.URL(mock.Key), p.Options(more...)...)).OK(t)
	return map[string]refresher{
		mock.Key:  expect.Call(scaikey.NewOAuth(key, p.App())).OK(t),
		mock.Grid: expect.Call(scaigrid.New(p.URL(mock.Grid), p.Options(more...)...)).OK(t),
		mock.Flow: expect.Call(scaiflow.New(p.URL(mock.Flow), p.Options(more...)...)).OK(t),
	}
}

func signInBob(t *testing.T, p *mock.Platform) scai.Tokens {
	oauth := refreshers(t, p)[mock.Key].(*scaikey.OAuth)
	login := oauth.BeginLogin("")
	callback := expect.Call(p.SignIn(t.Context(), login.URL, "usr_bob")).OK(t)
	return expect.Call(oauth.FinishLogin(t.Context(), login, callback)).OK(t)
}

type countingStore struct {
	*scai.MemorySessionStore
	saves int
}

func (s *countingStore) Save(ctx context.Context, tokens scai.Tokens) error {
	s.saves++
	return s.MemorySessionStore.Save(ctx, tokens)
}

func TestReplicasOnOneStoreSpendARefreshTokenOnce(t *testing.T) {
	for _, service := range []string{mock.Key, mock.Grid, mock.Flow} {
		p := mock.Start(t, mock.InMemory())
		store := &countingStore{MemorySessionStore: scai.NewMemorySessionStore(signInBob(t, p))}
		var replicas []scai.Session
		for range 4 {
			replicas = append(replicas, refreshers(t, p)[service].SessionCredential(store))
		}
		for round := range 3 {
			var callers sync.WaitGroup
			for i := range 20 {
				callers.Go(func() { expect.Call(replicas[i%4].Token(t.Context())).OK(t) })
			}
			callers.Wait()
			expect.Equal(t, store.saves, round)
			p.Advance(2 * time.Hour)
		}
	}
}

func TestOnlyARefusedRefreshEndsTheSession(t *testing.T) {
	p := mock.Start(t, mock.InMemory())
	for reply, ends := range map[string]bool{
		`400 {"detail":"invalid_grant: code already used"}`:    true,
		`400 {"detail":{"error":"invalid_grant"}}`:             true,
		`400 {"error":"invalid_request"}`:                      true,
		`401 {"error":{"code":"SESSION_EXPIRED"}}`:             true,
		`403 {"error":{"code":"TENANT_SUSPENDED"}}`:            true,
		`400 {"detail":"invalid_client: the secret is wrong"}`: false,
		`401 {"detail":"Invalid refresh token"}`:               true,
		`400 {"detail":"invalid_grant: another client's"}`:     true,
		`401 {"detail":"Invalid client credentials"}`:          false,
		`400 {"detail":"Invalid client credentials"}`:          false,
		`400 {"detail":"Wrong application secret"}`:            false,
		`401 {"error":"unauthorized"}`:                         false,
		`401 {"error":"invalid_client"}`:                       false,
		`400 {"error":"unauthorized_client"}`:                  false,
		`401 <title>401 Authorization Required</title>`:        false,
		`400 <title>400 Request Header Too Large</title>`:      false,
		`403 <title>Blocked</title>`:                           false,
		`429 {}`:                                               false,
		`502 {}`:                                               false,
	} {
		responder, sent := wiretest.Script(t, reply)
		for service, client := range refreshers(t, p, wiretest.AnsweredBy(responder)) {
			*sent = nil
			store := scai.NewMemorySessionStore(scai.Tokens{RefreshToken: scai.NewSecret("refresh-1")})
			session := client.SessionCredential(store)
			for range 3 {
				if _, err := session.Token(t.Context()); err == nil || errors.Is(err, scai.ErrUnauthorized) != ends {
					t.Errorf("%s, %s: got %v", service, reply, err)
				}
			}
			expect.Equal(t, len(*sent) == 1, ends)
			expect.Equal(t, expect.Call(store.Load(t.Context())).OK(t).RefreshToken.IsZero(), ends)
			_, err := client.RefreshTokens(t.Context(), scai.NewSecret("refresh-1"))
			expect.Equal(t, errors.Is(err, scai.ErrUnauthorized), ends)
		}
	}
}

func TestLogoutEndsTheCredential(t *testing.T) {
	p := mock.Start(t, mock.InMemory())
	grid := refreshers(t, p)[mock.Grid].(*scaigrid.Client)
	store := scai.NewMemorySessionStore(signInBob(t, p))
	for _, credential := range []scai.Credential{
		grid.UserCredential(signInBob(t, p), func(scai.Tokens) { t.Error("the session was refreshed") }),
		grid.SessionCredential(store),
	} {
		bob := grid.With(scai.WithCredential(credential))
		expect.OK(t, bob.Logout(t.Context()))
		expect.Is(t, expect.Call(bob.GetMe(t.Context())).Err(), scai.ErrUnauthorized)
	}
	expect.Is(t, expect.Call(grid.SessionCredential(store).Token(t.Context())).Err(), scai.ErrUnauthorized)
	expect.Equal(t, p.Calls(mock.Grid, "GetMe,RefreshTokens"), nil)
}

func TestCredentialsFromFilesAreTrimmed(t *testing.T) {
	p := mock.Start(t, mock.InMemory())
	fromFile := func(secret scai.Secret) scai.Secret { return scai.NewSecret("\ufeff" + secret.Reveal() + "\r\n") }
	for _, client := range refreshers(t, p) {
		expect.Call(client.RefreshTokens(t.Context(), fromFile(signInBob(t, p).RefreshToken))).OK(t)
	}

	app := p.App()
	app.ClientID += "\n"
	app.ClientSecret = fromFile(app.ClientSecret)
	oauth := expect.Call(scaikey.NewOAuth(p.Key("usr_bob"), app)).OK(t)
	expect.Call(oauth.ServiceCredential().Token(t.Context())).OK(t)

	tokens := signInBob(t, p)
	tokens.AccessToken = fromFile(tokens.AccessToken)
	p.Inject(mock.Fault{Service: mock.Grid, Status: http.StatusUnauthorized, Times: 1})
	grid := p.Grid("usr_bob").With(scai.WithCredential(oauth.UserCredential(tokens, nil)))
	expect.Call(grid.GetMe(t.Context())).OK(t)
}

type panickingSource struct{}

func (panickingSource) Token() (*oauth2.Token, error) { panic("no source") }

func TestAPanicInATokenSourceIsAnError(t *testing.T) {
	expect.Says(t, expect.Call(scai.FromTokenSource(panickingSource{}).Token(t.Context())).Err(), "no source")
}
