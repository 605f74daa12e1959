package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/authchain"
	"github.com/scai-go/scai/examples/internal/demo"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/scaiflow"
	"github.com/scai-go/scai/scaigrid"
)

// story holds the example's steps. They share one chain, and each call's context selects the credential.
type story struct {
	env   *demo.Env
	chain *authchain.Chain
}

// credentials names the chain's sources and the kinds in a mock.Call.
var credentials = map[string]string{
	"user_jwt":   "the user's JWT",
	"tenant_key": "the tenant's API key",
	"api_key":    "the tenant's API key",
	"dev_key":    "SCAIGRID_API_KEY",
}

// signedIn returns a user's context. It names the tenant too, which the api_key
// pin needs; behind chain.Middleware that comes from the verified token.
func (s story) signedIn(ctx context.Context, token string) (context.Context, string, error) {
	ctx = authchain.WithUserToken(ctx, token)
	me, err := s.chain.Flow().GetMe(ctx)
	if err != nil {
		return nil, "", err
	}
	return authchain.WithTenant(ctx, me.TenantID), me.ID, nil
}

func (s story) deploy(ctx context.Context, token string) error {
	ctx, user, err := s.signedIn(ctx, token)
	if err != nil {
		return err
	}
	graph := scaiflow.NewGraph("Greeter", "scailabs/poolnoodle-omni",
		scaiflow.Node{Type: scaiflow.NodeTypeEntryAPI},
		scaiflow.Node{Type: scaiflow.NodeTypeLLMFlexible, Config: scaiflow.NodeConfig{Goal: "Greet the caller."}},
	)
	flow, err := s.chain.Flow().CreateFlow(ctx, scaiflow.CreateFlowRequest{Name: graph.Name, Content: graph})
	if err != nil {
		return err
	}
	deployed, err := s.chain.Flow().DeployFlow(ctx, flow.ID, scaiflow.DeployFlowRequest{})
	if err != nil {
		return err
	}
	core, err := s.chain.Grid().GetCore(ctx, deployed.CoreID)
	if err != nil {
		return err
	}
	// ScaiFlow makes its own choice, and only the fake ScaiGrid can say what arrived.
	var credential string
	if s.env.Fake != nil {
		credential = ", on " + credentials[s.env.Fake.Calls(mock.Grid, "CreateCore")[0].Credential]
	}
	creator := cmp.Or(core.CreatedBy, "a caller that it does not name")
	s.env.Say("%s deploys a flow. ScaiGrid saw %s%s.", user, creator, credential)
	return nil
}

// look replaces deploy when the program may not write.
func (s story) look(ctx context.Context, token string) error {
	ctx, user, err := s.signedIn(ctx, token)
	if err != nil {
		return err
	}
	return s.callGrid(ctx, "A call by "+user)
}

func (s story) job(ctx context.Context, tenant string) error {
	return s.callGrid(authchain.WithTenant(ctx, tenant), "A scheduled job for "+tenant)
}

func (s story) callGrid(ctx context.Context, what string) error {
	me, err := s.chain.Grid().GetMe(ctx)
	if errors.Is(err, authchain.ErrNoCredentials) {
		s.env.Say("%s is refused:\n    %v", what, err)
		return nil
	}
	if err != nil {
		return err
	}
	choice, err := s.chain.Explain(ctx)
	if err != nil {
		return err
	}
	s.env.Say("%s runs. ScaiGrid saw %s, on %s.", what, me.ID, credentials[string(choice.Source)])
	return nil
}

// storeKey makes a key as an admin, gives it to ScaiFlow, and returns its id.
func (s story) storeKey(ctx context.Context, admin string) (string, error) {
	key, err := s.gridAs(admin).CreateAPIKey(ctx, scaigrid.CreateAPIKeyRequest{Name: "scheduled jobs"})
	if err != nil {
		return "", err
	}
	asAdmin := authchain.WithUserToken(ctx, admin)
	err = s.chain.Flow().SetGridCredentials(asAdmin, scaiflow.SetGridCredentialsRequest{APIKey: key.Key})
	if errors.Is(err, scai.ErrForbidden) { // After any other failure it may have been stored.
		return "", errors.Join(err, s.gridAs(admin).RevokeAPIKey(ctx, key.ID))
	}
	if err != nil {
		return "", fmt.Errorf("storing the key %s: %w", key.ID, err)
	}
	return key.ID, nil
}

// gridAs acts as a user even if SCAIFLOW_DEPLOY_AUTH forces keys, since the tenant may have no key yet.
func (s story) gridAs(token string) *scaigrid.Client {
	return s.chain.Grid().With(scai.WithCredential(scai.StaticToken(token)))
}
