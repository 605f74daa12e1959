package authchain

import "time"

const (
	// The vault's published limits are 1,000 reads and 100 batch reads a minute. They are only
	// the starting point: replicas share them, and an installation can change them.
	publishedInterval = time.Minute / 1000
	batchInterval     = time.Minute / 100
	maxInterval       = 2 * time.Second

	// Each 429 lengthens the interval by a quarter, and each read that succeeds shortens it by a 500th
	// or more.
	slowDown = 4
	speedUp  = 500

	// coolDown is how long after its last 429 the queue keeps pacing, and how long it avoids
	// batches after they have failed.
	coolDown = time.Minute
)

// pace decides when the next read may go to a vault that has answered 429.
type pace struct {
	interval  time.Duration // Between two reads.
	next      time.Time     // Of the next read.
	nextBatch time.Time
	limitedAt time.Time // Of the last 429.
}

// isActive reports whether reads have to wait for their turn.
func (p *pace) isActive(now time.Time) bool {
	return now.Before(p.next) || now.Sub(p.limitedAt) < coolDown
}

// limit records a 429, and pauses all reads.
func (p *pace) limit(now time.Time, pause time.Duration) {
	if p.isActive(now) {
		p.interval = min(max(p.interval+p.interval/slowDown, time.Millisecond), maxInterval)
	} else {
		p.interval = publishedInterval
	}
	p.limitedAt = now
	p.next = now.Add(max(pause, p.interval))
}

// spend records reads that are sent now.
func (p *pace) spend(now time.Time, reads int) { p.next = now.Add(p.interval * time.Duration(reads)) }

// refund returns the time of reads that the vault did not charge for.
func (p *pace) refund(reads int) { p.next = p.next.Add(-p.interval * time.Duration(reads)) }

// succeed records a read that the vault charged for and answered. A slow queue has fewer successes,
// so each counts for more. Otherwise faster replicas would keep their larger share of the limit.
func (p *pace) succeed() {
	weight := max(p.interval/publishedInterval, 1)
	p.interval -= p.interval * weight / speedUp
}
