package doctor_test

import (
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/scai-go/scai/examples/doctor/internal/doctor"
	"github.com/scai-go/scai/examples/doctor/internal/report"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/internal/spec"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/scaiflow"
	"github.com/scai-go/scai/scaigrid"
	"github.com/scai-go/scai/scaisend"
	"github.com/scai-go/scai/scaivault"
)

// traffic records the method and path of each request of the doctor.
func (d *deployment) traffic() func() []string {
	var mu sync.Mutex
	var requests []string
	for _, service := range spec.Services {
		d.put(service, on(".*", func(w http.ResponseWriter, r *http.Request, next http.Handler) {
			mu.Lock()
			requests = append(requests, r.Method+" "+r.URL.Path)
			mu.Unlock()
			next.ServeHTTP(w, r)
		}))
	}
	return func() []string {
		mu.Lock()
		defer mu.Unlock()
		return slices.Clone(requests)
	}
}

func TestWithoutWriteNothingIsWritten(t *testing.T) {
	tests := map[string]struct {
		config  doctor.Config
		allowed string
	}{
		"no flag": {reading, `^GET |/oauth/token$`},
		"-spend":  {doctor.Config{Spend: true}, `^GET |/oauth/token$|^POST (/v1/inference|/oai/v1)/`},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			d := start(t)
			d.furnish()
			requests := d.traffic()
			d.examine(test.config)
			for _, request := range requests() {
				isSecret := strings.HasPrefix(request, "GET /v1/secrets/") && !strings.Contains(request, "/tenants/tnt_acme/")
				if !regexp.MustCompile(test.allowed).MatchString(request) || isSecret {
					t.Errorf("the doctor sent %s", request)
				}
			}
		})
	}
}

func TestWithoutSpendNothingIsBilled(t *testing.T) {
	d := start(t)
	billed := func() int {
		return len(expect.Call(d.Grid("usr_alice").ListUsageRecords(t.Context(), nil)).OK(t).Items)
	}
	d.examine(writing)
	expect.Equal(t, billed(), 0)
	d.examine(allFlags)
	expect.Equal(t, billed(), 13) // The number that docs/doctor.md gives.
}

// furnish gives the deployment things of its own, which the doctor reads and must not change.
func (d *deployment) furnish() {
	t, ctx := d.t, d.t.Context()
	graph := scaiflow.NewGraph("Theirs", "openai/gpt-4o", scaiflow.Node{Type: scaiflow.NodeTypeEntryAPI})
	flow := scaiflow.CreateFlowRequest{Name: "Theirs", Content: graph}
	saved := expect.Call(d.Flow("usr_alice").CreateFlow(ctx, flow)).OK(t)
	expect.Call(d.Flow("usr_alice").DeployFlow(ctx, saved.ID, scaiflow.DeployFlowRequest{})).OK(t)

	grid := d.Grid("usr_alice")
	expect.Call(grid.CreateAPIKey(ctx, scaigrid.CreateAPIKeyRequest{Name: "theirs"})).OK(t)
	expect.Call(grid.CreateCustomRole(ctx, scaigrid.CreateCustomRoleRequest{Name: "Theirs", Slug: "theirs"})).OK(t)

	send := d.Send("usr_alice")
	expect.Call(send.CreateTemplate(ctx, scaisend.CreateTemplateRequest{Name: "Theirs"})).OK(t)
	expect.Call(send.CreateBounce(ctx, scaisend.CreateBounceRequest{Email: "theirs@acme.example"})).OK(t)

	data := expect.Call(scaivault.NewData(map[string]string{"password": "theirs"})).OK(t)
	expect.Call(d.Vault("usr_root").PutSecret(ctx, "apps/theirs", scaivault.PutSecretRequest{Data: data})).OK(t)
}

var (
	// logs change with every call.
	logs = regexp.MustCompile(`audit|usage|export|metrics|health|ready|events|oauth|/stats|/oai/`)
	// clockwork are the fields that change when something is only read.
	clockwork = regexp.MustCompile(`"(last_used_at|last_accessed_at|last_synced_at|token_expires_at)":"[^"]*",?`)
)

