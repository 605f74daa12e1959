package main

import (
	"testing"

	"github.com/scai-go/scai/examples/internal/demo"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
)

func TestOnTheFakes(t *testing.T) {
	expect.Contains(t, expect.Call(demo.Output(t.Context(), run, nil)).OK(t),
		"Event user.created: users 5, groups 1",
		"is lost: users 5, groups 1",
		"Sweep by effective_users: users 5, groups 2")
}

func TestOnADeployment(t *testing.T) {
	variables := mock.Start(t).Env()
	expect.Contains(t, expect.Call(demo.Output(t.Context(), run, variables)).OK(t), "real deployment", "users 4")
	expect.Says(t, expect.Call(demo.Output(t.Context(), run, variables, "-listen", "127.0.0.1:0")).Err(),
		"SCAIKEY_WEBHOOK_SECRET")
	delete(variables, "SCAI_TENANT_ID")
	expect.Says(t, expect.Call(demo.Output(t.Context(), run, variables)).Err(), "SCAI_TENANT_ID")
}
