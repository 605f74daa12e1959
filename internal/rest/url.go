package rest

import (
	"cmp"
	"errors"
	"fmt"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// ParseBase checks a base URL and drops the slash at its end. Its errors do not
// repeat the URL, which may hold a password or be a key in the wrong variable.
func ParseBase(raw string) (*url.URL, error) {
	const form = "write it as https://host or https://host/prefix"
	raw = strings.TrimRight(strings.TrimSpace(raw), "/")
	base, err := url.Parse(raw)
	switch {
	case raw == "":
		return nil, errors.New("the base URL is empty; " + form)
	case err != nil:
		return nil, errors.New("the base URL is malformed; " + form)
	case base.Scheme != "http" && base.Scheme != "https":
		return nil, errors.New("the base URL has no http or https scheme; " + form)
	case base.Hostname() == "":
		return nil, errors.New("the base URL has no host; " + form)
	case base.User != nil:
		return nil, errors.New("the base URL holds a user name or password; remove it and pass a credential")
	case strings.ContainsAny(raw, "?#"):
		return nil, errors.New("the base URL has a query or a fragment; " + form)
	case hasDotSegment(base.Path):
		return nil, errors.New(`the base URL has a "." or ".." segment; ` + form)
	}
	if _, err := strconv.ParseUint(cmp.Or(base.Port(), "0"), 10, 16); err != nil {
		return nil, errors.New("the base URL's port is above 65535; " + form)
	}
	return base, nil
}

// Origin returns the scheme, host and port of u in a form that compares with ==.
func Origin(u *url.URL) string {
	port := u.Port()
	if port == "" {
		port = "80"
		if u.Scheme == "https" {
			port = "443"
		}
	}
	return u.Scheme + "://" + strings.ToLower(u.Hostname()) + ":" + port
}

// Arg is the value of one path parameter.
type Arg struct {
	Value string
	// Slashes says what becomes of a slash: "keep" for a parameter that spans
	// segments, "escape" for %2F. Otherwise it is rejected, because the services
	// decode %2F before they route.
	Slashes string
	// Reserved lists values that name another route in this position.
	Reserved []string
}

func (a Arg) escape() (string, error) {
	switch {
	case a.Value == "":
		return "", errors.New("is empty")
	case !utf8.ValidString(a.Value):
		return "", errors.New("is not UTF-8")
	case slices.Contains(a.Reserved, a.Value):
		return "", fmt.Errorf("is %q, which names another route", a.Value)
	case a.Slashes == "" && strings.Contains(a.Value, "/"):
		return "", errors.New("holds a slash, which would address another resource")
	case hasDotSegment(a.Value):
		return "", errors.New(`has a "." or ".." segment, which would address another resource`)
	case a.Value[0] == '/' || strings.HasSuffix(a.Value, "/") || strings.Contains(a.Value, "//"):
		return "", errors.New("has an empty segment; remove the extra slash")
	}
	escaped := url.PathEscape(a.Value)
	if a.Slashes == "keep" {
		escaped = strings.ReplaceAll(escaped, "%2F", "/")
	}
	return escaped, nil
}

// Expand fills the {parameters} of a path in order, and returns it escaped.
func Expand(template string, args ...Arg) (string, error) {
	if len(args) == 0 {
		return template, nil
	}
	var path strings.Builder
	path.Grow(len(template) + 32)
	for _, arg := range args {
		literal, rest, _ := strings.Cut(template, "{")
		name, rest, _ := strings.Cut(rest, "}")
		escaped, err := arg.escape()
		if err != nil {
			return "", fmt.Errorf("%s %w", name, err)
		}
		path.WriteString(literal)
		path.WriteString(escaped)
		template = rest
	}
	path.WriteString(template)
	return path.String(), nil
}

var errMalformedPath = errors.New("the path is malformed; escape its parts with net/url")

// splitTarget checks a path that the caller wrote, with an optional query.
func splitTarget(target string) (path string, query url.Values, err error) {
	u, err := url.Parse(target)
	if err != nil || strings.Contains(target, "#") {
		return "", nil, errMalformedPath
	}
	query, err = url.ParseQuery(u.RawQuery)
	switch {
	case err != nil:
		return "", nil, errMalformedPath
	case !strings.HasPrefix(target, "/") || strings.HasPrefix(target, "//"):
		return "", nil, errors.New("the path must start with one slash; it is added to the base URL")
	case hasDotSegment(u.Path):
		return "", nil, errors.New(`the path has a "." or ".." segment`)
	}
	return u.EscapedPath(), query, nil
}

func hasDotSegment(path string) bool {
	for segment := range strings.SplitSeq(path, "/") {
		if segment == "." || segment == ".." {
			return true
		}
	}
	return false
}

// join adds an escaped path and a query to base.
func join(base *url.URL, path string, query url.Values) url.URL {
	u := *base
	u.Path = base.Path + path
	u.RawQuery = query.Encode()
	if base.RawPath != "" || strings.Contains(path, "%") {
		u.RawPath = base.EscapedPath() + path
		u.Path, _ = url.PathUnescape(u.RawPath) // Both halves were escaped by net/url.
	}
	return u
}
