package scaigrid_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"log/slog"
	"net/url"
	"strings"
	"testing"
	"time"

	"golang.org/x/oauth2"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/internal/dev/wiretest"
	"github.com/scai-go/scai/scaigrid"
)

var now = time.Date(2026, 4, 22, 0, 0, 0, 0, time.UTC)

// script returns a client that is answered by [wiretest.Script].
func script(t *testing.T, replies ...string) (*scaigrid.Client, *[]string) {
	responder, sent := wiretest.Script(t, replies...)
	grid, err := scaigrid.New("https://scaigrid.test",
		wiretest.AnsweredBy(responder),
		scai.WithCredential(scai.StaticToken("tok")),
		scai.WithRetry(scai.Retry{MinWait: 1}),
		scai.WithClock(func() time.Time { return now }))
	expect.OK(t, err)
	return grid, sent
}

func TestCreateAPIKeyOnTheWire(t *testing.T) {
	grid, sent := script(t, `200 {"data": {"id": "apikey_xyz", "name": "production-integration",
			 "key": "sgk_full_key_here_shown_once",
		"prefix": "sgk_", "scopes": [], "expires_at": "2027-04-22T00:00:00Z", "created_at": "2026-04-22T00:00:00"}}`)
	expiry := scai.Time{Time: now.AddDate(1, 0, 0)}
	request := scaigrid.CreateAPIKeyRequest{Name: "production-integration", ExpiresAt: expiry}
	key := expect.Call(grid.CreateAPIKey(t.Context(), request)).OK(t)
	expect.Equal(t, *sent,
		[]string{`POST /v1/api-keys Bearer tok {"expires_at":"2027-04-22T00:00:00Z","name":"production-integration"}`})
	expect.Equal(t, key, &scaigrid.CreatedAPIKey{
		ID:        "apikey_xyz",
		Name:      "production-integration",
		Key:       scai.NewSecret("sgk_full_key_here_shown_once"),
		Prefix:    "sgk_",
		Scopes:    []string{},
		ExpiresAt: expiry,
		CreatedAt: scai.Time{Time: now},
	})
	var shown bytes.Buffer
	login := scaigrid.Login{Verifier: key.Key}
	slog.New(slog.NewJSONHandler(&shown, nil)).Info(fmt.Sprintf("%+v %#v", key, login), "key", key, "login", login)
	expect.Equal(t, strings.Contains(shown.String(), "shown_once"), false)
}

func TestAccessRequestsOnTheWire(t *testing.T) {
	grid, sent := script(t, `200 {"status":"ok","data":{"id":"x"}}`)
	ctx := t.Context()
	roles := []scaigrid.Role{scaigrid.RoleTenantUser, scaigrid.RoleTenantViewer}
	expect.Call(grid.SetUserRoles(ctx, "user_1", scaigrid.SetUserRolesRequest{Roles: roles})).OK(t)
	granted := []string{"scaibot:bots:create", "scaimatrix:ingest"}
	expect.OK(t, grid.SetModulePermissions(ctx, "user_1", scaigrid.SetModulePermissionsRequest{Permissions: granted}))
	expect.OK(t, grid.SetModulePermissions(ctx, "user_1", scaigrid.SetModulePermissionsRequest{}))
	mapping := scaigrid.CreateRoleMappingRequest{
		ScaiKeyGroup: "acme-engineers",
		ScaiGridRole: "tenant_user",
		TenantID:     "tenant_acme",
		AutoRevoke:   true,
	}
	expect.Call(grid.CreateRoleMapping(ctx, mapping)).OK(t)
	expect.Call(grid.UpdateRoleMapping(ctx, "m", scaigrid.UpdateRoleMappingRequest{AutoRevoke: new(false)})).OK(t)
	role := scaigrid.CreateCustomRoleRequest{
		Name:            "Analytics Team",
		Slug:            "analytics",
		CorePermissions: []string{"accounting:view_tenant", "models:list"},
	}
	expect.Call(grid.CreateCustomRole(ctx, role)).OK(t)
	emptied := scaigrid.UpdateCustomRoleRequest{Description: new(""), ModulePermissions: []string{}}
	expect.Call(grid.UpdateCustomRole(ctx, "r", emptied)).OK(t)
	expect.OK(t, grid.RevokeAPIKey(ctx, "apikey_xyz"))
	expect.Says(t, expect.Call(grid.GetCustomRole(ctx, "available-permissions")).Err(), "another route")
	expect.Equal(t, *sent, []string{
		`PUT /v1/users/user_1/roles Bearer tok {"custom_role_ids":[],"roles":["tenant_user","tenant_viewer"]}`,
		`PUT /v1/users/user_1/module-permissions Bearer tok {"permissions":["scaibot:bots:create","scaimatrix:ingest"]}`,
		`PUT /v1/users/user_1/module-permissions Bearer tok {"permissions":[]}`,
		`POST /v1/role-mappings Bearer tok ` +
			`{"auto_revoke":true,"scaigrid_role":"tenant_user","scaikey_group":"acme-engineers","tenant_id":"tenant_acme"}`,
		`PUT /v1/role-mappings/m Bearer tok {"auto_revoke":false}`,
		`POST /v1/custom-roles Bearer tok {"core_permissions":["accounting:view_tenant","models:list"],` +
			`"module_permissions":[],"name":"Analytics Team","slug":"analytics"}`,
		`PUT /v1/custom-roles/r Bearer tok {"description":"","module_permissions":[]}`,
		`DELETE /v1/api-keys/apikey_xyz Bearer tok`,
	})
}

