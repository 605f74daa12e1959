package renew_test

import (
	"context"
	"errors"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/internal/renew"
)

var errDatabaseDown = errors.New("the database is down")

// sharedStore is one process's view of a store with a lock.
type sharedStore struct {
	*scai.MemorySessionStore
	locks, waiting, failingSaves atomic.Int64
	lockEnded                    func() error // The Err of the last lock's context.
}

func (s *sharedStore) Lock(ctx context.Context) (func(), error) {
	s.locks.Add(1)
	s.waiting.Add(1)
	defer s.waiting.Add(-1)
	s.lockEnded = ctx.Err
	return s.MemorySessionStore.Lock(ctx)
}

func (s *sharedStore) Save(ctx context.Context, tokens scai.Tokens) error {
	if s.failingSaves.Add(-1) >= 0 {
		return errDatabaseDown
	}
	return errors.Join(ctx.Err(), s.MemorySessionStore.Save(ctx, tokens))
}

// replicas is a user's session in a bubble, with the tokens a0 and r0 stored.
type replicas struct {
	*issuer
	t     *testing.T
	store *sharedStore
}

func withReplicas(t *testing.T, test func(t *testing.T, r replicas)) {
	synctest.Test(t, func(t *testing.T) {
		i := &issuer{now: time.Now()}
		test(t, replicas{i, t, &sharedStore{MemorySessionStore: scai.NewMemorySessionStore(i.tokens())}})
	})
}

func (r replicas) session() scai.Session { return renew.StoredSession(r.clock, r.store, r.refresh) }

// elsewhere returns the session in a process whose saves succeed.
func (r replicas) elsewhere() scai.Session {
	return renew.StoredSession(r.clock, r.store.MemorySessionStore, r.refresh)
}

func (r replicas) stored() string {
	return expect.Call(r.store.Load(r.t.Context())).OK(r.t).RefreshToken.Reveal()
}

// nearExpiry returns a session whose next call is due for an early refresh.
func (r replicas) nearExpiry() scai.Session {
	session := r.session()
	expect.Equal(r.t, token(r.t, session), "a0")
	r.now = r.now.Add(59*time.Minute + time.Second)
	return session
}

func within(t *testing.T, timeout time.Duration) context.Context {
	ctx, cancel := context.WithTimeout(t.Context(), timeout)
	t.Cleanup(cancel)
	return ctx
}

func TestOnlyARefreshTakesTheLock(t *testing.T) {
	withReplicas(t, func(t *testing.T, r replicas) {
		expect.Equal(t, token(t, r.session()), "a0")
		expect.Equal(t, r.store.locks.Load(), 0)
		r.now = r.now.Add(2 * time.Hour)
		expect.Equal(t, []string{token(t, r.session()), token(t, r.session())}, []string{"a1", "a1"})
		expect.Equal(t, r.store.locks.Load(), 1)
		expect.Is(t, r.store.lockEnded(), context.Canceled)
	})
}

func TestAWaitForTheLockEndsWithItsCaller(t *testing.T) {
	withReplicas(t, func(t *testing.T, r replicas) {
		unlock := expect.Call(r.store.Lock(t.Context())).OK(t)
		r.now = r.now.Add(2 * time.Hour)
		session := r.session()
		expect.Is(t, expect.Call(session.Token(within(t, time.Second))).Err(), context.DeadlineExceeded)
		synctest.Wait()
		expect.Equal(t, r.store.waiting.Load(), 0)
		unlock()
		synctest.Wait()
		expect.Equal(t, r.attempts, 0)
		expect.Equal(t, token(t, session), "a1")
	})
}

// slowStore has no lock, and its Load ignores the context.
type slowStore struct{ flakyStore }

func (s *slowStore) Load(ctx context.Context) (scai.Tokens, error) {
	time.Sleep(time.Minute)
	return s.flakyStore.Load(ctx)
}

func TestNoRefreshIsSentOnceTheCallerHasGone(t *testing.T) {
	withReplicas(t, func(t *testing.T, r replicas) {
		session := renew.StoredSession(r.clock, &slowStore{flakyStore{tokens: r.tokens()}}, r.refresh)
		r.now = r.now.Add(2 * time.Hour)
		expect.Is(t, expect.Call(session.Token(within(t, time.Second))).Err(), context.DeadlineExceeded)
		time.Sleep(time.Hour)
		expect.Equal(t, r.attempts, 0)
	})
}

