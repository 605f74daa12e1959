package authchain_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"net/http"

	"github.com/scai-go/scai/authchain"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/scaikey"
)

func Example() {
	p, err := mock.New()
	if err != nil {
		log.Fatal(err)
	}
	defer p.Close()
	chain := p.Chain() // In a service: authchain.FromEnv().

	request := authchain.WithUserToken(context.Background(), p.Token("usr_bob"))
	job := authchain.WithTenant(context.Background(), "tnt_acme")
	for _, ctx := range []context.Context{request, job} {
		me, err := chain.Grid().GetMe(ctx)
		if err != nil {
			fmt.Println(err)
			return
		}
		fmt.Println(me.ID)
	}
	// Output:
	// usr_bob
	// usr_acme_bot
}

// countCores counts the Cores of every tenant that has stored a key.
func countCores(ctx context.Context, chain *authchain.Chain) error {
	var failures []error
	for tenant, err := range chain.AsService().Key().AllTenants(ctx, nil) {
		if err != nil {
			return errors.Join(append(failures, err)...)
		}
		if tenant.Status == scaikey.StatusSuspended {
			continue
		}
		cores, err := chain.Grid().ListCores(authchain.AsTenant(ctx, tenant.ID), nil)
		switch {
		case errors.Is(err, authchain.ErrNoTenantKey):
			fmt.Println(tenant.ID, "has stored no key")
		case errors.Is(err, authchain.ErrNoCredentials):
			return err // The job is misconfigured, so every tenant would fail alike.
		case err != nil:
			failures = append(failures, fmt.Errorf("%s: %w", tenant.ID, err))
		default:
			fmt.Println(tenant.ID, "has", len(cores.Items), "Cores")
		}
	}
	return errors.Join(failures...)
}

func Example_everyTenant() {
	p, err := mock.New()
	if err != nil {
		log.Fatal(err)
	}
	defer p.Close()

	fmt.Println(countCores(context.Background(), p.Chain()))
	// Output:
	// tnt_platform has stored no key
	// tnt_acme has 0 Cores
	// tnt_globex has stored no key
	// <nil>
}

func ExampleChain_Transport() {
	p, err := mock.New()
	if err != nil {
		log.Fatal(err)
	}
	defer p.Close()
	chain, gridURL := p.Chain(), p.URL(mock.Grid)

	client := &http.Client{Transport: chain.Transport()}
	ctx := authchain.WithTenant(context.Background(), "tnt_acme")
	req, err := http.NewRequestWithContext(ctx, http.MethodGet, gridURL+"/oai/v1/models", nil)
	if err != nil {
		fmt.Println(err)
		return
	}
	resp, err := client.Do(req)
	if err != nil {
		fmt.Println(err)
		return
	}
	defer resp.Body.Close()
	fmt.Println(resp.StatusCode)
	// Output: 200
}
