package authchain_test

import (
	"errors"
	"io"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"strings"
	"testing"
	"testing/synctest"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/authchain"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
)

func TestAReverseProxyRecoversFromARotation(t *testing.T) {
	p := mock.Start(t)
	chain := chainOnARevokedKey(t, p)
	expect.OK(t, p.Chain().AsService().StoreGridKey(t.Context(), globex, newKey(t, p, "usr_dave").Key, ""))
	proxy := httputil.NewSingleHostReverseProxy(expect.Call(url.Parse(p.URL(mock.Grid))).OK(t))
	proxy.Transport = chain.Transport()
	front := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		proxy.ServeHTTP(w, r.WithContext(authchain.WithTenant(r.Context(), globex)))
	}))
	defer front.Close()

	resp, err := http.Post(front.URL+"/oai/v1/chat/completions", "application/json", strings.NewReader(chatBody))
	expect.OK(t, err)
	defer resp.Body.Close()
	expect.Equal(t, resp.StatusCode, http.StatusOK)
}

// lentTo returns a chain's transport over another, for a user whose token "old" renews to "new".
func lentTo(t *testing.T, wrapped http.RoundTripper, body io.Reader) (http.RoundTripper, *http.Request) {
	chain := expect.Call(authchain.New(authchain.Config{
		GridURL: simulatedGrid,
		Options: []scai.Option{scai.WithHTTPClient(&http.Client{Transport: wrapped})},
	})).OK(t)
	ctx := authchain.WithUserCredential(t.Context(), &swapped{token: "old", next: "new", onRenewal: true})
	return chain.Transport(), expect.Call(http.NewRequestWithContext(ctx, http.MethodPost, simulatedGrid, body)).OK(t)
}

func TestABodyThatIsStillBeingReadIsSentAgainWhole(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		source, writer := io.Pipe()
		go func() { _, _ = io.WriteString(writer, "one ") }()
		var received []byte
		transport, req := lentTo(t, roundTripper(func(r *http.Request) (*http.Response, error) {
			if r.Header.Get("Authorization") == "Bearer old" {
				go func() {
					_, err := io.ReadAll(r.Body)
					expect.Says(t, errors.Join(err, r.Body.Close()), "sent again")
				}()
				synctest.Wait() // That reader is now waiting for the second part.
				return &http.Response{StatusCode: http.StatusUnauthorized, Body: http.NoBody}, nil
			}
			expect.Call(io.WriteString(writer, "two ")).OK(t)
			synctest.Wait()
			go func() {
				_, err := io.WriteString(writer, "three")
				writer.CloseWithError(err)
			}()
			received = expect.Call(io.ReadAll(r.Body)).OK(t)
			return &http.Response{StatusCode: http.StatusOK, Body: http.NoBody}, r.Body.Close()
		}), source)
		resp, err := transport.RoundTrip(req)
		expect.OK(t, errors.Join(err, resp.Body.Close()))
		expect.Equal(t, string(received), "one two three")
		expect.Is(t, expect.Call(source.Read(nil)).Err(), io.ErrClosedPipe)
	})
}

// fullTransport has the optional methods of an http.Transport.
type fullTransport struct {
	roundTripper
	closes    int
	cancelled *http.Request
}

func (f *fullTransport) CloseIdleConnections() { f.closes++ }

func (f *fullTransport) CancelRequest(req *http.Request) { f.cancelled = req }

func TestTheTransportPassesOnOptionalMethods(t *testing.T) {
	wrapped := new(fullTransport)
	transport, req := lentTo(t, wrapped, nil)
	(&http.Client{Transport: transport}).CloseIdleConnections()
	expect.Equal(t, wrapped.closes, 1)

	canceller := transport.(interface{ CancelRequest(*http.Request) })
	wrapped.roundTripper = func(sent *http.Request) (*http.Response, error) {
		canceller.CancelRequest(req)
		expect.Equal(t, wrapped.cancelled == sent, true)
		return nil, io.EOF
	}
	_, err := transport.RoundTrip(req) //nolint:bodyclose // There is no response.
	expect.Is(t, err, io.EOF)

	wrapped.cancelled = nil
	canceller.CancelRequest(req)
	expect.Equal(t, wrapped.cancelled == nil, true)
}
