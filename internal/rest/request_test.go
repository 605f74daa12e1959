package rest_test

import (
	"io"
	"net/http"
	"net/http/cookiejar"
	"strings"
	"testing"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/scaisend"
	"github.com/scai-go/scai/scaivault"
)

func TestAHeaderIsHonouredOrRefused(t *testing.T) {
	eachService(t, func(t *testing.T, s service) {
		server := serve(t, reply(200, good))
		c := s.at(t, server.URL,
			scai.WithHeader("host", "inner.example"),
			scai.WithHeader("Accept", "application/vnd.a+json"),
			scai.WithHeader("Content-Type", "application/vnd.b+json"),
			scai.WithHeader("X-Gone", "1"),
			scai.WithHeader("X-Gone", ""),
		)
		expect.OK(t, c.write(t.Context()))
		sent := server.requests[0]
		expect.Equal(t, sent.Host, "inner.example")
		expect.Equal(t, sent.Header.Get("Accept"), "application/vnd.a+json")
		expect.Equal(t, sent.Header.Get("Content-Type"), "application/vnd.b+json")
		expect.Equal(t, sent.Header.Values("X-Gone"), nil)

		for _, name := range []string{"Content-Length", "Transfer-Encoding", "Trailer", "Authorization"} {
			expect.Says(t, failure(s.build(server.URL, scai.WithHeader(name, "1"))), "WithHeader", name)
		}
	})
}

func TestACookieJarAddsToTheHeaders(t *testing.T) {
	server := serve(t, reply(200, good, "Set-Cookie", "route=b"))
	jar := expect.Call(cookiejar.New(nil)).OK(t)
	c := services[0].at(t, server.URL, scai.WithHTTPClient(&http.Client{Jar: jar}), scai.WithHeader("Cookie", "own=a"))
	expect.OK(t, c.read(t.Context(), "x"))
	expect.OK(t, c.read(t.Context(), "x"))
	cookies := func(r *http.Request) string { return strings.Join(r.Header.Values("Cookie"), " and ") }
	expect.OK(t, services[0].at(t, server.URL).read(t.Context(), "x")) // Another client gets neither.
	expect.Equal(t, server.seen(cookies), []string{"own=a", "own=a; route=b", ""})
}

func TestAnUnsetValueIsNeverSent(t *testing.T) {
	var sent string
	record := inMemory(func(w http.ResponseWriter, r *http.Request) {
		sent = r.URL.RawQuery
		if r.Body != nil {
			body, _ := io.ReadAll(r.Body)
			sent += string(body)
		}
		w.WriteHeader(http.StatusNotFound)
	})
	vault := expect.Call(scaivault.New("https://h.example", quick(record)...)).OK(t)
	zoned := scai.Time{Time: time.Time{}.In(time.FixedZone("", 3600))}

	since := &scaivault.ListAuditEntriesParams{From: zoned}
	expect.Is(t, failure(vault.ListAuditEntries(t.Context(), since)), scai.ErrNotFound)
	expect.Equal(t, sent, "")

	binding := scaivault.CreateBindingRequest{IdentityType: "user", IdentityID: "usr_1", ExpiresAt: zoned}
	expect.Is(t, failure(vault.CreateBinding(t.Context(), "pol_1", binding)), scai.ErrNotFound)
	expect.Equal(t, strings.Contains(sent, "expires_at"), false)

	var none *scaivault.CreateBindingRequest
	expect.Is(t, vault.Do(t.Context(), http.MethodPost, "/things", none, nil), scai.ErrNotFound)
	expect.Equal(t, sent, "")
}

func TestAnUploadIsRepeatedOnlyIfItsReaderCanBe(t *testing.T) {
	const content = "the file's content"
	tests := map[string]struct {
		file    scai.File
		uploads int
	}{
		"bytes":        {scai.File{Name: "a", Content: []byte(content)}, 2},
		"like a file":  {scai.File{Name: "a", Reader: strings.NewReader(content)}, 2},
		"a plain pipe": {scai.File{Name: "a", Reader: io.MultiReader(strings.NewReader(content))}, 1},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			uploads := 0
			limited := inMemory(func(w http.ResponseWriter, r *http.Request) {
				body, _ := io.ReadAll(r.Body)
				expect.Contains(t, string(body), content)
				uploads++
				w.WriteHeader(http.StatusTooManyRequests)
			})
			twice := scai.WithRetry(scai.Retry{MaxAttempts: 2, MinWait: 1})
			send := expect.Call(scaisend.New("https://h.example", quick(limited, twice)...)).OK(t)
			err := failure(send.CreateImage(t.Context(), scaisend.CreateImageRequest{File: test.file}))
			expect.Is(t, err, scai.ErrRateLimited)
			expect.Equal(t, uploads, test.uploads)
		})
	}
}
