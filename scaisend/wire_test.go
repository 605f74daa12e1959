package scaisend_test

import (
	"encoding/json"
	"io"
	"net/http"
	"testing"
	"time"

	"github.com/jarcoal/httpmock"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/internal/dev/wiretest"
	"github.com/scai-go/scai/scaisend"
)

func answeredBy(t *testing.T, responder httpmock.Responder) *scaisend.Client {
	t.Helper()
	return expect.Call(scaisend.New("https://send.test",
		wiretest.AnsweredBy(responder),
		scai.WithCredential(scai.StaticToken("sg_test_1")),
		scai.WithRetry(scai.Retry{MaxAttempts: 1}),
	)).OK(t)
}

// exchange returns a client whose calls must be the given request, and get the given reply.
func exchange(t *testing.T, line, body string, status int, reply string) *scaisend.Client {
	t.Helper()
	return answeredBy(t, wiretest.Exchange(t, line, body, status, reply))
}

// get is the exchange of a read that succeeds.
func get(t *testing.T, target, reply string) *scaisend.Client {
	t.Helper()
	return exchange(t, "GET "+target, "", 200, reply)
}

var noon = scai.Time{Time: time.Date(2026, time.April, 23, 12, 0, 0, 0, time.UTC)}

func TestSendMail(t *testing.T) {
	const body = `{
		"personalizations": [{
			"to": [{"email": "ann@example.com", "name": "Ann"}],
			"dynamic_template_data": {"n": 1},
			"send_at": 1776945600
		}],
		"from": {"email": "hello@acme.example"},
		"template_id": "d-1",
		"asm": {"group_id": 7},
		"attachments": [{"content": "aGk=", "filename": "hi.txt"}],
		"mail_settings": {"sandbox_mode": {"enable": true}},
		"tracking_settings": {"open_tracking": {"enable": false}}
	}`
	in := scaisend.SendMailRequest{
		Personalizations: []scaisend.Personalization{{
			To:                  []scaisend.Address{{Email: "ann@example.com", Name: "Ann"}},
			DynamicTemplateData: []byte(`{"n":1}`),
			SendAt:              noon.Unix(),
		}},
		From:             scaisend.Address{Email: "hello@acme.example"},
		TemplateID:       "d-1",
		ASM:              scaisend.ASM{GroupID: "7"},
		Attachments:      []scaisend.Attachment{{Content: []byte("hi"), Filename: "hi.txt"}},
		MailSettings:     scaisend.MailSettings{SandboxMode: scaisend.Toggle{Enable: true}},
		TrackingSettings: scaisend.MailTracking{OpenTracking: scaisend.OpenTracking{Enable: new(false)}},
	}
	for reply, want := range map[string][]string{
		`{"message_id": "msg_1"}`:             {"msg_1"},
		`{"message_ids": ["msg_1", "msg_2"]}`: {"msg_1", "msg_2"},
	} {
		client := exchange(t, "POST /v3/mail/send", body, 202, reply)
		receipt := expect.Call(client.SendMail(t.Context(), in)).OK(t)
		expect.Equal(t, receipt.IDs(), want)
	}
}

func TestRefusals(t *testing.T) {
	const suspended = scaisend.CodeTenantSuspended
	for _, test := range []struct {
		status            int
		reply, code, says string
	}{
		{403, `{"detail": "TENANT_SUSPENDED"}`, suspended, "403 TENANT_SUSPENDED"},
		{403, `{"detail": "Tenant is suspended"}`, suspended, "Tenant is suspended"},
		{403, `{"errors": [{"message": "No"}, {"message": "Tenant suspended"}]}`, suspended, "Tenant suspended"},
		{404, `{"detail": "Template not found: TENANT_SUSPENDED"}`, "", "Template not found"},
		{403, `{"detail": "Missing required scope: mail.send"}`, "", "scope: mail.send"},
		{
			status: 400,
			reply:  `{"errors": [{"message": "Bad", "field": "template_id", "help": "https://help.example"}]}`,
			says:   "template_id: Bad; fix: https://help.example",
		},
		{
			status: 400,
			reply: `{"detail": [
				{"loc": ["body", "personalizations"], "msg": "field required", "type": "value_error.missing"}
			]}`,
			says: "personalizations: field required",
		},
	} {
		client := answeredBy(t, httpmock.NewStringResponder(test.status, test.reply))
		_, err := client.SendMail(t.Context(), scaisend.SendMailRequest{})
		refusal := expect.Refused(t, err, test.status, test.code)
		expect.Says(t, &refusal, test.says)
	}
}

