package authchain_test

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/jarcoal/httpmock"
	"golang.org/x/time/rate"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/authchain"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/mock/world"
)

const simulatedGrid = "https://grid.example"

// simulation is a job for many tenants, on a vault with the published limits. The vendor does not
// publish the size of its buckets, so that can be varied. Zero fields take a default.
type simulation struct {
	tenants, workers, replicas int
	burst, perMinute           int
	attempts                   int
	latency                    time.Duration
	batchStatus                int    // What every batch is answered with, if not zero.
	address                    string // What another writer has stored for each tenant, if not empty.
	denied                     string // A tenant whose key may not be read.

	reads, batches     *rate.Limiter
	refusals, failures atomic.Int64
}

func (s *simulation) RoundTrip(req *http.Request) (*http.Response, error) {
	time.Sleep(s.latency)
	w := httptest.NewRecorder()
	if req.URL.Path == "/v1/me" { // ScaiGrid says which key came to which address.
		me := object{"id": req.Header.Get("Authorization") + " at https://" + req.URL.Host}
		err := json.NewEncoder(w).Encode(object{"status": "ok", "data": me})
		return w.Result(), err
	}
	status, body := s.answer(w.Header(), req)
	w.WriteHeader(status)
	err := json.NewEncoder(w).Encode(body)
	return w.Result(), err
}

type object = map[string]any

func vaultError(code string) object { return object{"error": object{"code": code, "message": code}} }

func (s *simulation) answer(header http.Header, req *http.Request) (int, object) {
	if req.Method == http.MethodGet {
		if !s.charge(header, s.reads, 1) {
			return http.StatusTooManyRequests, vaultError("rate_limited")
		}
		secret, status, code := s.secret(strings.TrimPrefix(req.URL.Path, "/v1/secrets/"))
		if secret == nil {
			return status, vaultError(code)
		}
		return status, secret
	}

	var in struct{ Paths []string }
	if json.NewDecoder(req.Body).Decode(&in) != nil || s.batchStatus != 0 {
		return s.batchStatus, vaultError("no_batches")
	}
	secrets, failures := object{}, object{}
	for _, path := range in.Paths {
		if secret, _, code := s.secret(path); secret != nil {
			secrets[path] = secret
		} else {
			failures[path] = vaultError(code)["error"]
		}
	}
	if !s.charge(header, s.batches, 1) || !s.charge(header, s.reads, len(secrets)) {
		return http.StatusTooManyRequests, vaultError("rate_limited")
	}
	return http.StatusOK, object{"secrets": secrets, "errors": failures}
}

func (s *simulation) secret(path string) (secret object, status int, code string) {
	parts := strings.Split(path, "/")
	switch {
	case parts[1] == s.denied:
		return nil, http.StatusForbidden, "access_denied"
	case parts[2] == "scaigrid_api_key":
		return object{"path": path, "version": 1, "data": object{"key": "sgk_" + parts[1]}}, http.StatusOK, ""
	case s.address != "":
		return object{"path": path, "version": 1, "data": object{"url": s.address}}, http.StatusOK, ""
	}
	return nil, http.StatusNotFound, "secret_not_found"
}

func (s *simulation) charge(header http.Header, bucket *rate.Limiter, cost int) bool {
	if bucket.AllowN(time.Now(), cost) {
		return true
	}
	s.refusals.Add(1)
	wait := (float64(cost) - bucket.Tokens()) / float64(bucket.Limit())
	header.Set("Retry-After", fmt.Sprint(math.Ceil(wait)))
	return false
}

func chainOn(t testing.TB, vault http.RoundTripper, options ...scai.Option) *authchain.Chain {
	return expect.Call(authchain.New(authchain.Config{
		GridURL:         simulatedGrid,
		VaultURL:        "https://vault.example",
		AllowedGridURLs: []string{"https://own.example"},
		VaultToken:      scai.NewSecret("skt_1"),
		Options:         append(options, scai.WithHTTPClient(&http.Client{Transport: vault})),
	})).OK(t)
}

