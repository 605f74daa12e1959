package fake

import (
	"net/http"
	"sync"

	"github.com/scai-go/scai"
)

// unmodelledRoute is a published route that has no handler.
type unmodelledRoute struct {
	route string // Such as "GET /v1/rooms/{room_id}".
	open  bool
}

// unmodelledOperations is parsed once, since every platform and every reset needs it.
var unmodelledOperations = sync.OnceValue(func() map[string][]Operation {
	operations := map[string][]Operation{}
	for service, routes := range unmodelled {
		for _, r := range routes {
			op := operationOf(r.route, must(parsePattern(r.route)))
			op.Open = r.open
			operations[service] = append(operations[service], op)
		}
	}
	return operations
})

// operationOf describes a route that no spec has an operation for. It takes any valid credential.
func operationOf(route string, p pattern) Operation {
	return Operation{Name: route, Method: p.method, Path: p.path(), Spans: p.spans, Permission: "any"}
}

// withUnmodelled adds a service's unmodelled routes to its own.
func withUnmodelled[P any](service string, routes []Route[P]) []Route[P] {
	for _, op := range unmodelledOperations()[service] {
		routes = append(routes, Route[P]{Operation: op})
	}
	return routes
}

func notModelled(service, route string) *scai.Error {
	const message = "The vendor publishes %s, but the fake %s does not model it. " +
		"Answer it with a stub: Platform.Stub in Go, or POST /stubs on scaimock's control API"
	return Errorf(http.StatusNotImplemented, "", message, route, service)
}
