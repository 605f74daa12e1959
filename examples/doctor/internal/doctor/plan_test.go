package doctor_test

import (
	"bytes"
	"errors"
	"io"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/scai-go/scai/examples/doctor/internal/doctor"
	"github.com/scai-go/scai/examples/doctor/internal/report"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/internal/spec"
	"github.com/scai-go/scai/mock"
)

func (d *deployment) plannedTenants() map[string]string {
	tenants := map[string]string{}
	for _, target := range d.plan.Targets {
		if len(target.Scenarios) > 0 {
			tenants[target.Service] = target.Tenant
		}
	}
	return tenants
}

func TestWritesGoToTheNamedTenantOrAreSkipped(t *testing.T) {
	d := start(t)
	d.variables["SCAI_TENANT_ID"] = "tnt_globex" // The token and the mail key are of tnt_acme.
	requests := d.traffic()
	r := d.examine(allFlags)

	for service, tenant := range d.plannedTenants() {
		if tenant != "tnt_globex" {
			t.Errorf("%s would write in %s", service, tenant)
		}
	}
	writes := map[string]string{mock.Grid: "CreateAPIKey", mock.Flow: "CreateFlow", mock.Send: "SendMail"}
	for service, name := range writes {
		expect.Contains(t, operation(t, r, service, name).Reason, "SCAI_TENANT_ID, and this one acts in another")
	}
	expect.Contains(t, operation(t, r, mock.Key, "CreatePartner").Reason, "outside the tenant")
	expect.Equal(t, operation(t, r, mock.Key, "CreateUser").Status, report.Proven)
	expect.Equal(t, slices.Contains(requests(), "POST /v1/inference/chat"), false)
	for _, item := range d.state() { // It shows the operator's vault, and the other services of tnt_acme.
		if strings.Contains(item, "scai-doctor-") {
			t.Errorf("this is in the wrong tenant: %s", item)
		}
	}
}

func TestTheVaultIsWrittenWithACredentialOfTheNamedTenant(t *testing.T) {
	d := start(t) // Its vault token is the operator's.
	d.examine(writing)
	expect.Equal(t, len(expect.Call(d.Vault("usr_root").ListCAs(t.Context())).OK(t)), 0)
	expect.Equal(t, len(expect.Call(d.Vault("usr_alice").ListCAs(t.Context())).OK(t)), 1)
}

func TestAMailKeyAloneCannotShowItsTenant(t *testing.T) {
	d := start(t)
	delete(d.variables, "SCAIKEY_ACCESS_TOKEN")
	expect.Contains(t, operation(t, d.examine(writing), mock.Send, "SendMail").Reason, "shown to act in the tenant")
	expect.Equal(t, operation(t, d.inAnyTenant().examine(writing), mock.Send, "SendMail").Status, report.Proven)
}

func TestAnObjectInAnotherTenantIsReportedAndRemoved(t *testing.T) {
	d := start(t)
	d.put(mock.Key, withBody("POST /api/v1/admin/users/", func(_ http.ResponseWriter, body []byte) []byte {
		return bytes.Replace(body, []byte("tnt_acme"), []byte("tnt_globex"), 1)
	}))
	r := d.examine(writing)
	expect.Contains(t, text(t, r), "FAIL scaikey CreateUser: the new user is in another tenant", "(tnt_globex)")
	expect.Equal(t, len(d.Calls(mock.Key, "UpdateUser")), 0)
	expect.Equal(t, slices.Contains(kindsOf(r.Leftovers), "scaikey user"), false)
}

func TestThePlanNamesEachTenantAndAllThatStays(t *testing.T) {
	d := start(t).inAnyTenant()
	r := d.examine(allFlags)
	expect.Equal(t, d.plannedTenants(), map[string]string{
		mock.Key: "tnt_acme", mock.Vault: "tnt_platform", mock.Grid: "tnt_acme", mock.Flow: "tnt_acme", mock.Send: "",
	})
	announced := 0
	for _, target := range d.plan.Targets {
		expect.Equal(t, target.URL, d.URL(target.Service))
		announced += len(target.Leaves)
	}
	expect.Equal(t, announced, len(r.Leftovers))
}

func TestNothingIsWrittenUnlessThePlanIsApproved(t *testing.T) {
	d := start(t)
	requests := d.traffic()
	declined := errors.New("declined")
	config := allFlags
	config.Getenv = func(name string) string { return d.variables[name] }
	config.Progress = io.Discard
	config.Approve = func(report.Plan) error { return declined }
	expect.Is(t, expect.Call(doctor.Run(t.Context(), config)).Err(), declined)
	for _, request := range requests() {
		if !strings.HasPrefix(request, "GET ") && !strings.HasSuffix(request, "/oauth/token") {
			t.Errorf("the doctor sent %s", request)
		}
	}
}

func TestWithoutExposeNothingReachesTheTenantsUsers(t *testing.T) {
	d := start(t)
	r := d.examine(doctor.Config{Write: true, Spend: true})
	expect.Equal(t, kindsOf(r.Leftovers), []string{
		"scaigrid budget of the group",
		"scaisend API key",
		"scaisend sandbox message",
		"scaisend sender domain",
		"scaisend unsubscribed address",
		"scaivault certificate authority",
	})
	expect.Equal(t, operation(t, r, mock.Send, "CreateWebhook").Reason, "affect the tenant's users, and need -expose")
}

func TestNoUserIsInvitedByMail(t *testing.T) {
	d := start(t)
	users := 0
	for _, service := range spec.Services {
		d.put(service, withBody("POST /api/v1/admin/users/", func(_ http.ResponseWriter, body []byte) []byte {
			users++
			expect.Contains(t, string(body), `"password":"`)
			return body
		}))
	}
	d.examine(exposing)
	if users == 0 {
		t.Error("no user was created")
	}
}
