package fake

import (
	"net/http"
	"slices"
)

// Operation is what the spec says about a route.
type Operation struct {
	Name, Method, Path string
	// Spans lets the last parameter take the rest of the path.
	Spans  bool
	Status int
	// Open routes are neither authenticated nor authorized.
	Open bool
	// Internal routes exist only for the other fakes.
	Internal   bool
	Permission string
	// Envelope, if set, puts an object under "data".
	Envelope string
	// ListAt is the dotted path of a list's items.
	ListAt string
}

func (o Operation) pattern() pattern {
	return pattern{method: o.Method, segments: split(o.Path), spans: o.Spans}
}

// Route is an operation and its handler. P is the service's idea of a caller.
type Route[P any] struct {
	Operation
	// Serve is nil for a route that the vendor publishes and the fake does not model.
	Serve func(*Call[P]) (any, error)

	parsed pattern
}

// router is used in place of http.ServeMux, which redirects paths that a service
// rejects, and panics on routes that overlap as some of the vendor's do.
type router[P any] []Route[P]

func newRouter[P any](routes []Route[P]) router[P] {
	for i := range routes {
		routes[i].parsed = routes[i].pattern()
	}
	slices.SortStableFunc(routes, func(a, b Route[P]) int { return a.parsed.compare(b.parsed) })
	return routes
}

// find returns the route for the segments of an escaped path, or else the error status.
func (r router[P]) find(method string, segments []string, internal bool) (*Route[P], []string, int) {
	status := http.StatusNotFound
	for i := range r {
		route := &r[i]
		if route.Internal && !internal {
			continue
		}
		args, fits := route.parsed.args(segments)
		if !fits {
			continue
		}
		if route.Method == method {
			return route, args, 0
		}
		status = http.StatusMethodNotAllowed
	}
	return nil, nil, status
}
