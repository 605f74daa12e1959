package fakevault_test

import (
	"testing"
	"time"

	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/mock/internal/contract"
	"github.com/scai-go/scai/scaivault"
)

func TestTheSystemRoutes(t *testing.T) {
	p := contract.Start(t)
	ctx := t.Context()
	alice := p.Vault("usr_alice")
	anonymous := expect.Call(scaivault.New(p.URL(mock.Vault), p.Options()...)).OK(t)
	put(t, alice, "db", "x")
	read(t, alice, "missing", 0).Refused(t, 404, "secret_not_found")
	expect.Contains(t, expect.Call(anonymous.GetMetrics(ctx)).OK(t),
		`scaivault_secrets_total{tenant="tnt_acme"} 1`,
		`scaivault_requests_total{method="GET",path_category="secrets",status="404"} 1`)

	p.Advance(time.Hour)
	health := expect.Call(alice.GetDetailedHealth(ctx)).OK(t)
	expect.Equal(t, health.UptimeSeconds/3600, 1)
	expect.Equal(t, health.Version, expect.Call(anonymous.GetVersion(ctx)).OK(t).Version)
	expect.Call(p.Vault("usr_bob").GetDetailedHealth(ctx)).Refused(t, 403, "insufficient_scope")
}

func TestAnExportCountsItsEntries(t *testing.T) {
	alice := contract.Start(t).Vault("usr_alice")
	ctx := t.Context()
	in := scaivault.CreateAuditExportRequest{
		Filters:     scaivault.AuditFilters{Action: "write,delete"},
		Destination: scaivault.ExportDestination{Type: "s3", Bucket: "logs", CredentialsPath: "aws"},
	}
	expect.Call(alice.CreateAuditExport(ctx, in)).Refused(t, 404, "secret_not_found")
	put(t, alice, "aws", "x")
	read(t, alice, "aws", 0).OK(t)
	id := expect.Call(alice.CreateAuditExport(ctx, in)).OK(t).ID

	want := scaivault.AuditExport{ID: id, Status: "completed", EstimatedRecords: 1}
	expect.Equal(t, *expect.Call(alice.GetAuditExport(ctx, id)).OK(t), want)
	expect.Equal(t, expect.Call(alice.ListAuditExports(ctx)).OK(t), []scaivault.AuditExport{want})
	in.Format = "xml"
	expect.Call(alice.CreateAuditExport(ctx, in)).Refused(t, 422, "validation_error")
}
