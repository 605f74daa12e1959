package compare

import (
	"cmp"
	"fmt"
	"net/http"
	"slices"
	"strings"

	"github.com/scai-go/scai/examples/doctor/internal/report"
)

// maxNesting ends the comparison of a schema that contains itself.
const maxNesting = 8

// maxHints is the most unknown fields to name, as what a missing one may be called.
const maxHints = 5

// The places of what is sent.
const (
	inJSON  = "request field"
	inForm  = "form field"
	inQuery = "query parameter"
)

// request is where a value stands in a request.
type request struct {
	in, path string
}

// reply is where a value stands in a reply's object, or in an item of its list.
type reply struct {
	path string
	// required is set if even a write fails when the value cannot be read.
	required bool
	// display is set if not even a read does.
	display bool
	inList  bool
}

func join(path, name string) string { return strings.TrimPrefix(path+"."+name, ".") }

func isTooDeep(path string) bool {
	return strings.Count(path, ".")+strings.Count(path, "[") > maxNesting
}

// takes reports whether a reader of one shape takes some value of a writer's.
func takes(reader, writer *shape) bool {
	if len(reader.types) == 0 || len(writer.types) == 0 {
		return true
	}
	return slices.ContainsFunc(writer.types, reader.is) || writer.is("integer") && reader.is("number")
}

// unmatched returns the fields that only the first shape has.
func unmatched(s, other *shape) []string {
	return slices.DeleteFunc(s.fields.keys(), func(name string) bool { return other.fields[name] != nil })
}

func (c *comparison) compareSent(our, their *shape, at request) {
	// Queries and forms are text, whatever their types say.
	if at.in == inJSON && !takes(their, our) {
		subject := "the request's body"
		if at.path != "" {
			subject = "the request field " + at.path
		}
		detail := fmt.Sprintf("%s must be %s, and the SDK sends %s", subject, their, our)
		c.add(report.KindRequestField, at.path, true, detail, report.EditRequest())
		return
	}
	switch {
	case isTooDeep(at.path):
	case our.items != nil && their.items != nil:
		at.path += "[]"
		c.compareSent(c.ours.shapeOf(our.items), c.theirs.shapeOf(their.items), at)
	case len(our.fields) > 0 && len(their.fields) > 0:
		c.compareSentFields(our, their, at)
	}
}

func (c *comparison) compareSentFields(our, their *shape, at request) {
	theirsAlone := unmatched(their, our)
	oursAlone := unmatched(our, their)
	matches := matchNames("", oursAlone, theirsAlone, oursAlone)
	for _, name := range our.fields.keys() {
		field := request{in: at.in, path: join(at.path, name)}
		isSent := our.fields.child(name)["x-wire-only"] != true
		switch {
		case !isSent && their.requires(name):
			c.reportNeverSent(name, at)
		case !isSent:
		case their.fields[name] != nil:
			c.compareSentField(our, their, name, field)
		default:
			match := matches[name]
			theirsAlone = filter(theirsAlone, func(key string) bool {
				return key != match.certain && !slices.Contains(match.candidates, key)
			})
			c.reportUnread(name, match, their, field)
		}
	}
	for _, name := range theirsAlone {
		if their.requires(name) {
			c.reportNeverSent(name, at)
		}
	}
}

func (c *comparison) compareSentField(our, their *shape, name string, at request) {
	if their.requires(name) && !our.requires(name) {
		detail := fmt.Sprintf("the %s %s is required, and the SDK sends it only if it is set", at.in, at.path)
		c.add(report.KindRequired, at.path, false, detail, report.Remedy{Advice: "set it in each call"})
	}
	ourField, theirField := c.ours.shapeOf(our.fields.child(name)), c.theirs.shapeOf(their.fields.child(name))
	if at.in == inQuery && !takesText(theirField, ourField) {
		detail := fmt.Sprintf("the %s %s must be %s, and the SDK sends %s", at.in, at.path, theirField, ourField)
		c.add(report.KindRequestField, at.path, true, detail, report.EditRequest())
	}
	c.compareSent(ourField, theirField, at)
}

// takesText is like takes, for a value that travels as text.
func takesText(reader, writer *shape) bool {
	return takes(reader, writer) || reader.is("string") || reader.is("array")
}

// reportUnread reports a field that the deployment does not have, or has under another name.
func (c *comparison) reportUnread(name string, match nameMatch, their *shape, at request) {
	if len(match.candidates) > 0 {
		detail := fmt.Sprintf("the %s %s is not in the document; the candidates for its name are: %s",
			at.in, at.path, strings.Join(match.candidates, ", "))
		fails := slices.ContainsFunc(match.candidates, their.requires)
		c.add(report.KindRequestField, at.path, fails, detail, report.EditRequest())
		return
	}
	other := match.certain
	if other == "" {
		if !their.open {
			detail := fmt.Sprintf("the %s %s is not in the document, so it may have no effect", at.in, at.path)
			c.add(report.KindRequestField, at.path, false, detail, report.EditRequest())
		}
		return
	}
	remedy := report.EditRequest()
	switch at.in {
	case inJSON:
		remedy = report.RenameInRequest(name, other)
	case inQuery:
		remedy = report.RenameParameter(name, other)
	}
	detail := fmt.Sprintf("the %s %s seems to be called %s", at.in, at.path, other)
	c.add(report.KindRequestField, at.path, their.requires(other), detail, remedy)
}

