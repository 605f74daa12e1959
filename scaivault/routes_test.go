package scaivault_test

import (
	"encoding/json"
	"fmt"
	"iter"
	"log/slog"
	"strings"
	"testing"

	"github.com/jarcoal/httpmock"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/scaivault"
)

const (
	webhookJSON = `{"id": "wh_1", "name": "ops", "url": "https://ops.example", "events": ["secret.rotated"],
		"enabled": true, "status": "healthy", "created_at": "2026-04-23T14:00:00Z"}`
	rotationJSON = `{"id": "rot_1", "name": "db", "interval": "90d", "interval_seconds": 7776000,
		"grace_period": "48h", "auto_generate": true, "is_active": true, "secrets_count": 2}`
	caJSON = `{"id": "ca_1", "name": "root", "common_name": "Root", "ca_type": "root", "key_type": "ec",
		"key_size": 256, "valid_from": "2026-04-23T14:00:00Z", "valid_until": "2026-04-23T14:00:00Z",
		"is_active": true, "certificates_issued": 3, "created_at": "2026-04-23T14:00:00Z"}`
	roleJSON = `{"name": "web", "ca_id": "ca_1", "allowed_domains": ["a.example"], "allow_subdomains": true,
		"allow_ip_sans": true, "require_cn": true, "store_private_keys": true}`
	subscriptionJSON = `{"id": "sub_1", "name": "app", "status": "active", "identity_id": "sa:app"}`
	certificateJSON  = `{"id": "cert_1", "ca_id": "ca_1", "common_name": "a.example", "serial_number": "0a:1b",
		"not_after": "2026-04-23T14:00:00Z"}`
	exportJSON = `{"export_id": "exp_1", "status": "completed", "estimated_records": 12}`
)

// route plays one exchange, and checks that the reply loses nothing on its way into Go.
type route struct {
	t     *testing.T
	vault *scaivault.Client
	want  string
}

func objectRoute(t *testing.T, line, body string, status int, reply string) route {
	return route{t, exchange(t, line, body, status, reply), reply}
}

func listRoute(t *testing.T, line, key, item string) route {
	reply := `{"` + key + `": [` + item + `], "cursor": null, "has_more": false, "total": 1}`
	return route{t, exchange(t, line, "", 200, reply), "[" + item + "]"}
}

// gives encodes a call's result again, and compares it with the reply.
func (r route) gives(result any, err error) {
	r.t.Helper()
	expect.OK(r.t, err)
	var got, want any
	expect.OK(r.t, json.Unmarshal(expect.Call(json.Marshal(result)).OK(r.t), &got))
	expect.OK(r.t, json.Unmarshal([]byte(r.want), &want))
	expect.Equal(r.t, got, want)
}

func collect[T any](items iter.Seq2[T, error]) ([]T, error) {
	var all []T
	for item, err := range items {
		if err != nil {
			return nil, err
		}
		all = append(all, item)
	}
	return all, nil
}

func TestSystemRoutes(t *testing.T) {
	ctx := t.Context()
	r := objectRoute(t, "GET /v1/health/detailed", "", 200,
		`{"status": "healthy", "version": "1.4.0", "uptime_seconds": 60, "checks": {
			"database": {"status": "healthy", "latency_ms": 2, "pool_size": 20, "pool_available": 18},
			"redis": {"status": "healthy", "latency_ms": 0.5, "memory_used_mb": 45},
			"encryption": {"status": "healthy", "key_status": "active", "last_rotation": "2026-04-23T14:00:00Z"},
			"s3": {"status": "healthy", "latency_ms": 15}}}`)
	r.gives(r.vault.GetDetailedHealth(ctx))

	r = objectRoute(t, "GET /v1/health", "", 200, `{"status": "healthy", "timestamp": "2026-04-23T14:00:00Z"}`)
	r.gives(r.vault.GetHealth(ctx))

	r = objectRoute(t, "GET /v1/version", "", 200, `{"version": "1.4.0"}`)
	r.gives(r.vault.GetVersion(ctx))
}