func TestCreateAPIKey(t *testing.T) {
	const body = `{"name": "ci", "environment": "test", "scopes": ["mail.send"]}`
	client := exchange(t, "POST /v3/api_keys", body, 201, `{
		"id": "key_1",
		"name": "ci",
		"api_key": "sg_test_0123456789",
		"prefix": "sg_test_01234567",
		"environment": "test",
		"scopes": ["mail.send"],
		"created_at": "2026-04-23T12:00:00Z",
		"expires_at": null
	}`)
	in := scaisend.CreateAPIKeyRequest{
		Name:        "ci",
		Environment: scaisend.EnvironmentTest,
		Scopes:      []scaisend.Permission{scaisend.PermissionMailSend},
	}
	expect.Equal(t, expect.Call(client.CreateAPIKey(t.Context(), in)).OK(t), &scaisend.CreatedAPIKey{
		ID:          "key_1",
		Name:        "ci",
		Key:         scai.NewSecret("sg_test_0123456789"),
		Prefix:      "sg_test_01234567",
		Environment: "test",
		Scopes:      in.Scopes,
		CreatedAt:   noon,
	})
}

func TestEachListHasItsOwnWrapper(t *testing.T) {
	ctx := t.Context()
	client := get(t, "/v3/api_keys",
		`{"api_keys": [{"id": "key_1", "last_used_at": "2026-04-23T12:00:00Z", "revoked_at": null}]}`)
	keys := expect.Call(client.ListAPIKeys(ctx, nil)).OK(t)
	expect.Equal(t, keys, []scaisend.APIKey{{ID: "key_1", LastUsedAt: noon}})

	client = get(t, "/v3/templates", `{"result": [{"id": "d-1", "versions": [{"id": "v_1", "active": 1}]}]}`)
	templates := expect.Call(client.ListTemplates(ctx, nil)).OK(t)
	expect.Equal(t, templates, []scaisend.Template{{
		ID:       "d-1",
		Versions: []scaisend.TemplateVersion{{ID: "v_1", Active: 1}},
	}})

	client = get(t, "/v3/messages", `{
		"messages": [{"id": "msg_1", "status": "delivered", "to_emails": ["a@b.c"], "batch_id": null}],
		"total": 1,
		"page": 1,
		"page_size": 25,
		"total_pages": 1
	}`)
	messages := expect.All(client.AllMessages(ctx, nil)).OK(t)
	expect.Equal(t, messages, []scaisend.Message{{
		ID:       "msg_1",
		Status:   scaisend.MessageStatusDelivered,
		ToEmails: []string{"a@b.c"},
	}})

	client = get(t, "/v3/user/webhooks", `{
		"webhooks": [{"id": "wh_1", "enabled": true, "failure_count": 10, "disabled_at": "2026-04-23T12:00:00Z"}],
		"total": 1
	}`)
	webhooks := expect.All(client.AllWebhooks(ctx, nil)).OK(t)
	expect.Equal(t, webhooks, []scaisend.Webhook{{ID: "wh_1", Enabled: true, FailureCount: 10, DisabledAt: noon}})

	client = get(t, "/v3/stats?start_date=2026-04-01",
		`{"stats": [{"date": "2026-04-01", "metrics": {"requests": 3, "bounce_drops": 1}}]}`)
	stats := expect.Call(client.GetStats(ctx, &scaisend.GetStatsParams{StartDate: "2026-04-01"})).OK(t)
	expect.Equal(t, stats, []scaisend.Stats{{
		Date:    "2026-04-01",
		Metrics: scaisend.Metrics{Requests: 3, BounceDrops: 1},
	}})

	client = get(t, "/api/admin/tenants?partner_id=prt_acme",
		`{"data": [{"id": "1", "scaikey_id": "tnt_a", "settings": {}}]}`)
	tenants := expect.Call(client.ListTenants(ctx, &scaisend.ListTenantsParams{PartnerID: "prt_acme"})).OK(t)
	expect.Equal(t, tenants, []scaisend.Tenant{{ID: "1", ScaiKeyID: "tnt_a", Settings: []byte("{}")}})
}

