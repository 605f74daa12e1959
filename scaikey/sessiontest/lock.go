package sessiontest

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/scai-go/scai"
)

const (
	// briefWait is how long a waiter is left waiting.
	briefWait = 250 * time.Millisecond
	// waiters is more than a small pool has connections.
	waiters = 32
)

var errNotExclusive = errors.New("the lock excludes nobody: Lock succeeded while another caller held it")

func excludesOthers(ctx context.Context, first, second, _ scai.SessionLocker) error {
	if err := first.Save(ctx, newTokens()); err != nil {
		return fmt.Errorf("saving: %w", err)
	}
	unlock, err := first.Lock(ctx)
	if err != nil {
		return fmt.Errorf("taking a free lock: %w", err)
	}
	err = staysLocked(ctx, first, second)
	unlock()
	if err != nil {
		return err
	}
	unlock, err = second.Lock(ctx)
	if err != nil {
		return fmt.Errorf("the lock must be free after unlock, also when a waiter has given up: %w", err)
	}
	unlock()
	return nil
}

// staysLocked checks that nobody gets a lock which holder has, even after a Save.
func staysLocked(ctx context.Context, holder, other scai.SessionLocker) error {
	if err := holder.Save(ctx, newTokens()); err != nil {
		return fmt.Errorf("saving under the lock: %w", err)
	}
	for _, store := range []scai.SessionLocker{other, holder} {
		err := within(ctx, briefWait, func(ctx context.Context) error {
			started := time.Now()
			unlock, err := store.Lock(ctx)
			if err == nil {
				unlock()
				return errNotExclusive
			}
			if ctx.Err() == nil && time.Since(started) < briefWait/2 {
				return fmt.Errorf("a lock that is held must make Lock wait, but it failed: %w", err)
			}
			return nil
		})
		if err != nil {
			return err
		}
	}
	return nil
}

func worksWhileOthersWait(ctx context.Context, first, second, _ scai.SessionLocker) error {
	if err := first.Save(ctx, newTokens()); err != nil {
		return fmt.Errorf("saving: %w", err)
	}
	unlock, err := first.Lock(ctx)
	if err != nil {
		return fmt.Errorf("taking a free lock: %w", err)
	}
	next := newTokens()
	results := make(chan error, waiters)
	for i := range waiters {
		store := []scai.SessionLocker{first, second}[i%2]
		go func() { results <- holdsUnderLock(ctx, store, next) }()
	}
	time.Sleep(briefWait)

	err = within(ctx, ruleTimeout/4, func(ctx context.Context) error {
		if err := first.Save(ctx, next); err != nil {
			return err
		}
		return holds(ctx, first, next)
	})
	unlock()
	if err != nil {
		return fmt.Errorf("the holder must be able to load and save while others wait; do they keep connections? %w", err)
	}
	for range waiters {
		if err := <-results; err != nil {
			return fmt.Errorf("each waiter must get the lock, and see what its last holder saved: %w", err)
		}
	}
	return nil
}

func holdsUnderLock(ctx context.Context, store scai.SessionLocker, want scai.Tokens) error {
	unlock, err := store.Lock(ctx)
	if err != nil {
		return err
	}
	defer unlock()
	return holds(ctx, store, want)
}
