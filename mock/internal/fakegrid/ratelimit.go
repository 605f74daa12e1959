package fakegrid

import (
	"net/http"
	"strconv"
	"time"

	"github.com/scai-go/scai/mock/internal/fake"
)

const window = time.Minute

// throttle counts a call in the sliding window of its key, or else of its user.
func (s *Server) throttle(c *call) error {
	limit := s.tenant(c.Caller.tenantID).rateLimit
	switch {
	case limit == 0:
		return nil
	case c.Caller.key != nil:
		return s.countCall(c, c.Caller.key.ID, limit)
	}
	return s.countCall(c, c.Caller.tenantID+" "+c.Caller.id, limit)
}

// countCall adds a call to one window, or rejects it if the window is full.
func (s *Server) countCall(c *call, counter string, limit int) error {
	now := s.env.Clock.Now() // Unlike c.Now, this is in order.
	calls := s.windows[counter]
	for len(calls) > 0 && now.Sub(calls[0]) >= window {
		calls = calls[1:]
	}
	full := len(calls) >= limit
	if !full {
		calls = append(calls, now)
	}
	s.windows[counter] = calls
	reset := calls[0].Add(window)
	c.Header.Set("X-Scaigrid-Ratelimit-Limit", strconv.Itoa(limit))
	c.Header.Set("X-Scaigrid-Ratelimit-Remaining", strconv.Itoa(limit-len(calls)))
	c.Header.Set("X-Scaigrid-Ratelimit-Reset", strconv.FormatInt(reset.Add(time.Second-1).Unix(), 10))
	if full {
		e := fake.Errorf(http.StatusTooManyRequests, "", "The limit is %d calls a minute", limit)
		e.RetryAfter = reset.Sub(now)
		return e
	}
	return nil
}
