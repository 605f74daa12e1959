// Package scenario holds the calls that the doctor makes, on the fakes and on a deployment
// alike. Each file has those of one service or resource.
//
// A scenario makes its objects with create, which proves that they carry the run's name and
// removes them afterwards. The log refuses a write to any other object. It also judges every
// call, so a scenario checks an error only where it cannot go on.
package scenario

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/scai-go/scai/examples/doctor/internal/observe"
)

// Needs is a set of the flags that a scenario runs under.
type Needs int

// The flags. A scenario with none sends only GETs.
const (
	Write Needs = 1 << iota
	Spend
	// Expose is for a scenario that cannot keep its objects away from the tenant's users or their data.
	Expose
)

// Reason is that of the operations which were skipped for want of the flags.
func (n Needs) Reason() string {
	switch n {
	case Write:
		return "need -write"
	case Expose:
		return "affect the tenant's users, and need -expose"
	case Write | Expose:
		return "affect the tenant's users, and need -write and -expose"
	case Spend:
		return "cost money, and need -spend"
	}
	return "cost money, and need -write and -spend"
}

// Scenario is a few calls that belong together.
type Scenario struct {
	Service, Name string
	Needs         Needs
	// Leaves describes what it cannot remove, and Warning any other effect that a user should know of.
	Leaves, Warning string
	// IsOutsideTenants is set if its objects belong to no existing tenant.
	IsOutsideTenants bool

	// proves names the operations that it is there for, with spaces between them. It may
	// make no other write, apart from those of newUser and newGroup.
	proves string
	run    func(ctx context.Context, t *T) error
}

// All returns the scenarios, by service, in the order in which they run.
func All() []Scenario {
	return slices.Concat(
		of("scaikey", keyScenarios),
		of("scaivault", vaultScenarios),
		of("scaigrid", gridScenarios),
		of("scaiflow", flowScenarios),
		of("scaisend", sendScenarios),
	)
}

func of(service string, scenarios []Scenario) []Scenario {
	scenarios = slices.Clone(scenarios)
	for i := range scenarios {
		scenarios[i].Service = service
	}
	return scenarios
}

// Proves returns the operations that the scenario is there for. The reads of a service name none.
func (s Scenario) Proves() []observe.Key { return keys(s.Service, s.proves) }

func keys(service, names string) []observe.Key {
	var all []observe.Key
	for name := range strings.FieldsSeq(names) {
		all = append(all, observe.Key{Service: service, Name: name})
	}
	return all
}

// Run runs the scenario, and removes what it created however it ends. If it could not
// finish, it returns why the rest of its operations are unchecked.
func (s Scenario) Run(ctx context.Context, t *T) (reason string) {
	t.scenario = s
	ctx = observe.Confine(ctx, t.owns)
	ctx = observe.Permit(ctx, s.Proves())
	if s.Needs&Write != 0 {
		ctx = observe.Permit(ctx, peopleWrites)
	}
	defer t.cleanUp(ctx)

	err := s.run(ctx, t)
	t.note(err)
	if failure, ok := errors.AsType[*observe.Failure](err); ok {
		return failure.Reason
	}
	if skip, ok := errors.AsType[skipped](err); ok {
		return string(skip)
	}
	if err != nil {
		return "depend on a reply that their scenario could not use"
	}
	return ""
}

// skipped ends a scenario that lacks something. Its text is the reason of the operations.
type skipped string

func (s skipped) Error() string { return "its operations " + string(s) }
