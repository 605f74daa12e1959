package sessiontest_test

import (
	"context"
	"fmt"
	"testing"
	"testing/synctest"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/scaikey/sessiontest"
)

type memory = *scai.MemorySessionStore

func ExampleCheck() {
	sessions := map[string]*scai.MemorySessionStore{}
	err := sessiontest.Check(context.Background(), func(id string) scai.SessionStore {
		if sessions[id] == nil {
			sessions[id] = new(scai.MemorySessionStore)
		}
		return sessions[id]
	})
	fmt.Println(err)
	// Output: <nil>
}

type noLock struct{ scai.SessionStore }

type wrongSignature struct{ scai.SessionStore }

func (wrongSignature) Lock(context.Context) (func() error, error) { return nil, nil }

type withLock struct {
	scai.SessionStore
	lock func(context.Context) (func(), error)
}

func (s withLock) Lock(ctx context.Context) (func(), error) { return s.lock(ctx) }

type lossy struct {
	memory
	lose func(*scai.Tokens)
}

func (s lossy) Save(ctx context.Context, tokens scai.Tokens) error {
	s.lose(&tokens)
	return s.memory.Save(ctx, tokens)
}

// pooled is an advisory lock: a waiter keeps a connection of the pool that Save needs.
type pooled struct {
	memory
	pool chan struct{}
}

func (s pooled) using(ctx context.Context, work func() error) error {
	select {
	case s.pool <- struct{}{}:
		defer func() { <-s.pool }()
		return work()
	case <-ctx.Done():
		return ctx.Err()
	}
}

func (s pooled) Save(ctx context.Context, tokens scai.Tokens) error {
	return s.using(ctx, func() error { return s.memory.Save(ctx, tokens) })
}

func (s pooled) Lock(ctx context.Context) (unlock func(), err error) {
	err = s.using(ctx, func() error {
		unlock, err = s.memory.Lock(ctx)
		return err
	})
	return unlock, err
}

func TestCheckFailsABrokenStore(t *testing.T) {
	type store = scai.SessionStore
	var pool chan struct{}
	var everyone memory
	locking := func(lock func(context.Context, memory) (func(), error)) func(memory) store {
		return func(m memory) store {
			return withLock{m, func(ctx context.Context) (func(), error) { return lock(ctx, m) }}
		}
	}
	losing := func(lose func(*scai.Tokens)) func(memory) store {
		return func(m memory) store { return lossy{m, lose} }
	}
	for name, tc := range map[string]struct {
		wrap func(memory) store
		want string
	}{
		"nil":                   {func(memory) store { return nil }, "is nil"},
		"no lock":               {func(m memory) store { return noLock{m} }, "has no method Lock"},
		"a wrong signature":     {func(m memory) store { return wrongSignature{m} }, "sessions never call it"},
		"one row for all":       {func(memory) store { return everyone }, "tokens of another"},
		"no ID token":           {losing(func(t *scai.Tokens) { t.IDToken = scai.Secret{} }), "IDToken differs"},
		"no refresh token":      {losing(func(t *scai.Tokens) { t.RefreshToken = scai.Secret{} }), "RefreshToken differs"},
		"no expiry":             {losing(func(t *scai.Tokens) { t.Expiry = time.Time{} }), "Expiry"},
		"waiters fill the pool": {func(m memory) store { return pooled{m, pool} }, "keep connections"},
		"a lock for each value": {
			func(m memory) store { return withLock{m, new(scai.MemorySessionStore).Lock} }, "excludes nobody",
		},
		"a lock that does nothing": {
			locking(func(context.Context, memory) (func(), error) { return func() {}, nil }), "excludes nobody",
		},
		"a lock that ignores its context": {
			locking(func(ctx context.Context, m memory) (func(), error) { return m.Lock(context.WithoutCancel(ctx)) }),
			"when its context ends",
		},
		"a lock that does not wait": {
			locking(func(ctx context.Context, m memory) (func(), error) {
				ctx, cancel := context.WithTimeout(ctx, time.Millisecond)
				defer cancel()
				return m.Lock(ctx)
			}), "must make Lock wait",
		},
		"an unlock that does nothing": {
			locking(func(ctx context.Context, m memory) (func(), error) {
				_, err := m.Lock(ctx)
				return func() {}, err
			}), "free after unlock",
		},
	} {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				pool = make(chan struct{}, 4)
				everyone = new(scai.MemorySessionStore)
				sessions := map[string]memory{}
				err := sessiontest.Check(t.Context(), func(id string) store {
					if sessions[id] == nil {
						sessions[id] = new(scai.MemorySessionStore)
					}
					return tc.wrap(sessions[id])
				})
				expect.Says(t, err, tc.want)
			})
		})
	}
}