// run returns the job's time as a multiple of the time that the limit needs for one read a tenant.
func (s *simulation) run(t *testing.T) (ratio float64) {
	s.tenants = cmp.Or(s.tenants, 1500)
	s.perMinute = cmp.Or(s.perMinute, 1000)
	s.latency = cmp.Or(s.latency, 10*time.Millisecond)
	synctest.Test(t, func(t *testing.T) {
		s.reads = rate.NewLimiter(rate.Limit(s.perMinute)/60, cmp.Or(s.burst, 100))
		s.batches = rate.NewLimiter(rate.Limit(s.perMinute)/600, max(s.reads.Burst()/10, 1))
		var chains []*authchain.Chain
		for range cmp.Or(s.replicas, 1) {
			chains = append(chains, chainOn(t, s, scai.WithRetry(scai.Retry{MaxAttempts: s.attempts})))
		}
		started := time.Now()
		var next atomic.Int64
		var workers sync.WaitGroup
		for worker := range cmp.Or(s.workers, 64) {
			workers.Go(func() {
				for n := next.Add(1); n <= int64(s.tenants); n = next.Add(1) {
					s.work(t, chains[worker%len(chains)], fmt.Sprint("tnt_", n))
				}
			})
		}
		workers.Wait()
		ratio = time.Since(started).Minutes() / (float64(s.tenants) / float64(s.perMinute))
	})
	return ratio
}

func (s *simulation) work(t *testing.T, chain *authchain.Chain, tenantID string) {
	started := time.Now()
	me, err := chain.Grid().GetMe(job(t, tenantID))
	switch {
	case tenantID == s.denied:
		expect.Says(t, err, "403 access_denied")
		expect.Equal(t, time.Since(started) < 15*time.Second, true) // It did not wait for the job's end.
	case err != nil:
		if s.failures.Add(1) == 1 {
			t.Logf("the first failure, after %s: %v", time.Since(started), err)
		}
	case me.ID != "Bearer sgk_"+tenantID+" at "+cmp.Or(s.address, simulatedGrid):
		t.Errorf("%s got another's key or address: %s", tenantID, me.ID)
	}
}

// TestAJobForThousandsOfTenants is also the benchmark, since only a test can run on simulated time.
// Run it with -v to see the figures.
func TestAJobForThousandsOfTenants(t *testing.T) {
	for name, tc := range map[string]struct {
		*simulation
		maxRatio float64
	}{
		"5000 tenants":                   {&simulation{tenants: 5000}, 1.1},
		"5000 tenants, no batches":       {&simulation{tenants: 5000, batchStatus: 404}, 2.2},
		"5000 tenants, a bucket of 1000": {&simulation{tenants: 5000, burst: 1000}, 1.1},
		"250 workers":                    {&simulation{workers: 250}, 1.2},
		"250 workers, no batches":        {&simulation{workers: 250, batchStatus: 404}, 2.2},
		"batches that are all refused":   {&simulation{batchStatus: 429}, 2.2},
		"a bucket of a second":           {&simulation{burst: 17}, 2.4},
		"an address for each":            {&simulation{address: simulatedGrid}, 2.2},
		"an own address for each":        {&simulation{address: "https://own.example"}, 3.3},
		"a distant vault":                {&simulation{latency: 300 * time.Millisecond}, 1.2},
		"four workers":                   {&simulation{workers: 4}, 2.2},
		"four replicas":                  {&simulation{replicas: 4, attempts: 8}, 2.2},
		"a lower limit":                  {&simulation{perMinute: 200}, 2.2},
		"a higher limit":                 {&simulation{tenants: 5000, perMinute: 3000}, 2.2},
		"a tenant that is denied":        {&simulation{denied: "tnt_300"}, 1.2},
	} {
		t.Run(name, func(t *testing.T) {
			ratio := tc.run(t)
			t.Logf("%.2f times the time of one read each, %d refusals", ratio, tc.refusals.Load())
			expect.Equal(t, tc.failures.Load(), 0)
			if ratio > tc.maxRatio || tc.refusals.Load() > int64(tc.tenants/5) {
				t.Errorf("want at most %.1f times, and a refusal for five tenants", tc.maxRatio)
			}
		})
	}
}

