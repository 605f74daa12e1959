package scai

import (
	"context"
	"sync"
	"sync/atomic"
)

// Session is the credential of a signed-in user. It refreshes the access token shortly before it expires,
// and after a 401. Once the refresh token is rejected or the session is ended, its errors match
// [ErrUnauthorized].
type Session interface {
	Renewer
	// EndSession discards the tokens and empties the store. It does not call a service. A client's Logout
	// method calls the service first, and then EndSession.
	EndSession(ctx context.Context) error
}

// SessionStore keeps one user's tokens, for example in a database row. A [Session] loads them when it has
// no usable token, and saves new tokens before any call uses them. If Save fails three times, the call
// fails with that error, and the Session keeps the new tokens to save them later.
//
// A refresh token works only once, so a store that several processes or Sessions share should also
// implement [SessionLocker]. Package scaikey/pgsession provides one for PostgreSQL, and package
// scaikey/sessiontest tests your own.
type SessionStore interface {
	// Load returns the tokens, or zero Tokens if the user is signed out.
	Load(ctx context.Context) (Tokens, error)
	// Save replaces the tokens. Zero Tokens mean that the user is signed out. To sign a user out, call
	// [Session.EndSession], because a concurrent refresh can overwrite a plain Save.
	Save(ctx context.Context, tokens Tokens) error
}

// SessionLocker is a [SessionStore] with a lock. A [Session] takes the lock only to refresh or to sign
// out, and holds it until it has saved the result. It also calls Load without the lock.
type SessionLocker interface {
	SessionStore
	// Lock waits until it has the lock or ctx ends. Load and Save must work while other callers wait, so a
	// waiting caller must not hold a connection from their pool.
	Lock(ctx context.Context) (unlock func(), err error)
}

// MemorySessionStore is a [SessionLocker] for one process. Its zero value is signed out.
type MemorySessionStore struct {
	tokens atomic.Pointer[Tokens]
	once   sync.Once
	lock   chan struct{}
}

// NewMemorySessionStore returns a store that holds the tokens of a sign-in.
func NewMemorySessionStore(tokens Tokens) *MemorySessionStore {
	store := new(MemorySessionStore)
	store.tokens.Store(&tokens)
	return store
}

// Load returns the tokens. It never fails.
func (s *MemorySessionStore) Load(context.Context) (Tokens, error) {
	if tokens := s.tokens.Load(); tokens != nil {
		return *tokens, nil
	}
	return Tokens{}, nil
}

// Save replaces the tokens. It never fails.
func (s *MemorySessionStore) Save(_ context.Context, tokens Tokens) error {
	s.tokens.Store(&tokens)
	return nil
}

// Lock waits for the lock until ctx ends.
func (s *MemorySessionStore) Lock(ctx context.Context) (unlock func(), err error) {
	s.once.Do(func() { s.lock = make(chan struct{}, 1) })
	select {
	case s.lock <- struct{}{}:
		return func() { <-s.lock }, nil
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}
