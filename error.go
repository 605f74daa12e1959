package scai

import (
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"strings"
	"time"
)

// Kinds of failure, for [errors.Is].
var (
	// ErrUnauthorized matches a 401, a rejected authorization code or refresh token, and a call that needs
	// a credential on a client that has none.
	ErrUnauthorized = errors.New("unauthorized")
	// ErrForbidden matches a 403.
	ErrForbidden = errors.New("forbidden")
	// ErrNotFound matches a 404.
	ErrNotFound = errors.New("not found")
	// ErrConflict matches a 409.
	ErrConflict = errors.New("conflict")
	// ErrRateLimited matches a 429.
	ErrRateLimited = errors.New("rate limited")
	// ErrTooLarge matches a 413, and a reply, stream event, webhook body or
	// token beyond the SDK's size limit.
	ErrTooLarge = errors.New("too large")
)

// CodeUnexpectedReply is the [Error.Code] of a reply that was neither an error
// response nor the body that the operation promises. A write may have taken effect.
const CodeUnexpectedReply = "unexpected_reply"

// Error is an error response from a service or from a proxy in front of it. It is safe to log: if the
// response repeats secrets from the request, they are removed.
type Error struct {
	// Service is the package name of the client, such as "scaigrid".
	Service string
	// Operation is the client method, such as "GetUser".
	Operation string
	// Status is the HTTP status.
	Status int
	// Code is the service's machine-readable error code. Many responses have none.
	Code string
	// Message is the human-readable description.
	Message string
	// Fix is the service's hint on what to do, if it gave one.
	Fix string
	// RequestID identifies the call in the service's logs.
	RequestID string
	// RetryAfter is how long the service asked the caller to wait.
	RetryAfter time.Duration
	// Problems lists what was wrong with the request, field by field.
	Problems []Problem
	// Details holds additional keys that come with some codes, such as "path" or "queue". A value that is
	// not a string is given as JSON.
	Details map[string]string
	// CredentialSource is the credential that a chain chose for the call: "user_jwt",
	// "tenant_key" or "dev_key". It is empty without a chain.
	CredentialSource string
}

// Problem is one thing wrong with a request.
type Problem struct {
	// Field is a dotted path such as "rules.0.permissions". It may be empty.
	Field string
	// Message says what is wrong.
	Message string
}

// Error describes the response on one line.
func (e *Error) Error() string {
	var b strings.Builder
	where := strings.TrimSpace(e.Service + " " + e.Operation)
	if where != "" {
		b.WriteString(where + ": ")
	}
	b.WriteString(strings.TrimSpace(fmt.Sprintf("%d %s", e.Status, e.Code)))
	if e.Message != "" {
		b.WriteString(": " + e.Message)
	}
	for _, p := range e.Problems {
		switch {
		case p.Field != "":
			fmt.Fprintf(&b, "; %s: %s", p.Field, p.Message)
		case p.Message != e.Message:
			b.WriteString("; " + p.Message)
		}
	}
	if e.Fix != "" {
		b.WriteString("; fix: " + e.Fix)
	}
	if e.RetryAfter > 0 {
		fmt.Fprintf(&b, "; retry after %s", e.RetryAfter)
	}
	if e.CredentialSource != "" {
		b.WriteString("; credential: " + e.CredentialSource)
	}
	if e.RequestID != "" {
		fmt.Fprintf(&b, " (request %s)", e.RequestID)
	}
	return b.String()
}

// LogValue implements [slog.LogValuer]. It returns the fields that are not empty as a group.
func (e *Error) LogValue() slog.Value {
	var attrs []slog.Attr
	add := func(key, value string) {
		if value != "" {
			attrs = append(attrs, slog.String(key, value))
		}
	}
	add("service", e.Service)
	add("operation", e.Operation)
	attrs = append(attrs, slog.Int("status", e.Status))
	add("code", e.Code)
	add("message", e.Message)
	add("fix", e.Fix)
	add("request_id", e.RequestID)
	add("credential_source", e.CredentialSource)
	if e.RetryAfter > 0 {
		attrs = append(attrs, slog.Duration("retry_after", e.RetryAfter))
	}
	if len(e.Problems) > 0 {
		attrs = append(attrs, slog.Any("problems", e.Problems))
	}
	if len(e.Details) > 0 {
		attrs = append(attrs, slog.Any("details", e.Details))
	}
	return slog.GroupValue(attrs...)
}

var errorKinds = map[int]error{
	http.StatusUnauthorized:          ErrUnauthorized,
	http.StatusForbidden:             ErrForbidden,
	http.StatusNotFound:              ErrNotFound,
	http.StatusConflict:              ErrConflict,
	http.StatusRequestEntityTooLarge: ErrTooLarge,
	http.StatusTooManyRequests:       ErrRateLimited,
}

// Is reports whether target is the Err variable for the error's status. OAuth's invalid_grant has status
// 400, but matches [ErrUnauthorized].
func (e *Error) Is(target error) bool {
	if e.Code == "invalid_grant" && target == ErrUnauthorized {
		return true
	}
	kind, ok := errorKinds[e.Status]
	return ok && kind == target
}