func TestASentRefreshKeepsItsLockAfterItsCallerHasGone(t *testing.T) {
	withReplicas(t, func(t *testing.T, r replicas) {
		r.gate = make(chan struct{})
		r.now = r.now.Add(2 * time.Hour)
		expect.Is(t, expect.Call(r.session().Token(within(t, time.Second))).Err(), context.DeadlineExceeded)
		synctest.Wait()
		expect.OK(t, r.store.lockEnded())
		close(r.gate)
		synctest.Wait()
		expect.Equal(t, r.stored(), "r1")
	})
}

func TestFailedSavesDoNotLetAnotherProcessSpendTheTokenAgain(t *testing.T) {
	for name, tc := range map[string]struct {
		failures int64
		want     error
	}{
		"a brief failure is not seen": {2, nil},
		"a longer one fails the call": {60, errDatabaseDown},
	} {
		t.Run(name, func(t *testing.T) {
			withReplicas(t, func(t *testing.T, r replicas) {
				r.store.failingSaves.Store(tc.failures)
				r.now = r.now.Add(2 * time.Hour)
				expect.Is(t, expect.Call(r.session().Token(t.Context())).Err(), tc.want)
				expect.Equal(t, token(t, r.elsewhere()), "a1")
				expect.Equal(t, r.attempts, 1)
			})
		})
	}
}

func TestAStoreThatStaysDownGetsItsLockBack(t *testing.T) {
	withReplicas(t, func(t *testing.T, r replicas) {
		r.store.failingSaves.Store(1 << 20)
		r.now = r.now.Add(2 * time.Hour)
		session := r.session()
		for range 2 {
			expect.Is(t, expect.Call(session.Token(t.Context())).Err(), errDatabaseDown)
		}
		expect.Call(r.store.Lock(within(t, 3*time.Minute))).OK(t)()

		r.store.failingSaves.Store(0)
		locks := r.store.locks.Load()
		expect.Equal(t, token(t, session), "a1")
		expect.Equal(t, r.store.locks.Load(), locks+1)
	})
}

func TestSigningOutDropsUnsavedTokens(t *testing.T) {
	withReplicas(t, func(t *testing.T, r replicas) {
		r.store.failingSaves.Store(3)
		r.now = r.now.Add(2 * time.Hour)
		session := r.session()
		expect.Is(t, expect.Call(session.Token(t.Context())).Err(), errDatabaseDown)
		expect.OK(t, session.EndSession(t.Context()))
		expect.Call(r.store.Lock(within(t, time.Millisecond))).OK(t)()
		time.Sleep(time.Minute)
		expect.Equal(t, r.stored(), "")
	})
}

func TestACallWaitsForTheEarlyRefreshThatItSent(t *testing.T) {
	withReplicas(t, func(t *testing.T, r replicas) {
		session := r.nearExpiry()
		r.gate = make(chan struct{})
		go func() {
			time.Sleep(20 * time.Second)
			synctest.Wait() // The refresh has read the clock.
			r.now = r.now.Add(20 * time.Second)
			expect.Equal(t, token(t, session), "a0") // Other calls do not wait.
			close(r.gate)
		}()
		expect.Equal(t, token(t, session), "a1")
		expect.Equal(t, r.stored(), "r1")
	})
}

func TestACallFailsIfItsEarlyRefreshOutlastsIt(t *testing.T) {
	withReplicas(t, func(t *testing.T, r replicas) {
		session := r.nearExpiry()
		r.gate = make(chan struct{})
		defer close(r.gate)
		expect.Is(t, expect.Call(session.Token(within(t, 20*time.Second))).Err(), context.DeadlineExceeded)
	})
}

func TestAnEarlyRefreshDoesNotWaitLongForTheLock(t *testing.T) {
	withReplicas(t, func(t *testing.T, r replicas) {
		session := r.nearExpiry()
		defer expect.Call(r.store.Lock(t.Context())).OK(t)()
		expect.Equal(t, expect.Call(session.Token(within(t, time.Minute))).OK(t).Reveal(), "a0")
		synctest.Wait()
		expect.Equal(t, r.store.waiting.Load(), 0)
	})
}

// brokenLock fails, and keeps the context that it was given.
type brokenLock struct {
	scai.SessionStore
	ended func() error
}

func (s *brokenLock) Lock(ctx context.Context) (func(), error) {
	s.ended = ctx.Err
	return nil, errDatabaseDown
}

func TestALockThatFailsHasItsContextEnded(t *testing.T) {
	withReplicas(t, func(t *testing.T, r replicas) {
		store := &brokenLock{SessionStore: r.store}
		r.now = r.now.Add(2 * time.Hour)
		_, err := renew.StoredSession(r.clock, store, r.refresh).Token(t.Context())
		expect.Is(t, err, errDatabaseDown)
		expect.Is(t, store.ended(), context.Canceled)
		expect.Equal(t, r.attempts, 0)
	})
}
