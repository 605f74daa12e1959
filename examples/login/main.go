// Login signs a user in to ScaiKey through a loopback redirect, verifies the token, and
// refreshes it. On the fakes, it needs no browser.
//
//	eval "$(go run ./examples/login -env)"
//
// With -env, standard output has only an assignment of SCAIKEY_ACCESS_TOKEN, which the doctor
// and the other examples read. See docs/guides/trying-your-deployment.md. With -save, it
// stores the session in a file for examples/apply -session.
//
// On a real deployment, set SCAIKEY_BASE_URL and SCAIKEY_CLIENT_ID, and for a confidential
// application also SCAIKEY_CLIENT_SECRET. The application must allow the redirect URI.
package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/examples/internal/demo"
	"github.com/scai-go/scai/scaikey"
)

func main() { demo.Main(run) }

func run(ctx context.Context, env *demo.Env) error {
	port := env.Flags.Int("port", 8400, "the port of the redirect URI, http://127.0.0.1:PORT/callback")
	slug := env.Flags.String("tenant", env.Get("SCAIKEY_TENANT_SLUG"),
		"the tenant's slug, unless the application is GLOBAL")
	email := env.Flags.String("email", "", "who signs in")
	forShell := env.QuietFlag("env", "print only an assignment of SCAIKEY_ACCESS_TOKEN on standard output, for eval")
	sessionFile := env.Flags.String("save", "", "store the session, with its refresh token, in this `file`")
	forVault := env.Flags.Bool("vault", false, "also ask for the ScaiVault scopes that the doctor and the examples use")
	moreScopes := env.Flags.String("scope", "", "more `scopes` to ask for, separated by spaces or commas")
	if err := env.Parse(); err != nil {
		return err
	}
	err := env.Require("SCAIKEY_BASE_URL", "SCAIKEY_CLIENT_ID")
	if err != nil {
		return err
	}
	if env.Fake != nil {
		*port = 0
		*email = cmp.Or(*email, "bob@acme.example")
	}
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", fmt.Sprint("127.0.0.1:", *port))
	if err != nil {
		return err
	}
	defer listener.Close()

	config := scaikey.OAuthConfig{
		ClientID:     env.Get("SCAIKEY_CLIENT_ID"),
		ClientSecret: scai.NewSecret(env.Get("SCAIKEY_CLIENT_SECRET")),
		TenantSlug:   *slug,
		RedirectURL:  fmt.Sprintf("http://%s/callback", listener.Addr()),
		Scopes:       scopes(*forVault, *moreScopes),
	}
	key, err := scaikey.New(env.Get("SCAIKEY_BASE_URL"))
	if err != nil {
		return fmt.Errorf("SCAIKEY_BASE_URL: %w", err)
	}
	oauth, err := scaikey.NewOAuth(key, config)
	if err != nil {
		return err
	}
	login := oauth.BeginLogin(*email)
	callbacks := listen(listener, login.State)
	if env.Fake == nil {
		env.Say("Open this address in a browser:\n%s", login.URL)
	} else if err := browse(ctx, env, config.RedirectURL, login.URL); err != nil {
		return err
	}

	var callback url.Values
	select {
	case callback = <-callbacks:
	case <-ctx.Done():
		return ctx.Err()
	}
	tokens, err := oauth.FinishLogin(ctx, login, callback)
	if err != nil {
		return err
	}
	if *sessionFile != "" {
		if err := save(ctx, env, demo.SessionFile(*sessionFile), tokens); err != nil {
			return err
		}
	}
	if *forShell {
		return export(env, tokens)
	}
	if *sessionFile != "" {
		return nil // A refresh would spend the saved token.
	}
	return inspect(ctx, env, key, oauth, login, tokens)
}

var vaultScopes = []string{
	"secrets:read", "secrets:write", "secrets:delete", "secrets:list", "secrets:rotate",
	"policies:read", "policies:write", "audit:read", "audit:export", "pki:issue", "pki:admin",
	"subscriptions:read", "subscriptions:write", "identity:read", "admin",
}

