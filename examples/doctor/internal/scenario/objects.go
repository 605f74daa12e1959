package scenario

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/examples/doctor/internal/observe"
	"github.com/scai-go/scai/examples/doctor/internal/report"
)

// resource says how to recognize and remove something that is about to be created.
type resource struct {
	// service is the running scenario's, unless it is set.
	service string
	kind    string
	// name contains the run's prefix.
	name string
	// mark is the value by which the object is recognized. It defaults to name. An object
	// without a name is recognized by the id of the run's own group, to which it applies.
	mark string
	// id is set if the caller picks it. Otherwise it is set once the object has been recognized.
	id string

	// read and find are the two ways to recognize the object: by its id, and in a list.
	read reader
	find finder
	// readName is the operation of read, if that must answer 404 after remove.
	readName string
	// remove is nil if there is no route for that.
	remove func(ctx context.Context, id string) error
	// stays says what is left even after remove, if anything is.
	stays string
	// isPart is set for what disappears with another object of the run.
	isPart bool
}

// object is a resource whose creation has been tried.
type object struct {
	resource
	// exists is false if the reply did not say whether it was made.
	exists bool
}

const (
	errUnproven    skipped = "depend on a new object, which the doctor could not prove to be its own"
	errWrongTenant skipped = "depend on a new object, which the service put in another tenant"
)

// create makes an object, which is removed when the scenario ends. It returns the reply only
// if the id in it is proven to be the new object's.
func create[B, V any](
	ctx context.Context, t *T, r resource, call func(context.Context, B) (*V, error), body B,
) (*V, error) {
	made, err := call(ctx, body)
	o := t.track(r, err)
	if err != nil {
		return nil, err
	}
	if r.id != "" {
		return made, nil
	}
	id := identify(made).id()
	if err := t.prove(ctx, o, id); err != nil {
		return nil, err
	}
	if id == "" {
		return nil, errUnproven
	}
	return made, nil
}

// track remembers what a call with the given outcome may have created. It returns nil if that is nothing.
func (t *T) track(r resource, err error) *object {
	if err != nil && !observe.MayHaveHappened(err) {
		return nil
	}
	r.service = cmp.Or(r.service, t.scenario.Service)
	r.mark = cmp.Or(r.mark, r.name)
	refusal, _ := errors.AsType[*scai.Error](err)
	o := &object{resource: r, exists: err == nil || refusal != nil && refusal.Code == scai.CodeUnexpectedReply}
	t.objects = append(t.objects, o)
	return o
}

// prove checks the id that the last write returned. The reply's own word is not enough, since
// the shape of the reply is a guess: a second call must show the run's mark under that id.
// If the reply had no id, the object is looked up by its mark.
func (t *T) prove(ctx context.Context, o *object, id string) error {
	write := t.Log.LastWrite()
	ctx, cancel := cleanUpContext(ctx) // After an interruption the id is still needed, to remove the object.
	defer cancel()

	own, couldLook := o.recognize(observe.Ignore(ctx), id)
	o.id = own.id()
	tenant := t.Tenants[t.scenario.Service]
	switch {
	case id != "" && o.id != id && couldLook:
		t.Log.Differ(write, foreignObject(o.kind, id))
		return errUnproven
	case o.id == "":
		return errUnproven
	case tenant != "" && own.TenantID != "" && own.TenantID != tenant && !o.isPart:
		t.Log.Differ(write, misplacedObject(o.kind, own.TenantID))
		return errWrongTenant
	}
	return nil
}

// recognize returns the object that carries the mark, or the zero identity. couldLook is false
// if neither the id nor the list could be read.
func (o *object) recognize(ctx context.Context, id string) (own identity, couldLook bool) {
	if o.read != nil && id != "" {
		read, err := o.read(ctx, id)
		if err == nil && read.id() == id && read.carries(o.mark) {
			return read, true
		}
		couldLook = err == nil
	}
	if o.find == nil {
		return identity{}, couldLook
	}
	own, err := o.find(ctx, o.mark)
	return own, couldLook || err == nil
}

// owns reports whether a write may address an id: it is one of the run's names, or has been proven.
func (t *T) owns(id string) bool {
	isProven := func(o *object) bool { return o.id == id }
	return strings.HasPrefix(id, t.Prefix) || slices.ContainsFunc(t.objects, isProven)
}

func foreignObject(kind, id string) report.Difference {
	return report.Difference{
		Kind:   report.KindReplyField,
		Field:  "id",
		Result: report.Fail,
		Detail: "the id in the reply is not that of a " + kind + " with this run's name, so the doctor left it alone",
		Seen:   id,
		Remedy: report.Remedy{
			Advice:  "do not use the id that this call returns until you have checked the reply with scai.WithLogger",
			Section: report.SectionSee,
		},
	}
}

func misplacedObject(kind, tenantID string) report.Difference {
	return report.Difference{
		Kind:   report.KindRequestField,
		Field:  "tenant_id",
		Result: report.Fail,
		Detail: "the new " + kind + " is in another tenant than the intended one",
		Seen:   tenantID,
		Remedy: report.EditRequest(),
	}
}
