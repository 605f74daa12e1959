package rest

import (
	"context"
	"fmt"
	"net/http"
	"net/url"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/decode"
	"github.com/scai-go/scai/internal/wire"
)

const jsonType = "application/json"

// Call is one operation with its arguments. Generated methods fill it in.
type Call struct {
	Op     string // The client method, for errors and logs.
	Method string
	Path   string // With a {parameter} for each of Args.
	Args   []Arg
	Params any // A pointer to the query parameters, or nil.
	Body   any

	Open       bool // It takes no credential.
	Idempotent bool // It is safe to repeat, though it is not a GET.
	Read       bool // It changes nothing, though it is not a GET.
	Multipart  bool
	SignsOut   bool // It ends the credential's session.
	Media      bool // Its reply is audio or an image, and so never JSON.
	// Timeout replaces the default timeout of an attempt, but not one that the user set.
	Timeout time.Duration

	// Envelope is "data" if an object should arrive under that key, and "" if bare.
	Envelope string
	// MayBeEmpty lets a write succeed with an empty or bare reply.
	MayBeEmpty bool
	// Known holds the fields of the result that the arguments give, for a reply that lacks them.
	Known []Known
	// ListAt is the dotted path of a list's items.
	ListAt string
	// Paging is the query parameter that picks a page: cursor, page or offset.
	Paging string
}

// Known is a field of a result whose value an argument gives.
type Known = decode.Known

// request is a call that is ready to send.
type request struct {
	operation scai.Operation
	method    string
	path      string // Escaped.
	query     url.Values
	header    http.Header // Beyond the client's own.
	accept    string
	timeout   time.Duration

	body        []byte
	form        *wire.Form // In place of body.
	contentType string
	sensitive   any // Searched for secrets, if the reply is an error response.

	open       bool
	repeatable bool
	signsOut   bool
	streamed   bool // The reply's body is handed to the caller unread.

	// replyEdits are the middleware's, outermost first.
	replyEdits []func(body []byte) []byte
}

// call sends an operation and reads its reply.
func (c *Client) call(ctx context.Context, call *Call, read reader) error {
	r, err := c.prepare(call)
	if err != nil {
		return err
	}
	return c.run(ctx, r, read)
}

func (c *Client) prepare(call *Call) (*request, error) {
	r := &request{
		operation:  scai.Operation{Service: c.service.Name, Name: call.Op, Route: call.Path},
		method:     call.Method,
		query:      wire.Query(call.Params),
		accept:     jsonType,
		timeout:    c.settings.Timeout,
		sensitive:  call.Body,
		open:       call.Open,
		repeatable: call.Idempotent || IsRead(call.Method),
		signsOut:   call.SignsOut,
	}
	if call.Timeout > 0 && !c.settings.TimeoutSet {
		r.timeout = call.Timeout
	}

	var err error
	r.path, err = Expand(call.Path, call.Args...)
	if err != nil {
		return nil, r.wrap(err)
	}
	if err := r.encodeBody(call); err != nil {
		return nil, r.wrap(err)
	}
	return r, nil
}

func (r *request) encodeBody(call *Call) error {
	if call.Body == nil {
		return nil
	}
	if call.Multipart {
		form, err := wire.NewForm(call.Body)
		if err != nil {
			return err
		}
		r.form = form
		r.contentType = form.ContentType
		return nil
	}
	body, err := wire.Marshal(call.Body)
	if err != nil {
		return err
	}
	r.body = body
	r.contentType = jsonType
	return nil
}

// IsRead reports whether requests with an HTTP method change nothing.
func IsRead(method string) bool {
	return method == http.MethodGet || method == http.MethodHead || method == http.MethodOptions
}

// bodyIsSpent reports whether the body has been read from a source that cannot be read again.
func (r *request) bodyIsSpent() bool { return r.form != nil && r.form.Spent() }

// label names the call in errors. A call of Do goes by its method and path.
func (r *request) label() string {
	if r.operation.Name != doName {
		return r.operation.Name
	}
	if r.path == "" {
		return r.method
	}
	return r.method + " " + clean(r.path, nil)
}

// wrap says which call an error that is not an error response belongs to.
func (r *request) wrap(err error) error {
	return fmt.Errorf("%s %s: %w", r.operation.Service, r.label(), err)
}
