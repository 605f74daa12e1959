package rest

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"net/http"
	"net/url"
	"time"

	"github.com/hashicorp/go-retryablehttp"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/settings"
)

const (
	maxReply      = 64 << 20
	maxErrorReply = 1 << 20 // Beyond this a refusal is cut, and keeps its status.
	maxRedirects  = 5
)

var errReplyTooLarge = fmt.Errorf("the reply is %w: the limit is %d MiB", scai.ErrTooLarge, maxReply>>20)

// exchange is the attempts to send one request with one credential.
//
// It is the transport of its own http.Client. That puts the timeout and the
// reading of the body inside each attempt, and hides CloseIdleConnections,
// which retryablehttp would call on the shared pool after every failure.
type exchange struct {
	*request
	client *Client
	grant  settings.Grant
	url    url.URL
	http   http.Client
	loop   retryablehttp.Client

	earlierAttempts int // Those with the credential that a 401 refused.
	attempts        int
	wait            time.Duration

	// What the last attempt brought.
	status      int
	replyHeader http.Header
	reply       []byte
	live        *liveBody // In place of reply, for a stream or a download.
	refusal     *scai.Error
	mayHaveRun  bool // A write's 401 came late.
}

func (x *exchange) token() string { return settings.TrimCredential(x.grant.Token) }

// run makes the attempts, and returns nil if the last one got a 2xx.
func (x *exchange) run(ctx context.Context) error {
	if own := x.client.settings.HTTPClient; own != nil {
		x.http = *own
	}
	x.http.Transport = x
	x.http.CheckRedirect = x.checkRedirect
	x.loop.HTTPClient = &x.http
	x.loop.RetryMax = x.client.settings.MaxAttempts - 1
	x.loop.CheckRetry = x.checkRetry
	x.loop.Backoff = x.backoff
	x.loop.ErrorHandler = retryablehttp.PassthroughErrorHandler

	req := retryablehttp.Request{Request: x.newRequest(ctx)}
	if err := x.setBody(&req); err != nil {
		return x.wrap(err)
	}
	_, err := x.loop.Do(&req) //nolint:bodyclose // RoundTrip has read and closed the body, or kept it as x.live.
	switch {
	case x.refusal != nil && err != nil: // The context ended during a wait.
		return fmt.Errorf("%w, while waiting to retry: %w", err, x.refusal)
	case x.refusal != nil:
		return x.refusal
	case err != nil:
		if wrapped, ok := errors.AsType[*url.Error](err); ok {
			wrapped.URL = x.url.Scheme + "://" + x.url.Host // The rest holds the caller's arguments.
		}
		return x.wrap(endedBy(ctx, err))
	}
	return nil
}

func (x *exchange) newRequest(ctx context.Context) *http.Request {
	base := x.grant.Base
	if base == nil {
		base = x.client.base
	}
	x.url = join(base, x.path, x.query)

	req := http.Request{
		Method:     x.method,
		URL:        &x.url,
		Host:       x.url.Host,
		Header:     x.newHeader(),
		Proto:      "HTTP/1.1",
		ProtoMajor: 1,
		ProtoMinor: 1,
	}
	// net/http sends Request.Host, and ignores a Host among the headers.
	if host := req.Header["Host"]; host != nil {
		req.Host = host[0]
		delete(req.Header, "Host")
	}
	return req.WithContext(context.WithValue(ctx, settings.OperationKey{}, &x.operation))
}

func (x *exchange) newHeader() http.Header {
	header := make(http.Header, 8)
	maps.Copy(header, x.client.settings.Header)
	maps.Copy(header, x.header)

	// One array holds the three values, which saves two allocations on every call.
	values := []string{x.accept, x.contentType, "Bearer " + x.token()}
	if header["Accept"] == nil {
		header["Accept"] = values[0:1:1]
	}
	hasOwnJSONType := x.contentType == jsonType && header["Content-Type"] != nil
	if x.contentType != "" && !hasOwnJSONType {
		header["Content-Type"] = values[1:2:2]
	}
	if x.grant.Token != "" {
		header["Authorization"] = values[2:3:3]
	}
	return header
}

