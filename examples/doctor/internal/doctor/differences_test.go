package doctor_test

import (
	"bytes"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/scai-go/scai/examples/doctor/internal/report"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/internal/spec"
	"github.com/scai-go/scai/mock"
)

// documenting serves a service's spec as its own document, with pairs of texts replaced.
func documenting(t *testing.T, service string, replacements ...string) override {
	document := expect.Call(expect.Call(spec.Load(service)).OK(t).MarshalJSON()).OK(t)
	return answering("GET /openapi.json", 200, strings.NewReplacer(replacements...).Replace(string(document)))
}

func TestPlantedDifferencesAreNamedWithTheirRemedies(t *testing.T) {
	ignoringDescription := withBody("PATCH /api/v1/admin/groups/.*", func(_ http.ResponseWriter, body []byte) []byte {
		return bytes.Replace(body, []byte("description"), []byte("unknown"), 1)
	})
	tests := []struct {
		name, service, operation string
		overrides                []override
		result                   report.Result
		detail, section, remedy  string
	}{
		{
			"a route is gone", mock.Send, "GetStatsSum",
			[]override{answering("GET /v3/stats/sum", 404, notFound)},
			report.Fail, "GET /v3/stats/sum is not there", report.SectionMoved, "Call.Path",
		},
		{
			"a route has moved", mock.Grid, "ListAPIKeys",
			[]override{documenting(t, mock.Grid, "/v1/api-keys", "/v1/keys"), moving("/v1/api-keys", "/v1/keys")},
			report.Fail, "the closest is GET /v1/keys", report.SectionMoved, `call.Path = "/v1/keys"`,
		},
		{
			"a method is another", mock.Vault, "UpdateWebhook",
			[]override{documenting(t, mock.Vault, `"patch":`, `"post":`), answering("PATCH /v1/webhooks/.*", 405, `{}`)},
			report.Fail, "the closest is POST /v1/webhooks/{webhook_id}", report.SectionMoved, `call.Method = "POST"`,
		},
		{
			"a route is only missing from the document", mock.Grid, "GetMetrics",
			[]override{documenting(t, mock.Grid, `"/metrics"`, `"/zzz"`)},
			report.Note, "a call succeeded all the same", report.SectionMoved, "Call.Path",
		},
		{
			"a route that is never called has moved", mock.Send, "DeleteSpamReports",
			[]override{documenting(t, mock.Send, "spam_reports/", "spam-reports/")},
			report.Fail, "the closest is DELETE /v3/suppression/spam-reports/{email}", report.SectionMoved, "old[4]",
		},
		{
			"a field that decides access has another type", mock.Grid, "GetMe",
			[]override{editingReplies("GET /v1/me", `"roles":\[.*?\]`, `"roles":[{"name":"x"}]`)},
			report.Fail, "roles[]: expected string, got object", report.SectionAccept, `drift.Field == "roles[]"`,
		},
		{
			"an id has another name", mock.Grid, "GetAuthMe",
			[]override{editingReplies("GET /v1/auth/me", `"id":`, `"account_id":`)},
			report.Fail, "id seems to be called account_id", report.SectionRenamed, "call.EditReply",
		},
		{
			"an optional field of a list's items has another name", mock.Key, "ListUsers",
			[]override{editingReplies("GET /api/v1/admin/users/", `"display_name":`, `"displayName":`)},
			report.Note, "display_name seems to be called displayName", report.SectionRenamed, "call.EditReply",
		},
		{
			"a number comes as text", mock.Flow, "ListModels",
			[]override{editingReplies("GET .*/models", `"context_window":(\d+)`, `"context_window":"$1"`)},
			report.Note, "context_window: expected integer, got string", report.SectionAccept, "VerdictReject",
		},
		{
			"a list has another wrapper", mock.Send, "ListDomains",
			[]override{editingReplies("GET /api/admin/domains", `"domains":`, `"results":`)},
			report.Note, "domains: expected array, got nothing", report.SectionAccept, "VerdictReject",
		},
		{
			"a reply is a web page", mock.Vault, "GetVersion",
			[]override{answering("GET /v1/version", 200, `<html>Sign in</html>`)},
			report.Fail, "not with what the operation promises", report.SectionRenamed, "base URL",
		},
		{
			"a method refuses a reply after its call", mock.Vault, "GetCRL",
			[]override{answering("GET .*/crl", 200, `no list here`)},
			report.Fail, "the reply lacks what the operation promises", report.SectionRenamed, "Call.EditReply",
		},
		{
			"a request needs another field", mock.Send, "CreateTemplate",
			[]override{requiring("POST /v3/templates", "locale")},
			report.Fail, "locale is required, and the SDK never sends it", report.SectionRequest, `"locale"`,
		},
		{
			"an update is ignored", mock.Key, "UpdateGroup",
			[]override{ignoringDescription},
			report.Fail, "description was accepted, but did not read back", report.SectionRequest, "Call.EditRequest",
		},
		{
			"a 404 has another code", mock.Vault, "GetSecret",
			[]override{editingReplies("GET /v1/secrets/scai-doctor.*", "secret_not_found", "no_such_path")},
			report.Fail, "404 with another code, and the SDK expects 404 secret_not_found", report.SectionRefusal, "Code",
		},
		{
			"a server fails", mock.Flow, "DeployFlow",
			[]override{answering("POST .*/deploy", 500, `{}`)},
			report.Fail, "the service answered 500", report.SectionSee, "scai.WithLogger",
		},
		{
			"a stream's chunks are others", mock.Grid, "Chat",
			[]override{editingReplies("POST /v1/inference/chat", `"delta":{"content"`, `"delta":{"piece"`)},
			report.Note, "a stream had no text", report.SectionRenamed, "Call.EditReply",
		},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			t.Parallel()
			d := start(t)
			d.put(test.service, test.overrides...)
			d.variables["SCAIKEY_ISSUER"] = d.URL(mock.Key)
			r := d.examine(allFlags)

			expect.Equal(t, operation(t, r, test.service, test.operation).Status, report.Differing)
			found := slices.DeleteFunc(slices.Clone(r.Differences), func(d report.Difference) bool {
				return !slices.Contains(d.Operations, test.operation)
			})
			if len(found) != 1 {
				t.Fatalf("want one difference, got %+v", found)
			}
			expect.Equal(t, found[0].Result, test.result)
			expect.Equal(t, r.Failures() > 0, test.result == report.Fail)
			alone := &report.Report{Differences: found}
			expect.Contains(t, text(t, alone), test.operation, test.detail, `"`+test.section+`"`, test.remedy)
		})
	}
}

