package fakesend_test

import (
	"encoding/json"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/internal/spec"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/mock/internal/contract"
	"github.com/scai-go/scai/mock/world"
	"github.com/scai-go/scai/scaikey"
	"github.com/scai-go/scai/scaisend"
)

func TestACredentialWithNoTenantIsRefused(t *testing.T) {
	p := contract.Start(t)
	ctx := t.Context()
	key := expect.Call(scaikey.New(p.URL(mock.Key), p.Options()...)).OK(t)
	oauth := expect.Call(scaikey.NewOAuth(key, p.App())).OK(t)
	platform := expect.Call(oauth.ServiceCredential().Token(ctx)).OK(t)
	expired := expect.Call(p.Mint(mock.TokenSpec{UserID: "usr_bob", Lifetime: -time.Second})).OK(t)
	for token, want := range map[string]string{
		platform.Reveal(): "no tenant",
		"sg_live_unknown": "Invalid API key",
		expired:           "JWT expired",
		"a.b.c":           "JWT signature invalid",
	} {
		refusal := expect.Call(withToken(t, p, token).ListMessages(ctx, nil)).Refused(t, 401, "")
		expect.Contains(t, refusal.Message, want)
	}
	anonymous := expect.Call(scaisend.New(p.URL(mock.Send), p.Options()...)).OK(t)
	refusal := expect.Refused(t, anonymous.Do(ctx, http.MethodGet, "/v3/messages", nil, nil), 401, "")
	expect.Equal(t, refusal.Message, "Missing Authorization header")
	expect.Equal(t, expect.Call(anonymous.GetHealth(ctx)).OK(t).Status, "healthy")
}

func TestAUserActsInTheTenantThatTheTokenNames(t *testing.T) {
	p := contract.Start(t)
	ctx := t.Context()
	token := expect.Call(p.Mint(mock.TokenSpec{UserID: "usr_bob", TenantID: globex})).OK(t)
	inGlobex := withToken(t, p, token)
	expect.Call(inGlobex.ListMessages(ctx, nil)).Refused(t, 403, "")
	for range 2 {
		expect.OK(t, p.Send("usr_dave").AssignRole(ctx, "usr_bob", "role_admin"))
	}
	there := expect.Call(inGlobex.GetMe(ctx)).OK(t)
	home := expect.Call(p.Send("usr_bob").GetMe(ctx)).OK(t)
	expect.Equal(t, there.TenantID, globex)
	expect.Equal(t, there.Roles, []string{"admin"})
	expect.Equal(t, len(there.Permissions), 17)
	expect.Equal(t, *home, scaisend.Me{
		ID:          "usr_bob",
		Email:       "bob@acme.example",
		DisplayName: "Bob",
		TenantID:    acme,
		Roles:       []string{"developer"},
		Permissions: []scaisend.Permission{"mail.schedule", "mail.send", "stats.read", "templates.read", "webhooks.read"},
	})
}

