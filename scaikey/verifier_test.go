package scaikey_test

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"encoding/base64"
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
	"github.com/scai-go/scai/mock"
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
	jwk, err := jwkset.NewJWKFromKey(i.key.Public(), jwkset.JWKOptions{
		Metadata: jwkset.JWKMetadataOptions{KID: i.id.Load().(string)},
	})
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
		"iss":       host + "/tenants/tnt_a",
		"sub":       "usr_1",
		"aud":       "app",
		"exp":       i.now.Add(time.Hour).Unix(),
		"scope":     "openid email",
		"tenant_id": "tnt_a",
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
		"HS256": {
			expect.Call(jwt.NewWithClaims(jwt.SigningMethodHS256, i.claims(nil)).SignedString([]byte("k"))).OK(t),
			"HS256",
		},
		"unsigned": {
			expect.Call(jwt.NewWithClaims(jwt.SigningMethodNone,
				i.claims(nil)).SignedString(jwt.UnsafeAllowNoneSignatureType)).OK(t),
			"none",
		},
		"empty": {"", "malformed"},
		"huge":  {strings.Repeat("a", 1<<17), "too large"},
	} {
		t.Run(name, func(t *testing.T) {
			claims, err := verifier.Verify(t.Context(), tc.token)
			if tc.refusal != "" {
				expect.Says(t, err, tc.refusal)
				expect.Is(t, err, scai.ErrUnauthorized)
				return
			}
			expect.OK(t, err)
			expect.Equal(t, append(claims.Scopes, claims.Subject, claims.TenantID),
				[]string{"openid", "email", "usr_1", "tnt_a"})
		})
	}
	expect.Equal(t, i.fetches.Load() <= 2, true) // The first, and one for the forged token.

	open := i.verifier(t, scaikey.VerifierConfig{AllowServiceTokens: true})
	expect.Equal(t, expect.Call(open.Verify(t.Context(), with(jwt.MapClaims{"platform_token": true}))).OK(t).Service,
		true)
}

func TestAFloodOfUnknownKeysIsBoundedAndANewKeyStillArrives(t *testing.T) {
	i := newIssuer(t)
	verifier := i.verifier(t, scaikey.VerifierConfig{})
	for n := range 200 {
		expect.Is(t, expect.Call(verifier.Verify(t.Context(), i.sign(t, fmt.Sprint(n), nil))).Err(),
			scai.ErrUnauthorized)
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

func TestAfterALongRestATokenWaitsForTheKeys(t *testing.T) {
	for name, isDown := range map[string]bool{"ScaiKey is up": false, "ScaiKey is down": true} {
		t.Run(name, func(t *testing.T) {
			i := newIssuer(t)
			verifier := i.verifier(t, scaikey.VerifierConfig{})
			expect.Call(verifier.Verify(t.Context(), i.sign(t, "one", nil))).OK(t)
			i.id.Store("two")
			i.now = i.now.Add(30 * 24 * time.Hour)
			if isDown {
				i.outage = func(*http.Request) error { return errors.New("reset") }
			}
			_, err := verifier.Verify(t.Context(), i.sign(t, "one", nil))
			expect.Equal(t, err == nil, isDown)
		})
	}
}

func TestKeysRotateUnderOneIDOrNone(t *testing.T) {
	for _, id := range []string{"", "constant"} {
		i := newIssuer(t)
		i.id.Store(id)
		verifier := i.verifier(t, scaikey.VerifierConfig{})
		old := i.sign(t, id, nil)
		expect.Call(verifier.Verify(t.Context(), old)).OK(t)
		i.key = newIssuer(t).key
		expect.Call(verifier.Verify(t.Context(), i.sign(t, id, nil))).OK(t)
		for range 50 {
			expect.Is(t, expect.Call(verifier.Verify(t.Context(), old)).Err(), scai.ErrUnauthorized)
		}
		expect.Equal(t, i.fetches.Load(), 3)
	}
}

func TestAKeyIsDroppedOnlyForAReasonThatIsGiven(t *testing.T) {
	i := newIssuer(t)
	jwk := expect.Call(jwkset.NewJWKFromKey(i.key.Public(), jwkset.JWKOptions{})).OK(t).Marshal()
	for members, refusal := range map[string]string{
		`"kid":"7","x5c":["?"],"x5t":"?","x5u":"http://?","alg":"ES256K","key_ops":"verify"`: "",
		`"kid":7,"use":"signature"`: "",
		`"use":null`:                "",
		`"kid":"7","use":"enc"`:     `(kid "7") was dropped: it is for encryption`,
		`"kid":"7","crv":"P-1"`:     "unsupported curve",
	} {
		set := fmt.Sprintf(`200 {"keys":[{"kty":"EC","crv":"P-256","x":%q,"y":%q,%s}]}`, jwk.X, jwk.Y, members)
		key, sent := script(t, set)
		i.now = sentAt
		config := scaikey.VerifierConfig{Audience: "app", KeySetURL: "https://cdn.example/keys/?v=2"}
		_, err := expect.Call(scaikey.NewVerifier(key, config)).OK(t).Verify(t.Context(), i.sign(t, "7", nil))
		expect.Equal(t, *sent, []string{"GET /keys/?v=2"}) // Without the client's credential.
		if refusal == "" {
			expect.OK(t, err)
			continue
		}
		expect.Says(t, err, refusal)
	}
}

func FuzzVerify(f *testing.F) {
	f.Add(`{"alg":"ES256","kid":"one"}`, `{"iss":"`+host+`","sub":"u","aud":"app","exp":4e9,"scope":""}`)
	f.Add(`{"alg":"ES256","kid":{}}`, `{"groups":[{"id":{}}],"aud":null,"exp":null,"iat":""}`)
	f.Add(`{"alg":"ES256"}`, `null`)
	f.Fuzz(func(t *testing.T, header, payload string) {
		i := newIssuer(t)
		encode := base64.RawURLEncoding.EncodeToString
		signed := encode([]byte(header)) + "." + encode([]byte(payload))
		signature := expect.Call(jwt.SigningMethodES256.Sign(signed, i.key)).OK(t)
		claims, err := i.verifier(t, scaikey.VerifierConfig{}).Verify(t.Context(), signed+"."+encode(signature))
		if err != nil {
			expect.Is(t, err, scai.ErrUnauthorized)
			return
		}
		if claims.Subject == "" || claims.Expiry.Before(i.now.Add(-time.Minute)) {
			t.Errorf("got the claims %+v", claims)
		}
	})
}

func BenchmarkVerify(b *testing.B) {
	p := mock.Start(b, mock.InMemory())
	verifier := must(scaikey.NewVerifier(p.Key("usr_bob"), scaikey.VerifierConfig{Audience: p.App().ClientID}))
	token := p.Token("usr_bob")
	for b.Loop() {
		must(verifier.Verify(b.Context(), token))
	}
}
