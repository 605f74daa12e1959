package report

import (
	"fmt"
	"strconv"
	"strings"
)

// Guide is the page whose sections the remedies name.
const Guide = "docs/deployment-differs.md"

// The sections of [Guide].
const (
	SectionSee     = "See what differs"
	SectionAccept  = "Accept or reject a difference"
	SectionMoved   = "A route has moved"
	SectionRenamed = "A field has another name"
	SectionRequest = "A request needs another field"
	SectionRefusal = "An error has another status or code"
	SectionUntyped = "A route that the SDK lacks"
	SectionTokens  = "Tokens are rejected"
)

// Remedy is what to do about a difference.
type Remedy struct {
	Advice  string `json:"advice"`
	Section string `json:"section,omitzero"`
	// Setting is a variable with its value, which may be an address.
	Setting string `json:"-"`

	// edit holds statements for a middleware to run before the call.
	edit string
	// accept is a condition on a drift that a handler should accept.
	accept string
}

// MoveRoute sends calls for one route to another, which has as many path parameters.
func MoveRoute(fromMethod, fromPath, toMethod, toPath string) Remedy {
	var lines []string
	if toMethod != fromMethod {
		lines = append(lines, fmt.Sprintf("call.Method = %q", toMethod))
	}
	if toPath != fromPath {
		lines = append(lines, movePath(fromPath, toPath)...)
	}
	return Remedy{
		Advice:  "if that is the same operation, send the call there with this option",
		Section: SectionMoved,
		edit:    strings.Join(lines, "\n"),
	}
}

func movePath(from, to string) []string {
	segments := strings.Split(from, "/")
	var arguments []string
	for i, segment := range segments {
		if strings.Contains(segment, "{") {
			arguments = append(arguments, fmt.Sprintf("old[%d]", i))
		}
	}
	if len(arguments) == 0 {
		return []string{fmt.Sprintf("call.Path = %q", to)}
	}

	var terms []string
	literal := ""
	for _, segment := range strings.Split(to, "/")[1:] {
		literal += "/"
		if !strings.Contains(segment, "{") || len(arguments) == 0 {
			literal += segment
			continue
		}
		terms = append(terms, strconv.Quote(literal), arguments[0])
		arguments = arguments[1:]
		literal = ""
	}
	if literal != "" {
		terms = append(terms, strconv.Quote(literal))
	}
	return []string{
		// SplitN leaves the slashes in a last parameter, such as a secret's path.
		fmt.Sprintf(`old := strings.SplitN(call.Path, "/", %d)`, len(segments)),
		"call.Path = " + strings.Join(terms, " + "),
	}
}

// FindRoute is for a route whose new place is not known.
func FindRoute() Remedy {
	return Remedy{
		Advice:  "if the deployment has it elsewhere, set Call.Path and Call.Method in scai.WithMiddleware",
		Section: SectionMoved,
	}
}

// RenameInReply gives a field of the reply the name that the SDK reads.
func RenameInReply(theirs, ours string) Remedy {
	return Remedy{
		Advice:  "rename it in the reply with this option",
		Section: SectionRenamed,
		edit:    replaceKey("EditReply", theirs, ours),
	}
}

// ChooseInReply is for a field of the reply whose new name only a person can tell.
func ChooseInReply() Remedy {
	return Remedy{
		Advice: "a similar name may mean something else, so look at a reply first; " +
			"if one of these is the field, rename it with Call.EditReply in scai.WithMiddleware",
		Section: SectionRenamed,
	}
}

// RenameInRequest gives a field of the request the name that the deployment reads.
func RenameInRequest(ours, theirs string) Remedy {
	return Remedy{
		Advice:  "rename it in the request with this option",
		Section: SectionRequest,
		edit:    replaceKey("EditRequest", ours, theirs),
	}
}

func replaceKey(hook, from, to string) string {
	return fmt.Sprintf(`call.%s = func(body []byte) []byte {
	return bytes.ReplaceAll(body, []byte(%#q), []byte(%#q))
}`, hook, strconv.Quote(from)+":", strconv.Quote(to)+":")
}

