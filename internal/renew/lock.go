package renew

import (
	"context"
	"fmt"

	"github.com/scai-go/scai"
)

// acquire waits until no other goroutine of this session is using the store.
func (s *session) acquire(ctx context.Context) error {
	select {
	case s.turn <- struct{}{}:
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

// release releases the store's lock, unless new tokens still have to be saved under it.
func (s *session) release() {
	defer func() { <-s.turn }()
	if s.unlockStore == nil || s.scheduleSave() {
		return
	}
	unlock := s.unlockStore
	s.unlockStore = nil
	unlock()
}

// lockStore takes the store's lock, if it has one and this session does not hold it yet.
//
// The context that Lock gets ends with ctx only during the wait. A store may tie its lock to
// that context, as a transaction does, and the lock must outlast a caller that gives up.
func (s *session) lockStore(ctx context.Context) error {
	locker, ok := s.store.(scai.SessionLocker)
	if !ok || s.unlockStore != nil {
		return nil
	}
	held, cancel := context.WithCancel(context.WithoutCancel(ctx))
	stopWatching := context.AfterFunc(ctx, cancel)
	unlock, err := locker.Lock(held)
	stopWatching()
	if err != nil {
		cancel()
		return fmt.Errorf("locking the session: %w", err)
	}
	s.unlockStore = func() {
		defer cancel()
		unlock()
	}
	return nil
}
