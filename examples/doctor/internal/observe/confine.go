package observe

import (
	"net/url"
	"slices"
	"strings"
)

// addressesOnlyOwn reports whether each object that a write's path names belongs to the run.
func (o *observation) addressesOnlyOwn() bool {
	owns := func(escaped string) bool {
		id, err := url.PathUnescape(escaped)
		return err == nil && id != "" && o.intent.owns != nil && o.intent.owns(id)
	}
	route := o.call.Operation.Route
	if op, known := o.operation(); known && route == "" {
		route = op.Path
	}
	if route == "" { // The spec lacks the route, so any segment may be the id.
		return slices.ContainsFunc(strings.Split(o.call.Path, "/"), owns)
	}

	template := strings.Split(route, "/")
	segments := strings.SplitN(o.call.Path, "/", len(template)) // The last argument may contain slashes.
	for i, part := range template {
		// A tenant that only holds the addressed object is not changed itself.
		isContainer := part == "{tenant_id}" && strings.Count(route, "{") > 1
		if strings.Contains(part, "{") && !isContainer && (i >= len(segments) || !owns(segments[i])) {
			return false
		}
	}
	return true
}
