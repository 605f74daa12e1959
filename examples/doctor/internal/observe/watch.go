package observe

import (
	"context"
	"errors"
	"net/http"
	"slices"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/examples/doctor/internal/report"
)

// ReasonInterrupted is the reason of operations that a cancelled run did not get to.
const ReasonInterrupted = "were not reached before the interruption"

// Failure is the error of a call that the log has seen.
type Failure struct {
	// Reason says why what depends on the call is unchecked, as in [report.Operation].
	Reason string
	// Status is that of the service's reply, or 0 if none came.
	Status int
	// Sent reports that a request went out.
	Sent bool

	cause error
}

func (f *Failure) Error() string { return f.cause.Error() }

func (f *Failure) Unwrap() error { return f.cause }

// MayHaveHappened reports whether a write that ended with err can have taken effect.
func MayHaveHappened(err error) bool {
	failure, ok := errors.AsType[*Failure](err)
	return !ok || failure.Sent && failure.Status/100 != 4 && failure.Status != http.StatusNotImplemented
}

// Missing is a credential that is not set. Its text names the variables that would give one.
type Missing string

// Token always fails.
func (m Missing) Token(context.Context) (scai.Secret, error) { return scai.Secret{}, m }

func (m Missing) Error() string { return "there is none; set " + string(m) }

// Reason is that of the operations which need the credential.
func (m Missing) Reason() string { return "need a credential: set " + string(m) }

// observation is one call, and what came of it.
type observation struct {
	key    Key
	call   *scai.Call
	intent intent
	body   []byte // Of a success.
	drifts []scai.Drift
	err    error
}

type observationKey struct{}

// Options make a client report to the log. Credential is a name for what it authenticates with.
func (l *Log) Options(credential string) []scai.Option {
	watch := func(ctx context.Context, call *scai.Call, next func(context.Context) error) error {
		return l.watch(ctx, credential, call, next)
	}
	return []scai.Option{scai.WithMiddleware(watch), scai.WithDriftHandler(noteDrift)}
}

func noteDrift(ctx context.Context, drift scai.Drift) scai.Verdict {
	if o, ok := ctx.Value(observationKey{}).(*observation); ok {
		o.drifts = append(o.drifts, drift)
	}
	return scai.VerdictDefault
}

func (l *Log) watch(ctx context.Context, credential string, call *scai.Call, next func(context.Context) error) error {
	o := newObservation(ctx, call)
	if reason := l.whyNotToSend(ctx, o); reason != "" {
		return &Failure{Reason: reason, cause: errors.New("not sent: " + o.key.Name + " and the like " + reason)}
	}
	if call.Method != http.MethodGet {
		var release func()
		ctx, release = withGrace(ctx)
		defer release()
	}

	call.EditReply = func(body []byte) []byte {
		if o.key.Name == call.Operation.Name || o.intent.name != "" { // A stream's events are no body.
			o.body = slices.Clone(body)
		}
		return body
	}
	o.err = next(context.WithValue(ctx, observationKey{}, o))

	reason := ReasonInterrupted
	if o.err == nil || ctx.Err() == nil {
		reason = l.record(credential, o)
	}
	if o.err == nil {
		return nil
	}
	return &Failure{Reason: reason, Status: call.Status, Sent: call.Attempts > 0, cause: o.err}
}

func newObservation(ctx context.Context, call *scai.Call) *observation {
	o := &observation{key: Key{call.Operation.Service, call.Operation.Name}, call: call}
	if o.isForToken() {
		return o // It has the context of the call that needs the token, whose intent is not its own.
	}
	o.intent = intentOf(ctx)
	if o.intent.name != "" {
		o.key.Name = o.intent.name
	}
	for name, stream := range report.Streams {
		if o.key.Name == stream {
			o.key.Name = name
		}
	}
	return o
}

func (o *observation) isForToken() bool {
	return o.key.Name == "IssuePlatformToken" || o.key.Name == "IssueTenantToken"
}

func (o *observation) isWrite() bool { return o.call.Method != http.MethodGet && !o.isForToken() }

func (l *Log) whyNotToSend(ctx context.Context, o *observation) string {
	contact := l.Contact(o.key.Service)
	switch {
	case ctx.Err() != nil:
		return ReasonInterrupted
	case o.isWrite() && !slices.Contains(o.intent.writes, o.key):
		return "depend on a write that their scenario does not declare"
	case o.isWrite() && !o.addressesOnlyOwn():
		return "would change an object that is not proven to be the doctor's"
	case intentOf(ctx).cleanUp && !contact.disabled:
		return ""
	}
	return contact.Blocked
}

// withGrace lets a write go on for a while after ctx is cancelled, since its reply says what to remove.
func withGrace(ctx context.Context) (context.Context, func()) {
	const grace = 10 * time.Second
	extended, cancel := context.WithCancel(context.WithoutCancel(ctx))
	stop := context.AfterFunc(ctx, func() { time.AfterFunc(grace, cancel) })
	return extended, func() {
		stop()
		cancel()
	}
}

// record notes a call that has ended. For a failure it returns the reason of what depends on it.
func (l *Log) record(credential string, o *observation) string {
	verdict := o.judge()

	l.mu.Lock()
	defer l.mu.Unlock()
	entry(l.contacts, o.key.Service).note(o)
	if o.isWrite() {
		l.lastWrite = o.key
	}
	if !o.intent.ignored {
		entry(l.credentials, credentialKey{o.key.Service, credential}).note(o)
		entry(l.records, o.key).note(o, verdict)
	}
	if verdict.reason != "" {
		return verdict.reason
	}
	return "depend on " + o.key.Service + " " + o.key.Name + ", which differs"
}

func (c *Contact) note(o *observation) {
	const maxSilentCalls = 3
	switch {
	case o.call.Status != 0:
		c.Reached = true
		c.silentCalls = 0
	case o.call.Attempts > 0:
		c.Silence = Describe(o.err)
		c.silentCalls++
		if !c.Reached || c.silentCalls >= maxSilentCalls {
			c.Blocked = "need " + o.key.Service + " to answer"
		}
	}
}

func (s *CredentialStatus) note(o *observation) {
	if op, known := o.operation(); !known || op.Open() {
		return
	}
	if o.call.Status/100 == 2 && (o.err == nil || len(o.drifts) > 0) {
		s.Accepted = true
	} else if s.Rejection == "" && o.isRejection() {
		s.Rejection = Describe(o.err)
	}
}

func (r *Record) note(o *observation, v verdict) {
	r.Succeeded = r.Succeeded || o.err == nil
	r.Proven = r.Proven || o.err == nil && v.reason == ""
	r.Reason = v.reason
	r.Unread = slices.Compact(slices.Sorted(slices.Values(slices.Concat(r.Unread, v.unread))))
	r.Differences = append(r.Differences, v.differences...)
}
