package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/examples/internal/demo"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/scaiflow"
	"github.com/scai-go/scai/scaikey"
)

const greeter = "testdata/greeter.flow.json"

// edited saves the greeter's file after replacements, which are pairs of old and new text.
func edited(t *testing.T, replacements ...string) string {
	text := strings.NewReplacer(replacements...).Replace(string(expect.Call(os.ReadFile(greeter)).OK(t)))
	path := filepath.Join(t.TempDir(), "edited.json")
	expect.OK(t, os.WriteFile(path, []byte(text), 0o600))
	return path
}

func TestOnTheFakes(t *testing.T) {
	expect.Contains(t, expect.Call(demo.Output(t.Context(), run, nil)).OK(t),
		"would be created and deployed", "was created and deployed", "is up to date", `completes with {"paid":420}`)
}

func TestOnADeployment(t *testing.T) {
	p := mock.Start(t, mock.Strict())
	apply := func(args ...string) expect.Result[string] {
		return expect.Call(demo.Output(t.Context(), run, p.Env(), args...))
	}
	expect.Contains(t, apply().OK(t), `"Expenses" would be created`)
	expect.Contains(t, apply(greeter).OK(t), `"Café greeter" would be created and deployed`, "Nothing was written")
	expect.Says(t, apply("-write", greeter, edited(t, `"Greet",`, `"Greet"`)).Err(), "edited.json", "line 17")
	expect.Says(t, apply("-write", greeter, edited(t, "Café", "Tea", `"port": "in"`, `"port": "x"`)).Err(), "edge edge_1")
	expect.Says(t, apply("-write", greeter, edited(t)).Err(), "also has the name")
	expect.Says(t, apply(greeter, "-write").Err(), "flags before the files")
	expect.Equal(t, len(p.Calls(mock.Flow, "CreateFlow")), 0)

	expect.Contains(t, apply("-write", greeter).OK(t), "was created and deployed", "Core core_")
	fromWindows := edited(t, "{\n  \"id\": \"flow", "\uFEFF{\r\n  \"id\": \"flow", "\n", "\r\n")
	expect.Contains(t, apply("-write", fromWindows).OK(t), "is up to date")
	expect.Contains(t, apply("-write", edited(t, "teal", "red")).OK(t), "was updated and deployed", "version 1.0.1")

	client := p.Flow("usr_bob")
	listed := expect.Call(client.ListFlows(t.Context(), nil)).OK(t)
	flow := expect.Call(client.GetFlow(t.Context(), listed.Items[0].ID)).OK(t)
	expect.Equal(t, string(flow.Content.Nodes[1].Extra["x-colour"]), `"red"`)

	expect.Call(client.CreateFlow(t.Context(), scaiflow.CreateFlowRequest{Name: flow.Name, Content: flow.Content})).OK(t)
	expect.Says(t, apply("-write", greeter).Err(), flow.ID, "-id")
	expect.Contains(t, apply("-write", "-id", flow.ID, greeter).OK(t), "version 1.0.2")
}

func TestCINeedsAUsersSessionAndKeepsItAlive(t *testing.T) {
	p, ctx := mock.Start(t, mock.Strict()), t.Context()
	oauth := expect.Call(scaikey.NewOAuth(p.Key("usr_bob"), p.App())).OK(t)
	asService := p.Flow("usr_bob").With(scai.WithCredential(oauth.ServiceCredential()))
	expect.Is(t, expect.Call(asService.ListFlows(ctx, nil)).Err(), scai.ErrUnauthorized)

	login := oauth.BeginLogin("")
	tokens := expect.Call(oauth.FinishLogin(ctx, login, expect.Call(p.SignIn(ctx, login.URL, "usr_bob")).OK(t))).OK(t)
	path := filepath.Join(t.TempDir(), "session.json")
	expect.OK(t, demo.SessionFile(path).Save(ctx, tokens))
	expect.Says(t, expect.Call(demo.Output(ctx, run, nil, "-session", path)).Err(), "needs SCAIFLOW_BASE_URL")

	variables := map[string]string{"SCAIFLOW_BASE_URL": p.URL(mock.Flow)}
	for _, want := range []string{"was created", "is up to date"} {
		p.Advance(2 * time.Hour) // Each job finds an expired access token.
		expect.Contains(t, expect.Call(demo.Output(ctx, run, variables, "-session", path, "-write", greeter)).OK(t), want)
	}
}
