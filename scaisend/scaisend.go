// Package scaisend is the client for ScaiSend, the platform's service for transactional email.
//
// The credential determines the tenant, which is the customer organization that a call acts for. An
// sg_live_ or sg_test_ key belongs to one tenant, and a user's JWT names one. While that tenant is
// suspended, every call fails with [CodeTenantSuspended].
//
// This package has no verifier for ScaiSend's webhooks. The vendor's docs mention HMAC-SHA256, but do not
// give the header, the signed message or the encoding of the digest, and a guessed check would not be real
// protection. Decode a delivery into an [Event]. Then confirm it with [Client.GetMessage], or verify it as
// your deployment's documentation describes.
package scaisend

import (
	"net/http"
	"regexp"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/rest"
)

// CodeTenantSuspended is the [scai.Error.Code] of a call by a suspended tenant.
// ScaiSend's other error responses have no code.
const CodeTenantSuspended = "TENANT_SUSPENDED"

var service = rest.Service{Name: "scaisend", Refine: findSuspension}

var suspension = regexp.MustCompile(`(?i)\btenant[ _](is )?suspended\b`)

// findSuspension detects a suspension from the message, because ScaiSend's error bodies have no code field.
func findSuspension(e *scai.Error) {
	found := suspension.MatchString(e.Message)
	for _, problem := range e.Problems {
		found = found || suspension.MatchString(problem.Message)
	}
	if found && e.Status == http.StatusForbidden {
		e.Code = CodeTenantSuspended
	}
}
