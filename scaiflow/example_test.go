package scaiflow_test

import (
	"context"
	"encoding/json"
	"fmt"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/scaiflow"
	"github.com/scai-go/scai/scaikey"
)

// must stands in for error handling.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func ExampleNewGraph() {
	p, ctx := must(mock.New(mock.InMemory())), context.Background()
	defer p.Close()
	flow := p.Flow("usr_bob")

	graph := scaiflow.NewGraph("Nightly note", "scailabs/poolnoodle-omni",
		scaiflow.Node{Type: scaiflow.NodeTypeEntrySchedule, Config: scaiflow.NodeConfig{Cron: "30 2 * * *", Timezone: "UTC"}},
		scaiflow.Node{Type: scaiflow.NodeTypeLLMFlexible, Config: scaiflow.NodeConfig{Goal: "Sum up yesterday's tickets."}},
	)
	fmt.Println("valid:", must(flow.ValidateFlow(ctx, scaiflow.ValidateFlowRequest{Content: graph})).Valid)

	saved := must(flow.CreateFlow(ctx, scaiflow.CreateFlowRequest{Name: graph.Name, Content: graph}))
	deployed := must(flow.DeployFlow(ctx, saved.ID, scaiflow.DeployFlowRequest{PublishAsModel: new(true)}))
	fmt.Println("model:", *deployed.PublishedSlug)
	// Output:
	// valid: true
	// model: scaicore/acme/nightly-note
}

func ExampleBuilder() {
	b := scaiflow.NewBuilder("Expenses", "scailabs/poolnoodle-omni")
	claim := b.Add(scaiflow.Node{ID: "claim", Type: scaiflow.NodeTypeEntryAPI})
	size := b.Add(scaiflow.Node{ID: "size", Type: scaiflow.NodeTypeLogicDecision})
	review := b.Add(scaiflow.Node{ID: "review", Type: scaiflow.NodeTypeCheckpoint})
	pay := b.Add(scaiflow.Node{ID: "pay", Type: scaiflow.NodeTypeLLMRigid, Config: scaiflow.NodeConfig{Template: "Paid."}})
	b.Connect(claim, size)
	b.ConnectIf(size, review, "amount > 100")
	b.ConnectIf(size, pay, "amount <= 100")
	b.Connect(review, pay)

	for _, node := range must(b.Graph()).Nodes {
		fmt.Println(node.ID, "at", node.Position.X, node.Position.Y)
	}
	// Output:
	// claim at 0 0
	// size at 240 0
	// review at 480 160
	// pay at 720 0
}

func ExampleParseGraph() {
	_, err := scaiflow.ParseGraph([]byte("{\n  \"name\": \"Greeter\",\n  \"name\": \"Welcomer\"\n}"))
	fmt.Println(err)
	// Output: scaiflow: reading a graph: line 3: the key "name" is repeated
}

func ExampleClient_Apply() {
	p, ctx := must(mock.New(mock.InMemory())), context.Background()
	defer p.Close()
	flow := p.Flow("usr_bob")

	for _, greeting := range []string{"Hi.", "Hi.", "Hello."} {
		graph := scaiflow.NewGraph("Greeter", "scailabs/poolnoodle-omni",
			scaiflow.Node{Type: scaiflow.NodeTypeEntryAPI},
			scaiflow.Node{Type: scaiflow.NodeTypeLLMRigid, Config: scaiflow.NodeConfig{Template: greeting}},
		)
		result := must(flow.Apply(ctx, graph, nil))
		fmt.Printf("%s: created %t, updated %t, deployed %t\n",
			result.Version, result.Created, result.Updated, result.Deployed)
	}
	// Output:
	// 1.0.0: created true, updated false, deployed true
	// 1.0.0: created false, updated false, deployed false
	// 1.0.1: created false, updated true, deployed true
}

func ExampleClient_WaitForRun() {
	p, ctx := must(mock.New(mock.InMemory())), context.Background()
	defer p.Close()
	flow := p.Flow("usr_bob")

	// The fakes do not execute a graph, so a script says how each run goes.
	err := p.ScriptCoreAnswers("Payouts", mock.CoreAnswer{Checkpoint: &mock.CoreCheckpoint{
		Prompt: "Pay 420 euros?",
		Then:   map[string]mock.CoreAnswer{"approve": {Output: json.RawMessage(`{"paid":420}`)}},
	}})
	if err != nil {
		panic(err)
	}
	graph := scaiflow.NewGraph("Payouts", "scailabs/poolnoodle-omni",
		scaiflow.Node{Type: scaiflow.NodeTypeEntryAPI},
		scaiflow.Node{Type: scaiflow.NodeTypeCheckpoint},
	)
	coreID := must(flow.Apply(ctx, graph, nil)).CoreID
	invocation := must(flow.InvokeCore(ctx, coreID, scaiflow.InvokeCoreRequest{Input: json.RawMessage(`{}`)}))

	run := must(flow.WaitForRun(ctx, coreID, invocation))
	fmt.Println(run.Status, run.Checkpoint.Prompt)

	err = flow.ResolveCheckpoint(ctx, run.Checkpoint.ID, scaiflow.ResolveCheckpointRequest{Resolution: "approve"})
	if err != nil {
		panic(err)
	}
	run = must(flow.WaitForRun(ctx, coreID, invocation))
	fmt.Println(run.Status, string(run.Output))
	// Output:
	// suspended Pay 420 euros?
	// completed {"paid":420}
}

// A sign-in begins at ScaiKey and ends at ScaiFlow, which holds the client secret.
func ExampleClient_ExchangeCode() {
	p, ctx := must(mock.New(mock.InMemory())), context.Background()
	defer p.Close()
	flow := must(scaiflow.New(p.URL(mock.Flow), p.Options()...))

	config := must(flow.GetAuthConfig(ctx))
	key := must(scaikey.New(config.ScaiKeyBaseURL))
	app := scaikey.OAuthConfig{ClientID: config.ClientID, RedirectURL: config.RedirectURI}
	login := must(scaikey.NewOAuth(key, app)).BeginLogin("")

	callback := must(p.SignIn(ctx, login.URL, "usr_alice")) // The browser's part.
	if callback.Get("state") != login.State {
		panic("the callback belongs to another sign-in")
	}
	tokens := must(flow.ExchangeCode(ctx, scaiflow.ExchangeCodeRequest{
		Code: scai.NewSecret(callback.Get("code")), CodeVerifier: login.Verifier, RedirectURI: config.RedirectURI,
	}))

	me := must(flow.With(scai.WithCredential(flow.UserCredential(tokens, nil))).GetMe(ctx))
	fmt.Println(me.ID, "is", *me.AdminRole, "of", me.TenantID)
	// Output: usr_alice is tenant_admin of tnt_acme
}
