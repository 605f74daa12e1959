package flight

import "time"

// Passed reports whether a deadline has come by either clock. Go compares times by
// the monotonic clock, which stands still while a machine is suspended; the wall
// clock does not, but can be set back.
func Passed(now, deadline time.Time) bool {
	return !now.Before(deadline) || !now.Round(0).Before(deadline.Round(0))
}

// OlderThan reports whether the value has reached an age, by either clock. A nil
// entry has.
func (e *Entry[T]) OlderThan(age time.Duration, now time.Time) bool {
	return e == nil || Passed(now, e.At.Add(age))
}