func (x *exchange) setBody(req *retryablehttp.Request) error {
	if x.form != nil {
		if err := req.SetBody(retryablehttp.ReaderFunc(x.form.Open)); err != nil {
			return err
		}
		req.ContentLength = x.form.Size
		return nil
	}
	if x.body != nil {
		return req.SetBody(x.body)
	}
	return nil
}

// checkRedirect follows a redirect only within the origin, since the body can
// be as secret as the header, and only if the method survives it. Any other
// becomes the reply, and so an error.
func (x *exchange) checkRedirect(next *http.Request, via []*http.Request) error {
	if Origin(next.URL) != Origin(&x.url) || next.Method != x.method || len(via) > maxRedirects {
		return http.ErrUseLastResponse
	}
	if own := x.client.settings.HTTPClient; own != nil && own.CheckRedirect != nil {
		return own.CheckRedirect(next, via)
	}
	return nil
}

// RoundTrip makes one attempt.
func (x *exchange) RoundTrip(req *http.Request) (*http.Response, error) {
	x.status = 0
	x.replyHeader = nil
	x.reply = nil
	if x.repeatable {
		return x.attempt(req)
	}

	// Either clock may show that time has passed: a test advances only the client's.
	sent, sentByClient := time.Now(), x.client.Now()
	resp, err := x.attempt(req)
	if x.status == http.StatusUnauthorized {
		x.mayHaveRun = max(time.Since(sent), x.client.Now().Sub(sentByClient)) > LateUnauthorized
	}
	return resp, err
}

func (x *exchange) attempt(req *http.Request) (*http.Response, error) {
	if x.streamed {
		return x.openBody(req)
	}
	if x.timeout == 0 {
		return x.fetch(req)
	}
	ctx, cancel := context.WithTimeout(req.Context(), x.timeout)
	defer cancel()
	resp, err := x.fetch(req.WithContext(ctx))
	if err != nil && ctx.Err() != nil && req.Context().Err() == nil {
		return nil, replyTimeout(x.timeout)
	}
	return resp, err
}

func (x *exchange) fetch(req *http.Request) (*http.Response, error) {
	resp, err := x.client.Transport().RoundTrip(req)
	if err != nil {
		return nil, err
	}
	return x.readReply(resp)
}

// readReply keeps the whole reply in the exchange, and leaves resp without a body.
func (x *exchange) readReply(resp *http.Response) (*http.Response, error) {
	body, err := readBody(resp, x.method)
	if err != nil {
		return nil, err
	}
	x.status = resp.StatusCode
	x.replyHeader = resp.Header
	x.reply = bytes.TrimPrefix(body, []byte("\ufeff"))
	resp.Body = http.NoBody
	return resp, nil
}

func readBody(resp *http.Response, method string) ([]byte, error) {
	if resp.Body == nil {
		return nil, nil
	}
	defer resp.Body.Close()
	if !succeeded(resp.StatusCode) {
		body, _ := io.ReadAll(io.LimitReader(resp.Body, maxErrorReply)) // The status says enough.
		return body, nil
	}
	if method == http.MethodHead {
		return nil, nil
	}
	if resp.ContentLength > maxReply {
		return nil, errReplyTooLarge
	}

	// An announced length saves growing the buffer, but is trusted only so far.
	announced := min(max(resp.ContentLength, 0), 1<<20)
	body := bytes.NewBuffer(make([]byte, 0, announced+bytes.MinRead))
	if _, err := body.ReadFrom(io.LimitReader(resp.Body, maxReply+1)); err != nil {
		return nil, err
	}
	if body.Len() > maxReply {
		return nil, errReplyTooLarge
	}
	return body.Bytes(), nil
}

func succeeded(status int) bool { return status >= 200 && status <= 299 }