func TestNothingOfOneTenantShowsInAnother(t *testing.T) {
	p := contract.Start(t)
	ctx := t.Context()
	alice := p.Send("usr_alice")
	dave := p.Send("usr_dave")
	start := p.Now()
	theirs := subscribe(t, p, dave, "*")
	ours := subscribe(t, p, alice, "delivered")
	key := expect.Call(alice.ListAPIKeys(ctx, nil)).OK(t)[0].ID
	domain := expect.Call(alice.ListDomains(ctx)).OK(t)[0].ID
	template := expect.Call(alice.CreateTemplate(ctx, scaisend.CreateTemplateRequest{Name: "welcome"})).OK(t).ID
	active := scaisend.CreateTemplateVersionRequest{Name: "v1", Subject: "Hi", Active: 1}
	version := expect.Call(alice.CreateTemplateVersion(ctx, template, active)).OK(t).ID
	image := expect.Call(alice.CreateImage(ctx, scaisend.CreateImageRequest{File: picture(t, "logo.png")})).OK(t).ID
	role := expect.Call(alice.CreateRole(ctx, scaisend.CreateRoleRequest{Name: "support"})).OK(t).ID
	expect.Call(alice.CreateUnsubscribeGroup(ctx, scaisend.CreateUnsubscribeGroupRequest{Name: "news"})).OK(t)
	message := send(t, alice, mailTo(ann))
	p.Bounce(message, ann)
	p.ReportSpam(message, ann)
	expect.OK(t, alice.CreateUnsubscribes(ctx, scaisend.CreateUnsubscribesRequest{RecipientEmails: []string{ann}}))
	p.Advance(day)

	for path, mark := range map[string]string{
		"/v3/api_keys":                 key,
		"/v3/templates":                template,
		"/v3/messages":                 message,
		"/v3/images":                   image,
		"/v3/user/webhooks":            ours.id,
		"/v3/suppression/bounces":      ann,
		"/v3/suppression/spam_reports": ann,
		"/v3/asm/suppressions/global":  ann,
		"/v3/asm/groups":               "news",
		"/v3/stats?start_date=" + start.Format(time.DateOnly): "requests",
		"/api/admin/domains": domain,
		"/api/admin/roles":   role,
		"/api/admin/tenants": acme,
	} {
		var own, foreign json.RawMessage
		expect.OK(t, alice.Do(ctx, http.MethodGet, path, nil, &own))
		expect.Contains(t, string(own), mark)
		expect.OK(t, dave.Do(ctx, http.MethodGet, path, nil, &foreign))
		if strings.Contains(string(foreign), mark) {
			t.Errorf("%s shows %s to another tenant: %s", path, mark, foreign)
		}
	}
	for path, methods := range map[string]string{
		"/v3/api_keys/" + key:                                "GET DELETE",
		"/v3/templates/" + template:                          "GET PATCH DELETE",
		"/v3/templates/" + template + "/versions":            "GET POST",
		"/v3/templates/" + template + "/versions/" + version: "GET PATCH DELETE",
		"/v3/messages/" + message:                            "GET",
		"/v3/messages/" + message + "/cancel":                "POST",
		"/v3/messages/" + message + "/retry":                 "POST",
		"/v3/suppression/bounces/" + ann:                     "GET DELETE",
		"/v3/suppression/spam_reports/" + ann:                "GET DELETE",
		"/v3/user/webhooks/" + ours.id:                       "GET PATCH DELETE",
		"/v3/images/" + image:                                "GET PATCH DELETE",
		"/api/admin/domains/" + domain:                       "GET PATCH",
		"/api/admin/domains/" + domain + "/verify":           "POST",
		"/api/admin/users/usr_dave/roles/" + role:            "POST",
		"/api/admin/tenants/" + acme:                         "GET PATCH",
		"/api/admin/tenants/" + acme + "/tracking":           "GET PUT",
	} {
		for method := range strings.FieldsSeq(methods) {
			expect.Refused(t, dave.Do(ctx, method, path, map[string]string{"name": "taken"}, nil), 404, "")
		}
		if strings.HasPrefix(methods, "GET") {
			expect.OK(t, alice.Do(ctx, http.MethodGet, path, nil, nil))
		}
	}
	acmesGroup := scaisend.CreateGroupMappingRequest{GroupID: "grp_devs", RoleID: "role_admin"}
	expect.Refused(t, dave.CreateGroupMapping(ctx, acmesGroup), 404, "")
	expect.Equal(t, theirs.take(), nil)

	in := mailTo(ann)
	refusal := expect.Call(dave.SendMail(ctx, in)).Refused(t, 403, "")
	expect.Equal(t, refusal.Message, "Sender domain not verified")
	in.From.Email = "hello@globex.example"
	expect.Equal(t, statusOf(t, dave, send(t, dave, in)), "delivered") // Acme's suppressions are its own.
	in.Content = nil
	in.TemplateID = template
	expect.Call(dave.SendMail(ctx, in)).Refused(t, 400, "")
}

func TestASharedDomainWorksForAll(t *testing.T) {
	w := world.Default()
	w.SendDomains = append(w.SendDomains, world.SendDomain{Tenant: "tnt_platform", Domain: "shared.example", Shared: true})
	p := contract.Start(t, mock.WithWorld(w))
	in := mailTo(ann)
	in.From.Email = "noreply@Shared.example"
	for user, tenant := range map[string]string{"usr_bob": acme, "usr_dave": globex} {
		send(t, p.Send(user), in)
		expect.Equal(t, p.Outbox(tenant)[0].From, in.From)
	}
}