func TestPolicyRoutes(t *testing.T) {
	ctx := t.Context()
	r := objectRoute(t, "PATCH /v1/policies/pol_1", `{"is_active": false}`, 200,
		`{"id": "pol_1", "name": "app", "rules": [], "is_active": false,
			"bindings": [{"identity_type": "group", "identity_id": "group:devs"}]}`)
	r.gives(r.vault.PatchPolicy(ctx, "pol_1", scaivault.PatchPolicyRequest{IsActive: new(false)}))

	r = listRoute(t, "GET /v1/policies?include_inactive=true", "policies", `{"id": "pol_1", "name": "app",
		"rule_count": 1, "binding_count": 2, "is_active": true,
		"created_at": "2026-04-23T14:00:00Z", "updated_at": "2026-04-23T14:00:00Z"}`)
	r.gives(collect(r.vault.AllPolicies(ctx, &scaivault.ListPoliciesParams{IncludeInactive: true})))

	const rules = `[{"path_pattern": "app/**", "permissions": ["read"]}]`
	r = objectRoute(t, "POST /v1/policies", `{"name": "app", "rules": `+rules+`}`, 201,
		`{"id": "pol_1", "name": "app", "rules": `+rules+`, "is_active": true}`)
	r.gives(r.vault.CreatePolicy(ctx, scaivault.CreatePolicyRequest{
		Name:  "app",
		Rules: []scaivault.Rule{{PathPattern: "app/**", Permissions: []scaivault.Permission{"read"}}},
	}))

	r = objectRoute(t, "DELETE /v1/policies/pol_1?force=true", "", 204, "")
	expect.OK(t, r.vault.DeletePolicy(ctx, "pol_1", &scaivault.DeletePolicyParams{Force: true}))
}

func TestBindingRoutes(t *testing.T) {
	ctx := t.Context()
	const binding = `{"id": "bnd_1", "identity_type": "group", "identity_id": "group:devs"}`
	r := listRoute(t, "GET /v1/policies/pol_1/bindings", "bindings", binding)
	r.gives(r.vault.ListBindings(ctx, "pol_1"))

	r = objectRoute(t, "POST /v1/policies/pol_1/bindings", `{"identity_type": "group", "identity_id": "group:devs"}`,
		201, binding)
	r.gives(r.vault.CreateBinding(ctx, "pol_1", scaivault.CreateBindingRequest{
		IdentityType: scaivault.IdentityTypeGroup,
		IdentityID:   "group:devs",
	}))

	r = objectRoute(t, "DELETE /v1/policies/pol_1/bindings/bnd_1", "", 204, "")
	expect.OK(t, r.vault.DeleteBinding(ctx, "pol_1", "bnd_1"))
}

func TestAuditRoutes(t *testing.T) {
	ctx := t.Context()
	r := objectRoute(t, "POST /v1/audit/export", `{"format": "csv", "filters": {"success": false},
			"destination": {"type": "s3", "bucket": "logs", "credentials_path": "aws"}}`, 202, exportJSON)
	r.gives(r.vault.CreateAuditExport(ctx, scaivault.CreateAuditExportRequest{
		Format:      scaivault.ExportFormatCSV,
		Filters:     scaivault.AuditFilters{Success: new(false)},
		Destination: scaivault.ExportDestination{Type: "s3", Bucket: "logs", CredentialsPath: "aws"},
	}))

	r = objectRoute(t, "GET /v1/audit/exports/exp_1", "", 200, exportJSON)
	r.gives(r.vault.GetAuditExport(ctx, "exp_1"))

	r = listRoute(t, "GET /v1/audit/exports", "exports", exportJSON)
	r.gives(r.vault.ListAuditExports(ctx))
}

