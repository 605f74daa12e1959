package authchain

import (
	"context"
	"errors"
	"net/http"
	"slices"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/scaivault"
)

// The vault charges a batch only for the paths that it returns, and most tenants have no address.
// So a batch costs about half of what its reads would. It is only a saving: whatever goes wrong
// with one, its reads are made singly.
const (
	// With fewer than minBatch reads, the limit on batches is tighter than the limit on reads.
	minBatch = 12
	maxBatch = 32
	// maxBatchLimits is how many batches in a row may get a 429 before the queue avoids them.
	maxBatchLimits = 2
	// batchTimeout keeps a batch that stalls from holding its readers up for long.
	batchTimeout = 5 * time.Second
)

// batchState is how a queue's batches have gone.
type batchState struct {
	limited    int // The 429s in a row.
	avoidUntil time.Time
}

var errBatchPanicked = errors.New("the batch panicked")

// nextBatch returns the reads at the head of the queue, if they should go together.
func (q *readQueue) nextBatch(now time.Time) []*queuedRead {
	head := q.waiting[:min(len(q.waiting), maxBatch)]
	if i := slices.IndexFunc(head, func(r *queuedRead) bool { return r.alone }); i >= 0 {
		head = head[:i]
	}
	if len(head) < minBatch || now.Before(q.batches.avoidUntil) {
		return nil
	}
	return slices.Clone(head)
}

// sendBatch reads for all the readers of a turn.
func (q *readQueue) sendBatch(ctx context.Context, t turn) {
	var paths []string
	for _, r := range t.batch {
		paths = append(paths, r.path)
	}
	var reply *scaivault.SecretBatch
	err := errBatchPanicked
	defer func() { q.settleBatch(t, reply, err) }()
	reply, err = q.getSecrets(ctx, paths)
}

func (q *readQueue) getSecrets(ctx context.Context, paths []string) (*scaivault.SecretBatch, error) {
	ctx, cancel := context.WithTimeout(ctx, batchTimeout)
	defer cancel()
	once := q.vault.With(scai.WithRetry(scai.Retry{MaxAttempts: 1}))
	return once.GetSecrets(ctx, scaivault.GetSecretsRequest{Paths: paths})
}

func (q *readQueue) settleBatch(t turn, reply *scaivault.SecretBatch, err error) {
	q.mu.Lock()
	defer q.mu.Unlock()
	defer q.dispatch()
	if err != nil {
		q.batchFailed(t, err)
		return
	}

	q.batches.limited = 0
	if t.round == q.round {
		q.pace.refund(len(t.batch) - len(reply.Secrets))
	}
	for _, r := range t.batch {
		result, ok := resultIn(reply, r.path)
		if !ok {
			r.alone = true // Its own request gets the whole error.
			q.requeue(r)
			continue
		}
		if result.err == nil {
			q.countAnswer()
		}
		r.turns <- turn{result: &result}
	}
}

// batchFailed puts the reads back at the head of the queue. It counts against none of them.
func (q *readQueue) batchFailed(t turn, err error) {
	rest := q.waiting
	q.waiting = nil
	q.requeue(t.batch...)
	q.requeue(rest...)

	limit := rateLimitOf(err)
	q.batches.limited++
	if limit == nil || q.batches.limited >= maxBatchLimits {
		q.batches.avoidUntil = time.Now().Add(coolDown)
	}
	switch {
	case t.round != q.round:
	case limit != nil && q.batches.limited < maxBatchLimits:
		q.pause(limit.RetryAfter, 1)
	default:
		q.pace.refund(len(t.batch))
	}
}

// resultIn returns what a batch says of a path, if it says that the secret is there or is missing.
func resultIn(reply *scaivault.SecretBatch, path string) (readResult, bool) {
	if found, ok := reply.Secrets[path]; ok {
		return readResult{secret: &scaivault.Secret{Path: path, Data: found.Data, Version: found.Version}}, true
	}
	missing := &scai.Error{Service: vaultService, Status: http.StatusNotFound, Code: reply.Errors[path].Code}
	return readResult{err: missing}, isSecretNotFound(missing)
}

// readLikelyMissing is read for a path that probably has no secret, which a batch finds out for free.
func (q *readQueue) readLikelyMissing(ctx context.Context, path string) (*scaivault.Secret, error) {
	if !q.isPacing() {
		if reply, err := q.getSecrets(ctx, []string{path}); err == nil {
			if result, ok := resultIn(reply, path); ok {
				return result.secret, result.err
			}
		}
	}
	return q.read(ctx, path)
}
