package scaiflow_test

import (
	"encoding/json"
	"fmt"
	"io"
	"log/slog"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/jarcoal/httpmock"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/scaiflow"
)

const host = "https://scaiflow.example"

var noon = time.Date(2026, 4, 29, 12, 0, 0, 0, time.UTC)

// exchange is one request, as "METHOD path" below /api/v1, and its reply.
type exchange struct {
	route, request string
	status         int
	reply          string
}

func parse(t *testing.T, text string) (value any) {
	t.Helper()
	if text != "" {
		decoder := json.NewDecoder(strings.NewReader(text))
		decoder.UseNumber()
		expect.OK(t, decoder.Decode(&value))
	}
	return value
}

// expecting returns a client that must make exactly one request, which is x's.
func expecting(t *testing.T, baseURL string, x exchange) *scaiflow.Client {
	t.Helper()
	transport := httpmock.NewMockTransport()
	transport.RegisterNoResponder(func(r *http.Request) (*http.Response, error) {
		method, path, _ := strings.Cut(x.route, " ")
		expect.Equal(t, r.Method+" "+r.URL.String(), method+" "+host+"/api/v1"+path)
		expect.Equal(t, r.Header.Get("Authorization"),
			map[bool]string{false: "Bearer jwt"}[strings.HasPrefix(path, "/auth/")])
		expect.Equal(t, r.Header.Get("Content-Type"), map[bool]string{true: "application/json"}[x.request != ""])
		var body []byte
		if r.Body != nil {
			body = expect.Call(io.ReadAll(r.Body)).OK(t)
		}
		expect.Equal(t, parse(t, string(body)), parse(t, x.request))
		return httpmock.NewStringResponse(x.status, x.reply), nil
	})
	t.Cleanup(func() { expect.Equal(t, transport.GetTotalCallCount(), 1) })
	return expect.Call(scaiflow.New(baseURL, scai.WithCredential(scai.StaticToken("jwt")),
		scai.WithHTTPClient(&http.Client{Transport: transport}), scai.WithClock(func() time.Time {
			return noon
		}))).OK(t)
}

func wire(t *testing.T, route, request string, status int, reply string) *scaiflow.Client {
	t.Helper()
	return expecting(t, host, exchange{route, request, status, reply})
}

func TestGetGridCredentials(t *testing.T) {
	for reply, want := range map[string]scaiflow.GridCredentials{
		`{"configured": true, "base_url": "https://scaigrid.scailabs.ai", "masked_key": "sgk_…1234"}`: {
			Configured: true, BaseURL: new("https://scaigrid.scailabs.ai"), MaskedKey: new("sgk_…1234"),
		},
		`{"configured": false, "base_url": null, "masked_key": null}`: {},
	} {
		for _, suffix := range []string{"", "/", "/api", "/api/v1", "/api/v1/"} {
			flow := expecting(t, host+suffix, exchange{"GET /tenants/me/scaigrid_credentials", "", 200, reply})
			expect.Equal(t, *expect.Call(flow.GetGridCredentials(t.Context())).OK(t), want)
		}
	}
}

func TestSetGridCredentials(t *testing.T) {
	const route = "POST /tenants/me/scaigrid_credentials"
	key := scai.NewSecret("sgk_xxxxxxxxxxxx")
	for request, in := range map[string]scaiflow.SetGridCredentialsRequest{
		`{"api_key": "sgk_xxxxxxxxxxxx", "base_url": "https://scaigrid.scailabs.ai"}`: {
			APIKey:  key,
			BaseURL: "https://scaigrid.scailabs.ai",
		},
		`{"api_key": "sgk_xxxxxxxxxxxx"}`: {APIKey: key},
	} {
		expect.OK(t, wire(t, route, request, 204, "").SetGridCredentials(t.Context(), in))

		var shown strings.Builder
		const refusal = `{"detail": [{"loc": ["body", "api_key"], "msg": "sgk_xxxxxxxxxxxx is revoked"}]}`
		err := wire(t, route, request, 422, refusal).SetGridCredentials(t.Context(), in)
		fmt.Fprintf(&shown, "%+v %v", in, err)
		slog.New(slog.NewJSONHandler(&shown, nil)).Info("stored", "request", in)
		if text := shown.String(); strings.Contains(text, key.Reveal()) || !strings.Contains(text, "is revoked") {
			t.Errorf("the key shows, or the refusal does not: %s", text)
		}
	}
}

