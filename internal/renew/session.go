package renew

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"sync/atomic"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/flight"
)

var (
	errSignedOut      = fmt.Errorf("%w: the session has ended; sign in again", scai.ErrUnauthorized)
	errNoRefreshToken = fmt.Errorf("%w: the session has no refresh token; sign in again", scai.ErrUnauthorized)
)

// refreshTimeout ends a refresh, and the saving of its result, when the client has no timeout.
const refreshTimeout = 5 * time.Minute

// Refresh spends a refresh token.
type Refresh func(ctx context.Context, refreshToken scai.Secret) (scai.Tokens, error)

// session keeps a user's tokens in a store. Only one of its fetches runs at a time. A fetch ends
// when no caller is waiting for it, unless it has sent the refresh token: the reply must be saved.
type session struct {
	credential *Credential
	store      scai.SessionStore
	refresh    Refresh
	ended      atomic.Bool
	spending   atomic.Bool

	// turn is held while the store is used, and guards the fields below.
	turn        chan struct{}
	unlockStore func() // Nil unless the session holds the store's lock.
	unsaved     *rotation
	refusal     *refusal
}

// refusal is a refresh token that will never work.
type refusal struct {
	token scai.Secret
	err   error
}

// Session returns the credential of a signed-in user. Each refresh token works
// once, so onRotate, if not nil, gets the new tokens before any call uses them.
func Session(now func() time.Time, tokens scai.Tokens, onRotate func(scai.Tokens), refresh Refresh) scai.Session {
	return newSession(now, tokens, &callbackStore{tokens: tokens, onRotate: onRotate}, refresh)
}

// StoredSession returns the credential of a user whose tokens are in a store.
func StoredSession(now func() time.Time, store scai.SessionStore, refresh Refresh) scai.Session {
	if store == nil {
		store = new(scai.MemorySessionStore)
	}
	return newSession(now, scai.Tokens{}, store, refresh)
}

func newSession(now func() time.Time, tokens scai.Tokens, store scai.SessionStore, refresh Refresh) *session {
	s := &session{store: store, refresh: refresh, turn: make(chan struct{}, 1)}
	s.credential = newCredential(tokens, flight.Config[scai.Tokens]{Fetch: s.fetch, Now: now})
	s.credential.spending = &s.spending
	return s
}

func (s *session) Token(ctx context.Context) (scai.Secret, error) {
	return s.unlessEnded(s.credential.Token(ctx))
}

func (s *session) Renew(ctx context.Context, rejected scai.Secret) (scai.Secret, error) {
	return s.unlessEnded(s.credential.Renew(ctx, rejected))
}

func (s *session) unlessEnded(token scai.Secret, err error) (scai.Secret, error) {
	if s.ended.Load() {
		return scai.Secret{}, errSignedOut
	}
	return token, err
}

func (s *session) EndSession(ctx context.Context) error {
	s.ended.Store(true)
	// A refresh under way must not save its tokens afterwards.
	if err := s.acquire(ctx); err != nil {
		return err
	}
	defer s.release()
	if err := s.lockStore(ctx); err != nil {
		return err
	}
	s.unsaved = nil
	if err := s.store.Save(ctx, scai.Tokens{}); err != nil {
		return fmt.Errorf("emptying the session's store: %w", err)
	}
	return nil
}

// fetch returns the tokens that follow current: those that someone else has stored, or else new ones.
func (s *session) fetch(ctx context.Context, current scai.Tokens) (scai.Tokens, error) {
	ctx, cancel := flight.WhileWanted(ctx)
	defer cancel()
	if err := s.acquire(ctx); err != nil {
		return scai.Tokens{}, err
	}
	defer s.release()
	if s.ended.Load() {
		return scai.Tokens{}, errSignedOut
	}

	// Most fetches find usable tokens, and need no lock. Unsaved tokens are written only under it.
	if _, locks := s.store.(scai.SessionLocker); locks && s.unsaved == nil {
		stored, needsRefresh, err := s.inspect(ctx, current)
		if !needsRefresh {
			return stored, err
		}
	}
	if err := s.lockStore(ctx); err != nil {
		return scai.Tokens{}, err
	}
	stored, needsRefresh, err := s.inspect(ctx, current)
	if !needsRefresh {
		return stored, err
	}
	return s.rotate(ctx, stored)
}

