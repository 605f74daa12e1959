package fake_test

import (
	"testing"
	"time"

	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock/internal/fake"
)

func TestJobsRunInOrderUnlessCancelled(t *testing.T) {
	clock := fake.NewClock()
	defer clock.Stop()
	start := clock.Now()
	var ran []string
	at := func(hours time.Duration, name string) (cancel func()) {
		return clock.At(start.Add(hours*time.Hour), func() { ran = append(ran, name) })
	}
	at(3, "last")
	cancelFirst := at(1, "first")
	at(2, "second")
	at(2, "cancelled")()
	at(2, "third")

	expect.OK(t, clock.Advance(time.Hour))
	cancelFirst() // It has run, so this must not drop the job that took its place.
	expect.OK(t, clock.Advance(2*time.Hour))
	expect.Equal(t, ran, []string{"first", "second", "third", "last"})
}