// state returns every item of every list that takes no argument, with the settings, the
// stored key and the rights of a user, as a tenant's admin and the operator see them.
func (d *deployment) state() []string {
	type doer interface {
		Do(ctx context.Context, method, path string, in, out any) error
	}
	clients := map[string]doer{
		mock.Key:   d.Key("usr_root"),
		mock.Vault: d.Vault("usr_root"),
		mock.Grid:  d.Grid("usr_alice"),
		mock.Flow:  d.Flow("usr_alice"),
		mock.Send:  d.Send("usr_alice"),
	}
	var state []string
	read := func(service, path, listAt string) {
		var reply json.RawMessage
		if err := clients[service].Do(d.t.Context(), http.MethodGet, path, nil, &reply); err != nil {
			return // It is not for this caller.
		}
		for _, item := range itemsOf(reply, listAt) {
			state = append(state, service+" "+path+" "+clockwork.ReplaceAllString(string(item), ""))
		}
	}
	for _, service := range spec.Services {
		for _, op := range expect.Call(spec.Load(service)).OK(d.t).Operations {
			if op.Method == http.MethodGet && !strings.Contains(op.Path, "{") && !logs.MatchString(op.Path) {
				read(service, op.Path, op.ListAt())
			}
		}
	}
	read(mock.Key, "/api/v1/admin/groups/grp_devs/members", "items")
	read(mock.Vault, "/v1/secrets/tenants/tnt_acme/scaigrid_api_key", "")
	read(mock.Grid, "/v1/users/usr_bob/module-permissions", "")
	read(mock.Grid, "/v1/modules/scaicore/config", "")
	read(mock.Send, "/api/admin/tenants/tnt_acme/tracking", "")
	return state
}

func itemsOf(reply json.RawMessage, listAt string) []json.RawMessage {
	var fields map[string]json.RawMessage
	for key := range strings.SplitSeq(listAt, ".") {
		if json.Unmarshal(reply, &fields) == nil && fields[key] != nil {
			reply = fields[key]
		}
	}
	var items []json.RawMessage
	if json.Unmarshal(reply, &items) == nil {
		return items
	}
	if fields["data"] != nil && fields["meta"] != nil {
		reply = fields["data"] // The rest has a request id.
	}
	return []json.RawMessage{reply}
}

// checkLeftAsFound fails unless all that was there still is, and all that is new is in the report.
func (d *deployment) checkLeftAsFound(before []string, r *report.Report) {
	d.t.Helper()
	after := d.state()
	for _, item := range before {
		if !slices.Contains(after, item) {
			d.t.Errorf("this was changed or removed: %s", item)
		}
	}
	for _, item := range after {
		isListed := slices.ContainsFunc(r.Leftovers, func(left report.Leftover) bool {
			return strings.Contains(item, left.Name) || len(left.ID) > 4 && strings.Contains(item, left.ID) ||
				left.Kind == "certificate authority" && strings.Contains(item, "/pki/certificates ") ||
				strings.HasPrefix(left.Kind, "budget") && strings.Contains(item, "/budgets ")
		})
		// ScaiFlow's copy of the directory keeps a row for each deleted user.
		isTombstone := strings.Contains(item, "/admin/tenant/users ") && strings.Contains(item, `"deleted_at":"`)
		if !slices.Contains(before, item) && !isListed && !isTombstone {
			d.t.Errorf("this is left, and not listed: %s", item)
		}
	}
}

func kindsOf(leftovers []report.Leftover) []string {
	var kinds []string
	for _, left := range leftovers {
		kinds = append(kinds, left.Service+" "+left.Kind)
	}
	slices.Sort(kinds)
	return kinds
}

// undeletable is what has no route to delete it.
var undeletable = []string{
	"scaiflow package",
	"scaigrid Core",
	"scaigrid Core",
	"scaigrid budget of the group",
	"scaisend API key",
	"scaisend role",
	"scaisend sandbox message",
	"scaisend sender domain",
	"scaisend unsubscribe group",
	"scaisend unsubscribed address",
	"scaivault certificate authority",
}

func TestScenariosLeaveTheDeploymentAsTheyFoundIt(t *testing.T) {
	d := start(t).inAnyTenant()
	d.furnish()
	before := d.state()
	for _, want := range []string{"usr_bob", "Theirs", "apps/theirs", "sgk_", "image_embed_mode", "scope_config"} {
		expect.Contains(t, strings.Join(before, "\n"), want)
	}
	r := d.examine(allFlags)
	d.checkLeftAsFound(before, r)
	expect.Equal(t, kindsOf(r.Leftovers), undeletable)
	expect.Equal(t, d.Outbox("tnt_acme"), nil)
	expect.Equal(t, r.Differences, nil)
}

