package scaisend_test

import (
	"io"
	"net/url"
	"testing"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/scaisend"
)

func TestSignInOnTheWire(t *testing.T) {
	ctx := t.Context()
	client := exchange(t, "POST /v3/auth/login", `{"email":"a@b.c"}`, 200, `{"authorization_url":"https://k","state":"s"}`)
	login := expect.Call(client.BeginLogin(ctx, "a@b.c")).OK(t)
	expect.Equal(t, login, scaisend.Login{URL: "https://k", State: "s"})

	const reply = `{"access_token":"a","refresh_token":"r","expires_in":3600,"user":{"id":"usr_1"}}`
	client = exchange(t, "POST /v3/auth/callback", `{"code":"c","state":"s"}`, 200, reply)
	tokens := expect.Call(client.FinishLogin(ctx, login, url.Values{"code": {"c"}, "state": {"s"}})).OK(t)
	forged := url.Values{"code": {"c"}, "state": {"other"}}
	expect.Is(t, expect.Call(client.FinishLogin(ctx, login, forged)).Err(), scai.ErrUnauthorized)

	client = exchange(t, "POST /v3/auth/refresh", `{"refresh_token":"r"}`, 200, reply)
	refreshed := expect.Call(client.RefreshTokens(ctx, tokens.RefreshToken)).OK(t)
	expect.Equal(t, refreshed.AccessToken.Reveal(), "a")

	client = exchange(t, "POST /v3/auth/logout", "", 200, `{"message":"Bye"}`)
	expect.OK(t, client.Logout(ctx))
}

func TestKeysOnTheWire(t *testing.T) {
	ctx := t.Context()
	client := get(t, "/v3/api_keys/k", `{"id":"k","prefix":"sg_live_01234567"}`)
	key := expect.Call(client.GetAPIKey(ctx, "k")).OK(t)
	expect.Equal(t, *key, scaisend.APIKey{ID: "k", Prefix: "sg_live_01234567"})

	client = exchange(t, "DELETE /v3/api_keys/k", "", 204, "")
	expect.OK(t, client.RevokeAPIKey(ctx, "k"))
}

func TestStatsOnTheWire(t *testing.T) {
	ctx := t.Context()
	client := get(t, "/v3/stats/categories?categories=a%2Cb&start_date=2026-04-01",
		`[{"date":"2026-04-01","stats":[{"category":"a","metrics":{"delivered":7}}]}]`)
	query := &scaisend.GetCategoryStatsParams{StartDate: "2026-04-01", Categories: []string{"a", "b"}}
	days := expect.Call(client.GetCategoryStats(ctx, query)).OK(t)
	expect.Equal(t, days[0].Stats[0].Metrics.Delivered, 7)

	client = get(t, "/v3/stats/summary", `{"total_messages":0,"delivery_rate":0.5}`)
	summary := expect.Call(client.GetStatsSummary(ctx, nil)).OK(t)
	expect.Equal(t, string(summary.Extra["delivery_rate"]), "0.5")

	client = get(t, "/v3/stats/sum", `{"requests":9,"bounces":1}`)
	sum := expect.Call(client.GetStatsSum(ctx, nil)).OK(t)
	expect.Equal(t, *sum, scaisend.Metrics{Requests: 9, Bounces: 1})
}

func TestBatchesAndMessagesOnTheWire(t *testing.T) {
	ctx := t.Context()
	client := exchange(t, "POST /v3/mail/batch", "", 201, `{"batch_id":"b1"}`)
	expect.Equal(t, expect.Call(client.CreateBatch(ctx)).OK(t).ID, "b1")

	client = get(t, "/v3/mail/batch/b1", `{"batch_id":"b1"}`)
	expect.Equal(t, expect.Call(client.GetBatch(ctx, "b1")).OK(t).ID, "b1")

	client = get(t, "/v3/messages/m", `{
		"id": "m",
		"status": "delivered",
		"headers": {"X-Kind": "sign-up"},
		"plain_content": "4711",
		"html_content": "<b>4711</b>"
	}`)
	expect.Equal(t, *expect.Call(client.GetMessage(ctx, "m")).OK(t), scaisend.Message{
		ID:           "m",
		Status:       scaisend.MessageStatusDelivered,
		Headers:      map[string]string{"X-Kind": "sign-up"},
		PlainContent: "4711",
		HTMLContent:  "<b>4711</b>",
	})

	client = exchange(t, "POST /v3/messages/m/cancel", "", 200, `{}`)
	expect.OK(t, client.CancelMessage(ctx, "m"))

	client = exchange(t, "POST /v3/messages/m/retry", "", 200, `{}`)
	expect.OK(t, client.RetryMessage(ctx, "m"))
}