// inspect loads the stored tokens, and decides whether to use them, refresh them or fail.
func (s *session) inspect(ctx context.Context, current scai.Tokens) (_ scai.Tokens, needsRefresh bool, _ error) {
	stored, err := s.load(ctx)
	switch {
	case err != nil:
		return scai.Tokens{}, false, err
	case s.supersedes(stored, current):
		return stored, false, nil
	case s.refusal != nil && (stored.RefreshToken == s.refusal.token || stored.RefreshToken.IsZero()):
		return scai.Tokens{}, false, s.refusal.err
	case stored.RefreshToken.IsZero() && stored.AccessToken.IsZero():
		return scai.Tokens{}, false, errSignedOut
	case stored.RefreshToken.IsZero():
		return scai.Tokens{}, false, errNoRefreshToken
	}
	return stored, true, nil
}

// supersedes reports whether stored is another set than current, and will last for a call.
func (s *session) supersedes(stored, current scai.Tokens) bool {
	same := stored.AccessToken == current.AccessToken && stored.RefreshToken == current.RefreshToken
	until := s.credential.now()
	if !stored.RefreshToken.IsZero() {
		until = until.Add(pause)
	}
	return !same && usable(stored, until)
}

// rotate spends the stored refresh token, and saves what it brings.
func (s *session) rotate(ctx context.Context, stored scai.Tokens) (scai.Tokens, error) {
	// The flag comes first, so a caller that leaves now either sees it or prevents the refresh.
	s.spending.Store(true)
	defer s.spending.Store(false)
	if err := ctx.Err(); err != nil {
		return scai.Tokens{}, err
	}
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), refreshTimeout)
	defer cancel()

	next, err := s.refresh(ctx, stored.RefreshToken)
	if isRefusal(err) {
		s.refusal = &refusal{token: stored.RefreshToken, err: unauthorized(err)}
		return s.afterRefusal(ctx, stored)
	}
	if err != nil {
		return scai.Tokens{}, err
	}
	next.RefreshToken = cmp.Or(next.RefreshToken, stored.RefreshToken)
	next.IDToken = cmp.Or(next.IDToken, stored.IDToken) // A logout needs one, and a refresh need not bring one.
	return s.saveRotation(ctx, stored.RefreshToken, next)
}

// afterRefusal ends the session, unless the token was refused because another process has just spent it.
func (s *session) afterRefusal(ctx context.Context, refused scai.Tokens) (scai.Tokens, error) {
	stored, err := s.load(ctx)
	if err != nil {
		return scai.Tokens{}, errors.Join(s.refusal.err, err)
	}
	if s.supersedes(stored, refused) {
		return stored, nil
	}
	// Without a lock, emptying the store could wipe out what that process is about to save.
	if _, locked := s.store.(scai.SessionLocker); locked {
		if err := s.store.Save(ctx, scai.Tokens{}); err != nil {
			return scai.Tokens{}, errors.Join(s.refusal.err, err)
		}
	}
	return scai.Tokens{}, s.refusal.err
}

// callbackStore holds the tokens of one session, and tells onRotate of each new set.
type callbackStore struct {
	tokens   scai.Tokens
	onRotate func(scai.Tokens)
}

func (s *callbackStore) Load(context.Context) (scai.Tokens, error) { return s.tokens, nil }

func (s *callbackStore) Save(_ context.Context, tokens scai.Tokens) error {
	s.tokens = tokens // First, so that a panic loses nothing.
	if s.onRotate != nil && !tokens.AccessToken.IsZero() {
		s.onRotate(tokens)
	}
	return nil
}
