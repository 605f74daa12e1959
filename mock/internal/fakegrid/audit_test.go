package fakegrid_test

import (
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/internal/spec"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/scaigrid"
)

func TestEveryNativeWriteIsAuditedAndNoRead(t *testing.T) {
	p := start(t)
	root := p.Grid("usr_root")
	count := func() int { return len(expect.All(root.AllAuditEntries(t.Context(), nil)).OK(t)) }
	for _, op := range expect.Call(spec.Load(mock.Grid)).OK(t).Operations {
		before := count()
		curl(t, p, op.Method, strings.NewReplacer("{", "", "}", "").Replace(op.Path), "Bearer "+botKey(p), "{}")
		isExempt := op.Method == http.MethodGet || strings.HasPrefix(op.Path, "/oai/")
		if audited := count() == before+1; audited == isExempt {
			t.Errorf("%s is audited: %t", op.OperationID, audited)
		}
	}
}

func TestAnAuditEntryAndWhoSeesIt(t *testing.T) {
	p := start(t, acmeUser("usr_vic", "partner_viewer"))
	alice, bob, ctx := p.Grid("usr_alice"), p.Grid("usr_bob"), t.Context()
	keyID, _ := newKey(t, bob)
	p.Advance(time.Minute)
	middle := scai.Time{Time: p.Now().Add(-time.Second)}
	refusal := expect.Refused(t, bob.DeleteUser(ctx, "usr_alice"), 403, denied)
	expect.Call(p.Grid("usr_root").SetUserRoles(ctx, "usr_dave", roles("tenant_admin"))).OK(t)
	newKey(t, p.Grid("usr_far"))

	failure := expect.All(alice.AllAuditEntries(ctx, nil)).OK(t)[0]
	expect.Equal(t, failure, scaigrid.AuditEntry{
		ID:           failure.ID,
		Timestamp:    failure.Timestamp,
		Action:       "user.delete",
		Status:       "FAILURE",
		RequestID:    refusal.RequestID,
		ActorID:      "usr_bob",
		ActorEmail:   "bob@acme.example",
		ActorType:    "user",
		TenantID:     "tnt_acme",
		PartnerID:    "prt_acme",
		ResourceType: "user",
		ResourceID:   "usr_alice",
		IPAddress:    "127.0.0.1",
		UserAgent:    "scai-go",
	})
	actions := func(grid *scaigrid.Client, params scaigrid.ListAuditEntriesParams) string {
		entries := expect.All(grid.AllAuditEntries(ctx, &params)).OK(t)
		return strings.Join(each(entries, func(e scaigrid.AuditEntry) string { return e.Action }), " ")
	}
	for params, want := range map[scaigrid.ListAuditEntriesParams]string{
		{Limit: 1}: "user.delete api_key.create", {Start: middle}: "user.delete", {End: middle}: "api_key.create",
		{ResourceID: keyID}: "api_key.create", {ResourceType: "user"}: "user.delete", {Status: "SUCCESS"}: "api_key.create",
		{Action: "user.delete"}: "user.delete", {ActorID: "usr_alice"}: "", {IPAddress: "192.0.2.1"}: "",
	} {
		expect.Equal(t, actions(alice, params), want)
	}
	for user, want := range map[string]string{
		"usr_dave": "user.role_update",
		"usr_vic":  "user.role_update user.delete api_key.create",
		"usr_root": "api_key.create user.role_update user.delete api_key.create",
	} {
		expect.Equal(t, actions(p.Grid(user), scaigrid.ListAuditEntriesParams{}), want)
	}
	expect.Call(bob.ListAuditEntries(ctx, nil)).Refused(t, 403, denied)
}
