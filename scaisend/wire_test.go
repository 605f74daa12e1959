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
	return expect.Call(scaisend.New("https://send.test", wiretest.AnsweredBy(responder),
		scai.WithCredential(scai.StaticToken("sg_test_1")), scai.WithRetry(scai.Retry{MaxAttempts: 1}))).OK(t)
}

// exchange returns a client whose calls must be the given request, and get the given reply.
func exchange(t *testing.T, line, body string, status int, reply string) *scaisend.Client {
	t.Helper()
	return answeredBy(t, wiretest.Exchange(t, line, body, status, reply))
}

const noonText = `"2026-04-23T12:00:00Z"`

var noon = scai.Time{Time: time.Date(2026, time.April, 23, 12, 0, 0, 0, time.UTC)}

func TestSendMail(t *testing.T) {
	const body = `{
		"personalizations": [{"to": [{"email": "ann@example.com", "name": "Ann"}], "dynamic_template_data": {"n": 1}, "send_at": 1776945600}],
		"from": {"email": "hello@acme.example"}, "template_id": "d-1", "asm": {"group_id": 7},
		"attachments": [{"content": "aGk=", "filename": "hi.txt"}],
		"mail_settings": {"sandbox_mode": {"enable": true}}, "tracking_settings": {"open_tracking": {"enable": false}}}`
	in := scaisend.SendMailRequest{
		Personalizations: []scaisend.Personalization{{To: []scaisend.Address{{Email: "ann@example.com", Name: "Ann"}}, DynamicTemplateData: []byte(`{"n":1}`), SendAt: noon.Unix()}},
		From:             scaisend.Address{Email: "hello@acme.example"}, TemplateID: "d-1", ASM: scaisend.ASM{GroupID: "7"},
		Attachments:      []scaisend.Attachment{{Content: []byte("hi"), Filename: "hi.txt"}},
		MailSettings:     scaisend.MailSettings{SandboxMode: scaisend.Toggle{Enable: true}},
		TrackingSettings: scaisend.MailTracking{OpenTracking: scaisend.OpenTracking{Enable: new(false)}},
	}
	for reply, want := range map[string][]string{`{"message_id": "msg_1"}`: {"msg_1"}, `{"message_ids": ["msg_1", "msg_2"]}`: {"msg_1", "msg_2"}} {
		expect.Equal(t, expect.Call(exchange(t, "POST /v3/mail/send", body, 202, reply).SendMail(t.Context(), in)).OK(t).IDs(), want)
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
		{400, `{"errors": [{"message": "Bad", "field": "template_id", "help": "https://help.example"}]}`, "", "template_id: Bad; fix: https://help.example"},
		{400, `{"detail": [{"loc": ["body", "personalizations"], "msg": "field required", "type": "value_error.missing"}]}`, "", "personalizations: field required"},
	} {
		e := expect.Call(answeredBy(t, httpmock.NewStringResponder(test.status, test.reply)).SendMail(t.Context(), scaisend.SendMailRequest{})).Refused(t, test.status, test.code)
		expect.Says(t, &e, test.says)
	}
}

func TestCreateAPIKey(t *testing.T) {
	send := exchange(t, "POST /v3/api_keys", `{"name": "ci", "environment": "test", "scopes": ["mail.send"]}`, 201, `{
		"id": "key_1", "name": "ci", "api_key": "sg_test_0123456789", "prefix": "sg_test_01234567", "environment": "test",
		"scopes": ["mail.send"], "created_at": `+noonText+`, "expires_at": null}`)
	in := scaisend.CreateAPIKeyRequest{Name: "ci", Environment: scaisend.EnvironmentTest, Scopes: []scaisend.Permission{scaisend.PermissionMailSend}}
	expect.Equal(t, expect.Call(send.CreateAPIKey(t.Context(), in)).OK(t), &scaisend.CreatedAPIKey{
		ID: "key_1", Name: "ci", Key: scai.NewSecret("sg_test_0123456789"), Prefix: "sg_test_01234567", Environment: "test", Scopes: in.Scopes, CreatedAt: noon,
	})
}

