package compare

import (
	"maps"
	"slices"
	"strings"
)

// shape is a schema with its references and alternatives resolved, one level deep.
// The zero shape is unknown, and differs from nothing.
type shape struct {
	// name is that of the schema which it refers to, if any.
	name string
	// types are the JSON types that it allows, apart from null.
	types    []string
	fields   node // The schemas of an object's fields.
	required []string
	items    node // The schema of an array's items.
	// open is set for an object that may have more fields than it names.
	open bool
}

func (s *shape) is(kind string) bool { return slices.Contains(s.types, kind) }

func (s *shape) requires(field string) bool { return slices.Contains(s.required, field) }

func (s *shape) String() string { return strings.Join(s.types, " or ") }

// shapeOf reads a schema. It gives up, as Compare then reports, when the document has cost too much.
func (d *Document) shapeOf(schema node) *shape { return d.shapeAt(schema, 0) }

func (d *Document) shapeAt(schema node, depth int) *shape {
	const maxDepth = 64
	d.steps += 1 + len(schema.child("properties")) + len(schema.list("required")) + len(schema.list("type"))
	if d.steps > maxSteps || depth > maxDepth {
		return &shape{}
	}
	if reference := schema.text("$ref"); reference != "" {
		if d.shapes[reference] == nil {
			d.shapes[reference] = &shape{} // What a circle of references finds.
			named := *d.shapeAt(d.lookUp(reference), depth+1)
			named.name = typeName(reference)
			d.shapes[reference] = &named
		}
		return d.shapes[reference]
	}

	s := plainShape(schema)
	for _, part := range schema.list("allOf") {
		d.merge(s, d.shapeAt(asNode(part), depth+1))
	}
	var alternatives []*shape
	for _, part := range slices.Concat(schema.list("anyOf"), schema.list("oneOf")) {
		if asNode(part).text("type") != "null" {
			alternatives = append(alternatives, d.shapeAt(asNode(part), depth+1))
		}
	}
	d.merge(s, either(alternatives))
	if max(len(s.fields), len(s.required)) > maxFields {
		return &shape{types: s.types}
	}
	return s
}

var jsonTypes = []string{"array", "boolean", "integer", "number", "object", "string"}

func plainShape(schema node) *shape {
	more := schema["additionalProperties"]
	s := &shape{
		fields:   node{},
		required: schema.texts("required"),
		items:    schema.child("items"),
		open:     more != nil && more != false,
	}
	for name, field := range schema.child("properties") {
		if len(name) <= maxName {
			s.fields[name] = field
		}
	}
	for _, kind := range jsonTypes {
		if slices.Contains(schema.texts("type"), kind) {
			s.types = append(s.types, kind)
		}
	}
	if len(s.types) == 0 && len(s.fields) > 0 {
		s.types = []string{"object"}
	}
	return s
}

// merge adds what another schema says of the same value.
func (d *Document) merge(s, other *shape) {
	d.steps += len(other.fields) + len(other.required)
	if d.steps > maxSteps {
		return
	}
	if len(s.types) == 0 {
		s.types = other.types
	}
	if s.items == nil {
		s.items = other.items
	}
	maps.Copy(s.fields, other.fields)
	s.required = append(s.required, other.required...)
	s.open = s.open || other.open
}

// either is the shape of a value that fits one of several. Of several objects, the fields are unknown.
func either(alternatives []*shape) *shape {
	union := &shape{}
	objects, arrays := 0, 0
	for _, s := range alternatives {
		if len(s.types) == 0 {
			return &shape{}
		}
		union.types = append(union.types, s.types...)
		if s.is("object") {
			objects++
			union.fields = s.fields
			union.required = s.required
			union.open = s.open
		}
		if s.is("array") {
			arrays++
			union.items = s.items
		}
	}
	if objects > 1 {
		union.fields = nil
		union.required = nil
	}
	if arrays > 1 {
		union.items = nil
	}
	slices.Sort(union.types)
	union.types = slices.Compact(union.types)
	return union
}
