package flight_test

import (
	"context"
	"errors"
	"runtime"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/internal/flight"
)

// counter returns a cell whose nth fetch takes delays[n-1], if there is one, and gives n.
func counter(repeatable bool, delays ...time.Duration) (*flight.Cell[int], *atomic.Int64) {
	fetches := new(atomic.Int64)
	fetch := func(ctx context.Context, _ int) (int, error) {
		n := int(fetches.Add(1))
		if n > len(delays) {
			return n, nil
		}
		select {
		case <-time.After(delays[n-1]):
			return n, nil
		case <-ctx.Done():
			return 0, ctx.Err()
		}
	}
	return flight.New(flight.Config[int]{Fetch: fetch, Repeatable: repeatable}), fetches
}

func within(t *testing.T, timeout time.Duration) context.Context {
	ctx, cancel := context.WithTimeout(t.Context(), timeout)
	t.Cleanup(cancel)
	return ctx
}

func TestCallersShareAFetchThatNoneCanCancel(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		cell, fetches := counter(true, time.Second)
		expect.Is(t, expect.Call(cell.Fetch(within(t, time.Millisecond), nil)).Err(), context.DeadlineExceeded)
		var callers sync.WaitGroup
		for range 50 {
			callers.Go(func() { expect.Equal(t, expect.Call(cell.Fetch(t.Context(), nil)).OK(t).Value, 1) })
		}
		callers.Wait()
		expect.Equal(t, expect.Call(cell.Fetch(t.Context(), nil)).OK(t), cell.Load())
		expect.Equal(t, fetches.Load(), 1)
	})
}

func TestAStalledFetch(t *testing.T) {
	for name, tc := range map[string]struct {
		repeatable    bool
		delays        []time.Duration
		timeout       time.Duration
		want, fetches int
	}{
		"is overtaken":                     {true, []time.Duration{time.Hour}, time.Minute, 2, 2},
		"is overtaken within a short wait": {true, []time.Duration{time.Hour}, 50 * time.Millisecond, 2, 2},
		"wins if it is only slow":          {true, []time.Duration{5 * time.Second, time.Hour}, time.Minute, 1, 2},
		"runs alone unless repeatable":     {false, []time.Duration{30 * time.Second}, time.Minute, 1, 1},
	} {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				cell, fetches := counter(tc.repeatable, tc.delays...)
				cell.Prefetch(t.Context(), nil)
				var callers sync.WaitGroup
				for range 20 {
					callers.Go(func() {
						expect.Equal(t, expect.Call(cell.Fetch(within(t, tc.timeout), nil)).OK(t).Value, tc.want)
					})
				}
				callers.Wait()
				expect.Equal(t, int(fetches.Load()), tc.fetches)
			})
		})
	}
}

func TestAFetchHasATimeout(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		cell, _ := counter(false, time.Hour)
		started := time.Now()
		expect.Is(t, expect.Call(cell.Fetch(t.Context(), nil)).Err(), context.DeadlineExceeded)
		expect.Equal(t, time.Since(started), 5*time.Minute)
		expect.Equal(t, expect.Call(cell.Fetch(t.Context(), nil)).OK(t).Value, 2)
	})
}

func TestRefetchingIsLimitedAndRepeatsTheLastOutcome(t *testing.T) {
	now := time.Now()
	var down error
	cell := flight.New(flight.Config[int]{
		Now:   func() time.Time { return now },
		Fetch: func(_ context.Context, old int) (int, error) { return old + 1, down },
	})
	for _, want := range []int{1, 2, 3, 3, 3} {
		expect.Equal(t, expect.Call(cell.Refetch(t.Context(), cell.Load())).OK(t).Value, want)
	}
	now = now.Add(time.Second)
	down = errors.New("down")
	for range 2 {
		expect.Is(t, expect.Call(cell.Refetch(t.Context(), cell.Load())).Err(), down)
	}
	down = nil
	cell.ResetLimit()
	expect.Equal(t, expect.Call(cell.Refetch(t.Context(), cell.Load())).OK(t).Value, 4)
}

func TestAFetchThatNeverReturnsIsAnError(t *testing.T) {
	for _, abort := range []func(){func() { panic("boom") }, runtime.Goexit} {
		cell := flight.New(flight.Config[int]{Fetch: func(context.Context, int) (int, error) {
			abort()
			return 1, nil
		}})
		expect.Is(t, expect.Call(cell.Fetch(t.Context(), nil)).Err(), flight.ErrPanic)
	}
}

func TestSteadyTrafficDoesNotKeepAFailingFlightAlive(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		down := errors.New("down")
		cell := flight.New(flight.Config[int]{Repeatable: true, Fetch: func(context.Context, int) (int, error) {
			time.Sleep(10 * time.Second)
			return 0, down
		}})
		var callers sync.WaitGroup
		for range 100 {
			callers.Go(func() { expect.Is(t, expect.Call(cell.Fetch(within(t, 11*time.Second), nil)).Err(), down) })
			time.Sleep(time.Second)
		}
		callers.Wait()
		time.Sleep(time.Minute) // The fetches that lost still have to return.
	})
}

func TestAQueuedFetchIsNotOvertaken(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var fetches atomic.Int64
		cell := flight.New(flight.Config[int]{
			Repeatable: true,
			Queued:     func() bool { return true },
			Fetch: func(context.Context, int) (int, error) {
				fetches.Add(1)
				time.Sleep(time.Minute)
				return 1, nil
			},
		})
		cell.Prefetch(t.Context(), nil)
		expect.Call(cell.Fetch(t.Context(), nil)).OK(t)
		expect.Equal(t, fetches.Load(), 1)
	})
}

func TestAWantedStepEndsWithItsLastCaller(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var fetches, interrupted atomic.Int64
		cell := flight.New(flight.Config[int]{Fetch: func(ctx context.Context, _ int) (int, error) {
			if fetches.Add(1) > 1 {
				return 2, nil
			}
			wanted, cancel := flight.WhileWanted(ctx)
			defer cancel()
			<-wanted.Done()
			interrupted.Add(1)
			time.Sleep(time.Second) // The next caller joins while this fetch is ending.
			return 0, wanted.Err()
		}})
		go func() { _, _ = cell.Fetch(within(t, 2*time.Second), nil) }()
		for _, want := range []int64{0, 1} {
			expect.Is(t, expect.Call(cell.Fetch(within(t, time.Second), nil)).Err(), context.DeadlineExceeded)
			synctest.Wait()
			expect.Equal(t, interrupted.Load(), want)
		}
		expect.Equal(t, expect.Call(cell.Fetch(t.Context(), nil)).OK(t).Value, 2)
	})
}

func TestAWantedStepThatStartsAfterItsLastCallerHasLeftEndsAtOnce(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		result := make(chan error)
		cell := flight.New(flight.Config[int]{Fetch: func(ctx context.Context, _ int) (int, error) {
			time.Sleep(2 * time.Second)
			wanted, cancel := flight.WhileWanted(ctx)
			defer cancel()
			result <- wanted.Err()
			return 1, nil
		}})
		expect.Is(t, expect.Call(cell.Fetch(within(t, time.Second), nil)).Err(), context.DeadlineExceeded)
		expect.Is(t, <-result, context.Canceled)
	})
}