// RenameParameter gives a query parameter the name that the deployment reads.
func RenameParameter(ours, theirs string) Remedy {
	return Remedy{
		Advice:  "rename it with this option",
		Section: SectionRequest,
		edit:    fmt.Sprintf("call.Query[%[2]q] = call.Query[%[1]q]\ncall.Query.Del(%[1]q)", ours, theirs),
	}
}

const adviceAdd = "send it with this option, with your value in place of VALUE"

// AddField adds a field at the top of a JSON request.
func AddField(name string) Remedy {
	return Remedy{
		Advice:  adviceAdd,
		Section: SectionRequest,
		edit: fmt.Sprintf(`call.EditRequest = func(body []byte) []byte {
	fields := map[string]json.RawMessage{%q: []byte(%#q)}
	if json.Unmarshal(body, &fields) == nil {
		body, _ = json.Marshal(fields)
	}
	return body
}`, name, `"VALUE"`),
	}
}

// AddParameter adds a query parameter.
func AddParameter(name string) Remedy {
	return Remedy{Advice: adviceAdd, Section: SectionRequest, edit: fmt.Sprintf(`call.Query.Set(%q, "VALUE")`, name)}
}

// AddHeader adds a header.
func AddHeader(name string) Remedy {
	return Remedy{Advice: adviceAdd, Section: SectionRequest, edit: fmt.Sprintf(`call.Header.Set(%q, "VALUE")`, name)}
}

// EditRequest is for a request that needs a change which the doctor cannot write.
func EditRequest() Remedy {
	return Remedy{
		Advice:  "change what is sent with Call.EditRequest, Call.Query or Call.Header in scai.WithMiddleware",
		Section: SectionRequest,
	}
}

// EditReply is for a reply that needs a change which the doctor cannot write.
func EditReply() Remedy {
	return Remedy{Advice: "fix the reply with Call.EditReply in scai.WithMiddleware", Section: SectionRenamed}
}

// AcceptDrift lets calls succeed without a field, which is named as in [scai.Drift].
func AcceptDrift(service, field string) Remedy {
	return Remedy{
		Advice: "fix it with Call.EditReply in scai.WithMiddleware, " +
			"or, if you never use the field, leave it zero with this option",
		Section: SectionAccept,
		accept:  fmt.Sprintf("drift.Service == %q && drift.Field == %q", service, field),
	}
}

// Tolerated is for a difference that does not fail a call.
func Tolerated() Remedy {
	return Remedy{
		Advice: "calls succeed, and what cannot be read is zero; " +
			"to fail them instead, return scai.VerdictReject from scai.WithDriftHandler",
		Section: SectionAccept,
	}
}

// UseDo is for a call that no edit can make.
func UseDo() Remedy {
	return Remedy{Advice: "call it with the client's Do method", Section: SectionUntyped}
}

// Go returns the client option that applies the remedy, or "" if the remedy is only advice.
func (d Difference) Go() string {
	if d.Remedy.accept != "" {
		return fmt.Sprintf(`scai.WithDriftHandler(func(_ context.Context, drift scai.Drift) scai.Verdict {
	if %s {
		return scai.VerdictAccept
	}
	return scai.VerdictDefault
})`, d.Remedy.accept)
	}
	if d.Remedy.edit == "" {
		return ""
	}
	var cases []string
	for _, operation := range d.Operations {
		cases = append(cases, strconv.Quote(d.Service+"."+operation))
		if stream, ok := Streams[operation]; ok {
			cases = append(cases, strconv.Quote(d.Service+"."+stream))
		}
	}
	return fmt.Sprintf(middlewareOption, strings.Join(cases, ", "), strings.ReplaceAll(d.Remedy.edit, "\n", "\n\t\t"))
}

const middlewareOption = `scai.WithMiddleware(` +
	`func(ctx context.Context, call *scai.Call, next func(context.Context) error) error {
	switch call.Operation.Service + "." + call.Operation.Name {
	case %s:
		%s
	}
	return next(ctx)
})`

// Streams names the second client method of each operation that can also stream.
var Streams = map[string]string{"Chat": "StreamChat", "SendSessionMessage": "StreamSessionMessage"}