func TestWebhookRoutes(t *testing.T) {
	ctx := t.Context()
	r := listRoute(t, "GET /v1/webhooks", "webhooks", webhookJSON)
	r.gives(r.vault.ListWebhooks(ctx))

	r = objectRoute(t, "POST /v1/webhooks", `{"name": "ops", "url": "https://ops.example", "secret": "s",
			"events": ["secret.rotated"], "filters": {"path_prefix": "app/"}, "enabled": false}`, 201,
		webhookJSON)
	r.gives(r.vault.CreateWebhook(ctx, scaivault.CreateWebhookRequest{
		Name:    "ops",
		URL:     "https://ops.example",
		Secret:  scai.NewSecret("s"),
		Events:  []scaivault.EventType{scaivault.EventTypeSecretRotated},
		Filters: scaivault.EventFilters{PathPrefix: "app/"},
		Enabled: new(false),
	}))

	r = objectRoute(t, "PATCH /v1/webhooks/wh_1", `{"secret": "t", "previous_secret_ttl": "24h"}`, 200,
		webhookJSON)
	r.gives(r.vault.UpdateWebhook(ctx, "wh_1", scaivault.UpdateWebhookRequest{
		Secret:            scai.NewSecret("t"),
		PreviousSecretTTL: new("24h"),
	}))

	r = objectRoute(t, "DELETE /v1/webhooks/wh_1", "", 204, "")
	expect.OK(t, r.vault.DeleteWebhook(ctx, "wh_1"))

	r = objectRoute(t, "POST /v1/webhooks/wh_1/test", "", 200,
		`{"delivery_id": "del_1", "status": "success", "response_code": 200, "duration_ms": 87}`)
	r.gives(r.vault.TestWebhook(ctx, "wh_1"))

	r = listRoute(t, "GET /v1/webhooks/wh_1/deliveries?status=failed", "deliveries",
		`{"id": "del_1", "event_id": "evt_1", "event_type": "secret.rotated", "status": "failed",
			"timestamp": "2026-04-23T14:00:00Z"}`)
	r.gives(collect(r.vault.AllWebhookDeliveries(ctx, "wh_1", &scaivault.ListWebhookDeliveriesParams{
		Status: scaivault.DeliveryStatusFailed,
	})))
}

func TestSubscriptionRoutes(t *testing.T) {
	ctx := t.Context()
	r := listRoute(t, "GET /v1/subscriptions", "subscriptions", subscriptionJSON)
	r.gives(r.vault.ListSubscriptions(ctx))

	r = objectRoute(t, "POST /v1/subscriptions",
		`{"name": "app", "paths": ["app/**"], "events": ["secret.rotated"],
			"delivery": {"type": "polling", "buffer_size": 50}}`, 201, subscriptionJSON)
	r.gives(r.vault.CreateSubscription(ctx, scaivault.CreateSubscriptionRequest{
		Name:     "app",
		Paths:    []string{"app/**"},
		Events:   []scaivault.EventType{scaivault.EventTypeSecretRotated},
		Delivery: scaivault.SubscriptionDelivery{Type: scaivault.DeliveryTypePolling, BufferSize: 50},
	}))

	r = objectRoute(t, "GET /v1/subscriptions/sub_1", "", 200, subscriptionJSON)
	r.gives(r.vault.GetSubscription(ctx, "sub_1"))

	r = objectRoute(t, "PATCH /v1/subscriptions/sub_1", `{"paths": ["a"]}`, 200, subscriptionJSON)
	r.gives(r.vault.UpdateSubscription(ctx, "sub_1", scaivault.UpdateSubscriptionRequest{Paths: []string{"a"}}))

	r = objectRoute(t, "DELETE /v1/subscriptions/sub_1", "", 204, "")
	expect.OK(t, r.vault.DeleteSubscription(ctx, "sub_1"))

	r = objectRoute(t, "GET /v1/subscriptions/sub_1/poll?max_events=5&since_event_id=evt_0&timeout=0", "",
		200, `{"has_more": true, "events": [{"event_id": "evt_1", "event_type": "secret.rotated",
			"timestamp": "2026-04-23T14:00:00Z", "path": "app/db", "data": {"old_version": 1, "new_version": 2}}]}`)
	r.gives(r.vault.PollSubscription(ctx, "sub_1", &scaivault.PollSubscriptionParams{
		Timeout:      new(0),
		SinceEventID: "evt_0",
		MaxEvents:    5,
	}))

	r = objectRoute(t, "POST /v1/subscriptions/sub_1/ack", `{"event_ids": ["evt_1"]}`, 204, "")
	expect.OK(t, r.vault.AcknowledgeEvents(ctx, "sub_1", scaivault.AcknowledgeEventsRequest{
		EventIDs: []string{"evt_1"},
	}))
}

