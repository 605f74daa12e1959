package fake

import (
	"bytes"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
)

// target is the calls that one name in a fault or a filter stands for.
type target struct {
	operation string
	// route stands in for the operation if the name is a route, such as "GET /v1/rooms/{id}".
	route *pattern
	// streamed keeps only the calls that ask for a stream.
	streamed bool
}

// clientMethods are the hand-written client methods whose name is not that of the
// operation that they call.
var clientMethods = map[string]map[string]target{
	Grid: {
		"StreamChat":           {operation: "Chat", streamed: true},
		"StreamSessionMessage": {operation: "SendSessionMessage", streamed: true},
		"BeginLogin":           {operation: "Authorize"},
		"FinishLogin":          {operation: "ExchangeCode"},
	},
	Flow: {
		"FinishLogin": {operation: "ExchangeCode"},
	},
}

// catalog is what a fault or a filter can name in one service.
type catalog struct {
	operations []string
	// routes also has the unmodelled routes, and those of the stubs since the last reset.
	routes []pattern
}

// parse reads a route. Its last parameter spans if the service's own does, as a secret's path does.
func (c catalog) parse(route string) (pattern, error) {
	p, err := parsePattern(route)
	if err != nil {
		return pattern{}, err
	}
	if i := slices.IndexFunc(c.routes, p.sameRoute); i >= 0 && c.routes[i].spans {
		p.spans = true
	}
	return p, nil
}

// selector picks calls to one service. With no targets it picks them all.
type selector struct {
	service string
	targets []target
}

func (s selector) matches(call *arrival) bool {
	if call.Service != s.service {
		return false
	}
	return len(s.targets) == 0 || slices.ContainsFunc(s.targets, func(t target) bool { return t.matches(call) })
}

func (t target) matches(call *arrival) bool {
	if t.route != nil {
		return t.route.matches(call.Method, split(call.routePath))
	}
	return t.operation == call.Operation && (call.streamed || !t.streamed)
}

// newSelector resolves names, which commas separate, against a service's routes.
func newSelector(service, names string, known catalog) (selector, error) {
	s := selector{service: service}
	if names == "" {
		return s, nil
	}
	for name := range strings.SplitSeq(names, ",") {
		t, err := newTarget(service, strings.TrimSpace(name), known)
		if err != nil {
			return selector{}, err
		}
		s.targets = append(s.targets, t)
	}
	return s, nil
}

func newTarget(service, name string, known catalog) (target, error) {
	if strings.Contains(name, "/") {
		route, err := known.parse(name)
		if err != nil {
			return target{}, fmt.Errorf("mock: %w", err)
		}
		if !slices.ContainsFunc(known.routes, route.overlaps) {
			return target{}, fmt.Errorf("mock: %s has no route %q, and has had no stub for it", service, name)
		}
		return target{route: &route}, nil
	}
	t := resolve(service, name, known.operations)
	if !slices.Contains(known.operations, t.operation) {
		all := strings.Join(Set(known.operations), ", ")
		return target{}, fmt.Errorf("mock: %s has no operation %q; it has %s", service, name, all)
	}
	return t, nil
}

func resolve(service, name string, operations []string) target {
	if slices.Contains(operations, name) {
		return target{operation: name}
	}
	if items, isIterator := strings.CutPrefix(name, "All"); isIterator {
		return target{operation: "List" + items}
	}
	return clientMethods[service][name]
}

// asksForStream reports whether a request's body has "stream": true.
func asksForStream(body []byte) bool {
	if !bytes.Contains(body, []byte(`"stream"`)) {
		return false
	}
	var request struct {
		Stream bool `json:"stream"`
	}
	err := json.Unmarshal(body, &request)
	return err == nil && request.Stream
}
