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
	enveloped = `{"status":"ok","data":{"id":"usr_bob","email":"` + email + `",` +
		`"display_name":"Bob","status":"active","tenant_id":"tnt_acme"}}`
	bare = `{"email":"` + email + `","name":"Bob Builder","description":"An engineer at Acme",` +
		`"location":"Utrecht","phone":"+31 30 000000"}`
	listedUser = `{"id":"usr_bob","email":"` + email + `","display_name":"Bob","status":"active",` +
		`"tenant_id":"tnt_acme","roles":["tenant_user"],"custom_role_ids":[]}`
)

// canned answers every request in memory.
type canned func(*http.Request) string

func (c canned) RoundTrip(r *http.Request) (*http.Response, error) {
	body := c(r)
	return &http.Response{
		StatusCode:    http.StatusOK,
		Header:        http.Header{"Content-Type": {"application/json"}},
		Body:          io.NopCloser(strings.NewReader(body)),
		ContentLength: int64(len(body)),
		Request:       r,
	}, nil
}

func answering(body string) *http.Client {
	return &http.Client{Transport: canned(func(*http.Request) string { return body })}
}

func newGrid(b *testing.B, client *http.Client) *scaigrid.Client {
	credential := scai.WithCredential(scai.StaticToken(apiKey))
	return expect.Call(scaigrid.New(base, scai.WithHTTPClient(client), credential)).OK(b)
}

// gettingEmail is a side whose call returns the user's email.
func gettingEmail(name string, call func() (string, error)) side {
	return side{name, func() error {
		got, err := call()
		if err == nil && got != email {
			return fmt.Errorf("got the email %q", got)
		}
		return err
	}}
}

func getUser(ctx context.Context, grid *scaigrid.Client) (string, error) {
	user, err := grid.GetUser(ctx, "usr_bob")
	if err != nil {
		return "", err
	}
	return user.Email, nil
}

// getByHand is a call with net/http alone, which has no retries and no timeout.
func getByHand(ctx context.Context, client *http.Client, path string, reply any) error {
	req, err := http.NewRequestWithContext(ctx, http.MethodGet, base+path, nil)
	if err != nil {
		return err
	}
	req.Header.Set("Authorization", "Bearer "+apiKey)
	req.Header.Set("Accept", "application/json")
	resp, err := client.Do(req)
	if err != nil {
		return err
	}
	defer resp.Body.Close()
	if resp.StatusCode != http.StatusOK {
		return fmt.Errorf("status %d", resp.StatusCode)
	}
	return json.NewDecoder(resp.Body).Decode(reply)
}

// BenchmarkCall is one authenticated read, with each SDK's default retries and timeouts.
func BenchmarkCall(b *testing.B) {
	ctx := context.Background()
	client := answering(enveloped)
	grid := newGrid(b, client)
	hub := expect.Call(github.NewClient(github.WithHTTPClient(answering(bare)), github.WithAuthToken(apiKey))).OK(b)

	config := vault.DefaultConfig()
	config.Address = base
	config.HttpClient = client
	secrets := expect.Call(vault.NewClient(config)).OK(b)
	secrets.SetToken(apiKey)

	backends := stripe.NewBackendsWithConfig(&stripe.BackendConfig{HTTPClient: answering(bare)})
	payments := stripe.NewClient(apiKey, stripe.WithBackends(backends))

	inTurns(b,
		gettingEmail("by-hand", func() (string, error) {
			var reply struct{ Data scaigrid.User }
			err := getByHand(ctx, client, "/v1/users/"+url.PathEscape("usr_bob"), &reply)
			return reply.Data.Email, err
		}),
		gettingEmail("scai", func() (string, error) { return getUser(ctx, grid) }),
		gettingEmail("go-github", func() (string, error) {
			user, _, err := hub.Users.Get(ctx, "bob")
			return user.GetEmail(), err
		}),
		gettingEmail("vault-api", func() (string, error) {
			secret, err := secrets.Logical().ReadWithContext(ctx, "users/bob")
			if err != nil {
				return "", err
			}
			return secret.Data["email"].(string), nil
		}),
		gettingEmail("stripe-go", func() (string, error) {
			customer, err := payments.V1Customers.Retrieve(ctx, "bob", nil)
			return customer.Email, err
		}),
	)
}

// BenchmarkPage is one page of 100 users, with the fields that say whether another follows.
func BenchmarkPage(b *testing.B) {
	ctx := context.Background()
	items := strings.Repeat(listedUser+",", pageSize-1) + listedUser
	client := answering(`{"status":"ok","data":{"items":[` + items + `],"next_cursor":"c1","has_more":true}}`)
	grid := newGrid(b, client)

	inTurns(b,
		gettingEmail("by-hand", func() (string, error) {
			var reply struct {
				Data struct {
					Items      []scaigrid.User `json:"items"`
					NextCursor string          `json:"next_cursor"`
					HasMore    bool            `json:"has_more"`
				} `json:"data"`
			}
			if err := getByHand(ctx, client, "/v1/users?limit=100", &reply); err != nil {
				return "", err
			}
			return reply.Data.Items[pageSize-1].Email, nil
		}),
		gettingEmail("scai", func() (string, error) {
			page, err := grid.ListUsers(ctx, &scaigrid.ListUsersParams{Limit: pageSize})
			if err != nil {
				return "", err
			}
			return page.Items[pageSize-1].Email, nil
		}),
	)
}

// BenchmarkChain is the read of BenchmarkCall on cached tenant keys, each tenant in turn.
func BenchmarkChain(b *testing.B) {
	client := &http.Client{Transport: canned(func(r *http.Request) string {
		if strings.HasSuffix(r.URL.Path, "_api_key") {
			return `{"data":{"key":"` + apiKey + `","scaigrid_base_url":""}}`
		}
		return enveloped
	})}
	config := authchain.Config{
		GridURL:    base,
		VaultURL:   base,
		VaultToken: scai.NewSecret("t"),
		Options:    []scai.Option{scai.WithHTTPClient(client)},
	}
	for _, tenants := range []int{10, 10_000} {
		b.Run(fmt.Sprint(tenants), func(b *testing.B) {
			chain := expect.Call(authchain.New(config)).OK(b)
			jobs := make([]context.Context, tenants)
			for i := range jobs {
				jobs[i] = authchain.WithTenant(context.Background(), fmt.Sprint("tnt_", i))
				expect.Call(chain.Explain(jobs[i])).OK(b)
			}
			calls := 0
			nextJob := func() context.Context {
				calls++
				return jobs[calls%tenants]
			}
			static := newGrid(b, client)
			inTurns(b,
				gettingEmail("static", func() (string, error) { return getUser(nextJob(), static) }),
				gettingEmail("chain", func() (string, error) { return getUser(nextJob(), chain.Grid()) }),
			)
		})
	}
}
