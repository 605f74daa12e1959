package doctor_test

import (
	"net/http"
	"strings"
	"testing"

	"github.com/scai-go/scai/examples/doctor/internal/observe"
	"github.com/scai-go/scai/examples/doctor/internal/report"
	"github.com/scai-go/scai/examples/doctor/internal/scenario"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/internal/spec"
	"github.com/scai-go/scai/mock"
)

func TestEightInTenOperationsAreProvenOnTheFakes(t *testing.T) {
	modes := map[string][]mock.Option{"default": nil, "strict": {mock.Strict()}}
	for name, options := range modes {
		t.Run(name, func(t *testing.T) {
			r := startWith(t, options...).examine(allFlags)
			proven, all := r.Count("", report.Proven), len(r.Operations)
			t.Logf("all flags prove %d of %d", proven, all)
			t.Logf("-write alone proves %d", startWith(t, options...).examine(writing).Count("", report.Proven))
			if proven*10 < all*8 || len(r.Differences) > 0 || r.Failures() > 0 {
				t.Error(text(t, r))
			}
		})
	}
}

func TestEachScenarioProvesWhatItSays(t *testing.T) {
	r := start(t).inAnyTenant().examine(allFlags)
	for _, s := range scenario.All() {
		for _, key := range s.Proves() {
			if op := operation(t, r, key.Service, key.Name); op.Status != report.Proven {
				t.Errorf("%s %s: %+v", s.Service, s.Name, op)
			}
		}
	}
}

// A new operation fails this until it is in a scenario, or is listed with the reason why not.
func TestEachOperationHasAScenarioOrAReason(t *testing.T) {
	d := start(t).inAnyTenant()
	r := d.examine(allFlags)
	// These reads look up an item that no scenario can make.
	const lookUps = "GetAuditExport ListQueues GetSpamReports"

	neverCalled := scenario.NeverCalled()
	for _, op := range r.Operations {
		_, isListed := neverCalled[observe.Key{Service: op.Service, Name: op.Name}]
		isTried := op.Status == report.Proven || len(d.Calls(op.Service, op.Name)) > 0
		if !isListed && !isTried && !strings.Contains(lookUps, op.Name) {
			t.Errorf("%s %s is in no scenario", op.Service, op.Name)
		}
		if (op.Status == report.Unchecked) != (op.Reason != "") {
			t.Errorf("%+v", op)
		}
	}
	for key := range neverCalled {
		operation(t, r, key.Service, key.Name)
		for _, call := range d.Calls(key.Service, key.Name) {
			if call.From == "" {
				t.Errorf("%v was called", key)
			}
		}
	}
}

func TestAnUncheckedOperationSaysWhatItWants(t *testing.T) {
	d := start(t)
	d.variables["SCAIKEY_ACCESS_TOKEN"] = d.Token("usr_bob")
	delete(d.variables, "SCAIVAULT_URL")
	d.variables["SCAIGRID_API_KEY"] = d.World().GridKeys[0].Key
	read, written := d.examine(reading), d.examine(writing)

	tests := []struct {
		report              *report.Report
		service, name, want string
	}{
		{read, mock.Grid, "CreateAPIKey", "need -write"},
		{read, mock.Grid, "Chat", "cost money, and need -spend"},
		{read, mock.Grid, "SendSessionMessage", "cost money, and need -write and -spend"},
		{read, mock.Grid, "ListGroups", "need a credential with users:manage"},
		{read, mock.Grid, "GetGroup", "need a credential with users:manage"},
		{read, mock.Flow, "ListFlows", "need -write"},
		{read, mock.Flow, "ListBunkers", "gave an empty list, which proves nothing about its items"},
		{read, mock.Vault, "GetHealth", "need an address: set SCAIVAULT_URL"},
		{written, mock.Grid, "SendSessionMessage", "cost money, and need -spend"},
		{written, mock.Grid, "UpdateCustomRole", "need a credential with users:manage"},
		{written, mock.Send, "DeleteAllBounces", "would change what the doctor did not create, and are never called"},
	}
	for _, test := range tests {
		expect.Equal(t, operation(t, test.report, test.service, test.name).Reason, test.want)
	}
	expect.Contains(t, text(t, read), "scaigrid CreateAPIKey POST /v1/api-keys (api_keys:manage)")
	expect.Equal(t, written.Differences, nil)
}

func TestADeploymentWhoseDocumentsAreTheSpecs(t *testing.T) {
	d := start(t)
	for _, service := range spec.Services {
		refuseCredentials := on("GET /openapi.json", func(w http.ResponseWriter, r *http.Request, next http.Handler) {
			for name := range r.Header {
				if name != "Accept" && name != "Accept-Encoding" && name != "User-Agent" {
					t.Errorf("the request for a document has the header %s", name)
				}
			}
			next.ServeHTTP(w, r)
		})
		d.put(service, refuseCredentials, documenting(t, service))
	}
	r := d.examine(reading)
	expect.Equal(t, r.Differences, nil)
	expect.Equal(t, strings.Count(text(t, r), "routes, and 0 that the SDK lacks"), 5)
}
