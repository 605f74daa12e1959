package main

import (
	"context"
	"errors"
	"fmt"
	"net/http"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/authchain"
	"github.com/scai-go/scai/scaiflow"
)

// newService serves POST /greeters/{name}, which deploys a flow as the caller and
// answers with its Core's id.
func newService(chain *authchain.Chain) (http.Handler, error) {
	authenticate, err := chain.Middleware()
	if err != nil {
		return nil, err
	}
	mux := http.NewServeMux()
	mux.HandleFunc("POST /greeters/{name}", func(w http.ResponseWriter, r *http.Request) {
		core, err := deployGreeter(r.Context(), chain.Flow(), r.PathValue("name"))
		switch {
		case errors.Is(err, scai.ErrForbidden):
			http.Error(w, "you may not deploy", http.StatusForbidden)
		case err != nil:
			http.Error(w, err.Error(), http.StatusBadGateway)
		default:
			w.WriteHeader(http.StatusCreated)
			fmt.Fprint(w, core)
		}
	})
	return authenticate(mux), nil
}

func deployGreeter(ctx context.Context, flows *scaiflow.Client, name string) (coreID string, err error) {
	graph := scaiflow.NewGraph(name, "openai/gpt-4o",
		scaiflow.Node{Type: scaiflow.NodeTypeEntryAPI},
		scaiflow.Node{Type: scaiflow.NodeTypeLLMFlexible, Config: scaiflow.NodeConfig{Goal: "Greet the caller."}},
	)
	flow, err := flows.CreateFlow(ctx, scaiflow.CreateFlowRequest{Name: name, Content: graph})
	if err != nil {
		return "", err
	}
	deployed, err := flows.DeployFlow(ctx, flow.ID, scaiflow.DeployFlowRequest{})
	if err != nil {
		return "", err
	}
	return deployed.CoreID, nil
}