func TestCodeIsProposedOnlyForAnUnambiguousName(t *testing.T) {
	tests := map[string]struct {
		fields string
		// want holds the detail of each difference, after "code: " if it comes with code.
		want []string
	}{
		"two renamed fields are not mixed up": {
			`"account_id":"usr_1","tenantId":"tnt_1"`,
			[]string{"code: id seems to be called account_id", "code: tenant_id seems to be called tenantId"},
		},
		"the id of something else": {
			`"owner_id":"usr_2","tenant_id":"tnt_1"`,
			[]string{"id is missing; the candidates for its name are: owner_id"},
		},
		"several candidates": {
			`"org_id":"org_1","subjectId":"usr_1","tenant_id":"tnt_1"`,
			[]string{"id is missing; the candidates for its name are: org_id, subjectId"},
		},
		"two names that both fit": {
			`"account_id":"acc_1","userId":"usr_1","tenant_id":"tnt_1"`,
			[]string{"id is missing; the candidates for its name are: account_id, userId"},
		},
		"a name that fits two missing fields": {
			`"uid":"usr_1","account_id":"tnt_1"`,
			[]string{"id is missing; the candidates for its name are: account_id"},
		},
		"a name that fits, beside another id": {
			`"account_id":"acc_1","subject_id":"usr_1","tenant_id":"tnt_1"`,
			[]string{"id is missing; the candidates for its name are: account_id, subject_id"},
		},
		"a plural is another field": {
			`"id":"usr_1","tenant_ids":["tnt_1"]`,
			[]string{"tenant_id is missing; the candidates for its name are: tenant_ids"},
		},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			d := start(t)
			d.put(mock.Grid, answering("GET /v1/me", 200, `{"data":{"roles":[],"permissions":[],`+test.fields+`}}`))
			var got []string
			for _, difference := range d.examine(reading).Differences {
				if difference.Go() != "" {
					difference.Detail = "code: " + difference.Detail
				}
				got = append(got, difference.Detail)
			}
			expect.Equal(t, got, test.want)
		})
	}
}

