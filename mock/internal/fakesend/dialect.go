package fakesend

import (
	"net/http"
	"strings"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/mock/internal/fake"
)

func envelope(c *call, body fake.Object, paging *fake.Paging) {
	if paging == nil {
		return
	}
	body["total"] = paging.Total
	if c.Name == "ListMessages" || c.Name == "ListImages" {
		body["page"] = paging.Number
		body["page_size"] = paging.Size
	}
	if c.Name == "ListMessages" {
		body["total_pages"] = (paging.Total + paging.Size - 1) / paging.Size
	}
}

func errorBody(c *call, e *scai.Error) fake.Object {
	if e.Status == http.StatusUnprocessableEntity {
		e.Status = http.StatusBadRequest
	}
	if e.Code != "" { // No body has a field for a code.
		e.Message = e.Code + ": " + e.Message
	}
	isAboutTheMail := e.Status != http.StatusUnauthorized && e.Status < http.StatusTooManyRequests
	if !strings.HasPrefix(c.Path, "/v3/mail/") || !isAboutTheMail {
		return fake.Detail(c.Input, e)
	}
	if len(e.Problems) == 0 {
		e.Problems = []scai.Problem{{Message: e.Message}}
	}
	list := make([]fake.Object, len(e.Problems))
	for i, p := range e.Problems {
		list[i] = fake.Object{"message": p.Message}
		if p.Field != "" {
			list[i]["field"] = p.Field
		}
	}
	return fake.Object{"errors": list}
}

func badRequest(format string, args ...any) error {
	return fake.Errorf(http.StatusBadRequest, "", format, args...)
}

func unauthorized(why string) error { return fake.Errorf(http.StatusUnauthorized, "", "%s", why) }

func forbidden(why string) error { return fake.Errorf(http.StatusForbidden, "", "%s", why) }

func notFound(kind, id string) error {
	return fake.Errorf(http.StatusNotFound, "", "%s not found: %s", kind, id)
}
