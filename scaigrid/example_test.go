package scaigrid_test

import (
	"context"
	"fmt"
	"log"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/scaigrid"
	"github.com/scai-go/scai/scaikey"
)

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func ExampleClient_StreamChat() {
	ctx, p := context.Background(), must(mock.New(mock.InMemory()))
	defer p.Close()

	request := scaigrid.ChatRequest{
		Model:    "scailabs/poolnoodle-omni",
		Messages: []scaigrid.ChatMessage{{Role: scaigrid.ChatRoleUser, Content: "Hello"}},
	}
	for chunk, err := range p.Grid("usr_bob").StreamChat(ctx, request) {
		if err != nil {
			fmt.Println(err)
			return
		}
		fmt.Print(chunk.Text())
	}
	// Output: You said: Hello
}

func ExampleClient_BeginLogin() {
	ctx, p := context.Background(), must(mock.New(mock.InMemory()))
	defer p.Close()

	grid, email := must(scaigrid.New(p.URL(mock.Grid), p.Options()...)), "bob@acme.example"
	tenant := must(grid.Identify(ctx, scaigrid.IdentifyRequest{Email: email})).Tenants[0]
	config := scaigrid.LoginConfig{Email: email, TenantID: tenant.ID, RedirectURL: p.App().RedirectURL}
	login := must(grid.BeginLogin(ctx, config))
	callback := must(p.SignIn(ctx, login.URL, "usr_bob")) // A browser's part.
	tokens := must(grid.FinishLogin(ctx, login, callback))

	bob := grid.With(scai.WithCredential(grid.UserCredential(tokens, nil)))
	fmt.Println(must(bob.GetMe(ctx)).Roles)
	// Output: [tenant_user]
}

// A backend can account for each of its end users in two ways.
func ExampleClient_With() {
	ctx, p := context.Background(), must(mock.New(mock.InMemory()))
	defer p.Close()
	p.ScriptModel("demo", func(_ context.Context, prompt mock.Prompt, say func(string)) error {
		say(fmt.Sprintf("tenant %s, end user %q", prompt.TenantID, prompt.Header.Get("X-End-User")))
		return nil
	})
	request := scaigrid.ChatRequest{
		Model:    "demo",
		Messages: []scaigrid.ChatMessage{{Role: scaigrid.ChatRoleUser, Content: "Who am I?"}},
	}

	// Its own token, and a header of your choosing that names the user.
	oauth := must(scaikey.NewOAuth(must(scaikey.New(p.URL(mock.Key), p.Options()...)), p.App()))
	grid := must(scaigrid.New(p.URL(mock.Grid), p.Options(scai.WithCredential(oauth.ServiceCredential()))...))
	fmt.Println(must(grid.With(scai.WithHeader("X-End-User", "ann")).Chat(ctx, request)).Text())

	// The user's own key.
	key := must(p.Grid("usr_bob").CreateAPIKey(ctx, scaigrid.CreateAPIKeyRequest{Name: "proxy"})).Key
	fmt.Println(must(grid.With(scai.WithCredential(scai.StaticToken(key.Reveal()))).Chat(ctx, request)).Text())
	// Output:
	// tenant tnt_platform, end user "ann"
	// tenant tnt_acme, end user ""
}

// reply prints a model's answer as it is written, and adds it to the conversation.
func reply(ctx context.Context, grid *scaigrid.Client, conversation *scaigrid.ChatRequest) error {
	var answer scaigrid.ChatAccumulator
	for chunk, err := range grid.StreamChat(ctx, *conversation) {
		if err != nil {
			return err
		}
		fmt.Print(chunk.Text())
		answer.Add(chunk)
	}
	conversation.Messages = append(conversation.Messages, answer.Completion().Choices[0].Message)
	return nil
}

func ExampleChatAccumulator() {
	p := must(mock.New(mock.InMemory()))
	defer p.Close()
	conversation := scaigrid.ChatRequest{
		Model:    "scailabs/poolnoodle-omni",
		Messages: []scaigrid.ChatMessage{{Role: scaigrid.ChatRoleUser, Content: "Hello"}},
	}
	if err := reply(context.Background(), p.Grid("usr_bob"), &conversation); err != nil {
		fmt.Println(err)
	}
	fmt.Printf("\n%d messages\n", len(conversation.Messages))
	// Output:
	// You said: Hello
	// 2 messages
}
