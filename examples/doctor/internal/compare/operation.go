package compare

import (
	"fmt"
	"slices"
	"strings"

	"github.com/scai-go/scai/examples/doctor/internal/report"
)

const jsonMedia = "application/json"

// side is an operation as one of the two documents has it.
type side struct {
	*Document
	route
}

// comparison is that of one operation.
type comparison struct {
	service      string
	ours, theirs side
	found        []report.Difference
}

func (c *comparison) run() []report.Difference {
	if hasFinalSlash(c.ours.route) != hasFinalSlash(c.theirs.route) {
		detail := fmt.Sprintf("the document has %s, which differs in its final slash; "+
			"FastAPI redirects the call, which a proxy in front of it may break", c.theirs.route)
		remedy := report.MoveRoute(c.ours.method, unnamed(c.ours.path), c.ours.method, unnamed(c.theirs.path))
		c.add(report.KindRoute, "", false, detail, remedy)
	}
	c.compareParameters()
	c.compareRequests()
	c.compareReplies()
	return c.found
}

func (c *comparison) add(kind report.Kind, field string, fails bool, detail string, remedy report.Remedy) {
	if !c.ours.isSent() {
		fails = false
		remedy = report.Remedy{Advice: "none is needed in the SDK, whose clients do not call this route"}
	}
	c.found = append(c.found, report.Difference{
		Service:    c.service,
		Operations: []string{c.ours.name()},
		Kind:       kind,
		Field:      field,
		Result:     report.FailIf(fails),
		Detail:     detail,
		Remedy:     remedy,
	})
}

// parameters returns those of one place, such as "query", as the fields of an object.
func (s side) parameters(in string) *shape {
	all := &shape{fields: node{}}
	for _, item := range slices.Concat(s.shared, s.operation.list("parameters")) {
		s.steps++
		p := s.follow(asNode(item))
		name := p.text("name")
		if p.text("in") != in || len(name) > maxName || s.steps > maxSteps {
			continue
		}
		all.fields[name] = p["schema"]
		if p["required"] == true {
			all.required = append(all.required, name)
		}
	}
	if max(len(all.fields), len(all.required)) > maxFields {
		return &shape{open: true}
	}
	return all
}

// sentHeaders are set by the clients themselves.
var sentHeaders = []string{"accept", "authorization", "content-length", "content-type", "host", "user-agent"}

func (c *comparison) compareParameters() {
	ourHeaders := slices.Concat(sentHeaders, c.ours.parameters("header").fields.keys())
	for _, name := range c.theirs.parameters("header").required {
		if !slices.ContainsFunc(ourHeaders, func(sent string) bool { return strings.EqualFold(sent, name) }) {
			detail := fmt.Sprintf("the header %s is required, and the SDK never sends it", name)
			c.add(report.KindRequired, name, true, detail, report.AddHeader(name))
		}
	}
	c.compareSentFields(c.ours.parameters("query"), c.theirs.parameters("query"), request{in: inQuery})
}

// body returns the schemas of the request's body, by media type.
func (s side) body() node { return s.follow(s.operation.child("requestBody")).child("content") }

func (c *comparison) compareRequests() {
	ourBody, theirBody := c.ours.body(), c.theirs.body()
	if len(theirBody) == 0 {
		return // The handler may read the body itself, so this is unknown.
	}
	if len(ourBody) == 0 {
		if c.theirs.follow(c.theirs.operation.child("requestBody"))["required"] == true {
			c.add(report.KindRequired, "", true, "a body is required, and the SDK sends none", report.UseDo())
		}
		return
	}

	for _, media := range ourBody.keys() {
		if theirBody[media] == nil {
			continue
		}
		at := request{in: inForm}
		if media == jsonMedia {
			at.in = inJSON
		}
		ourShape := c.ours.shapeOf(ourBody.child(media).child("schema"))
		theirShape := c.theirs.shapeOf(theirBody.child(media).child("schema"))
		c.compareSent(ourShape, theirShape, at)
		return
	}
	detail := fmt.Sprintf("the body must be %.100s, and the SDK sends %s", theirBody.keys()[0], ourBody.keys()[0])
	c.add(report.KindRequestField, "", true, detail, report.Remedy{
		Advice:  "convert the body in the transport of a client that you give to scai.WithHTTPClient",
		Section: report.SectionRequest,
	})
}

