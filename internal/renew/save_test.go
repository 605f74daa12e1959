package renew_test

import (
	"context"
	"testing"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/internal/renew"
)

// savingWith is a store with a lock, whose Save is replaced.
type savingWith struct {
	scai.SessionLocker
	save func(context.Context, scai.Tokens) error
}

func (s savingWith) Save(ctx context.Context, tokens scai.Tokens) error { return s.save(ctx, tokens) }

func TestASaveThatPanicsInTheBackgroundDoesNotEndTheProcess(t *testing.T) {
	withReplicas(t, func(t *testing.T, r replicas) {
		panics := 3
		store := savingWith{r.store, func(ctx context.Context, tokens scai.Tokens) error {
			if panics--; panics >= 0 {
				panic("no disk")
			}
			return r.store.Save(ctx, tokens)
		}}
		r.now = r.now.Add(2 * time.Hour)
		_, err := renew.StoredSession(r.clock, store, r.refresh).Token(t.Context())
		expect.Says(t, err, "no disk")
		expect.Equal(t, token(t, r.elsewhere()), "a1")
		expect.Equal(t, r.attempts, 1)
	})
}

func TestASaveThatFailsAfterItsCommitReleasesTheLock(t *testing.T) {
	withReplicas(t, func(t *testing.T, r replicas) {
		store := savingWith{r.store, func(ctx context.Context, tokens scai.Tokens) error {
			expect.OK(t, r.store.Save(ctx, tokens))
			return errDatabaseDown
		}}
		r.now = r.now.Add(2 * time.Hour)
		session := renew.StoredSession(r.clock, store, r.refresh)
		expect.Equal(t, expect.Call(session.Token(within(t, 500*time.Millisecond))).OK(t).Reveal(), "a1")
		expect.Call(r.store.Lock(within(t, time.Millisecond))).OK(t)()
	})
}

func TestFailedCallsDoNotMultiplyTheBackgroundSaves(t *testing.T) {
	withReplicas(t, func(t *testing.T, r replicas) {
		r.store.failingSaves.Store(1 << 20)
		r.now = r.now.Add(2 * time.Hour)
		session := r.session()
		for range 5 {
			expect.Is(t, expect.Call(session.Token(t.Context())).Err(), errDatabaseDown)
		}
		before := r.store.failingSaves.Load()
		time.Sleep(10*time.Second + time.Millisecond)
		expect.Equal(t, before-r.store.failingSaves.Load(), 10)
		time.Sleep(time.Hour) // The attempts end.
	})
}
