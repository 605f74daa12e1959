package mock

import "time"

// Now returns the platform's time, which is real time plus the sum of all [Platform.Advance] calls.
func (p *Platform) Now() time.Time { return p.env.Clock.Now() }

// Advance moves the clock forward. Tokens, keys and secrets expire. Work that becomes due, such as
// syncs, scheduled mail and webhook retries, runs before Advance returns.
func (p *Platform) Advance(d time.Duration) { p.check(p.env.Clock.Advance(d)) }
