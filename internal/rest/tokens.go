package rest

import (
	"bytes"
	"context"
	"io"
	"net/http"
	"net/url"
	"strings"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/decode"
	"github.com/scai-go/scai/internal/wire"
)

// TokenReply is the answer to any grant, from ScaiKey or passed on by ScaiFlow or
// ScaiGrid. Only the access token is essential: a refresh token that was rotated
// must not be lost over another field.
type TokenReply struct {
	AccessToken  scai.Secret `json:"access_token" scai:"essential"`
	RefreshToken scai.Secret `json:"refresh_token,omitzero"`
	IDToken      scai.Secret `json:"id_token,omitzero"`
	TokenType    string      `json:"token_type,omitzero"`
	ExpiresIn    float64     `json:"expires_in,omitzero"`
}

// Seconds returns the access token's life in whole seconds, or 0 if that is not known.
func (t *TokenReply) Seconds() int {
	return int(min(max(t.ExpiresIn, 0), 1<<31-1))
}

// Relay is a transport that puts a form POST built by x/oauth2 on the request path,
// for the same timeouts, retries, limits, errors and decoding as any other call.
type Relay struct {
	Client *Client
	// Call gives the name, the path and whether a repeat is safe. The request's
	// own URL is ignored.
	Call Call
	// Secrets are kept out of errors.
	Secrets []scai.Secret
}

// RoundTrip returns a 2xx reply with an access token, or an error.
func (t Relay) RoundTrip(req *http.Request) (*http.Response, error) {
	defer req.Body.Close()
	r, err := t.Client.prepare(&t.Call)
	if err != nil {
		return nil, err
	}
	r.body, err = io.ReadAll(req.Body)
	if err != nil {
		return nil, err
	}
	r.header = req.Header
	r.sensitive = t.secretsOf(req)
	r.open = true

	tokens, err := t.Client.readTokens(req.Context(), r)
	if err != nil {
		return nil, err
	}
	// x/oauth2 gets only what it can read: it would drop the tokens over an
	// expires_in of 3600.0, and put the whole body into its error.
	body, err := wire.Marshal(tokens)
	if err != nil {
		return nil, err
	}
	return &http.Response{
		StatusCode: http.StatusOK,
		Header:     http.Header{"Content-Type": {jsonType}},
		Body:       io.NopCloser(bytes.NewReader(body)),
		Request:    req,
	}, nil
}

func (t Relay) secretsOf(req *http.Request) []scai.Secret {
	_, basic, _ := strings.Cut(req.Header.Get("Authorization"), " ")
	secrets := []scai.Secret{scai.NewSecret(basic)}
	for _, secret := range t.Secrets {
		secrets = append(secrets, secret, scai.NewSecret(url.QueryEscape(secret.Reveal())))
	}
	return secrets
}

func (c *Client) readTokens(ctx context.Context, r *request) (*TokenReply, error) {
	reply := new(TokenReply)
	err := c.run(ctx, r, func(ctx context.Context, x *exchange) error {
		return x.readObject(reply, decode.Shape{}, decode.Rules{Judge: x.judge(ctx), Write: true})
	})
	if err != nil {
		return nil, err
	}
	reply.ExpiresIn = float64(reply.Seconds())
	return reply, nil
}
