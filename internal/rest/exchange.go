package rest

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/settings"
)

// exchange is the attempts to send one request with one credential.
//
// It is the transport of its retry loop's http.Client. That puts the timeout and the
// reading of the body inside each attempt, and hides CloseIdleConnections,
// which retryablehttp would call on the shared pool after every failure.
type exchange struct {
	*request
	client *Client
	grant  settings.Grant
	url    url.URL

	earlierAttempts int // Those with the credential that a 401 rejected.
	attempts        int
	wait            time.Duration

	// What the last attempt brought.
	connection  *connection
	status      int
	replyHeader http.Header
	reply       []byte
	live        *liveBody // In place of reply, for a stream or a download.
	serviceErr  *scai.Error
	mayHaveRun  bool // A write's 401 came late.
}

func (x *exchange) token() string { return settings.TrimCredential(x.grant.Token) }

// run makes the attempts, and returns nil if the last one got a 2xx.
func (x *exchange) run(ctx context.Context) error {
	base := x.grant.Base
	if base == nil {
		base = x.client.base
	}
	x.url = join(base, x.path, x.query)

	err := x.makeAttempts(ctx)
	switch {
	case x.serviceErr != nil && err != nil: // The context ended during a wait.
		return fmt.Errorf("%w, while waiting to retry: %w", err, x.serviceErr)
	case x.serviceErr != nil:
		return x.serviceErr
	case err != nil:
		if wrapped, ok := errors.AsType[*url.Error](err); ok {
			wrapped.URL = x.url.Scheme + "://" + x.url.Host // The rest holds the caller's arguments.
		}
		return x.wrap(endedBy(ctx, err))
	}
	return nil
}
