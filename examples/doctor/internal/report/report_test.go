package report_test

import (
	"go/parser"
	"strings"
	"testing"

	"github.com/scai-go/scai/examples/doctor/internal/report"
	"github.com/scai-go/scai/internal/dev/expect"
)

func squeeze(text string) string { return strings.Join(strings.Fields(text), " ") }

func text(t *testing.T, r report.Report) string {
	var out strings.Builder
	expect.OK(t, r.WriteText(&out, false))
	return squeeze(out.String())
}

func TestTheTextEndsWithAVerdict(t *testing.T) {
	proven := []report.Operation{{Service: "scaigrid", Name: "GetMe", Status: report.Proven}}
	left := []report.Leftover{{Service: "scaigrid", Kind: "Core"}}
	const (
		healthy  = "Nothing is wrong with the 1 operation that could be proven. "
		seeAbove = `see 1 object under "Left on the deployment" above.`
	)
	tests := map[string]struct {
		report report.Report
		want   string
	}{
		"only reads": {report.Report{Operations: proven}, healthy + "Nothing was changed."},
		"a note": {
			report.Report{Operations: proven, Differences: []report.Difference{{Result: report.Note}}},
			healthy + "Nothing was changed.",
		},
		"nothing proven": {
			report.Report{},
			"Nothing was found to be wrong, but no operation could be proven either. Nothing was changed.",
		},
		"failures": {
			report.Report{
				Checks:      []report.Check{{Result: report.Fail}},
				Differences: []report.Difference{{Result: report.Fail}},
			},
			"Something is wrong: see 2 findings marked FAIL above. Nothing was changed.",
		},
		"interrupted": {
			report.Report{Operations: proven, Interrupted: true},
			"The run was interrupted. It had found nothing wrong until then. Nothing was changed.",
		},
		"billed": {
			report.Report{Operations: proven, Spent: true},
			healthy + "Nothing was changed, but the calls to models are billed.",
		},
		"cleaned up": {
			report.Report{Operations: proven, Created: 3},
			healthy + "The doctor created 3 objects and removed each one. Nothing else was changed.",
		},
		"left behind": {
			report.Report{Operations: proven, Created: 3, Leftovers: left},
			healthy + "The deployment was changed: " + seeAbove,
		},
		"unanswered": {
			report.Report{Operations: proven, Leftovers: left},
			healthy + "The deployment may have been changed: " + seeAbove,
		},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			_, verdict, _ := strings.Cut(text(t, test.report), " Verdict ")
			expect.Equal(t, verdict, test.want)
		})
	}
}

func TestADifferenceThatOperationsShareIsKeptOnce(t *testing.T) {
	var r report.Report
	for _, operation := range []string{"ListUsers", "GetUser", "GetUser"} {
		r.Add(report.Difference{Service: "scaikey", Operations: []string{operation}, Detail: "the same"})
	}
	r.Add(report.Difference{Service: "scaigrid", Operations: []string{"GetUser"}, Detail: "the same"})
	expect.Equal(t, len(r.Differences), 2)
	expect.Equal(t, r.Differences[0].Operations, []string{"GetUser", "ListUsers"})
}

func TestValuesReachTheTerminalButNotTheSavedReport(t *testing.T) {
	remedy := report.Remedy{Advice: "set it", Setting: "marked"}
	r := report.Report{
		Checks:      []report.Check{{Seen: "marked", Remedy: remedy}},
		Differences: []report.Difference{{Result: report.Fail, Seen: "marked"}},
		Operations:  []report.Operation{{Unread: []string{"marked"}}},
		Leftovers:   []report.Leftover{{Name: "marked", ID: "marked_1"}},
	}
	var saved strings.Builder
	expect.OK(t, r.WriteJSON(&saved))
	expect.Equal(t, strings.Count(saved.String(), "marked"), 0)
	expect.Equal(t, strings.Count(text(t, r), "marked"), 6+2) // The summary and the verdict use the word too.
}

func TestADeploymentCannotSendCommandsToTheTerminal(t *testing.T) {
	shown := text(t, report.Report{Checks: []report.Check{{Seen: "a\x1b[2Jb"}}})
	expect.Contains(t, shown, "a\uFFFD[2Jb")
}

func TestTheCodeOfRemedies(t *testing.T) {
	tests := map[string]struct {
		remedy report.Remedy
		want   string
	}{
		"a method":        {report.MoveRoute("PATCH", "/a", "PUT", "/a"), `call.Method = "PUT"`},
		"a path":          {report.MoveRoute("GET", "/a/{}/b", "GET", "/v2/a/{}/c"), `call.Path = "/v2/a/" + old[2] + "/c"`},
		"a reply's field": {report.RenameInReply("userId", "id"), "[]byte(`\"userId\":`), []byte(`\"id\":`)"},
		"a parameter":     {report.RenameParameter("q", "search"), `call.Query["search"] = call.Query["q"]`},
		"a hostile name":  {report.AddParameter(`a"); panic("`), `call.Query.Set("a\"); panic(\"", "VALUE")`},
		"a stream too":    {report.AddHeader("X-Region"), `case "scaigrid.Chat", "scaigrid.StreamChat":`},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			code := report.Difference{Service: "scaigrid", Operations: []string{"Chat"}, Remedy: test.remedy}.Go()
			expect.Contains(t, code, test.want)
			expect.Call(parser.ParseExpr(code)).OK(t)
		})
	}
	expect.Equal(t, report.Difference{Remedy: report.ChooseInReply()}.Go(), "")
}

func TestThePlanSaysWhereAndWhatStays(t *testing.T) {
	plan := report.Plan{Prefix: "run-1", Writes: true, Spends: true, Targets: []report.Target{
		{Service: "scaivault", URL: "https://v", Tenant: "tnt_1", Scenarios: []string{"a", "b"}, Leaves: []string{"a CA"}},
		{Service: "scaigrid", URL: "https://g", Tenant: "tnt_2", Skipped: []string{"need a token"}},
		{Service: "scaisend", URL: "https://s", Scenarios: []string{"c"}, Warnings: []string{"events"}},
	}}
	var out strings.Builder
	expect.OK(t, plan.WriteText(&out))
	expect.Contains(t, squeeze(out.String()), "start with run-1.", "costs money",
		"scaivault https://v, tenant tnt_1 Runs: a, b Stays permanently: a CA",
		"scaigrid https://g: no writes Skips: scenarios that need a token",
		"scaisend https://s, tenant unknown (that of the credential) Runs: c Warning: events")
}

func TestBothFormsCarryTheSDKVersion(t *testing.T) {
	var saved strings.Builder
	expect.OK(t, new(report.Report).WriteJSON(&saved))
	both := text(t, report.Report{}) + saved.String()
	for _, want := range []string{"SDK version: (devel)", `"sdk_version": "(devel)"`} {
		if !strings.Contains(both, want) {
			t.Errorf("%q is missing from:\n%s", want, both)
		}
	}
}
