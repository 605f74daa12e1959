package mock_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"net/http"
	"net/http/httptest"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/authchain"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/mock/world"
	"github.com/scai-go/scai/scaiflow"
	"github.com/scai-go/scai/scaigrid"
	"github.com/scai-go/scai/scaisend"
)

func Example() {
	p, err := mock.New() // In a test: p := mock.Start(t).
	if err != nil {
		log.Fatal(err)
	}
	defer p.Close()

	p.Inject(mock.Fault{Service: mock.Grid, Operation: "GetUser", Status: 503, Times: 1})
	for _, user := range []string{"usr_alice", "usr_alice", "usr_carol", "usr_dave"} {
		_, _ = p.Grid(user).GetUser(context.Background(), "usr_bob")
	}
	for _, call := range p.Calls(mock.Grid, "GetUser") {
		fmt.Println(call.Caller, call.Status)
	}
	// Output:
	// usr_alice 503
	// usr_alice 200
	// usr_carol 403
	// usr_dave 404
}

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func ExampleStrict() {
	mail := scaisend.SendMailRequest{
		From:             scaisend.Address{Email: "hello@acme.example"},
		Personalizations: []scaisend.Personalization{{To: []scaisend.Address{{Email: "erin@example.com"}}}},
		Subject:          "Welcome\nBcc: everyone@example.com",
		Content:          []scaisend.Content{{Type: scaisend.ContentTypeText, Value: "Hello"}},
	}
	p := must(mock.New(mock.Strict())) // In a test: p := mock.Start(t, mock.Strict()).
	defer p.Close()

	_, err := p.Send("usr_bob").SendMail(context.Background(), mail)
	if e, ok := errors.AsType[*scai.Error](err); ok {
		fmt.Println(e.Status, e.Problems[0].Field, e.Problems[0].Message)
	}
	// Output: 400 subject must not have a line break
}

func ExamplePlatform_AddWorld() {
	p := must(mock.New())
	defer p.Close()

	added := must(p.AddWorld(world.World{
		Tenants: []world.Tenant{{ID: "tnt_shop"}},
		Users:   []world.User{{ID: "usr_erin", Tenant: "tnt_shop", Admin: world.TenantAdmin}},
	}))
	me := must(p.Grid("usr_erin").GetMe(context.Background()))
	fmt.Println(added.Users[0].Email, me.TenantID, me.Roles)
	// Output: erin@shop.example tnt_shop [tenant_admin]
}

func ExamplePlatform_ScriptModelAnswers() {
	p := must(mock.New())
	defer p.Close()

	err := p.ScriptModelAnswers("openai/gpt-4o",
		mock.ModelAnswer{Status: http.StatusServiceUnavailable, Code: "MODEL_UNAVAILABLE"},
		mock.ModelAnswer{Text: "Paris."},
	)
	if err != nil {
		log.Panic(err)
	}
	question := scaigrid.ChatRequest{
		Model:    "openai/gpt-4o",
		Messages: []scaigrid.ChatMessage{{Role: "user", Content: "What is the capital of France?"}},
	}
	for range 2 {
		reply, err := p.Grid("usr_bob").Chat(context.Background(), question)
		if e, ok := errors.AsType[*scai.Error](err); ok {
			fmt.Println(e.Code)
			continue
		}
		fmt.Println(reply.Choices[0].Message.Content)
	}
	// Output:
	// MODEL_UNAVAILABLE
	// Paris.
}

func ExamplePlatform_ScriptModelFunc() {
	p := must(mock.New())
	defer p.Close()

	err := p.ScriptModelFunc("openai/gpt-4o", func(_ context.Context, prompt mock.Prompt) (mock.ModelAnswer, error) {
		return mock.ModelAnswer{Text: "Hello, " + prompt.Caller}, nil
	})
	if err != nil {
		log.Panic(err)
	}
	reply := must(p.Grid("usr_bob").Chat(context.Background(), scaigrid.ChatRequest{
		Model:    "openai/gpt-4o",
		Messages: []scaigrid.ChatMessage{{Role: "user", Content: "Hi"}},
	}))
	fmt.Println(reply.Choices[0].Message.Content)
	// Output: Hello, usr_bob
}

func ExamplePlatform_ScriptCoreAnswers() {
	p := must(mock.New())
	defer p.Close()

	if err := p.ScriptCoreAnswers("triage", mock.CoreAnswer{Output: []byte(`{"priority":"high"}`)}); err != nil {
		log.Panic(err)
	}
	ctx, flows := context.Background(), p.Flow("usr_bob")
	graph := scaiflow.NewGraph("triage", "openai/gpt-4o", scaiflow.Node{Type: scaiflow.NodeTypeEntryAPI})
	flow := must(flows.CreateFlow(ctx, scaiflow.CreateFlowRequest{Name: "triage", Content: graph}))
	deployed := must(flows.DeployFlow(ctx, flow.ID, scaiflow.DeployFlowRequest{}))

	run := must(p.Grid("usr_bob").InvokeCore(ctx, deployed.CoreID, scaigrid.InvokeCoreRequest{}))
	fmt.Println(run.Status, string(run.Output))
	// Output: completed {"priority":"high"}
}

func ExamplePlatform_Stub() {
	p := must(mock.New())
	defer p.Close()

	p.Stub(mock.Stub{Service: mock.Grid, Route: "GET /v1/rooms/{id}", Body: `{"data": {"name": "Support"}}`})

	var room struct{ Data struct{ Name string } }
	err := p.Grid("usr_bob").Do(context.Background(), http.MethodGet, "/v1/rooms/room_1", nil, &room)
	fmt.Println(room.Data.Name, err)
	// Output: Support <nil>
}

func ExamplePlatform_StubFunc() {
	p := must(mock.New())
	defer p.Close()

	const route = "DELETE /api/v1/admin/sessions/{id}"
	p.StubFunc(mock.Key, route, func(w http.ResponseWriter, r *http.Request, call mock.Call) {
		fmt.Println(call.Caller, "of", call.TenantID, "ends", r.PathValue("id"))
		w.WriteHeader(http.StatusNoContent)
	})

	err := p.Key("usr_alice").Do(context.Background(), http.MethodDelete, "/api/v1/admin/sessions/ses_1", nil, nil)
	fmt.Println(err)
	// Output:
	// usr_alice of tnt_acme ends ses_1
	// <nil>
}

func ExamplePlatform_FailedCalls() {
	p := must(mock.New())
	defer p.Close()

	_, _ = p.Grid("usr_carol").GetUser(context.Background(), "usr_bob")
	for _, call := range p.FailedCalls(mock.Grid, "") {
		fmt.Println(call.Method, call.Path, call.Status, call.Code)
	}
	// Output: GET /v1/users/usr_bob 403 AUTHZ_PERMISSION_DENIED
}

func ExamplePlatform_UserContext() {
	p := must(mock.New())
	defer p.Close()

	handler := func(w http.ResponseWriter, r *http.Request) {
		claims := authchain.Claims(r.Context())
		fmt.Fprint(w, "Hello, ", claims.Subject)
	}

	ctx := p.UserContext(context.Background(), "usr_bob")
	w := httptest.NewRecorder()
	handler(w, httptest.NewRequestWithContext(ctx, http.MethodGet, "/", nil))
	fmt.Println(w.Body)
	// Output: Hello, usr_bob
}
