// Package scaigrid is the client for ScaiGrid, the platform's gateway to AI models. It covers models, chat
// and stored sessions, embeddings, images, audio, usage, budgets, webhooks and access control. It also
// manages and invokes Cores. A Core is a program that ScaiGrid runs, such as a flow (a graph of steps) that
// was deployed from ScaiFlow.
//
// The vendor does not publish ScaiGrid's own formats for tools, images in a chat, or structured output. For
// those, use an OpenAI SDK with the transport of package authchain.
//
// # Authentication
//
// A service passes its API key to [scai.StaticToken]. A person signs in with [Client.BeginLogin] and
// [Client.FinishLogin], and then makes calls with [Client.UserCredential].
//
// ScaiGrid bills the owner of the credential. To account for usage by end user, pass that user's own
// credential to [Client.With]. ScaiGrid ignores a header that names the user, so such a header is useful
// only to your own usage pipeline.
//
// # Assumed types
//
// The vendor publishes most request formats but few reply formats. Types and fields that are not published
// are marked as assumed.
package scaigrid

import "github.com/scai-go/scai/internal/rest"

var service = rest.Service{
	Name: "scaigrid",
	// These are never retried, although other codes with the same status are.
	FinalCodes:  []string{CodeBudgetExceeded, CodeQuotaExceeded, CodeUpstreamShapeMismatch},
	FindFailure: findAnswerFailure,
	CheckResult: checkResult,
}
