package scaikey_test

import (
	"context"
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"encoding/json"
	"fmt"
	"log"
	"maps"
	"net/http"
	"time"

	"github.com/MicahParks/jwkset"
	"github.com/golang-jwt/jwt/v5"
	"github.com/jarcoal/httpmock"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/scaikey"
)

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func ExampleOAuth() {
	ctx, p := context.Background(), must(mock.New())
	defer p.Close()

	key := must(scaikey.New(p.URL(mock.Key)))
	oauth := must(scaikey.NewOAuth(key, p.App()))
	login := oauth.BeginLogin("")
	callback := must(p.SignIn(ctx, login.URL, "usr_bob")) // A browser's part.
	tokens := must(oauth.FinishLogin(ctx, login, callback))

	verifier := must(scaikey.NewVerifier(key, scaikey.VerifierConfig{Audience: p.App().ClientID}))
	claims := must(verifier.Verify(ctx, tokens.AccessToken.Reveal()))
	fmt.Println(claims.Subject, claims.TenantID, claims.Can("scaicore:manage"))
	// Output: usr_bob tnt_acme true
}

func ExampleClient_ReadDirectory() {
	ctx, p := context.Background(), must(mock.New())
	defer p.Close()

	key := must(scaikey.New(p.URL(mock.Key)))
	key = key.With(scai.WithCredential(must(scaikey.NewOAuth(key, p.App())).ServiceCredential()))
	directory := must(key.ReadDirectory(ctx, "tnt_acme", "me"))
	fmt.Println(directory.Method, len(directory.Users), directory.GroupsOf("usr_bob"))
	// Output: effective_users 4 [grp_devs]
}

func ExampleVerifier_VerifyIDToken() {
	ctx, p := context.Background(), must(mock.New())
	defer p.Close()
	key := must(scaikey.New(p.URL(mock.Key)))
	oauth := must(scaikey.NewOAuth(key, p.App()))
	verifier := must(scaikey.NewVerifier(key, scaikey.VerifierConfig{Audience: p.App().ClientID}))

	login := oauth.BeginLogin("")
	callback := must(p.SignIn(ctx, login.URL, "usr_bob")) // A browser's part.
	tokens := must(oauth.FinishLogin(ctx, login, callback))
	identity := must(verifier.VerifyIDToken(ctx, tokens, login.Nonce))
	fmt.Println(identity.Email, identity.Groups)
	// Output: bob@acme.example [grp_devs]
}

// deployment stands for a ScaiKey whose tokens differ from what the SDK assumes. It returns
// a client, and a token of usr_1 for my-app that also has the given claims.
func deployment(keySetPath string, claims jwt.MapClaims) (key *scaikey.Client, token string) {
	private := must(ecdsa.GenerateKey(elliptic.P256(), rand.Reader))
	public := must(jwkset.NewJWKFromKey(private.Public(), jwkset.JWKOptions{}))
	keySet := jwkset.JWKSMarshal{Keys: []jwkset.JWKMarshal{public.Marshal()}}
	transport := httpmock.NewMockTransport()
	transport.RegisterResponder(http.MethodGet, keySetPath, must(httpmock.NewJsonResponder(http.StatusOK, keySet)))
	key = must(scaikey.New("https://key.example", scai.WithHTTPClient(&http.Client{Transport: transport})))

	all := jwt.MapClaims{"iss": "https://key.example", "sub": "usr_1", "aud": "my-app", "exp": time.Now().Unix() + 60}
	maps.Copy(all, claims)
	return key, must(jwt.NewWithClaims(jwt.SigningMethodES256, all).SignedString(private))
}

const usualKeySet = "/api/v1/platform/.well-known/jwks.json"

// This deployment calls the scope "scp", and keeps permissions in "roles".
func ExampleVerifierConfig_claimNames() {
	ctx := context.Background()
	key, token := deployment(usualKeySet, jwt.MapClaims{"scp": []string{"openid"}, "roles": []string{"scaicore:view"}})

	verifier, err := scaikey.NewVerifier(key, scaikey.VerifierConfig{
		Audience:         "my-app",
		ScopeClaim:       "scp",   // SCAIKEY_SCOPE_CLAIM, for a chain.
		PermissionsClaim: "roles", // SCAIKEY_PERMISSIONS_CLAIM.
	})
	if err != nil {
		log.Fatal(err)
	}
	claims := must(verifier.Verify(ctx, token))
	fmt.Println(claims.Scopes, claims.Can("scaicore:view"))
	// Output: [openid] true
}

// This deployment issues tokens under another name, and serves its keys at another path.
func ExampleVerifierConfig_issuerAndKeys() {
	ctx := context.Background()
	key, token := deployment("/.well-known/jwks.json",
		jwt.MapClaims{"iss": "https://login.example/tenants/tnt_acme", "scope": "openid"})

	verifier, err := scaikey.NewVerifier(key, scaikey.VerifierConfig{
		Audience:     "my-app",
		ExtraIssuers: "https://login.example",  // SCAIKEY_EXTRA_ISSUERS, for a chain.
		KeySetURL:    "/.well-known/jwks.json", // SCAIKEY_JWKS_URL.
	})
	if err != nil {
		log.Fatal(err)
	}
	claims := must(verifier.Verify(ctx, token))
	fmt.Println(claims.TenantID)
	// Output: tnt_acme
}

// This deployment's access tokens have a nonce, which makes them look like ID tokens.
func ExampleClaimMapping_before() {
	ctx := context.Background()
	key, token := deployment(usualKeySet, jwt.MapClaims{"scope": "openid", "nonce": "n"})

	mapping := &scaikey.ClaimMapping{Before: func(raw map[string]any) error {
		if raw["scope"] != nil {
			delete(raw, "nonce")
		}
		return nil
	}}
	verifier, err := scaikey.NewVerifier(key, scaikey.VerifierConfig{Audience: "my-app", Mapping: mapping})
	if err != nil {
		log.Fatal(err)
	}
	claims := must(verifier.Verify(ctx, token))
	fmt.Println(claims.Subject)
	// Output: usr_1
}

// This deployment's tokens have no permissions, so the application looks them up.
func ExampleClaimMapping_after() {
	ctx := context.Background()
	key, token := deployment(usualKeySet, jwt.MapClaims{"scope": "openid"})

	granted := map[string][]string{"usr_1": {"scaicore:view"}} // Or a database.
	mapping := &scaikey.ClaimMapping{After: func(_ context.Context, claims *scaikey.Claims) error {
		claims.Permissions = granted[claims.Subject]
		return nil
	}}
	verifier, err := scaikey.NewVerifier(key, scaikey.VerifierConfig{Audience: "my-app", Mapping: mapping})
	if err != nil {
		log.Fatal(err)
	}
	claims := must(verifier.Verify(ctx, token))
	fmt.Println(claims.Can("scaicore:view"))
	// Output: true
}

// Raw has the claims that have no field.
func ExampleClaims_raw() {
	ctx := context.Background()
	key, token := deployment(usualKeySet, jwt.MapClaims{"scope": "openid", "department": "Sales"})
	verifier := must(scaikey.NewVerifier(key, scaikey.VerifierConfig{Audience: "my-app"}))

	claims := must(verifier.Verify(ctx, token))
	var own struct {
		Department string `json:"department"`
	}
	if err := json.Unmarshal(claims.Raw, &own); err != nil {
		log.Fatal(err)
	}
	fmt.Println(own.Department)
	// Output: Sales
}
