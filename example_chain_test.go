package scai_test

import (
	"context"
	"fmt"
	"log"

	"github.com/scai-go/scai/authchain"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/scaigrid"
)

// ask runs on the user's JWT or on the tenant's API key, whichever ctx calls for.
func ask(ctx context.Context, chain *authchain.Chain, question string) (string, error) {
	answer, err := chain.Grid().Chat(ctx, scaigrid.ChatRequest{
		Model:    "openai/gpt-4o",
		Messages: []scaigrid.ChatMessage{{Role: scaigrid.ChatRoleUser, Content: question}},
	})
	if err != nil {
		return "", err
	}
	return answer.Text(), nil
}

func Example_chain() {
	p, err := mock.New()
	if err != nil {
		log.Fatal(err)
	}
	defer p.Close()
	ctx := context.Background()
	chain := p.Chain() // In a service: authchain.FromEnv().
	userJWT := p.Token("usr_bob")

	request := authchain.WithUserToken(ctx, userJWT) // Work for a user, on their own token.
	job := authchain.WithTenant(ctx, "tnt_acme")     // Work for a tenant, on its key from ScaiVault.
	for _, ctx := range []context.Context{request, job} {
		if _, err := ask(ctx, chain, "Hello"); err != nil {
			fmt.Println(err)
		}
	}
	for _, call := range p.Calls(mock.Grid, "Chat") {
		fmt.Println(call.Caller, call.Credential)
	}
	// Output:
	// usr_bob user_jwt
	// usr_acme_bot api_key
}
