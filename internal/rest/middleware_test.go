package rest_test

import (
	"bytes"
	"context"
	"errors"
	"io"
	"net/http"
	"testing"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/scaigrid"
	"github.com/scai-go/scai/scaikey"
)

// before runs change ahead of each call.
func before(change func(*scai.Call)) scai.Option {
	return scai.WithMiddleware(func(ctx context.Context, call *scai.Call, next func(context.Context) error) error {
		change(call)
		return next(ctx)
	})
}

// after runs look when each call has ended.
func after(look func(scai.Call, error)) scai.Option {
	return scai.WithMiddleware(func(ctx context.Context, call *scai.Call, next func(context.Context) error) error {
		err := next(ctx)
		look(*call, err)
		return err
	})
}

func replace(old, with string) func([]byte) []byte {
	return func(body []byte) []byte { return bytes.ReplaceAll(body, []byte(old), []byte(with)) }
}

func TestMiddlewareSeesTheWholeCall(t *testing.T) {
	eachService(t, func(t *testing.T, s service) {
		var calls []scai.Call
		var failure error
		server := serve(t, reply(503, ""), reply(404, "", "X-Request-ID", "req_1"))
		c := s.at(t, server.URL, after(func(call scai.Call, err error) {
			calls = append(calls, call)
			failure = err
		}))
		expect.Is(t, c.read(t.Context(), "a b"), scai.ErrNotFound)

		expect.Is(t, failure, scai.ErrNotFound)
		expect.Equal(t, len(calls), 1)
		expect.Equal(t, calls[0].Operation.Service, s.name)
		expect.Contains(t, calls[0].Operation.Route, s.readPath+"{")
		expect.Equal(t, calls[0].Path, s.readPath+"a%20b")
		expect.Equal(t, calls[0].Attempts, 2)
		expect.Equal(t, calls[0].Status, 404)
		expect.Equal(t, calls[0].RequestID, "req_1")
	})
}

func TestMiddlewareAndHooksStack(t *testing.T) {
	var order []string
	layer := func(name string) []scai.Option {
		return []scai.Option{
			before(func(*scai.Call) { order = append(order, name+" before") }),
			after(func(scai.Call, error) { order = append(order, name+" after") }),
			scai.WithResponseHook(func(scai.Response) { order = append(order, name+" hook") }),
		}
	}
	key := answering(t, scaikey.New, 200, good, layer("client")...)
	expect.Call(key.With(layer("call")...).GetUser(t.Context(), "x")).OK(t)
	expect.Equal(t, order, []string{
		"client before", "call before", "client hook", "call hook", "call after", "client after",
	})
}

func TestMiddlewareMendsARequestAndItsReply(t *testing.T) {
	var sent string
	handler := func(w http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body)
		sent = r.Method + " " + r.URL.RequestURI() + " " + r.Header.Get("X-Region") + " " + string(body)
		_, _ = io.WriteString(w, `{"uid":"grp_1"}`)
	}
	outer := before(func(call *scai.Call) {
		call.Method = http.MethodPut
		call.Path = "/v2/teams"
		call.Query.Set("force", "true")
		call.Header.Set("X-Region", "eu")
		call.EditRequest = replace(`"name"`, `"label"`)
		call.EditReply = replace(`"key"`, `"id"`)
	})
	inner := before(func(call *scai.Call) {
		call.EditRequest = replace(`"label"`, `"title"`)
		call.EditReply = replace(`"uid"`, `"key"`)
	})
	key := expect.Call(scaikey.New("https://h.example/base", quick(inMemory(handler), outer, inner)...)).OK(t)

	group := expect.Call(key.CreateGroup(t.Context(), scaikey.CreateGroupRequest{Name: "devs"})).OK(t)
	expect.Equal(t, group.ID, "grp_1")
	expect.Contains(t, sent, "PUT /base/v2/teams?force=true eu ", `"title":"devs"`)
}