func TestDeployRefusals(t *testing.T) {
	for detail, want := range map[string]scai.Error{
		`{"error": "missing_scaigrid_credentials", "message": "None for tnt_acme", "fix": "Store a key"}`: {
			Status:  412,
			Code:    scaiflow.CodeMissingGridCredentials,
			Message: "None for tnt_acme",
			Fix:     "Store a key",
		},
		`{"error": "scaiqueue_provision_failed", "message": "Timed out", "scope": "support", "queue": "intake"}`: {
			Status:  502,
			Code:    scaiflow.CodeQueueProvisionFailed,
			Message: "Timed out",
			Details: map[string]string{"scope": "support", "queue": "intake"},
		},
		`{"error": "scaicore_create_failed", "message": "Denied", "status": 403}`: {
			Status:  502,
			Code:    scaiflow.CodeCoreCreateFailed,
			Message: "Denied",
			Details: map[string]string{"status": "403"},
		},
		`"invalid token: Audience doesn't match"`: {Status: 401, Message: "invalid token: Audience doesn't match"},
	} {
		// Retries are on, and a 502 must not repeat a deploy.
		flow := wire(t, "POST /flows/flow_1/deploy", `{"publish_as_model": false}`, want.Status,
			`{"detail": `+detail+`}`)
		want.Service, want.Operation = "scaiflow", "DeployFlow"
		got := expect.Call(flow.DeployFlow(t.Context(), "flow_1", scaiflow.DeployFlowRequest{
			PublishAsModel: new(false),
		}))
		expect.Equal(t, got.Refused(t, want.Status, want.Code), want)
	}
}

func TestDevDeploySendsWhatNewGraphMakes(t *testing.T) {
	flow := wire(t, "POST /dev/deploy", `{"content": {
		"id": "flow_nightly_note",
 "name": "Nightly note",
 "version": "1.0.0",
 "scaicore_target": "0.2",
		"nodes": [
			{"id": "clock", "type": "entry_schedule", "label": "entry_schedule", "position": {"x": 0, "y": 0},
			 "config": {"cron": "30 2 * * *", "timezone": "UTC"},
			 "inputs": [], "outputs": [{"id": "out_tick", "label": "tick", "type": "object"}]},
			{"id": "node_2", "type": "llm_rigid", "label": "Note", "position": {"x": 240, "y": 0},
			 "config": {"template": "night run"},
			 "inputs": [{"id": "in", "label": "in", "type": "object"}], "outputs": []}],
		"edges": [{"id": "edge_1", "type": "sequential",
			"source": {"node": "clock", "port": "out_tick"}, "target": {"node": "node_2", "port": "in"}}],
		"config": {"core_identity": {"name": "Nightly note",
			"models": [{"role": "primary", "ref": "scaigrid", "model": "scailabs/poolnoodle-omni"}]}}
	}}`, 200, `{"core_id": "core_1", "published_slug": null}`)
	graph := scaiflow.NewGraph("Nightly note", "scailabs/poolnoodle-omni",
		scaiflow.Node{
			ID:     "clock",
			Type:   scaiflow.NodeTypeEntrySchedule,
			Config: scaiflow.NodeConfig{Cron: "30 2 * * *", Timezone: "UTC"},
		},
		scaiflow.Node{
			Label:  "Note",
			Type:   scaiflow.NodeTypeLLMRigid,
			Config: scaiflow.NodeConfig{Template: "night run"},
		},
	)
	expect.Equal(t, *expect.Call(flow.DevDeploy(t.Context(), scaiflow.DevDeployRequest{Content: graph})).OK(t),
		scaiflow.DeployResult{CoreID: "core_1"})
}

func TestAnEditChangesNothingElse(t *testing.T) {
	const graph = `{"$schema": "https://scailabs.com/schemas/scaiflow/v2.json", "id": "flow_1",
		"metadata": {}, "zoom": 1.50,
		"nodes": [{"id": "n", "type": "from_the_future", "position": {"x": 9007199254740993, "y": 1e400},
			"config": {"template": %q, "max_iterations": %s, "seed": 12345678901234567890123,
				"is_async": false, "path": 7, "auth": null}}]}`
	before, after := fmt.Sprintf(graph, "old", "1e30"), fmt.Sprintf(graph, "new", "3")
	saved := `{"id": "flow_1", "created_at": "2026-04-29T12:00:00", "content": ` + before + `}`
	got := expect.Call(wire(t, "GET /flows/flow_1", "", 200, saved).GetFlow(t.Context(), "flow_1")).OK(t)
	expect.Equal(t, got.CreatedAt.Time, noon)
	got.Content.Nodes[0].Config.Template, got.Content.Nodes[0].Config.MaxIterations = "new", 3
	flow := wire(t, "PUT /flows/flow_1", `{"description": "", "content": `+after+`}`, 200, `{"id": "flow_1"}`)
	expect.Call(flow.UpdateFlow(t.Context(), "flow_1", scaiflow.UpdateFlowRequest{
		Description: new(""),
		Content:     &got.Content,
	})).OK(t)
}