func TestBouncesAreWrappedUnlessTheyAreOfOneAddress(t *testing.T) {
	const bounces = `[{
		"email": "a@b.c",
		"created": 1776945600,
		"reason": "Unknown",
		"bounce_type": "hard",
		"status": "5.1.1"
	}]`
	want := []scaisend.Bounce{{
		Email:      "a@b.c",
		Created:    noon.Unix(),
		Reason:     "Unknown",
		BounceType: scaisend.BounceTypeHard,
		Status:     "5.1.1",
	}}
	client := get(t, "/v3/suppression/bounces", `{"bounces": `+bounces+`, "total": 1}`)
	expect.Equal(t, expect.All(client.AllBounces(t.Context(), nil)).OK(t), want)

	client = get(t, "/v3/suppression/bounces/a@b.c", bounces)
	expect.Equal(t, expect.Call(client.GetBounces(t.Context(), "a@b.c")).OK(t), want)
}

func TestAnUnseenWrapperMayBeAnyKnownOne(t *testing.T) {
	listRoles := func(reply string) expect.Result[[]scaisend.Role] {
		return expect.Call(get(t, "/api/admin/roles", reply).ListRoles(t.Context(), nil))
	}
	for _, reply := range []string{
		`[{"id": "role_1"}]`,
		`{"data": [{"id": "role_1"}]}`,
		`{"result": [{"id": "role_1"}]}`,
		`{"roles": [{"id": "role_1"}]}`,
	} {
		expect.Equal(t, listRoles(reply).OK(t), []scaisend.Role{{ID: "role_1"}})
	}
	listRoles(`{"items": {}}`).Refused(t, 200, scai.CodeUnexpectedReply)
}

func TestAnUnseenEntryMayBeATextOrAnObject(t *testing.T) {
	ctx := t.Context()
	client := exchange(t, "POST /api/admin/domains/dom_1/verify", "", 200,
		`{"verified": false, "errors": ["No SPF", {"name":"dkim","error":"missing"}]}`)
	verification := expect.Call(client.VerifyDomain(ctx, "dom_1")).OK(t)
	expect.Equal(t, *verification, scaisend.Verification{Errors: []string{"No SPF", `{"name":"dkim","error":"missing"}`}})

	client = get(t, "/api/admin/roles",
		`{"roles": [{"id": "role_1", "permissions": ["mail.send", {"id": 2, "name": "stats.read"}]}]}`)
	roles := expect.Call(client.ListRoles(ctx, nil)).OK(t)
	expect.Equal(t, roles, []scaisend.Role{{ID: "role_1", Permissions: []scaisend.Permission{"mail.send", "stats.read"}}})

	client = get(t, "/v3/auth/me", `{"permissions": ["mail.send"], "roles": ["admin", {"id": "role_2", "name": "dns"}]}`)
	me := expect.Call(client.GetMe(ctx)).OK(t)
	expect.Equal(t, *me, scaisend.Me{Permissions: []scaisend.Permission{"mail.send"}, Roles: []string{"admin", "dns"}})

	client = get(t, "/v3/auth/me", `{"status": "ok"}`)
	expect.Call(client.GetMe(ctx)).Refused(t, 200, scai.CodeUnexpectedReply)

	client = get(t, "/api/admin/domains/dom_1",
		`{"id": "dom_1", "dns_records": [{"type": "TXT", "host": "_dmarc.a.example", "value": "v=DMARC1"}]}`)
	domain := expect.Call(client.GetDomain(ctx, "dom_1")).OK(t)
	expect.Equal(t, string(domain.DNSRecords[0].Extra["host"]), `"_dmarc.a.example"`)
}

