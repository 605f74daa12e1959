// Package rest is the one request path of all five clients. A call travels through
// the files in this order:
//
//   - call.go: a generated method fills in a [Call], which becomes a request.
//     url.go keeps its arguments from changing the route.
//   - middleware.go: the user's middleware wraps all that follows.
//   - send.go: the request gets a credential (credential.go), and goes out once
//     more if a 401 renews that.
//   - exchange.go: the attempts with one credential. loop.go makes them, and retry.go judges each.
//   - attempt.go: one attempt, which reads the whole reply within the limit of timeout.go.
//     live.go is its like for a reply that the caller reads as it arrives, and
//     upload.go keeps a file that stalls from outlasting the limit.
//   - refusal.go: a reply that is no 2xx becomes a [scai.Error], which scrub.go
//     makes safe to log.
//   - object.go, list.go, stream.go, download.go, tokens.go and do.go: a 2xx reply
//     becomes the method's result. drift.go decides what a difference from the spec means.
//   - paging.go and iterate.go: a page says whether another follows, and an iterator asks for it.
package rest
