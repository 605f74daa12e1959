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
	expect.Equal(t, expect.Call(client.RefreshTokens(ctx, tokens.RefreshToken)).OK(t).AccessToken.Reveal(), "a")
	expect.OK(t, exchange(t, "POST /v3/auth/logout", "", 200, `{"message":"Bye"}`).Logout(ctx))
}

func TestStatsOnTheWire(t *testing.T) {
	ctx := t.Context()
	client := exchange(t, "GET /v3/stats/categories?categories=a%2Cb&start_date=2026-04-01", "", 200,
		`[{"date":"2026-04-01","stats":[{"category":"a","metrics":{"delivered":7}}]}]`)
	query := &scaisend.GetCategoryStatsParams{StartDate: "2026-04-01", Categories: []string{"a", "b"}}
	expect.Equal(t, expect.Call(client.GetCategoryStats(ctx, query)).OK(t)[0].Stats[0].Metrics.Delivered, 7)

	client = exchange(t, "GET /v3/stats/summary", "", 200, `{"total_messages":0,"delivery_rate":0.5}`)
	expect.Equal(t, string(expect.Call(client.GetStatsSummary(ctx, nil)).OK(t).Extra["delivery_rate"]), "0.5")
	client = exchange(t, "GET /v3/stats/sum", "", 200, `{"requests":9,"bounces":1}`)
	expect.Equal(t, *expect.Call(client.GetStatsSum(ctx, nil)).OK(t), scaisend.Metrics{Requests: 9, Bounces: 1})
}

func TestBatchesVersionsAndSuppressionsOnTheWire(t *testing.T) {
	ctx := t.Context()
	const batch = `{"batch_id":"b1"}`
	expect.Equal(t, expect.Call(exchange(t, "POST /v3/mail/batch", "", 201, batch).CreateBatch(ctx)).OK(t).ID, "b1")
	expect.Equal(t, expect.Call(exchange(t, "GET /v3/mail/batch/b1", "", 200, batch).GetBatch(ctx, "b1")).OK(t).ID, "b1")
	expect.OK(t, exchange(t, "POST /v3/messages/m/retry", "", 200, `{}`).RetryMessage(ctx, "m"))

	client := exchange(t, "PATCH /v3/templates/d-1/versions/v", `{"active":0}`, 204, "")
	change := scaisend.UpdateTemplateVersionRequest{Active: new(0)}
	version := expect.Call(client.UpdateTemplateVersion(ctx, "d-1", "v", change)).OK(t)
	expect.Equal(t, *version, scaisend.TemplateVersion{ID: "v", TemplateID: "d-1"})
	expect.OK(t, exchange(t, "DELETE /v3/templates/d-1/versions/v", "", 204, "").DeleteTemplateVersion(ctx, "d-1", "v"))

	client = exchange(t, "GET /v3/suppression/spam_reports/a@b.c", "", 200, `[{"email":"a@b.c"}]`)
	expect.Equal(t, expect.Call(client.GetSpamReports(ctx, "a@b.c")).OK(t), []scaisend.Suppression{{Email: "a@b.c"}})
	expect.OK(t, exchange(t, "DELETE /v3/suppression/spam_reports/a@b.c", "", 204, "").DeleteSpamReports(ctx, "a@b.c"))

	client = exchange(t, "POST /v3/user/webhooks/w/signing_secret", "", 200, `{"signing_secret":"whsec_1"}`)
	expect.Equal(t, expect.Call(client.RotateWebhookSecret(ctx, "w")).OK(t).SigningSecret.Reveal(), "whsec_1")
}

func TestImagesAndAdministrationOnTheWire(t *testing.T) {
	ctx := t.Context()
	client := exchange(t, "GET /v3/images/folders", "", 200, `{"folders":["logos"]}`)
	expect.Equal(t, expect.Call(client.ListImageFolders(ctx)).OK(t), []string{"logos"})
	client = exchange(t, "PATCH /v3/images/i", `{"folder":""}`, 200, `{"id":"i","alt_text":"A"}`)
	image := expect.Call(client.UpdateImage(ctx, "i", scaisend.UpdateImageRequest{Folder: new("")})).OK(t)
	expect.Equal(t, image.AltText, "A")
	client = exchange(t, "GET /i/i?variant=thumbnail", "", 200, "GIF89a")
	download := expect.Call(client.DownloadImage(ctx, "i", &scaisend.DownloadImageParams{Variant: "thumbnail"})).OK(t)
	expect.Equal(t, string(expect.Call(io.ReadAll(download)).OK(t)), "GIF89a")
	expect.OK(t, download.Close())

	client = exchange(t, "GET /api/admin/partners/p", "", 200, `{"data":{"id":"p","name":"P","slug":"p"}}`)
	expect.Equal(t, expect.Call(client.GetPartner(ctx, "p")).OK(t).Name, "P")
	client = exchange(t, "PATCH /api/admin/tenants/t", `{"settings":{"a":1}}`, 200, `{"data":{"id":"t","name":"T"}}`)
	change := scaisend.UpdateTenantRequest{Settings: []byte(`{"a":1}`)}
	expect.Equal(t, expect.Call(client.UpdateTenant(ctx, "t", change)).OK(t).Name, "T")
	client = exchange(t, "GET /api/admin/permissions", "", 200, `{"permissions":[{"id":1,"name":"mail.send"}]}`)
	want := []scaisend.PermissionEntry{{ID: "1", Name: scaisend.PermissionMailSend}}
	expect.Equal(t, expect.Call(client.ListPermissions(ctx, nil)).OK(t), want)
	client = exchange(t, "PATCH /api/admin/domains/d", `{"is_active":false}`, 200, `{"id":"d","verified":true}`)
	domain := expect.Call(client.UpdateDomain(ctx, "d", scaisend.UpdateDomainRequest{IsActive: new(false)})).OK(t)
	expect.Equal(t, domain.Verified, true)
	client = exchange(t, "GET /ready", "", 200, `{"status":"ready"}`)
	expect.Equal(t, expect.Call(client.GetReadiness(ctx)).OK(t).Status, "ready")
}
