package fake

import (
	"net/http"
	"net/url"
	"slices"
	"strings"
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

// Route is an operation and its handler. P is the service's idea of a caller.
type Route[P any] struct {
	Operation
	Serve func(*Call[P]) (any, error)

	segments []string
}

// router is used in place of http.ServeMux, which redirects paths that a service
// refuses, and panics on routes that overlap as some of the vendor's do.
type router[P any] []Route[P]

func newRouter[P any](routes []Route[P]) router[P] {
	for i := range routes {
		routes[i].segments = split(routes[i].Path)
	}
	// A literal comes before a parameter in the same place.
	slices.SortStableFunc(routes, func(a, b Route[P]) int {
		return slices.CompareFunc(a.segments, b.segments, strings.Compare) // "{" sorts after letters.
	})
	return routes
}

func split(path string) []string {
	return strings.Split(strings.TrimSuffix(strings.TrimPrefix(path, "/"), "/"), "/")
}

// find returns the route for an escaped path, or else the status to refuse with.
func (r router[P]) find(method, path string, internal bool) (*Route[P], []string, int) {
	segments := split(path)
	status := http.StatusNotFound
	for i := range r {
		route := &r[i]
		if route.Internal && !internal || !route.fits(segments) {
			continue
		}
		args, valid := route.args(segments)
		if !valid {
			continue
		}
		if route.Method == method {
			return route, args, 0
		}
		status = http.StatusMethodNotAllowed
	}
	return nil, nil, status
}

func isParameter(segment string) bool { return strings.HasPrefix(segment, "{") }

// fits reports whether a path has the route's length and its literal segments.
func (r *Route[P]) fits(segments []string) bool {
	if len(segments) < len(r.segments) || len(segments) > len(r.segments) && !r.Spans {
		return false
	}
	for i, want := range r.segments {
		if segments[i] != want && !isParameter(want) {
			return false
		}
	}
	return true
}

// args returns the parameters of a path that fits. One that is empty or badly escaped is not valid.
func (r *Route[P]) args(segments []string) (args []string, valid bool) {
	for i, want := range r.segments {
		if !isParameter(want) {
			continue
		}
		escaped := segments[i]
		if i == len(r.segments)-1 {
			escaped = strings.Join(segments[i:], "/")
		}
		arg, err := url.PathUnescape(escaped)
		if err != nil || arg == "" {
			return nil, false
		}
		args = append(args, arg)
	}
	return args, true
}