func TestSignInOnTheWire(t *testing.T) {
	grid, sent := script(t,
		`200 {"status":"ok","data":{"user_exists":true,
			"tenants":[{"id":"tenant_acme","slug":"acme-corp","display_name":"Acme Corp"}]}}`,
		`200 {"data":{"authorize_url":"https://scaikey.test/oauth/authorize?x","flow_id":"flow_abc"}}`,
		`200 {"data":{"access_token":"at1","refresh_token":"rt1","token_type":"Bearer","expires_in":3600}}`,
		`401 {"status":"error","error":{"code":"AUTH_TOKEN_EXPIRED","message":"expired"}}`,
		`200 {"data":{"access_token":"at2"}}`, `204 `, `200 {"data":{"token_type":"Bearer"}}`)
	ctx := t.Context()
	tenant := expect.Call(grid.Identify(ctx, scaigrid.IdentifyRequest{Email: "a@acme.example"})).OK(t).Tenants[0]
	config := scaigrid.LoginConfig{Email: "a@acme.example", TenantID: tenant.ID, RedirectURL: "app:cb"}
	login := expect.Call(grid.BeginLogin(ctx, config)).OK(t)
	expect.Equal(t, login.URL, "https://scaikey.test/oauth/authorize?x")
	forged := url.Values{"state": {"other"}, "code": {"c"}}
	expect.Is(t, expect.Call(grid.FinishLogin(ctx, login, forged)).Err(), scai.ErrUnauthorized)
	callback := url.Values{"state": {login.State}, "code": {"c"}}
	tokens := expect.Call(grid.FinishLogin(ctx, login, callback)).OK(t)
	expect.Equal(t, tokens.Expiry, now.Add(time.Hour))
	credential := grid.UserCredential(tokens, func(next scai.Tokens) { tokens = next })
	expect.OK(t, grid.With(scai.WithCredential(credential)).Logout(ctx))
	expect.Equal(t, tokens, scai.Tokens{AccessToken: scai.NewSecret("at2"), RefreshToken: scai.NewSecret("rt1")})

	verifier, end := login.Verifier.Reveal(), `"redirect_uri":"app:cb","state":"`+login.State+`"`
	expect.Equal(t, *sent, []string{
		`POST /v1/auth/identify {"email":"a@acme.example"}`,
		`POST /v1/auth/authorize {"code_challenge":"` + oauth2.S256ChallengeFromVerifier(verifier) +
			`","code_challenge_method":"S256","email":"a@acme.example",` + end + `,"tenant_id":"tenant_acme"}`,
		`POST /v1/auth/token {"code":"c","code_verifier":"` + verifier + `","flow_id":"flow_abc",` + end + `}`,
		`POST /v1/auth/logout Bearer at1`, `POST /v1/auth/refresh {"refresh_token":"rt1"}`, `POST /v1/auth/logout Bearer at2`,
	})
	expect.Call(grid.FinishLogin(ctx, login, callback)).Refused(t, 200, scai.CodeUnexpectedReply)
}

