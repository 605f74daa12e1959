package authchain

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/settings"
	"github.com/scai-go/scai/scaivault"
)

// readQueue makes all of a chain's reads of the vault, which share one rate limit. Reads go out at
// once until the vault answers 429. From then on they take turns, and go in batches if many wait.
//
// The queue has no goroutine: a timer hands out turns, and each reader makes its own request.
type readQueue struct {
	vault  *scaivault.Client // It returns a 429 at once.
	limits *settings.Settings

	mu      sync.Mutex
	waiting []*queuedRead
	timer   *time.Timer
	pace    pace
	batches batchState
	// round counts the pauses. Requests that were sent in one round cause at most one more.
	round int
	// answers counts the reads that got through.
	answers int
	// lastLimit is the vault's last 429, or nil if a read has got through since.
	lastLimit error
}

// queuedRead is one reader. The queue's mutex guards its fields.
type queuedRead struct {
	path  string
	alone bool // Whether to keep it out of batches.
	gone  bool
	turns chan turn

	refusals int // The 429s that it has waited through since any read got through.
	answers  int // The queue's count at its last refusal.
}

// turn tells a reader what to do: return a result, send a batch, or else send its own request.
type turn struct {
	result *readResult
	batch  []*queuedRead
	round  int
}

type readResult struct {
	secret *scaivault.Secret
	err    error
}

func newReadQueue(vault *scaivault.Client, limits *settings.Settings) *readQueue {
	unretried := vault.With(func(s *settings.Settings) error {
		s.CallerPaces = true
		return nil
	})
	return &readQueue{vault: unretried, limits: limits}
}

// read returns a secret. One that came in a batch has only its data and version.
func (q *readQueue) read(ctx context.Context, path string) (*scaivault.Secret, error) {
	return q.serve(ctx, &queuedRead{path: path})
}

// readAlone returns a secret with all its fields.
func (q *readQueue) readAlone(ctx context.Context, path string) (*scaivault.Secret, error) {
	return q.serve(ctx, &queuedRead{path: path, alone: true})
}

func (q *readQueue) serve(ctx context.Context, r *queuedRead) (*scaivault.Secret, error) {
	r.turns = make(chan turn, 1)
	q.enter(r)
	defer q.leave(r)
	for {
		var t turn
		select {
		case t = <-r.turns:
		case <-ctx.Done():
			return nil, q.explain(ctx.Err())
		}
		switch {
		case t.result != nil:
			return t.result.secret, t.result.err
		case t.batch != nil:
			q.sendBatch(ctx, t)
		default:
			secret, err := q.vault.GetSecret(ctx, r.path, nil)
			q.settle(r, t.round, readResult{secret, err})
		}
	}
}

// isPacing reports whether reads are waiting for the vault's rate limit.
func (q *readQueue) isPacing() bool {
	q.mu.Lock()
	defer q.mu.Unlock()
	return len(q.waiting) > 0 || q.pace.isActive(time.Now())
}

// explain replaces a timeout with the 429 that caused it.
func (q *readQueue) explain(err error) error {
	q.mu.Lock()
	defer q.mu.Unlock()
	if errors.Is(err, context.DeadlineExceeded) && q.lastLimit != nil {
		return q.lastLimit
	}
	return err
}

func (q *readQueue) enter(r *queuedRead) {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.requeue(r)
	q.dispatch()
}

func (q *readQueue) leave(r *queuedRead) {
	q.mu.Lock()
	defer q.mu.Unlock()
	r.gone = true
	q.waiting = slices.DeleteFunc(q.waiting, func(other *queuedRead) bool { return other == r })
	select {
	case unused := <-r.turns:
		q.requeue(unused.batch...)
	default:
	}
	q.dispatch()
}

func (q *readQueue) requeue(reads ...*queuedRead) {
	for _, r := range reads {
		if !r.gone {
			q.waiting = append(q.waiting, r)
		}
	}
}

// dispatch hands out the turns that are due, and sets the timer for the next. The caller holds mu.
func (q *readQueue) dispatch() {
	if q.timer != nil {
		q.timer.Stop()
	}
	for len(q.waiting) > 0 {
		now := time.Now()
		due := q.pace.next
		batch := q.nextBatch(now)
		if batch != nil && q.pace.nextBatch.After(due) {
			due = q.pace.nextBatch
		}
		if now.Before(due) {
			q.timer = time.AfterFunc(due.Sub(now), q.wake)
			return
		}

		size := max(len(batch), 1)
		// A queue keeps its pace until it is empty, or all that wait would go at once.
		if len(q.waiting) > 1 || q.pace.isActive(now) {
			q.pace.spend(now, size)
		}
		if batch != nil {
			q.pace.nextBatch = now.Add(batchInterval)
		}
		q.waiting[0].turns <- turn{batch: batch, round: q.round}
		q.waiting = q.waiting[size:]
	}
}

func (q *readQueue) wake() {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.dispatch()
}

// settle gives a reader the result of its own request, or after a 429 queues it again.
func (q *readQueue) settle(r *queuedRead, round int, result readResult) {
	q.mu.Lock()
	defer q.mu.Unlock()
	defer q.dispatch()
	limit := rateLimitOf(result.err)
	if limit == nil {
		q.countAnswer()
		r.turns <- turn{result: &result}
		return
	}

	q.lastLimit = result.err
	refused := []*queuedRead{r}
	if round == q.round {
		// This attempt was also that of everyone who waits.
		refused = slices.Concat(q.waiting, refused)
		q.waiting = nil
	}
	for _, read := range refused {
		q.countRefusal(read, limit.RetryAfter)
	}
	if round == q.round {
		q.pause(limit.RetryAfter, r.refusals)
	}
}

// countAnswer records a read that got through.
func (q *readQueue) countAnswer() {
	q.lastLimit = nil
	q.answers++
	q.pace.succeed()
}

// countRefusal counts a 429 against a read, and ends the read when a single call would have ended.
func (q *readQueue) countRefusal(r *queuedRead, retryAfter time.Duration) {
	if r.answers != q.answers {
		r.answers = q.answers
		r.refusals = 0
	}
	r.refusals++
	if r.refusals >= q.limits.MaxAttempts || retryAfter > q.limits.MaxRetryAfter {
		r.turns <- turn{result: &readResult{err: q.lastLimit}}
		return
	}
	q.requeue(r)
}

// pause stops all reads for as long as the vault asked, or else backs off. The jitter keeps replicas apart.
func (q *readQueue) pause(retryAfter time.Duration, refusals int) {
	wait := retryAfter
	if wait == 0 || wait > q.limits.MaxRetryAfter {
		doubled := math.Ldexp(float64(q.limits.MinWait), refusals-1)
		wait = time.Duration(min(doubled, float64(q.limits.MaxWait)))
	}
	q.round++
	q.pace.limit(time.Now(), wait+rand.N(min(wait/4, time.Second)+1))
}

// rateLimitOf returns the vault's own 429, or nil. One from the token endpoint has had its retries.
func rateLimitOf(err error) *scai.Error {
	e, ok := errors.AsType[*scai.Error](err)
	if ok && e.Service == vaultService && errors.Is(e, scai.ErrRateLimited) {
		return e
	}
	return nil
}
