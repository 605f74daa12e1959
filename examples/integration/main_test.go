package main

import (
	"net/http"
	"net/http/httptest"
	"testing"
	"testing/synctest"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/authchain"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/mock/world"
)

func TestBobDeploysAndCarolMayNot(t *testing.T) {
	p := mock.Start(t, mock.Strict())
	service, err := newService(p.Chain())
	if err != nil {
		t.Fatal(err)
	}
	for user, want := range map[string]int{"usr_bob": 201, "usr_carol": 403} {
		r := httptest.NewRequest(http.MethodPost, "/greeters/hello", nil)
		r.Header.Set("Authorization", "Bearer "+p.Token(user))
		w := httptest.NewRecorder()
		service.ServeHTTP(w, r)
		if w.Code != want {
			t.Errorf("%s got %d %s, want %d", user, w.Code, w.Body, want)
		}
	}
}

// deploy posts to a new instance of the service, and wants a status.
func deploy(t *testing.T, config authchain.Config, token string, want int) {
	t.Helper()
	chain, err := authchain.New(config)
	if err != nil {
		t.Fatal(err)
	}
	service, err := newService(chain)
	if err != nil {
		t.Fatal(err)
	}
	r := httptest.NewRequest(http.MethodPost, "/greeters/hello", nil)
	r.Header.Set("Authorization", "Bearer "+token)
	w := httptest.NewRecorder()
	service.ServeHTTP(w, r)
	if w.Code != want {
		t.Fatalf("got %d %s, want %d", w.Code, w.Body, want)
	}
}

func TestScaiGridSeesAUserOfOurOwn(t *testing.T) {
	w := world.Default()
	w.Users = append(w.Users, world.User{ID: "usr_erin", Tenant: "tnt_globex", Admin: world.TenantAdmin})
	p := mock.Start(t, mock.Strict(), mock.WithWorld(w))
	deploy(t, p.ChainConfig(), p.Token("usr_erin"), 201)
	if call := p.Calls(mock.Grid, "CreateCore")[0]; call.Caller != "usr_erin" || call.Credential != "user_jwt" {
		t.Errorf("ScaiGrid saw %+v", call)
	}
}

func TestAnExpiredTokenIsRejected(t *testing.T) {
	p := mock.Start(t, mock.Strict())
	token := p.Token("usr_bob")
	p.Advance(2 * time.Hour)
	deploy(t, p.ChainConfig(), token, 401)
}

func TestALostReplyDoesNotDeployTwice(t *testing.T) {
	p := mock.Start(t, mock.Strict())
	config := p.ChainConfig()
	config.Options = p.Options(scai.WithRetry(scai.Retry{}))
	p.Inject(mock.Fault{Service: mock.Flow, Operation: "DeployFlow", DropAfter: true, Times: 1})
	deploy(t, config, p.Token("usr_bob"), 502)
	if calls := p.Calls(mock.Flow, "DeployFlow"); len(calls) != 1 {
		t.Errorf("got %d deploys, want 1", len(calls))
	}
}

func TestARateLimitIsWaitedOut(t *testing.T) {
	synctest.Test(t, func(t *testing.T) { // The 20 seconds take no time in here.
		p := mock.Start(t, mock.Strict(), mock.InMemory())
		config := p.ChainConfig()
		config.Options = p.Options(scai.WithRetry(scai.Retry{}))
		p.Inject(mock.Fault{Service: mock.Flow, RetryAfter: 20 * time.Second, Times: 1})
		deploy(t, config, p.Token("usr_bob"), 201)
	})
}
