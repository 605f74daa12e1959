package renew_test

import (
	"context"
	"errors"
	"testing"
	"testing/synctest"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/internal/renew"
)

// flakyStore has no lock, and fails to save while down is set.
type flakyStore struct {
	tokens scai.Tokens
	down   error
}

func (s *flakyStore) Load(context.Context) (scai.Tokens, error) { return s.tokens, nil }

func (s *flakyStore) Save(_ context.Context, tokens scai.Tokens) error {
	if s.down == nil {
		s.tokens = tokens
	}
	return s.down
}

func TestAFailedSaveShowsAndLosesNothing(t *testing.T) {
	for _, later := range []time.Duration{59*time.Minute + time.Second, 2 * time.Hour} {
		i := &issuer{now: time.Now()}
		store := &flakyStore{tokens: i.tokens(), down: errors.New("the database is down")}
		session := renew.StoredSession(i.clock, store, i.refresh)
		expect.Equal(t, token(t, session), "a0")
		for _, wait := range []time.Duration{later, 10 * time.Second} {
			i.now = i.now.Add(wait)
			expect.Is(t, expect.Call(session.Token(t.Context())).Err(), store.down)
		}
		store.down = nil
		i.now = i.now.Add(10 * time.Second)
		expect.Equal(t, token(t, session), "a1")
		expect.Equal(t, store.tokens.RefreshToken.Reveal(), "r1")
		expect.Equal(t, i.attempts, 1)
	}
}

func TestAPanicInOnRotateIsAnErrorAndLosesNothing(t *testing.T) {
	i := &issuer{now: time.Now()}
	session := renew.Session(i.clock, i.tokens(), func(scai.Tokens) { panic("disk full") }, i.refresh)
	i.now = i.now.Add(2 * time.Hour)
	expect.Says(t, expect.Call(session.Token(t.Context())).Err(), "panicked", "disk full")
	expect.Equal(t, token(t, session), "a1")
	expect.Equal(t, i.attempts, 1)
}

func TestWithoutALockTheLoserOfARaceTakesTheWinnersTokens(t *testing.T) {
	i := &issuer{now: time.Now()}
	store := &flakyStore{tokens: i.tokens()}
	i.now = i.now.Add(2 * time.Hour)
	winner := renew.StoredSession(i.clock, store, i.refresh)
	loser := renew.StoredSession(i.clock, store, func(ctx context.Context, _ scai.Secret) (scai.Tokens, error) {
		_, err := winner.Token(ctx)
		return scai.Tokens{}, errors.Join(err, &scai.Error{Status: 400, Code: "invalid_grant"})
	})
	expect.Equal(t, token(t, loser), "a1")
}

func TestARefreshUnderWayDoesNotUndoALogout(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		i := &issuer{now: time.Now(), gate: make(chan struct{})}
		store := scai.NewMemorySessionStore(i.tokens())
		session := renew.StoredSession(i.clock, store, i.refresh)
		i.now = i.now.Add(2 * time.Hour)
		go func() { expect.Is(t, expect.Call(session.Token(t.Context())).Err(), scai.ErrUnauthorized) }()
		synctest.Wait()
		go func() { expect.OK(t, session.EndSession(t.Context())) }()
		synctest.Wait()
		close(i.gate)
		synctest.Wait()
		expect.Equal(t, expect.Call(store.Load(t.Context())).OK(t), scai.Tokens{})
	})
}

func TestAnExpiryGoesByTheWallClock(t *testing.T) {
	expiry := renew.Expiry(time.Now(), 3600)
	expect.Equal(t, expiry.String(), expiry.Round(0).String()) // String shows a monotonic reading.
}

func TestWhatASessionMakesOfTheStoredTokens(t *testing.T) {
	for name, tc := range map[string]struct {
		change func(*scai.Tokens)
		left   time.Duration
		want   string
	}{
		"time for a call":       {func(*scai.Tokens) {}, 6 * time.Second, "a0"},
		"about to expire":       {func(*scai.Tokens) {}, 4 * time.Second, "a1"},
		"no access token":       {func(s *scai.Tokens) { s.AccessToken = scai.Secret{} }, time.Hour, "a1"},
		"cannot be refreshed":   {func(s *scai.Tokens) { s.RefreshToken = scai.Secret{} }, 4 * time.Second, "a0"},
		"expired, and no other": {func(s *scai.Tokens) { s.RefreshToken = scai.Secret{} }, 0, "has no refresh token"},
		"signed out":            {func(s *scai.Tokens) { *s = scai.Tokens{} }, time.Hour, "the session has ended"},
	} {
		t.Run(name, func(t *testing.T) {
			i := &issuer{now: time.Now()}
			stored := i.tokens()
			stored.Expiry = i.now.Add(tc.left)
			tc.change(&stored)
			got, err := renew.StoredSession(i.clock, &flakyStore{tokens: stored}, i.refresh).Token(t.Context())
			if err != nil {
				expect.Says(t, err, tc.want)
				return
			}
			expect.Equal(t, got.Reveal(), tc.want)
		})
	}
}
