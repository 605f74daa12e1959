package scaigrid_test

import (
	"testing"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/internal/dev/fixture"
	"github.com/scai-go/scai/scaigrid"
)

func TestAVersion1LoginStillOpens(t *testing.T) {
	expect.Equal(t, fixture.RoundTrip[scaigrid.Login](t, "testdata/v1/login.json"), scaigrid.Login{
		URL:         "https://key.example/authorize?client_id=id&state=STATE1",
		State:       "STATE1",
		Verifier:    scai.NewSecret("verifier-1"),
		FlowID:      "flow_1",
		RedirectURL: "https://app.example/callback",
	})
}
