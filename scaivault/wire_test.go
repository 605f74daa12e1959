package scaivault_test

import (
	"encoding/json"
	"fmt"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/jarcoal/httpmock"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/internal/dev/wiretest"
	"github.com/scai-go/scai/scaivault"
)

func answeredBy(t *testing.T, responder httpmock.Responder) *scaivault.Client {
	t.Helper()
	return expect.Call(scaivault.New("https://vault.test",
		wiretest.AnsweredBy(responder),
		scai.WithCredential(scai.StaticToken("skt_test")),
		scai.WithRetry(scai.Retry{MinWait: time.Nanosecond}),
	)).OK(t)
}

// exchange returns a client whose calls must be the given request, and get the given reply.
func exchange(t *testing.T, line, body string, status int, reply string) *scaivault.Client {
	t.Helper()
	return answeredBy(t, wiretest.Exchange(t, line, body, status, reply))
}

func at(text string) (t scai.Time) {
	t.Time, _ = time.Parse(time.RFC3339, text)
	return t
}

func TestGetSecret(t *testing.T) {
	vault := exchange(t, "GET /v1/secrets/apps/billing/db?version=3", "", 200, `{
		"path": "apps/billing/db", "secret_type": "json", "version": 3, "data": {"data": {"port": 5432}},
		"metadata": {"description": "Billing", "tags": ["prod"], "owner": "team:billing", "region": "eu"},
		"created_at": "2026-01-15T10:30:00Z", "updated_at": "2026-04-23T18:00:00.123456Z",
		"expires_at": null, "rotation_policy_id": "rot_1"}`)
	got := expect.Call(vault.GetSecret(t.Context(), "apps/billing/db", &scaivault.GetSecretParams{Version: 3})).OK(t)
	expect.Equal(t, got, &scaivault.Secret{
		Path:             "apps/billing/db",
		SecretType:       scaivault.SecretTypeJSON,
		Version:          3,
		RotationPolicyID: "rot_1",
		Data:             expect.Call(scaivault.NewData(json.RawMessage(`{"data":{"port":5432}}`))).OK(t),
		Metadata: scaivault.Metadata{
			Description: "Billing",
			Tags:        []string{"prod"},
			Owner:       "team:billing",
			Extra:       map[string]json.RawMessage{"region": []byte(`"eu"`)},
		},
		CreatedAt: at("2026-01-15T10:30:00Z"),
		UpdatedAt: at("2026-04-23T18:00:00.123456Z"),
	})
}

func TestPutSecret(t *testing.T) {
	vault := exchange(t, "PUT /v1/secrets/apps/db", `{
		"data": {"key": "k"}, "secret_type": "api_key", "metadata": {"tags": []},
		"options": {"max_versions": 10, "expires_in": "90d", "rotation_policy_id": "rot_1"}}`,
		201, `{"path": "apps/db", "version": 1}`)
	written := expect.Call(vault.PutSecret(t.Context(), "apps/db", scaivault.PutSecretRequest{
		Data:       expect.Call(scaivault.NewData(map[string]string{"key": "k"})).OK(t),
		SecretType: scaivault.SecretTypeAPIKey,
		Metadata:   scaivault.Metadata{Tags: []string{}},
		Options:    scaivault.PutSecretOptions{MaxVersions: 10, ExpiresIn: "90d", RotationPolicyID: "rot_1"},
	})).OK(t)
	expect.Equal(t, written.Version, 1)
}

func TestARefusedWriteIsSentOnceAndRepeatsNoValue(t *testing.T) {
	calls := 0
	vault := answeredBy(t, func(*http.Request) (*http.Response, error) {
		calls++
		return httpmock.NewStringResponse(503, `{"error": {"code": "service_unavailable",
			"message": "lost `+password+`", "details": {"path": "db"}, "request_id": "req_1"}}`), nil
	})
	data := expect.Call(scaivault.NewData(map[string]any{"nested": map[string]string{"password": password}})).OK(t)
	_, err := vault.PutSecret(t.Context(), "db", scaivault.PutSecretRequest{Data: data})
	e := expect.Refused(t, err, 503, "service_unavailable")
	expect.Equal(t, calls, 1)
	expect.Equal(t, e.Message, "lost [redacted]")
	expect.Equal(t, e.Details["path"], "db")
	expect.Equal(t, e.RequestID, "req_1")
}