func (c *comparison) reportNeverSent(name string, parent request) {
	remedy := report.EditRequest()
	switch {
	case parent.in == inQuery:
		remedy = report.AddParameter(name)
	case parent.in == inJSON && parent.path == "":
		remedy = report.AddField(name)
	}
	path := join(parent.path, name)
	detail := fmt.Sprintf("the %s %s is required, and the SDK never sends it", parent.in, path)
	c.add(report.KindRequired, path, true, detail, remedy)
}

func (c *comparison) compareRead(our, their *shape, at reply) {
	if !takes(our, their) {
		fails := (at.required || c.isRead() && !at.display) && !mayBeRespelled(our, their)
		detail := fmt.Sprintf("%s is %s, and the SDK expects %s", cmp.Or(at.path, "the reply"), their, our)
		c.add(report.KindReplyField, at.path, fails, detail, c.driftRemedy(at, fails))
		return
	}
	switch {
	case isTooDeep(at.path):
	case our.items != nil && their.items != nil:
		at.path += "[]"
		c.compareRead(c.ours.shapeOf(our.items), c.theirs.shapeOf(their.items), at)
	case len(our.fields) > 0 && len(their.fields) > 0:
		c.compareReadFields(our, their, at)
	}
}

// mayBeRespelled reports whether a client reads one type for another if the value allows, as 42 for "42".
func mayBeRespelled(our, their *shape) bool {
	isScalar := func(s *shape) bool { return !s.is("object") && !s.is("array") }
	return isScalar(our) && isScalar(their) || our.is("array") && their.is("string")
}

func (c *comparison) driftRemedy(at reply, fails bool) report.Remedy {
	switch {
	case !fails:
		return report.Tolerated()
	case at.path == "":
		return report.EditReply()
	case at.inList:
		return report.AcceptDrift(c.service, "[]."+at.path)
	}
	return report.AcceptDrift(c.service, at.path)
}

func (c *comparison) compareReadFields(our, their *shape, at reply) {
	theirsAlone := unmatched(their, our)
	matches := matchNames(our.name, unmatched(our, their), theirsAlone, our.required)
	for _, match := range matches {
		theirsAlone = without(theirsAlone, match.certain)
	}
	for _, name := range our.fields.keys() {
		schema := our.fields.child(name)
		if schema["x-wire-only"] == true {
			continue
		}
		essential, decidesAccess := importance(our, name)
		field := reply{
			path:     join(at.path, name),
			required: at.required && essential || decidesAccess,
			display:  schema["x-display"] == true,
			inList:   at.inList,
		}
		if key, found := keyIn(their.fields, name, schema.texts("x-aliases")); found {
			c.compareRead(c.ours.shapeOf(schema), c.theirs.shapeOf(their.fields.child(key)), field)
			continue
		}

		fails := (at.required || c.isRead()) && essential && !c.isGivenByPath(field)
		if match, found := matches[name]; found {
			d := newRename(field.path, name, match).Difference(c.service, c.ours.name(), fails)
			c.add(d.Kind, d.Field, fails, d.Detail, d.Remedy)
		} else if !their.open {
			detail := field.path + " is not in the document's reply"
			if len(theirsAlone) > 0 && len(theirsAlone) <= maxHints {
				detail += ", whose other fields are " + strings.Join(theirsAlone, ", ")
			}
			c.add(report.KindReplyField, field.path, fails, detail, c.driftRemedy(field, fails))
		}
	}
}

func (c *comparison) isRead() bool {
	return c.ours.method == http.MethodGet || c.ours.operation["x-read"] == true
}

// isGivenByPath reports whether a client fills a missing field in from the arguments of a read.
func (c *comparison) isGivenByPath(field reply) bool {
	isNamed := strings.Contains(c.ours.path, "{"+field.path+"}")
	isOwnID := field.path == "id" && strings.HasSuffix(c.ours.path, "}")
	return c.ours.method == http.MethodGet && !field.inList && (isNamed || isOwnID)
}

// importance reads x-essential as the generator's templates do.
func importance(object *shape, name string) (essential, decidesAccess bool) {
	switch object.fields.child(name)["x-essential"] {
	case true, "may-be-blank":
		return true, false
	case "if-present":
		return false, true
	case false:
		return false, false
	}
	return name == "id" && object.requires(name), false
}

// keyIn finds a field as a client does: by its name in any case, or by an alias.
func keyIn(fields node, name string, aliases []string) (string, bool) {
	for _, key := range append([]string{name}, aliases...) {
		if _, found := fields[key]; found {
			return key, true
		}
	}
	for key := range fields {
		if strings.EqualFold(key, name) {
			return key, true
		}
	}
	return "", false
}
