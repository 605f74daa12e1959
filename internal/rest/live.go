package rest

import (
	"context"
	"encoding/json"
	"errors"
	"io"
	"mime"
	"net/http"
	"sync"
	"time"
)

// liveBody is a reply that the caller reads as it arrives.
type liveBody struct {
	body io.ReadCloser
	// clientBody is the empty body that http.Client returned. It holds the timer of Client.Timeout.
	clientBody io.Closer
	// peeked has been taken from body but not yet read, and peekErr ended that taking.
	peeked  []byte
	peekErr error
	// ctx is the request's. Its cause says which limit ended it, if one did.
	ctx    context.Context //nolint:containedctx // The body lives as long as its request.
	cancel context.CancelCauseFunc

	idleLimit time.Duration
	idleTimer *time.Timer // It runs only during a Read, so a slow reader is not silence.
}

// openBody makes one attempt whose timeout ends when the body begins.
func (x *exchange) openBody(req *http.Request) (*http.Response, error) {
	ctx, cancel := context.WithCancelCause(req.Context())
	if x.timeout > 0 {
		timer := time.AfterFunc(x.timeout, func() { cancel(replyTimeout(x.timeout)) })
		defer timer.Stop()
	}
	defer func() {
		if x.live == nil {
			cancel(nil)
		}
	}()

	resp, err := x.transmit(ctx, req)
	if err != nil {
		return nil, timeoutOr(ctx, err)
	}
	isWanted := x.accept != eventStream || mediaType(resp.Header) == eventStream
	if !succeeded(resp.StatusCode) || !isWanted {
		resp, err = x.readReply(resp)
		if err != nil {
			return nil, timeoutOr(ctx, err)
		}
		return resp, nil
	}

	x.status = resp.StatusCode
	x.replyHeader = resp.Header
	x.live = &liveBody{body: resp.Body, ctx: ctx, cancel: cancel, idleLimit: x.client.settings.IdleLimit()}
	if resp.Body == nil {
		x.live.body = http.NoBody
	}
	resp.Body = http.NoBody
	return resp, nil
}

func mediaType(header http.Header) string {
	kind, _, _ := mime.ParseMediaType(header.Get("Content-Type"))
	return kind
}

// timeoutOr returns the limit that ended ctx, if one did, and otherwise err.
func timeoutOr(ctx context.Context, err error) error {
	if timeout, ok := errors.AsType[*timeoutError](context.Cause(ctx)); ok {
		return timeout
	}
	return endedBy(ctx, err)
}

// peek returns the start of a body that is a JSON object, and leaves it to be read. It does not
// wait for more of any other body.
func (b *liveBody) peek(limit int) []byte {
	start := make([]byte, 0, limit)
	var err error
	for err == nil && len(start) < limit && (len(start) == 0 || start[0] == '{' && !json.Valid(start)) {
		var n int
		n, err = b.Read(start[len(start):limit])
		start = start[:len(start)+n]
	}
	b.peeked, b.peekErr = start, err
	return start
}

func (b *liveBody) Read(p []byte) (int, error) {
	if len(b.peeked) > 0 {
		n := copy(p, b.peeked)
		b.peeked = b.peeked[n:]
		return n, nil
	}
	if b.peekErr != nil {
		return 0, b.peekErr
	}
	if b.idleLimit > 0 {
		b.startIdleTimer()
		defer b.idleTimer.Stop()
	}
	n, err := b.body.Read(p)
	if errors.Is(err, io.EOF) && b.ctx.Err() != nil {
		err = io.ErrUnexpectedEOF // Over TLS, a server can see the hang-up and still end its reply in good form.
	}
	if err != nil && !errors.Is(err, io.EOF) {
		err = timeoutOr(b.ctx, err)
	}
	return n, err
}

func (b *liveBody) startIdleTimer() {
	if b.idleTimer != nil {
		b.idleTimer.Reset(b.idleLimit)
		return
	}
	b.idleTimer = time.AfterFunc(b.idleLimit, func() {
		b.abort(&timeoutError{awaited: "data", limit: b.idleLimit, option: "WithIdleTimeout"})
	})
}

// abort ends a Read that is under way.
func (b *liveBody) abort(cause error) {
	b.cancel(cause)
	_ = b.body.Close() // Not every transport's body watches the context.
}

func (b *liveBody) Close() error {
	defer b.cancel(nil)
	return errors.Join(b.body.Close(), b.clientBody.Close())
}

var errMiddlewareExited = errors.New("a middleware ended its goroutine, as t.Fatal does")

// liveCall is a call whose reply is still being read.
type liveCall struct {
	exchange *exchange
	// finish closes the reply. It passes the outcome of the reading out through the
	// middleware, and returns what they make of it. It may be called again.
	finish func(outcome error) error
}

// open sends a request whose reply is read as it arrives. Check may reject the reply.
func (c *Client) open(ctx context.Context, r *request, check func(*exchange) error) (*liveCall, error) {
	r.streamed = true
	accept := func(x *exchange) error {
		err := check(x)
		if err != nil && x.live != nil {
			_ = x.live.Close()
		}
		return err
	}
	if len(c.settings.Middleware) > 0 {
		return c.openWrapped(ctx, r, accept)
	}

	x, err := c.send(ctx, r)
	if err != nil {
		return nil, err
	}
	if err := accept(x); err != nil {
		return nil, err
	}
	finish := func(outcome error) error {
		_ = x.live.Close() // The outcome is that of the reading.
		return outcome
	}
	return &liveCall{exchange: x, finish: finish}, nil
}

// openWrapped keeps the middleware waiting, on a goroutine of its own, until the caller
// has finished with the reply or ctx has ended. A panic there goes to the caller.
func (c *Client) openWrapped(ctx context.Context, r *request, accept func(*exchange) error) (*liveCall, error) {
	opened := make(chan *exchange, 1)
	outcomes := make(chan error, 1)
	ended := make(chan struct{})
	result := r.wrap(errMiddlewareExited) // Unless run returns.
	var panicked any

	go func() {
		defer close(ended)
		defer func() { panicked = recover() }()
		isOpen := false
		result = c.run(ctx, r, func(_ context.Context, x *exchange) error {
			if err := accept(x); err != nil {
				return err
			}
			defer func() { _ = x.live.Close() }() // The outcome is that of the reading.
			if isOpen {
				return x.wrap(errors.New("a middleware called next again after the reply had begun"))
			}
			isOpen = true
			opened <- x
			select {
			case outcome := <-outcomes:
				return outcome
			case <-ctx.Done():
				return x.wrap(ctx.Err())
			}
		})
	}()
	wait := func() error {
		<-ended
		if panicked != nil {
			panic(panicked)
		}
		return result
	}

	select {
	case <-ended:
		return nil, wait()
	case x := <-opened:
		var once sync.Once
		finish := func(outcome error) error {
			once.Do(func() { outcomes <- outcome })
			return wait()
		}
		return &liveCall{exchange: x, finish: finish}, nil
	}
}
