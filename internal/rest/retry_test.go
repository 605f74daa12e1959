package rest_test

import (
	"context"
	"errors"
	"net"
	"net/http"
	"testing"
	"testing/synctest"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/scaigrid"
	"github.com/scai-go/scai/scaivault"
)

func TestWhatIsRetried(t *testing.T) {
	eachService(t, func(t *testing.T, s service) {
		for name, tc := range map[string]struct {
			first       http.HandlerFunc
			read, write bool
		}{
			"429":                  {reply(429, ""), true, true},
			"502":                  {reply(502, ""), true, false},
			"503":                  {reply(503, ""), true, false},
			"504":                  {reply(504, ""), true, false},
			"500":                  {reply(500, ""), false, false},
			"400":                  {reply(400, ""), false, false},
			"401":                  {reply(401, ""), false, false},
			"a dropped connection": {hangUp, true, false},
			"a cut body":           {reply(200, "{", "Content-Length", "99"), true, false},
		} {
			t.Run(name, func(t *testing.T) {
				expect.Equal(t, s.served(t, tc.first, reply(200, good)).read(t.Context(), "x") == nil, tc.read)
				server := serve(t, tc.first, reply(200, good))
				expect.Equal(t, s.at(t, server.URL).write(t.Context()) == nil, tc.write)
				expect.Equal(t, server.count() == 2, tc.write)
			})
		}
	})
}

func TestAWriteIsRetriedWhenNoConnectionWasMade(t *testing.T) {
	eachService(t, func(t *testing.T, s service) {
		server := serve(t, reply(200, good))
		gone := serve(t, hangUp)
		gone.Close()
		dials := 0
		dial := func(ctx context.Context, network, address string) (net.Conn, error) {
			dials++
			if dials == 1 {
				address = gone.Listener.Addr().String()
			}
			return new(net.Dialer).DialContext(ctx, network, address)
		}
		transport := &http.Transport{DisableKeepAlives: true, DialContext: dial}
		expect.OK(t, s.at(t, server.URL, scai.WithHTTPClient(&http.Client{Transport: transport})).write(t.Context()))
		expect.Equal(t, server.count(), 1)
	})
}

func TestTheLastRefusalSurvivesRetries(t *testing.T) {
	eachService(t, func(t *testing.T, s service) {
		server := serve(t, reply(502, ""), reply(503, `{"detail":"still down"}`))
		expect.Equal(t, expect.Refused(t, s.at(t, server.URL).read(t.Context(), "x"), 503, "").Message, "still down")
		expect.Equal(t, server.count(), 4)
	})
}

func TestWhatTheSpecSaysAboutRetries(t *testing.T) {
	server := serve(t, reply(429, `{"status":"error","error":{"code":"BUDGET_EXCEEDED","message":"spent"}}`))
	expect.Call(clientOf(t, scaigrid.New, server).GetMe(t.Context())).Refused(t, 429, "BUDGET_EXCEEDED")
	expect.Equal(t, server.count(), 1)

	server = serve(t, reply(503, ""))
	vault := clientOf(t, scaivault.New, server)
	expect.Call(vault.PutSecret(t.Context(), "a", scaivault.PutSecretRequest{})).Refused(t, 503, "")
	expect.Equal(t, server.count(), 1)
	expect.Call(vault.GetSecrets(t.Context(), scaivault.GetSecretsRequest{Paths: []string{"a"}})).Refused(t, 503, "")
	expect.Equal(t, server.count(), 5)
}

