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
	errNotSaved       = errors.New("the session's new tokens could not be saved")
)

// Refresh spends a refresh token.
type Refresh func(ctx context.Context, refreshToken scai.Secret) (scai.Tokens, error)

// session keeps a user's tokens in a store. Only one of its fetches runs at a time, and
// the fetch outlives a caller that gives up: a refresh token that was spent must not be lost.
type session struct {
	credential *Credential
	store      scai.SessionStore
	refresh    Refresh
	ended      atomic.Bool

	// turn is held with the store's lock, and guards the fields below.
	turn    chan struct{}
	unsaved *rotation
	refusal *refusal
}

// rotation is a refresh whose result is not in the store yet.
type rotation struct {
	spent scai.Secret
	next  scai.Tokens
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
	unlock, err := s.lock(ctx) // A refresh under way must not save its tokens afterwards.
	if err != nil {
		return err
	}
	defer unlock()
	s.unsaved = nil
	if err := s.store.Save(ctx, scai.Tokens{}); err != nil {
		return fmt.Errorf("emptying the session's store: %w", err)
	}
	return nil
}

// fetch returns the tokens that follow current: those that someone else has stored, or else new ones.
func (s *session) fetch(ctx context.Context, current scai.Tokens) (scai.Tokens, error) {
	unlock, err := s.lock(ctx)
	if err != nil {
		return scai.Tokens{}, err
	}
	defer unlock()
	if s.ended.Load() {
		return scai.Tokens{}, errSignedOut
	}
	stored, err := s.load(ctx)
	if err != nil {
		return scai.Tokens{}, err
	}
	switch {
	case s.supersedes(stored, current):
		return stored, nil
	case s.refusal != nil && (stored.RefreshToken == s.refusal.token || stored.RefreshToken.IsZero()):
		return scai.Tokens{}, s.refusal.err
	case stored.RefreshToken.IsZero() && stored.AccessToken.IsZero():
		return scai.Tokens{}, errSignedOut
	case stored.RefreshToken.IsZero():
		return scai.Tokens{}, errNoRefreshToken
	}
	return s.rotate(ctx, stored)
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
	next, err := s.refresh(ctx, stored.RefreshToken)
	if isRefusal(err) {
		s.refusal = &refusal{token: stored.RefreshToken, err: Refused(err)}
		return s.afterRefusal(ctx, stored)
	}
	if err != nil {
		return scai.Tokens{}, err
	}
	next.RefreshToken = cmp.Or(next.RefreshToken, stored.RefreshToken)
	next.IDToken = cmp.Or(next.IDToken, stored.IDToken) // A logout needs one, and a refresh need not bring one.
	s.unsaved = &rotation{spent: stored.RefreshToken, next: next}
	return s.save(ctx)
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

// load returns the stored tokens. If they are those that this session has spent, it
// first saves their successors.
func (s *session) load(ctx context.Context) (scai.Tokens, error) {
	stored, err := s.store.Load(ctx)
	if err != nil {
		return scai.Tokens{}, fmt.Errorf("loading the session: %w", err)
	}
	if s.unsaved != nil && stored.RefreshToken == s.unsaved.spent {
		return s.save(ctx)
	}
	s.unsaved = nil
	return stored, nil
}

func (s *session) save(ctx context.Context) (scai.Tokens, error) {
	next := s.unsaved.next
	if err := s.store.Save(ctx, next); err != nil {
		return scai.Tokens{}, fmt.Errorf("%w: %w", errNotSaved, err)
	}
	s.unsaved = nil
	return next, nil
}

// lock takes the session's turn, and the store's lock if it has one.
func (s *session) lock(ctx context.Context) (unlock func(), err error) {
	select {
	case s.turn <- struct{}{}:
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	endTurn := func() { <-s.turn }
	locker, ok := s.store.(scai.SessionLocker)
	if !ok {
		return endTurn, nil
	}
	defer func() {
		if unlock == nil { // Lock failed or panicked.
			endTurn()
		}
	}()
	unlockStore, err := locker.Lock(ctx)
	if err != nil {
		return nil, fmt.Errorf("locking the session: %w", err)
	}
	return func() {
		defer endTurn()
		unlockStore()
	}, nil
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
