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

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/settings"
)

// reader turns a 2xx reply into the result of a call.
type reader func(ctx context.Context, x *exchange) error

// run sends a request and reads its reply, inside the client's middleware.
func (c *Client) run(ctx context.Context, r *request, read reader) error {
	if len(c.settings.Middleware) > 0 {
		return newWrappedCall(c, r, read).run(ctx)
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
	call    scai.Call
	// outcome is that of the last send, which a middleware cannot turn into a success.
	outcome error
}

// edits are the functions that the middleware further out has set.
type edits struct {
	request, reply []func(body []byte) []byte
}

var errNotSent = errors.New("a middleware returned nil without calling next")

func newWrappedCall(c *Client, r *request, read reader) *wrappedCall {
	query := url.Values{}
	for name, values := range r.query {
		query[name] = slices.Clone(values) // An iterator uses the request again for its next page.
	}
	return &wrappedCall{
		client:  c,
		request: r,
		read:    read,
		call: scai.Call{
			Operation: r.operation,
			Method:    r.method,
			Path:      r.path,
			Query:     query,
			Header:    http.Header{},
		},
		outcome: errNotSent,
	}
}

func (w *wrappedCall) run(ctx context.Context) error {
	if err := w.enter(ctx, w.client.settings.Middleware, edits{}); err != nil {
		return err
	}
	if errors.Is(w.outcome, errNotSent) {
		return w.request.wrap(errNotSent)
	}
	return w.outcome
}

// enter runs the first of the remaining middleware, or else sends the request.
func (w *wrappedCall) enter(ctx context.Context, remaining []any, outer edits) error {
	if len(remaining) == 0 {
		if w.outcome == nil {
			return w.request.wrap(errors.New("a middleware called next again after a success"))
		}
		w.outcome = w.send(ctx, outer)
		return w.outcome
	}

	call := &w.call
	middleware := remaining[0].(scai.Middleware)
	return middleware(ctx, call, func(ctx context.Context) error {
		editRequest, editReply := call.EditRequest, call.EditReply
		call.EditRequest, call.EditReply = nil, nil
		defer func() { call.EditRequest, call.EditReply = editRequest, editReply }()

		inner := outer
		if editRequest != nil {
			inner.request = append(slices.Clip(outer.request), editRequest)
		}
		if editReply != nil {
			inner.reply = append(slices.Clip(outer.reply), editReply)
		}
		return w.enter(ctx, remaining[1:], inner)
	})
}

func (w *wrappedCall) send(ctx context.Context, all edits) error {
	r, err := w.editedRequest(all)
	if err != nil {
		return w.request.wrap(err)
	}
	x, err := w.client.send(ctx, r)
	w.call.Attempts += x.earlierAttempts + x.attempts
	w.call.Status = x.status
	w.call.RequestID = x.requestID()
	if x.refusal != nil {
		w.call.RequestID = x.refusal.RequestID // Some services give it only in the body.
	}
	w.call.TenantID = x.grant.TenantID
	w.call.CredentialSource = x.grant.Source
	if err != nil {
		return err
	}
	if !r.streamed {
		x.reply = x.editReply(x.reply)
	}
	return w.read(ctx, x)
}

// editedRequest returns a copy of the request with the middleware's changes.
func (w *wrappedCall) editedRequest(all edits) (*request, error) {
	r := new(*w.request)
	path, query, err := splitTarget(w.call.Path)
	if err != nil {
		return nil, fmt.Errorf("Call.Path: %w", err)
	}
	maps.Copy(query, w.call.Query)
	r.path = path
	r.query = query

	r.method = strings.ToUpper(w.call.Method)
	r.header = http.Header{}
	maps.Copy(r.header, w.request.header)
	for name, values := range w.call.Header {
		if err := settings.SetHeader(r.header, name, strings.Join(values, ", ")); err != nil {
			return nil, fmt.Errorf("Call.Header: %w", err)
		}
	}

	if r.contentType == jsonType {
		r.body = slices.Clone(r.body) // An edit in place must not show in a second call of next.
		for _, edit := range all.request {
			r.body = edit(r.body)
		}
	}
	r.replyEdits = all.reply
	return r, nil
}

// editReply passes a body out through the middleware, innermost first.
func (r *request) editReply(body []byte) []byte {
	for _, edit := range slices.Backward(r.replyEdits) {
		body = edit(body)
	}
	return body
}
