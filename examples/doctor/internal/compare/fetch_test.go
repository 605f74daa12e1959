package compare_test

import (
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/scai-go/scai/examples/doctor/internal/compare"
	"github.com/scai-go/scai/internal/dev/expect"
)

func serve(t *testing.T, routes map[string]http.HandlerFunc) string {
	mux := http.NewServeMux()
	for pattern, handler := range routes {
		mux.Handle(pattern, handler)
	}
	server := httptest.NewServer(mux)
	t.Cleanup(server.Close)
	return server.URL
}

func answer(body string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) { _, _ = io.WriteString(w, body) }
}

func TestFetch(t *testing.T) {
	document := answer(string(replying(`{}`, ``)))
	elsewhere := serve(t, map[string]http.HandlerFunc{
		"/": func(http.ResponseWriter, *http.Request) { t.Error("a redirect to another origin was followed") },
	})
	endless := func(w http.ResponseWriter, _ *http.Request) {
		for spaces := strings.Repeat(" ", 1<<16); ; {
			if _, err := io.WriteString(w, spaces); err != nil {
				return
			}
		}
	}
	const absent = "none is served"
	type routes = map[string]http.HandlerFunc
	tests := []struct {
		name, base string
		routes     routes
		want       string
	}{
		{"at the root", "/", routes{"/openapi.json": document}, ""},
		{"under the base URL's prefix", "/flow", routes{"/flow/openapi.json": document}, ""},
		{"above ScaiFlow's /api/v1", "/api/v1", routes{"/openapi.json": document}, ""},
		{"under /api, behind a web page", "", routes{"/": answer("<!doctype html>"), "/api/openapi.json": document}, ""},
		{"absent", "", routes{}, absent},
		{"redirected away", "", routes{"/": http.RedirectHandler(elsewhere, http.StatusFound).ServeHTTP}, absent},
		{"malformed", "", routes{"/openapi.json": answer(`{"openapi`)}, "/openapi.json: it is not valid JSON"},
		{"endless", "", routes{"/openapi.json": endless}, "larger than 16 MiB"},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			_, err := compare.Fetch(t.Context(), "scaiflow", serve(t, test.routes)+test.base)
			if test.want == "" {
				expect.OK(t, err)
			} else {
				expect.Says(t, err, test.want)
			}
		})
	}
}
