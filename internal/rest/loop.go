package rest

import (
	"context"
	"net/http"
	"sync"
	"time"

	"github.com/hashicorp/go-retryablehttp"

	"github.com/scai-go/scai/internal/settings"
)

// retryLoop is retryablehttp's loop, wired to one exchange at a time. No transport sees any
// part of it, since each attempt sends a copy of the request, so loops can be reused.
type retryLoop struct {
	exchange *exchange
	retrier  retryablehttp.Client
	client   http.Client
	request  http.Request
	// header holds only a jar's cookies. http.Client copies it, so each attempt adds the rest.
	header http.Header

	checkRedirect func(next *http.Request, via []*http.Request) error
}

var retryLoops = sync.Pool{New: func() any { return newRetryLoop() }}

func newRetryLoop() *retryLoop {
	l := &retryLoop{header: http.Header{}}
	l.retrier.HTTPClient = &l.client
	l.retrier.ErrorHandler = retryablehttp.PassthroughErrorHandler
	l.retrier.CheckRetry = func(ctx context.Context, _ *http.Response, err error) (bool, error) {
		return l.exchange.checkRetry(ctx, err), nil
	}
	l.retrier.Backoff = func(_, _ time.Duration, _ int, _ *http.Response) time.Duration {
		return l.exchange.wait
	}
	l.checkRedirect = func(next *http.Request, via []*http.Request) error {
		return l.exchange.checkRedirect(next, via)
	}
	return l
}

// makeAttempts returns the error of the last attempt, if that brought no reply.
func (x *exchange) makeAttempts(ctx context.Context) error {
	loop := retryLoops.Get().(*retryLoop)
	loop.attach(ctx, x)
	defer loop.release()

	req := retryablehttp.Request{Request: &loop.request}
	if err := x.setBody(&req); err != nil {
		return err
	}
	_, err := loop.retrier.Do(&req) //nolint:bodyclose // RoundTrip has closed the body, or kept it as x.live.
	return err
}

func (l *retryLoop) attach(ctx context.Context, x *exchange) {
	l.exchange = x
	l.retrier.RetryMax = x.client.settings.MaxAttempts - 1
	if own := x.client.settings.HTTPClient; own != nil {
		l.client = *own
	}
	l.client.Transport = x
	l.client.CheckRedirect = l.checkRedirect

	req := http.Request{
		Method:     x.method,
		URL:        &x.url,
		Host:       x.url.Host,
		Header:     l.header,
		Proto:      "HTTP/1.1",
		ProtoMajor: 1,
		ProtoMinor: 1,
	}
	l.request = *req.WithContext(context.WithValue(ctx, settings.OperationKey{}, &x.operation))
}

// release forgets all of a call, so that none of it reaches the next.
func (l *retryLoop) release() {
	l.exchange = nil
	l.client = http.Client{}
	l.request = http.Request{}
	clear(l.header)
	retryLoops.Put(l)
}
