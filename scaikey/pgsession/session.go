package pgsession

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"sync/atomic"

	"github.com/scai-go/scai"
)

var (
	errNoID     = errors.New("pgsession: the session id is empty")
	errLockLost = errors.New("pgsession: the lock expired, and another process has changed the session")
)

// session is one row.
type session struct {
	store *Store
	id    []byte                // Nil if the caller's id was empty.
	held  atomic.Pointer[lease] // Nil unless the lock was taken through this value.
}

func (s *session) Load(ctx context.Context) (scai.Tokens, error) {
	if s.id == nil {
		return scai.Tokens{}, errNoID
	}
	var sealed []byte
	err := s.store.db.QueryRowContext(ctx, `SELECT tokens FROM `+s.store.table+` WHERE id = $1`, s.id).Scan(&sealed)
	if err != nil && !errors.Is(err, sql.ErrNoRows) {
		return scai.Tokens{}, fmt.Errorf("pgsession: %w", err)
	}
	return s.store.keys.open(s.id, sealed)
}

func (s *session) Save(ctx context.Context, tokens scai.Tokens) error {
	if s.id == nil {
		return errNoID
	}
	sealed, err := s.store.keys.seal(s.id, tokens)
	if err != nil {
		return err
	}
	if held := s.held.Load(); held != nil && sealed != nil {
		return s.saveUnderLease(ctx, held, sealed)
	}
	_, err = s.store.exec(ctx, `INSERT INTO `+s.store.table+` (id, tokens) VALUES ($1, $2)
		ON CONFLICT (id) DO UPDATE SET tokens = $2, saved_at = now()`, s.id, sealed)
	if err != nil {
		return fmt.Errorf("pgsession: %w", err)
	}
	return nil
}

// saveUnderLease keeps a process that stalled and lost its lease from undoing a sign-out. If the
// tokens are unchanged it still saves, since it alone has the refresh token that follows them.
func (s *session) saveUnderLease(ctx context.Context, held *lease, sealed []byte) error {
	saved, err := s.store.exec(ctx, `UPDATE `+s.store.table+` SET tokens = $2, saved_at = now()
		WHERE id = $1 AND (lock_owner = $3 OR tokens = $4)`, s.id, sealed, held.owner, held.tokens)
	if err != nil {
		return fmt.Errorf("pgsession: %w", err)
	}
	if saved == 0 {
		return errLockLost
	}
	return nil
}