// creations are the requests that make something.
func creations(t *testing.T) []mock.Fault {
	var faults []mock.Fault
	makes := regexp.MustCompile(`^(Create|PutSecret|DeployFlow|PublishPackage|SendMail|SetUserRole$)`)
	for _, service := range spec.Services {
		for _, op := range expect.Call(spec.Load(service)).OK(t).Operations {
			if makes.MatchString(op.OperationID) && op.OperationID != "CreateAuditExport" {
				faults = append(faults, mock.Fault{Service: service, Operation: op.OperationID})
			}
		}
	}
	return faults
}

// routeOf returns a pattern for on.
func routeOf(t *testing.T, creation mock.Fault) string {
	op, _ := expect.Call(spec.Load(creation.Service)).OK(t).Operation(creation.Operation)
	return op.Method + " " + regexp.MustCompile(`\{\w+\}`).ReplaceAllString(op.Path, ".+")
}

func TestAnInterruptionDuringACreationLeavesNothingUnlisted(t *testing.T) {
	for _, creation := range creations(t) {
		t.Run(creation.Service+" "+creation.Operation, func(t *testing.T) {
			t.Parallel()
			d := start(t).inAnyTenant()
			before := d.state()
			route := routeOf(t, creation)

			ctx, cancel := context.WithCancel(t.Context())
			defer cancel()
			d.put(creation.Service, on(route, func(w http.ResponseWriter, r *http.Request, next http.Handler) {
				cancel()
				next.ServeHTTP(w, r)
			}))
			r := d.examineUntil(ctx, exposing)

			expect.Equal(t, r.Interrupted, true)
			expect.Equal(t, r.Differences, nil)
			d.checkLeftAsFound(before, r)
			for _, kind := range kindsOf(r.Leftovers) {
				if !slices.Contains(undeletable, kind) {
					t.Errorf("a %s was left", kind)
				}
			}
		})
	}
}

func TestAnObjectWhoseReplyWasLostIsFoundByItsName(t *testing.T) {
	d := start(t).inAnyTenant()
	before := d.state()
	for _, fault := range creations(t) {
		fault.DropAfter = true
		fault.Times = 1
		d.Inject(fault)
	}
	// Each run gets further, since a fault fires once.
	var all report.Report
	for range 3 {
		all.Leftovers = append(all.Leftovers, d.examine(exposing).Leftovers...)
	}
	d.checkLeftAsFound(before, &all)
	for _, kind := range kindsOf(all.Leftovers) {
		if !slices.Contains(undeletable, kind) {
			t.Errorf("a %s was left", kind)
		}
	}
}

func TestScenariosThatFailStillCleanUp(t *testing.T) {
	d := start(t)
	before := d.state()
	for _, service := range spec.Services {
		d.put(service, answering(`(PATCH .*|(GET|POST) .*_[a-z0-9]{16}(/members|/versions|/acls|/start)?)`, 500, `{}`))
	}
	r := d.examine(writing)
	if r.Failures() == 0 {
		t.Error("nothing failed")
	}
	d.checkLeftAsFound(before, r)
	expect.Equal(t, slices.Contains(kindsOf(r.Leftovers), "scaikey group"), false)
}

func TestWhatCouldNotBeRemovedIsListed(t *testing.T) {
	tests := map[string]struct {
		override override
		want     string
	}{
		"refused":        {answering("DELETE /v3/templates/[^/]+", 403, `{}`), "the call to remove it failed"},
		"no such route":  {answering("DELETE /v3/templates/[^/]+", 404, notFound), "the call to remove it failed"},
		"no effect":      {answering("DELETE /v3/templates/[^/]+", 204, ``), "it can still be read after it was deleted"},
		"no id anywhere": {editingReplies("(POST|GET) /v3/templates", `"id":`, `"ref":`), "it may exist"},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			d := start(t)
			before := d.state()
			d.put(mock.Send, test.override)
			r := d.examine(writing)
			d.checkLeftAsFound(before, r)
			i := slices.IndexFunc(r.Leftovers, func(left report.Leftover) bool { return left.Kind == "template" })
			if i < 0 {
				t.Fatal(text(t, r))
			}
			expect.Contains(t, fmt.Sprint(r.Leftovers[i]), "scai-doctor-", test.want)
		})
	}
}
