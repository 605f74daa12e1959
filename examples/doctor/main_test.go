package main

import (
	"io"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"regexp"
	"strings"
	"testing"

	"github.com/scai-go/scai/examples/internal/demo"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
)

// examine runs the doctor, and squeezes the table's columns to one space.
func examine(t *testing.T, variables map[string]string) (string, error) {
	out, err := demo.Output(t.Context(), run, variables)
	return regexp.MustCompile(` +`).ReplaceAllString(out, " "), err
}

func TestTheFakesAreHealthy(t *testing.T) {
	out, err := examine(t, nil)
	if err != nil || strings.Contains(out, "GET ") {
		t.Fatalf("%v\n%s", err, out)
	}
	expect.Equal(t, strings.Count(out, "credential accepted ok"), 5)
	expect.Contains(t, out, "authchain source ok tenant_key for tnt_acme, because the context has no user token")
}

func TestADriftedServer(t *testing.T) {
	p := mock.Start(t)
	grid := httputil.NewSingleHostReverseProxy(expect.Call(url.Parse(p.URL(mock.Grid))).OK(t))
	drifted := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Type", "application/json")
		switch r.URL.Path {
		case "/v1/auth/me":
			_, _ = io.WriteString(w, `{"status":"ok","data":{"user_id":"PRIVATE","roles":"PRIVATE","permissions":[],"status":"PRIVATE"}}`)
		case "/v1/api-keys":
			http.Error(w, `{"detail":"PRIVATE"}`, http.StatusNotFound)
		case "/v1/models":
			http.Error(w, `{"detail":"PRIVATE"}`, http.StatusInternalServerError)
		default:
			w.Header().Del("Content-Type")
			grid.ServeHTTP(w, r)
		}
	}))
	defer drifted.Close()
	variables := p.Env()
	variables["SCAIGRID_BASE_URL"] = drifted.URL

	out, err := examine(t, variables)
	expect.Says(t, err, "4 of the checks failed")
	expect.Contains(t, out, "/v1/auth/me FAIL body.data.id is missing", "FAIL body.data.roles has another type",
		"note body.data.user_id is not in the spec", "note body.data.status has a value that is not listed",
		"/v1/api-keys FAIL the route is not there", "/v1/models FAIL scaigrid answered 500")
	for _, private := range []string{"PRIVATE", "usr_", "acme.example", "sgk_", "skt_", "sg_live", "eyJ", variables["SCAIKEY_CLIENT_SECRET"]} {
		if strings.Contains(out, private) {
			t.Errorf("the output shows %q:\n%s", private, out)
		}
	}
	for _, call := range p.Calls("", "") {
		if !regexp.MustCompile(`^(Get|List|IssuePlatformToken)`).MatchString(call.Operation) {
			t.Errorf("the doctor called %s %s", call.Service, call.Operation)
		}
	}
}

func TestEachFailureHasItsRow(t *testing.T) {
	p, gone := mock.Start(t), httptest.NewServer(nil)
	gone.Close()
	variables := p.Env()
	variables["SCAIFLOW_BASE_URL"], variables["SCAISEND_API_KEY"] = gone.URL, "sg_live_wrong"
	variables["SCAIKEY_CLIENT_SECRET"], variables["SCAI_TENANT_ID"] = "wrong-secret", "tnt_globex"
	variables["SCAIKEY_AUDIENCE"] = "another"
	out, err := examine(t, variables)
	expect.Says(t, err, "5 of the checks failed")
	expect.Contains(t, out, "token verifies FAIL", "invalid audience", "scaiflow reachable FAIL", "scaisend credential accepted FAIL scaisend answered 401",
		"scaikey credential accepted FAIL scaikey answered 401 invalid_client", "authchain source FAIL", "fix: ")

	out, err = examine(t, map[string]string{"SCAIGRID_BASE_URL": p.URL(mock.Grid)})
	expect.OK(t, err)
	expect.Contains(t, out, "scaigrid reachable ok", "note there is none; set SCAIKEY_ACCESS_TOKEN", "SCAIVAULT_URL is not set")
}
