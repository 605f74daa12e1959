package main

import (
	"testing"

	"github.com/scai-go/scai/examples/internal/demo"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
)

func TestOnFakes(t *testing.T) {
	out := expect.Call(demo.Output(t.Context(), run, nil, "-to", "ben@example.com")).OK(t)
	expect.Contains(t, out, "status is delivered", `"Welcome" for ben@example.com`)

	_, err := demo.Output(t.Context(), run, nil, "-from", "me@other.example")
	expect.Says(t, err, "Sender domain not verified")
}

func TestOnADeploymentNothingIsDelivered(t *testing.T) {
	p := mock.Start(t)
	variables := p.Env()
	expect.Contains(t, expect.Call(demo.Output(t.Context(), run, variables)).OK(t), "real deployment", "status is sandbox")
	expect.Equal(t, len(p.Outbox("tnt_acme")), 0)

	delete(variables, "SCAISEND_API_KEY")
	expect.Says(t, expect.Call(demo.Output(t.Context(), run, variables)).Err(), "set SCAISEND_API_KEY")
}
