package fakegrid

import (
	"bufio"
	"cmp"
	"encoding/csv"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaigrid"
)

// column is one field of a CSV export.
type column[T any] struct {
	name string
	cell func(*T) any
}

var auditColumns = []column[scaigrid.AuditEntry]{
	{"id", func(e *scaigrid.AuditEntry) any { return e.ID }},
	{"timestamp", func(e *scaigrid.AuditEntry) any { return e.Timestamp.Format(time.RFC3339Nano) }},
	{"action", func(e *scaigrid.AuditEntry) any { return e.Action }},
	{"actor_id", func(e *scaigrid.AuditEntry) any { return e.ActorID }},
	{"actor_email", func(e *scaigrid.AuditEntry) any { return e.ActorEmail }},
	{"actor_type", func(e *scaigrid.AuditEntry) any { return e.ActorType }},
	{"tenant_id", func(e *scaigrid.AuditEntry) any { return e.TenantID }},
	{"partner_id", func(e *scaigrid.AuditEntry) any { return e.PartnerID }},
	{"resource_type", func(e *scaigrid.AuditEntry) any { return e.ResourceType }},
	{"resource_id", func(e *scaigrid.AuditEntry) any { return e.ResourceID }},
	{"ip_address", func(e *scaigrid.AuditEntry) any { return e.IPAddress }},
	{"user_agent", func(e *scaigrid.AuditEntry) any { return e.UserAgent }},
	{"status", func(e *scaigrid.AuditEntry) any { return e.Status }},
	{"request_id", func(e *scaigrid.AuditEntry) any { return e.RequestID }},
}

var usageColumns = []column[scaigrid.UsageRecord]{
	{"id", func(r *scaigrid.UsageRecord) any { return r.ID }},
	{"model", func(r *scaigrid.UsageRecord) any { return r.Model }},
	{"backend_id", func(r *scaigrid.UsageRecord) any { return r.BackendID }},
	{"user_id", func(r *scaigrid.UsageRecord) any { return r.UserID }},
	{"tenant_id", func(r *scaigrid.UsageRecord) any { return r.TenantID }},
	{"tokens_in", func(r *scaigrid.UsageRecord) any { return r.TokensIn }},
	{"tokens_out", func(r *scaigrid.UsageRecord) any { return r.TokensOut }},
	{"latency_ms", func(r *scaigrid.UsageRecord) any { return r.LatencyMS }},
	{"cost", func(r *scaigrid.UsageRecord) any { return r.Cost }},
	{"created_at", func(r *scaigrid.UsageRecord) any { return r.CreatedAt.Format(time.RFC3339Nano) }},
}

func (s *Server) exportAuditEntries(c *call, q scaigrid.ExportAuditEntriesParams) (*fake.Download, error) {
	keep, err := s.auditFilter(c, scaigrid.ListAuditEntriesParams{
		Start:        q.Start,
		End:          q.End,
		Action:       q.Action,
		ActorID:      q.ActorID,
		ResourceType: q.ResourceType,
		ResourceID:   q.ResourceID,
		Status:       q.Status,
		IPAddress:    q.IPAddress,
	})
	if err != nil {
		return nil, err
	}
	rows := fake.Select(&s.audit.Table, func(e *scaigrid.AuditEntry) (*scaigrid.AuditEntry, bool) { return e, keep(e) })
	return export("audit-log", q.Format, rows, auditColumns)
}

func (s *Server) exportUsageRecords(c *call, q scaigrid.ExportUsageRecordsParams) (*fake.Download, error) {
	keep, err := s.usageFilter(c, scaigrid.ListUsageRecordsParams{
		Start:     q.Start,
		End:       q.End,
		Period:    q.Period,
		UserID:    q.UserID,
		TenantID:  q.TenantID,
		Model:     q.Model,
		BackendID: q.BackendID,
	})
	if err != nil {
		return nil, err
	}
	rows := fake.Select(&s.usage.Table, func(r *usageRecord) (*scaigrid.UsageRecord, bool) {
		return &r.UsageRecord, keep(r)
	})
	return export("usage", q.Format, rows, usageColumns)
}

// export writes one row at a time, without the lock: a ledger's rows never change.
func export[T any](name string, format scaigrid.ExportFormat, rows []*T, columns []column[T]) (*fake.Download, error) {
	format = cmp.Or(format, scaigrid.ExportFormatCSV)
	file := &fake.Download{Filename: name + "." + string(format)}
	switch format {
	case scaigrid.ExportFormatCSV:
		file.ContentType = "text/csv; charset=utf-8"
		file.Write = func(w io.Writer) error { return writeCSV(w, rows, columns) }
	case scaigrid.ExportFormatJSON:
		file.ContentType = "application/json"
		file.Write = func(w io.Writer) error { return writeJSON(w, rows) }
	case scaigrid.ExportFormatNDJSON:
		file.ContentType = "application/x-ndjson"
		file.Write = func(w io.Writer) error { return writeNDJSON(w, rows) }
	default:
		return nil, fake.OneOf("format", format, "csv", "json", "ndjson")
	}
	return file, nil
}

func writeCSV[T any](w io.Writer, rows []*T, columns []column[T]) error {
	out := csv.NewWriter(w)
	cells := make([]string, len(columns))
	for i, column := range columns {
		cells[i] = column.name
	}
	if err := out.Write(cells); err != nil {
		return err
	}
	for _, row := range rows {
		for i, column := range columns {
			cells[i] = asText(strings.ToValidUTF8(fmt.Sprint(column.cell(row)), "\uFFFD"))
		}
		if err := out.Write(cells); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}

// asText puts an apostrophe before a cell that a spreadsheet would take as a formula.
func asText(cell string) string {
	trimmed := strings.TrimSpace(cell)
	if strings.IndexAny(trimmed, "=+-@＝＋－＠") == 0 || strings.IndexAny(cell, "\t\r\n") == 0 {
		return "'" + cell
	}
	return cell
}

func writeJSON[T any](w io.Writer, rows []*T) error {
	out := bufio.NewWriter(w) // It keeps its first error for Flush.
	_ = out.WriteByte('[')
	for i, row := range rows {
		if i > 0 {
			_ = out.WriteByte(',')
		}
		_, _ = out.Write(encode(row))
	}
	_ = out.WriteByte(']')
	return out.Flush()
}

func writeNDJSON[T any](w io.Writer, rows []*T) error {
	out := bufio.NewWriter(w) // It keeps its first error for Flush.
	for _, row := range rows {
		_, _ = out.Write(append(encode(row), '\n'))
	}
	return out.Flush()
}