func TestUsagePagesAndKeepsMoneyExact(t *testing.T) {
	grid, sent := script(t,
		`200 {"data":{"items":[{"id":"usage_1","tokens_in":12,"tokens_out":3,"latency_ms":840,"cost":"0.000100"}]},
			"pagination":{"has_more":true,"next_cursor":"c2"}}`,
		`200 {"data":{"items":[{"id":"usage_2","cost":"12345678901234567.000001"}]},"pagination":{"has_more":false}}`,
		`200 {"data":[{"group_key":"openai/gpt-4o","request_count":2,"input_tokens":5000000000,"output_tokens":1,
			"total_tokens":5000000001,"total_cost":"1.10","backend_cost":"0.90"}]}`)
	fromNow := &scaigrid.ListUsageRecordsParams{Start: scai.Time{Time: now}}
	expect.Equal(t, expect.All(grid.AllUsageRecords(t.Context(), fromNow)).OK(t), []scaigrid.UsageRecord{
		{ID: "usage_1", TokensIn: 12, TokensOut: 3, LatencyMS: 840, Cost: "0.000100"},
		{ID: "usage_2", Cost: "12345678901234567.000001"},
	})
	byModel := &scaigrid.GetUsageSummaryParams{GroupBy: scaigrid.UsageGroupModel}
	expect.Equal(t, expect.Call(grid.GetUsageSummary(t.Context(), byModel)).OK(t), []scaigrid.UsageTotal{
		{
			GroupKey:     "openai/gpt-4o",
			RequestCount: 2,
			InputTokens:  5e9,
			OutputTokens: 1,
			TotalTokens:  5e9 + 1,
			TotalCost:    "1.10",
			BackendCost:  "0.90",
		},
	})
	expect.Equal(t, (*sent)[1:], []string{
		"GET /v1/accounting/usage?cursor=c2&start=2026-04-22T00%3A00%3A00Z Bearer tok",
		"GET /v1/accounting/usage/summary?group_by=model Bearer tok",
	})
}

func TestAListComesInAnyWrapperThatLeavesNoDoubt(t *testing.T) {
	for _, data := range []string{`{"items":[{"id":"u"}]}`, `[{"id":"u","new":1}]`, `{"users":[{"id":"u"}]}`} {
		grid, _ := script(t, `200 {"data":`+data+`}`)
		expect.Equal(t, expect.All(grid.AllUsers(t.Context(), nil)).OK(t), []scaigrid.User{{ID: "u"}})
	}
	for _, data := range []string{
		`["scaicore:view"]`,
		`{"items":["scaicore:view"]}`,
		`{"permissions":["scaicore:view"]}`,
	} {
		grid, _ := script(t, `200 {"data":`+data+`}`)
		expect.Equal(t, expect.Call(grid.ListModulePermissions(t.Context(), "u")).OK(t), []string{"scaicore:view"})
	}
	grid, _ := script(t, `200 {"data":{"users":[{"id":"u"}],"admins":[{"id":"a"}]}}`)
	expect.All(grid.AllUsers(t.Context(), nil)).Refused(t, 200, scai.CodeUnexpectedReply)
}

func TestInferenceAndCoresOnTheWire(t *testing.T) {
	grid, sent := script(t,
		`200 {"data":{"slug":"openai/gpt-4o","modality":"video","context_window":128000}}`,
		`200 {"data":{"choices":[{"message":{"content":"Bern."}}]}}`,
		`200 {"data":{"data":[{"index":0,"embedding":[0.25,-1]}]}}`,
		`201 {"data":{"core_id":"core_1","status":"created","metadata":null}}`,
		`200 {"data":{"events":[{"type":"own","core_id":"core_1","timestamp":"2026-04-22T00:00:00.000Z",
			"payload":{"node_id":"node_1","line":4}}],"next_cursor":null}}`)
	ctx, request := t.Context(), question
	request.Temperature = new(0.0)
	request.MaxTokens = 50
	expect.Equal(t, expect.Call(grid.GetModel(ctx, "openai/gpt-4o")).OK(t),
		&scaigrid.Model{Slug: "openai/gpt-4o", Modality: "video", ContextWindow: 128000})
	expect.Equal(t, expect.Call(grid.Chat(ctx, request)).OK(t).Text(), "Bern.")
	embed := scaigrid.EmbedRequest{Model: "m", Input: []string{"a"}}
	expect.Equal(t, expect.Call(grid.Embed(ctx, embed)).OK(t).Data[0].Embedding, []float64{0.25, -1})
	expect.Equal(t, expect.Call(grid.CreateCore(ctx, scaigrid.CreateCoreRequest{Name: "n"})).OK(t),
		&scaigrid.Core{ID: "core_1", Status: "created"})
	expect.Equal(t, expect.All(grid.AllCoreEvents(ctx, nil)).OK(t)[0].Payload,
		scaigrid.EventPayload{NodeID: new("node_1"), Extra: map[string]json.RawMessage{"line": json.RawMessage("4")}})
	expect.Equal(t, *sent, []string{
		`GET /v1/models/openai%2Fgpt-4o Bearer tok`,
		`POST /v1/inference/chat Bearer tok ` +
			`{"max_tokens":50,"messages":[{"content":"Capital?","role":"user"}],"model":"m","temperature":0}`,
		`POST /v1/inference/embed Bearer tok {"input":["a"],"model":"m"}`,
		`POST /v1/modules/scaicore/cores Bearer tok {"name":"n"}`,
		`GET /v1/modules/scaicore/events Bearer tok`,
	})
}

