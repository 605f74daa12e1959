package scai

import (
	"context"
	"log/slog"
	"net/http"
	"net/url"
	"slices"

	"github.com/scai-go/scai/internal/settings"
)

// Operation names what a request is for. It holds none of the caller's arguments.
type Operation struct {
	// Service is the package name of the client, such as "scaigrid".
	Service string
	// Name is the client method, such as "GetUser" or "Do". Each page of an All
	// iterator has the name of its List method.
	Name string
	// Route is the path's template, such as "/v1/users/{user_id}". It is empty for Do.
	Route string
}

// OperationFromContext returns the operation that a request belongs to. It is for
// the [http.RoundTripper] of a client that was given to [WithHTTPClient].
func OperationFromContext(ctx context.Context) (Operation, bool) {
	operation, ok := ctx.Value(settings.OperationKey{}).(*Operation)
	if !ok {
		return Operation{}, false
	}
	return *operation, true
}

// Call is one call as a [Middleware] sees it.
type Call struct {
	// Operation says which call it is.
	Operation Operation

	// Method is the HTTP method. It and the five fields below are read when next is called.
	Method string
	// Path is escaped, starts with a slash, and follows the base URL.
	Path string
	// Query holds the query parameters.
	Query url.Values
	// Header holds headers to send besides the client's own, under the rules of [WithHeader].
	Header http.Header
	// EditRequest, if set, gets the request's JSON body, secrets included, and returns
	// the one to send. Each middleware finds it nil, and all that are set run.
	EditRequest func(body []byte) []byte
	// EditReply is the same for the body of a 2xx reply before it is decoded, and for
	// each event of a stream. It does not see a download.
	EditReply func(body []byte) []byte

	// Attempts counts the requests made. It and the fields below are set when next returns.
	Attempts int
	// Status is the HTTP status of the last reply, or 0 if none came.
	Status int
	// RequestID finds the call in the service's logs, if the reply had one.
	RequestID string
	// TenantID is the tenant that a chain chose the credential for, if any.
	TenantID string
	// CredentialSource is a chain's choice, such as "tenant_key". It is empty without a chain.
	CredentialSource string
}

// LogValue keeps the arguments and headers out of slog output.
func (c Call) LogValue() slog.Value {
	return slog.GroupValue(
		slog.String("service", c.Operation.Service),
		slog.String("operation", c.Operation.Name),
		slog.Int("attempts", c.Attempts),
		slog.Int("status", c.Status),
		slog.String("request_id", c.RequestID),
	)
}

// Middleware wraps a call. Next gets the credential, makes every attempt and decodes
// the reply. For a stream or a download it returns when that has ended.
//
// A middleware may call next again after an error, and may return an error of its
// own. Returning nil does not make a failed call succeed.
type Middleware func(ctx context.Context, call *Call, next func(context.Context) error) error

// WithMiddleware wraps each call, inside any middleware that the client already has.
func WithMiddleware(middleware Middleware) Option {
	return func(s *settings.Settings) error {
		if middleware == nil {
			return errNil("WithMiddleware", "middleware")
		}
		s.Middleware = append(slices.Clip(s.Middleware), middleware.wrap)
		return nil
	}
}

func (m Middleware) wrap(next settings.Send) settings.Send {
	return func(ctx context.Context, shared *settings.Call, outer settings.Edits) error {
		call := &Call{Operation: Operation(shared.Operation)}
		call.load(shared)
		defer call.store(shared)

		return m(ctx, call, func(ctx context.Context) error {
			call.store(shared)
			defer call.load(shared)
			return next(ctx, shared, call.addEdits(outer))
		})
	}
}

// load copies what other middleware and the request path have set.
func (c *Call) load(shared *settings.Call) {
	c.Method = shared.Method
	c.Path = shared.Path
	c.Query = shared.Query
	c.Header = shared.Header
	c.Attempts = shared.Attempts
	c.Status = shared.Status
	c.RequestID = shared.RequestID
	c.TenantID = shared.TenantID
	c.CredentialSource = shared.CredentialSource
}

// store copies the fields that a middleware may change.
func (c *Call) store(shared *settings.Call) {
	shared.Method = c.Method
	shared.Path = c.Path
	shared.Query = c.Query
	shared.Header = c.Header
}

func (c *Call) addEdits(edits settings.Edits) settings.Edits {
	if c.EditRequest != nil {
		edits.Request = append(slices.Clip(edits.Request), c.EditRequest)
	}
	if c.EditReply != nil {
		edits.Reply = append(slices.Clip(edits.Reply), c.EditReply)
	}
	return edits
}