func TestAPathCannotLeaveTheSecrets(t *testing.T) {
	vault := answeredBy(t, httpmock.NewNotFoundResponder(t.Fatal))
	for _, path := range []string{"", "../policies", "a/./b", "/a", "a/", "a//b"} {
		expect.Says(t, vault.DeleteSecret(t.Context(), path, nil), "DeleteSecret: path")
	}
}

func TestListSecretsTakesEitherKey(t *testing.T) {
	for _, key := range []string{"secrets", "data"} {
		reply := `{"` + key + `": [{"path": "apps/db", "version": 2}], "cursor": null, "has_more": false}`
		vault := exchange(t, "GET /v1/secrets?prefix=apps%2F", "", 200, reply)
		got := expect.All(vault.AllSecrets(t.Context(), &scaivault.ListSecretsParams{Prefix: "apps/"})).OK(t)
		expect.Equal(t, got, []scaivault.SecretSummary{{Path: "apps/db", Version: 2}})
	}
}

func TestGetSecrets(t *testing.T) {
	const request = `{"paths": ["a", "b", "c"], "options": {"include_metadata": true}}`
	vault := exchange(t, "POST /v1/secrets/batch", request, 200, `{
		"secrets": {"a": {"data": {"key": "k"}, "version": 2, "secret_type": "kv"}},
		"errors": {"b": {"code": "access_denied", "message": "No"}}}`)
	batch := expect.Call(vault.GetSecrets(t.Context(), scaivault.GetSecretsRequest{
		Paths:   []string{"a", "b", "a", "c"},
		Options: scaivault.GetSecretsOptions{IncludeMetadata: true},
	})).OK(t)
	expect.Equal(t, batch.Secrets["a"].Version, 2)
	expect.Equal(t, batch.Errors["b"].Code, "access_denied")
	expect.Equal(t, batch.Errors["c"].Code, scai.CodeUnexpectedReply)
}

func TestGetSecretsSplits(t *testing.T) {
	for _, test := range []struct {
		paths    int
		failFast bool
		status   int
		want     []int
	}{
		{0, false, 200, nil},
		{100, false, 200, []int{100}},
		{201, false, 200, []int{100, 100, 1}},
		{201, true, 200, []int{100}},
		{201, false, 503, []int{100, 100, 100, 100}}, // It is a read, so the first call is retried.
	} {
		var sizes []int
		vault := answeredBy(t, func(req *http.Request) (*http.Response, error) {
			var got scaivault.GetSecretsRequest
			expect.OK(t, json.NewDecoder(req.Body).Decode(&got))
			sizes = append(sizes, len(got.Paths))
			reply := `{"secrets": {}, "errors": {"` + got.Paths[0] + `": {"code": "secret_not_found"}}}`
			return httpmock.NewStringResponse(test.status, reply), nil
		})
		ask := scaivault.GetSecretsRequest{Options: scaivault.GetSecretsOptions{FailFast: test.failFast}}
		for i := range test.paths {
			ask.Paths = append(ask.Paths, fmt.Sprint("s", i))
		}
		_, err := vault.GetSecrets(t.Context(), ask)
		expect.Equal(t, sizes, test.want)
		expect.Equal(t, err == nil, test.status == 200)
	}
}

