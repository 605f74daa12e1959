package fakesend

import (
	"cmp"
	"maps"
	"reflect"
	"slices"
	"time"

	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaisend"
)

// dayStats is a tenant's counters of one day.
type dayStats struct {
	date       string
	total      scaisend.Metrics
	categories map[string]*scaisend.Metrics
}

// count adds to today's counters of a message's tenant, and of each of its categories.
func (s *Server) count(m *message, more scaisend.Metrics) {
	date := s.now().Format(time.DateOnly)
	day := m.tenant.stats[date]
	if day == nil {
		day = &dayStats{date: date, categories: map[string]*scaisend.Metrics{}}
		m.tenant.stats[date] = day
	}
	add(&day.total, more)
	for _, category := range fake.Set(m.Categories) {
		if day.categories[category] == nil {
			day.categories[category] = &scaisend.Metrics{}
		}
		add(day.categories[category], more)
	}
}

func add(sum *scaisend.Metrics, more scaisend.Metrics) {
	counters := reflect.ValueOf(sum).Elem()
	additions := reflect.ValueOf(more)
	for i := range counters.NumField() {
		counters.Field(i).SetInt(counters.Field(i).Int() + additions.Field(i).Int())
	}
}

// daysBetween returns the caller's days of a range in order. Today is not rolled up yet.
func daysBetween(c *call, start, end string) ([]*dayStats, error) {
	today := c.Now.Format(time.DateOnly)
	end = cmp.Or(end, today)
	if err := checkDay("start_date", start); err != nil {
		return nil, err
	}
	if err := checkDay("end_date", end); err != nil {
		return nil, err
	}
	if end < start {
		return nil, fake.Invalid("end_date", "must not be before start_date")
	}

	var days []*dayStats
	stats := c.Caller.tenant.stats
	for _, date := range slices.Sorted(maps.Keys(stats)) {
		if date >= start && date <= end && date < today {
			days = append(days, stats[date])
		}
	}
	return days, nil
}

func (s *Server) getStats(c *call, q scaisend.GetStatsParams) ([]scaisend.Stats, error) {
	days, err := daysBetween(c, q.StartDate, q.EndDate)
	if err != nil {
		return nil, err
	}
	err = fake.OneOf("aggregated_by", q.AggregatedBy, "", scaisend.PeriodDay, scaisend.PeriodWeek, scaisend.PeriodMonth)
	if err != nil {
		return nil, err
	}

	var list []scaisend.Stats
	for _, day := range days {
		start := periodStart(day.date, q.AggregatedBy)
		if len(list) == 0 || list[len(list)-1].Date != start {
			list = append(list, scaisend.Stats{Date: start})
		}
		add(&list[len(list)-1].Metrics, day.total)
	}
	return list, nil
}

func periodStart(day string, period scaisend.Period) string {
	date, _ := time.Parse(time.DateOnly, day) // It is a key of ours.
	daysBack := 0
	switch period {
	case scaisend.PeriodWeek:
		daysBack = (int(date.Weekday()) + 6) % 7 // Weeks start on Monday.
	case scaisend.PeriodMonth:
		daysBack = date.Day() - 1
	}
	return date.AddDate(0, 0, -daysBack).Format(time.DateOnly)
}

func (s *Server) getCategoryStats(c *call, q scaisend.GetCategoryStatsParams) ([]scaisend.CategoryStats, error) {
	days, err := daysBetween(c, q.StartDate, q.EndDate)
	if err != nil {
		return nil, err
	}
	var list []scaisend.CategoryStats
	for _, day := range days {
		var stats []scaisend.CategoryMetrics
		for _, category := range slices.Sorted(maps.Keys(day.categories)) {
			if len(q.Categories) == 0 || slices.Contains(q.Categories, category) {
				stats = append(stats, scaisend.CategoryMetrics{Category: category, Metrics: *day.categories[category]})
			}
		}
		if stats != nil {
			list = append(list, scaisend.CategoryStats{Date: day.date, Stats: stats})
		}
	}
	return list, nil
}

func (s *Server) getStatsSum(c *call, q scaisend.GetStatsSumParams) (*scaisend.Metrics, error) {
	days, err := daysBetween(c, q.StartDate, q.EndDate)
	if err != nil {
		return nil, err
	}
	var sum scaisend.Metrics
	for _, day := range days {
		add(&sum, day.total)
	}
	return &sum, nil
}

func (s *Server) getStatsSummary(c *call, q scaisend.GetStatsSummaryParams) (*scaisend.StatsSummary, error) {
	sum, err := s.getStatsSum(c, scaisend.GetStatsSumParams(q))
	if err != nil {
		return nil, err
	}
	return &scaisend.StatsSummary{TotalMessages: sum.Requests}, nil
}
