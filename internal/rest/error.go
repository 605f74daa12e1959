package rest

import (
	"cmp"
	"encoding/json"
	"maps"
	"net/http"
	"regexp"
	"slices"
	"strings"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/decode"
)

const maxProblems = 100

func (x *exchange) parseError() *scai.Error {
	e := x.errorFromBody(x.reply)
	if x.status/100 == 3 {
		e.Message = "the redirect was not followed, because it leaves the origin, changes the method or goes in a circle"
		e.Fix = "use the service's own address as the base URL"
	}
	return e
}

// errorFromBody reads a body that may not be JSON, such as a proxy's page.
func (x *exchange) errorFromBody(body []byte) *scai.Error {
	if report, _ := decode.Parse(body); report.Type() == "object" {
		return x.errorFromJSON(report)
	}
	e := x.newError()
	e.Message = pageSummary(string(body))
	return x.complete(e)
}

// errorFromJSON reads a report in whichever dialect it is written. No two dialects use a
// key for different things, so one reader serves all, and the proxies between
// the services need no special case.
func (x *exchange) errorFromJSON(report decode.Value) *scai.Error {
	e := x.newError()
	top := byKey(report)
	readFields(e, top)
	readCause(e, top["error"])
	readCause(e, top["detail"])
	readProblems(e, top["errors"])
	e.RequestID = cmp.Or(top["meta"].Object().Get("request_id").Text(), e.RequestID)
	return x.complete(e)
}

func (x *exchange) complete(e *scai.Error) *scai.Error {
	if e.Message == "" && len(e.Problems) == 1 && e.Problems[0].Field == "" {
		e.Message = e.Problems[0].Message
	}
	e.Message = cmp.Or(e.Message, x.defaultMessage())
	e.RetryAfter = cmp.Or(retryAfter(x.replyHeader.Get("Retry-After"), x.client.settings.Now), e.RetryAfter)
	if refine := x.client.service.Refine; refine != nil {
		refine(e)
	}
	return x.scrub(e)
}

// defaultMessage describes an error response that has no words of its own.
func (x *exchange) defaultMessage() string {
	switch {
	case x.live != nil:
		return "the stream reported a failure"
	case succeeded(x.status):
		return "the reply reported a failure"
	}
	return http.StatusText(x.status)
}

func (x *exchange) unexpected(why string) *scai.Error {
	e := x.newError()
	e.Code = scai.CodeUnexpectedReply
	e.Message = "the reply is not what the operation promises: " + why
	e.Fix = "check the base URL, or fix the reply with scai.WithMiddleware"
	return x.scrub(e)
}

// Unexpected is the error for a success that decoded, but lacks what matters.
func (c *Client) Unexpected(op, why string) error {
	x := exchange{request: &request{operation: scai.Operation{Name: op}}, client: c, status: http.StatusOK}
	return x.unexpected(why)
}

func (x *exchange) newError() *scai.Error {
	return &scai.Error{
		Service:   x.client.service.Name,
		Operation: x.label(),
		Status:    x.status,
		RequestID: x.requestID(),

		CredentialSource: x.grant.Source,
	}
}

func (x *exchange) requestID() string {
	return cmp.Or(x.replyHeader.Get("X-Request-Id"), x.replyHeader.Get("X-Scaigrid-Request-Id"))
}

// readFields takes the keys that have a field of their own out of keys.
func readFields(e *scai.Error, keys map[string]decode.Value) {
	take := func(key string) string {
		value := keys[key].Text()
		if value != "" {
			delete(keys, key)
		}
		return value
	}
	e.Code = cmp.Or(take("code"), take("error"), e.Code)
	e.Message = cmp.Or(take("message"), take("error_description"), take("detail"), e.Message)
	e.Fix = cmp.Or(take("fix"), e.Fix)
	e.RequestID = cmp.Or(take("request_id"), e.RequestID)
	e.RetryAfter = cmp.Or(seconds(take("retry_after")), e.RetryAfter)
}

// readCause reads the value of "error", "detail" or "details".
func readCause(e *scai.Error, raw decode.Value) {
	keys := byKey(raw)
	if keys == nil {
		readProblems(e, raw)
		return
	}
	readFields(e, keys)
	if details := byKey(keys["details"]); details != nil {
		maps.Copy(keys, details)
	} else {
		readProblems(e, keys["details"])
	}
	readProblems(e, keys["fields"])
	readProblems(e, keys["errors"])
	for key, value := range keys {
		if key == "details" || key == "fields" || key == "errors" {
			continue
		}
		if e.Details == nil {
			e.Details = map[string]string{}
		}
		e.Details[key] = cmp.Or(value.Text(), reencode(value))
	}
}

// readProblems reads a list of problems, or a map from field to message.
func readProblems(e *scai.Error, raw decode.Value) {
	add := func(field, message string) {
		if message != "" && len(e.Problems) < maxProblems {
			e.Problems = append(e.Problems, scai.Problem{Field: field, Message: message})
		}
	}
	byField := byKey(raw)
	for _, field := range slices.Sorted(maps.Keys(byField)) {
		add(field, cmp.Or(byField[field].Text(), strings.Join(texts(byField[field]), "; ")))
	}
	for item := range raw.Items() {
		keys := byKey(item)
		location := texts(keys["loc"])
		if len(location) > 0 && slices.Contains([]string{"body", "query", "path"}, location[0]) {
			location = location[1:]
		}
		field := cmp.Or(keys["field"].Text(), strings.Join(location, "."))
		message := cmp.Or(keys["message"].Text(), keys["msg"].Text(), item.Text())
		add(field, message)
		e.Fix = cmp.Or(e.Fix, keys["help"].Text())
	}
}

// byKey returns the members of an object, or nil for any other value.
func byKey(v decode.Value) map[string]decode.Value {
	if v.Type() != "object" {
		return nil
	}
	members := map[string]decode.Value{}
	for _, member := range v.Object() {
		members[member.Key] = member.Value
	}
	return members
}

func texts(list decode.Value) []string {
	var out []string
	for item := range list.Items() {
		out = append(out, item.Text())
	}
	return out
}

// reencode writes JSON again with Go's own escapes, so that a secret in it can be found.
func reencode(v decode.Value) string {
	var value any
	decoder := json.NewDecoder(strings.NewReader(string(v)))
	decoder.UseNumber()
	_ = decoder.Decode(&value) // It is valid JSON.
	out, _ := json.Marshal(value)
	return string(out)
}

var pageTitle = regexp.MustCompile(`(?is)<title[^>]*>(.*?)</title>`)

// pageSummary makes a message of a body that is not JSON.
func pageSummary(page string) string {
	if !strings.HasPrefix(strings.TrimSpace(page), "<") {
		// JSON that was cut short may hold anything; plain text is a message.
		if strings.ContainsAny(page, "{[") {
			return ""
		}
		return strings.TrimSpace(page)
	}
	if title := pageTitle.FindStringSubmatch(page); title != nil {
		return strings.TrimSpace(title[1])
	}
	return ""
}
