package rest

import (
	"context"
	"fmt"
	"net/http"
	"time"

	"github.com/scai-go/scai/internal/settings"
)

// lateUnauthorized is the time after which a 401 may have ended work that was under
// way, as ScaiGrid's does when a key is revoked. Such a write is not sent again.
const lateUnauthorized = 5 * time.Second

// SendTime is when a write went out, by both clocks, since a test advances only the client's.
type SendTime struct{ real, byClient time.Time }

// Sending notes the time at which a write goes out.
func (c *Client) Sending() SendTime { return SendTime{real: time.Now(), byClient: c.Now()} }

// MayHaveRun reports whether a 401 that arrives now is too late for its write to be sent again.
func (c *Client) MayHaveRun(sent SendTime) bool {
	return max(time.Since(sent.real), c.Now().Sub(sent.byClient)) > lateUnauthorized
}

// send returns a finished exchange, whose status is 2xx unless there is an error.
func (c *Client) send(ctx context.Context, r *request) (*exchange, error) {
	grant, err := c.grant(ctx, r)
	x := &exchange{request: r, client: c, grant: grant}
	if err != nil {
		return x, r.wrap(err)
	}

	err = x.run(ctx)
	if err != nil && x.status == http.StatusUnauthorized && !r.open {
		x, err = c.resend(ctx, x, err)
	}

	if hook := c.settings.OnResponse; hook != nil && x.status != 0 {
		hook(x.status, x.replyHeader, x.reply)
	}
	// After any other failure the session is still good, and a second logout needs it.
	if r.signsOut && (err == nil || x.status == http.StatusUnauthorized) {
		endErr := c.endSession(ctx)
		if endErr != nil && err == nil {
			err = r.wrap(fmt.Errorf("signed out, but the credential's session did not end: %w", endErr))
		}
	}
	return x, err
}

// resend renews the credential that a 401 rejected, and sends the request once more.
func (c *Client) resend(ctx context.Context, rejected *exchange, unauthorized error) (*exchange, error) {
	renewed, err := c.regrant(ctx, rejected.grant)
	switch {
	case err != nil:
		return rejected, fmt.Errorf("%w; the credential could not be renewed: %w", unauthorized, err)
	case renewed.Token == rejected.grant.Token && renewed.Base == rejected.grant.Base:
		return rejected, unauthorized
	case rejected.mayHaveRun:
		return rejected, fmt.Errorf("%w; the 401 came late, so the call may have run and was not sent again", unauthorized)
	case rejected.bodyIsSpent():
		return rejected, fmt.Errorf("%w; the file's Reader cannot be read again, so the call was not repeated", unauthorized)
	}
	x := &exchange{request: rejected.request, client: c, grant: renewed, earlierAttempts: rejected.attempts}
	return x, x.run(ctx)
}

func (c *Client) endSession(ctx context.Context) error {
	if session, ok := c.settings.Auth.(settings.SessionEnder); ok {
		return session.EndSession(ctx)
	}
	return nil
}
