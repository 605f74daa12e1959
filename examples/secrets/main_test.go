package main

import (
	"testing"

	"github.com/scai-go/scai/examples/internal/demo"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
)

func TestOnFakes(t *testing.T) {
	expect.Contains(t, expect.Call(demo.Output(t.Context(), run, nil)).OK(t),
		"Version 2 prints as [redacted] and decodes to {User:billing_green Password:[redacted]}",
		"Version 1 prints as [redacted] and decodes to {User:billing_blue",
		"Audit: delete by sa:operator, success true",
		`The service starts: its query works.
The pool reconnects as {User:billing Password:[redacted]}.
30 days on, the password has rotated: its query works.
A pool that had kept the first password: the database refuses the password.
The vault is down, which the watch reports: its query works.
The secret is deleted: scaivault GetSecret: 404 secret_not_found`)
}

func TestOnADeployment(t *testing.T) {
	p := mock.Start(t)
	variables := p.Env()
	expect.Contains(t, expect.Call(demo.Output(t.Context(), run, variables)).OK(t),
		"real deployment", "tenants/tnt_acme/scaigrid_api_key at version 1", "Pass -write")
	expect.Equal(t, len(p.Calls(mock.Vault, "PutSecret")), 0)

	expect.Contains(t, expect.Call(demo.Output(t.Context(), run, variables, "-write")).OK(t), "Stored version 2")
	expect.Equal(t, len(expect.All(p.Vault("usr_root").AllSecrets(t.Context(), nil)).OK(t)), 1)

	delete(variables, "SCAIVAULT_TOKEN")
	expect.Says(t, expect.Call(demo.Output(t.Context(), run, variables)).Err(), "set SCAIVAULT_TOKEN")
}
