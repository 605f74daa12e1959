// Package scaigrid is the client for ScaiGrid, the platform's AI gateway: models,
// chat and stored sessions, embeddings, images and audio, usage and budgets, Cores,
// webhooks, and who may use them. For tools, images in a chat and structured output,
// whose native shapes are not published, run an OpenAI SDK on the transport of package
// authchain.
//
// Automation calls it with an API key, in [scai.StaticToken]. A person signs in
// with [Client.BeginLogin] and [Client.FinishLogin], and then calls it with
// [Client.UserCredential]. A backend that works for many end users has two ways
// to tell them apart, and [Client.With] serves both: its own token with a header
// that names the user, or each user's own key.
//
// The vendor publishes most requests but few replies. The types that stand for
// the rest are marked as assumed.
package scaigrid

import "github.com/scai-go/scai/internal/rest"

var service = rest.Service{
	Name: "scaigrid",
	// These share a status with codes that are worth retrying.
	FinalCodes:  []string{CodeBudgetExceeded, CodeQuotaExceeded, CodeUpstreamShapeMismatch},
	FindFailure: findAnswerFailure,
	CheckResult: checkResult,
}
