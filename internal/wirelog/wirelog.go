// Package wirelog logs HTTP traffic without its secrets.
package wirelog

import (
	"cmp"
	"context"
	"io"
	"log/slog"
	"net/http"
	"strings"
	"sync"
	"time"
)

const (
	// maxLogged is how much of a body is logged.
	maxLogged = 4 << 10
	// maxSearched is how much of a body is searched for secrets, which an error response may repeat.
	maxSearched = 1 << 20
)

// Transport logs one record for each request, when the response's body has been read or closed.
type Transport struct {
	Next   http.RoundTripper
	Logger *slog.Logger
	// Describe returns the attributes that start a record.
	Describe func(context.Context) []slog.Attr
}

// CloseIdleConnections passes the call on.
func (t Transport) CloseIdleConnections() { (&http.Client{Transport: t.Next}).CloseIdleConnections() }

// RoundTrip sends a request unchanged.
func (t Transport) RoundTrip(req *http.Request) (*http.Response, error) {
	if !t.Logger.Enabled(req.Context(), slog.LevelInfo) {
		return t.Next.RoundTrip(req)
	}
	e := &exchange{transport: t, req: req, started: time.Now()}
	if req.Body != nil && req.Body != http.NoBody {
		e.sent = &recorder{ReadCloser: req.Body}
		req = req.WithContext(req.Context())
		req.Body = e.sent
	}
	resp, err := t.Next.RoundTrip(req)
	if err != nil {
		e.log(nil, err)
		return nil, err
	}
	// The caller may change the response before the record is written.
	head := &http.Response{StatusCode: resp.StatusCode, Header: resp.Header.Clone()}
	isStream := resp.StatusCode == http.StatusSwitchingProtocols ||
		strings.HasPrefix(resp.Header.Get("Content-Type"), "text/event-stream")
	if isStream || resp.Body == nil {
		e.log(head, nil)
		return resp, nil
	}
	e.received = &recorder{ReadCloser: resp.Body, onEnd: sync.OnceFunc(func() { e.log(head, nil) })}
	resp.Body = e.received
	return resp, nil
}

// exchange is one request and its response.
type exchange struct {
	transport      Transport
	req            *http.Request
	started        time.Time
	sent, received *recorder // Nil without a body.
}

func (e *exchange) log(resp *http.Response, err error) {
	ctx := e.req.Context()
	r := newRedactor(e.req.URL.Path)
	// The request comes first, so that its secrets are known when the response is redacted.
	header := r.header(e.req.Header)
	body := r.body(e.sent.bytes(), e.req.Header.Get("Content-Type"), false)
	attrs := append(e.transport.Describe(ctx),
		slog.String("method", e.req.Method),
		slog.String("url", r.text(e.req.URL.String())),
		slog.Duration("duration", time.Since(e.started)),
		slog.Group("request", header, slog.String("body", body)),
	)
	if err != nil {
		attrs = append(attrs, slog.String("error", r.text(err.Error())))
	} else {
		failed := resp.StatusCode >= http.StatusBadRequest
		id := cmp.Or(resp.Header.Get("X-Request-Id"), resp.Header.Get("X-Scaigrid-Request-Id"))
		body := r.body(e.received.bytes(), resp.Header.Get("Content-Type"), failed)
		attrs = append(attrs,
			slog.Int("status", resp.StatusCode),
			slog.String("request_id", r.text(id)),
			slog.Group("response", r.header(resp.Header), slog.String("body", body)),
		)
	}
	e.transport.Logger.LogAttrs(ctx, slog.LevelInfo, "scai: http", attrs...)
}

// recorder keeps the start of a body as it is read.
type recorder struct {
	io.ReadCloser
	onEnd func() // It may be nil.

	mu   sync.Mutex // A transport may still be reading a request's body after the response.
	kept []byte
}

func (r *recorder) Read(p []byte) (int, error) {
	n, err := r.ReadCloser.Read(p)
	r.mu.Lock()
	r.kept = append(r.kept, p[:min(n, maxSearched-len(r.kept))]...)
	r.mu.Unlock()
	if err != nil && r.onEnd != nil {
		r.onEnd()
	}
	return n, err
}

func (r *recorder) Close() error {
	if r.onEnd != nil {
		r.onEnd()
	}
	return r.ReadCloser.Close()
}

func (r *recorder) bytes() []byte {
	if r == nil {
		return nil
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.kept
}
