package fakegrid

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaigrid"
)

// Every model's prices, in millionths a token. Its provider is paid half.
const inputPrice, outputPrice = 2, 8

type usageRecord struct {
	scaigrid.UsageRecord
	cost int64 // In millionths.
}

func decimal(millionths int64) string { return fmt.Sprintf("%d.%06d", millionths/1e6, millionths%1e6) }

func tokenUsage(in, out int) scaigrid.TokenUsage {
	return scaigrid.TokenUsage{PromptTokens: in, CompletionTokens: out, TotalTokens: in + out}
}

// bill counts a call, and emits its event. One that failed pays only if it got part of an answer.
func (s *Server) bill(c *call, m model, used scaigrid.TokenUsage, succeeded bool) {
	outcome, event := "error", scaigrid.EventTypeRequestFailed
	if succeeded {
		outcome, event = "success", scaigrid.EventTypeRequestCompleted
	}
	s.counters[fmt.Sprintf(`scaigrid_requests_total{model=%q,protocol="http",status=%q}`, m.Slug, outcome)]++
	latency := int(s.env.Clock.Now().Sub(c.Now.Time).Milliseconds())
	s.emit(c.Caller, event, scaigrid.RequestCompletedData{
		Model:     m.Slug,
		BackendID: m.backendID(),
		LatencyMS: latency,
		Tokens:    used.TotalTokens,
	})
	if !succeeded && used.CompletionTokens == 0 {
		s.refund(c.Caller)
		return
	}
	const tokens = "scaigrid_tokens_total{direction=%q,model=%q,tenant_id=%q}"
	s.counters[fmt.Sprintf(tokens, "input", m.Slug, c.Caller.tenantID)] += used.PromptTokens
	s.counters[fmt.Sprintf(tokens, "output", m.Slug, c.Caller.tenantID)] += used.CompletionTokens
	cost := int64(used.PromptTokens)*inputPrice + int64(used.CompletionTokens)*outputPrice
	s.usage.Add(usageRecord{cost: cost, UsageRecord: scaigrid.UsageRecord{
		ID:        fake.ID("usage_"),
		Model:     m.Slug,
		BackendID: m.backendID(),
		UserID:    c.Caller.id,
		TenantID:  c.Caller.tenantID,
		TokensIn:  used.PromptTokens,
		TokensOut: used.CompletionTokens,
		Cost:      decimal(cost),
		CreatedAt: c.Now,
		LatencyMS: latency,
	}})
	s.charge(c.Caller, spending{cost: cost, tokens: int64(used.TotalTokens)})
}

var periods = map[scaigrid.Period]time.Duration{
	scaigrid.PeriodHour:  time.Hour,
	scaigrid.PeriodDay:   24 * time.Hour,
	scaigrid.PeriodWeek:  7 * 24 * time.Hour,
	scaigrid.PeriodMonth: 30 * 24 * time.Hour,
}

// usageFilter keeps the records that match a query and that the caller may see.
func (s *Server) usageFilter(c *call, q scaigrid.ListUsageRecordsParams) (func(*usageRecord) bool, error) {
	who := c.Caller
	acrossPartner := who.has(viewPartner)
	acrossTenant := acrossPartner || who.has(viewTenant)
	switch {
	case q.UserID != "" && !acrossTenant:
		return nil, lacks(viewTenant)
	case q.TenantID != "" && !acrossPartner:
		return nil, lacks(viewPartner)
	case q.Period != "" && periods[q.Period] == 0:
		return nil, fake.OneOf("period", q.Period, slices.Sorted(maps.Keys(periods))...)
	case q.Period != "" && q.Start.IsZero():
		q.Start.Time = cmp.Or(q.End, c.Now).Add(-periods[q.Period])
	}
	return func(r *usageRecord) bool {
		return s.reaches(who, r.TenantID, acrossPartner) &&
			(acrossTenant || r.UserID == who.id) &&
			within(r.CreatedAt, q.Start, q.End) &&
			fake.Is(q.UserID, r.UserID) &&
			fake.Is(q.TenantID, r.TenantID) &&
			fake.Is(q.Model, r.Model) &&
			fake.Is(q.BackendID, r.BackendID)
	}, nil
}

func (s *Server) listUsageRecords(
	c *call, q scaigrid.ListUsageRecordsParams,
) (*fake.Page[scaigrid.UsageRecord], error) {
	keep, err := s.usageFilter(c, q)
	if err != nil {
		return nil, err
	}
	return page(&s.usage.Table, q.Cursor, q.Limit, func(r *usageRecord) (scaigrid.UsageRecord, bool) {
		return r.UsageRecord, keep(r)
	})
}

var groupKeys = map[scaigrid.UsageGroup]func(*usageRecord) string{
	scaigrid.UsageGroupModel:   func(r *usageRecord) string { return r.Model },
	scaigrid.UsageGroupUser:    func(r *usageRecord) string { return r.UserID },
	scaigrid.UsageGroupBackend: func(r *usageRecord) string { return r.BackendID },
	scaigrid.UsageGroupTenant:  func(r *usageRecord) string { return r.TenantID },
}

func (s *Server) getUsageSummary(c *call, q scaigrid.GetUsageSummaryParams) ([]scaigrid.UsageTotal, error) {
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
	groupBy := cmp.Or(q.GroupBy, scaigrid.UsageGroupModel)
	if err := fake.OneOf("group_by", groupBy, slices.Sorted(maps.Keys(groupKeys))...); err != nil {
		return nil, err
	}
	groups := map[string][]*usageRecord{}
	for r := range s.usage.All() {
		if keep(r) {
			key := groupKeys[groupBy](r)
			groups[key] = append(groups[key], r)
		}
	}
	var totals []scaigrid.UsageTotal
	for _, key := range slices.Sorted(maps.Keys(groups)) {
		totals = append(totals, sumUsage(key, groups[key]))
	}
	return totals, nil
}

func sumUsage(key string, records []*usageRecord) scaigrid.UsageTotal {
	total := scaigrid.UsageTotal{GroupKey: key, RequestCount: int64(len(records))}
	var cost int64
	for _, r := range records {
		total.InputTokens += int64(r.TokensIn)
		total.OutputTokens += int64(r.TokensOut)
		cost += r.cost
	}
	total.TotalTokens = total.InputTokens + total.OutputTokens
	total.TotalCost = decimal(cost)
	total.BackendCost = decimal(cost / 2)
	return total
}