func TestRotationRoutes(t *testing.T) {
	ctx := t.Context()
	r := listRoute(t, "GET /v1/rotation/policies?active_only=true", "data", rotationJSON)
	r.gives(collect(r.vault.AllRotationPolicies(ctx, &scaivault.ListRotationPoliciesParams{ActiveOnly: true})))

	r = objectRoute(t, "POST /v1/rotation/policies",
		`{"name": "db", "interval": "90d", "warn_before": "7d,1d", "auto_generate": true}`, 201, rotationJSON)
	r.gives(r.vault.CreateRotationPolicy(ctx, scaivault.CreateRotationPolicyRequest{
		Name:         "db",
		Interval:     "90d",
		WarnBefore:   "7d,1d",
		AutoGenerate: true,
	}))

	r = objectRoute(t, "GET /v1/rotation/policies/rot_1", "", 200, rotationJSON)
	r.gives(r.vault.GetRotationPolicy(ctx, "rot_1"))

	r = objectRoute(t, "PATCH /v1/rotation/policies/rot_1", `{"auto_generate": false, "webhook_ids": []}`,
		200, rotationJSON)
	r.gives(r.vault.UpdateRotationPolicy(ctx, "rot_1", scaivault.UpdateRotationPolicyRequest{
		AutoGenerate: new(false),
		WebhookIDs:   []string{},
	}))

	r = objectRoute(t, "POST /v1/rotation/policies/rot_1/enable", "", 200, rotationJSON)
	r.gives(r.vault.EnableRotationPolicy(ctx, "rot_1"))

	r = objectRoute(t, "POST /v1/rotation/policies/rot_1/disable", "", 200, rotationJSON)
	r.gives(r.vault.DisableRotationPolicy(ctx, "rot_1"))

	r = objectRoute(t, "POST /v1/rotation/policies/rot_1/secrets", `{"secret_path": "app/db"}`, 201, "")
	expect.OK(t, r.vault.AttachSecret(ctx, "rot_1", scaivault.AttachSecretRequest{SecretPath: "app/db"}))

	r = objectRoute(t, "DELETE /v1/rotation/policies/rot_1/secrets/app%2Fdb", "", 204, "")
	expect.OK(t, r.vault.DetachSecret(ctx, "rot_1", "app/db"))

	r = objectRoute(t, "POST /v1/rotation/policies/rot_1/rotate", "", 202, "")
	expect.OK(t, r.vault.RotateSecrets(ctx, "rot_1"))

	r = objectRoute(t, "DELETE /v1/rotation/policies/rot_1", "", 204, "")
	expect.OK(t, r.vault.DeleteRotationPolicy(ctx, "rot_1"))
}

func TestPKIRoutes(t *testing.T) {
	ctx := t.Context()
	r := listRoute(t, "GET /v1/pki/ca", "data", caJSON)
	r.gives(r.vault.ListCAs(ctx))

	r = objectRoute(t, "POST /v1/pki/ca",
		`{"name": "a", "common_name": "A", "ca_type": "intermediate", "parent_ca_id": "ca_0"}`, 201, caJSON)
	r.gives(r.vault.CreateCA(ctx, scaivault.CreateCARequest{
		Name:       "a",
		CommonName: "A",
		CAType:     scaivault.CATypeIntermediate,
		ParentCAID: "ca_0",
	}))

	r = objectRoute(t, "GET /v1/pki/ca/ca_1", "", 200, caJSON)
	r.gives(r.vault.GetCA(ctx, "ca_1"))

	r = objectRoute(t, "POST /v1/pki/ca/ca_1/revoke", `{"reason": "lost"}`, 200, "")
	expect.OK(t, r.vault.RevokeCA(ctx, "ca_1", scaivault.RevokeCARequest{Reason: "lost"}))

	r = objectRoute(t, "POST /v1/pki/ca/ca_1/crl", "", 200,
		`{"crl_pem": "CRL", "next_update": "2026-04-23T14:00:00Z"}`)
	r.gives(r.vault.RebuildCRL(ctx, "ca_1"))

	r = listRoute(t, "GET /v1/pki/roles", "data", roleJSON)
	r.gives(r.vault.ListPKIRoles(ctx))

	r = objectRoute(t, "POST /v1/pki/roles",
		`{"name": "web", "ca_id": "ca_1", "allowed_domains": ["a.example"], "max_ttl": "720h"}`, 201,
		roleJSON)
	r.gives(r.vault.CreatePKIRole(ctx, scaivault.CreatePKIRoleRequest{
		Name:           "web",
		CAID:           "ca_1",
		AllowedDomains: []string{"a.example"},
		MaxTTL:         "720h",
	}))

	r = objectRoute(t, "GET /v1/pki/roles/web", "", 200, roleJSON)
	r.gives(r.vault.GetPKIRole(ctx, "web"))

	r = objectRoute(t, "PATCH /v1/pki/roles/web", `{"allow_ip_sans": false}`, 200, roleJSON)
	r.gives(r.vault.UpdatePKIRole(ctx, "web", scaivault.UpdatePKIRoleRequest{AllowIPSANs: new(false)}))

	r = objectRoute(t, "DELETE /v1/pki/roles/web", "", 204, "")
	expect.OK(t, r.vault.DeletePKIRole(ctx, "web"))

	r = objectRoute(t, "POST /v1/pki/issue/web",
		`{"common_name": "a.example", "alt_names": ["b"], "ip_sans": ["10.0.0.1"], "ttl": "1h"}`, 200,
		`{"private_key": "KEY", "certificate": "LEAF", "ca_chain": ["CA"], "serial_number": "0a:1b",
			"not_after": "2026-04-23T14:00:00Z"}`)
	r.gives(r.vault.IssueCertificate(ctx, "web", scaivault.IssueCertificateRequest{
		CommonName: "a.example",
		AltNames:   []string{"b"},
		IPSANs:     []string{"10.0.0.1"},
		TTL:        "1h",
	}))

	r = objectRoute(t, "POST /v1/pki/sign/web", `{"csr_pem": "CSR", "san": ["b"]}`, 200,
		`{"certificate": "LEAF", "ca_chain": ["CA"], "serial_number": "0a:1b",
			"not_after": "2026-04-23T14:00:00Z"}`)
	r.gives(r.vault.SignCertificate(ctx, "web", scaivault.SignCertificateRequest{
		CSRPEM: "CSR",
		SAN:    []string{"b"},
	}))

	r = listRoute(t, "GET /v1/pki/certificates?ca_id=ca_1&expiring_within=30d", "data", certificateJSON)
	expiring := &scaivault.ListCertificatesParams{CAID: "ca_1", ExpiringWithin: "30d"}
	r.gives(collect(r.vault.AllCertificates(ctx, expiring)))

	r = objectRoute(t, "GET /v1/pki/certificates/cert_1", "", 200, certificateJSON)
	r.gives(r.vault.GetCertificate(ctx, "cert_1"))
}

