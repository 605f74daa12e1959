package scaivault_test

import (
	"crypto/tls"
	"encoding/json"
	"errors"
	"fmt"
	"runtime"
	"testing"
	"testing/synctest"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/internal/dev/wiretest"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/scaivault"
)

type login struct {
	User     string      `json:"user"`
	Password scai.Secret `json:"password"`
	Port     int         `json:"port"`
}

// watching is a fake platform in a synctest bubble, whose time passes only while all goroutines wait.
// A bubble fails its test if a goroutine is left behind.
type watching struct {
	t       *testing.T
	p       *mock.Platform
	vault   *scaivault.Client
	watch   *scaivault.Watch[login]
	changes []string
	errors  []error
}

func withWatch(t *testing.T, config scaivault.WatchConfig[login], test func(t *testing.T, w *watching)) {
	synctest.Test(t, func(t *testing.T) {
		p := mock.Start(t, mock.InMemory())
		w := &watching{t: t, p: p, vault: p.Vault("usr_alice")}
		w.put(`{"user":"blue"}`, "")
		if config.OnChange == nil {
			config.OnChange = func(value login) { w.changes = append(w.changes, value.User) }
		}
		config.OnError = func(err error) { w.errors = append(w.errors, err) }
		w.watch = expect.Call(scaivault.WatchSecret(t.Context(), w.vault, "db", config)).OK(t)
		defer w.watch.Close()
		test(t, w)
	})
}

func (w *watching) put(object, expiresIn string) {
	w.t.Helper()
	expect.Call(w.vault.PutSecret(w.t.Context(), "db", scaivault.PutSecretRequest{
		Data:    expect.Call(scaivault.NewData(json.RawMessage(object))).OK(w.t),
		Options: scaivault.PutSecretOptions{ExpiresIn: expiresIn},
	})).OK(w.t)
}

func (w *watching) user() string {
	w.t.Helper()
	return expect.Call(w.watch.Get()).OK(w.t).User
}

func (w *watching) reads() int { return len(w.p.Calls(mock.Vault, "GetSecret")) }

// pass lets time go by in a bubble.
func pass(d time.Duration) {
	time.Sleep(d)
	synctest.Wait()
}

func TestAWatchFollowsByTime(t *testing.T) {
	withWatch(t, scaivault.WatchConfig[login]{}, func(t *testing.T, w *watching) {
		w.put(`{"user":"green"}`, "")
		expect.Equal(t, testing.AllocsPerRun(100, func() { _, _ = w.watch.Get() }), 0)
		expect.Equal(t, w.user(), "blue")
		expect.Equal(t, w.reads(), 1)
		pass(time.Minute)
		expect.Equal(t, w.user(), "green")
		expect.Equal(t, w.reads(), 2)
		pass(time.Hour)
		expect.Equal(t, w.changes, []string{"green"})

		w.put(`{"user":"red"}`, "")
		w.p.Advance(time.Minute) // As after a suspend: the clock has moved, and the timers have not.
		w.user()
		synctest.Wait()
		expect.Equal(t, w.user(), "red")
	})
}

func TestAWatchFollowsEventsAtOnce(t *testing.T) {
	withWatch(t, scaivault.WatchConfig[login]{}, func(t *testing.T, w *watching) {
		handle := func(kind scaivault.EventType, path string) error {
			return w.watch.HandleEvent(t.Context(), &scaivault.Event{Type: kind, Path: path})
		}
		w.put(`{"user":"green"}`, "")
		expect.OK(t, handle("secret.updated", "other"))
		expect.OK(t, handle("secret.accessed", "db"))
		expect.Equal(t, w.reads(), 1)

		w.p.Inject(mock.Fault{Service: mock.Vault, Status: 503, Times: 1})
		expect.Refused(t, handle("secret.rotated", "db"), 503, "service_unavailable")
		expect.OK(t, handle("secret.rotated", "db"))
		expect.Equal(t, w.changes, []string{"green"})

		expect.OK(t, w.vault.DeleteSecret(t.Context(), "db", &scaivault.DeleteSecretParams{Permanent: true}))
		expect.OK(t, handle("secret.deleted", "db"))
		expect.Is(t, expect.Call(w.watch.Get()).Err(), scai.ErrNotFound)
		w.put(`{"user":"green"}`, "")
		expect.OK(t, handle("secret.created", "db"))
		expect.Equal(t, w.changes, []string{"green", "green"})
	})
}