func TestTemplatesOnTheWire(t *testing.T) {
	ctx := t.Context()
	const reply = `{"id":"d-1","name":"a","generation":"dynamic"}`
	want := &scaisend.Template{ID: "d-1", Name: "a", Generation: scaisend.GenerationDynamic}

	client := exchange(t, "POST /v3/templates", `{"name":"a"}`, 201, reply)
	expect.Equal(t, expect.Call(client.CreateTemplate(ctx, scaisend.CreateTemplateRequest{Name: "a"})).OK(t), want)

	client = get(t, "/v3/templates/d-1", reply)
	expect.Equal(t, expect.Call(client.GetTemplate(ctx, "d-1")).OK(t), want)

	client = exchange(t, "PATCH /v3/templates/d-1", `{"name":"a"}`, 200, reply)
	rename := scaisend.UpdateTemplateRequest{Name: "a"}
	expect.Equal(t, expect.Call(client.UpdateTemplate(ctx, "d-1", rename)).OK(t), want)

	client = exchange(t, "DELETE /v3/templates/d-1", "", 204, "")
	expect.OK(t, client.DeleteTemplate(ctx, "d-1"))
}

func TestVersionsOnTheWire(t *testing.T) {
	ctx := t.Context()
	const reply = `{"id":"v","template_id":"d-1","active":1}`
	want := scaisend.TemplateVersion{ID: "v", TemplateID: "d-1", Active: 1}

	client := exchange(t, "POST /v3/templates/d-1/versions", `{"name":"a","html_content":"Hi","active":1}`, 201, reply)
	in := scaisend.CreateTemplateVersionRequest{Name: "a", HTMLContent: "Hi", Active: 1}
	expect.Equal(t, *expect.Call(client.CreateTemplateVersion(ctx, "d-1", in)).OK(t), want)

	client = get(t, "/v3/templates/d-1/versions", `{"versions":[`+reply+`]}`)
	expect.Equal(t, expect.Call(client.ListTemplateVersions(ctx, "d-1")).OK(t), []scaisend.TemplateVersion{want})

	client = get(t, "/v3/templates/d-1/versions/v", reply)
	expect.Equal(t, *expect.Call(client.GetTemplateVersion(ctx, "d-1", "v")).OK(t), want)

	client = exchange(t, "PATCH /v3/templates/d-1/versions/v", `{"active":0}`, 204, "")
	change := scaisend.UpdateTemplateVersionRequest{Active: new(0)}
	version := expect.Call(client.UpdateTemplateVersion(ctx, "d-1", "v", change)).OK(t)
	expect.Equal(t, *version, scaisend.TemplateVersion{ID: "v", TemplateID: "d-1"})

	client = exchange(t, "DELETE /v3/templates/d-1/versions/v", "", 204, "")
	expect.OK(t, client.DeleteTemplateVersion(ctx, "d-1", "v"))
}