func TestNoCodeIsProposedForARouteWithTwoLikelyPlaces(t *testing.T) {
	d := start(t)
	twoPlaces := `"/v1/old/metrics":{"get":{}},"/v1/new/metrics"`
	d.put(mock.Vault, documenting(t, mock.Vault, `"/v1/metrics"`, twoPlaces, `"/metrics"`, twoPlaces))
	r := d.examine(reading)
	expect.Contains(t, text(t, r), "the candidates are GET /v1/new/metrics and GET /v1/old/metrics")
	expect.Equal(t, r.Differences[0].Go(), "")
}

func TestAnUnknownFieldIsShownAndIsNoDifference(t *testing.T) {
	d := start(t)
	d.put(mock.Grid, editingReplies("GET /v1/users.*", `"email":`, `"contact":`))
	r := d.examine(reading)
	expect.Contains(t, text(t, r), "does not read scaigrid ListUsers, GetUser: contact Remedy:")
	expect.Equal(t, r.Differences, nil)

	expect.Equal(t, strings.Contains(text(t, start(t).examine(allFlags)), "does not read"), false)
}

func TestAnEmptyListProvesNothing(t *testing.T) {
	d := start(t)
	expect.Equal(t, operation(t, d.examine(reading), mock.Send, "ListTemplates").Status, report.Unchecked)
	d.furnish()
	expect.Equal(t, operation(t, d.examine(reading), mock.Send, "ListTemplates").Status, report.Proven)
}

func TestFaultsOfTheSetUp(t *testing.T) {
	tests := []struct {
		name, variable, value string
		want                  []string
	}{
		{"an address", "SCAISEND_BASE_URL", "send.example", []string{"scaisend configured FAIL SCAISEND_BASE_URL"}},
		{"a key", "SCAISEND_API_KEY", "sg_live_wrong", []string{"scaisend credential accepted FAIL scaisend answered 401"}},
		{
			"a client secret", "SCAIKEY_CLIENT_SECRET", "wrong",
			[]string{"scaikey credential accepted FAIL scaikey answered 401 invalid_client"},
		},
		{"a tenant without a key", "SCAI_TENANT_ID", "tnt_globex", []string{"authchain source FAIL", "fix: "}},
		{"an audience", "SCAIKEY_AUDIENCE", "another", []string{"token verifies FAIL", "SCAIKEY_AUDIENCE="}},
		{
			"an issuer", "SCAIKEY_ISSUER", "https://login.example",
			[]string{"token verifies FAIL", "SCAIKEY_ISSUER=http://127.0.0.1", "/tenants/tnt_acme", "aud, client_id, email"},
		},
		{"a scope claim", "SCAIKEY_SCOPE_CLAIM", "scp", []string{"token verifies FAIL", "SCAIKEY_SCOPE_CLAIM"}},
		{"a key set", "SCAIKEY_JWKS_URL", "/keys", []string{"token verifies FAIL", "SCAIKEY_JWKS_URL"}},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			d := start(t)
			d.variables[test.variable] = test.value
			r := d.examine(reading)
			expect.Contains(t, text(t, r), test.want...)
			expect.Equal(t, r.Failures(), 1)
		})
	}
}

func TestAServiceThatIsDownFailsOnceAndIsLeftAlone(t *testing.T) {
	d := start(t)
	d.Inject(mock.Fault{Service: mock.Send, DropBefore: true})
	r := d.examine(writing)
	expect.Contains(t, text(t, r), "scaisend reachable FAIL", "These need scaisend to answer")
	expect.Equal(t, r.Failures(), 1)
	expect.Equal(t, len(d.Calls(mock.Send, "SendMail")), 0)
}
