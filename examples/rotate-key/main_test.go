package main

import (
	"bytes"
	"context"
	"fmt"
	"testing"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/authchain"
	"github.com/scai-go/scai/examples/internal/demo"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/scaigrid"
)

func TestOnTheFakes(t *testing.T) {
	expect.Contains(t, expect.Call(demo.Output(t.Context(), run, nil)).OK(t), "Created apikey_",
		"ScaiGrid sees usr_acme_bot", "now refuses it")
}

func stored(t *testing.T, p *mock.Platform) authchain.GridKey {
	t.Helper()
	return expect.Call(p.Chain().AsService().GridKey(t.Context(), "tnt_acme")).OK(t)
}

func TestOnADeployment(t *testing.T) {
	p := mock.Start(t)
	ctx, running := authchain.WithTenant(t.Context(), "tnt_acme"), p.Chain()
	expect.OK(t, running.AsService().StoreGridKey(ctx, "tnt_acme", stored(t, p).Key, p.URL(mock.Grid)))
	old, oldID := stored(t, p), expect.All(running.Grid().AllAPIKeys(ctx, nil)).OK(t)[0].ID
	expect.Says(t, expect.Call(demo.Output(t.Context(), run, map[string]string{
		"SCAIGRID_BASE_URL": p.URL(mock.Grid),
	})).Err(), "SCAIVAULT_URL, SCAI_TENANT_ID")
	expect.Contains(t, expect.Call(demo.Output(t.Context(), run, p.Env())).OK(t),
		"With -write, this would replace "+oldID)

	expect.Call(running.Grid().CreateAPIKey(ctx, scaigrid.CreateAPIKeyRequest{Name: "spare"})).OK(t)
	expect.Says(t, expect.Call(demo.Output(t.Context(), run, p.Env(), "-write")).Err(), oldID, "-old")
	expect.Equal(t, stored(t, p), old)

	printed := expect.Call(demo.Output(t.Context(), run, p.Env(), "-write", "-grace", "0", "-old", oldID)).OK(t)
	expect.Contains(t, printed, "Revoked "+oldID)
	if now := stored(t, p); now.Key == old.Key || now.BaseURL != old.BaseURL {
		t.Errorf("the vault holds %+v, want another key at the same address", now)
	}
	expect.Call(running.Grid().GetMe(ctx)).OK(t) // It had the old key cached.
}

func TestAFailureAtAnyStepLeavesAWorkingKey(t *testing.T) {
	for _, step := range []struct {
		service, operation string
		spared             int // Calls that pass first.
	}{
		{mock.Grid, "CreateAPIKey", 0},
		{mock.Grid, "GetMe", 0},
		{mock.Vault, "PutSecret", 0},
		{mock.Grid, "GetMe", 1},
		{mock.Grid, "RevokeAPIKey", 0},
	} {
		// The call is refused, or else it takes effect and its reply is lost.
		for _, fault := range []mock.Fault{{Status: 500}, {DropAfter: true}} {
			if fault.DropAfter && step.operation == "GetMe" {
				continue // A read is simply repeated.
			}
			t.Run(fmt.Sprint(step, fault.DropAfter), func(t *testing.T) {
				p := mock.Start(t)
				if step.spared > 0 {
					p.Inject(mock.Fault{
						Service:   step.service,
						Operation: step.operation,
						Times:     step.spared,
						Delay:     time.Nanosecond,
					})
				}
				fault.Service, fault.Operation, fault.Times = step.service, step.operation, 1
				p.Inject(fault)
				expect.Says(t, expect.Call(demo.Output(t.Context(), run, p.Env(), "-write", "-grace", "0")).Err(),
					step.operation)
				expect.Call(p.Chain().Grid().GetMe(authchain.WithTenant(t.Context(), "tnt_acme"))).OK(t)
			})
		}
	}
}

// interrupter ends a context when the program says that it is waiting.
type interrupter struct{ cancel func() }

func (i interrupter) Write(line []byte) (int, error) {
	if bytes.HasPrefix(line, []byte("Waiting 15m")) {
		i.cancel()
	}
	return len(line), nil
}

func TestTheOldKeyWorksDuringTheGracePeriod(t *testing.T) {
	p := mock.Start(t)
	old := stored(t, p)
	variables := p.Env()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	getenv := func(name string) string { return variables[name] }
	expect.Says(t, demo.Run(ctx, run, []string{"-write"}, getenv, interrupter{cancel}), "may still need revoking")

	expect.Equal(t, stored(t, p) == old, false)
	withOldKey := p.Chain().Grid().With(scai.WithCredential(scai.StaticToken(old.Key.Reveal())))
	expect.Call(withOldKey.GetMe(t.Context())).OK(t)
}