func TestAJobOnTheFakeVaultsLimits(t *testing.T) {
	const tenants = 1500
	synctest.Test(t, func(t *testing.T) {
		limited := world.Default()
		limited.Vault.RateLimits = true
		p := mock.Start(t, mock.InMemory(), mock.WithWorld(limited))
		chain := chainOf(t, p, func(c *authchain.Config) { c.Options = p.Options(scai.WithRetry(scai.Retry{})) })
		for n := range tenants {
			put(t, p, fmt.Sprintf("tenants/tnt_%d/scaigrid_api_key", n), object{"key": "sgk_1"})
			time.Sleep(time.Second) // Writes have a limit too.
		}
		var next atomic.Int64
		var workers sync.WaitGroup
		for range 64 {
			workers.Go(func() {
				for n := next.Add(1) - 1; n < tenants; n = next.Add(1) - 1 {
					if _, err := chain.Explain(job(t, fmt.Sprint("tnt_", n))); err != nil {
						t.Error(err)
					}
				}
			})
		}
		workers.Wait()
		reads := slices.Concat(p.Calls(mock.Vault, "GetSecret"), p.Calls(mock.Vault, "GetSecrets"))
		refusals := len(slices.DeleteFunc(reads, func(c mock.Call) bool { return c.Status != http.StatusTooManyRequests }))
		if refusals == 0 || refusals > tenants/5 {
			t.Errorf("the vault refused %d reads", refusals)
		}
	})
}

// A replica that has lost many races for a shared limit must be able to win its share back.
func TestAQueueThatHasBecomeVerySlowSpeedsUpQuickly(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		vault := &simulation{reads: rate.NewLimiter(1000, 1000)}
		var requests atomic.Int64
		chain := chainOn(t, roundTripper(func(req *http.Request) (*http.Response, error) {
			if requests.Load() < 20 {
				return alwaysLimited("1", &requests)(req)
			}
			return vault.RoundTrip(req)
		}))
		for requests.Load() < 20 {
			expect.Is(t, expect.Call(chain.Explain(job(t, acme))).Err(), scai.ErrRateLimited)
		}

		started := time.Now()
		var callers sync.WaitGroup
		for n := range 10 {
			callers.Go(func() { expect.Call(chain.Explain(job(t, fmt.Sprint("tnt_", n)))).OK(t) })
		}
		callers.Wait()
		if took := time.Since(started); took > 30*time.Second {
			t.Errorf("20 reads took %s", took)
		}
	})
}

func TestBatchesStayWithinTheirOwnLimit(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var requests, batches atomic.Int64
		chain := chainOn(t, roundTripper(func(req *http.Request) (*http.Response, error) {
			if requests.Load() == 0 {
				return alwaysLimited("1", &requests)(req)
			}
			time.Sleep(10 * time.Millisecond)
			var in struct{ Paths []string }
			if req.Method != http.MethodPost || json.NewDecoder(req.Body).Decode(&in) != nil {
				return httpmock.NewJsonResponse(http.StatusNotFound, vaultError("secret_not_found"))
			}
			batches.Add(1)
			missing := object{}
			for _, path := range in.Paths { // These cost no reads, so only the limit on batches applies.
				missing[path] = vaultError("secret_not_found")["error"]
			}
			return httpmock.NewJsonResponse(http.StatusOK, object{"secrets": object{}, "errors": missing})
		}))
		end := time.Now().Add(30 * time.Second)
		var workers sync.WaitGroup
		for n := range 64 {
			workers.Go(func() {
				for time.Now().Before(end) {
					_, err := chain.Explain(job(t, fmt.Sprint("tnt_", n)))
					expect.Is(t, err, authchain.ErrNoTenantKey)
				}
			})
		}
		workers.Wait()
		if got := batches.Load(); got < 25 || got > 52 {
			t.Errorf("%d batches in half a minute, at a limit of 100 a minute", got)
		}
	})
}

