package fakegrid

import (
	"cmp"
	"encoding/json"
	"math"
	"net/http"
	"strings"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/mock/internal/fake"
)

const defaultLimit, maxLimit = 100, 1000

func envelope(c *call, body fake.Object, paging *fake.Paging) {
	body["status"] = "ok"
	if paging == nil {
		return
	}
	var next any
	if paging.HasMore {
		next = paging.NextCursor
	}
	if c.ListAt == "data.events" {
		body.Set("data.next_cursor", next)
	} else {
		body["pagination"] = fake.Object{"has_more": paging.HasMore, "next_cursor": next}
	}
}

// page lists a table as most routes do.
func page[T, V any](t *fake.Table[T], cursor string, limit int, view func(*T) (V, bool)) (*fake.Page[V], error) {
	limit = cmp.Or(limit, defaultLimit)
	if err := fake.Between("limit", limit, 1, maxLimit); err != nil {
		return nil, err
	}
	return fake.ByCursor(t, cursor, limit, view)
}

func within(t, start, end scai.Time) bool {
	return !t.Before(start.Time) && (end.IsZero() || t.Before(end.Time))
}

// listed turns a lone string at a key of the body into a list of one, for the
// fields that take either. Any other body is left for the decoder to judge.
func listed(body []byte, key string) []byte {
	var keys map[string]json.RawMessage
	if json.Unmarshal(body, &keys) != nil || len(keys[key]) == 0 || keys[key][0] != '"' {
		return body
	}
	keys[key] = json.RawMessage("[" + string(keys[key]) + "]")
	return encode(keys)
}

// encode is for values that hold only strings, numbers and JSON that has decoded.
func encode(value any) json.RawMessage {
	encoded, _ := json.Marshal(value)
	return encoded
}

var codes = map[int]string{
	http.StatusBadRequest:          "VALIDATION_ERROR",
	http.StatusUnauthorized:        "AUTH_TOKEN_INVALID",
	http.StatusForbidden:           "AUTHZ_PERMISSION_DENIED",
	http.StatusUnprocessableEntity: "VALIDATION_ERROR",
	http.StatusTooManyRequests:     "RATE_LIMITED",
	http.StatusInternalServerError: "INTERNAL_ERROR",
	http.StatusBadGateway:          "BACKEND_ERROR",
	http.StatusGatewayTimeout:      "BACKEND_TIMEOUT",
}

func codeOf(e *scai.Error) string {
	return cmp.Or(e.Code, codes[e.Status], asCode(http.StatusText(e.Status)), "ERROR")
}

// asCode makes API_KEY of "API key".
func asCode(words string) string { return strings.ToUpper(strings.ReplaceAll(words, " ", "_")) }

func errorBody(c *call, e *scai.Error) fake.Object {
	e.Code = codeOf(e)
	if strings.HasPrefix(c.Request.URL.Path, openAIRoutes) {
		c.Header.Set(openAIRequestID, c.RequestID)
		return openAIErrorBody(e)
	}
	cause := fake.Object{"code": e.Code, "message": e.Message}
	if e.RetryAfter > 0 {
		cause["retry_after"] = math.Ceil(e.RetryAfter.Seconds())
	}
	var details []fake.Object
	for _, p := range e.Problems {
		details = append(details, fake.Object{"field": p.Field, "message": p.Message})
	}
	if details != nil {
		cause["details"] = details
	}
	return fake.Object{"status": "error", "error": cause, "meta": fake.Object{"request_id": c.RequestID}}
}

func invalidToken(why string) error { return fake.Errorf(http.StatusUnauthorized, "", "%s", why) }

func denied(format string, args ...any) error {
	return fake.Errorf(http.StatusForbidden, "", format, args...)
}

// notFound makes API_KEY_NOT_FOUND of "API key".
func notFound(kind string) error {
	return fake.Errorf(http.StatusNotFound, asCode(kind)+"_NOT_FOUND", "%s not found", kind)
}

func slugTaken(slug string) error {
	return fake.Errorf(http.StatusConflict, "SLUG_CONFLICT", "The slug %q is taken in this tenant", slug)
}
