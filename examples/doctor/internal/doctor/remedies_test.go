package doctor_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/scai-go/scai/examples/doctor/internal/report"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
)

// program makes each call without the doctor's remedies, and then with them.
const program = `package main

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"strings"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/scaigrid"
)

var remedies = []scai.Option{
%s}

func main() {
	plain, _ := scaigrid.New(os.Args[1], scai.WithCredential(scai.StaticToken(os.Args[2])))
	ctx := context.Background()
	for _, grid := range []*scaigrid.Client{plain, plain.With(remedies...)} {
		_, moved := grid.ListModulePermissions(ctx, "usr_bob")
		_, renamed := grid.GetAuthMe(ctx)
		_, retyped := grid.GetMe(ctx)
		_, required := grid.CreateAPIKey(ctx, scaigrid.CreateAPIKeyRequest{Name: "cured"})
		fmt.Println(moved == nil, renamed == nil, retyped == nil, required == nil)
	}
}
`

func TestTheGoOfARemedyCompilesAndFixesTheCall(t *testing.T) {
	d := start(t).inAnyTenant() // With GetMe broken, the doctor cannot tell the tenant.
	d.put(mock.Grid,
		documenting(t, mock.Grid, "/v1/users/{user_id}/module-permissions", "/v2/users/{id}/module-permissions"),
		on(".*/module-permissions", moving("/v1/users", "/v2/users").handle),
		editingReplies("GET /v1/auth/me", `"id":`, `"account_id":`),
		editingReplies("GET /v1/me", `"roles":\[.*?\]`, `"roles":[{"name":"x"}]`),
		requiring("POST /v1/api-keys", "purpose"),
	)
	var options strings.Builder
	for _, difference := range d.examine(writing).Differences {
		if difference.Go() == "" {
			t.Fatalf("no Go for %+v", difference)
		}
		fmt.Fprintf(&options, "%s,\n", difference.Go())
	}
	file := filepath.Join(t.TempDir(), "main.go")
	expect.OK(t, os.WriteFile(file, fmt.Appendf(nil, program, options.String()), 0o600))

	run := exec.CommandContext(t.Context(), "go", "run", file, d.variables["SCAIGRID_BASE_URL"], d.Token("usr_alice"))
	out, _ := run.CombinedOutput()
	expect.Equal(t, string(out), "false false false false\ntrue true true true\n")
}

func TestTheGuideHasTheSectionsThatRemediesName(t *testing.T) {
	guide := string(expect.Call(os.ReadFile("../../../../" + report.Guide)).OK(t))
	sections := []string{
		report.SectionSee, report.SectionAccept, report.SectionMoved, report.SectionRenamed,
		report.SectionRequest, report.SectionRefusal, report.SectionUntyped, report.SectionTokens,
	}
	for _, section := range sections {
		expect.Contains(t, guide, "\n## "+section+"\n")
	}
}

func TestTheSettingsOfRemediesFixAToken(t *testing.T) {
	d := start(t)
	// Behind another address, ScaiKey's tokens have an issuer that is not the base URL.
	d.put(mock.Key)
	delete(d.variables, "SCAIFLOW_BASE_URL") // It takes no other audience.
	d.variables["SCAIKEY_ACCESS_TOKEN"] = expect.Call(d.Mint(mock.TokenSpec{UserID: "usr_bob", Audience: "api"})).OK(t)

	r := d.examine(reading)
	var settings []string
	for _, check := range r.Checks {
		if name, value, ok := strings.Cut(check.Remedy.Setting, "="); ok && check.Result == report.Fail {
			d.variables[name] = value
			settings = append(settings, check.Remedy.Setting)
		}
	}
	expect.Equal(t, settings, []string{"SCAIKEY_AUDIENCE=api", "SCAIKEY_ISSUER=" + d.URL(mock.Key)})

	cured := d.examine(reading)
	expect.Contains(t, text(t, cured), "token verifies ok")
	expect.Equal(t, cured.Failures(), 0)
}