func TestSuppressionsOnTheWire(t *testing.T) {
	ctx := t.Context()
	client := exchange(t, "POST /v3/suppression/bounces", `{"email":"a@b.c"}`, 201,
		`{"email":"a@b.c","bounce_type":"hard"}`)
	bounce := expect.Call(client.CreateBounce(ctx, scaisend.CreateBounceRequest{Email: "a@b.c"})).OK(t)
	expect.Equal(t, bounce.BounceType, scaisend.BounceTypeHard)

	client = exchange(t, "DELETE /v3/suppression/bounces/a@b.c", "", 204, "")
	expect.OK(t, client.DeleteBounces(ctx, "a@b.c"))

	client = exchange(t, "DELETE /v3/suppression/bounces?delete_all=true", "", 204, "")
	expect.OK(t, client.DeleteAllBounces(ctx, &scaisend.DeleteAllBouncesParams{DeleteAll: true}))

	const entries = `[{"email":"a@b.c"}]`
	want := []scaisend.Suppression{{Email: "a@b.c"}}
	client = get(t, "/v3/suppression/spam_reports", `{"spam_reports":`+entries+`,"total":1}`)
	expect.Equal(t, expect.All(client.AllSpamReports(ctx, nil)).OK(t), want)

	client = get(t, "/v3/suppression/spam_reports/a@b.c", entries)
	expect.Equal(t, expect.Call(client.GetSpamReports(ctx, "a@b.c")).OK(t), want)

	client = exchange(t, "DELETE /v3/suppression/spam_reports/a@b.c", "", 204, "")
	expect.OK(t, client.DeleteSpamReports(ctx, "a@b.c"))

	client = get(t, "/v3/asm/suppressions/global", `{"unsubscribes":`+entries+`,"total":1}`)
	expect.Equal(t, expect.All(client.AllUnsubscribes(ctx, nil)).OK(t), want)

	client = exchange(t, "POST /v3/asm/suppressions/global", `{"recipient_emails":["a@b.c"]}`, 201, `{}`)
	expect.OK(t, client.CreateUnsubscribes(ctx, scaisend.CreateUnsubscribesRequest{RecipientEmails: []string{"a@b.c"}}))

	client = exchange(t, "POST /v3/asm/groups", `{"name":"news"}`, 201, `{"id":7,"name":"news"}`)
	group := expect.Call(client.CreateUnsubscribeGroup(ctx, scaisend.CreateUnsubscribeGroupRequest{Name: "news"})).OK(t)
	expect.Equal(t, group.ID, "7")
}

func TestWebhooksOnTheWire(t *testing.T) {
	ctx := t.Context()
	client := exchange(t, "POST /v3/user/webhooks", `{"url":"https://hooks.example","enabled_events":["*"]}`, 201,
		`{"id":"w","signing_secret":"whsec_0"}`)
	created := expect.Call(client.CreateWebhook(ctx, scaisend.CreateWebhookRequest{
		URL:           "https://hooks.example",
		EnabledEvents: []scaisend.EventType{scaisend.EventTypeAll},
	})).OK(t)
	expect.Equal(t, created.SigningSecret.Reveal(), "whsec_0")

	const reply = `{"id":"w","enabled":false,"failure_count":2}`
	want := &scaisend.Webhook{ID: "w", FailureCount: 2}
	client = get(t, "/v3/user/webhooks/w", reply)
	expect.Equal(t, expect.Call(client.GetWebhook(ctx, "w")).OK(t), want)

	client = exchange(t, "PATCH /v3/user/webhooks/w", `{"enabled":false}`, 200, reply)
	off := scaisend.UpdateWebhookRequest{Enabled: new(false)}
	expect.Equal(t, expect.Call(client.UpdateWebhook(ctx, "w", off)).OK(t), want)

	client = exchange(t, "POST /v3/user/webhooks/w/signing_secret", "", 200, `{"signing_secret":"whsec_1"}`)
	rotated := expect.Call(client.RotateWebhookSecret(ctx, "w")).OK(t)
	expect.Equal(t, rotated.SigningSecret.Reveal(), "whsec_1")

	client = exchange(t, "DELETE /v3/user/webhooks/w", "", 204, "")
	expect.OK(t, client.DeleteWebhook(ctx, "w"))
}

func TestImagesOnTheWire(t *testing.T) {
	ctx := t.Context()
	client := get(t, "/v3/images?folder=logos", `{"result":[{"id":"i"}],"total":1,"page":1,"page_size":25}`)
	images := expect.All(client.AllImages(ctx, &scaisend.ListImagesParams{Folder: "logos"})).OK(t)
	expect.Equal(t, images, []scaisend.Image{{ID: "i"}})

	client = get(t, "/v3/images/folders", `{"folders":["logos"]}`)
	expect.Equal(t, expect.Call(client.ListImageFolders(ctx)).OK(t), []string{"logos"})

	client = get(t, "/v3/images/i", `{"id":"i","width":3}`)
	expect.Equal(t, expect.Call(client.GetImage(ctx, "i")).OK(t).Width, 3)

	client = exchange(t, "PATCH /v3/images/i", `{"folder":""}`, 200, `{"id":"i","alt_text":"A"}`)
	image := expect.Call(client.UpdateImage(ctx, "i", scaisend.UpdateImageRequest{Folder: new("")})).OK(t)
	expect.Equal(t, image.AltText, "A")

	client = get(t, "/i/i?variant=thumbnail", "GIF89a")
	download := expect.Call(client.DownloadImage(ctx, "i", &scaisend.DownloadImageParams{Variant: "thumbnail"})).OK(t)
	content := expect.Call(io.ReadAll(download)).OK(t)
	expect.Equal(t, string(content), "GIF89a")
	expect.OK(t, download.Close())

	client = exchange(t, "DELETE /v3/images/i", "", 204, "")
	expect.OK(t, client.DeleteImage(ctx, "i"))
}

