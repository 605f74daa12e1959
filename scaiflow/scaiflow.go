// Package scaiflow is the client for ScaiFlow, which stores flows and deploys them
// to ScaiGrid as Cores. Its base URL may end in /api or /api/v1, or in neither.
//
// Make a graph with [NewGraph], a [Builder] or [ParseGraph], deploy it with [Client.Apply],
// and follow a run with [Client.WaitForRun].
//
// The credential is a user's ScaiKey token. ScaiFlow takes no API key and no service token,
// so a CI job needs a user's stored session: see [Client.SessionCredential] and
// docs/guides/flows.md. Up to three things decide whether a call is allowed, and each method
// says which it needs:
//
//   - the token's permissions, scaicore:view and scaicore:manage;
//   - the caller's [Level] on the flow, written as acl:edit. The owner, the
//     tenant's admins and the super admins have acl:admin without an entry;
//   - the caller's [Role], where a super admin counts as a tenant admin.
package scaiflow

import "github.com/scai-go/scai/internal/rest"

var service = rest.Service{
	Name:         "scaiflow",
	BaseSuffixes: []string{"/api/v1", "/api"},
	CheckResult:  checkResult,
}