func TestAPartnerAdminListsThePartnersTenants(t *testing.T) {
	w := world.Default()
	w.Partners = append(w.Partners, world.Partner{ID: "prt_other"})
	w.Tenants = append(w.Tenants, world.Tenant{ID: "tnt_initech", Partner: "prt_other"})
	w.Users = append(w.Users, world.User{ID: "usr_pam", Tenant: globex, Admin: world.PartnerAdmin})
	p := contract.Start(t, mock.WithWorld(w))
	ctx := t.Context()
	all := []string{acme, globex, "tnt_platform"}
	for _, test := range []struct {
		user, partner string
		want          []string
	}{
		{"usr_pam", "prt_acme", all},
		{"usr_root", "", all},
		{"usr_pam", "prt_other", nil},
		{"usr_alice", "prt_acme", []string{acme}},
	} {
		params := &scaisend.ListTenantsParams{PartnerID: test.partner}
		var got []string
		for _, tenant := range expect.Call(p.Send(test.user).ListTenants(ctx, params)).OK(t) {
			got = append(got, tenant.ScaiKeyID)
		}
		expect.Equal(t, got, test.want)
	}
	pam := p.Send("usr_pam")
	partners := expect.Call(pam.ListPartners(ctx)).OK(t)
	expect.Equal(t, partners, []scaisend.Partner{{ID: "prt_acme", Name: "Acme", Slug: "acme"}})
	expect.Equal(t, expect.Call(pam.GetTenant(ctx, acme)).OK(t).Slug, "acme")
	expect.Call(pam.GetTenant(ctx, "tnt_initech")).Refused(t, 404, "")
	expect.Call(pam.GetTrackingSettings(ctx, acme)).Refused(t, 404, "")
}

func TestATenantIsProvisionedByWebhookOrBySync(t *testing.T) {
	for _, missed := range []bool{false, true} {
		p := contract.Start(t)
		ctx := t.Context()
		if missed {
			p.HoldWebhooks()
		}
		key := p.Key("usr_root")
		newTenant := scaikey.CreateTenantRequest{Name: "New", Slug: "new", PartnerID: "prt_acme"}
		tenant := expect.Call(key.CreateTenant(ctx, newTenant)).OK(t).ID
		newUser := scaikey.CreateUserRequest{TenantID: tenant, Email: "nia@new.example"}
		userID := expect.Call(key.CreateUser(ctx, newUser)).OK(t).ID
		user := p.Send(userID)
		expect.OK(t, key.DeleteTenant(ctx, acme))
		if missed {
			expect.Call(user.GetMe(ctx)).Refused(t, 401, "")
			p.Inject(mock.Fault{Service: mock.Key, Status: 503, Times: 1})
			expect.Refused(t, p.SyncSend(ctx), 503, "")
			expect.OK(t, p.SyncSend(ctx))
		}
		expect.Equal(t, expect.Call(user.ListRoles(ctx, nil)).OK(t), []scaisend.Role{
			{ID: "role_admin", Name: "admin"},
			{ID: "role_developer", Name: "developer"},
			{ID: "role_viewer", Name: "viewer"},
		})
		expect.Equal(t, *expect.Call(user.GetTrackingSettings(ctx, tenant)).OK(t), scaisend.TrackingSettings{
			OpenTrackingEnabled:  true,
			ClickTrackingEnabled: true,
			ImageEmbedMode:       "proxy",
		})
		expect.Call(withToken(t, p, p.World().SendKeys[0].Key).ListMessages(ctx, nil)).Refused(t, 401, "")
	}
}

