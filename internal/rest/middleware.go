package rest

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/scai-go/scai/internal/settings"
)

// reader turns a 2xx reply into the result of a call.
type reader func(ctx context.Context, x *exchange) error

// run sends a request and reads its reply, inside the client's middleware.
func (c *Client) run(ctx context.Context, r *request, read reader) error {
	if len(c.settings.Middleware) > 0 {
		call := &wrappedCall{client: c, request: r, read: read, outcome: errNotSent}
		return call.run(ctx)
	}
	x, err := c.send(ctx, r)
	if err != nil {
		return err
	}
	return read(ctx, x)
}

// wrappedCall is one request on its way through the middleware.
type wrappedCall struct {
	client  *Client
	request *request
	read    reader
	// outcome is that of the last send, which a middleware cannot turn into a success.
	outcome error
}

var errNotSent = errors.New("a middleware returned nil without calling next")

func (w *wrappedCall) run(ctx context.Context) error {
	send := w.sendUnlessDone
	for _, middleware := range slices.Backward(w.client.settings.Middleware) {
		send = middleware(send)
	}
	if err := send(ctx, w.request.asCall(), settings.Edits{}); err != nil {
		return err
	}
	if errors.Is(w.outcome, errNotSent) {
		return w.request.wrap(errNotSent)
	}
	return w.outcome
}

func (r *request) asCall() *settings.Call {
	query := url.Values{}
	for name, values := range r.query {
		query[name] = slices.Clone(values) // An iterator uses the request again for its next page.
	}
	return &settings.Call{
		Operation: settings.Operation(r.operation),
		Method:    r.method,
		Path:      r.path,
		Query:     query,
		Header:    http.Header{},
	}
}

func (w *wrappedCall) sendUnlessDone(ctx context.Context, call *settings.Call, edits settings.Edits) error {
	if w.outcome == nil {
		return w.request.wrap(errors.New("a middleware called next again after a success"))
	}
	w.outcome = w.send(ctx, call, edits)
	return w.outcome
}

func (w *wrappedCall) send(ctx context.Context, call *settings.Call, edits settings.Edits) error {
	r, err := w.editedRequest(call, edits)
	if err != nil {
		return w.request.wrap(err)
	}
	x, err := w.client.send(ctx, r)
	call.Attempts += x.earlierAttempts + x.attempts
	call.Status = x.status
	call.RequestID = x.requestID()
	if x.serviceErr != nil {
		call.RequestID = x.serviceErr.RequestID // Some services give it only in the body.
	}
	call.TenantID = x.grant.TenantID
	call.CredentialSource = x.grant.Source
	if err != nil {
		return err
	}
	if !r.streamed {
		x.reply = x.editReply(x.reply)
	}
	return w.read(ctx, x)
}

// editedRequest returns a copy of the request with the middleware's changes.
func (w *wrappedCall) editedRequest(call *settings.Call, edits settings.Edits) (*request, error) {
	r := new(*w.request)
	path, query, err := splitTarget(call.Path)
	if err != nil {
		return nil, fmt.Errorf("Call.Path: %w", err)
	}
	maps.Copy(query, call.Query)
	r.path = path
	r.query = query

	r.method = strings.ToUpper(call.Method)
	r.header = http.Header{}
	maps.Copy(r.header, w.request.header)
	for name, values := range call.Header {
		if err := settings.SetHeader(r.header, name, strings.Join(values, ", ")); err != nil {
			return nil, fmt.Errorf("Call.Header: %w", err)
		}
	}

	if r.contentType == jsonType {
		r.body = slices.Clone(r.body) // An edit in place must not show in a second call of next.
		for _, edit := range edits.Request {
			r.body = edit(r.body)
		}
	}
	r.replyEdits = edits.Reply
	return r, nil
}

// editReply passes a body out through the middleware, innermost first.
func (r *request) editReply(body []byte) []byte {
	for _, edit := range slices.Backward(r.replyEdits) {
		body = edit(body)
	}
	return body
}
