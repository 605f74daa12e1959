package scaigrid_test

import (
	"context"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"net/http/httptrace"
	"runtime"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/scaigrid"
)

var question = scaigrid.ChatRequest{
	Model:    "m",
	Messages: []scaigrid.ChatMessage{{Role: scaigrid.ChatRoleUser, Content: "Capital?"}},
}

const done = "data: [DONE]\n\n"

func event(data string) string { return "data: " + data + "\n\n" }

func piece(text string) string { return event(`{"choices":[{"delta":{"content":"` + text + `"}}]}`) }

// stream returns the text of each chunk, joined by bars, and the last error.
func stream(ctx context.Context, grid *scaigrid.Client) (text string, last error) {
	var pieces []string
	for chunk, err := range grid.StreamChat(ctx, question) {
		last = err
		if err == nil {
			pieces = append(pieces, chunk.Text())
		}
	}
	return strings.Join(pieces, "|"), last
}

func TestAStreamYieldsTheAnswerAndNothingElse(t *testing.T) {
	long := strings.Repeat("x", 3<<20)
	for _, test := range []struct{ body, want string }{
		{piece("Be") + piece("rn") + done + piece("late"), "Be|rn"},
		{": ping\n\ndata:\n\nevent: progress\ndata: thinking\n\n" + piece("a") + done, "a"},
		{event(`{"id":7,"step":"search"}`) + event(`"hi"`) + piece("a") + done, "a"},
		{piece("a") + event(`{"choices":[],"usage":{"total_tokens":1}}`) + done, "a|"},
		{event(`{"error":null,"choices":[{"delta":{"content":"error"}}]}`) + done, "error"},
		{event(`{"type":"tool_step","status":"error"}`) + piece("a") + done, "a"},
		{piece("a") + "data: [DONE]", "a"},
		{piece("a") + event("[DONE] "), "a"},
		{piece(long) + done, long},
	} {
		grid, sent := script(t, "200 "+test.body)
		if got, err := stream(t.Context(), grid); err != nil || got != test.want {
			t.Errorf("%.80q: got %.80q and %v", test.body, got, err)
		}
		expect.Equal(t, *sent, []string{
			`POST /v1/inference/chat Bearer tok {"messages":[{"content":"Capital?","role":"user"}],"model":"m","stream":true}`,
		})
	}
}

func TestAStreamThatFailsOrIsCutIsAnError(t *testing.T) {
	const named = "event: error\n"
	for _, test := range []struct{ ending, want string }{
		{named + event(`{"code":"BACKEND_TIMEOUT","message":"slow"}`) + done, "StreamChat: 504 BACKEND_TIMEOUT: slow"},
		{named + event(`{"code":"NEW"}`) + done, "200 NEW: the stream reported a failure"},
		{event(`{"error":{"code":"BACKEND_RATE_LIMITED"}}`) + done, "429 BACKEND_RATE_LIMITED"},
		{event(`{"choices":[{"delta":{"content":"b"}}],"error":{"code":"BACKEND_ERROR"}}`) + done, "502 BACKEND_ERROR"},
		{event(`{"error":"overloaded","choices":[{"delta":{},"finish_reason":"error"}]}`) + done, "overloaded"},
		{named + "\n" + done, "the stream reported a failure"},
		{event(`{"status":"error","code":"BACKEND_ERROR"}`) + done, "502 BACKEND_ERROR"},
		{event(`{"type":"error","message":"overloaded"}`) + done, "overloaded"},
		{event(`{"object":"error","choices":[{"delta":{"content":"b"}}]}`) + done, "reported a failure"},
		{event(`{"choices":[{"delta":{"content":"b"},"error":"overloaded"}]}`) + done, "overloaded"},
		{event(`{"choices":[{"delta":{},"error":{"code":"BACKEND_ERROR"}}]}`) + done, "502 BACKEND_ERROR"},
		{event(`{"choices":[{"delta":{"content":"b"},"finish_reason":"error"}]}`) + done, "reported a failure"},
		{event(`{"choices":"no"}`) + done, scai.CodeUnexpectedReply},
		{event(`{"choi`) + done, scai.CodeUnexpectedReply},
		{"", "incomplete: unexpected EOF"},
		{strings.TrimSpace(piece("b")), "incomplete: unexpected EOF"},
		{piece(strings.Repeat("x", 32<<20)), "too large: the limit is 32 MiB"},
	} {
		grid, sent := script(t, "200 "+piece("a")+test.ending)
		got, err := stream(t.Context(), grid)
		expect.Says(t, err, test.want)
		expect.Equal(t, got, "a")
		expect.Equal(t, len(*sent), 1)
	}
}

func TestAnAnswerThatReportsAFailureIsAnError(t *testing.T) {
	const half = `"message":{"content":"b"}`
	for _, test := range []struct{ reply, want string }{
		{`{"data":{"choices":[{` + half + `}],"error":{"code":"BACKEND_ERROR"}}}`, "BACKEND_ERROR"},
		{`{"data":{"choices":[{` + half + `}]},"error":{"code":"BACKEND_ERROR"}}`, "BACKEND_ERROR"},
		{`{"data":{"choices":[{` + half + `,"error":"overloaded"}]}}`, "overloaded"},
		{`{"data":{"choices":[{` + half + `,"finish_reason":"error"}]}}`, "the reply reported a failure"},
		{`{"id":"x","choices":[{` + half + `}],"error":"overloaded"}`, "overloaded"},
	} {
		grid, _ := script(t, "200 "+test.reply, "200 "+test.reply)
		_, err := grid.Chat(t.Context(), question)
		expect.Says(t, err, test.want)
		_, err = grid.SendSessionMessage(t.Context(), "ses_1", scaigrid.SendSessionMessageRequest{Content: "hi"})
		expect.Says(t, err, test.want)
	}
}