func TestAMappedRoleFollowsNestedMembership(t *testing.T) {
	p := contract.Start(t)
	ctx := t.Context()
	key := p.Key("usr_alice")
	alice := p.Send("usr_alice")
	carol := p.Send("usr_carol")
	backend := expect.Call(key.CreateGroup(ctx, scaikey.CreateGroupRequest{Name: "backend"})).OK(t).ID
	expect.Call(key.AddGroupMember(ctx, "grp_devs", scaikey.AddGroupMemberRequest{MemberID: backend})).OK(t)
	mapping := scaisend.CreateGroupMappingRequest{GroupID: "grp_devs", RoleID: "role_developer"}
	expect.Refused(t, carol.CreateGroupMapping(ctx, mapping), 403, "")
	expect.OK(t, alice.CreateGroupMapping(ctx, mapping))
	refusal := expect.Call(carol.SendMail(ctx, mailTo(ann))).Refused(t, 403, "")
	expect.Equal(t, refusal.Message, "Missing required scope: mail.send")

	expect.Call(key.AddGroupMember(ctx, backend, scaikey.AddGroupMemberRequest{MemberID: "usr_carol"})).OK(t)
	send(t, carol, mailTo(ann))
	expect.Equal(t, expect.Call(carol.GetMe(ctx)).OK(t).Roles, []string{"developer", "viewer"})

	p.HoldWebhooks()
	expect.OK(t, key.DeleteGroup(ctx, backend))
	send(t, carol, mailTo(ann))
	expect.OK(t, p.SyncSend(ctx))
	expect.Call(carol.SendMail(ctx, mailTo(ann))).Refused(t, 403, "")
}

func TestASuspensionRefusesEveryCall(t *testing.T) {
	p := contract.Start(t)
	ctx := t.Context()
	clients := []*scaisend.Client{p.Send("usr_alice"), withToken(t, p, p.World().SendKeys[0].Key)}
	// ScaiSend's pages name this event, though ScaiKey's say that it is never sent.
	const body = `{
		"event_id": "evt_1",
		"event_type": "tenant.suspended",
		"resource": {"type": "tenant", "id": "tnt_acme"},
		"tenant_id": "tnt_acme",
		"data": {}
	}`
	url := p.URL(mock.Send) + "/webhooks/scaikey"
	for _, test := range []struct {
		secret scai.Secret
		want   int
	}{
		{scai.NewSecret("another secret"), 400},
		{p.WebhookSecret(), 200},
	} {
		req := expect.Call(http.NewRequestWithContext(ctx, http.MethodPost, url, strings.NewReader(body))).OK(t)
		req.Header = expect.Call(scaikey.SignWebhook(test.secret, p.Now(), []byte(body))).OK(t)
		resp, err := p.RoundTrip(req)
		expect.OK(t, err)
		resp.Body.Close()
		expect.Equal(t, resp.StatusCode, test.want)
	}
	withoutBraces := strings.NewReplacer("{", "", "}", "")
	for _, op := range expect.Call(spec.Load(mock.Send)).OK(t).Operations {
		if op.Open() {
			continue
		}
		for _, client := range clients {
			err := client.Do(ctx, op.Method, withoutBraces.Replace(op.Path), nil, nil)
			expect.Refused(t, err, 403, scaisend.CodeTenantSuspended)
		}
	}
	expect.Call(p.Send("usr_dave").GetMe(ctx)).OK(t)
}

func TestASuspensionHoldsMailButNotBouncesOrWebhooks(t *testing.T) {
	p := contract.Start(t)
	ctx := t.Context()
	root := p.Key("usr_root")
	client := withToken(t, p, p.World().SendKeys[0].Key)
	setStatus := func(status scaikey.Status) {
		expect.Call(root.UpdateTenant(ctx, acme, scaikey.UpdateTenantRequest{Status: &status})).OK(t)
	}
	hook := subscribe(t, p, client, "delivered", "bounce", "spam_report")
	hook.down = true
	sent := send(t, client, mailTo(ann))
	hook.take()
	hook.down = false
	later := mailTo(ben)
	later.SendAt = p.Now().Add(time.Hour).Unix()
	queued := send(t, client, later)

	setStatus(scaikey.StatusSuspended)
	expect.Call(client.GetMessage(ctx, queued)).Refused(t, 403, scaisend.CodeTenantSuspended)
	p.Advance(2 * time.Hour)
	p.Bounce(sent, ann)
	p.ReportSpam(sent, ann)
	expect.Equal(t, hook.take(), []string{"delivered " + ann, "bounce " + ann, "spam_report " + ann})
	expect.Equal(t, len(p.Outbox(acme)), 1)

	setStatus(scaikey.StatusActive)
	expect.Equal(t, hook.take(), []string{"delivered " + ben})
	expect.Equal(t, p.Outbox(acme)[1].MessageID, queued)
	expect.Equal(t, statusOf(t, client, sent), "bounced")
	expect.Equal(t, expect.Call(client.GetBounces(ctx, ann)).OK(t)[0].Status, "5.1.1")
}
