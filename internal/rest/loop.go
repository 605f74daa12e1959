package rest

import (
	"context"
	"net/http"
	"time"

	"github.com/hashicorp/go-retryablehttp"

	"github.com/scai-go/scai/internal/settings"
)

const maxRedirects = 5

// makeAttempts runs the retry loop. It returns the error of the last attempt, if that got no reply.
func (x *exchange) makeAttempts(ctx context.Context) error {
	req, err := x.newRequest(ctx)
	if err != nil {
		return err
	}
	retrier := retryablehttp.Client{
		HTTPClient:   x.httpClient(),
		RetryMax:     x.client.settings.MaxAttempts - 1,
		ErrorHandler: retryablehttp.PassthroughErrorHandler,
		CheckRetry: func(ctx context.Context, _ *http.Response, err error) (bool, error) {
			return x.checkRetry(ctx, err), nil
		},
		Backoff: func(_, _ time.Duration, _ int, _ *http.Response) time.Duration {
			return x.wait
		},
		PrepareRetry: func(req *http.Request) error {
			req.Header = http.Header{} // A cookie jar has added its cookies to the old one.
			return nil
		},
	}
	resp, err := retrier.Do(req)
	if err != nil {
		return err
	}

	// Closing the body stops the timer of http.Client.Timeout, and would also end a stream.
	if x.live != nil {
		x.live.clientBody = resp.Body
		return nil
	}
	return resp.Body.Close()
}

// httpClient returns a copy of the user's client that sends through the exchange.
func (x *exchange) httpClient() *http.Client {
	var client http.Client
	if own := x.client.settings.HTTPClient; own != nil {
		client = *own
	}
	client.Transport = x
	client.CheckRedirect = x.checkRedirect
	return &client
}

// checkRedirect follows a redirect only within the origin, since the body can be as secret as
// the header, and only if it keeps the method. Any other redirect becomes an error response.
func (x *exchange) checkRedirect(next *http.Request, via []*http.Request) error {
	if Origin(next.URL) != Origin(&x.url) || next.Method != x.method || len(via) > maxRedirects {
		return http.ErrUseLastResponse
	}
	if own := x.client.settings.HTTPClient; own != nil && own.CheckRedirect != nil {
		return own.CheckRedirect(next, via)
	}
	return nil
}

func (x *exchange) newRequest(ctx context.Context) (*retryablehttp.Request, error) {
	ctx = context.WithValue(ctx, settings.OperationKey{}, &x.operation)
	plain := http.Request{
		Method:     x.method,
		URL:        &x.url,
		Header:     http.Header{}, // http.Client copies it, so each attempt adds the headers itself.
		Proto:      "HTTP/1.1",
		ProtoMajor: 1,
		ProtoMinor: 1,
	}
	req := &retryablehttp.Request{Request: plain.WithContext(ctx)}

	switch {
	case x.form != nil:
		if err := req.SetBody(retryablehttp.ReaderFunc(x.form.Open)); err != nil {
			return nil, err
		}
		req.ContentLength = x.form.Size
	case x.body != nil:
		if err := req.SetBody(x.body); err != nil {
			return nil, err
		}
	}
	return req, nil
}