func TestIdentityRoutes(t *testing.T) {
	ctx := t.Context()
	r := listRoute(t, "GET /v1/identity/partners?status=ACTIVE", "partners",
		`{"id": "ptn_1", "name": "P", "slug": "p", "region": "eu", "status": "ACTIVE",
			"last_synced_at": "2026-04-23T14:00:00Z"}`)
	r.gives(collect(r.vault.AllPartners(ctx, &scaivault.ListPartnersParams{Status: scaivault.StatusActive})))

	r = listRoute(t, "GET /v1/identity/tenants?partner_id=ptn_1", "tenants",
		`{"id": "tnt_1", "name": "T", "slug": "t", "partner_id": "ptn_1", "status": "ACTIVE",
			"last_synced_at": "2026-04-23T14:00:00Z"}`)
	r.gives(collect(r.vault.AllTenants(ctx, &scaivault.ListTenantsParams{PartnerID: "ptn_1"})))

	r = listRoute(t, "GET /v1/identity/tenants/tnt_1/users?page_size=5&q=al", "users",
		`{"id": "usr_1", "tenant_id": "tnt_1", "email": "al@t.example", "display_name": "Al",
			"status": "ACTIVE", "mfa_enabled": true, "groups": ["grp_1"], "roles": ["tenant_admin"],
			"last_synced_at": "2026-04-23T14:00:00Z"}`)
	r.gives(collect(r.vault.AllUsers(ctx, "tnt_1", &scaivault.ListUsersParams{Search: "al", PageSize: 5})))

	r = listRoute(t, "GET /v1/identity/tenants/tnt_1/groups", "groups", `{"id": "grp_1", "name": "devs"}`)
	r.gives(collect(r.vault.AllGroups(ctx, "tnt_1", nil)))

	r = listRoute(t, "GET /v1/identity/groups/grp_1/members", "members",
		`{"user_id": "usr_1", "email": "al@t.example", "membership_type": "DIRECT",
			"added_at": "2026-04-23T14:00:00Z"}`)
	r.gives(r.vault.ListGroupMembers(ctx, "grp_1"))

	r = objectRoute(t, "POST /v1/identity/sync?tenant_id=tnt_1", "", 202,
		`{"sync_id": "sync_1", "status": "running", "started_at": "2026-04-23T14:00:00Z"}`)
	r.gives(r.vault.SyncDirectory(ctx, &scaivault.SyncDirectoryParams{TenantID: "tnt_1"}))
}

