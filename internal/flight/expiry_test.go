package flight_test

import (
	"testing"
	"time"
	"unsafe"

	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/internal/flight"
)

// moved returns start with its two clocks moved apart, which package time offers no way to do.
func moved(t *testing.T, start time.Time, wall, monotonic time.Duration) time.Time {
	type layout struct {
		wall      uint64
		monotonic int64
	}
	result := start.Add(wall)
	(*layout)(unsafe.Pointer(&result)).monotonic += int64(monotonic - wall)
	if result.Sub(start) != monotonic || result.Round(0).Sub(start) != wall {
		t.Fatal("the layout of time.Time has changed")
	}
	return result
}

func TestAnEntryAgesByEitherClock(t *testing.T) {
	entry := &flight.Entry[int]{At: time.Now()}
	for _, tc := range []struct {
		wall, monotonic time.Duration
		old             bool
	}{
		{wall: time.Minute, monotonic: time.Minute},
		{wall: 8 * time.Hour, monotonic: time.Second, old: true}, // The machine was suspended.
		{wall: -time.Hour, monotonic: 2 * time.Hour, old: true},  // Its clock was set back.
	} {
		expect.Equal(t, entry.OlderThan(time.Hour, moved(t, entry.At, tc.wall, tc.monotonic)), tc.old)
	}
}
