package renew

import (
	"context"
	"net/http"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/rest"
)

// Reply is the tokens as ScaiFlow and ScaiGrid pass them on from ScaiKey.
type Reply = rest.TokenReply

// Request is the body of a refresh at either service.
type Request struct {
	RefreshToken scai.Secret `json:"refresh_token"`
}

// NewReply is for the fakes.
func NewReply(tokens scai.Tokens, now time.Time) Reply {
	return Reply{
		AccessToken:  tokens.AccessToken,
		RefreshToken: tokens.RefreshToken,
		IDToken:      tokens.IDToken,
		TokenType:    "Bearer",
		ExpiresIn:    tokens.Expiry.Sub(now).Round(time.Second).Seconds(),
	}
}

// Grant POSTs a call that spends a code. If the code is rejected, the error matches [scai.ErrUnauthorized].
func Grant(ctx context.Context, client *rest.Client, call rest.Call) (scai.Tokens, error) {
	tokens, err := post(ctx, client, call)
	return tokens, exchangeError(err)
}

// RefreshGrant POSTs a call that spends a refresh token. See [RefreshError] for its error.
func RefreshGrant(ctx context.Context, client *rest.Client, call rest.Call) (scai.Tokens, error) {
	tokens, err := post(ctx, client, call)
	return tokens, RefreshError(err)
}

func post(ctx context.Context, client *rest.Client, call rest.Call) (scai.Tokens, error) {
	call.Method = http.MethodPost
	call.Open = true
	reply, err := rest.One[Reply](ctx, client, call)
	if err != nil {
		return scai.Tokens{}, err
	}
	return scai.Tokens{
		AccessToken:  reply.AccessToken,
		RefreshToken: reply.RefreshToken,
		IDToken:      reply.IDToken,
		Expiry:       Expiry(client.Now(), reply.Seconds()),
	}, nil
}
