package rest_test

import (
	"maps"
	"strings"
	"testing"

	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/scaivault"
)

func TestBaseURLs(t *testing.T) {
	eachService(t, func(t *testing.T, s service) {
		prefixes := map[string]string{"": "", "/": "", "/behind/proxy/": "/behind/proxy", "/a%2Fb": "/a%2Fb"}
		if s.name == "scaiflow" {
			maps.Copy(prefixes, map[string]string{"/api": "", "/api/v1/": "", "/x/api/v1": "/x", "/rapi": "/rapi"})
		}
		for given, sent := range prefixes {
			server := serve(t, reply(200, good))
			expect.OK(t, s.at(t, server.URL+given).read(t.Context(), "x"))
			expect.Equal(t, server.seen(target), []string{sent + s.readPath + "x"})
		}
		for _, bad := range []string{
			"", "host.example", "ftp://host", "https://", "https://h:99999", "https://h/?q", "https://h/#f",
			"https://u:hunter2@h", "https://h/a/..", "https://h h",
		} {
			_, err := s.build(bad)
			expect.Says(t, err, "base URL")
			expect.Equal(t, strings.Contains(err.Error(), "hunter2"), false)
		}
	})
}

func TestNoArgumentChangesTheResource(t *testing.T) {
	eachService(t, func(t *testing.T, s service) {
		server := serve(t, reply(200, good))
		c := s.at(t, server.URL)
		for _, id := range []string{"", ".", "..", "a/b", "../x", "\xff"} {
			expect.Says(t, c.read(t.Context(), id), "_id")
		}
		for _, path := range []string{
			"v1", "//other.example/v1", "https://other.example/", "/v1/../x", "/v1/%2e%2e/x", "/v1#x",
		} {
			expect.Says(t, c.do(t.Context(), "GET", path, nil, nil), "path")
		}
		expect.OK(t, c.read(t.Context(), "a?b#c %2F\n"))
		expect.OK(t, c.do(t.Context(), "get", "/v1/x?b=2&a=1", nil, nil))
		expect.Equal(t, server.seen(target), []string{s.readPath + "a%3Fb%23c%20%252F%0A", "/v1/x?a=1&b=2"})
	})
}

func TestASecretsPathKeepsItsSlashesAndNothingElse(t *testing.T) {
	server := serve(t, reply(200, `{"path":"a","data":{}}`))
	vault := clientOf(t, scaivault.New, server)
	for _, path := range []string{"/a", "a/", "a//b", "a/../../policies"} {
		expect.Says(t, failure(vault.GetSecret(t.Context(), path, nil)), "segment")
	}
	expect.Call(vault.GetSecret(t.Context(), "a/b?version=1", nil)).OK(t)
	expect.Equal(t, server.seen(target), []string{"/v1/secrets/a/b%3Fversion=1"})
}
