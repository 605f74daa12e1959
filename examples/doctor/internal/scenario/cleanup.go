package scenario

import (
	"context"
	"errors"
	"net/http"
	"slices"
	"time"

	"github.com/scai-go/scai/examples/doctor/internal/observe"
	"github.com/scai-go/scai/examples/doctor/internal/report"
)

// The reasons why an object is listed as left on the deployment.
const (
	noRoute     = "no route to delete it is published"
	notFound    = "it may exist: the service accepted the request, but the doctor could not find the object by its name"
	notAnswered = "it may exist, or appear later: the request to create it got no clear answer"
)

// cleanUpContext outlives an interruption. Its timeout keeps a service that hangs from holding up Ctrl-C.
func cleanUpContext(ctx context.Context) (context.Context, context.CancelFunc) {
	return context.WithTimeout(observe.CleanUp(ctx), 30*time.Second)
}

// cleanUp removes the scenario's objects, the newest first.
func (t *T) cleanUp(ctx context.Context) {
	for _, o := range slices.Backward(t.objects) {
		why := t.dispose(ctx, o)
		if o.exists {
			t.Created++
		}
		if why != "" && !o.isPart {
			t.Leftovers = append(t.Leftovers, report.Leftover{
				Service: o.service,
				Kind:    o.kind,
				Name:    o.name,
				ID:      o.id,
				Why:     why,
			})
		}
	}
	t.objects = nil
}

// dispose removes an object, and returns why it is or may be still there, or "".
func (t *T) dispose(ctx context.Context, o *object) string {
	ctx, cancel := cleanUpContext(ctx)
	defer cancel()

	if o.id == "" {
		own, _ := o.recognize(observe.Ignore(ctx), "")
		o.id = own.id()
		o.exists = o.exists || o.id != ""
	} else if !o.exists && o.read != nil {
		_, err := o.read(observe.Ignore(ctx), o.id)
		o.exists = err == nil
	}

	switch {
	case !o.exists:
		if o.id != "" && o.remove != nil {
			_ = o.remove(observe.Ignore(ctx), o.id) // It is listed whatever the answer, as the write may commit later.
		}
		return notAnswered
	case o.remove == nil:
		return noRoute
	case o.id == "":
		return notFound
	}
	return t.removeAndCheck(ctx, o)
}

func (t *T) removeAndCheck(ctx context.Context, o *object) string {
	if err := o.removeWithRetry(ctx); err != nil {
		if why, ok := errors.AsType[skipped](err); ok {
			return string(why)
		}
		return "the call to remove it failed"
	}
	if o.readName == "" {
		return o.stays
	}
	_, err := o.read(observe.Ignore(ctx), o.id)
	t.checkRefusal(o.service, refusal{operation: o.readName, of: "a deleted " + o.kind, status: 404}, err)
	if err == nil {
		return "it can still be read after it was deleted"
	}
	return o.stays
}

// removeWithRetry tries again when it is not known whether a removal happened.
func (o *object) removeWithRetry(ctx context.Context) error {
	const attempts = 3
	var err error
	for attempt := range attempts {
		err = o.remove(ctx, o.id)
		failure, failed := errors.AsType[*observe.Failure](err)
		switch {
		case !failed:
			return err
		case attempt > 0 && failure.Status == http.StatusNotFound:
			return nil
		case !observe.MayHaveHappened(err):
			return err
		}
		ctx = observe.Ignore(ctx)
	}
	return err
}
