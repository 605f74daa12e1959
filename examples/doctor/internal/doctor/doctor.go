// Package doctor finds out whether the SDK's guesses hold on a deployment. It compares
// the specs with the deployment's own (package compare), runs calls through the typed
// clients (scenario), judges each (observe), and says what to do (report).
package doctor

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/scai-go/scai/examples/doctor/internal/compare"
	"github.com/scai-go/scai/examples/doctor/internal/observe"
	"github.com/scai-go/scai/examples/doctor/internal/report"
	"github.com/scai-go/scai/examples/doctor/internal/scenario"
)

// Config says what to examine, and how far to go.
type Config struct {
	// Getenv returns the deployment's variables.
	Getenv func(name string) string
	// Write allows scenarios that create things, Spend those that cost money, and Expose
	// those whose objects the tenant's users can reach.
	Write, Spend, Expose bool
	// Approve gets the plan before the first call that writes or spends. Its error ends the run.
	Approve func(report.Plan) error
	// Documents holds saved OpenAPI documents, by service. The others are fetched.
	Documents map[string]*compare.Document
	// Progress gets a word for each step as it begins.
	Progress io.Writer
}

func (c Config) allows() scenario.Needs {
	var needs scenario.Needs
	if c.Write {
		needs |= scenario.Write
	}
	if c.Spend {
		needs |= scenario.Spend
	}
	if c.Expose {
		needs |= scenario.Expose
	}
	return needs
}

// checker holds the state of one run.
type checker struct {
	Config
	*deployment
	// writer runs the scenarios that need a flag. Its credentials are chosen for their tenant.
	writer *scenario.T
	report report.Report
	// reasons says why an operation's scenario did not get to it.
	reasons     map[observe.Key]string
	neverCalled map[observe.Key]string
	// documented holds the differences that the documents show.
	documented map[observe.Key][]report.Difference
}

// Run examines a deployment. If ctx is cancelled it removes what it created, and reports
// what it has found so far. It fails only for variables that it cannot use, or a plan that
// is not approved.
func Run(ctx context.Context, config Config) (*report.Report, error) {
	d, err := connect(config)
	if err != nil {
		return nil, err
	}
	c := &checker{
		Config:      config,
		deployment:  d,
		reasons:     map[observe.Key]string{},
		neverCalled: scenario.NeverCalled(),
		documented:  map[observe.Key][]report.Difference{},
	}
	c.writer = d.t
	if config.Write || config.Spend {
		c.chooseTenants(ctx)
		if err := c.askApproval(ctx); err != nil {
			return nil, err
		}
	}
	for _, s := range services {
		c.examine(ctx, s)
	}
	if ctx.Err() == nil {
		c.checkToken(ctx)
		c.checkChain(ctx)
	}

	c.report.Interrupted = ctx.Err() != nil
	c.report.Created = c.writer.Created
	c.report.Leftovers = c.writer.Leftovers
	if err := c.conclude(); err != nil {
		return nil, err
	}
	return &c.report, nil
}

func (c *checker) askApproval(ctx context.Context) error {
	plan := c.plan(ctx)
	if len(plan.Targets) > 0 && ctx.Err() == nil {
		return c.Approve(plan)
	}
	return nil // Nothing will be written.
}

func (c *checker) examine(ctx context.Context, s service) {
	isUsable := c.addressErrors[s.name] == nil
	isRun := isUsable && ctx.Err() == nil
	if isRun {
		fmt.Fprintf(c.Progress, "%s:", s.name)
	}
	separator := " "
	for _, sc := range scenario.All() {
		if sc.Service != s.name {
			continue
		}
		reason := c.whyNotToRun(ctx, sc)
		if reason == "" {
			fmt.Fprint(c.Progress, separator, sc.Name)
			separator = ", "
			reason = c.run(ctx, sc)
		}
		for _, key := range sc.Proves() {
			if c.reasons[key] == "" {
				c.reasons[key] = reason
			}
		}
	}
	if isRun {
		fmt.Fprintln(c.Progress)
	}

	if isRun || !isUsable {
		c.checkService(s)
	}
	c.compareDocument(ctx, s)
}

func (c *checker) run(ctx context.Context, sc scenario.Scenario) (reason string) {
	if sc.Needs == 0 {
		return sc.Run(ctx, c.t)
	}
	c.report.Spent = c.report.Spent || sc.Needs&scenario.Spend != 0
	return sc.Run(ctx, c.writer)
}

func (c *checker) whyNotToRun(ctx context.Context, sc scenario.Scenario) string {
	if lacking := sc.Needs &^ c.allows(); lacking != 0 {
		return lacking.Reason()
	}
	if ctx.Err() != nil {
		return observe.ReasonInterrupted
	}
	return cmp.Or(c.t.Log.Contact(sc.Service).Blocked, c.whyNoCredential(sc), c.whyNotInTenant(sc))
}

func (c *checker) whyNoCredential(sc scenario.Scenario) string {
	if sc.Needs == 0 || c.hasCredential[sc.Service] {
		return ""
	}
	i := slices.IndexFunc(services, func(s service) bool { return s.name == sc.Service })
	return services[i].credential.Reason()
}

func (c *checker) addCheck(service, name string, result report.Result, detail string) *report.Check {
	c.report.Checks = append(c.report.Checks, report.Check{Service: service, Name: name, Result: result, Detail: detail})
	return &c.report.Checks[len(c.report.Checks)-1]
}
