package main

import (
	"testing"

	"github.com/scai-go/scai/examples/internal/demo"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
)

func TestTheRouteIsTheUserAndTheJobIsTheTenant(t *testing.T) {
	for _, variables := range []map[string]string{nil, mock.Start(t).Env()} {
		expect.Contains(t, expect.Call(demo.Output(t.Context(), run, variables)).OK(t),
			"no token: 401", "token: 200 usr_bob sees 0 Cores", "The job: usr_acme_bot sees 0 Cores")
	}
}
