package mock_test

import (
	"fmt"
	"net/http"
	"testing"
	"unicode/utf8"

	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
)

func TestABlankTokenOrCodeIsTheCallersMistake(t *testing.T) {
	p := mock.Start(t, mock.InMemory())
	for _, route := range []struct{ service, path, body string }{
		{mock.Grid, "/v1/auth/refresh", `{"refresh_token":%q}`},
		{mock.Flow, "/api/v1/auth/refresh", `{"refresh_token":%q}`},
		{mock.Send, "/v3/auth/refresh", `{"refresh_token":%q}`},
		{mock.Flow, "/api/v1/auth/exchange", `{"code":%q}`},
	} {
		for _, blank := range []string{"", " ", "\t\n", "\u00a0", "\ufeff"} {
			got := send(t, p, http.MethodPost, p.URL(route.service)+route.path, "", fmt.Sprintf(route.body, blank))
			if got.status != 400 && got.status != 401 && got.status != 422 {
				t.Errorf("%s %s with %q: %d %s", route.service, route.path, blank, got.status, got.body)
			}
		}
	}
}

func TestARepeatedQueryKeyKeepsEachItemOfAList(t *testing.T) {
	p := mock.Start(t, mock.InMemory())
	vault, alice := p.URL(mock.Vault), p.Token("usr_alice")
	send(t, p, http.MethodPut, vault+"/v1/secrets/a", alice, `{"data":{"k":"v"}}`)
	send(t, p, http.MethodGet, vault+"/v1/secrets/a", alice, "")
	got := send(t, p, http.MethodGet, vault+"/v1/audit/logs?action=read&action=write", alice, "")
	expect.Contains(t, got.body, `"action":"read"`, `"action":"write"`)
}

func TestAnExportIsValidUTF8(t *testing.T) {
	p := mock.Start(t, mock.InMemory())
	grid, alice := p.URL(mock.Grid), p.Token("usr_alice")
	send(t, p, http.MethodDelete, grid+"/v1/users/usr_%FF", alice, "")
	for _, format := range []string{"csv", "json", "ndjson"} {
		got := send(t, p, http.MethodGet, grid+"/v1/audit-log/export?format="+format, alice, "")
		expect.Contains(t, got.body, "user.delete")
		expect.Equal(t, utf8.ValidString(got.body), true)
	}
}