func TestTheWordErrorAloneFailsNoCall(t *testing.T) {
	grid, _ := script(t,
		`200 {"data":{"choices":[{"message":{"content":"error"},"error":null}],"error":null}}`,
		`200 {"data":{"id":"core_1","status":"error","error":"it crashed"}}`,
	)
	expect.Equal(t, expect.Call(grid.Chat(t.Context(), question)).OK(t).Text(), "error")
	expect.Equal(t, expect.Call(grid.GetCore(t.Context(), "core_1")).OK(t).Status, "error")
}

func TestAStreamWithNoAnswerIsAnErrorUnlessAHandlerAcceptsIt(t *testing.T) {
	accept := scai.WithDriftHandler(func(context.Context, scai.Drift) scai.Verdict { return scai.VerdictAccept })
	for _, events := range []string{
		"",
		event(`{"output":"hi"}`),
		event(`{"choices":[],"usage":{"total_tokens":1}}`),
		event(`{"choices":[{"text":"hi"}]}`),
		event(`{"choices":[{"message":{"content":"hi"},"finish_reason":"stop"}]}`),
		event(`{"choices":[null]}`),
	} {
		grid, _ := script(t, "200 "+events+done)
		refusal := expect.All(grid.StreamChat(t.Context(), question)).Refused(t, 200, scai.CodeUnexpectedReply)
		expect.Contains(t, refusal.Message, "choices")
		expect.All(grid.With(accept).StreamChat(t.Context(), question)).OK(t)
	}
	grid, _ := script(t, `200 {"data":{"choices":[]}}`)
	expect.All(grid.StreamChat(t.Context(), question)).Refused(t, 200, scai.CodeUnexpectedReply)
}

func TestAStreamEndsWithSilenceOrItsContextButNotWithLength(t *testing.T) {
	for name, test := range map[string]struct {
		pause     time.Duration
		options   []scai.Option
		want, why string
	}{
		"a long answer":  {pause: 4 * time.Minute, want: "a|a|a|a|a|a|a", why: "deadline exceeded"},
		"silence":        {pause: 6 * time.Minute, want: "a", why: "WithIdleTimeout"},
		"a longer limit": {10 * time.Minute, []scai.Option{scai.WithIdleTimeout(time.Hour)}, "a|a|a", "deadline exceeded"},
	} {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				p := mock.Start(t, mock.InMemory())
				p.ScriptModel("m", func(ctx context.Context, _ mock.Prompt, say func(string)) error {
					for {
						say("a")
						select {
						case <-ctx.Done():
							return nil
						case <-time.After(test.pause):
						}
					}
				})
				ctx, cancel := context.WithTimeout(t.Context(), 25*time.Minute)
				defer cancel()
				got, err := stream(ctx, p.Grid("usr_bob").With(test.options...))
				expect.Equal(t, got, test.want)
				expect.Is(t, err, context.DeadlineExceeded)
				expect.Says(t, err, test.why)
			})
		})
	}
}

func TestAStreamEndsAtDoneAndItsConnectionIsReused(t *testing.T) {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		_, _ = io.Copy(io.Discard, r.Body)
		w.Header().Set("Content-Type", "text/event-stream")
		fmt.Fprint(w, piece("a"), done)
		w.(http.Flusher).Flush()
		if r.Header.Get("Linger") != "" {
			<-r.Context().Done()
		}
	}))
	defer server.Close()
	credential := scai.WithCredential(scai.StaticToken("tok"))
	grid := expect.Call(scaigrid.New(server.URL, scai.WithHTTPClient(server.Client()), credential)).OK(t)
	reused := false
	ctx := httptrace.WithClientTrace(t.Context(), &httptrace.ClientTrace{
		GotConn: func(c httptrace.GotConnInfo) { reused = reused || c.Reused },
	})
	lingering := grid.With(scai.WithHeader("Linger", "1"))
	passOn := func(ctx context.Context, _ *scai.Call, next func(context.Context) error) error { return next(ctx) }
	for _, client := range []*scaigrid.Client{grid, grid, grid, lingering, lingering.With(scai.WithMiddleware(passOn))} {
		expect.Equal(t, expect.Call(stream(ctx, client)).OK(t), "a")
	}
	expect.Equal(t, reused, true)
}

func TestAMiddlewareThatEndsItsGoroutineFailsTheStream(t *testing.T) {
	exit := func(context.Context, *scai.Call, func(context.Context) error) error {
		runtime.Goexit()
		return nil
	}
	grid, _ := script(t)
	expect.Says(t, expect.Call(stream(t.Context(), grid.With(scai.WithMiddleware(exit)))).Err(), "ended its goroutine")
}
