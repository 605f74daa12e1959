package peers_test

import (
	"slices"
	"testing"
	"time"
)

// roundTime is long enough to hold several garbage collections, and short beside the
// drift of a shared machine's speed.
const roundTime = 20 * time.Millisecond

// side is one way to do what a benchmark compares.
type side struct {
	name string
	run  func() error
}

// inTurns times the sides in alternating rounds, and reports the median of each one's
// time against the first's, and what each allocates. An iteration is a round of all.
func inTurns(b *testing.B, sides ...side) {
	b.Helper()
	ratios := make([][]float64, len(sides))
	var baseline []float64
	for round := 0; b.Loop(); round++ {
		nanoseconds := make([]float64, len(sides))
		for turn := range sides {
			i := (round + turn) % len(sides) // No side always follows another's garbage.
			nanoseconds[i] = timeRound(b, sides[i])
		}
		baseline = append(baseline, nanoseconds[0])
		for i := range sides {
			ratios[i] = append(ratios[i], nanoseconds[i]/nanoseconds[0])
		}
	}

	b.ReportMetric(0, "ns/op")
	b.ReportMetric(median(baseline), sides[0].name+"-ns")
	for i, s := range sides {
		if i > 0 {
			b.ReportMetric(median(ratios[i]), s.name+"-ratio")
		}
		b.ReportMetric(testing.AllocsPerRun(10, func() { _ = s.run() }), s.name+"-allocs")
	}
}

// timeRound returns the mean time of one run, in nanoseconds.
func timeRound(b *testing.B, s side) float64 {
	b.Helper()
	started := time.Now()
	runs := 0
	for time.Since(started) < roundTime {
		if err := s.run(); err != nil {
			b.Fatalf("%s: %v", s.name, err)
		}
		runs++
	}
	return float64(time.Since(started)) / float64(runs)
}

func median(values []float64) float64 {
	slices.Sort(values)
	return values[len(values)/2]
}
