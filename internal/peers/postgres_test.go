package peers_test

import (
	"context"
	"crypto/rand"
	"database/sql"
	"errors"
	"net/http"
	"os"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/stdlib"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/scaikey"
	"github.com/scai-go/scai/scaikey/pgsession"
	"github.com/scai-go/scai/scaikey/sessiontest"
)

var (
	firstKey   = scai.NewSecret("a key of version 1, for tests only")
	secondKey  = scai.NewSecret("another key, which is for tests too")
	someTokens = scai.Tokens{AccessToken: scai.NewSecret("access-1"), RefreshToken: scai.NewSecret("refresh-1")}
)

// database is an empty schema of a test's own.
type database struct {
	t      *testing.T
	config *pgx.ConnConfig
	admin  *sql.DB
}

func newDatabase(t *testing.T) *database {
	address := os.Getenv("SCAI_TEST_POSTGRES")
	if address == "" {
		t.Skip("set SCAI_TEST_POSTGRES, or run the tests with .ci/with-postgres")
	}
	t.Parallel()
	schema := "test_" + strings.ToLower(rand.Text())
	d := &database{t: t, config: expect.Call(pgx.ParseConfig(address)).OK(t)}
	d.config.RuntimeParams["search_path"] = schema
	d.admin = d.pool()
	d.exec("CREATE SCHEMA " + schema)
	t.Cleanup(func() { d.exec("DROP SCHEMA " + schema + " CASCADE") })
	return d
}

func (d *database) pool() *sql.DB {
	db := stdlib.OpenDB(*d.config)
	db.SetMaxOpenConns(2)
	d.t.Cleanup(func() { _ = db.Close() })
	return db
}

func (d *database) exec(statement string) {
	d.t.Helper()
	expect.Call(d.admin.Exec(statement)).OK(d.t)
}

// replica returns a store with a pool of its own.
func (d *database) replica(config pgsession.Config) (*pgsession.Store, *sql.DB) {
	if config.Keys == nil {
		config.Keys = []scai.Secret{firstKey}
	}
	db := d.pool()
	store := expect.Call(pgsession.New(db, config)).OK(d.t)
	expect.OK(d.t, store.CreateTable(d.t.Context()))
	return store, db
}

func (d *database) store(keys ...scai.Secret) *pgsession.Store {
	store, _ := d.replica(pgsession.Config{Keys: keys})
	return store
}

func lockWithin(t *testing.T, timeout time.Duration, session scai.SessionLocker) expect.Result[func()] {
	ctx, cancel := context.WithTimeout(t.Context(), timeout)
	defer cancel()
	return expect.Call(session.Lock(ctx))
}

func openSessions(ctx context.Context, db *sql.DB, key scai.Secret) (*pgsession.Store, error) {
	sessions, err := pgsession.New(db, pgsession.Config{Keys: []scai.Secret{key}})
	if err != nil {
		return nil, err
	}
	return sessions, sessions.CreateTable(ctx)
}

func TestPostgresConforms(t *testing.T) {
	d := newDatabase(t)
	stores := []*pgsession.Store{d.store(), d.store()}
	opened := 0
	expect.OK(t, sessiontest.Check(t.Context(), func(id string) scai.SessionStore {
		opened++
		return stores[opened%2].Session(id)
	}))
}

// slowEndpoint counts requests, and takes long enough that others have to wait for the lock.
type slowEndpoint struct {
	next     http.RoundTripper
	requests atomic.Int64
}

func (e *slowEndpoint) RoundTrip(req *http.Request) (*http.Response, error) {
	e.requests.Add(1)
	time.Sleep(200 * time.Millisecond)
	return e.next.RoundTrip(req)
}

func TestPostgresReplicasMakeOneRefresh(t *testing.T) {
	d := newDatabase(t)
	stores := []*pgsession.Store{d.store(), d.store()}
	p := mock.Start(t, mock.InMemory())
	endpoint := &slowEndpoint{next: p}
	key := p.Chain().AsService().Key().With(scai.WithHTTPClient(&http.Client{Transport: endpoint}))
	oauth := expect.Call(scaikey.NewOAuth(key, p.App())).OK(t)
	login := oauth.BeginLogin("")
	callback := expect.Call(p.SignIn(t.Context(), login.URL, "usr_bob")).OK(t)
	tokens := expect.Call(oauth.FinishLogin(t.Context(), login, callback)).OK(t)
	expect.OK(t, stores[0].Session("cookie").Save(t.Context(), tokens))

	grid := p.Grid("usr_bob")
	endpoint.requests.Store(0)
	for refreshes := range 3 {
		var requests sync.WaitGroup
		for i := range 50 {
			requests.Go(func() {
				credential := oauth.SessionCredential(stores[i%2].Session("cookie"))
				if _, err := grid.With(scai.WithCredential(credential)).GetMe(t.Context()); err != nil {
					t.Error(err)
				}
			})
		}
		requests.Wait()
		expect.Equal(t, endpoint.requests.Load(), int64(refreshes))
		p.Advance(2 * time.Hour)
	}
}

