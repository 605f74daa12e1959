package scaigrid_test

import (
	"context"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"testing"
	"testing/synctest"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/scaigrid"
)

// servedBy returns a client of a handler that is on the network of a fake platform, with no socket.
func servedBy(t *testing.T, handler http.HandlerFunc, options ...scai.Option) *scaigrid.Client {
	t.Helper()
	p := mock.Start(t, mock.InMemory())
	options = append(options, scai.WithCredential(scai.StaticToken("tok")))
	return expect.Call(scaigrid.New(p.Serve(handler), p.Options(options...)...)).OK(t)
}

// pause reports false if the caller hangs up first.
func pause(r *http.Request, length time.Duration) bool {
	select {
	case <-r.Context().Done():
		return false
	case <-time.After(length):
		return true
	}
}

func inferences(ctx context.Context, grid *scaigrid.Client) []error {
	audio := scaigrid.TranscribeRequest{File: scai.File{Name: "a.wav", Content: []byte("a")}}
	speech, err := grid.Synthesize(ctx, scaigrid.SynthesizeRequest{})
	if err == nil {
		err = speech.Close()
	}
	return []error{
		err,
		expect.Call(grid.Chat(ctx, question)).Err(),
		expect.All(grid.StreamChat(ctx, question)).Err(),
		expect.Call(grid.SendSessionMessage(ctx, "s", scaigrid.SendSessionMessageRequest{})).Err(),
		expect.All(grid.StreamSessionMessage(ctx, "s", scaigrid.SendSessionMessageRequest{})).Err(),
		expect.Call(grid.Embed(ctx, scaigrid.EmbedRequest{})).Err(),
		expect.Call(grid.GenerateImages(ctx, scaigrid.GenerateImagesRequest{})).Err(),
		expect.Call(grid.Transcribe(ctx, audio)).Err(),
		expect.Call(grid.InvokeCore(ctx, "c", scaigrid.InvokeCoreRequest{})).Err(),
	}
}

func TestInferenceMayTakeTenMinutesUnlessTheClientHasATimeout(t *testing.T) {
	// The reply fits every operation of inferences.
	const reply = `{"data":{"execution_id":"e","output":1,"text":"a","choices":[{"message":{"content":"a"}}],
		"data":[{"index":0,"embedding":[1],"url":"https://a.example"}]}}`
	answerAfter := func(wait time.Duration) http.HandlerFunc {
		return func(w http.ResponseWriter, r *http.Request) {
			_, _ = io.Copy(io.Discard, r.Body)
			if !pause(r, wait) {
				return
			}
			if r.Header.Get("Accept") == "text/event-stream" {
				w.Header().Set("Content-Type", "text/event-stream")
				fmt.Fprint(w, piece("a"), done)
				return
			}
			fmt.Fprint(w, reply)
		}
	}
	synctest.Test(t, func(t *testing.T) {
		for _, err := range inferences(t.Context(), servedBy(t, answerAfter(9*time.Minute))) {
			expect.OK(t, err)
		}
		for _, grid := range []*scaigrid.Client{
			servedBy(t, answerAfter(11*time.Minute)),
			servedBy(t, answerAfter(90*time.Second), scai.WithTimeout(time.Minute)),
		} {
			for _, err := range inferences(t.Context(), grid) {
				expect.Is(t, err, context.DeadlineExceeded)
				expect.Says(t, err, "WithTimeout")
			}
		}
	})
}

func TestKeepAlivesCountAsLife(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		grid := servedBy(t, func(w http.ResponseWriter, r *http.Request) {
			w.Header().Set("Content-Type", "text/event-stream")
			for _, event := range []string{piece("a"), ": ping\n\n", ": ping\n\n", ": ping\n\n", piece("b") + done} {
				fmt.Fprint(w, event)
				w.(http.Flusher).Flush()
				pause(r, 4*time.Minute)
			}
		})
		expect.Equal(t, expect.Call(stream(t.Context(), grid)).OK(t), "a|b")
	})
}

func TestATimeoutIsADeadlineOnEveryProtocol(t *testing.T) {
	for _, http2 := range []bool{false, true} {
		server := httptest.NewUnstartedServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			_, _ = io.Copy(io.Discard, r.Body)
			if r.Header.Get("Accept") != "text/event-stream" {
				<-r.Context().Done()
				panic(http.ErrAbortHandler)
			}
			w.Header().Set("Content-Type", "text/event-stream")
			fmt.Fprint(w, piece("a"))
			w.(http.Flusher).Flush()
			<-r.Context().Done()
		}))
		server.EnableHTTP2 = http2
		server.StartTLS()
		t.Cleanup(server.Close)
		credential := scai.WithCredential(scai.StaticToken("tok"))
		grid := expect.Call(scaigrid.New(server.URL, scai.WithHTTPClient(server.Client()), credential)).OK(t)

		_, err := stream(t.Context(), grid.With(scai.WithIdleTimeout(20*time.Millisecond)))
		expect.Is(t, err, context.DeadlineExceeded)
		_, err = grid.With(scai.WithTimeout(20*time.Millisecond)).Chat(t.Context(), question)
		expect.Is(t, err, context.DeadlineExceeded)
	}
}
