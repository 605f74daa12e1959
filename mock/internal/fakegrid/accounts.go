package fakegrid

import (
	"slices"
	"time"

	"github.com/scai-go/scai/scaigrid"
)

var budgetPeriods = [...]scaigrid.BudgetPeriod{
	scaigrid.BudgetPeriodDaily, scaigrid.BudgetPeriodWeekly, scaigrid.BudgetPeriodMonthly, scaigrid.BudgetPeriodTotal,
}

// spender is a partner, a tenant, a user or a group.
type spender struct {
	scope scaigrid.BudgetScope
	id    string
}

// account counts what a spender has used in each kind of period.
type account struct {
	meters  [len(budgetPeriods)]meter
	budgets []*budget
}

type spending struct {
	cost     int64 // In millionths.
	tokens   int64
	requests int64
}

type meter struct {
	spending
	number int       // Counts the periods from 1.
	end    time.Time // Zero for a total.
}

func (s *Server) account(of spender) *account {
	if s.accounts[of] == nil {
		s.accounts[of] = new(account)
	}
	return s.accounts[of]
}

func (s *Server) accountsOf(who *caller) []*account {
	accounts := []*account{
		s.account(spender{scaigrid.BudgetScopeUser, who.id}),
		s.account(spender{scaigrid.BudgetScopeTenant, who.tenantID}),
		s.account(spender{scaigrid.BudgetScopePartner, s.partnerOf(who.tenantID)}),
	}
	for _, groupID := range s.directory.GroupsOf(who.id) {
		accounts = append(accounts, s.account(spender{scaigrid.BudgetScopeGroup, groupID}))
	}
	return accounts
}

// meter returns the count of the present period, which it starts if the last has ended.
func (a *account) meter(period scaigrid.BudgetPeriod, now time.Time) *meter {
	m := &a.meters[slices.Index(budgetPeriods[:], period)]
	hasEnded := !m.end.IsZero() && !now.Before(m.end)
	if m.number == 0 || hasEnded {
		*m = meter{number: m.number + 1, end: periodEnd(period, now)}
	}
	return m
}

func (a *account) add(spent spending, now time.Time) {
	for _, period := range budgetPeriods {
		m := a.meter(period, now)
		m.cost += spent.cost
		m.tokens += spent.tokens
		m.requests += spent.requests
	}
}

// refundRequest takes back a request that was counted at a time, unless its period has ended since.
func (a *account) refundRequest(counted, now time.Time) {
	for _, period := range budgetPeriods {
		if m := a.meter(period, now); m.end.Equal(periodEnd(period, counted)) {
			m.requests--
		}
	}
}

// periodEnd follows the calendar in UTC, with weeks that start on Monday.
func periodEnd(period scaigrid.BudgetPeriod, now time.Time) time.Time {
	year, month, day := now.UTC().Date()
	switch period {
	case scaigrid.BudgetPeriodDaily:
		day++
	case scaigrid.BudgetPeriodWeekly:
		sinceMonday := (int(now.UTC().Weekday()) + 6) % 7
		day += 7 - sinceMonday
	case scaigrid.BudgetPeriodMonthly:
		month++
		day = 1
	default:
		return time.Time{}
	}
	return time.Date(year, month, day, 0, 0, 0, 0, time.UTC)
}
