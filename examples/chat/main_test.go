package main

import (
	"io"
	"testing"

	"github.com/scai-go/scai/examples/internal/demo"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
)

func TestOnTheFakes(t *testing.T) {
	expect.Contains(t, expect.Call(demo.Output(t.Context(), run, nil)).OK(t),
		"fake platform", "ScaiGrid sees usr_bob (user_jwt).", "\nYou said: What is the capital of Switzerland?\n")
	expect.Contains(t, expect.Call(demo.Output(t.Context(), run, nil, "-job", "Hello", "there")).OK(t),
		"ScaiGrid sees usr_acme_bot (tenant_key).", "You said: Hello there")
	expect.Says(t, expect.Call(demo.Output(t.Context(), run, nil, "-model", "no/such")).Err(), "MODEL_NOT_FOUND")
}

func TestOnADeployment(t *testing.T) {
	p := mock.Start(t)
	variables := map[string]string{"SCAIKEY_BASE_URL": p.URL(mock.Key)}
	expect.Says(t, expect.Call(demo.Output(t.Context(), run, variables)).Err(), "set SCAIGRID_BASE_URL")
	variables["SCAIGRID_BASE_URL"] = p.URL(mock.Grid)
	expect.Says(t, expect.Call(demo.Output(t.Context(), run, variables)).Err(), "SCAIGRID_API_KEY")
	variables["SCAIGRID_API_KEY"] = p.World().GridKeys[0].Key
	expect.Contains(t, expect.Call(demo.Output(t.Context(), run, variables, "Hi")).OK(t),
		"real deployment", "(dev_key)", "You said: Hi")

	p.Inject(mock.Fault{Service: mock.Grid, Operation: "Chat", CutStream: true})
	expect.Is(t, expect.Call(demo.Output(t.Context(), run, p.Env())).Err(), io.ErrUnexpectedEOF)
}