func TestWithTenant(t *testing.T) {
	vault := answeredBy(t, func(req *http.Request) (*http.Response, error) {
		return httpmock.NewStringResponse(200, `{"identity_id": "user:alice@acme.example", "identity_type": "user",
			"tenant_id": "`+req.Header.Get("X-Tenant-ID")+`", "partner_id": "ptn_acme",
			"scopes": ["secrets:read"]}`), nil
	})
	expect.Equal(t, expect.Call(vault.With(scaivault.WithTenant("tnt_b")).GetMe(t.Context())).OK(t).TenantID, "tnt_b")
	expect.Equal(t, expect.Call(vault.GetMe(t.Context())).OK(t).TenantID, "")
	expect.Says(t, expect.Call(vault.With(scaivault.WithTenant(" ")).GetMe(t.Context())).Err(), "tenant id is empty")
}

func TestAnInactiveTokenIsNoError(t *testing.T) {
	vault := exchange(t, "POST /v1/auth/introspect", `{"token": "old"}`, 200, `{"active": false}`)
	in := scaivault.IntrospectTokenRequest{Token: scai.NewSecret("old")}
	expect.Equal(t, expect.Call(vault.IntrospectToken(t.Context(), in)).OK(t).Active, false)
}

func TestNotReady(t *testing.T) {
	vault := exchange(t, "GET /v1/health/ready", "", 503, `{"status": "not_ready",
		"checks": {"database": "ok", "redis": "error", "encryption": "ok"}, "errors": {"redis": "Connection refused"}}`)
	refusal := expect.Call(vault.GetReadiness(t.Context())).Refused(t, 503, "")
	expect.Equal(t, refusal.Problems, []scai.Problem{{Field: "redis", Message: "Connection refused"}})
}

// A condition that got lost between a read and an update would widen the policy.
func TestAPolicyKeepsConditionsThatAreNotModelled(t *testing.T) {
	const rules = `[{"path_pattern": "app/**", "permissions": ["read"],
		"conditions": {"ip_ranges": ["10.0.0.0/8"], "hours": {"from": 9}}}]`
	const reply = `{"id": "pol_1", "name": "app", "rules": ` + rules + `}`
	policy := expect.Call(exchange(t, "GET /v1/policies/pol_1", "", 200, reply).GetPolicy(t.Context(), "pol_1")).OK(t)
	vault := exchange(t, "PUT /v1/policies/pol_1", `{"name": "app", "rules": `+rules+`}`, 200, reply)
	unchanged := scaivault.UpdatePolicyRequest{Name: policy.Name, Rules: policy.Rules}
	expect.Call(vault.UpdatePolicy(t.Context(), policy.ID, unchanged)).OK(t)
}

func TestTheAuditLogPagesByCursor(t *testing.T) {
	var queries []string
	vault := answeredBy(t, func(req *http.Request) (*http.Response, error) {
		queries = append(queries, req.URL.RawQuery)
		if strings.Contains(req.URL.RawQuery, "cursor") {
			return httpmock.NewStringResponse(200, `{"logs": [], "cursor": null, "has_more": false}`), nil
		}
		return httpmock.NewStringResponse(200, `{"cursor": "c1", "has_more": true, "logs": [{
			"id": "log_1", "timestamp": "2026-04-23T14:00:00Z", "action": "read", "identity_type": "service_account",
			"identity_id": "sa:ci", "secret_path": "app/db", "source_ip": "10.0.0.1", "user_agent": "curl",
			"request_id": "req_1", "success": false, "duration_ms": 12}]}`), nil
	})
	params := &scaivault.ListAuditEntriesParams{Action: []scaivault.AuditAction{"read", "write"}, Success: new(false)}
	expect.Equal(t, expect.All(vault.AllAuditEntries(t.Context(), params)).OK(t), []scaivault.AuditEntry{{
		ID:           "log_1",
		Timestamp:    at("2026-04-23T14:00:00Z"),
		Action:       "read",
		IdentityType: "service_account",
		IdentityID:   "sa:ci",
		SecretPath:   "app/db",
		SourceIP:     "10.0.0.1",
		UserAgent:    "curl",
		RequestID:    "req_1",
		DurationMS:   12,
	}})
	const filters = "action=read%2Cwrite"
	expect.Equal(t, queries, []string{filters + "&success=false", filters + "&cursor=c1&success=false"})
}
