// Integration is a small service that deploys flows for its callers. Its main_test.go shows
// how to test such a service against the fakes:
//
//	go test ./examples/integration
//
// When run as a program, it sends itself one deploy request. On a real deployment, pass -write
// and set SCAIKEY_BASE_URL, SCAIKEY_CLIENT_ID, SCAIFLOW_BASE_URL and SCAIKEY_ACCESS_TOKEN.
package main

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/examples/internal/demo"
)

func main() { demo.Main(run) }

func run(ctx context.Context, env *demo.Env) error {
	env.Needs("the token of a user with scaicore:view and scaicore:manage in SCAIKEY_ACCESS_TOKEN")
	write := env.Flags.Bool("write", false, "allow a deploy on a real deployment")
	if err := env.Parse(); err != nil {
		return err
	}
	err := env.Require("SCAIKEY_BASE_URL", "SCAIKEY_CLIENT_ID", "SCAIFLOW_BASE_URL", "SCAIKEY_ACCESS_TOKEN")
	if err != nil {
		return err
	}
	if env.Fake == nil && !*write {
		return errors.New("this example creates and deploys a flow; add -write to allow that")
	}
	chain, err := env.Chain()
	if err != nil {
		return err
	}
	service, err := newService(chain)
	if err != nil {
		return err
	}
	w := httptest.NewRecorder()
	r := httptest.NewRequestWithContext(ctx, http.MethodPost, "/greeters/hello", nil)
	r.Header.Set("Authorization", "Bearer "+env.Get("SCAIKEY_ACCESS_TOKEN"))
	service.ServeHTTP(w, r)
	env.Say("POST /greeters/hello: %d %s", w.Code, strings.TrimSpace(w.Body.String()))
	if w.Code == http.StatusForbidden {
		return fmt.Errorf("the deploy failed: %w", scai.ErrForbidden)
	}
	if w.Code != http.StatusCreated {
		return errors.New("the deploy failed")
	}
	return nil
}