func TestMiddlewareCannotLeaveTheServiceOrHideAFailure(t *testing.T) {
	type next = func(context.Context) error
	tests := map[string]struct {
		option   scai.Option
		want     string
		requests int
	}{
		"another host":   {before(func(call *scai.Call) { call.Path = "https://other.example/x" }), "Call.Path", 0},
		"a way up":       {before(func(call *scai.Call) { call.Path = "/a/../../x" }), "Call.Path", 0},
		"another bearer": {before(func(call *scai.Call) { call.Header.Set("Authorization", "x") }), "Call.Header", 0},
		"no next": {
			scai.WithMiddleware(func(context.Context, *scai.Call, next) error { return nil }),
			"without calling next", 0,
		},
		"a dropped error": {
			scai.WithMiddleware(func(ctx context.Context, _ *scai.Call, send next) error {
				_ = send(ctx)
				return nil
			}),
			"404", 1,
		},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			server := serve(t, reply(404, ""))
			expect.Says(t, services[0].at(t, server.URL, test.option).read(t.Context(), "x"), test.want)
			expect.Equal(t, server.count(), test.requests)
		})
	}
}

func TestMiddlewareMayTryAnotherRouteAfterAFailure(t *testing.T) {
	fallBack := func(ctx context.Context, call *scai.Call, next func(context.Context) error) error {
		if err := next(ctx); !errors.Is(err, scai.ErrNotFound) {
			return err
		}
		call.Path = "/v2" + call.Path
		return next(ctx)
	}
	eachService(t, func(t *testing.T, s service) {
		server := serve(t, reply(404, ""), reply(200, good))
		expect.OK(t, s.at(t, server.URL, scai.WithMiddleware(fallBack)).read(t.Context(), "x"))
		expect.Equal(t, server.seen(target), []string{s.readPath + "x", "/v2" + s.readPath + "x"})
	})
}

func TestMiddlewareWrapsEachPageAlike(t *testing.T) {
	server := serve(t, reply(200, `{"items":[{"id":"a"}],"total":2}`), reply(200, `{"items":[{"id":"b"}],"total":2}`))
	move := before(func(call *scai.Call) {
		call.Path = "/v2" + call.Path
		call.Query.Add("all", "1")
	})
	key := expect.Call(scaikey.New(server.URL, quick(move)...)).OK(t)
	expect.Equal(t, len(expect.All(key.AllUsers(t.Context(), nil)).OK(t)), 2)
	expect.Equal(t, server.seen(target), []string{
		"/v2/api/v1/admin/users/?all=1", "/v2/api/v1/admin/users/?all=1&page=2",
	})
}

func TestMiddlewareLastsAsLongAsAStream(t *testing.T) {
	const chunk = `data: {"choices":[{"delta":{"text":"hi"}}]}` + "\n\n"
	for ending, wantsError := range map[string]bool{"data: [DONE]\n\n": false, "": true} {
		var outcomes []error
		grid := expect.Call(scaigrid.New("https://h.example", quick(
			inMemory(reply(200, chunk+chunk+ending, "Content-Type", "text/event-stream")),
			after(func(_ scai.Call, err error) { outcomes = append(outcomes, err) }),
			before(func(call *scai.Call) { call.EditReply = replace(`"text"`, `"content"`) }),
		)...)).OK(t)

		var text string
		for chunk, err := range grid.StreamChat(t.Context(), scaigrid.ChatRequest{}) {
			if err == nil {
				text += chunk.Text()
				expect.Equal(t, len(outcomes), 0)
			}
		}
		expect.Equal(t, text, "hihi")
		expect.Equal(t, len(outcomes), 1)
		expect.Equal(t, outcomes[0] != nil, wantsError)
	}
}

func TestATransportCanReadTheOperation(t *testing.T) {
	var seen scai.Operation
	handler := func(w http.ResponseWriter, r *http.Request) {
		seen, _ = scai.OperationFromContext(r.Context())
		_, _ = io.WriteString(w, good)
	}
	grid := expect.Call(scaigrid.New("https://h.example", quick(inMemory(handler))...)).OK(t)
	expect.Call(grid.GetUser(t.Context(), "usr_1")).OK(t)
	expect.Equal(t, seen, scai.Operation{Service: "scaigrid", Name: "GetUser", Route: "/v1/users/{user_id}"})

	_, found := scai.OperationFromContext(t.Context())
	expect.Equal(t, found, false)
}
