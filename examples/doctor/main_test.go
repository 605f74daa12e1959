package main

import (
	"context"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/scai-go/scai/examples/internal/demo"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
)

const savedDocument = "internal/compare/testdata/fastapi-0.115.11.json"

// examine runs the doctor, and squeezes its spaces and line breaks.
func examine(t *testing.T, variables map[string]string, args ...string) (string, error) {
	out, err := demo.Output(t.Context(), run, variables, args...)
	return strings.Join(strings.Fields(out), " "), err
}

func TestTheFakesAreHealthy(t *testing.T) {
	path := filepath.Join(t.TempDir(), "report.json")
	out := expect.Call(examine(t, nil, "-write", "-spend", "-v", "-report", path)).OK(t)
	if !regexp.MustCompile(`^Using the fake platform[^.]*\. \d+ proven, 0 differing, \d+ unchecked`).MatchString(out) {
		t.Errorf("the summary does not come first: %s", out)
	}
	expect.Equal(t, strings.Count(out, "credential accepted ok"), 5)
	expect.Contains(t, out, "authchain source ok tenant_key for tnt_acme", "SyncDirectory POST /v1/identity/sync")
	expect.Contains(t, string(expect.Call(os.ReadFile(path)).OK(t)), `"route": "POST /v1/inference/chat"`)
}

func TestOneServiceWithoutACredential(t *testing.T) {
	p := mock.Start(t)
	out := expect.Call(examine(t, map[string]string{"SCAIGRID_BASE_URL": p.URL(mock.Grid)}, "-write", "-spend")).OK(t)
	expect.Contains(t, out, "3 proven", "note there is none; set SCAIKEY_ACCESS_TOKEN", "SCAIVAULT_URL is not set")
}

func TestAFailureFailsTheProgram(t *testing.T) {
	p := mock.Start(t)
	p.Inject(mock.Fault{Service: mock.Grid, Operation: "ListModules", Status: 500})
	out, err := examine(t, p.Env())
	expect.Says(t, err, "1 of the checks failed")
	expect.Contains(t, out, "FAIL scaigrid ListModules: the service answered 500")
}

func TestAnInterruptedRunStillReports(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	out, err := demo.Output(ctx, run, nil, "-write")
	expect.Says(t, err, "interrupted")
	expect.Contains(t, out, "0 proven, 0 differing", "were not reached before the interruption")
}

func TestASavedDocumentNeedsNoDeployment(t *testing.T) {
	out, err := examine(t, nil, "-spec", "scaivault="+savedDocument, "-v")
	expect.Says(t, err, "of the checks failed")
	expect.Contains(t, out, "0 proven", "and 3 that the SDK lacks", "GET /v1/dynamic/engines", "owner_team is required")
}

func TestMistakesInFlagsAreFoundBeforeAnyCall(t *testing.T) {
	p := mock.Start(t)
	tests := map[string][]string{
		"service=file":      {"-spec", "vault=" + savedDocument},
		"no such file":      {"-spec", "scaivault=missing.json"},
		"it is not valid":   {"-spec", "scaivault=main.go"},
		"-report: ":         {"-report", filepath.Join(t.TempDir(), "missing", "report.json")},
		"takes only flags;": {"write"},
	}
	calls := len(p.Calls("", ""))
	for want, args := range tests {
		expect.Says(t, expect.Call(examine(t, p.Env(), args...)).Err(), want)
	}
	expect.Equal(t, len(p.Calls("", "")), calls)
}
