package fakeflow_test

import (
	"encoding/json"
	"errors"
	"io"
	"net/http"
	"strings"
	"testing"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/mock/internal/contract"
	"github.com/scai-go/scai/mock/world"
	"github.com/scai-go/scai/scaiflow"
)

func TestMain(m *testing.M) { contract.Main(m, mock.Flow) }

// start starts the default world, with changes.
func start(t *testing.T, changes ...func(*world.World)) *mock.Platform {
	t.Helper()
	w := world.Default()
	for _, change := range changes {
		change(&w)
	}
	return contract.Start(t, mock.WithWorld(w))
}

func pinned(pin string) func(*world.World) { return func(w *world.World) { w.Flow.DeployAuth = pin } }

// withErin adds a second plain user who may manage flows, in no group.
func withErin(w *world.World) {
	w.Users = append(w.Users, world.User{
		ID:              "usr_erin",
		Tenant:          "tnt_acme",
		Permissions:     []string{"scaicore:view", "scaicore:manage"},
		GridPermissions: []string{"scaicore:view", "scaicore:manage"},
	})
}

func anonymous(t *testing.T, p *mock.Platform) *scaiflow.Client {
	t.Helper()
	return expect.Call(scaiflow.New(p.URL(mock.Flow), p.Options()...)).OK(t)
}

func withToken(t *testing.T, p *mock.Platform, token string) *scaiflow.Client {
	t.Helper()
	return anonymous(t, p).With(scai.WithCredential(scai.StaticToken(token)))
}

func asDev(t *testing.T, p *mock.Platform) *scaiflow.Client {
	t.Helper()
	return withToken(t, p, p.World().Flow.DevToken)
}

// nightly is a valid graph with a schedule.
func nightly(name string) scaiflow.Graph {
	return scaiflow.NewGraph(name, "scailabs/poolnoodle-omni",
		scaiflow.Node{Type: scaiflow.NodeTypeEntrySchedule, Config: scaiflow.NodeConfig{Cron: "30 2 * * *"}},
		scaiflow.Node{Type: scaiflow.NodeTypeLLMRigid, Config: scaiflow.NodeConfig{Template: "night run"}},
	)
}

func save(t *testing.T, as *scaiflow.Client, graph scaiflow.Graph) string {
	t.Helper()
	return expect.Call(as.CreateFlow(t.Context(), scaiflow.CreateFlowRequest{Name: graph.Name, Content: graph})).OK(t).ID
}

func deploy(t *testing.T, as *scaiflow.Client, flowID string) expect.Result[*scaiflow.DeployResult] {
	return expect.Call(as.DeployFlow(t.Context(), flowID, scaiflow.DeployFlowRequest{}))
}

func grant(
	t *testing.T, as *scaiflow.Client, flowID, principalID string, level scaiflow.Level,
) expect.Result[*scaiflow.ACL] {
	in := scaiflow.CreateACLRequest{PrincipalType: scaiflow.PrincipalTypeUser, PrincipalID: principalID, Level: level}
	if strings.HasPrefix(principalID, "grp_") {
		in.PrincipalType = scaiflow.PrincipalTypeGroup
	}
	return expect.Call(as.CreateACL(t.Context(), flowID, in))
}

// post sends what no client would, and returns the status and the body.
func post(t *testing.T, p *mock.Platform, path string, header http.Header, body string) (int, string) {
	t.Helper()
	url := p.URL(mock.Flow) + path
	req := expect.Call(http.NewRequestWithContext(t.Context(), http.MethodPost, url, strings.NewReader(body))).OK(t)
	if header != nil {
		req.Header = header
	}
	resp, err := p.HTTPClient().Do(req)
	expect.OK(t, err)
	defer resp.Body.Close()
	return resp.StatusCode, string(expect.Call(io.ReadAll(resp.Body)).OK(t))
}

// lastCall returns the latest call that the fake ScaiFlow made.
func lastCall(t *testing.T, p *mock.Platform, service, operation string) mock.Call {
	t.Helper()
	calls := p.Calls(service, operation)
	if len(calls) == 0 || calls[len(calls)-1].From != mock.Flow {
		t.Fatalf("ScaiFlow did not make the last call to %s %s: %+v", service, operation, calls)
	}
	return calls[len(calls)-1]
}

// status is 0 for a success.
func status(t *testing.T, err error) int {
	t.Helper()
	if e, ok := errors.AsType[*scai.Error](err); ok {
		return e.Status
	}
	expect.OK(t, err)
	return 0
}

func each[T, V any](items []T, view func(T) V) (views []V) {
	for _, item := range items {
		views = append(views, view(item))
	}
	return views
}

func decode[T any](t *testing.T, text string) (value T) {
	t.Helper()
	decoder := json.NewDecoder(strings.NewReader(text))
	decoder.UseNumber()
	expect.OK(t, decoder.Decode(&value))
	return value
}
