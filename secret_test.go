package scai_test

import (
	"encoding/json"
	"fmt"
	"log/slog"
	"strings"
	"testing"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/authchain"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/scaigrid"
	"github.com/scai-go/scai/scaikey"
	"github.com/scai-go/scai/scaivault"
)

func TestASecretShowsOnlyInJSON(t *testing.T) {
	const value = "hunter2"
	secret := scai.NewSecret(value)
	config := authchain.Config{ClientID: "id", ClientSecret: secret, VaultToken: secret, GridAPIKey: secret}
	key := expect.Call(scaikey.New("https://key.example", scai.WithCredential(scai.StaticToken(value)))).OK(t)
	for _, holder := range []any{
		secret,
		&secret,
		struct{ hidden scai.Secret }{secret},
		scai.StaticToken(value),
		scai.Tokens{RefreshToken: secret},
		scaigrid.CreatedAPIKey{Key: secret},
		&scaigrid.CreatedAPIKey{Key: secret},
		&scai.Page[scaigrid.CreatedAPIKey]{Items: []scaigrid.CreatedAPIKey{{Key: secret}}},
		key,
		scaikey.OAuthConfig{ClientSecret: secret},
		scaikey.Login{Verifier: secret},
		scaikey.WebhookConfig{Secrets: []scai.Secret{secret}},
		scaigrid.WebhookConfig{Secrets: []scai.Secret{secret}},
		scaivault.WebhookConfig{Secrets: []scai.Secret{secret}},
		expect.Call(scaikey.NewOAuth(key, scaikey.OAuthConfig{ClientID: "id", ClientSecret: secret})).OK(t),
		config,
		expect.Call(authchain.New(config)).OK(t),
		authchain.GridKey{Key: secret},
		authchain.WithUserToken(t.Context(), value),
		scai.NewMemorySessionStore(scai.Tokens{AccessToken: secret}),
	} {
		var out strings.Builder
		for verb := range strings.FieldsSeq("%v %+v %#v %s %q %x %d") {
			fmt.Fprintf(&out, verb, holder)
		}
		slog.New(slog.NewJSONHandler(&out, nil)).Info("", "v", holder)
		slog.New(slog.NewTextHandler(&out, nil)).Info("", "v", holder)
		if text := out.String(); strings.Contains(text, value) || strings.Contains(text, fmt.Sprintf("%x", value)) {
			t.Errorf("%T shows its secret: %s", holder, text)
		}
	}

	stored := expect.Call(json.Marshal(scai.Tokens{AccessToken: secret})).OK(t)
	expect.Equal(t, string(stored), `{"access_token":"hunter2"}`)
	var loaded scai.Tokens
	expect.OK(t, json.Unmarshal(stored, &loaded))
	expect.Equal(t, loaded.AccessToken == secret, true)
}