func TestAGroupIDGoesBackAsItCame(t *testing.T) {
	for _, id := range []string{`7`, `12345678901234567890`, `"asm_1"`, `"007"`, `"1e5"`} {
		client := get(t, "/v3/asm/groups", `{"groups": [{"id": `+id+`}]}`)
		groups := expect.Call(client.ListUnsubscribeGroups(t.Context())).OK(t)
		encoded := expect.Call(json.Marshal(scaisend.ASM{GroupID: groups[0].ID})).OK(t)
		expect.Equal(t, string(encoded), `{"group_id":`+id+`}`)
	}
}

func TestListRolesCanTurnPermissionsOff(t *testing.T) {
	client := get(t, "/api/admin/roles?include_permissions=false", `[]`)
	expect.Call(client.ListRoles(t.Context(), &scaisend.ListRolesParams{IncludePermissions: new(false)})).OK(t)
}

func TestUpdateTrackingSettingsSendsOnlyWhatIsSet(t *testing.T) {
	const settings = `{"open_tracking_enabled": false, "click_tracking_enabled": true, "image_embed_mode": "proxy"}`
	change := scaisend.UpdateTrackingSettingsRequest{OpenTrackingEnabled: new(false)}
	for _, reply := range []string{settings, `{"data": ` + settings + `}`} {
		client := exchange(t, "PUT /api/admin/tenants/tnt_a/tracking", `{"open_tracking_enabled": false}`, 200, reply)
		got := expect.Call(client.UpdateTrackingSettings(t.Context(), "tnt_a", change)).OK(t)
		expect.Equal(t, *got, scaisend.TrackingSettings{ClickTrackingEnabled: true, ImageEmbedMode: "proxy"})
	}
}

func TestCreateGroupMapping(t *testing.T) {
	const body = `{"group_id": "grp_engineering", "role_id": "role_developer"}`
	client := exchange(t, "POST /api/admin/group-mappings", body, 200, `{"id": 1}`)
	in := scaisend.CreateGroupMappingRequest{GroupID: "grp_engineering", RoleID: "role_developer"}
	expect.OK(t, client.CreateGroupMapping(t.Context(), in))
}

func TestCreateImageIsAForm(t *testing.T) {
	const thumbnail = "https://send.test/i/img_1?variant=thumbnail"
	client := answeredBy(t, func(req *http.Request) (*http.Response, error) {
		file, header, err := req.FormFile("file")
		expect.OK(t, err)
		content := expect.Call(io.ReadAll(file)).OK(t)
		expect.Equal(t, string(content), "GIF89a")
		expect.Equal(t, header.Filename, "a.gif")
		expect.Equal(t, header.Header.Get("Content-Type"), "image/gif")
		expect.Equal(t, req.FormValue("alt_text"), "Logo")
		return httpmock.NewStringResponse(201, `{"id": "img_1", "thumbnail_url": "`+thumbnail+`"}`), nil
	})
	image := expect.Call(client.CreateImage(t.Context(), scaisend.CreateImageRequest{
		File:    scai.File{Name: "a.gif", Content: []byte("GIF89a")},
		AltText: "Logo",
	})).OK(t)
	expect.Equal(t, image.ThumbnailURL, thumbnail)
}

func TestAnArgumentCannotReachAnotherRoute(t *testing.T) {
	client := answeredBy(t, httpmock.NewNotFoundResponder(t.Fatal))
	expect.Says(t, client.DeleteBounces(t.Context(), ""), "email is empty")
	expect.Says(t, expect.Call(client.GetImage(t.Context(), "folders")).Err(), "names another route")
}