func TestGetMetrics(t *testing.T) {
	const text = "scaivault_secrets_total{tenant=\"tnt_1\"} 3\n"
	expect.Equal(t, expect.Call(exchange(t, "GET /v1/metrics", "", 200, text).GetMetrics(t.Context())).OK(t), text)
}

func TestGetWebhookTakesTheShortPublishedReply(t *testing.T) {
	vault := exchange(t, "GET /v1/webhooks/wh_1", "", 200, `{"id": "wh_1",
		"statistics": {"deliveries_24h": 40, "success_rate_24h": 0.95, "avg_latency_ms": 87},
		"last_delivery": {"id": "del_1", "status": "success", "response_code": 200}}`)
	expect.Equal(t, *expect.Call(vault.GetWebhook(t.Context(), "wh_1")).OK(t), scaivault.Webhook{
		ID:           "wh_1",
		Statistics:   scaivault.WebhookStatistics{Deliveries24H: 40, SuccessRate24H: 0.95, AvgLatencyMS: 87},
		LastDelivery: scaivault.WebhookDelivery{ID: "del_1", Status: "success", ResponseCode: 200},
	})
}

func TestPEMComesBareOrInJSON(t *testing.T) {
	ctx := t.Context()
	const certificate = "-----BEGIN CERTIFICATE-----\nAAAA\n-----END CERTIFICATE-----\n"
	field := fmt.Sprintf(`{"certificate_pem": %q}`, certificate)
	for _, reply := range []string{certificate, field, `{"data": ` + field + `}`} {
		vault := exchange(t, "GET /v1/pki/ca/ca_1/certificate", "", 200, reply)
		expect.Equal(t, expect.Call(vault.GetCACertificate(ctx, "ca_1")).OK(t), certificate)
		vault = exchange(t, "GET /v1/pki/certificates/cert_1/pem", "", 200, reply)
		expect.Equal(t, expect.Call(vault.GetCertificatePEM(ctx, "cert_1")).OK(t), certificate)
	}
	for _, reply := range []string{"", "{}", "OK", certificate} {
		vault := exchange(t, "GET /v1/pki/ca/ca_1/crl", "", 200, reply)
		expect.Call(vault.GetCRL(ctx, "ca_1")).Refused(t, 200, scai.CodeUnexpectedReply)
	}
}

func TestANewKeyIsNeverLostAndNeverLogged(t *testing.T) {
	issue := func(reply string) expect.Result[*scaivault.IssuedCertificate] {
		vault := exchange(t, "POST /v1/pki/issue/web", `{"common_name": "a"}`, 200, reply)
		in := scaivault.IssueCertificateRequest{CommonName: "a"}
		return expect.Call(vault.IssueCertificate(t.Context(), "web", in))
	}
	issued := issue(`{"certificate": "LEAF", "private_key": "hunter2", "ca_chain": "CA", "not_after": {}}`).OK(t)
	expect.Equal(t, issued.PrivateKey.Reveal(), "hunter2")
	expect.Equal(t, issued.CAChain, []string{"CA"})
	var logged strings.Builder
	slog.New(slog.NewJSONHandler(&logged, nil)).Info(fmt.Sprint(issued), "issued", issued)
	expect.Equal(t, strings.Contains(logged.String(), "hunter2"), false)
	issue(`{"certificate": "LEAF"}`).Refused(t, 200, scai.CodeUnexpectedReply)
}

func TestAWriteThatIsAnsweredWithNothingSucceeds(t *testing.T) {
	vault := answeredBy(t, httpmock.NewStringResponder(204, ""))
	ctx := t.Context()
	data := expect.Call(scaivault.NewData(struct{}{})).OK(t)
	expect.Equal(t, expect.Call(vault.PutSecret(ctx, "a/b", scaivault.PutSecretRequest{Data: data})).OK(t).Path, "a/b")
	expect.Equal(t, expect.Call(vault.PatchPolicy(ctx, "pol_1", scaivault.PatchPolicyRequest{})).OK(t).ID, "pol_1")
	expect.Equal(t, expect.Call(vault.DisableRotationPolicy(ctx, "rot_1")).OK(t).ID, "rot_1")
	expect.Equal(t, expect.Call(vault.UpdatePKIRole(ctx, "web", scaivault.UpdatePKIRoleRequest{})).OK(t).Name, "web")
	expect.Call(vault.GetSecret(ctx, "a/b", nil)).Refused(t, 204, scai.CodeUnexpectedReply)
}