func TestPostgresLockOutlivesItsLeaseButNotItsHolder(t *testing.T) {
	d := newDatabase(t)
	holder, holdersPool := d.replica(pgsession.Config{Lease: 2 * time.Second})
	unlock := lockWithin(t, time.Minute, holder.Session("a")).OK(t)
	defer unlock()
	expect.Equal(t, holdersPool.Stats().InUse, 0)

	other := d.store()
	lockWithin(t, time.Minute, other.Session("b")).OK(t)()
	expect.Is(t, lockWithin(t, 3*time.Second, other.Session("a")).Err(), context.DeadlineExceeded)
	expect.OK(t, holdersPool.Close()) // To the database, that is a crash.
	lockWithin(t, time.Minute, other.Session("a")).OK(t)()
}

func TestPostgresHolderThatLostItsLease(t *testing.T) {
	d := newDatabase(t)
	next := scai.Tokens{AccessToken: scai.NewSecret("access-2")}
	for name, signsOut := range map[string]bool{"saves if nothing changed": false, "cannot undo a sign-out": true} {
		stalled, other := d.store().Session(name), d.store().Session(name)
		expect.OK(t, stalled.Save(t.Context(), someTokens))
		unlockStalled := lockWithin(t, time.Minute, stalled).OK(t)
		d.exec("UPDATE scai_sessions SET locked_until = now() - interval '1 second'")
		unlockOther := lockWithin(t, time.Minute, other).OK(t)
		want := next
		if signsOut {
			want = scai.Tokens{}
			expect.OK(t, other.Save(t.Context(), want))
		}
		expect.Equal(t, stalled.Save(t.Context(), next) != nil, signsOut)
		expect.Equal(t, expect.Call(other.Load(t.Context())).OK(t), want)

		unlockStalled() // It must not release the other's lock.
		expect.Is(t, lockWithin(t, 100*time.Millisecond, stalled).Err(), context.DeadlineExceeded)
		unlockOther()
	}
}

func TestPostgresKeysRotate(t *testing.T) {
	d := newDatabase(t)
	expect.OK(t, d.store(firstKey).Session("cookie").Save(t.Context(), someTokens))
	var readable bool
	expect.OK(t, d.admin.QueryRow(`SELECT position('access-1' IN tokens) + position('cookie' IN id) > 0
		FROM scai_sessions`).Scan(&readable))
	expect.Equal(t, readable, false)

	_, err := d.store(secondKey).Session("cookie").Load(t.Context())
	expect.Says(t, err, "Config.Keys")
	expect.Equal(t, errors.Is(err, scai.ErrUnauthorized), false)

	both := d.store(secondKey, firstKey).Session("cookie")
	expect.OK(t, both.Save(t.Context(), expect.Call(both.Load(t.Context())).OK(t)))
	expect.Equal(t, expect.Call(d.store(secondKey).Session("cookie").Load(t.Context())).OK(t), someTokens)
}

func TestPostgresDeletesOnlyIdleSessions(t *testing.T) {
	d := newDatabase(t)
	store, _ := d.replica(pgsession.Config{Table: d.config.RuntimeParams["search_path"] + ".user"})
	for _, id := range []string{"idle", "refreshed", "locked"} {
		expect.OK(t, store.Session(id).Save(t.Context(), someTokens))
	}
	d.exec(`UPDATE "user" SET saved_at = now() - interval '2 days'`)
	refreshed := store.Session("refreshed")
	unlock := lockWithin(t, time.Minute, refreshed).OK(t)
	expect.OK(t, refreshed.Save(t.Context(), someTokens))
	unlock()
	defer lockWithin(t, time.Minute, store.Session("locked")).OK(t)()

	expect.Equal(t, expect.Call(store.DeleteIdle(t.Context(), 24*time.Hour)).OK(t), 1)
	expect.Equal(t, expect.Call(store.Session("idle").Load(t.Context())).OK(t), scai.Tokens{})
}

func TestPostgresReplicasCreateTheTableAtOnce(t *testing.T) {
	d := newDatabase(t)
	var replicas sync.WaitGroup
	for range 8 {
		db := d.pool()
		replicas.Go(func() {
			if _, err := openSessions(t.Context(), db, firstKey); err != nil {
				t.Error(err)
			}
		})
	}
	replicas.Wait()
}

func TestPostgresTableOfVersion1StillWorks(t *testing.T) {
	d := newDatabase(t)
	d.exec(string(expect.Call(os.ReadFile("../../scaikey/pgsession/testdata/v1/sessions.sql")).OK(t)))
	session := d.store().Session("session-1")
	defer lockWithin(t, time.Minute, session).OK(t)()
	expect.Equal(t, expect.Call(session.Load(t.Context())).OK(t).RefreshToken.Reveal(), "refresh-1")
	expect.OK(t, session.Save(t.Context(), someTokens))
}
