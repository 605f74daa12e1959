package mock_test

import (
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/internal/spec"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/scaikey"
)

func TestARequestIsKeptAsItWasSent(t *testing.T) {
	p := mock.Start(t)
	key := p.Key("usr_alice").With(scai.WithHeader("X-Trace", "a:b"), scai.WithHeader("Cookie", "id=1"))
	expect.Call(key.ListUsers(t.Context(), &scaikey.ListUsersParams{Search: "a b"})).OK(t)
	expect.Call(key.CreateGroup(t.Context(), scaikey.CreateGroupRequest{Name: "ops"})).OK(t)
	expect.Refused(t, key.Do(t.Context(), http.MethodPut, "/no/such", []int{1}, nil), 404, "")

	sent := p.Requests("", "") // Not the webhooks that the new group set off.
	var lines []string
	for _, r := range sent {
		lines = append(lines, fmt.Sprintf("%s %s %s %d %s", r.Caller, r.Method, r.Path, r.Status, r.Body))
		expect.Equal(t, r.Header.Get("X-Trace"), "a:b")
		expect.Equal(t, r.Header.Get("Authorization")+r.Header.Get("Cookie"), "")
	}
	expect.Equal(t, lines, []string{
		"usr_alice GET /api/v1/admin/users/ 200 ",
		`usr_alice POST /api/v1/admin/groups/ 201 {"name":"ops"}`,
		"usr_alice PUT /no/such 404 [1]",
	})
	expect.Equal(t, sent[0].Query, url.Values{"search": {"a b"}})
}

func TestCredentialsAreTakenOutOfABody(t *testing.T) {
	p := mock.Start(t, mock.InMemory())
	for _, test := range []struct{ service, body, want string }{
		{mock.Key, "grant_type=x&client_secret=s&code=c", "grant_type=x&client_secret=[redacted]&code=[redacted]"},
		{mock.Key, `{ "password" : "a\"b", "n": 1.0 }`, `{ "password" : "[redacted]", "n": 1.0 }`},
		{mock.Key, `{"a": 1, "password": "cut sho`, `{"a": 1, "password":[redacted]`},
		{mock.Key, `{"a": oops, "password": "p"}`, `{"a": oops, [redacted]`},
		{mock.Vault, `{"data":{"pin":1},"metadata":{}}`, `{"data":"[redacted]","metadata":{}}`},
		{mock.Send, `{"dynamic_template_data":{"code":"1234"}}`, `{"dynamic_template_data":{"code":"1234"}}`},
		{mock.Grid, `{"note":"` + p.Token("usr_bob") + `"}`, `{"note":"[redacted]"}`},
		{mock.Grid, "use " + p.World().GridKeys[0].Key + ".", "use [redacted]."},
		{mock.Flow, p.App().ClientSecret.Reveal() + p.World().Flow.DevToken, "[redacted][redacted]"},
	} {
		send(t, p, http.MethodPost, p.URL(test.service)+"/x?id_token_hint=t&page=2", "", test.body)
		sent := p.Requests(test.service, "")
		expect.Equal(t, string(sent[len(sent)-1].Body), test.want)
		expect.Equal(t, sent[len(sent)-1].Query, url.Values{"id_token_hint": {"[redacted]"}, "page": {"2"}})
	}
}

// withSecrets returns a JSON object that has only a schema's secret fields, or "" if it has none.
func withSecrets(schema *openapi3.Schema, depth int) string {
	if schema.Format == "password" {
		return `"hunter2"`
	}
	var fields []string
	for name, property := range schema.Properties {
		if depth == 0 {
			break
		}
		if value := withSecrets(property.Value, depth-1); value != "" {
			fields = append(fields, fmt.Sprintf("%q:%s", name, value))
		}
	}
	if len(fields) == 0 {
		return ""
	}
	return "{" + strings.Join(fields, ",") + "}"
}

func TestEverySecretFieldOfTheSpecsIsRedacted(t *testing.T) {
	p := mock.Start(t, mock.InMemory())
	for _, service := range spec.Services {
		for _, op := range expect.Call(spec.Load(service)).OK(t).Operations {
			if schema := op.BodySchema(); schema != nil && withSecrets(schema, 4) != "" {
				send(t, p, op.Method, p.URL(service)+op.Path, "", withSecrets(schema, 4))
			}
		}
	}
	sent := p.Requests("", "")
	expect.Equal(t, len(sent) > 10, true)
	for _, r := range sent {
		if strings.Contains(string(r.Body), "hunter2") {
			t.Errorf("%s %s: %s", r.Service, r.Operation, r.Body)
		}
	}
}

func TestOnlyTheLatestRequestsAreKept(t *testing.T) {
	p := mock.Start(t, mock.InMemory())
	const mib = 1 << 20
	body := strings.Repeat("x", mib+1)
	for i := range 40 {
		send(t, p, http.MethodPost, fmt.Sprint(p.URL(mock.Grid), "/", i), "", body)
	}
	sent := p.Requests("", "")
	expect.Equal(t, []int{len(p.Calls("", "")), len(sent), len(sent[0].Body)}, []int{40, 31, mib})
	expect.Equal(t, sent[30].Path, "/39")
	expect.Equal(t, sent[30].Truncated, true)
}