func TestEachListHasItsOwnWrapper(t *testing.T) {
	ctx := t.Context()
	get := func(target, reply string) *scaisend.Client { return exchange(t, "GET "+target, "", 200, reply) }
	expect.Equal(t, expect.Call(get("/v3/api_keys", `{"api_keys": [{"id": "key_1", "last_used_at": `+noonText+`, "revoked_at": null}]}`).ListAPIKeys(ctx, nil)).OK(t),
		[]scaisend.APIKey{{ID: "key_1", LastUsedAt: noon}})
	expect.Equal(t, expect.Call(get("/v3/templates", `{"result": [{"id": "d-1", "versions": [{"id": "v_1", "active": 1}]}]}`).ListTemplates(ctx, nil)).OK(t),
		[]scaisend.Template{{ID: "d-1", Versions: []scaisend.TemplateVersion{{ID: "v_1", Active: 1}}}})
	expect.Equal(t, expect.All(get("/v3/messages", `{"messages": [{"id": "msg_1", "status": "delivered", "to_emails": ["a@b.c"], "batch_id": null}],
		"total": 1, "page": 1, "page_size": 25, "total_pages": 1}`).AllMessages(ctx, nil)).OK(t),
		[]scaisend.Message{{ID: "msg_1", Status: scaisend.MessageStatusDelivered, ToEmails: []string{"a@b.c"}}})
	expect.Equal(t, expect.All(get("/v3/user/webhooks", `{"webhooks": [{"id": "wh_1", "enabled": true, "failure_count": 10, "disabled_at": `+noonText+`}], "total": 1}`).AllWebhooks(ctx, nil)).OK(t),
		[]scaisend.Webhook{{ID: "wh_1", Enabled: true, FailureCount: 10, DisabledAt: noon}})
	expect.Equal(t, expect.Call(get("/v3/stats?start_date=2026-04-01", `{"stats": [{"date": "2026-04-01", "metrics": {"requests": 3, "bounce_drops": 1}}]}`).
		GetStats(ctx, &scaisend.GetStatsParams{StartDate: "2026-04-01"})).OK(t),
		[]scaisend.Stats{{Date: "2026-04-01", Metrics: scaisend.Metrics{Requests: 3, BounceDrops: 1}}})
	expect.Equal(t, expect.Call(get("/api/admin/tenants?partner_id=prt_acme", `{"data": [{"id": "1", "scaikey_id": "tnt_a", "settings": {}}]}`).
		ListTenants(ctx, &scaisend.ListTenantsParams{PartnerID: "prt_acme"})).OK(t),
		[]scaisend.Tenant{{ID: "1", ScaiKeyID: "tnt_a", Settings: []byte("{}")}})

	const bounces = `[{"email": "a@b.c", "created": 1776945600, "reason": "Unknown", "bounce_type": "hard", "status": "5.1.1"}]`
	want := []scaisend.Bounce{{Email: "a@b.c", Created: noon.Unix(), Reason: "Unknown", BounceType: scaisend.BounceTypeHard, Status: "5.1.1"}}
	expect.Equal(t, expect.All(get("/v3/suppression/bounces", `{"bounces": `+bounces+`, "total": 1}`).AllBounces(ctx, nil)).OK(t), want)
	expect.Equal(t, expect.Call(get("/v3/suppression/bounces/a@b.c", bounces).GetBounces(ctx, "a@b.c")).OK(t), want)
}

func TestAnUnseenWrapperMayBeAnyKnownOne(t *testing.T) {
	for _, reply := range []string{`[{"id": "role_1"}]`, `{"data": [{"id": "role_1"}]}`, `{"result": [{"id": "role_1"}]}`, `{"roles": [{"id": "role_1"}]}`} {
		expect.Equal(t, expect.Call(exchange(t, "GET /api/admin/roles", "", 200, reply).ListRoles(t.Context(), nil)).OK(t), []scaisend.Role{{ID: "role_1"}})
	}
	expect.Call(exchange(t, "GET /api/admin/roles", "", 200, `{"items": {}}`).ListRoles(t.Context(), nil)).Refused(t, 200, scai.CodeUnexpectedReply)
}

