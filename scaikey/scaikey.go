// Package scaikey is the client for ScaiKey, the platform's identity provider. ScaiKey holds users, groups
// and applications. Users and groups belong to a tenant, which is one customer organization, and each
// tenant belongs to a partner.
//
// Most services need these four parts:
//
//   - [OAuth] obtains tokens.
//   - [Verifier] checks tokens.
//   - [WebhookVerifier] receives events.
//   - [Client.ReadDirectory] copies a tenant's users and groups.
//
// [Client] also covers the admin API. The vendor does not publish its request and reply bodies, so their
// types are marked as assumed.
package scaikey

import "github.com/scai-go/scai/internal/rest"

var service = rest.Service{Name: "scaikey"}
