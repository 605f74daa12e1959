package main

import (
	"bytes"
	"context"
	"encoding/json"
	"io"
	"net/http"
	"sync"
	"testing"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/authchain"
	"github.com/scai-go/scai/examples/internal/demo"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/internal/dev/misguess"
	"github.com/scai-go/scai/internal/spec"
)

// driftingProxy changes every guessed part of every reply, in ways that keep its meaning.
type driftingProxy struct{ next http.RoundTripper }

func (p driftingProxy) RoundTrip(req *http.Request) (*http.Response, error) {
	resp, err := p.next.RoundTrip(req)
	if err != nil || resp.StatusCode/100 != 2 {
		return resp, err
	}
	operation, _ := scai.OperationFromContext(req.Context())
	service, err := spec.Load(operation.Service)
	if err != nil {
		return nil, err
	}
	op, _ := service.Operation(operation.Name)
	if misguess.ReplySchema(op) == nil {
		return resp, nil
	}

	defer resp.Body.Close()
	body, err := io.ReadAll(resp.Body)
	if err != nil {
		return nil, err
	}
	body, err = json.Marshal(misguess.Harmless(op, misguess.Parse(body)))
	changed := io.NopCloser(bytes.NewReader(body))
	return &http.Response{StatusCode: resp.StatusCode, Header: resp.Header, Body: changed}, err
}

func TestTheStoryIsTheSameWhereEveryGuessIsWrong(t *testing.T) {
	var drifts sync.Map
	throughProxy := func(ctx context.Context, env *demo.Env) error {
		config := authchain.ConfigFromEnv(env.Get)
		config.Options = []scai.Option{
			scai.WithHTTPClient(&http.Client{Transport: driftingProxy{env.Fake}}),
			scai.WithDriftHandler(func(_ context.Context, drift scai.Drift) scai.Verdict {
				drifts.Store(drift.Operation, true)
				return scai.VerdictDefault
			}),
		}
		chain, err := authchain.New(config)
		if err != nil {
			return err
		}
		return story{env, chain}.onFakes(ctx)
	}
	want := expect.Call(demo.Output(t.Context(), run, nil)).OK(t)
	expect.Equal(t, expect.Call(demo.Output(t.Context(), throughProxy, nil)).OK(t), want)
	for _, operation := range []string{"GetMe", "GetCore", "DeployFlow"} {
		if _, drifted := drifts.Load(operation); !drifted {
			t.Errorf("the proxy changed nothing in %s", operation)
		}
	}
}
