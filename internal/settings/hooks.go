package settings

import (
	"context"
	"net/http"
	"net/url"
)

// Package scai declares the public forms of these types and converts between the two. They
// cannot be aliases, because the documentation of an alias does not show its fields.

// Operation has the fields of scai.Operation.
type Operation struct {
	Service, Name, Route string
}

// Call is the state of a call that all of its middleware share. See scai.Call.
type Call struct {
	Operation Operation

	Method, Path string
	Query        url.Values
	Header       http.Header

	Attempts, Status                      int
	RequestID, TenantID, CredentialSource string
}

// Edits are the functions that the middleware have set to change bodies, outermost first.
type Edits struct {
	Request, Reply []func(body []byte) []byte
}

// Send makes a call, and records its result in the call.
type Send func(ctx context.Context, call *Call, edits Edits) error

// Middleware wraps a Send.
type Middleware func(next Send) Send

// Drift has the fields of scai.Drift.
type Drift struct {
	Service, Operation, Field, Expected, Got string
	Fatal                                    bool
}

// Verdict has the values of scai.Verdict.
type Verdict int

// DriftHandler decides what a drift means for its call.
type DriftHandler func(ctx context.Context, drift Drift) Verdict
