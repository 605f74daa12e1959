// Package scai contains what the clients of the ScaiLabs AI platform have in common: errors, options,
// credentials, and the types for secrets, times and pages.
//
// Each service has its own client package:
//
//   - scaiflow stores and deploys flows. A flow is a graph of steps, such as model calls and human
//     approvals.
//   - scaigrid calls AI models and runs Cores. A Core is the program that a deployed flow becomes.
//   - scaikey signs users in and manages users, groups and tenants. A tenant is one customer organization.
//   - scaivault stores secrets and issues certificates.
//   - scaisend sends email.
//
// Package authchain chooses between a user's token and a tenant's API key for each call. Package otelscai
// reports calls to OpenTelemetry. Package mock is a fake of the whole platform for tests.
//
// # Assumptions and drift
//
// This SDK is not made by the vendor, and has never been run against a real deployment. The doc comments
// say which routes and fields are assumed. A difference between a reply and what the SDK expects is called
// a [Drift]. Use [WithDriftHandler] to detect drifts, and [WithMiddleware] to correct a request or a reply.
//
// # Webhooks
//
// The packages scaikey, scaivault and scaigrid each have a WebhookVerifier. All three follow these rules:
//
//   - A delivery must be signed with one of the configured secrets, and its timestamp must be within 300
//     seconds of the current time. Otherwise the error matches [ErrUnauthorized]. ScaiGrid does not sign
//     its timestamp, so its verifier makes a weaker check.
//   - The body can be at most 4 MiB. Otherwise the error matches [ErrTooLarge].
//   - The event has already happened, so the body is decoded like the reply to a write. A field that cannot
//     be decoded is left zero, unless it is required or it decides access. Then the delivery is rejected.
//     WebhookConfig.OnDrift can override either result.
//   - The HTTP handler passes every verified event to your function, including events of unknown types. It
//     responds with 200 if the function returns nil, and otherwise with 500, so that the service sends the
//     event again. It responds with 405 to a method other than POST, 413 to a body that is too large, and
//     400 to any other delivery that it rejects.
package scai