func TestWhichFailuresWithdrawASecret(t *testing.T) {
	for _, test := range []struct {
		fault     mock.Fault
		withdrawn bool
	}{
		{mock.Fault{Status: 503}, false},
		{mock.Fault{Status: 429, RetryAfter: time.Second}, false},
		{mock.Fault{DropBefore: true}, false},
		{mock.Fault{Status: 401, Code: "token_invalid"}, false},
		{mock.Fault{Status: 401, Code: "token_revoked"}, true},
		{mock.Fault{Status: 403, Code: "access_denied"}, true},
		{mock.Fault{Status: 404, Code: "secret_not_found"}, true},
	} {
		withWatch(t, scaivault.WatchConfig[login]{}, func(t *testing.T, w *watching) {
			test.fault.Service = mock.Vault
			mend := w.p.Inject(test.fault)
			pass(10 * time.Minute)
			_, err := w.watch.Get()
			expect.Equal(t, err != nil, test.withdrawn)
			expect.Equal(t, w.watch.Err() != nil, true)
			if len(w.errors) < 10 || len(w.errors) > 20 {
				t.Errorf("%d fetches failed in ten minutes, want them to back off to one a minute", len(w.errors))
			}

			mend()
			pass(time.Minute)
			expect.Equal(t, w.user(), "blue")
			expect.OK(t, w.watch.Err())
		})
	}
}

func TestAProxysRefusalWithdrawsNothing(t *testing.T) {
	responder, _ := wiretest.Script(t, `200 {"path":"db","data":{"user":"blue"}}`, `404 <h1>Not Found</h1>`)
	config := scaivault.WatchConfig[login]{}
	watch := expect.Call(scaivault.WatchSecret(t.Context(), answeredBy(t, responder), "db", config)).OK(t)
	defer watch.Close()
	expect.Is(t, watch.Refresh(t.Context()), scai.ErrNotFound)
	expect.Equal(t, expect.Call(watch.Get()).OK(t).User, "blue")
}

func TestAVersionThatDoesNotFitIsReportedAndNotServed(t *testing.T) {
	withWatch(t, scaivault.WatchConfig[login]{}, func(t *testing.T, w *watching) {
		w.put(`{"user":"green","port":"many"}`, "")
		expect.Says(t, w.watch.Refresh(t.Context()), "version 2 of db", "port")
		expect.Equal(t, w.user(), "blue")
		expect.Equal(t, len(w.errors), 1)
	})
}

func TestAnOutageDoesNotOutlastTheSecret(t *testing.T) {
	for _, test := range []struct {
		expiresIn string
		maxStale  time.Duration
	}{
		{expiresIn: "10m"},
		{maxStale: 9 * time.Minute},
	} {
		withWatch(t, scaivault.WatchConfig[login]{MaxStale: test.maxStale}, func(t *testing.T, w *watching) {
			w.put(`{"user":"green"}`, test.expiresIn)
			expect.OK(t, w.watch.Refresh(t.Context()))
			w.p.Inject(mock.Fault{Service: mock.Vault, Status: 503})
			pass(9 * time.Minute)
			expect.Equal(t, w.user(), "green")
			pass(time.Minute)
			expect.Says(t, expect.Call(w.watch.Get()).Err(), "expired", "503")
		})
	}
}

