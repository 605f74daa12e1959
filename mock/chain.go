package mock

import (
	"bytes"
	"context"
	"encoding/json"
	"io"
	"net/http"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/authchain"
	"github.com/scai-go/scai/mock/internal/fake"
)

// Chain returns a new [authchain.Chain] that uses the platform.
func (p *Platform) Chain() *authchain.Chain {
	chain, err := authchain.New(p.ChainConfig())
	p.check(err)
	return chain
}

// ChainConfig returns the configuration that [Platform.Chain] uses, so that a test can change it.
func (p *Platform) ChainConfig() authchain.Config { return p.env.ChainConfig("") }

// UserContext returns the context that [authchain.Chain.Middleware] would pass to a handler for a
// request by the given user. Use it to test a handler that calls [authchain.Claims] or
// [authchain.Require]. The context also carries the user's token, so a chain acts as that user.
//
// UserContext does not call the fakes. It is not recorded, and faults do not affect it.
func (p *Platform) UserContext(ctx context.Context, userID string) context.Context {
	config := p.ChainConfig()
	config.Options = p.Options(scai.WithHTTPClient(&http.Client{Transport: keySetTransport{p.env.Tokens}}))
	chain, err := authchain.New(config)
	p.check(err)
	ctx, err = chain.Verify(ctx, p.Token(userID))
	p.check(err)
	return ctx
}

// keySetTransport answers every request with the platform's public keys.
type keySetTransport struct{ tokens *fake.Tokens }

func (t keySetTransport) RoundTrip(req *http.Request) (*http.Response, error) {
	body, err := json.Marshal(fake.Object{"keys": t.tokens.KeySet()})
	if err != nil {
		return nil, err
	}
	return &http.Response{
		StatusCode: http.StatusOK,
		Header:     http.Header{"Content-Type": {"application/json"}},
		Body:       io.NopCloser(bytes.NewReader(body)),
		Request:    req,
	}, nil
}
