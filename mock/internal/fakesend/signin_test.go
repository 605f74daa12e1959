package fakesend_test

import (
	"net/url"
	"testing"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/mock/internal/contract"
	"github.com/scai-go/scai/scaisend"
)

func beginLogin(t *testing.T, p *mock.Platform, client *scaisend.Client) (scaisend.Login, url.Values) {
	t.Helper()
	login := expect.Call(client.BeginLogin(t.Context(), "bob@acme.example")).OK(t)
	back := browse(t, p, "GET", login.URL, "").header.Get("Location")
	return login, expect.Call(url.Parse(back)).OK(t).Query()
}

func TestASessionFromSignInToLogout(t *testing.T) {
	p := contract.Start(t)
	ctx := t.Context()
	anyone := expect.Call(scaisend.New(p.URL(mock.Send), p.Options()...)).OK(t)
	expect.Equal(t, expect.Call(anyone.GetReadiness(ctx)).OK(t).Status, "ready")
	login, callback := beginLogin(t, p, anyone)
	tokens := expect.Call(anyone.FinishLogin(ctx, login, callback)).OK(t)
	expect.Call(anyone.FinishLogin(ctx, login, callback)).Refused(t, 401, "")

	rotations := 0
	bob := anyone.With(scai.WithCredential(anyone.UserCredential(tokens, func(scai.Tokens) { rotations++ })))
	p.Advance(2 * time.Hour)
	expect.Equal(t, expect.Call(bob.GetMe(ctx)).OK(t).ID, "usr_bob")
	expect.Equal(t, rotations, 1)
	expect.Is(t, expect.Call(anyone.RefreshTokens(ctx, tokens.RefreshToken)).Err(), scai.ErrUnauthorized)

	expect.OK(t, bob.Logout(ctx))
	expect.Is(t, expect.Call(bob.GetMe(ctx)).Err(), scai.ErrUnauthorized)
}

func TestASignInIsRefusedForABadCodeOrWhenItIsLate(t *testing.T) {
	p := contract.Start(t)
	ctx := t.Context()
	anyone := expect.Call(scaisend.New(p.URL(mock.Send), p.Options()...)).OK(t)
	login, callback := beginLogin(t, p, anyone)
	callback.Set("code", "wrong")
	expect.Call(anyone.FinishLogin(ctx, login, callback)).Refused(t, 400, "")

	login, callback = beginLogin(t, p, anyone)
	p.Advance(11 * time.Minute)
	expect.Call(anyone.FinishLogin(ctx, login, callback)).Refused(t, 401, "")
}
