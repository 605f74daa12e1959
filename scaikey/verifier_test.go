package scaikey_test

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"net/http"
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/MicahParks/jwkset"
	"github.com/golang-jwt/jwt/v5"
	"github.com/jarcoal/httpmock"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/scaikey"
)

const host = "https://key.example"

// issuer is a ScaiKey that signs with ES256, which the fake does not.
type issuer struct {
	key     *ecdsa.PrivateKey
	id      atomic.Value // Of the one key in the set.
	fetches atomic.Int64
	outage  func(*http.Request) error
	now     time.Time
}

func newIssuer(t *testing.T) *issuer {
	i := &issuer{key: expect.Call(ecdsa.GenerateKey(elliptic.P256(), rand.Reader)).OK(t), now: time.Now()}
	i.id.Store("one")
	return i
}

func (i *issuer) RoundTrip(req *http.Request) (*http.Response, error) {
	i.fetches.Add(1)
	if i.outage != nil {
		return nil, i.outage(req)
	}
	jwk, err := jwkset.NewJWKFromKey(i.key.Public(), jwkset.JWKOptions{Metadata: jwkset.JWKMetadataOptions{KID: i.id.Load().(string)}})
	if err != nil {
		return nil, err
	}
	key, err := json.Marshal(jwk.Marshal())
	return httpmock.NewStringResponse(200, `{"keys":[{"kty":"future"},`+string(key)+`]}`), err
}

func (i *issuer) verifier(t *testing.T, config scaikey.VerifierConfig) *scaikey.Verifier {
	client := expect.Call(scaikey.New(host, scai.WithHTTPClient(&http.Client{Transport: i}),
		scai.WithClock(func() time.Time { return i.now }), scai.WithRetry(scai.Retry{MaxAttempts: 1}))).OK(t)
	config.Audience = "app"
	return expect.Call(scaikey.NewVerifier(client, config)).OK(t)
}

// claims are a good token's, with changes. A nil value removes a claim.
func (i *issuer) claims(changes jwt.MapClaims) jwt.MapClaims {
	claims := jwt.MapClaims{
		"iss": host + "/tenants/tnt_a", "sub": "usr_1", "aud": "app", "exp": i.now.Add(time.Hour).Unix(), "scope": "openid email", "tenant_id": "tnt_a",
	}
	maps.Copy(claims, changes)
	maps.DeleteFunc(claims, func(_ string, value any) bool { return value == nil })
	return claims
}

func (i *issuer) sign(t *testing.T, keyID string, changes jwt.MapClaims) string {
	token := jwt.NewWithClaims(jwt.SigningMethodES256, i.claims(changes))
	token.Header["kid"] = keyID
	return expect.Call(token.SignedString(i.key)).OK(t)
}

