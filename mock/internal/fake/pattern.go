package fake

import (
	"cmp"
	"fmt"
	"net/url"
	"regexp"
	"slices"
	"strings"
)

// pattern is a method and a path with parameters, such as GET /v1/rooms/{id}.
type pattern struct {
	method   string
	segments []string
	// spans lets the last parameter take the rest of the path.
	spans bool
}

var (
	routeShape     = regexp.MustCompile(`^(GET|HEAD|POST|PUT|PATCH|DELETE) (/[^\s?#]*)$`)
	parameterShape = regexp.MustCompile(`^\{(\w+)(\.\.\.)?\}[^{}]*$`)
)

// parsePattern reads a route as a user writes it. A last parameter such as {path...} spans.
func parsePattern(route string) (pattern, error) {
	parts := routeShape.FindStringSubmatch(route)
	if parts == nil {
		const example = "GET /v1/rooms/{id}"
		return pattern{}, fmt.Errorf("%q is not a method and a path with no query, such as %q", route, example)
	}
	p := pattern{method: parts[1], segments: split(parts[2]), spans: strings.HasSuffix(route, "...}")}
	for i, segment := range p.segments {
		if strings.ContainsAny(segment, "{}") && !parameterShape.MatchString(segment) {
			return pattern{}, fmt.Errorf("%q in %q is not a parameter such as {id}", segment, route)
		}
		if strings.Contains(segment, "...}") && i < len(p.segments)-1 {
			return pattern{}, fmt.Errorf("%q must be at the end of %q", segment, route)
		}
	}
	return p, nil
}

func split(path string) []string {
	return strings.Split(strings.TrimSuffix(strings.TrimPrefix(path, "/"), "/"), "/")
}

func isParameter(segment string) bool { return strings.HasPrefix(segment, "{") }

// path returns the pattern without its method.
func (p pattern) path() string { return "/" + strings.Join(p.segments, "/") }

// names returns the names of the parameters, in order.
func (p pattern) names() []string {
	var names []string
	for _, segment := range p.segments {
		if parts := parameterShape.FindStringSubmatch(segment); parts != nil {
			names = append(names, parts[1])
		}
	}
	return names
}

// sameRoute reports whether two patterns differ only in how they write their parameters.
func (p pattern) sameRoute(other pattern) bool {
	return p.method == other.method && slices.EqualFunc(p.segments, other.segments, func(a, b string) bool {
		return a == b || isParameter(a) && isParameter(b)
	})
}

// overlaps reports whether one of two patterns fits whatever the other does.
func (p pattern) overlaps(other pattern) bool {
	return p.method == other.method && (p.hasLiteralsOf(other.segments) || other.hasLiteralsOf(p.segments))
}

// compare sorts the more specific pattern first: a literal comes before a parameter in the same
// place, and that before a parameter that spans.
func (p pattern) compare(other pattern) int {
	for i := range min(len(p.segments), len(other.segments)) {
		if order := cmp.Compare(p.breadth(i), other.breadth(i)); order != 0 {
			return order
		}
	}
	return cmp.Compare(len(p.segments), len(other.segments))
}

// breadth ranks how much a segment matches.
func (p pattern) breadth(i int) int {
	switch {
	case !isParameter(p.segments[i]):
		return 0
	case p.spans && i == len(p.segments)-1:
		return 2
	}
	return 1
}

// matches reports whether the pattern fits a request.
func (p pattern) matches(method string, segments []string) bool {
	_, fits := p.args(segments)
	return fits && p.method == method
}

// args returns the parameters of an escaped path, if it fits. An empty or badly escaped one does not.
func (p pattern) args(segments []string) (args []string, fits bool) {
	if !p.hasLiteralsOf(segments) {
		return nil, false
	}
	for i, want := range p.segments {
		if !isParameter(want) {
			continue
		}
		escaped := segments[i]
		if i == len(p.segments)-1 {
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

// hasLiteralsOf reports whether a path has the pattern's length and its literal segments.
func (p pattern) hasLiteralsOf(segments []string) bool {
	if len(segments) < len(p.segments) || len(segments) > len(p.segments) && !p.spans {
		return false
	}
	for i, want := range p.segments {
		if segments[i] != want && !isParameter(want) {
			return false
		}
	}
	return true
}