func TestSignIn(t *testing.T) {
	const reply = `{"access_token": "a", "refresh_token": "r", "id_token": "i",
		"token_type": "Bearer", "expires_in": 3600}`
	want := scai.Tokens{
		AccessToken:  scai.NewSecret("a"),
		RefreshToken: scai.NewSecret("r"),
		IDToken:      scai.NewSecret("i"),
		Expiry:       noon.Add(time.Hour),
	}
	flow := wire(t, "POST /auth/exchange",
		`{"code": "c", "code_verifier": "v", "redirect_uri": "https://app.example/"}`, 200, reply)
	in := scaiflow.ExchangeCodeRequest{
		Code:         scai.NewSecret("c"),
		CodeVerifier: scai.NewSecret("v"),
		RedirectURI:  "https://app.example/",
	}
	expect.Equal(t, expect.Call(flow.ExchangeCode(t.Context(), in)).OK(t), want)

	refresh := func(status int, reply string) expect.Result[scai.Tokens] {
		flow := wire(t, "POST /auth/refresh", `{"refresh_token": "spent-token"}`, status, reply)
		return expect.Call(flow.RefreshTokens(t.Context(), scai.NewSecret("spent-token")))
	}
	expect.Equal(t, refresh(200, reply).OK(t), want)
	refresh(200, `{"expires_in": 3600}`).Refused(t, 200, scai.CodeUnexpectedReply)
	const spent = `{"detail": {"error": "invalid_grant", "error_description": "spent-token was used"}}`
	e := refresh(400, spent).Refused(t, 400, "invalid_grant")
	expect.Equal(t, e.Message, "[redacted] was used")
}

func TestEachListEnvelope(t *testing.T) {
	ctx := t.Context()
	flows := wire(t, "GET /flows?limit=1&search=a+b", "", 200,
		`{"items": [{"id": "flow_1", "owner_id": "usr_bob"}], "total": 2}`)
	expect.Equal(t, *expect.Call(flows.ListFlows(ctx, &scaiflow.ListFlowsParams{Search: "a b", Limit: 1})).OK(t),
		scai.Page[scaiflow.FlowSummary]{
			Items:   []scaiflow.FlowSummary{{ID: "flow_1", OwnerID: "usr_bob"}},
			Total:   2,
			HasMore: true,
		})

	users := wire(t, "GET /admin/users", "", 200,
		`{"users": [{"id": "usr_1", "admin_role": "super_admin", "admin_role_source": null, "deleted_at": null}]}`)
	expect.Equal(t, expect.Call(users.ListUsers(ctx)).OK(t),
		[]scaiflow.User{{ID: "usr_1", AdminRole: new(scaiflow.RoleSuperAdmin)}})

	acls := wire(t, "GET /flows/flow_1/acls", "", 200,
		`[{"id": "acl_1", "principal_type": "group", "principal_id": "grp_devs", "level": "view"}]`)
	expect.Equal(t, expect.Call(acls.ListACLs(ctx, "flow_1")).OK(t),
		[]scaiflow.ACL{{ID: "acl_1", PrincipalType: "group", PrincipalID: "grp_devs", Level: "view"}})

	models := wire(t, "GET /scaigrid/models", "", 200,
		`{"data": [{"slug": "openai/gpt-4o", "context_window": 128000}]}`)
	expect.Equal(t, expect.Call(models.ListModels(ctx)).OK(t),
		[]scaiflow.Model{{Slug: "openai/gpt-4o", ContextWindow: 128000}})

	events := expect.Call(wire(t, "GET /scaicore/events?core_id=core_1", "", 200,
		`{"data": {"next_cursor": "c2", "events": [
		{"type": "scaicore.runtime.block.entered", "core_id": "core_1", "timestamp": "2026-04-29T12:00:00Z",
		 "payload": {"execution_id": "exec_1", "node_id": "node_1", "block_kind": "flexible", "line": 4}}]}}`,
	).ListCoreEvents(ctx, &scaiflow.ListCoreEventsParams{CoreID: "core_1"})).OK(t)
	expect.Equal(t, events.NextCursor, "c2")
	expect.Equal(t, events.Items[0].Payload, scaiflow.EventPayload{
		ExecutionID: "exec_1",
		NodeID:      new("node_1"),
		BlockKind:   "flexible",
		Extra:       map[string]json.RawMessage{"line": json.RawMessage("4")},
	})

	// The envelope of checkpoints is not published, so a reply with several lists is an error.
	nested := wire(t, "GET /scaicore/checkpoints", "", 200, `{"data": {"items": [{"status": "pending"}]}}`)
	expect.Equal(t, len(expect.Call(nested.ListCheckpoints(ctx, nil)).OK(t)), 1)
	unknown := wire(t, "GET /scaicore/checkpoints", "", 200,
		`{"rows": [], "archived": [{"status": "resolved"}], "open": [{"status": "pending"}]}`)
	expect.Call(unknown.ListCheckpoints(ctx, nil)).Refused(t, 200, scai.CodeUnexpectedReply)
}

func TestCompilerMessagesOfAnyShape(t *testing.T) {
	flow := wire(t, "POST /flows/compile",
		`{"format": "yaml", "content": {"id": "", "name": "", "version": "", "nodes": [], "edges": []}}`,
		200, `{"format": "yaml", "body": null,
			"errors": ["plain", {"message": "wrapped", "node_id": "n"}, {"code": 7}]}`)
	got := expect.Call(flow.CompileFlow(t.Context(), scaiflow.CompileFlowRequest{Format: scaiflow.FormatYAML})).OK(t)
	expect.Equal(t, got.Errors, []scaiflow.CompilerMessage{"plain", "wrapped", `{"code": 7}`})
}