func TestVerify(t *testing.T) {
	i := newIssuer(t)
	verifier := i.verifier(t, scaikey.VerifierConfig{})
	with := func(changes jwt.MapClaims) string { return i.sign(t, "one", changes) }
	for name, tc := range map[string]struct{ token, refusal string }{
		"tenant issuer":       {with(nil), ""},
		"bare issuer":         {with(jwt.MapClaims{"iss": host}), ""},
		"audience in a list":  {with(jwt.MapClaims{"aud": []string{"other", "app"}}), ""},
		"within the leeway":   {with(jwt.MapClaims{"exp": i.now.Unix() - 25}), ""},
		"expired":             {with(jwt.MapClaims{"exp": i.now.Unix() - 35}), "expired"},
		"not yet valid":       {with(jwt.MapClaims{"nbf": i.now.Unix() + 60}), "not valid yet"},
		"no expiry":           {with(jwt.MapClaims{"exp": nil}), "exp"},
		"no audience":         {with(jwt.MapClaims{"aud": nil}), "aud"},
		"other audience":      {with(jwt.MapClaims{"aud": "other"}), "audience"},
		"no issuer":           {with(jwt.MapClaims{"iss": nil}), "issuer"},
		"lookalike issuer":    {with(jwt.MapClaims{"iss": host + ".evil/tenants/tnt_a"}), "issuer"},
		"other tenant":        {with(jwt.MapClaims{"tenant_id": "tnt_b"}), "issuer"},
		"no tenant":           {with(jwt.MapClaims{"tenant_id": nil, "iss": host + "/tenants/"}), "issuer"},
		"no subject":          {with(jwt.MapClaims{"sub": nil}), "subject"},
		"ID token":            {with(jwt.MapClaims{"scope": nil}), "ID token"},
		"ID token with scope": {with(jwt.MapClaims{"nonce": "n"}), "ID token"},
		"service token":       {with(jwt.MapClaims{"token_type": "client_credentials"}), "AllowServiceTokens"},
		"forged":              {newIssuer(t).sign(t, "one", nil), "signature"},
		"HS256":               {expect.Call(jwt.NewWithClaims(jwt.SigningMethodHS256, i.claims(nil)).SignedString([]byte("k"))).OK(t), "HS256"},
		"unsigned":            {expect.Call(jwt.NewWithClaims(jwt.SigningMethodNone, i.claims(nil)).SignedString(jwt.UnsafeAllowNoneSignatureType)).OK(t), "none"},
		"empty":               {"", "malformed"},
		"huge":                {strings.Repeat("a", 1<<17), "too large"},
	} {
		t.Run(name, func(t *testing.T) {
			claims, err := verifier.Verify(t.Context(), tc.token)
			if tc.refusal != "" {
				expect.Says(t, err, tc.refusal)
				expect.Is(t, err, scai.ErrUnauthorized)
				return
			}
			expect.OK(t, err)
			expect.Equal(t, append(claims.Scopes, claims.Subject, claims.TenantID), []string{"openid", "email", "usr_1", "tnt_a"})
		})
	}
	expect.Equal(t, i.fetches.Load() <= 2, true) // The first, and one for the forged token.

	open := i.verifier(t, scaikey.VerifierConfig{AllowServiceTokens: true})
	expect.Equal(t, expect.Call(open.Verify(t.Context(), with(jwt.MapClaims{"platform_token": true}))).OK(t).Service, true)
}

func TestAFloodOfUnknownKeysIsBoundedAndANewKeyStillArrives(t *testing.T) {
	i := newIssuer(t)
	verifier := i.verifier(t, scaikey.VerifierConfig{})
	for n := range 200 {
		expect.Is(t, expect.Call(verifier.Verify(t.Context(), i.sign(t, fmt.Sprint(n), nil))).Err(), scai.ErrUnauthorized)
	}
	expect.Equal(t, i.fetches.Load(), 3)
	i.id.Store("two")
	i.now = i.now.Add(5 * time.Second)
	expect.Call(verifier.Verify(t.Context(), i.sign(t, "two", nil))).OK(t)
	expect.Is(t, expect.Call(verifier.Verify(t.Context(), i.sign(t, "one", nil))).Err(), scai.ErrUnauthorized)
}

func TestAnOutageLeavesCachedKeysWorking(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		i := newIssuer(t)
		verifier := i.verifier(t, scaikey.VerifierConfig{})
		expect.Call(verifier.Verify(t.Context(), i.sign(t, "one", nil))).OK(t)

		end := make(chan struct{})
		i.outage, i.now = func(*http.Request) error { <-end; return errors.New("reset") }, i.now.Add(time.Hour)
		unknown := make(chan error)
		go func() { unknown <- expect.Call(verifier.Verify(t.Context(), i.sign(t, "two", nil))).Err() }()
		synctest.Wait()
		expect.Call(verifier.Verify(t.Context(), i.sign(t, "one", nil))).OK(t) // While the fetch hangs.

		close(end)
		if err := <-unknown; err == nil || errors.Is(err, scai.ErrUnauthorized) {
			t.Errorf("got %v, want an error that does not blame the token", err)
		}
		expect.Call(verifier.Verify(t.Context(), i.sign(t, "one", nil))).OK(t)
	})
}

func TestAWithdrawnKeyStopsWorking(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		i := newIssuer(t)
		verifier, old := i.verifier(t, scaikey.VerifierConfig{}), i.sign(t, "one", nil)
		expect.Call(verifier.Verify(t.Context(), old)).OK(t)
		i.id.Store("two")
		i.now = i.now.Add(6 * time.Minute)
		expect.Call(verifier.Verify(t.Context(), old)).OK(t) // It starts the fetch, and does not wait.
		synctest.Wait()
		expect.Is(t, expect.Call(verifier.Verify(t.Context(), old)).Err(), scai.ErrUnauthorized)
	})
}
