package pgsession

import (
	"context"
	"crypto/rand"
	"database/sql"
	"errors"
	"fmt"
	"sync"
	"time"
)

const (
	firstPoll = 10 * time.Millisecond
	maxPoll   = 250 * time.Millisecond
	// statementTimeout bounds the statements that must not end with their caller.
	statementTimeout = 5 * time.Second
)

// lease is a lock that was taken.
type lease struct {
	owner  string
	tokens []byte // What the row held at that moment.
}

// Lock polls, since a waiter that blocked in the database would keep a connection.
func (s *session) Lock(ctx context.Context) (unlock func(), err error) {
	if s.id == nil {
		return nil, errNoID
	}
	for wait := firstPoll; ; wait = min(2*wait, maxPoll) {
		held, err := s.tryLock(ctx)
		if err != nil {
			return nil, fmt.Errorf("pgsession: %w", err)
		}
		if held != nil {
			return s.hold(context.WithoutCancel(ctx), held), nil
		}
		select {
		case <-time.After(wait):
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
}

// tryLock returns nil if someone else has the lock.
func (s *session) tryLock(ctx context.Context) (*lease, error) {
	conn, err := s.store.db.Conn(ctx)
	if err != nil {
		return nil, err
	}
	defer func() { _ = conn.Close() }()

	// A statement that was cancelled halfway could take a lease that nobody releases.
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), statementTimeout)
	defer cancel()
	held := &lease{owner: rand.Text()}
	row := conn.QueryRowContext(ctx, `INSERT INTO `+s.store.table+` AS stored (id, lock_owner, locked_until)
		VALUES ($1, $2, now() + make_interval(secs => $3))
		ON CONFLICT (id) DO UPDATE SET lock_owner = $2, locked_until = excluded.locked_until
		WHERE stored.locked_until < now()
		RETURNING tokens`, s.id, held.owner, s.store.lease.Seconds())
	err = row.Scan(&held.tokens)
	if errors.Is(err, sql.ErrNoRows) {
		return nil, nil
	}
	return held, err
}

// hold extends a lease until the returned function releases it.
func (s *session) hold(ctx context.Context, held *lease) (unlock func()) {
	s.held.Store(held)
	holding, stop := context.WithCancel(ctx)
	var extender sync.WaitGroup
	extender.Go(func() { s.keepExtending(holding, held) })
	return sync.OnceFunc(func() {
		stop()
		extender.Wait()
		s.held.CompareAndSwap(held, nil)

		ctx, cancel := context.WithTimeout(ctx, statementTimeout)
		defer cancel()
		// If this fails, the lease expires.
		_, _ = s.store.exec(ctx, `UPDATE `+s.store.table+` SET lock_owner = NULL, locked_until = '-infinity'
			WHERE id = $1 AND lock_owner = $2`, s.id, held.owner)
	})
}

// keepExtending tries several times in each lease, so that a failure or two do no harm.
func (s *session) keepExtending(ctx context.Context, held *lease) {
	interval := s.store.lease / 4
	ticks := time.Tick(interval)
	for {
		select {
		case <-ticks:
		case <-ctx.Done():
			return
		}
		attempt, cancel := context.WithTimeout(ctx, interval)
		_, _ = s.store.exec(attempt, `UPDATE `+s.store.table+` SET locked_until = now() + make_interval(secs => $3)
			WHERE id = $1 AND lock_owner = $2`, s.id, held.owner, s.store.lease.Seconds())
		cancel()
	}
}