// The times in these tests are those of testing/synctest's clock.
func TestWaiting(t *testing.T) {
	eachService(t, func(t *testing.T, s service) {
		for name, tc := range map[string]struct {
			header       string
			deadline     time.Duration
			waited, told time.Duration
		}{
			"seconds":             {"7", time.Hour, 7 * time.Second, 7 * time.Second},
			"a date":              {"Sat, 01 Jan 2000 00:00:09 GMT", time.Hour, 9 * time.Second, 0},
			"beyond the ceiling":  {"31", time.Hour, 0, 31 * time.Second},
			"beyond the deadline": {"7", 5 * time.Second, 0, 7 * time.Second},
			"absurd":              {"99999999999999999999", time.Hour, 0, 100 * 365 * 24 * time.Hour},
		} {
			t.Run(name, func(t *testing.T) {
				synctest.Test(t, func(t *testing.T) {
					ctx, cancel := context.WithTimeout(t.Context(), tc.deadline)
					defer cancel()
					limited := inMemory(reply(429, "", "Retry-After", tc.header))
					c := s.at(t, "https://h.example", limited, scai.WithRetry(scai.Retry{MaxAttempts: 2}))
					start := time.Now()
					expect.Equal(t, expect.Refused(t, c.read(ctx, "x"), 429, "").RetryAfter, tc.told)
					expect.Equal(t, time.Since(start), tc.waited)
				})
			})
		}
	})
}

func TestBackoffDoublesWithJitter(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var at []time.Time
		down := inMemory(func(w http.ResponseWriter, _ *http.Request) {
			at = append(at, time.Now())
			w.WriteHeader(http.StatusServiceUnavailable)
		})
		retry := scai.WithRetry(scai.Retry{MaxAttempts: 6, MinWait: time.Second, MaxWait: 4 * time.Second})
		c := services[0].at(t, "https://h.example", retry, down)
		expect.Refused(t, c.read(t.Context(), "x"), 503, "")
		for i, most := range []time.Duration{1, 2, 4, 4, 4} {
			if wait := at[i+1].Sub(at[i]); wait < most*time.Second/2 || wait > most*time.Second {
				t.Errorf("wait %d is %s, want from half of %d seconds to all of it", i, wait, most)
			}
		}
		if at[4].Sub(at[3]) == at[5].Sub(at[4]) {
			t.Error("two waits are the same to the nanosecond")
		}
	})
}

func TestEachAttemptTimesOutByDefault(t *testing.T) {
	eachService(t, func(t *testing.T, s service) {
		synctest.Test(t, func(t *testing.T) {
			c := s.at(t, "https://h.example", inMemory(hang))
			start := time.Now()
			expect.Is(t, c.write(t.Context()), context.DeadlineExceeded)
			expect.Equal(t, time.Since(start), time.Minute)
			expect.Is(t, c.read(t.Context(), "x"), context.DeadlineExceeded)
			expect.Equal(t, time.Since(start).Round(time.Second), 5*time.Minute)
		})
		stalled := serve(t, func(w http.ResponseWriter, r *http.Request) {
			w.(http.Flusher).Flush()
			hang(w, r)
		})
		err := s.at(t, stalled.URL, scai.WithTimeout(10*time.Millisecond)).write(t.Context())
		expect.Is(t, err, context.DeadlineExceeded)
		expect.Says(t, err, "scai.WithTimeout")
	})
}

func TestCancellingEndsAWait(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		ctx, cancel := context.WithCancel(t.Context())
		time.AfterFunc(time.Second, cancel)
		err := services[0].at(t, "https://h.example", inMemory(reply(429, "", "Retry-After", "20"))).read(ctx, "x")
		expect.Equal(t, errors.Is(err, context.Canceled) && errors.Is(err, scai.ErrRateLimited), true)
	})
}

func TestAnIdempotencyKeyDoesNotLetNetHTTPRepeatAWrite(t *testing.T) {
	server := serve(t, reply(200, good), hangUp, reply(200, good))
	c := services[0].at(t, server.URL, scai.WithHeader("Idempotency-Key", "k"))
	expect.OK(t, c.write(t.Context()))
	expect.Says(t, c.write(t.Context()), "EOF")
	keys := server.seen(func(r *http.Request) string { return r.Header.Get("Idempotency-Key") })
	expect.Equal(t, keys, []string{"k", "k"})
}