func TestAnUnseenEntryMayBeATextOrAnObject(t *testing.T) {
	ctx := t.Context()
	answer := func(reply string) *scaisend.Client { return answeredBy(t, httpmock.NewStringResponder(200, reply)) }
	expect.Equal(t, expect.Call(answer(`{"verified": false, "errors": ["No SPF", {"name":"dkim","error":"missing"}]}`).VerifyDomain(ctx, "dom_1")).OK(t),
		&scaisend.Verification{Errors: []string{"No SPF", `{"name":"dkim","error":"missing"}`}})
	expect.Equal(t, expect.Call(answer(`{"roles": [{"id": "role_1", "permissions": ["mail.send", {"id": 2, "name": "stats.read"}]}]}`).ListRoles(ctx, nil)).OK(t),
		[]scaisend.Role{{ID: "role_1", Permissions: []scaisend.Permission{"mail.send", "stats.read"}}})
	expect.Equal(t, expect.Call(answer(`{"permissions": ["mail.send"], "roles": ["admin", {"id": "role_2", "name": "dns"}]}`).GetMe(ctx)).OK(t),
		&scaisend.Me{Permissions: []scaisend.Permission{"mail.send"}, Roles: []string{"admin", "dns"}})
	expect.Call(answer(`{"status": "ok"}`).GetMe(ctx)).Refused(t, 200, scai.CodeUnexpectedReply)

	domain := expect.Call(answer(`{"id": "dom_1", "dns_records": [{"type": "TXT", "host": "_dmarc.a.example", "value": "v=DMARC1"}]}`).GetDomain(ctx, "dom_1")).OK(t)
	expect.Equal(t, string(domain.DNSRecords[0].Extra["host"]), `"_dmarc.a.example"`)
}

func TestAGroupIDGoesBackAsItCame(t *testing.T) {
	for _, id := range []string{`7`, `12345678901234567890`, `"asm_1"`, `"007"`, `"1e5"`} {
		groups := expect.Call(exchange(t, "GET /v3/asm/groups", "", 200, `{"groups": [{"id": `+id+`}]}`).ListUnsubscribeGroups(t.Context())).OK(t)
		expect.Equal(t, string(expect.Call(json.Marshal(scaisend.ASM{GroupID: groups[0].ID})).OK(t)), `{"group_id":`+id+`}`)
	}
}

func TestListRolesCanTurnPermissionsOff(t *testing.T) {
	send := exchange(t, "GET /api/admin/roles?include_permissions=false", "", 200, `[]`)
	expect.Call(send.ListRoles(t.Context(), &scaisend.ListRolesParams{IncludePermissions: new(false)})).OK(t)
}

func TestUpdateTrackingSettingsSendsOnlyWhatIsSet(t *testing.T) {
	const settings = `{"open_tracking_enabled": false, "click_tracking_enabled": true, "image_embed_mode": "proxy"}`
	for _, reply := range []string{settings, `{"data": ` + settings + `}`} {
		send := exchange(t, "PUT /api/admin/tenants/tnt_a/tracking", `{"open_tracking_enabled": false}`, 200, reply)
		got := expect.Call(send.UpdateTrackingSettings(t.Context(), "tnt_a", scaisend.UpdateTrackingSettingsRequest{OpenTrackingEnabled: new(false)})).OK(t)
		expect.Equal(t, *got, scaisend.TrackingSettings{ClickTrackingEnabled: true, ImageEmbedMode: "proxy"})
	}
}

func TestCreateGroupMapping(t *testing.T) {
	send := exchange(t, "POST /api/admin/group-mappings", `{"group_id": "grp_engineering", "role_id": "role_developer"}`, 200, `{"id": 1}`)
	expect.OK(t, send.CreateGroupMapping(t.Context(), scaisend.CreateGroupMappingRequest{GroupID: "grp_engineering", RoleID: "role_developer"}))
}

func TestCreateImageIsAForm(t *testing.T) {
	send := answeredBy(t, func(req *http.Request) (*http.Response, error) {
		file, header, err := req.FormFile("file")
		expect.OK(t, err)
		expect.Equal(t, []string{header.Filename, header.Header.Get("Content-Type"), string(expect.Call(io.ReadAll(file)).OK(t)), req.FormValue("alt_text")},
			[]string{"a.gif", "image/gif", "GIF89a", "Logo"})
		return httpmock.NewStringResponse(201, `{"id": "img_1", "thumbnail_url": "https://send.test/i/img_1?variant=thumbnail"}`), nil
	})
	image := expect.Call(send.CreateImage(t.Context(), scaisend.CreateImageRequest{File: scai.File{Name: "a.gif", Content: []byte("GIF89a")}, AltText: "Logo"})).OK(t)
	expect.Equal(t, image.ThumbnailURL, "https://send.test/i/img_1?variant=thumbnail")
}

func TestAnArgumentCannotReachAnotherRoute(t *testing.T) {
	send := answeredBy(t, httpmock.NewNotFoundResponder(t.Fatal))
	expect.Says(t, send.DeleteBounces(t.Context(), ""), "email is empty")
	expect.Says(t, expect.Call(send.GetImage(t.Context(), "folders")).Err(), "names another route")
}
