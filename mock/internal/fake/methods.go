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

// selector picks calls to one service. With no targets it picks them all.
type selector struct {
	service string
	targets []target
}

func (s selector) matches(call *arrival) bool {
	if call.Service != s.service {
		return false
	}
	return len(s.targets) == 0 || slices.ContainsFunc(s.targets, func(t target) bool {
		return t.operation == call.Operation && (call.streamed || !t.streamed)
	})
}

// newSelector resolves names, which commas separate, against a service's operations.
func newSelector(service, names string, operations []string) (selector, error) {
	s := selector{service: service}
	if names == "" {
		return s, nil
	}
	for name := range strings.SplitSeq(names, ",") {
		name = strings.TrimSpace(name)
		t := resolve(service, name, operations)
		if !slices.Contains(operations, t.operation) {
			known := strings.Join(Set(operations), ", ")
			return selector{}, fmt.Errorf("mock: %s has no operation %q; it has %s", service, name, known)
		}
		s.targets = append(s.targets, t)
	}
	return s, nil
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
