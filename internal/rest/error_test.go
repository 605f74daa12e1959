package rest_test

import (
	"errors"
	"fmt"
	"net/http"
	"strings"
	"testing"
	"time"
	"unicode"

	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/scaiflow"
)

var dialects = map[string]scai.Error{
	`{"detail":"Not authenticated"}`: {Message: "Not authenticated"},
	`{"detail":[{"loc":["body","rules",0],"msg":"bad","type":"x"}]}`: {
		Message:  "Bad Request",
		Problems: []scai.Problem{{Field: "rules.0", Message: "bad"}},
	},
	`{"detail":{"error":"c","message":"m","fix":"f","queue":"q"}}`: {
		Code:    "c",
		Message: "m",
		Fix:     "f",
		Details: map[string]string{"queue": "q"},
	},
	`{"error":"invalid_grant","error_description":"spent"}`: {Code: "invalid_grant", Message: "spent"},
	`{"error":{"code":"c","message":"m","details":{"path":"p"},"request_id":"r"}}`: {
		Code:      "c",
		Message:   "m",
		RequestID: "r",
		Details:   map[string]string{"path": "p"},
	},
	`{"status":"error","error":{"code":"C","message":"m","retry_after":3},"meta":{"request_id":"r"}}`: {
		Code:       "C",
		Message:    "m",
		RequestID:  "r",
		RetryAfter: 3 * time.Second,
	},
	`{"errors":[{"message":"m","field":"from","help":"h"}]}`: {
		Message:  "Bad Request",
		Fix:      "h",
		Problems: []scai.Problem{{Field: "from", Message: "m"}},
	},
	"<html><head><title>Blocked</title></head><body>…</body></html>": {Message: "Blocked"},

	"upstream\nreset": {Message: "upstream reset"},
	`{"error":{"co`:   {Message: "Bad Request"},
	"":                {Message: "Bad Request"},
}

var kinds = map[int]error{
	401: scai.ErrUnauthorized,
	403: scai.ErrForbidden,
	404: scai.ErrNotFound,
	409: scai.ErrConflict,
	413: scai.ErrTooLarge,
	429: scai.ErrRateLimited,
}

func TestEveryDialectGivesAnError(t *testing.T) {
	eachService(t, func(t *testing.T, s service) {
		for body, want := range dialects {
			want.Service = s.name
			want.Status = 400
			err := s.served(t, reply(400, body)).read(t.Context(), "x")
			expect.Equal(t, expect.Refused(t, err, 400, want.Code), want, cmpopts.IgnoreFields(want, "Operation"))
		}
		for status := range kinds {
			err := s.served(t, reply(status, "", "X-Request-ID", "r1")).write(t.Context())
			expect.Says(t, err, s.name, fmt.Sprint(status), "request r1")
			for other, kind := range kinds {
				expect.Equal(t, errors.Is(err, kind), other == status)
			}
		}
	})
}

func TestASuccessWithTheWrongBodyIsAnError(t *testing.T) {
	bodies := []string{
		"", "null", "{}", "[]", `{"data":null}`, `{"hello":1}`, `{"id":[],"data":{"id":[]}}`,
		"<html>Sign in</html>", good + "x",
	}
	eachService(t, func(t *testing.T, s service) {
		for _, body := range bodies {
			expect.Refused(t, s.served(t, reply(200, body)).read(t.Context(), "x"), 200, scai.CodeUnexpectedReply)
		}
	})
	flow := answering(t, scaiflow.New, 200, "<html>Sign in</html>")
	expect.Refused(t, flow.DeleteFlow(t.Context(), "f"), 200, scai.CodeUnexpectedReply)
}

func TestRepliesHaveASizeLimit(t *testing.T) {
	endless := func(status int) http.HandlerFunc {
		return func(w http.ResponseWriter, _ *http.Request) {
			w.WriteHeader(status)
			chunk := make([]byte, 1<<20)
			for {
				if _, err := w.Write(chunk); err != nil {
					return
				}
			}
		}
	}
	eachService(t, func(t *testing.T, s service) {
		announced := serve(t, func(w http.ResponseWriter, r *http.Request) {
			w.Header().Set("Content-Length", fmt.Sprint(64<<20+1))
			w.(http.Flusher).Flush()
			hang(w, r) // The refusal must not wait for the body.
		})
		expect.Is(t, s.at(t, announced.URL).read(t.Context(), "x"), scai.ErrTooLarge)
		expect.Equal(t, announced.count(), 1)
		expect.Refused(t, s.served(t, endless(500)).read(t.Context(), "x"), 500, "")
		hugeToken := scai.WithCredential(scai.StaticToken(strings.Repeat("a", 64<<10+1)))
		expect.Is(t, s.at(t, announced.URL, hugeToken).read(t.Context(), "x"), scai.ErrTooLarge)
	})
	expect.Says(t, services[0].served(t, endless(200)).read(t.Context(), "x"), "too large", "64 MiB")
}

func FuzzErrorBody(f *testing.F) {
	for body := range dialects {
		f.Add(body, "120")
	}
	f.Add(`{"error":{"retry_after":1e999,"details":{"`+token+`":"`+token+`"}}}`, "-1")
	f.Fuzz(func(t *testing.T, body, retryAfter string) {
		teapot := inMemory(reply(418, body, "Retry-After", retryAfter))
		err := services[0].at(t, "https://h.example", teapot).read(t.Context(), "x")
		e, ok := errors.AsType[*scai.Error](err)
		if !ok || e.Status != 418 || e.Message == "" || e.RetryAfter < 0 {
			t.Fatalf("got %#v", err)
		}
		if strings.Contains(fmt.Sprint(e, e.Details), token) || strings.ContainsFunc(e.Error(), unicode.IsControl) {
			t.Fatalf("not safe to log: %q, %q", e, e.Details)
		}
	})
}

func TestAWrapperOrARefusalDoesNotPassForAValue(t *testing.T) {
	const refusal = `{"status":"error","error":{"code":"c"}}`
	eachService(t, func(t *testing.T, s service) {
		for _, body := range []string{refusal, `{"status":"ok","user":{"id":"x"}}`, `{"status":"ok","data":null}`} {
			expect.Says(t, s.served(t, reply(200, body)).read(t.Context(), "x"), "200")
		}
		for _, body := range []string{refusal, "<html>Sign in</html>"} {
			expect.Says(t, s.served(t, reply(200, body)).do(t.Context(), "POST", "/x", nil, nil), "200")
		}
		expect.OK(t, s.served(t, reply(202, "")).do(t.Context(), "POST", "/x", nil, new(struct{})))
		expect.OK(t, s.served(t, reply(200, "\ufeff"+good)).read(t.Context(), "x"))
	})
}

func TestScrubbingKeepsTheCodeAndFindsEscapedSecrets(t *testing.T) {
	server := serve(t, reply(409, `{"error":{"code":"secret_exists","details":{"echo":{"a":"h\u00fcnter\"2"}}}}`))
	in := []scai.Secret{scai.NewSecret("secret"), scai.NewSecret(`hünter"2`)}
	e := expect.Refused(t, services[0].at(t, server.URL).do(t.Context(), "PUT", "/x", in, nil), 409, "secret_exists")
	expect.Equal(t, e.Details, map[string]string{"echo": `{"a":"[redacted]"}`})
}
