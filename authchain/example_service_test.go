package authchain_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"net/http"
	"net/http/httptest"
	"strings"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/authchain"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/scaikey"
)

func ExampleChain_Middleware() {
	p, err := mock.New(mock.InMemory())
	if err != nil {
		log.Fatal(err)
	}
	defer p.Close()
	chain := p.Chain() // In a service: authchain.FromEnv().

	whoAmI := http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		me, err := chain.Grid().GetMe(r.Context()) // This call runs as the request's user.
		if err != nil {
			http.Error(w, "ScaiGrid failed", http.StatusBadGateway)
			return
		}
		fmt.Fprintln(w, me.ID, "of", authchain.Claims(r.Context()).TenantID)
	})
	authenticate, err := chain.Middleware()
	if err != nil {
		panic(err)
	}
	handler := authenticate(authchain.Require(authchain.PermissionManage, whoAmI))

	for _, token := range []string{p.Token("usr_bob"), p.Token("usr_carol"), ""} {
		request := httptest.NewRequest(http.MethodGet, "/me", nil)
		request.Header.Set("Authorization", "Bearer "+token)
		response := httptest.NewRecorder()
		handler.ServeHTTP(response, request)
		fmt.Print(response.Code, " ", response.Body)
	}
	// Output:
	// 200 usr_bob of tnt_acme
	// 403 the permission scaicore:manage is required
	// 401 a bearer token is required
}

// A job that a request has queued keeps running as the user, after the first token has expired.
func ExampleChain_VerifyCredential() {
	p, err := mock.New(mock.InMemory())
	if err != nil {
		log.Fatal(err)
	}
	defer p.Close()
	chain := p.Chain()
	session, err := bobsSession(p)
	if err != nil {
		panic(err)
	}

	request, finishRequest := context.WithCancel(context.Background())
	defer finishRequest()
	ctx, err := chain.VerifyCredential(request, session)
	if err != nil {
		panic(err)
	}
	job := context.WithoutCancel(ctx)
	finishRequest()

	p.Advance(2 * time.Hour)
	me, err := chain.Grid().GetMe(job)
	if err != nil {
		panic(err)
	}
	fmt.Println(me.ID)
	// Output: usr_bob
}

func ExampleWithUserCredential() {
	p, err := mock.New(mock.InMemory())
	if err != nil {
		log.Fatal(err)
	}
	defer p.Close()
	session, err := bobsSession(p)
	if err != nil {
		panic(err)
	}

	ctx := authchain.WithUserCredential(context.Background(), session)
	p.Advance(2 * time.Hour) // The access token expires, so the next call refreshes it.
	me, err := p.Chain().Grid().GetMe(ctx)
	if err != nil {
		panic(err)
	}
	fmt.Println(me.ID)
	// Output: usr_bob
}

// bobsSession signs Bob in to the fake ScaiKey.
func bobsSession(p *mock.Platform) (scai.Session, error) {
	oauth, err := scaikey.NewOAuth(p.Chain().AsService().Key(), p.App())
	if err != nil {
		return nil, err
	}
	login := oauth.BeginLogin("")
	callback, err := p.SignIn(context.Background(), login.URL, "usr_bob")
	if err != nil {
		return nil, err
	}
	tokens, err := oauth.FinishLogin(context.Background(), login, callback)
	if err != nil {
		return nil, err
	}
	return oauth.SessionCredential(scai.NewMemorySessionStore(tokens)), nil
}

func ExampleChain_Check() {
	p, err := mock.New(mock.InMemory())
	if err != nil {
		log.Fatal(err)
	}
	defer p.Close()
	config := p.ChainConfig()
	config.VaultToken = scai.NewSecret("skt_wrong")
	chain, err := authchain.New(config)
	if err != nil {
		panic(err)
	}

	if err := chain.Check(context.Background()); err != nil {
		advice, _, _ := strings.Cut(err.Error(), ": scaivault") // The vault's own error follows.
		fmt.Println(advice)
	}
	// Output: authchain: check SCAIVAULT_TOKEN (Config.VaultToken)
}

func ExampleConfig_maxStale() {
	p, err := mock.New(mock.InMemory())
	if err != nil {
		log.Fatal(err)
	}
	defer p.Close()
	config := p.ChainConfig()
	config.MaxStale = time.Hour
	chain, err := authchain.New(config)
	if err != nil {
		panic(err)
	}
	ctx := authchain.WithTenant(context.Background(), "tnt_acme")
	if _, err := chain.Grid().GetMe(ctx); err != nil { // This call caches the key.
		panic(err)
	}

	p.Inject(mock.Fault{Service: mock.Vault, Status: http.StatusServiceUnavailable})
	for _, outage := range []string{"40 minutes", "80 minutes"} {
		p.Advance(40 * time.Minute)
		_, err := chain.Grid().GetMe(ctx)
		fmt.Println("works after", outage+":", err == nil)
	}
	// Output:
	// works after 40 minutes: true
	// works after 80 minutes: false
}

func ExampleService_DeleteGridKey() {
	p, err := mock.New(mock.InMemory())
	if err != nil {
		log.Fatal(err)
	}
	defer p.Close()
	chain := p.Chain()

	if err := chain.AsService().DeleteGridKey(context.Background(), "tnt_acme"); err != nil {
		panic(err)
	}
	_, err = chain.Grid().GetMe(authchain.WithTenant(context.Background(), "tnt_acme"))
	fmt.Println(errors.Is(err, authchain.ErrNoTenantKey))
	// Output: true
}
