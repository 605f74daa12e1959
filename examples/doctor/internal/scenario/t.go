package scenario

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strings"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/examples/doctor/internal/observe"
	"github.com/scai-go/scai/examples/doctor/internal/report"
	"github.com/scai-go/scai/scaiflow"
	"github.com/scai-go/scai/scaigrid"
	"github.com/scai-go/scai/scaikey"
	"github.com/scai-go/scai/scaisend"
	"github.com/scai-go/scai/scaivault"
)

// T is what scenarios run against. Its clients report to its log.
type T struct {
	Key   *scaikey.Client
	Vault *scaivault.Client
	Grid  *scaigrid.Client
	Flow  *scaiflow.Client
	Send  *scaisend.Client
	// SendUser is for the routes of ScaiSend that take no API key.
	SendUser *scaisend.Client
	Log      *observe.Log

	// URLs holds the base URLs, by service.
	URLs map[string]string
	// TenantID is where ScaiKey's objects are made. It may be empty.
	TenantID string
	// Tenants holds, by service, the tenant that writes go to, where that is known.
	Tenants map[string]string
	// UserToken may be empty.
	UserToken scai.Secret
	// Prefix starts the name of all that is created. See [NewPrefix].
	Prefix string

	// Created counts the objects that were made.
	Created int
	// Leftovers collects what could not be removed.
	Leftovers []report.Leftover

	scenario Scenario
	objects  []*object // Those of the running scenario.
}

// NewPrefix returns a prefix that no other run has.
func NewPrefix() string { return "scai-doctor-" + strings.ToLower(rand.Text()[:8]) }

// name returns a name that also serves as a slug, a path or a host's label.
func (t *T) name(what string) string { return t.Prefix + "-" + what }

// email returns an address at a domain that is reserved for examples, and takes no mail.
func (t *T) email(what string) string { return t.name(what) + "@example.com" }

// address returns a URL for a webhook or a redirect. It is an unknown path of the running
// scenario's own service, so that no event leaves the deployment.
func (t *T) address(what string) string {
	return strings.TrimRight(t.URLs[t.scenario.Service], "/") + "/" + t.name(what)
}

func newSecret() scai.Secret { return scai.NewSecret(rand.Text() + rand.Text()) }

// edited is the text that updates set.
const edited = "edited by the scai doctor"

// try takes the results of a call that nothing depends on.
func (t *T) try(_ any, err error) { t.note(err) }

// note records the error of a method that refused a reply after its call had ended, where
// the log could not see it.
func (t *T) note(err error) {
	refusal, refused := errors.AsType[*scai.Error](err)
	if _, seen := errors.AsType[*observe.Failure](err); seen || !refused {
		return
	}
	t.Log.Differ(observe.Key{Service: refusal.Service, Name: refusal.Operation}, report.Difference{
		Kind:   report.KindReply,
		Result: report.Fail,
		Detail: "the reply lacks what the operation promises",
		Remedy: report.EditReply(),
	})
}

// first returns the first item of a list, if the call gave one.
func first[V any](items []V, err error) (V, bool) {
	if err != nil || len(items) == 0 {
		var none V
		return none, false
	}
	return items[0], true
}

// firstOfPage is first for a list that has pages.
func firstOfPage[V any](page *scai.Page[V], err error) (V, bool) {
	if err != nil {
		return first[V](nil, err)
	}
	return first(page.Items, nil)
}

// sample reads the start of a download, and closes it.
func sample(download *scai.Download, err error) error {
	if err != nil {
		return err
	}
	defer download.Close()
	_, err = io.Copy(io.Discard, io.LimitReader(download, 64<<10))
	return err
}

// checkKept reports a field that a write accepted, and that did not read back. FastAPI
// ignores a field that it does not know, so a success alone says little.
func (t *T) checkKept(write, field string, kept bool) {
	key := observe.Key{Service: t.scenario.Service, Name: write}
	if kept || !t.Log.Record(key).Succeeded {
		return
	}
	remedy := report.EditRequest()
	remedy.Advice = "if the deployment calls it something else, " + remedy.Advice
	t.Log.Differ(key, report.Difference{
		Kind:   report.KindRequestField,
		Field:  field,
		Result: report.Fail,
		Detail: field + " was accepted, but did not read back as it was sent",
		Remedy: remedy,
	})
}

// refusal is one that the SDK, or a caller who follows its docs, relies on.
type refusal struct {
	operation string
	// of says what is asked for, such as "a deleted group".
	of     string
	status int
	code   string // Empty if any will do.
}

// checkRefusal judges the error of a call that was made with [observe.Ignore].
func (t *T) checkRefusal(service string, want refusal, err error) {
	got := "succeeded"
	if err != nil {
		e, refused := errors.AsType[*scai.Error](err)
		if !refused || isAboutTheCaller(e.Status) {
			return
		}
		if e.Status == want.status && (want.code == "" || e.Code == want.code) {
			return
		}
		got = fmt.Sprint("answered ", e.Status)
		if e.Status == want.status {
			got += " with another code"
		}
	}
	wanted := strings.TrimSpace(fmt.Sprint(want.status, " ", want.code))
	t.Log.Differ(observe.Key{Service: service, Name: want.operation}, report.Difference{
		Kind:   report.KindRefusal,
		Result: report.Fail,
		Detail: fmt.Sprintf("for %s it %s, and the SDK expects %s", want.of, got, wanted),
		Seen:   observe.CodeOf(err),
		Remedy: report.Remedy{
			Advice:  "in scai.WithMiddleware, return a *scai.Error with the expected Status and Code for that case",
			Section: report.SectionRefusal,
		},
	})
}

func isAboutTheCaller(status int) bool {
	return status == http.StatusUnauthorized || status == http.StatusForbidden || status == http.StatusTooManyRequests
}

// errorOf drops the value of a call that is meant to be refused.
func errorOf(_ any, err error) error { return err }

// skipIfAddressRejected is for a call that registers an address of the deployment's own, which a
// service may refuse as private or as plain HTTP.
func skipIfAddressRejected(ctx context.Context) context.Context {
	return observe.SkipOnField(ctx, "need the service to take an address of its own for a webhook", "url")
}
