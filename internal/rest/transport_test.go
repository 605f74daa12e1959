package rest_test

import (
	"compress/gzip"
	"context"
	"crypto/tls"
	"io"
	"log"
	"net"
	"net/http"
	"net/http/cookiejar"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/scaigrid"
	"github.com/scai-go/scai/scaivault"
)

const lastEvent = "data: [DONE]\n\n"

func streaming(wait time.Duration) roundTripper {
	return func(r *http.Request) (*http.Response, error) {
		body, writer := io.Pipe()
		go func() {
			select {
			case <-time.After(wait):
				_, _ = io.WriteString(writer, `data: {"choices":[{"delta":{"content":"a"}}]}`+"\n\n"+lastEvent)
			case <-r.Context().Done():
			}
			writer.CloseWithError(r.Context().Err())
		}()
		header := http.Header{"Content-Type": {"text/event-stream"}}
		return &http.Response{StatusCode: http.StatusOK, Header: header, Body: body}, nil
	}
}

func readStream(t *testing.T, options ...scai.Option) error {
	grid := expect.Call(scaigrid.New("https://h.example", quick(options...)...)).OK(t)
	return failure(scaigrid.CollectChat(grid.StreamChat(t.Context(), scaigrid.ChatRequest{Model: "m"})))
}

// A bubble fails if a goroutine is still waiting when its test ends.
func TestTheTimeoutOfAnHTTPClientLeavesNoGoroutine(t *testing.T) {
	for _, status := range []int{200, 404, 503} {
		synctest.Test(t, func(t *testing.T) {
			answer := roundTripper(func(*http.Request) (*http.Response, error) {
				return &http.Response{StatusCode: status, Body: io.NopCloser(strings.NewReader(good))}, nil
			})
			own := scai.WithHTTPClient(&http.Client{Transport: answer, Timeout: time.Hour})
			err := services[0].at(t, "https://h.example", own).read(t.Context(), "x")
			expect.Equal(t, err == nil, status == 200)
		})
	}
	synctest.Test(t, func(t *testing.T) {
		own := scai.WithHTTPClient(&http.Client{Transport: streaming(time.Second), Timeout: time.Hour})
		expect.OK(t, readStream(t, own))
	})
}

func TestNoTimeoutAlsoLiftsTheIdleTimeoutUnlessThatIsSet(t *testing.T) {
	tests := map[string]struct {
		options []scai.Option
		fails   bool
	}{
		"defaults":           {nil, true},
		"no timeout":         {[]scai.Option{scai.WithTimeout(0)}, false},
		"an idle timeout":    {[]scai.Option{scai.WithIdleTimeout(time.Minute), scai.WithTimeout(0)}, true},
		"a timeout set back": {[]scai.Option{scai.WithTimeout(0), scai.WithTimeout(time.Second)}, true},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				slow := scai.WithHTTPClient(&http.Client{Transport: streaming(time.Hour)})
				err := readStream(t, append(test.options, slow)...)
				expect.Equal(t, err != nil, test.fails)
			})
		})
	}
}

func TestARetrySendsOnlyTheNewestCookies(t *testing.T) {
	server := serve(t, reply(503, "", "Set-Cookie", "route=a"), reply(503, "", "Set-Cookie", "route=b"), reply(200, good))
	jar := expect.Call(cookiejar.New(nil)).OK(t)
	c := services[0].at(t, server.URL, scai.WithHTTPClient(&http.Client{Jar: jar}), scai.WithHeader("Cookie", "own=1"))
	expect.OK(t, c.read(t.Context(), "x"))
	cookies := server.seen(func(r *http.Request) string { return strings.Join(r.Header.Values("Cookie"), " and ") })
	expect.Equal(t, cookies, []string{"own=1", "own=1; route=a", "own=1; route=b"})
}

func TestAcceptEncodingWorksOrIsRejected(t *testing.T) {
	server := serve(t, func(w http.ResponseWriter, r *http.Request) {
		if r.Header.Get("Accept-Encoding") != "gzip" {
			reply(200, good)(w, r)
			return
		}
		w.Header().Set("Content-Encoding", "gzip")
		compressed := gzip.NewWriter(w)
		_, _ = io.WriteString(compressed, good)
		_ = compressed.Close()
	})
	for _, value := range []string{"gzip", "identity"} {
		expect.OK(t, services[0].at(t, server.URL, scai.WithHeader("accept-encoding", value)).read(t.Context(), "x"))
	}
	sent := server.seen(func(r *http.Request) string { return r.Header.Get("Accept-Encoding") })
	expect.Equal(t, sent, []string{"gzip", "identity"})
	expect.Says(t, failure(services[0].build(server.URL, scai.WithHeader("Accept-Encoding", "br"))), "identity")
}

func TestARedirectIsFollowedOnlyIfItKeepsTheMethod(t *testing.T) {
	for status, followed := range map[int]bool{301: false, 302: false, 303: false, 307: true, 308: true} {
		server := serve(t, func(w http.ResponseWriter, r *http.Request) {
			local := r.Context().Value(http.LocalAddrContextKey).(net.Addr)
			reply(status, "", "Location", "http://"+local.String()+"/moved")(w, r)
		}, reply(200, good))
		err := services[0].at(t, server.URL, scai.WithHeader("Host", "inner.example")).write(t.Context())

		want := []string{"PUT inner.example"}
		if followed {
			want = append(want, want[0])
		}
		expect.Equal(t, server.seen(func(r *http.Request) string { return r.Method + " " + r.Host }), want)
		expect.Equal(t, err == nil, followed)
		if !followed {
			expect.Says(t, err, "the redirect was not followed", "fix: use the service's own address")
		}
	}
}

