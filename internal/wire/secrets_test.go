package wire_test

import (
	"testing"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/internal/wire"
)

func TestSecretsAreFoundAtAnyDepthAndNeverLogged(t *testing.T) {
	type account struct {
		Name string        `json:"name"`
		Key  *scai.Secret  `json:"key"`
		Old  []scai.Secret `json:"old"`
	}
	value := account{Name: "a", Key: new(scai.NewSecret("new")), Old: []scai.Secret{scai.NewSecret(`"old"`)}}
	expect.Equal(t, wire.Secrets(map[string]any{"account": value}), []string{"new", `"old"`})
	expect.Equal(t, wire.LogValue(value).String(), "[name=a key=[redacted] old=[[redacted]]]")
}