func TestPartnersAndTenantsOnTheWire(t *testing.T) {
	ctx := t.Context()
	const partner = `{"id":"p","name":"P","slug":"p"}`
	client := get(t, "/api/admin/partners", `{"data":[`+partner+`]}`)
	expect.Equal(t, expect.Call(client.ListPartners(ctx)).OK(t), []scaisend.Partner{{ID: "p", Name: "P", Slug: "p"}})

	client = get(t, "/api/admin/partners/p", `{"data":`+partner+`}`)
	expect.Equal(t, expect.Call(client.GetPartner(ctx, "p")).OK(t).Name, "P")

	const tenant = `{"data":{"id":"t","name":"T"}}`
	client = get(t, "/api/admin/tenants/t", tenant)
	expect.Equal(t, expect.Call(client.GetTenant(ctx, "t")).OK(t).Name, "T")

	client = exchange(t, "PATCH /api/admin/tenants/t", `{"settings":{"a":1}}`, 200, tenant)
	change := scaisend.UpdateTenantRequest{Settings: []byte(`{"a":1}`)}
	expect.Equal(t, expect.Call(client.UpdateTenant(ctx, "t", change)).OK(t).Name, "T")

	client = get(t, "/api/admin/tenants/t/tracking", `{"data":{"open_tracking_enabled":true}}`)
	settings := expect.Call(client.GetTrackingSettings(ctx, "t")).OK(t)
	expect.Equal(t, *settings, scaisend.TrackingSettings{OpenTrackingEnabled: true})
}

func TestRolesOnTheWire(t *testing.T) {
	ctx := t.Context()
	client := get(t, "/api/admin/permissions", `{"permissions":[{"id":1,"name":"mail.send"}]}`)
	permissions := expect.Call(client.ListPermissions(ctx, nil)).OK(t)
	expect.Equal(t, permissions, []scaisend.PermissionEntry{{ID: "1", Name: scaisend.PermissionMailSend}})

	client = exchange(t, "POST /api/admin/roles", `{"name":"a","permissions":["mail.send"]}`, 201, `{"id":"r"}`)
	in := scaisend.CreateRoleRequest{Name: "a", Permissions: []scaisend.Permission{scaisend.PermissionMailSend}}
	expect.Equal(t, expect.Call(client.CreateRole(ctx, in)).OK(t).ID, "r")

	client = exchange(t, "POST /api/admin/users/u/roles/r", "", 204, "")
	expect.OK(t, client.AssignRole(ctx, "u", "r"))
}

func TestDomainsOnTheWire(t *testing.T) {
	ctx := t.Context()
	client := get(t, "/api/admin/domains", `{"domains":[{"id":"d","domain":"a.example"}]}`)
	expect.Equal(t, expect.Call(client.ListDomains(ctx)).OK(t)[0].Domain, "a.example")

	client = exchange(t, "POST /api/admin/domains", `{"domain":"a.example","is_shared":true}`, 201,
		`{"id":"d","is_shared":true,"dns_records":[]}`)
	in := scaisend.CreateDomainRequest{Domain: "a.example", IsShared: true}
	expect.Equal(t, expect.Call(client.CreateDomain(ctx, in)).OK(t).IsShared, true)

	client = exchange(t, "PATCH /api/admin/domains/d", `{"is_active":false}`, 200, `{"id":"d","verified":true}`)
	domain := expect.Call(client.UpdateDomain(ctx, "d", scaisend.UpdateDomainRequest{IsActive: new(false)})).OK(t)
	expect.Equal(t, domain.Verified, true)
}

func TestProbesOnTheWire(t *testing.T) {
	client := get(t, "/health", `{"status":"healthy"}`)
	expect.Equal(t, expect.Call(client.GetHealth(t.Context())).OK(t).Status, "healthy")

	client = get(t, "/ready", `{"status":"ready"}`)
	expect.Equal(t, expect.Call(client.GetReadiness(t.Context())).OK(t).Status, "ready")
}
