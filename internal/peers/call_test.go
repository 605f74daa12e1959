package peers_test

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strings"
	"testing"

	"github.com/google/go-github/v93/github"
	vault "github.com/hashicorp/vault/api"
	"github.com/stripe/stripe-go/v85"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/authchain"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/scaigrid"
)

const (
	base   = "https://service.invalid"
	apiKey = "sgk_0123456789abcdef0123456789abcdef"
	email  = "bob@acme.example"
	// Each SDK gets a user of about 130 bytes, in its own shape.
	enveloped = `{"status":"ok","data":{"id":"usr_bob","email":"` + email + `","display_name":"Bob","status":"active","tenant_id":"tnt_acme"}}`
	bare      = `{"email":"` + email + `","name":"Bob Builder","description":"An engineer at Acme","location":"Utrecht","phone":"+31 30 000000"}`
)

// canned answers every request with the same body, in memory.
type canned func(*http.Request) string

func (c canned) RoundTrip(r *http.Request) (*http.Response, error) {
	body := c(r)
	return &http.Response{
		StatusCode: http.StatusOK, Header: http.Header{"Content-Type": {"application/json"}},
		Body: io.NopCloser(strings.NewReader(body)), ContentLength: int64(len(body)), Request: r,
	}, nil
}

func answering(body string) *http.Client {
	return &http.Client{Transport: canned(func(*http.Request) string { return body })}
}

// measure runs a call that returns the user's email.
func measure(b *testing.B, name string, call func() (string, error)) {
	b.Run(name, func(b *testing.B) {
		b.ReportAllocs()
		for b.Loop() {
			if got, err := call(); got != email {
				b.Fatal(got, err)
			}
		}
	})
}

func getUser(ctx context.Context, grid *scaigrid.Client) (string, error) {
	user, err := grid.GetUser(ctx, "usr_bob")
	if err != nil {
		return "", err
	}
	return user.Email, nil
}

func byHand(ctx context.Context, client *http.Client, id string) (string, error) {
	req, err := http.NewRequestWithContext(ctx, http.MethodGet, base+"/v1/users/"+url.PathEscape(id), nil)
	if err != nil {
		return "", err
	}
	req.Header.Set("Authorization", "Bearer "+apiKey)
	req.Header.Set("Accept", "application/json")
	resp, err := client.Do(req)
	if err != nil {
		return "", err
	}
	defer resp.Body.Close()
	if resp.StatusCode != http.StatusOK {
		return "", fmt.Errorf("status %d", resp.StatusCode)
	}
	var reply struct{ Data scaigrid.User }
	err = json.NewDecoder(resp.Body).Decode(&reply)
	return reply.Data.Email, err
}

// BenchmarkCall is one authenticated read, with each SDK's default retries and timeouts.
func BenchmarkCall(b *testing.B) {
	ctx, client := context.Background(), answering(enveloped)
	measure(b, "by-hand", func() (string, error) { return byHand(ctx, client, "usr_bob") })

	grid := expect.Call(scaigrid.New(base, scai.WithHTTPClient(client), scai.WithCredential(scai.StaticToken(apiKey)))).OK(b)
	measure(b, "scai", func() (string, error) { return getUser(ctx, grid) })

	hub := expect.Call(github.NewClient(github.WithHTTPClient(answering(bare)), github.WithAuthToken(apiKey))).OK(b)
	measure(b, "go-github", func() (string, error) {
		user, _, err := hub.Users.Get(ctx, "bob")
		return user.GetEmail(), err
	})

	config := vault.DefaultConfig()
	config.Address, config.HttpClient = base, client
	secrets := expect.Call(vault.NewClient(config)).OK(b)
	secrets.SetToken(apiKey)
	measure(b, "vault-api", func() (string, error) {
		secret, err := secrets.Logical().ReadWithContext(ctx, "users/bob")
		if err != nil {
			return "", err
		}
		return secret.Data["email"].(string), nil
	})

	payments := stripe.NewClient(apiKey, stripe.WithBackends(stripe.NewBackendsWithConfig(&stripe.BackendConfig{HTTPClient: answering(bare)})))
	measure(b, "stripe-go", func() (string, error) {
		customer, err := payments.V1Customers.Retrieve(ctx, "bob", nil)
		return customer.Email, err
	})
}

// BenchmarkChain is the same read on cached tenant keys, each tenant in turn.
func BenchmarkChain(b *testing.B) {
	ctx := context.Background()
	client := scai.WithHTTPClient(&http.Client{Transport: canned(func(r *http.Request) string {
		switch {
		case strings.HasSuffix(r.URL.Path, "_api_key"):
			return `{"data":{"key":"` + apiKey + `"}}`
		case strings.HasSuffix(r.URL.Path, "_base_url"):
			return `{"data":{"url":""}}`
		}
		return enveloped
	})})
	for _, tenants := range []int{10, 10_000} {
		chain := expect.Call(authchain.New(authchain.Config{GridURL: base, VaultURL: base, VaultToken: scai.NewSecret("t"), Options: []scai.Option{client}})).OK(b)
		jobs := make([]context.Context, tenants)
		for i := range jobs {
			jobs[i] = authchain.WithTenant(ctx, fmt.Sprint("tnt_", i))
			expect.Call(chain.Explain(jobs[i])).OK(b)
		}
		// Both run beside the same heap, which sets how often garbage is collected.
		static, turn := chain.Grid().With(scai.WithCredential(scai.StaticToken(apiKey))), 0
		measure(b, fmt.Sprint("static-", tenants), func() (string, error) { turn++; return getUser(jobs[turn%tenants], static) })
		measure(b, fmt.Sprint("chain-", tenants), func() (string, error) { turn++; return getUser(jobs[turn%tenants], chain.Grid()) })
	}
}