// alwaysLimited is a vault that answers every request with a 429.
func alwaysLimited(retryAfter string, requests *atomic.Int64) roundTripper {
	return func(*http.Request) (*http.Response, error) {
		requests.Add(1)
		time.Sleep(10 * time.Millisecond)
		w := httptest.NewRecorder()
		w.Header().Set("Retry-After", retryAfter)
		w.WriteHeader(http.StatusTooManyRequests)
		return w.Result(), nil
	}
}

func TestWhenNoReadGetsThroughEachCallerGetsTheVaultsError(t *testing.T) {
	for name, tc := range map[string]struct {
		retryAfter string
		tenants    int
		longest    time.Duration
	}{
		"one tenant":              {"2", 1, 12 * time.Second},
		"many tenants":            {"2", 1000, 15 * time.Second},
		"no Retry-After":          {"", 1000, 12 * time.Second},
		"beyond the ceiling":      {"31", 1000, 5 * time.Second},
		"beyond the call's limit": {"30", 1, time.Minute},
	} {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				var requests atomic.Int64
				grid := chainOn(t, alwaysLimited(tc.retryAfter, &requests)).Grid()
				var callers sync.WaitGroup
				for n := range 600 {
					callers.Go(func() {
						started := time.Now()
						_, err := grid.GetMe(job(t, fmt.Sprint("tnt_", n%tc.tenants)))
						if !errors.Is(err, scai.ErrRateLimited) || time.Since(started) > tc.longest {
							t.Errorf("got %v after %s", err, time.Since(started))
						}
					})
					time.Sleep(100 * time.Millisecond)
				}
				callers.Wait()
				time.Sleep(time.Hour)
				if requests.Load() > 200 {
					t.Errorf("the vault got %d requests in a minute", requests.Load())
				}
			})
		})
	}
}

func TestALoneReadMakesTheUsualAttempts(t *testing.T) {
	for _, attempts := range []int{1, 4} {
		synctest.Test(t, func(t *testing.T) {
			var requests atomic.Int64
			chain := chainOn(t, alwaysLimited("10", &requests), scai.WithRetry(scai.Retry{MaxAttempts: attempts}))
			started := time.Now()
			refusal := expect.Call(chain.Explain(job(t, acme))).Refused(t, http.StatusTooManyRequests, "")
			expect.Equal(t, refusal.RetryAfter, 10*time.Second)
			expect.Equal(t, requests.Load(), int64(attempts))
			expect.Equal(t, int(time.Since(started)/(10*time.Second)), attempts-1)
		})
	}
}

func TestReadersThatLeaveOrPanicDoNotHoldUpTheOthers(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		vault := &simulation{reads: rate.NewLimiter(1000, 1000), batches: rate.NewLimiter(1000, 1000)}
		var requests atomic.Int64
		chain := chainOn(t, roundTripper(func(req *http.Request) (*http.Response, error) {
			switch {
			case requests.Load() == 0:
				return alwaysLimited("5", &requests)(req)
			case req.Method == http.MethodPost:
				panic("no batches")
			}
			return vault.RoundTrip(req)
		}))
		hasty, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		expect.Is(t, expect.Call(chain.AsService().GridKey(hasty, acme)).Err(), scai.ErrRateLimited)

		var failures atomic.Int64
		var callers sync.WaitGroup
		for n := range 20 {
			callers.Go(func() {
				if _, err := chain.Explain(job(t, fmt.Sprint("tnt_", n))); err != nil {
					failures.Add(1)
				}
			})
		}
		callers.Wait()
		expect.Equal(t, failures.Load(), 1)

		time.Sleep(time.Minute) // The queue stops pacing.
		started := time.Now()
		expect.Call(chain.Explain(job(t, acme))).OK(t)
		expect.Equal(t, time.Since(started), 0)
	})
}
