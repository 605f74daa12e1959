// Package pgsession stores users' sessions in PostgreSQL, so that all replicas of a service can share
// them. It uses database/sql with a driver of your choice.
//
// Tokens are encrypted with your keys, and session ids are stored only as hashes. The lock is a lease in
// the session's row. No connection is held while a session waits for the lock or refreshes, and the lock
// of a crashed process expires.
package pgsession

import (
	"cmp"
	"context"
	"crypto/sha256"
	"database/sql"
	"errors"
	"fmt"
	"regexp"
	"strings"
	"time"

	"github.com/scai-go/scai"
)

// Config configures a [Store].
type Config struct {
	// Keys encrypt the tokens. The first is used to write, and all are tried to read. Each must be
	// at least 32 bytes of random text, such as the output of "openssl rand -base64 32".
	//
	// To rotate, add the new key last on all replicas, and then move it to the front. A row changes
	// to that key at its next refresh. Drop the old key once [Store.DeleteIdle] has removed the rest.
	Keys []scai.Secret
	// Table is the table's name in lower case, with or without a schema. The default is scai_sessions.
	Table string
	// Lease is how long a lock stays held after its process has crashed. A running process keeps extending
	// its lease. The default is 15 seconds, and the minimum is one second.
	Lease time.Duration
}

// Store is a table of sessions. It is safe for concurrent use, and runs a goroutine only while
// it holds a lock.
type Store struct {
	db    *sql.DB
	table string // Quoted.
	keys  keyring
	lease time.Duration
}

var tableName = regexp.MustCompile(`^([a-z_][a-z0-9_]{0,62}\.)?[a-z_][a-z0-9_]{0,62}$`)

// New returns a store. It does not connect, and does not create the table.
func New(db *sql.DB, config Config) (*Store, error) {
	table := cmp.Or(config.Table, "scai_sessions")
	lease := cmp.Or(config.Lease, 15*time.Second)
	switch {
	case db == nil:
		return nil, errors.New("pgsession: the database is nil")
	case !tableName.MatchString(table):
		return nil, fmt.Errorf("pgsession: Config.Table %q is not a name such as sessions or auth.sessions", table)
	case lease < time.Second:
		return nil, errors.New("pgsession: Config.Lease must be at least a second")
	}
	keys, err := newKeyring(config.Keys)
	if err != nil {
		return nil, fmt.Errorf("pgsession: %w", err)
	}
	quoted := `"` + strings.ReplaceAll(table, ".", `"."`) + `"`
	return &Store{db: db, table: quoted, keys: keys, lease: lease}, nil
}

// Schema returns the statement that creates the table, for use in a migration.
func (s *Store) Schema() string {
	return `CREATE TABLE IF NOT EXISTS ` + s.table + ` (
	id           bytea PRIMARY KEY,
	tokens       bytea,
	saved_at     timestamptz NOT NULL DEFAULT now(),
	lock_owner   text,
	locked_until timestamptz NOT NULL DEFAULT '-infinity'
)`
}

// CreateTable runs [Store.Schema]. Several replicas may call it at once.
func (s *Store) CreateTable(ctx context.Context) error {
	// Without the lock, concurrent statements collide in spite of IF NOT EXISTS.
	statement := `DO $$ BEGIN PERFORM pg_advisory_xact_lock(hashtext('scai pgsession')); ` + s.Schema() + `; END $$`
	if _, err := s.db.ExecContext(ctx, statement); err != nil {
		return fmt.Errorf("pgsession: creating the table: %w", err)
	}
	return nil
}

// Session returns the store of one session, to pass to a client's SessionCredential method. You choose the
// id, for example the random value of a cookie. To start the session, save the tokens of a sign-in. An id
// that has no row is signed out. With an empty id, every method fails.
func (s *Store) Session(id string) scai.SessionLocker {
	if id == "" {
		return &session{store: s}
	}
	hash := sha256.Sum256([]byte(id))
	return &session{store: s, id: hash[:]}
}

// DeleteIdle deletes the sessions that have not been saved for the given time, and returns how
// many there were. Each refresh saves a session, so choose a time well above an access token's life.
func (s *Store) DeleteIdle(ctx context.Context, idle time.Duration) (int64, error) {
	if idle <= 0 {
		return 0, errors.New("pgsession: the idle time must be positive")
	}
	deleted, err := s.exec(ctx, `DELETE FROM `+s.table+`
		WHERE saved_at < now() - make_interval(secs => $1) AND locked_until < now()`, idle.Seconds())
	if err != nil {
		return 0, fmt.Errorf("pgsession: deleting idle sessions: %w", err)
	}
	return deleted, nil
}

// exec runs a statement, and returns how many rows it changed.
func (s *Store) exec(ctx context.Context, statement string, args ...any) (int64, error) {
	result, err := s.db.ExecContext(ctx, statement, args...)
	if err != nil {
		return 0, err
	}
	return result.RowsAffected()
}
