package observe

import (
	"context"
	"errors"
	"slices"

	"github.com/scai-go/scai"
)

// intent is what a scenario has said about the calls that it makes with a context.
type intent struct {
	writes  []Key
	owns    func(id string) bool
	ignored bool
	cleanUp bool
	name    string
	skip    skipRule
}

// skipRule describes an error response that leaves an operation unchecked instead of failing it.
type skipRule struct {
	statuses []int
	field    string
	reason   string
}

type intentKey struct{}

func intentOf(ctx context.Context) intent {
	i, _ := ctx.Value(intentKey{}).(intent)
	return i
}

func (i intent) in(ctx context.Context) context.Context {
	return context.WithValue(ctx, intentKey{}, i)
}

// Permit names the operations that may be called with a method other than GET. Any other
// such call is refused before it is sent, apart from a request for a token.
func Permit(ctx context.Context, writes []Key) context.Context {
	i := intentOf(ctx)
	i.writes = slices.Concat(i.writes, writes)
	return i.in(ctx)
}

// Confine says which objects belong to the run. A write whose path names any other object is
// refused before it is sent.
func Confine(ctx context.Context, owns func(id string) bool) context.Context {
	i := intentOf(ctx)
	i.owns = owns
	return i.in(ctx)
}

// Ignore leaves the verdict on calls to their caller.
func Ignore(ctx context.Context) context.Context {
	i := intentOf(ctx)
	i.ignored = true
	return i.in(ctx)
}

// CleanUp returns a context for removing things. It is never cancelled, and its calls go
// out even to a service that had stopped answering.
func CleanUp(ctx context.Context) context.Context {
	i := intentOf(ctx)
	i.cleanUp = true
	return i.in(context.WithoutCancel(ctx))
}

// As counts calls for an operation that has no client method of its own.
func As(ctx context.Context, name string) context.Context {
	i := intentOf(ctx)
	i.name = name
	return i.in(ctx)
}

// SkipOnStatus leaves an operation unchecked if it fails with one of the statuses. The reason
// is worded as in [report.Operation]. A missing route still counts as a failure.
func SkipOnStatus(ctx context.Context, reason string, statuses ...int) context.Context {
	i := intentOf(ctx)
	i.skip = skipRule{statuses: statuses, reason: reason}
	return i.in(ctx)
}

// SkipOnField is like [SkipOnStatus], for a request that is refused over the value of one field.
func SkipOnField(ctx context.Context, reason, field string) context.Context {
	i := intentOf(ctx)
	i.skip = skipRule{field: field, reason: reason}
	return i.in(ctx)
}

func (r skipRule) matches(status int, err error) bool {
	if slices.Contains(r.statuses, status) {
		return true
	}
	refusal, refused := errors.AsType[*scai.Error](err)
	if !refused || r.field == "" {
		return false
	}
	return slices.ContainsFunc(refusal.Problems, func(p scai.Problem) bool { return p.Field == r.field })
}
