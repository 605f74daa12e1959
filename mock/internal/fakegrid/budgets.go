package fakegrid

import (
	"cmp"
	"math/big"
	"net/http"
	"regexp"
	"strconv"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaigrid"
)

const (
	defaultSoftLimit = 0.8
	// throttledLimit is the most calls a minute that a spent budget with that action leaves a caller.
	throttledLimit = 10
)

var decimalShape = regexp.MustCompile(`^\d{1,30}(\.\d{1,30})?$`)

// budget is a limit on an account. The account does the counting, so what was spent
// earlier in the period counts too.
type budget struct {
	scaigrid.Budget
	account *account
	// tenantID is empty for a partner's budget.
	tenantID  string
	costLimit *big.Rat // Nil if there is none.
	// announced has the number of the period in which each event was last sent.
	announced map[scaigrid.EventType]int
}

// share returns how much of the nearest limit has been spent, where 1 is all.
func (b *budget) share(spent spending) *big.Rat {
	most := new(big.Rat)
	compare := func(share *big.Rat) {
		if share.Cmp(most) > 0 {
			most = share
		}
	}
	if b.costLimit != nil {
		compare(new(big.Rat).Quo(big.NewRat(spent.cost, 1e6), b.costLimit))
	}
	if b.TokenLimit > 0 {
		compare(big.NewRat(spent.tokens, b.TokenLimit))
	}
	if b.RequestLimit > 0 {
		compare(big.NewRat(spent.requests, b.RequestLimit))
	}
	return most
}

func (b *budget) reached(now time.Time) (soft, hard bool) {
	share := b.share(b.account.meter(b.Period, now).spending)
	// By way of its text, 0.8 is exactly four fifths.
	softShare, _ := new(big.Rat).SetString(strconv.FormatFloat(b.SoftLimitPct, 'f', -1, 64))
	return share.Cmp(softShare) >= 0, share.Cmp(big.NewRat(1, 1)) >= 0
}

func (b *budget) view(now time.Time) scaigrid.Budget {
	current := b.account.meter(b.Period, now)
	view := b.Budget
	view.CurrentCost = decimal(current.cost)
	view.CurrentTokens = current.tokens
	view.CurrentRequests = current.requests
	view.PeriodEnd = scai.Time{Time: current.end}
	soft, hard := b.reached(now)
	switch {
	case hard:
		view.Status = "hard_limit_reached"
	case soft:
		view.Status = "soft_limit_reached"
	default:
		view.Status = "ok"
	}
	return view
}

func (s *Server) seesBudget(who *caller, b *budget) bool {
	acrossPartner := who.has(viewPartner)
	if b.Scope == scaigrid.BudgetScopePartner {
		return who.rank == platformRank || acrossPartner && b.ScopeID == s.partnerOf(who.tenantID)
	}
	return s.reaches(who, b.tenantID, acrossPartner)
}

func (s *Server) listBudgets(c *call, q scaigrid.ListBudgetsParams) (*fake.Page[scaigrid.Budget], error) {
	return page(&s.budgets, q.Cursor, q.Limit, func(b *budget) (scaigrid.Budget, bool) {
		if !s.seesBudget(c.Caller, b) {
			return scaigrid.Budget{}, false
		}
		return b.view(c.Now.Time), true
	})
}

func (s *Server) getBudget(c *call, id string) (*scaigrid.Budget, error) {
	b := s.budgets.Get(id)
	if b == nil || !s.seesBudget(c.Caller, b) {
		return nil, notFound("Budget")
	}
	return new(b.view(c.Now.Time)), nil
}

func (s *Server) createBudget(c *call, in scaigrid.CreateBudgetRequest) (*scaigrid.Budget, error) {
	next := budget{announced: map[scaigrid.EventType]int{}, Budget: scaigrid.Budget{
		ID:           fake.ID("budget_"),
		Scope:        in.Scope,
		ScopeID:      in.ScopeID,
		Period:       in.Period,
		CostLimit:    in.CostLimit,
		TokenLimit:   in.TokenLimit,
		RequestLimit: in.RequestLimit,
		SoftLimitPct: defaultSoftLimit,
		HardAction:   cmp.Or(in.HardAction, scaigrid.BudgetActionBlock),
		CreatedAt:    c.Now,
	}}
	fake.Patch(&next.SoftLimitPct, in.SoftLimitPct)
	if decimalShape.MatchString(in.CostLimit) {
		next.costLimit, _ = new(big.Rat).SetString(in.CostLimit)
	}
	if err := next.check(); err != nil {
		return nil, err
	}
	if err := s.findSpender(c, &next); err != nil {
		return nil, err
	}
	next.account = s.account(spender{next.Scope, next.ScopeID})
	b := s.budgets.Put(next.ID, next)
	b.account.budgets = append(b.account.budgets, b)
	c.Caller.created = b.ID
	return new(b.view(c.Now.Time)), nil
}

// dropBudgets removes the budgets of a spender who has been deleted.
func (s *Server) dropBudgets(of spender) {
	for _, b := range s.account(of).budgets {
		s.budgets.Delete(b.ID)
	}
	delete(s.accounts, of)
}

