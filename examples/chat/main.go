// Chat streams a model's answer, with the credential that the chain chooses.
//
//	go run ./examples/chat [-model SLUG] [-job] [QUESTION]
//
// On a real deployment, the call is billed. Set SCAIGRID_BASE_URL and one of these:
//   - SCAIKEY_ACCESS_TOKEN, to act as a user;
//   - the vault's variables and SCAI_TENANT_ID, to act as a tenant;
//   - SCAIGRID_API_KEY, a key for development.
package main

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"github.com/scai-go/scai/authchain"
	"github.com/scai-go/scai/examples/internal/demo"
	"github.com/scai-go/scai/scaigrid"
)

func main() { demo.Main(run) }

func run(ctx context.Context, env *demo.Env) error {
	env.Needs("a user of ScaiGrid who may call models: their token in SCAIKEY_ACCESS_TOKEN, or their key for -job")
	model := env.Flags.String("model", "scailabs/poolnoodle-omni", "the model's slug")
	job := env.Flags.Bool("job", false, "run as the tenant's background job, with no user")
	if err := env.Parse(); err != nil {
		return err
	}
	if err := env.Require("SCAIGRID_BASE_URL"); err != nil {
		return err
	}
	chain, err := env.Chain()
	if err != nil {
		return err
	}
	if token := env.Get("SCAIKEY_ACCESS_TOKEN"); token != "" && !*job {
		ctx = authchain.WithUserToken(ctx, token)
	}
	if tenant := env.Get("SCAI_TENANT_ID"); tenant != "" {
		ctx = authchain.WithTenant(ctx, tenant)
	}
	choice, err := chain.Explain(ctx)
	if err != nil {
		return err
	}
	me, err := chain.Grid().GetMe(ctx)
	if err != nil {
		return err
	}
	env.Say("ScaiGrid sees %s (%s).", me.ID, choice.Source)

	question := cmp.Or(strings.Join(env.Flags.Args(), " "), "What is the capital of Switzerland?")
	request := scaigrid.ChatRequest{
		Model:    *model,
		Messages: []scaigrid.ChatMessage{{Role: scaigrid.ChatRoleUser, Content: question}},
	}
	env.Say("> %s", question)
	defer env.Say("") // Ends the answer's line, whole or not.
	for chunk, err := range chain.Grid().StreamChat(ctx, request) {
		if err != nil {
			return err
		}
		fmt.Fprint(env, chunk.Text())
	}
	return nil
}
