package renew

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/scai-go/scai"
)

const (
	// saveAttempts is how often a call tries to save new tokens before it fails.
	saveAttempts = 3
	saveWait     = 100 * time.Millisecond
	// After that, a session that holds the store's lock tries each saveInterval until saveTimeout
	// has passed. Releasing the lock sooner would let another process send the spent refresh token.
	saveInterval = time.Second
	saveTimeout  = 2 * time.Minute
)

var errNotSaved = errors.New("the session's new tokens could not be saved")

// rotation is a refresh whose result is not in the store yet.
type rotation struct {
	spent     scai.Secret
	next      scai.Tokens
	holdUntil time.Time   // When to release the store's lock even so.
	attempt   func()      // Saves it in the background, with the context values of the refresh.
	retry     *time.Timer // Of the next attempt.
}

// saveRotation stores the result of a refresh, and returns the tokens that are then stored.
func (s *session) saveRotation(ctx context.Context, spent scai.Secret, next scai.Tokens) (scai.Tokens, error) {
	s.unsaved = &rotation{
		spent:     spent,
		next:      next,
		holdUntil: time.Now().Add(saveTimeout),
		attempt:   func() { s.saveInBackground(ctx) },
	}
	stored, err := s.save(ctx)
	for attempt := 1; err != nil && attempt < saveAttempts; attempt++ {
		time.Sleep(saveWait)
		stored, err = s.load(ctx)
	}
	if err == nil && stored.AccessToken.IsZero() {
		return scai.Tokens{}, errSignedOut // Someone emptied the store between two attempts.
	}
	return stored, err
}

// load returns the stored tokens. If they are those that this session has spent, it
// first saves their successors.
func (s *session) load(ctx context.Context) (scai.Tokens, error) {
	stored, err := s.store.Load(ctx)
	switch {
	case err != nil && s.unsaved != nil:
		return scai.Tokens{}, fmt.Errorf("%w: %w", errNotSaved, err)
	case err != nil:
		return scai.Tokens{}, fmt.Errorf("loading the session: %w", err)
	case s.unsaved != nil && stored.RefreshToken == s.unsaved.spent:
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

// scheduleSave plans another attempt in the background, and reports whether one is needed.
func (s *session) scheduleSave() bool {
	if s.unsaved == nil || !time.Now().Before(s.unsaved.holdUntil) {
		return false
	}
	if s.unsaved.retry != nil {
		s.unsaved.retry.Stop()
	}
	s.unsaved.retry = time.AfterFunc(saveInterval, s.unsaved.attempt)
	return true
}

// saveInBackground has no caller to report to. The session's next call meets the same error or panic.
func (s *session) saveInBackground(ctx context.Context) {
	defer func() { _ = recover() }()
	s.turn <- struct{}{}
	defer s.release()
	if s.unsaved == nil {
		return
	}
	ctx, cancel := context.WithDeadline(context.WithoutCancel(ctx), s.unsaved.holdUntil)
	defer cancel()
	_, _ = s.load(ctx)
}
