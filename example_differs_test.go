package scai_test

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"strings"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/scaigrid"
)

// deployment stands for a ScaiGrid that has one route, and prints any body that it gets.
func deployment(route, reply string) (grid *scaigrid.Client, stop func()) {
	mux := http.NewServeMux()
	mux.HandleFunc(route, func(w http.ResponseWriter, r *http.Request) {
		if body, _ := io.ReadAll(r.Body); len(body) > 0 {
			fmt.Println(string(body))
		}
		fmt.Fprint(w, reply)
	})
	server := httptest.NewServer(mux)
	grid, err := scaigrid.New(server.URL, scai.WithCredential(scai.StaticToken("sgk_example")))
	if err != nil {
		log.Fatal(err)
	}
	return grid, server.Close
}

const bob = `{"data":{"id":"usr_bob","email":"bob@acme.example"}}`

// This deployment gives a user's name as an object.
func ExampleWithDriftHandler() {
	ctx := context.Background()
	grid, stop := deployment("GET /v1/users/usr_bob",
		`{"data":{"id":"usr_bob","display_name":{"given":"Bob"},"roles":[],"custom_role_ids":[]}}`)
	defer stop()

	grid = grid.With(scai.WithDriftHandler(func(_ context.Context, drift scai.Drift) scai.Verdict {
		fmt.Println(drift)
		return scai.VerdictDefault
	}))
	user, err := grid.GetUser(ctx, "usr_bob")
	fmt.Println(user.ID, err)
	// Output:
	// scaigrid GetUser: display_name: expected string, got object
	// usr_bob <nil>
}

// This deployment gives roles as objects, and the program does not look at them.
func ExampleWithDriftHandler_accept() {
	ctx := context.Background()
	grid, stop := deployment("GET /v1/users/usr_bob", `{"data":{"id":"usr_bob","roles":[{"name":"tenant_user"}]}}`)
	defer stop()

	withoutRoles := scai.WithDriftHandler(func(_ context.Context, drift scai.Drift) scai.Verdict {
		if drift.Field == "roles[]" {
			return scai.VerdictAccept
		}
		return scai.VerdictDefault
	})
	user, err := grid.With(withoutRoles).GetUser(ctx, "usr_bob")
	fmt.Println(user.ID, user.Roles, err)
	// Output: usr_bob [] <nil>
}

func ExampleWithMiddleware_movedRoute() {
	ctx := context.Background()
	grid, stop := deployment("GET /v1/admin/users/usr_bob", bob)
	defer stop()

	moveUsers := func(ctx context.Context, call *scai.Call, next func(context.Context) error) error {
		if strings.HasPrefix(call.Operation.Route, "/v1/users") {
			call.Path = strings.Replace(call.Path, "/v1/users", "/v1/admin/users", 1)
		}
		return next(ctx)
	}
	user, err := grid.With(scai.WithMiddleware(moveUsers)).GetUser(ctx, "usr_bob")
	fmt.Println(user.Email, err)
	// Output: bob@acme.example <nil>
}

func ExampleWithMiddleware_renamedField() {
	ctx := context.Background()
	grid, stop := deployment("GET /v1/users/usr_bob", `{"data":{"id":"usr_bob","mail":"bob@acme.example"}}`)
	defer stop()

	renameMail := func(ctx context.Context, call *scai.Call, next func(context.Context) error) error {
		if call.Operation.Name == "GetUser" {
			call.EditReply = func(body []byte) []byte {
				return bytes.ReplaceAll(body, []byte(`"mail":`), []byte(`"email":`))
			}
		}
		return next(ctx)
	}
	user, err := grid.With(scai.WithMiddleware(renameMail)).GetUser(ctx, "usr_bob")
	fmt.Println(user.Email, err)
	// Output: bob@acme.example <nil>
}

func ExampleWithMiddleware_requestField() {
	ctx := context.Background()
	grid, stop := deployment("POST /v1/api-keys", `{"data":{"id":"key_1","key":"sgk_new"}}`)
	defer stop()

	addPurpose := func(ctx context.Context, call *scai.Call, next func(context.Context) error) error {
		if call.Operation.Name == "CreateAPIKey" {
			call.EditRequest = func(body []byte) []byte {
				var fields map[string]json.RawMessage
				_ = json.Unmarshal(body, &fields) // The SDK wrote it.
				fields["purpose"] = json.RawMessage(`"automation"`)
				body, _ = json.Marshal(fields)
				return body
			}
		}
		return next(ctx)
	}
	key, err := grid.With(scai.WithMiddleware(addPurpose)).CreateAPIKey(ctx, scaigrid.CreateAPIKeyRequest{Name: "ci"})
	fmt.Println(key.ID, err)
	// Output:
	// {"name":"ci","purpose":"automation"}
	// key_1 <nil>
}

// This deployment does not answer 404 for a user who is gone.
func ExampleWithMiddleware_refusal() {
	ctx := context.Background()
	grid, stop := deployment("GET /v1/users/usr_gone", `{"status":"error","error":{"code":"NO_SUCH_USER"}}`)
	defer stop()

	asNotFound := func(ctx context.Context, _ *scai.Call, next func(context.Context) error) error {
		err := next(ctx)
		if e, ok := errors.AsType[*scai.Error](err); ok && e.Code == "NO_SUCH_USER" {
			e.Status = http.StatusNotFound
		}
		return err
	}
	_, err := grid.With(scai.WithMiddleware(asNotFound)).GetUser(ctx, "usr_gone")
	fmt.Println(errors.Is(err, scai.ErrNotFound))
	// Output: true
}

// Do reaches a route that has no method.
func Example_do() {
	ctx := context.Background()
	grid, stop := deployment("GET /v1/rooms", `{"data":[{"id":"room_1"}]}`)
	defer stop()

	var reply struct {
		Data []struct {
			ID string `json:"id"`
		} `json:"data"`
	}
	err := grid.Do(ctx, http.MethodGet, "/v1/rooms?limit=10", nil, &reply)
	fmt.Println(reply.Data, err)
	// Output: [{room_1}] <nil>
}