func TestACallbackMayPanicRefreshOrClose(t *testing.T) {
	var onChange func(login)
	config := scaivault.WatchConfig[login]{OnChange: func(value login) { onChange(value) }}
	withWatch(t, config, func(t *testing.T, w *watching) {
		var seen []string
		onChange = func(value login) {
			switch value.User {
			case "panic":
				panic("no pool")
			case "refresh":
				w.put(`{"user":"close"}`, "")
				expect.OK(t, w.watch.Refresh(t.Context()))
			case "close":
				w.watch.Close()
			}
			seen = append(seen, value.User)
		}
		w.put(`{"user":"panic"}`, "")
		pass(time.Minute)
		expect.Says(t, errors.Join(w.errors...), "OnChange panicked: no pool")
		w.put(`{"user":"refresh"}`, "")
		pass(time.Minute)
		expect.Equal(t, seen, []string{"refresh", "close"})
		expect.Is(t, expect.Call(w.watch.Get()).Err(), scaivault.ErrClosed)
		expect.Is(t, w.watch.Refresh(t.Context()), scaivault.ErrClosed)
	})
}

// A test's Fatal ends its goroutine in this way.
func TestACallbackMayEndItsGoroutine(t *testing.T) {
	var seen []string
	onChange := func(value login) {
		seen = append(seen, value.User)
		if value.User == "exit" {
			runtime.Goexit()
		}
	}
	withWatch(t, scaivault.WatchConfig[login]{OnChange: onChange}, func(t *testing.T, w *watching) {
		w.put(`{"user":"exit"}`, "")
		go func() { _ = w.watch.Refresh(t.Context()) }() // It never returns.
		synctest.Wait()

		w.put(`{"user":"green"}`, "")
		expect.OK(t, w.watch.Refresh(t.Context()))
		expect.Equal(t, seen, []string{"exit", "green"})
	})
}

func TestClosingEndsAStalledFetch(t *testing.T) {
	withWatch(t, scaivault.WatchConfig[login]{}, func(t *testing.T, w *watching) {
		w.p.Inject(mock.Fault{Service: mock.Vault, Delay: time.Hour})
		pass(time.Minute)
		expect.Equal(t, w.user(), "blue")
		closing := time.Now()
		w.watch.Close()
		expect.Equal(t, time.Since(closing), time.Duration(0))
		expect.Equal(t, len(w.errors), 0)
	})
}

func TestAWatchStartsOnlyWithAValueAndNeverPrintsIt(t *testing.T) {
	withWatch(t, scaivault.WatchConfig[login]{}, func(t *testing.T, w *watching) {
		_, err := scaivault.WatchSecret(t.Context(), w.vault, "missing", scaivault.WatchConfig[login]{})
		expect.Is(t, err, scai.ErrNotFound)
		_, err = scaivault.WatchSecret(t.Context(), w.vault, "db", scaivault.WatchConfig[login]{Interval: -1})
		expect.Says(t, err, "negative")
		expect.Equal(t, fmt.Sprintf("%#v", w.watch), "[redacted]")
	})
}

func TestACertificateRenewsAndOutlastsAnOutage(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		p := mock.Start(t, mock.InMemory())
		ctx := t.Context()
		vault := p.Vault("usr_alice")
		expect.OK(t, setUpPKI(ctx, vault))
		in := scaivault.IssueCertificateRequest{CommonName: "api.mesh.example", TTL: "3h"}
		config := scaivault.WatchConfig[*tls.Certificate]{}
		watch := expect.Call(scaivault.WatchCertificate(ctx, vault, "web", in, config)).OK(t)
		defer watch.Close()
		current := func() *tls.Certificate { return expect.Call(watch.GetCertificate(&tls.ClientHelloInfo{})).OK(t) }

		first := current()
		pass(100 * time.Minute)
		expect.Equal(t, current() == first, true)
		pass(20 * time.Minute)
		second := current()
		expect.Equal(t, second.Leaf.NotAfter.After(first.Leaf.NotAfter), true)

		p.Inject(mock.Fault{Service: mock.Vault, Status: 403})
		pass(time.Until(second.Leaf.NotAfter) - time.Second)
		expect.Equal(t, current() == second, true)
		expect.Is(t, watch.Err(), scai.ErrForbidden)
		pass(time.Second)
		expect.Says(t, expect.Call(watch.GetClientCertificate(nil)).Err(), "expired")
	})
}
