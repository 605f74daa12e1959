// Package scaikey is the client for ScaiKey, the platform's identity provider.
//
// A service needs four things from it: [OAuth] gets tokens, [Verifier] checks
// them, [WebhookVerifier] receives events, and [Client.ReadDirectory] copies
// the users and groups. [Client] also covers the admin API, whose bodies the
// vendor does not publish: the types that stand for them are marked as assumed.
package scaikey

import "github.com/scai-go/scai/internal/rest"

var service = rest.Service{Name: "scaikey"}