func TestTheCodeDecidesWhetherToRetry(t *testing.T) {
	for reply, attempts := range map[string]int{
		"429 RATE_LIMITED": 4, "429 BACKEND_RATE_LIMITED": 4, "502 BACKEND_ERROR": 4,
		"429 BUDGET_EXCEEDED": 1, "429 QUOTA_EXCEEDED": 1, "502 UPSTREAM_SHAPE_MISMATCH": 1,
	} {
		grid, sent := script(t, reply[:4]+`{"status":"error","error":{"code":"`+reply[4:]+`","message":"no"},
			"meta":{"request_id":"req_1"}}`)
		expect.Says(t, expect.Call(grid.GetMe(t.Context())).Err(), reply, "req_1")
		expect.Equal(t, len(*sent), attempts)
	}
}

func TestPublishingAnswersWithTheCore(t *testing.T) {
	grid, sent := script(t, `200 {"data":{"id":"core_1","slug":"helper",
			"metadata":{"published":true,"published_slug":"scaicore/acme/helper"}}}`)
	request := scaigrid.PublishCoreRequest{GroupIDs: []string{"mg_qa"}}
	core := expect.Call(grid.PublishCore(t.Context(), "core_1", request)).OK(t)
	expect.Equal(t, core.Metadata, scaigrid.CoreMetadata{Published: true, PublishedSlug: "scaicore/acme/helper"})
	expect.Equal(t, *sent, []string{`POST /v1/modules/scaicore/cores/core_1/publish Bearer tok {"group_ids":["mg_qa"]}`})
}

func TestNoMetadataSpoilsAListOfCores(t *testing.T) {
	grid, _ := script(t, `200 {"data":{"items":[{"id":"a","metadata":{"description":{"en":"Helps"},"published":true}},
			{"id":"b","metadata":["x"]},{"id":"c"}]}}`)
	expect.Equal(t, expect.All(grid.AllCores(t.Context(), nil)).OK(t), []scaigrid.Core{
		{ID: "a", Metadata: scaigrid.CoreMetadata{
			Published: true,
			Extra:     map[string]json.RawMessage{"description": json.RawMessage(`{"en":"Helps"}`)},
		}},
		{ID: "b"}, {ID: "c"},
	})
}

func TestACoresEnvironmentIsSentButNeverShown(t *testing.T) {
	const variables = `{"DB":{"type":"secret","value":"hunter2"}}`
	grid, sent := script(t, `201 {"data":{"id":"core_1","environment":`+variables+`}}`,
		`422 {"status":"error","error":{"code":"VALIDATION_ERROR","message":"hunter2 is too short"}}`)
	environment := scaigrid.Environment{Secret: scai.NewSecret(variables)}
	create := scaigrid.CreateCoreRequest{Name: "n", Environment: environment}
	update := scaigrid.UpdateCoreRequest{Environment: environment}
	core := expect.Call(grid.CreateCore(t.Context(), create)).OK(t)
	expect.Equal(t, core.Environment.Reveal(), variables)
	expect.Equal(t, *sent,
		[]string{`POST /v1/modules/scaicore/cores Bearer tok {"environment":` + variables + `,"name":"n"}`})
	err := expect.Call(grid.UpdateCore(t.Context(), core.ID, update)).Err()
	expect.Says(t, err, "[redacted] is too short")

	var shown bytes.Buffer
	logger := slog.New(slog.NewJSONHandler(&shown, nil))
	printed := fmt.Sprintf("%+v %s", core, environment)
	logger.Info(printed, "create", create, "update", update, "core", core, "environment", environment)
	expect.Equal(t, strings.Contains(shown.String(), "hunter2"), false)
}
