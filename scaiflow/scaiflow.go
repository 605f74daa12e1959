// Package scaiflow is the client for ScaiFlow, which stores and deploys flows. A flow is a
// graph of steps, such as model calls and human approvals. Deploying a flow creates a Core,
// the program that ScaiGrid runs.
//
// Make a graph with [NewGraph], a [Builder] or [ParseGraph], deploy it with [Client.Apply],
// and follow a run with [Client.WaitForRun]. The base URL works with or without /api or
// /api/v1 at its end.
//
// # Access
//
// The credential is a user's ScaiKey token. ScaiFlow accepts no API key and no service token,
// so a CI job needs a user's stored session: see [Client.SessionCredential] and
// docs/guides/flows.md. Each method's comment says which of these it requires:
//
//   - A permission in the token: scaicore:view or scaicore:manage.
//   - A [Level] of access to the flow, written for example as acl:edit. The flow's owner, the
//     tenant's admins and the super admins have acl:admin without an entry in its access list.
//   - A [Role]. A super admin also counts as a tenant admin.
package scaiflow

import "github.com/scai-go/scai/internal/rest"

var service = rest.Service{
	Name:         "scaiflow",
	BaseSuffixes: []string{"/api/v1", "/api"},
	CheckResult:  checkResult,
}
