// Package scaisend is the client for ScaiSend, the platform's mail service.
//
// The credential alone picks the tenant: an sg_live_ or sg_test_ key belongs to
// one, and a user's JWT names one. While that tenant is suspended, every call
// fails with [CodeTenantSuspended].
//
// There is no verifier for ScaiSend's outbound webhooks. The vendor's pages that
// this SDK is written from name HMAC-SHA256, but not the header, the signed text
// or the digest's encoding, and a guessed check would only look like protection.
// Decode a delivery into an [Event], and confirm it with [Client.GetMessage] or
// verify it by your deployment's own documentation.
package scaisend

import (
	"net/http"
	"regexp"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/rest"
)

// CodeTenantSuspended is the [scai.Error.Code] of a call by a suspended tenant.
// ScaiSend's other refusals have no code.
const CodeTenantSuspended = "TENANT_SUSPENDED"

var service = rest.Service{Name: "scaisend", Refine: findSuspension}

var suspension = regexp.MustCompile(`(?i)\btenant[ _](is )?suspended\b`)

// findSuspension reads the text, since no error body has a field for a code.
func findSuspension(e *scai.Error) {
	found := suspension.MatchString(e.Message)
	for _, problem := range e.Problems {
		found = found || suspension.MatchString(problem.Message)
	}
	if found && e.Status == http.StatusForbidden {
		e.Code = CodeTenantSuspended
	}
}
