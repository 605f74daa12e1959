package scai

import (
	"context"
	"log/slog"
	"net/http"
	"net/url"
	"slices"

	"github.com/scai-go/scai/internal/settings"
)

// Operation identifies the client method that made a request. It contains none of the caller's arguments.
type Operation struct {
	// Service is the package name of the client, such as "scaigrid".
	Service string
	// Name is the client method, such as "GetUser" or "Do". An All iterator reports each page under the
	// name of its List method.
	Name string
	// Route is the path's template, such as "/v1/users/{user_id}". It is empty for Do.
	Route string
}

// OperationFromContext returns the operation that a request belongs to. Call it with the request's context
// in the [http.RoundTripper] of a client that you pass to [WithHTTPClient].
func OperationFromContext(ctx context.Context) (Operation, bool) {
	operation, ok := ctx.Value(settings.OperationKey{}).(*Operation)
	if !ok {
		return Operation{}, false
	}
	return *operation, true
}

// Call describes one call to a [Middleware].
type Call struct {
	// Operation identifies the client method.
	Operation Operation

	// Method is the HTTP method. A middleware can change it and the next five fields before it calls next.
	Method string
	// Path is the escaped path that is appended to the base URL. It starts with a slash.
	Path string
	// Query holds the query parameters.
	Query url.Values
	// Header holds headers to send in addition to the client's own. The rules of [WithHeader] apply.
	Header http.Header
	// EditRequest, if set, receives the request's JSON body, including any secrets, and returns the body to
	// send. It starts as nil in each middleware, and the functions of all middleware are applied.
	EditRequest func(body []byte) []byte
	// EditReply does the same for the body of a 2xx reply before it is decoded, and for each event of a
	// stream. It is not called for a download.
	EditReply func(body []byte) []byte

	// Attempts is the number of attempts made. It and the fields below are set when next returns.
	Attempts int
	// Status is the HTTP status of the last reply, or 0 if there was no reply.
	Status int
	// RequestID identifies the call in the service's logs. It is empty if the reply had no request id.
	RequestID string
	// TenantID is the tenant for which package authchain chose the credential, if any.
	TenantID string
	// CredentialSource is the kind of credential that package authchain chose, such as "tenant_key". It is
	// empty for other clients.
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

// Middleware wraps a call. The next function obtains the credential, makes all attempts and decodes the
// reply. For a stream or a download, next returns when the stream or download has ended.
//
// A middleware can call next again after an error, and can return its own error. Returning nil does not
// make a failed call succeed.
type Middleware func(ctx context.Context, call *Call, next func(context.Context) error) error

// WithMiddleware adds a middleware to every call. It runs inside any middleware that the client already
// has.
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
