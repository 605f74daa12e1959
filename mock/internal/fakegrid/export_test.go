package fakegrid_test

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"slices"
	"testing"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/scaigrid"
)

// csvColumn returns the cells under a heading.
func csvColumn(t *testing.T, file []byte, heading string) []string {
	t.Helper()
	rows := expect.Call(csv.NewReader(bytes.NewReader(file)).ReadAll()).OK(t)
	return each(rows[1:], func(row []string) string { return row[slices.Index(rows[0], heading)] })
}

func TestAUsageExportHoldsWhatTheListWould(t *testing.T) {
	p := start(t)
	bob, ctx := p.Grid("usr_bob"), t.Context()
	export := func(format scaigrid.ExportFormat) expect.Result[*scai.Download] {
		return expect.Call(bob.ExportUsageRecords(ctx, &scaigrid.ExportUsageRecordsParams{Format: format}))
	}
	expect.Equal(t, string(readAll(t, export("json").OK(t))), "[]")
	for _, user := range []string{"usr_bob", "usr_alice", "usr_bob", "usr_dave"} {
		chatAs(t, p, user).OK(t)
	}
	listed := expect.All(bob.AllUsageRecords(ctx, nil)).OK(t)

	var exported []scaigrid.UsageRecord
	expect.OK(t, json.Unmarshal(readAll(t, export("json").OK(t)), &exported))
	expect.Equal(t, exported, listed)
	exported = nil
	for line := range bytes.Lines(readAll(t, export("ndjson").OK(t))) {
		var record scaigrid.UsageRecord
		expect.OK(t, json.Unmarshal(line, &record))
		exported = append(exported, record)
	}
	expect.Equal(t, exported, listed)
	file := export("").OK(t)
	expect.Equal(t, file.Filename, "usage.csv")
	expect.Equal(t, csvColumn(t, readAll(t, file), "cost"), []string{"0.000026", "0.000026"})

	export("xml").Refused(t, 422, invalid)
	ofAlice := &scaigrid.ExportUsageRecordsParams{UserID: "usr_alice"}
	expect.Call(bob.ExportUsageRecords(ctx, ofAlice)).Refused(t, 403, denied)
}

func TestNoCellOfAnExportIsAFormula(t *testing.T) {
	p := start(t)
	alice, ctx := p.Grid("usr_alice"), t.Context()
	formulas := []string{"=1+1", "+1", "-1", "@SUM(A1)", " =1", "\t1", "\r1", "＝1", `="a,b"`}
	for _, formula := range formulas {
		expect.Refused(t, alice.DeleteUser(ctx, formula), 404, "USER_NOT_FOUND")
	}
	newKey(t, alice)
	failures := &scaigrid.ExportAuditEntriesParams{Status: scaigrid.AuditStatusFailure}
	cells := csvColumn(t, readAll(t, expect.Call(alice.ExportAuditEntries(ctx, failures)).OK(t)), "resource_id")
	slices.Reverse(cells)
	expect.Equal(t, cells, each(formulas, func(formula string) string { return "'" + formula }))

	others := readAll(t, expect.Call(p.Grid("usr_dave").ExportAuditEntries(ctx, nil)).OK(t))
	expect.Equal(t, len(csvColumn(t, others, "id")), 0)
}
