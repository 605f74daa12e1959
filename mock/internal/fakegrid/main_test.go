package fakegrid_test

import (
	"io"
	"net/http"
	"strings"
	"testing"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/mock/internal/contract"
	"github.com/scai-go/scai/mock/world"
	"github.com/scai-go/scai/scaigrid"
)

func TestMain(m *testing.M) { contract.Main(m, mock.Grid) }

const (
	omni = "scailabs/poolnoodle-omni"

	denied       = "AUTHZ_PERMISSION_DENIED"
	invalid      = "VALIDATION_ERROR"
	invalidToken = "AUTH_TOKEN_INVALID"
)

// start adds users to the default world, and a tenant of another partner.
func start(t *testing.T, users ...world.User) *mock.Platform {
	t.Helper()
	w := world.Default()
	w.Partners = append(w.Partners, world.Partner{ID: "prt_other"})
	w.Tenants = append(w.Tenants, world.Tenant{ID: "tnt_far", Partner: "prt_other"})
	w.Users = append(append(w.Users, world.User{ID: "usr_far", Tenant: "tnt_far", Admin: world.TenantAdmin}), users...)
	return contract.Start(t, mock.WithWorld(w))
}

func acmeUser(id string, roles ...string) world.User {
	return world.User{ID: id, Tenant: "tnt_acme", GridRoles: roles}
}

func anonymous(t *testing.T, p *mock.Platform) *scaigrid.Client {
	t.Helper()
	return expect.Call(scaigrid.New(p.URL(mock.Grid), p.Options()...)).OK(t)
}

func bearing(t *testing.T, p *mock.Platform, token string) *scaigrid.Client {
	t.Helper()
	return anonymous(t, p).With(scai.WithCredential(scai.StaticToken(token)))
}

// newKey returns the id of a new key of owner's, and a client that uses it.
func newKey(t *testing.T, owner *scaigrid.Client) (string, *scaigrid.Client) {
	t.Helper()
	key := expect.Call(owner.CreateAPIKey(t.Context(), scaigrid.CreateAPIKeyRequest{Name: "test"})).OK(t)
	return key.ID, owner.With(scai.WithCredential(scai.StaticToken(key.Key.Reveal())))
}

func me(t *testing.T, grid *scaigrid.Client) *scaigrid.Me {
	t.Helper()
	return expect.Call(grid.GetMe(t.Context())).OK(t)
}

func ask(text string) scaigrid.ChatRequest {
	return scaigrid.ChatRequest{
		Model:    omni,
		Messages: []scaigrid.ChatMessage{{Role: scaigrid.ChatRoleUser, Content: text}},
	}
}

func roles(names ...scaigrid.Role) scaigrid.SetUserRolesRequest {
	return scaigrid.SetUserRolesRequest{Roles: names}
}

// curl sends a request as curl -d does, with a form's Content-Type.
func curl(t *testing.T, p *mock.Platform, method, path, authorization, body string) (int, string) {
	t.Helper()
	header := http.Header{"Content-Type": {"application/x-www-form-urlencoded"}}
	if authorization != "" {
		header.Set("Authorization", authorization)
	}
	return send(t, p, method, path, header, body)
}

// send returns the status and the body of the reply.
func send(t *testing.T, p *mock.Platform, method, path string, header http.Header, body string) (int, string) {
	t.Helper()
	req, err := http.NewRequestWithContext(t.Context(), method, p.URL(mock.Grid)+path, strings.NewReader(body))
	expect.OK(t, err)
	req.Header = header
	resp, err := p.HTTPClient().Do(req)
	expect.OK(t, err)
	defer resp.Body.Close()
	return resp.StatusCode, string(expect.Call(io.ReadAll(resp.Body)).OK(t))
}

func botKey(p *mock.Platform) string { return p.World().GridKeys[0].Key }

func each[T, V any](items []T, field func(T) V) (out []V) {
	for _, item := range items {
		out = append(out, field(item))
	}
	return out
}

func userID(u scaigrid.User) string { return u.ID }