func scopes(forVault bool, more string) []string {
	all := []string{"openid", "profile", "email"}
	if forVault {
		all = append(all, vaultScopes...)
	}
	for scope := range strings.FieldsSeq(strings.ReplaceAll(more, ",", " ")) {
		if !slices.Contains(all, scope) {
			all = append(all, scope)
		}
	}
	return all
}

func save(ctx context.Context, env *demo.Env, file demo.SessionFile, tokens scai.Tokens) error {
	if tokens.RefreshToken.IsZero() {
		return errors.New("-save: ScaiKey gave no refresh token; use a WEB application, or try -scope offline_access")
	}
	if err := file.Save(ctx, tokens); err != nil {
		return fmt.Errorf("-save: %w", err)
	}
	env.Say("The session is in %s. Keep that file secret.", file)
	return nil
}

// export does not verify the token: the verifier rests on guesses, and the doctor needs the token to check them.
func export(env *demo.Env, tokens scai.Tokens) error {
	env.Say("Signed in. SCAIKEY_ACCESS_TOKEN is a secret, and is not renewed: sign in again when it expires.")
	quoted := "'" + strings.ReplaceAll(tokens.AccessToken.Reveal(), "'", `'\''`) + "'"
	_, err := fmt.Fprintf(env.Stdout, "export SCAIKEY_ACCESS_TOKEN=%s\n", quoted)
	return err
}

// inspect verifies the tokens, and refreshes them.
func inspect(
	ctx context.Context, env *demo.Env, key *scaikey.Client, oauth *scaikey.OAuth, login scaikey.Login, tokens scai.Tokens,
) error {
	verifier, err := scaikey.NewVerifier(key, scaikey.VerifierConfig{Audience: env.Get("SCAIKEY_CLIENT_ID")})
	if err != nil {
		return err
	}
	claims, err := verifier.Verify(ctx, tokens.AccessToken.Reveal())
	if err != nil {
		return err
	}
	env.Say("Signed in as %s of %s, with the permissions %v.", claims.Subject, claims.TenantID, claims.Permissions)
	identity, err := verifier.VerifyIDToken(ctx, tokens, login.Nonce)
	if err != nil {
		return err
	}
	env.Say("The ID token says that this is %s.", identity.Email)
	if tokens.RefreshToken.IsZero() {
		return nil
	}

	// Pass this credential to any client. It renews by itself; Renew forces that now.
	session := oauth.UserCredential(tokens, func(next scai.Tokens) {
		life := time.Until(next.Expiry).Round(time.Minute)
		env.Say("Refreshed. The new tokens, good for %s, are the ones to store.", life)
	})
	_, err = session.Renew(ctx, tokens.AccessToken)
	return err
}

// listen waits for the browser to come back from this sign-in.
func listen(listener net.Listener, state string) <-chan url.Values {
	callbacks := make(chan url.Values, 1)
	receive := func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Query().Get("state") != state {
			http.NotFound(w, r)
			return
		}
		fmt.Fprintln(w, "You can close this window.")
		_ = http.NewResponseController(w).Flush() // The program may end next.
		select {
		case callbacks <- r.URL.Query():
		default: // The page was reloaded.
		}
	}
	server := &http.Server{Handler: http.HandlerFunc(receive), ReadHeaderTimeout: time.Minute}
	server.SetKeepAlivesEnabled(false)
	go func() { _ = server.Serve(listener) }() // It ends when the listener is closed.
	return callbacks
}

// browse registers the redirect URI with the fake, and follows the sign-in's redirects.
func browse(ctx context.Context, env *demo.Env, redirectURL, loginURL string) error {
	update := scaikey.UpdateApplicationRequest{RedirectURIs: []string{redirectURL}}
	if _, err := env.Fake.Key("usr_root").UpdateApplication(ctx, "app_platform", update); err != nil {
		return err
	}
	resp, err := http.Get(loginURL)
	if err != nil {
		return err
	}
	defer resp.Body.Close()
	if resp.StatusCode != http.StatusOK {
		return fmt.Errorf("ScaiKey answered the browser with %s", resp.Status)
	}
	return nil
}
