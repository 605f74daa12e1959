package scaiflow_test

import (
	"context"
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