func TestASecretThatIsNotUTF8IsNeverSent(t *testing.T) {
	server := serve(t, reply(200, good))
	hook := scaivault.CreateWebhookRequest{URL: "https://h.example", Secret: scai.NewSecret("a\xffb")}
	expect.Says(t, failure(clientOf(t, scaivault.New, server).CreateWebhook(t.Context(), hook)), "not valid UTF-8")
	expect.Equal(t, server.count(), 0)
}

// link is a connection that can die without either end being told.
type link struct {
	net.Conn
	dead atomic.Bool
}

func (l *link) Write(p []byte) (int, error) {
	if l.dead.Load() {
		return len(p), nil
	}
	return l.Conn.Write(p)
}

// pipes is a listener in memory, so that its connections work on a bubble's clock.
type pipes struct {
	net.Listener
	accepted chan net.Conn
	links    []*link
}

func (p *pipes) Accept() (net.Conn, error) {
	conn, open := <-p.accepted
	if !open {
		return nil, net.ErrClosed
	}
	return conn, nil
}

func (p *pipes) Close() error { return nil }

func (p *pipes) Addr() net.Addr { return &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1), Port: 443} }

func (p *pipes) dial(context.Context, string, string) (net.Conn, error) {
	near, far := net.Pipe()
	p.accepted <- far
	p.links = append(p.links, &link{Conn: near})
	return p.links[len(p.links)-1], nil
}

// serveHTTP2 starts a server in memory, and returns a transport that trusts its certificate.
func serveHTTP2(t *testing.T, handler http.HandlerFunc) (*pipes, *http.Transport) {
	listener := &pipes{accepted: make(chan net.Conn)}
	server := &httptest.Server{Listener: listener, EnableHTTP2: true, Config: &http.Server{Handler: handler}}
	server.StartTLS()
	transport := server.Client().Transport.(*http.Transport)
	transport.DialContext = listener.dial
	t.Cleanup(func() {
		for _, link := range listener.links {
			_ = link.Close()
		}
		close(listener.accepted)
		server.Close()
	})
	return listener, transport
}

func TestARetryLeavesADeadHTTP2Connection(t *testing.T) {
	tests := map[string]struct {
		wrap     func(*http.Transport) http.RoundTripper
		attempts int
	}{
		"a plain transport":   {func(t *http.Transport) http.RoundTripper { return t }, 2},
		"a wrapped transport": {func(t *http.Transport) http.RoundTripper { return roundTripper(t.RoundTrip) }, 3},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				network, transport := serveHTTP2(t, reply(200, good))
				own := scai.WithHTTPClient(&http.Client{Transport: test.wrap(transport)})
				c := services[0].at(t, "https://127.0.0.1", own, scai.WithRetry(scai.Retry{MaxAttempts: test.attempts}))
				expect.OK(t, c.read(t.Context(), "x"))
				network.links[0].dead.Store(true)
				expect.OK(t, c.read(t.Context(), "x"))
			})
		})
	}
}

func TestATimeoutDoesNotInterruptOtherCallsOnItsConnection(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		_, transport := serveHTTP2(t, func(w http.ResponseWriter, r *http.Request) {
			select {
			case <-time.After(30 * time.Second):
				reply(200, good)(w, r)
			case <-r.Context().Done():
			}
		})
		own := scai.WithHTTPClient(&http.Client{Transport: transport})
		written := make(chan error)
		go func() { written <- services[0].at(t, "https://127.0.0.1", own).write(t.Context()) }()
		synctest.Wait()

		hasty := services[0].at(t, "https://127.0.0.1", own, scai.WithTimeout(time.Second))
		expect.Is(t, hasty.read(t.Context(), "x"), context.DeadlineExceeded)
		expect.OK(t, <-written)
	})
}

func TestAWriteIsRetriedAfterAFailedHandshake(t *testing.T) {
	eachService(t, func(t *testing.T, s service) {
		var handshakes, writes atomic.Int64
		server := httptest.NewUnstartedServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			writes.Add(1)
			reply(200, good)(w, r)
		}))
		server.TLS = &tls.Config{GetConfigForClient: func(hello *tls.ClientHelloInfo) (*tls.Config, error) {
			if handshakes.Add(1) == 1 {
				return nil, hello.Conn.Close()
			}
			return nil, nil
		}}
		server.Config.ErrorLog = log.New(io.Discard, "", 0)
		server.StartTLS()
		defer server.Close()

		expect.OK(t, s.at(t, server.URL, scai.WithHTTPClient(server.Client())).write(t.Context()))
		expect.Equal(t, []int64{handshakes.Load(), writes.Load()}, []int64{2, 1})
	})
}

func TestAWriteIsRetriedIfAnotherKindOfTransportCouldNotConnect(t *testing.T) {
	for op, want := range map[string]int{"dial": 4, "proxyconnect": 4, "write": 1} {
		t.Run(op, func(t *testing.T) {
			attempts := 0
			failing := roundTripper(func(*http.Request) (*http.Response, error) {
				attempts++
				return nil, &net.OpError{Op: op, Err: net.ErrClosed}
			})
			c := services[0].at(t, "https://h.example", scai.WithHTTPClient(&http.Client{Transport: failing}))
			expect.Is(t, c.write(t.Context()), net.ErrClosed)
			expect.Equal(t, attempts, want)
		})
	}
}

func TestATransportGetsAHostInTheRequestAndNotAmongTheHeaders(t *testing.T) {
	var got []string
	record := inMemory(func(w http.ResponseWriter, r *http.Request) {
		got = append([]string{r.Host}, r.Header["Host"]...)
		reply(200, good)(w, r)
	})
	c := services[0].at(t, "https://h.example", record, scai.WithHeader("Host", "inner.example"))
	expect.OK(t, c.read(t.Context(), "x"))
	expect.Equal(t, got, []string{"inner.example"})
}
