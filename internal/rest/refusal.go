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
)

const maxProblems = 100

func (x *exchange) parseRefusal() *scai.Error {
	e := x.refuse(x.reply)
	if x.status/100 == 3 {
		e.Message = "the redirect was not followed, because it leaves the origin, changes the method or goes in a circle"
		e.Fix = "use the service's own address as the base URL"
	}
	return e
}

// refuse reads body in whichever dialect it is written. No two dialects use a
// key for different things, so one reader serves all, and the proxies between
// the services need no special case.
func (x *exchange) refuse(body []byte) *scai.Error {
	e := x.newError()
	if top := object(body); top != nil {
		readFields(e, top)
		readCause(e, top["error"])
		readCause(e, top["detail"])
		readProblems(e, top["errors"])
		e.RequestID = cmp.Or(text(object(top["meta"])["request_id"]), e.RequestID)
	} else {
		e.Message = pageSummary(string(body))
	}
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

// defaultMessage describes a refusal that has no words of its own.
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
	e.Fix = "check the base URL, or mend the reply with scai.WithMiddleware"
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
func readFields(e *scai.Error, keys map[string]json.RawMessage) {
	take := func(key string) string {
		value := text(keys[key])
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
func readCause(e *scai.Error, raw json.RawMessage) {
	keys := object(raw)
	if keys == nil {
		readProblems(e, raw)
		return
	}
	readFields(e, keys)
	if details := object(keys["details"]); details != nil {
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
		e.Details[key] = cmp.Or(text(value), reencode(value))
	}
}

// readProblems reads a list of problems, or a map from field to message.
func readProblems(e *scai.Error, raw json.RawMessage) {
	add := func(field, message string) {
		if message != "" && len(e.Problems) < maxProblems {
			e.Problems = append(e.Problems, scai.Problem{Field: field, Message: message})
		}
	}
	byField := object(raw)
	for _, field := range slices.Sorted(maps.Keys(byField)) {
		add(field, cmp.Or(text(byField[field]), strings.Join(texts(byField[field]), "; ")))
	}
	for _, item := range array(raw) {
		keys := object(item)
		location := texts(keys["loc"])
		if len(location) > 0 && slices.Contains([]string{"body", "query", "path"}, location[0]) {
			location = location[1:]
		}
		field := cmp.Or(text(keys["field"]), strings.Join(location, "."))
		message := cmp.Or(text(keys["message"]), text(keys["msg"]), text(item))
		add(field, message)
		e.Fix = cmp.Or(e.Fix, text(keys["help"]))
	}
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
