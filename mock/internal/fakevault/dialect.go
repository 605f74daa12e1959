package fakevault

import (
	"cmp"
	"net/http"
	"strings"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaivault"
)

func envelope(c *call, body fake.Object, paging *fake.Paging) {
	switch {
	case c.Name == "ListGroupMembers":
		body["total"] = c.Caller.listed
	case paging == nil:
	case paging.Number > 0:
		body["total"] = paging.Total
	case paging.HasMore:
		body["has_more"] = true
		body["cursor"] = paging.NextCursor
	default:
		body["has_more"] = false
		body["cursor"] = nil
	}
}

var codes = map[int]string{
	http.StatusUnauthorized:        "authentication_required",
	http.StatusForbidden:           "forbidden",
	http.StatusNotFound:            "not_found",
	http.StatusConflict:            scaivault.CodeVersionConflict,
	http.StatusUnprocessableEntity: "validation_error",
	http.StatusTooManyRequests:     "rate_limited",
	http.StatusNotImplemented:      "not_implemented",
	http.StatusServiceUnavailable:  "service_unavailable",
}

// complete gives an error from package fake the vault's status and code.
func complete(e scai.Error) scai.Error {
	if len(e.Problems) > 0 && e.Problems[0].Field == "" { // The body is not JSON.
		e.Status = http.StatusBadRequest
		e.Message = e.Problems[0].Message
		e.Problems = nil
	}
	otherwise := "invalid_request"
	if e.Status >= http.StatusInternalServerError {
		otherwise = "internal_error"
	}
	e.Code = cmp.Or(e.Code, codes[e.Status], otherwise)
	return e
}

func errorBody(c *call, e *scai.Error) fake.Object {
	*e = complete(*e)
	if c.Name == "GetReadiness" && e.Status == http.StatusServiceUnavailable {
		return fake.Object{
			"status": "not_ready",
			"errors": fake.Object{"database": e.Message},
			"checks": fake.Object{"database": "error", "redis": "ok", "encryption": "ok"},
		}
	}
	body := fake.Object{"code": e.Code, "message": e.Message, "request_id": c.RequestID}
	for key, value := range e.Details {
		body.Set("details."+key, value)
	}
	var fields []fake.Object
	for _, p := range e.Problems {
		fields = append(fields, fake.Object{"field": p.Field, "message": p.Message})
	}
	if fields != nil {
		body.Set("details.fields", fields)
	}
	return fake.Object{"error": body}
}

// detailed adds one detail to an error.
func detailed(e *scai.Error, key, value string) *scai.Error {
	e.Details = map[string]string{key: value}
	return e
}

func forbidden(code, format string, args ...any) *scai.Error {
	return fake.Errorf(http.StatusForbidden, code, format, args...)
}

func badRequest(code, format string, args ...any) *scai.Error {
	return fake.Errorf(http.StatusBadRequest, code, format, args...)
}

func notFound(kind string) *scai.Error {
	noun := strings.ReplaceAll(kind, "_", " ")
	return fake.Errorf(http.StatusNotFound, kind+"_not_found", "There is no such %s", noun)
}

func nameTaken() *scai.Error {
	return fake.Errorf(http.StatusConflict, "already_exists", "The name is taken in this tenant")
}
