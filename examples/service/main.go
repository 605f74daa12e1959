// Service is a backend with one route that acts as the calling user, and one job that acts as
// a tenant. By default it calls its own route once and runs the job once. With -listen, it
// serves the route and runs the job every minute, until it is interrupted.
//
// On a real deployment, set SCAIKEY_BASE_URL, SCAIKEY_CLIENT_ID, SCAIGRID_BASE_URL,
// SCAI_TENANT_ID and the vault's variables. Without -listen, also set SCAIKEY_ACCESS_TOKEN.
package main

import (
	"context"
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"time"

	"github.com/scai-go/scai/authchain"
	"github.com/scai-go/scai/examples/internal/demo"
)

func main() { demo.Main(run) }

type backend struct{ chain *authchain.Chain }

// describe runs as the user or the tenant that ctx names.
func (b backend) describe(ctx context.Context) (string, error) {
	me, err := b.chain.Grid().GetMe(ctx)
	if err != nil {
		return "", err
	}
	cores := 0
	for _, err := range b.chain.Grid().AllCores(ctx, nil) {
		if err != nil {
			return "", err
		}
		cores++
	}
	return fmt.Sprintf("%s sees %d Cores", me.ID, cores), nil
}

func (b backend) routes() (http.Handler, error) {
	authenticate, err := b.chain.Middleware()
	if err != nil {
		return nil, err
	}
	mux := http.NewServeMux()
	mux.Handle("GET /cores", authchain.Require(authchain.PermissionView, http.HandlerFunc(b.cores)))
	return authenticate(mux), nil
}

func (b backend) cores(w http.ResponseWriter, r *http.Request) {
	text, err := b.describe(r.Context())
	if err != nil {
		http.Error(w, err.Error(), http.StatusBadGateway)
		return
	}
	fmt.Fprintln(w, text)
}

func run(ctx context.Context, env *demo.Env) error {
	env.Needs("a user's token in SCAIKEY_ACCESS_TOKEN and a stored tenant key, both with scaicore:view")
	address := env.Flags.String("listen", "", "serve at this `address` until interrupted")
	if err := env.Parse(); err != nil {
		return err
	}
	err := env.Require("SCAIKEY_BASE_URL", "SCAIKEY_CLIENT_ID", "SCAIGRID_BASE_URL", "SCAI_TENANT_ID")
	if err != nil {
		return err
	}
	chain, err := env.Chain()
	if err != nil {
		return err
	}
	if err := chain.Check(ctx); err != nil { // Otherwise a wrong setting shows only on the first request.
		return err
	}
	b := backend{chain}
	handler, err := b.routes()
	if err != nil {
		return err
	}
	job := func() error {
		text, err := b.describe(authchain.WithTenant(ctx, env.Get("SCAI_TENANT_ID")))
		if err != nil {
			return err
		}
		env.Say("The job: %s", text)
		return nil
	}
	if *address != "" {
		return serve(ctx, env, &http.Server{Addr: *address, Handler: handler, ReadHeaderTimeout: time.Minute}, job)
	}

	if err := env.Require("SCAIKEY_ACCESS_TOKEN"); err != nil {
		return err
	}
	callers := []struct{ name, token string }{
		{"no token", ""},
		{"the user's token", env.Get("SCAIKEY_ACCESS_TOKEN")},
	}
	for _, caller := range callers {
		w := httptest.NewRecorder()
		r := httptest.NewRequestWithContext(ctx, http.MethodGet, "/cores", nil)
		r.Header.Set("Authorization", "Bearer "+caller.token)
		handler.ServeHTTP(w, r)
		env.Say("GET /cores with %s: %d %s", caller.name, w.Code, strings.TrimSpace(w.Body.String()))
		if w.Code == http.StatusForbidden {
			env.Say("This route needs the token of a user with scaicore:view in SCAIKEY_ACCESS_TOKEN.")
		}
	}
	return job()
}

func serve(ctx context.Context, env *demo.Env, server *http.Server, job func() error) error {
	if env.Fake != nil {
		env.Say("Try: curl -H 'Authorization: Bearer %s' http://%s/cores", env.Get("SCAIKEY_ACCESS_TOKEN"), server.Addr)
	}
	failed := make(chan error, 1)
	go func() { failed <- server.ListenAndServe() }()
	minutes := time.Tick(time.Minute)
	for {
		select {
		case <-minutes:
			if err := job(); err != nil {
				env.Say("The job failed: %v", err)
			}
		case err := <-failed:
			return err
		case <-ctx.Done():
			return server.Close()
		}
	}
}
