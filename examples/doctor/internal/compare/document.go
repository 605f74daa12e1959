// Package compare sets the SDK's specs beside a deployment's own OpenAPI documents.
//
// It reads documents itself. A full loader would follow references to other hosts, and
// would refuse a document over mistakes that do not matter here.
package compare

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"net/url"
	"slices"
	"strings"

	"github.com/scai-go/scai/internal/spec"
)

// The limits on a document.
const (
	maxBytes  = 16 << 20
	maxRoutes = 10_000
	maxSteps  = 2_000_000
	// maxFields is the most that an object may have and still be compared.
	maxFields = 1000
	// maxName is the longest path or field name that is compared.
	maxName = 300
)

var (
	errTooLarge  = fmt.Errorf("it is larger than %d MiB", maxBytes>>20)
	errIntricate = errors.New("its schemas refer to each other too often to be compared")
)

var methods = []string{"get", "head", "post", "put", "patch", "delete"}

// node is an object of a document. A part of any other type counts as absent.
type node map[string]any

func asNode(value any) node {
	object, _ := value.(map[string]any)
	return object
}

func (n node) child(key string) node { return asNode(n[key]) }

func (n node) text(key string) string {
	text, _ := n[key].(string)
	return text
}

func (n node) list(key string) []any {
	list, _ := n[key].([]any)
	return list
}

// texts returns a list of texts, or one text as a list.
func (n node) texts(key string) []string {
	if text := n.text(key); text != "" {
		return []string{text}
	}
	var texts []string
	for _, item := range n.list(key) {
		if text, ok := item.(string); ok {
			texts = append(texts, text)
		}
	}
	return texts
}

func (n node) keys() []string { return slices.Sorted(maps.Keys(n)) }

// Document is an OpenAPI document. It is not safe for concurrent use.
type Document struct {
	root   node
	routes []route
	// shapes has the schemas that were read so far, by reference.
	shapes map[string]*shape
	steps  int
}

// route is one method of one path.
type route struct {
	method, path string
	operation    node
	shared       []any // The parameters of all the path's methods.

	// These are worked out from the path, once.
	pattern string
	pairs   map[string]bool
	words   []string
}

// at returns the route with a path.
func (r route) at(path string) route {
	r.path = path
	r.pattern = patternOf(path)
	r.pairs = letterPairs(r.pattern)
	r.words = words(r.pattern)
	return r
}

func (r route) String() string { return r.method + " " + r.path }

// Read reads a document in JSON. Its errors quote nothing from it.
func Read(r io.Reader) (*Document, error) {
	data, err := io.ReadAll(io.LimitReader(r, maxBytes+1))
	if err != nil {
		return nil, errors.New("it cannot be read to its end") // The cause may name an address.
	}
	if len(data) > maxBytes {
		return nil, errTooLarge
	}
	return parse(data)
}

func parse(data []byte) (*Document, error) {
	var value any
	err := json.Unmarshal([]byte(strings.TrimPrefix(string(data), "\uFEFF")), &value)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return nil, fmt.Errorf("it is not valid JSON, from byte %d", syntax.Offset)
	}
	if err != nil {
		return nil, errors.New("it is not valid JSON")
	}

	d := &Document{root: asNode(value), shapes: map[string]*shape{}}
	if !strings.HasPrefix(d.root.text("openapi"), "3.") {
		return nil, errors.New(`it is not an OpenAPI 3 document: it has no such version under "openapi"`)
	}
	paths := d.root.child("paths")
	for _, path := range paths.keys() {
		item := d.follow(paths.child(path))
		for _, method := range methods {
			if item.child(method) == nil || len(path) > maxName || !strings.HasPrefix(path, "/") {
				continue
			}
			r := route{method: strings.ToUpper(method), operation: item.child(method), shared: item.list("parameters")}
			d.routes = append(d.routes, r.at(path))
		}
		if len(d.routes) > maxRoutes {
			return nil, fmt.Errorf("it has more than %d routes", maxRoutes)
		}
	}
	if len(d.routes) == 0 {
		return nil, errors.New(`it has no routes under "paths"`)
	}
	return d, nil
}

// ours returns the SDK's spec of a service.
func ours(service string) (*Document, error) {
	loaded, err := spec.Load(service)
	if err != nil {
		return nil, err
	}
	data, err := loaded.MarshalJSON()
	if err != nil {
		return nil, err
	}
	return parse(data)
}

// lookUp returns what a reference within the document points to, or nil.
func (d *Document) lookUp(reference string) node {
	pointer, ok := strings.CutPrefix(reference, "#/")
	if !ok || len(pointer) > 2*maxName {
		return nil
	}
	found := d.root
	for key := range strings.SplitSeq(pointer, "/") {
		if unescaped, err := url.PathUnescape(key); err == nil {
			key = unescaped
		}
		found = found.child(strings.ReplaceAll(strings.ReplaceAll(key, "~1", "/"), "~0", "~"))
	}
	return found
}

// follow resolves a chain of references to a path, a parameter, a body or a response.
func (d *Document) follow(n node) node {
	const longestChain = 16
	for range longestChain {
		if n.text("$ref") == "" {
			return n
		}
		n = d.lookUp(n.text("$ref"))
	}
	return nil
}
