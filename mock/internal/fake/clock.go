package fake

import (
	"container/heap"
	"context"
	"errors"
	"sync"
	"sync/atomic"
	"time"

	"github.com/scai-go/scai"
)

// Clock runs in real time plus however far it was advanced, and runs jobs when
// they are due by that time.
type Clock struct {
	offset atomic.Int64
	// running is held while jobs run. It is a channel because a job may wait on the
	// network, and testing/synctest does not see a wait for a mutex as idle.
	running chan struct{}

	mu      sync.Mutex
	jobs    jobHeap
	added   int
	timer   *time.Timer
	stopped bool
}

// NewClock returns a clock at the present time.
func NewClock() *Clock { return &Clock{running: make(chan struct{}, 1)} }

// Now returns the time in UTC.
func (c *Clock) Now() time.Time { return time.Now().Add(time.Duration(c.offset.Load())).UTC() }

// Stamp returns the time as precisely as the services write it.
func (c *Clock) Stamp() scai.Time { return scai.Time{Time: c.Now().Truncate(time.Microsecond)} }

// Expired reports whether a deadline is set and has been reached.
func Expired(deadline, now scai.Time) bool { return !deadline.IsZero() && !now.Before(deadline.Time) }

// At runs a job once, with no lock held. It never runs it before returning. Cancel drops the job
// unless the clock has already taken it up.
func (c *Clock) At(due time.Time, run func()) (cancel func()) {
	j := &job{due: due, run: run}
	c.add(j)
	return func() { c.remove(j) }
}

// Every runs a job at intervals. One Advance over many intervals runs it once.
func (c *Clock) Every(interval time.Duration, run func()) {
	c.add(&job{due: c.Now().Add(interval), every: interval, run: run})
}

// Advance moves the time on, and stops at each job on the way to run it.
func (c *Clock) Advance(d time.Duration) error { return c.AdvanceContext(context.Background(), d) }

// AdvanceContext is Advance, but stays at the last job that it ran if the context ends.
func (c *Clock) AdvanceContext(ctx context.Context, d time.Duration) error {
	select {
	case c.running <- struct{}{}:
	case <-ctx.Done():
		return context.Cause(ctx)
	}
	defer func() { <-c.running }()
	const century = 100 * 365 * 24 * time.Hour
	if d < 0 {
		return errors.New("mock: the clock moves only forward")
	}
	if d > century-time.Duration(c.offset.Load()) {
		return errors.New("mock: the clock moves by a century at most")
	}
	defer c.rearm()
	final := c.offset.Load() + int64(d)
	for {
		if err := context.Cause(ctx); err != nil {
			return err
		}
		horizon := c.Now().Add(time.Duration(final - c.offset.Load()))
		next := c.pop(horizon)
		if next == nil {
			break
		}
		wait := max(0, next.due.Sub(c.Now()))
		c.offset.Store(min(final, c.offset.Load()+int64(wait)))
		if next.every > 0 {
			missed := horizon.Sub(next.due) / next.every
			next.due = next.due.Add((missed + 1) * next.every)
			c.add(next)
		}
		next.run()
	}
	c.offset.Store(final)
	return nil
}

// rearm is arm for a caller that does not hold the lock.
func (c *Clock) rearm() {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.arm()
}

// Reset drops the jobs and returns to real time.
func (c *Clock) Reset() { c.dropJobs(func() { c.offset.Store(0) }) }

// Stop drops the jobs, and takes no more.
func (c *Clock) Stop() { c.dropJobs(func() { c.stopped = true }) }

// dropJobs waits for a running job, drops the others, and makes a change before any can be added.
func (c *Clock) dropJobs(change func()) {
	c.running <- struct{}{}
	defer func() { <-c.running }()
	c.mu.Lock()
	defer c.mu.Unlock()
	c.jobs = nil
	change()
	c.arm()
}

func (c *Clock) add(j *job) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.stopped {
		return
	}
	c.added++
	j.serial = c.added
	heap.Push(&c.jobs, j)
	if j.index == 0 {
		c.arm()
	}
}

// remove leaves the timer as it is: if it fires early, it finds nothing due and is set again.
func (c *Clock) remove(j *job) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if j.index < len(c.jobs) && c.jobs[j.index] == j {
		heap.Remove(&c.jobs, j.index)
	}
}

// pop takes the soonest job, or returns nil if none is due by the horizon.
func (c *Clock) pop(horizon time.Time) *job {
	c.mu.Lock()
	defer c.mu.Unlock()
	if len(c.jobs) == 0 || c.jobs[0].due.After(horizon) {
		return nil
	}
	return heap.Pop(&c.jobs).(*job)
}

// arm sets the real timer for the soonest job.
func (c *Clock) arm() {
	if c.timer != nil {
		c.timer.Stop()
	}
	if len(c.jobs) > 0 {
		c.timer = time.AfterFunc(c.jobs[0].due.Sub(c.Now()), func() { _ = c.Advance(0) }) // Zero is never rejected.
	}
}

type job struct {
	due    time.Time
	every  time.Duration
	run    func()
	serial int // Jobs that are due together run in the order in which they were added.
	index  int // In the heap.
}

// jobHeap is a [heap.Interface] with the soonest job first.
type jobHeap []*job

func (h *jobHeap) Len() int { return len(*h) }

func (h *jobHeap) Less(i, j int) bool {
	a, b := (*h)[i], (*h)[j]
	if a.due.Equal(b.due) {
		return a.serial < b.serial
	}
	return a.due.Before(b.due)
}

func (h *jobHeap) Swap(i, j int) {
	jobs := *h
	jobs[i], jobs[j] = jobs[j], jobs[i]
	jobs[i].index = i
	jobs[j].index = j
}

func (h *jobHeap) Push(item any) {
	j := item.(*job)
	j.index = len(*h)
	*h = append(*h, j)
}

func (h *jobHeap) Pop() any {
	last := len(*h) - 1
	j := (*h)[last]
	(*h)[last] = nil
	*h = (*h)[:last]
	return j
}
