// Package rest is the one request path of all five clients. A call passes through
// the files in this order:
//
//   - call.go: a generated method fills in a [Call], which becomes a request.
//     url.go keeps its arguments from changing the route.
//   - middleware.go: the user's middleware wraps everything that follows.
//   - send.go: the request gets a credential (credential.go). After a 401 it is sent
//     once more, if the credential can be renewed.
//   - exchange.go: the attempts with one credential. loop.go makes them, and retry.go
//     decides whether another follows.
//   - attempt.go: one attempt, which reads the whole reply before its timeout. live.go
//     does the same for a reply that the caller reads as it arrives. header.go and
//     connection.go prepare the request, and upload.go interrupts a file that stalls.
//   - error.go: a reply that is not a 2xx becomes a [scai.Error], which scrub.go
//     makes safe to log.
//   - object.go, list.go, stream.go, download.go, tokens.go and do.go: package decode
//     turns a 2xx reply into the method's result. drift.go reports what differed.
//   - iterate.go: an iterator asks for each page of a list.
package rest