func (b *budget) check() error {
	switch {
	case b.CostLimit != "" && (b.costLimit == nil || b.costLimit.Sign() == 0):
		return fake.Invalid("cost_limit", "must be a decimal above zero, such as 25.00")
	case b.TokenLimit < 0:
		return fake.Invalid("token_limit", "must be positive")
	case b.RequestLimit < 0:
		return fake.Invalid("request_limit", "must be positive")
	case b.costLimit == nil && b.TokenLimit == 0 && b.RequestLimit == 0:
		return fake.Invalid("cost_limit", "or token_limit or request_limit is required")
	case b.SoftLimitPct < 0 || b.SoftLimitPct > 1:
		return fake.Invalid("soft_limit_pct", "must be between 0 and 1")
	}
	return fake.FirstError(
		fake.OneOf("scope", b.Scope, "partner", "tenant", "user", "group"),
		fake.OneOf("period", b.Period, budgetPeriods[:]...),
		fake.OneOf("hard_action", b.HardAction, "block", "notify", "throttle"),
	)
}

// findSpender checks that the caller administers whom a budget is for, and fills in
// its tenant. A partner or a tenant that is not named is the caller's.
func (s *Server) findSpender(c *call, b *budget) error {
	var kind string
	switch b.Scope {
	case scaigrid.BudgetScopePartner:
		b.ScopeID = cmp.Or(b.ScopeID, s.partnerOf(c.Caller.tenantID))
		return s.checkPartner(c.Caller, b.ScopeID)
	case scaigrid.BudgetScopeTenant:
		b.ScopeID = cmp.Or(b.ScopeID, c.Caller.tenantID)
		kind = "Tenant"
		b.tenantID = s.directory.Tenants[b.ScopeID].ID
	case scaigrid.BudgetScopeUser:
		kind = "User"
		b.tenantID = s.directory.Users[b.ScopeID].TenantID
	case scaigrid.BudgetScopeGroup:
		kind = "Group"
		b.tenantID = s.directory.Groups[b.ScopeID].TenantID
	}
	if err := fake.NotBlank("scope_id", b.ScopeID); err != nil {
		return err
	}
	if b.tenantID == "" || !s.administers(c, b.tenantID) {
		return notFound(kind)
	}
	return nil
}

func (s *Server) checkPartner(who *caller, partnerID string) error {
	if who.rank < partnerRank {
		return denied("Only a partner admin sets a partner's budget")
	}
	_, exists := s.directory.Partners[partnerID]
	if !exists || who.rank == partnerRank && partnerID != s.partnerOf(who.tenantID) {
		return notFound("Partner")
	}
	return nil
}

// applyBudgets is the last check before a model runs. It counts the request at once,
// so that calls at the same time cannot pass a limit on requests together.
func (s *Server) applyBudgets(c *call) error {
	who := c.Caller
	now := s.env.Clock.Now()
	who.accounts = s.accountsOf(who)
	throttled := false
	for _, account := range who.accounts {
		for _, b := range account.budgets {
			if _, spent := b.reached(now); !spent {
				continue
			}
			s.announce(who, b, now) // A budget may have been spent before it was made.
			if b.HardAction == scaigrid.BudgetActionBlock {
				const why = "The %s budget %s of this %s is spent"
				return fake.Errorf(http.StatusTooManyRequests, scaigrid.CodeBudgetExceeded, why, b.Period, b.ID, b.Scope)
			}
			throttled = throttled || b.HardAction == scaigrid.BudgetActionThrottle
		}
	}
	if throttled {
		limit := throttledLimit
		if usual := s.tenant(who.tenantID).rateLimit; usual > 0 {
			limit = min(limit, max(1, usual/2))
		}
		if err := s.countCall(c, "throttled "+who.tenantID+" "+who.id, limit); err != nil {
			return err
		}
	}
	who.counted = now
	for _, account := range who.accounts {
		account.add(spending{requests: 1}, now)
	}
	return nil
}

// refund takes back the request that applyBudgets counted, for a call that leaves no usage record.
func (s *Server) refund(who *caller) {
	for _, account := range who.accounts {
		account.refundRequest(who.counted, s.env.Clock.Now())
	}
}

// charge adds what a call cost to the accounts that applyBudgets found.
func (s *Server) charge(who *caller, spent spending) {
	now := s.env.Clock.Now()
	for _, account := range who.accounts {
		account.add(spent, now)
		for _, b := range account.budgets {
			s.announce(who, b, now)
		}
	}
}

// announce sends the event of each limit that is reached, once a period.
func (s *Server) announce(who *caller, b *budget, now time.Time) {
	period := b.account.meter(b.Period, now).number
	once := func(event scaigrid.EventType) {
		if b.announced[event] == period {
			return
		}
		b.announced[event] = period
		view := b.view(now)
		s.emit(who, event, fake.Object{
			"budget_id":        view.ID,
			"scope":            view.Scope,
			"scope_id":         view.ScopeID,
			"period":           view.Period,
			"current_cost":     view.CurrentCost,
			"current_tokens":   view.CurrentTokens,
			"current_requests": view.CurrentRequests,
		})
	}
	soft, hard := b.reached(now)
	if soft {
		once(scaigrid.EventTypeBudgetSoftLimitReached)
	}
	if hard {
		once(scaigrid.EventTypeBudgetHardLimitReached)
	}
}