// reply returns the shape of a success in JSON.
func (s side) reply() *shape {
	responses := s.operation.child("responses")
	for _, status := range []string{"200", "201", "202", "2XX"} {
		schema := s.follow(responses.child(status)).child("content").child(jsonMedia).child("schema")
		if len(schema) > 0 {
			return s.shapeOf(schema)
		}
	}
	return &shape{}
}

// at returns the shape at a dotted path of fields.
func (s side) at(start *shape, path string) *shape {
	for name := range strings.FieldsFuncSeq(path, func(r rune) bool { return r == '.' }) {
		start = s.shapeOf(start.fields.child(name))
	}
	return start
}

// compareReplies looks for the object or the items where a client would, and compares those.
func (c *comparison) compareReplies() {
	ourReply, theirReply := c.ours.reply(), c.theirs.reply()
	isUntyped := len(theirReply.types) == 0 || theirReply.is("object") && len(theirReply.fields) == 0
	if len(ourReply.types) == 0 || isUntyped {
		return
	}
	if list := c.ours.operation.child("x-list"); list != nil {
		c.compareLists(ourReply, theirReply, list.text("at"))
		return
	}

	ourWrapper, theirWrapper := "", ""
	if isEnvelope(ourReply) {
		ourWrapper = "data"
	}
	ourObject := c.ours.at(ourReply, ourWrapper)
	if isWrapped(ourObject, theirReply, c.theirs.at(theirReply, "data")) {
		theirWrapper = "data"
	}
	if ourWrapper != theirWrapper {
		detail := fmt.Sprintf("the object comes %s, not %s", placeOf(theirWrapper), placeOf(ourWrapper))
		c.add(report.KindReplyField, "data", false, detail, report.Tolerated())
	}
	c.compareRead(ourObject, c.theirs.at(theirReply, theirWrapper), reply{required: true})
}

// isWrapped reports whether a reply has an object under "data", which is inner, rather than bare.
func isWrapped(object, reply, inner *shape) bool {
	if object.fields["data"] != nil { // As a secret has.
		isUntyped := len(inner.fields) == 0 && !inner.is("array")
		return inner.fields["data"] != nil || isEnvelope(reply) && isUntyped
	}
	return isEnvelope(reply) || sharedFields(object, inner) > sharedFields(object, reply)
}

// isEnvelope reports whether an object has "data", and nothing else but what describes a reply.
func isEnvelope(s *shape) bool {
	for name := range s.fields {
		if !slices.Contains([]string{"data", "status", "meta", "success", "message", "error"}, name) {
			return false
		}
	}
	return s.fields["data"] != nil
}

func sharedFields(a, b *shape) int {
	count := 0
	for name := range a.fields {
		if b.fields[name] != nil {
			count++
		}
	}
	return count
}

func (c *comparison) compareLists(ourReply, theirReply *shape, ourPlace string) {
	places := append([]string{ourPlace, ""}, theirReply.fields.keys()...)
	for _, name := range c.theirs.at(theirReply, "data").fields.keys() {
		places = append(places, "data."+name)
	}
	places = slices.DeleteFunc(places, func(place string) bool { return !c.theirs.at(theirReply, place).is("array") })
	if len(places) == 0 || places[0] != ourPlace && len(places) > 1 { // A client does not choose between lists.
		c.reportNoList(theirReply, ourPlace)
		return
	}

	if places[0] != ourPlace {
		detail := fmt.Sprintf("the list comes %s, not %s", placeOf(places[0]), placeOf(ourPlace))
		c.add(report.KindReplyField, ourPlace, false, detail, report.Tolerated())
	}
	ourItem := c.ours.shapeOf(c.ours.at(ourReply, ourPlace).items)
	theirItem := c.theirs.shapeOf(c.theirs.at(theirReply, places[0]).items)
	c.compareRead(ourItem, theirItem, reply{required: true, inList: true})
}

// reportNoList reports a reply without an array, unless an untyped part of it may be or hold one.
func (c *comparison) reportNoList(theirReply *shape, ourPlace string) {
	for _, holder := range []*shape{theirReply, c.theirs.at(theirReply, "data")} {
		for name := range holder.fields {
			field := c.theirs.shapeOf(holder.fields.child(name))
			if len(field.types) == 0 || name == "data" && field.is("object") && len(field.fields) == 0 {
				return
			}
		}
	}
	detail := "the reply has no list, and the SDK expects one " + placeOf(ourPlace)
	c.add(report.KindReplyField, ourPlace, true, detail, report.EditReply())
}

func placeOf(path string) string {
	if path == "" {
		return "bare"
	}
	return "under " + path
}
