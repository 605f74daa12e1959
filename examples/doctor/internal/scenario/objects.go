package scenario

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"iter"
	"net/http"
	"slices"
	"strings"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/examples/doctor/internal/observe"
	"github.com/scai-go/scai/examples/doctor/internal/report"
)

// resource says how to be rid of something that is about to be created.
type resource struct {
	// service is the running scenario's, unless it is set.
	service string
	kind    string
	// name starts with the run's prefix.
	name string
	// id is set if the caller picks it. Otherwise it comes from the reply.
	id string

	// find looks the object up by its name, if its reply was lost.
	find finder
	// remove is nil if there is no route for that.
	remove func(ctx context.Context, id string) error
	// stays says what is left even after remove, if anything is.
	stays string
	// read, whose operation is readName, must answer 404 after remove.
	read     func(ctx context.Context, id string) error
	readName string
}

const noRoute = "no route to delete it is published"

// object is a resource whose creation has been tried.
type object struct {
	resource
	// exists is false if the reply did not say whether it was made.
	exists bool
}

// create makes an object, which is removed when the scenario ends.
func create[B, V any](
	ctx context.Context, t *T, r resource, call func(context.Context, B) (*V, error), body B,
) (*V, error) {
	made, err := call(ctx, body)
	if err == nil {
		r.id = cmp.Or(r.id, identify(made).id())
	}
	t.own(r, err)
	return made, err
}

// own takes charge of what a call with the given outcome may have created.
func (t *T) own(r resource, err error) {
	if err != nil && !observe.MayHaveHappened(err) {
		return
	}
	r.service = cmp.Or(r.service, t.scenario.Service)
	refusal, _ := errors.AsType[*scai.Error](err)
	exists := err == nil || refusal != nil && refusal.Code == scai.CodeUnexpectedReply
	t.objects = append(t.objects, &object{resource: r, exists: exists})
}

// cleanUp removes the scenario's objects, the newest first.
func (t *T) cleanUp(ctx context.Context) {
	ctx = observe.CleanUp(ctx)
	for _, o := range slices.Backward(t.objects) {
		if why := t.dispose(ctx, o); why != "" {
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

// dispose removes an object, and returns why it is still there, or "".
func (t *T) dispose(ctx context.Context, o *object) string {
	const patience = 30 * time.Second // So that a service that hangs cannot hold up Ctrl-C for long.
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()

	const unknown = "it may exist, since the reply that would have given its id was lost or unreadable"
	if o.id == "" && o.find != nil {
		id, err := o.find(observe.Ignore(ctx), o.name)
		if err == nil && id == "" && !o.exists {
			return ""
		}
		o.id = id
	}
	switch {
	case o.remove == nil && o.exists:
		return noRoute
	case o.remove == nil || o.id == "":
		return unknown
	}

	if err := o.removeFirmly(ctx); err != nil {
		if why, ok := errors.AsType[skipped](err); ok {
			return string(why)
		}
		return "the call to remove it failed"
	}
	if o.read != nil {
		err := o.read(observe.Ignore(ctx), o.id)
		t.checkRefusal(o.service, refusal{operation: o.readName, of: "a deleted " + o.kind, status: 404}, err)
		if err == nil {
			return "it can still be read after it was deleted"
		}
	}
	return o.stays
}

// removeFirmly tries again when it is not known whether a removal happened.
func (o *object) removeFirmly(ctx context.Context) error {
	const attempts = 3
	mayBeGone := !o.exists
	var err error
	for range attempts {
		if mayBeGone {
			ctx = observe.Ignore(ctx)
		}
		err = o.remove(ctx, o.id)
		failure, failed := errors.AsType[*observe.Failure](err)
		switch {
		case !failed:
			return err
		case mayBeGone && failure.Status == http.StatusNotFound:
			return nil
		case !observe.MayHaveHappened(err):
			return err
		}
		mayBeGone = true
	}
	return err
}

// identity holds the fields by which any service names an object.
type identity struct {
	ID     json.RawMessage `json:"id"` // A few are numbers.
	Name   string          `json:"name"`
	Title  string          `json:"title"`
	Email  string          `json:"email"`
	URL    string          `json:"url"`
	Domain string          `json:"domain"`
	Group  string          `json:"scaikey_group"`
	File   string          `json:"original_filename"`
}

func identify(value any) identity {
	var found identity
	data, _ := json.Marshal(value)   // It was decoded from JSON.
	_ = json.Unmarshal(data, &found) // A field of another type stays empty, and matches no name.
	return found
}

func (i identity) id() string { return strings.Trim(string(i.ID), `"`) }

func (i identity) isNamed(name string) bool {
	return slices.Contains([]string{i.Name, i.Title, i.Email, i.URL, i.Domain, i.Group, i.File}, name)
}

// finder returns the id of the object with exactly that name, or "".
type finder func(ctx context.Context, name string) (string, error)

// among searches all the pages of a list.
func among[P, V any](all func(context.Context, *P) iter.Seq2[V, error]) finder {
	return func(ctx context.Context, name string) (string, error) {
		for item, err := range all(ctx, nil) {
			if err != nil {
				return "", err
			}
			if found := identify(item); found.isNamed(name) {
				return found.id(), nil
			}
		}
		return "", nil
	}
}

// amongList searches a list that has no pages.
func amongList[V any](list func(context.Context) ([]V, error)) finder {
	return func(ctx context.Context, name string) (string, error) {
		items, err := list(ctx)
		for _, item := range items {
			if found := identify(item); found.isNamed(name) {
				return found.id(), nil
			}
		}
		return "", err
	}
}
