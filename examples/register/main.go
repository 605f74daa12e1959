// Register does the job of the vendor's "scaiflow scaikey-register" command. It creates
// ScaiFlow's application in ScaiKey, and runs a first directory sync with its credentials.
//
// On a real deployment, set SCAIKEY_BASE_URL, SCAI_TENANT_ID and a super admin's
// SCAIKEY_ACCESS_TOKEN. If SCAIFLOW_BASE_URL is set, that ScaiFlow runs a sync too. The program
// changes nothing there without -write. It saves the client secret to a new file.
package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/examples/internal/demo"
	"github.com/scai-go/scai/scaiflow"
	"github.com/scai-go/scai/scaikey"
)

func main() { demo.Main(run) }

const name = "ScaiFlow"

func run(ctx context.Context, env *demo.Env) error {
	env.Needs("the token of a ScaiKey super admin in SCAIKEY_ACCESS_TOKEN")
	write := env.Flags.Bool("write", false, "on a real deployment, create the application")
	out := env.Flags.String("out", "scaiflow.env", "on a real deployment, the new `file` for its credentials")
	redirect := env.Flags.String("redirect", "https://scaiflow.example/callback", "the canvas's redirect `URI`")
	group := env.Flags.String("group", "", "the `id` of a group whose members may use ScaiFlow")
	if err := env.Parse(); err != nil {
		return err
	}
	err := env.Require("SCAIKEY_BASE_URL", "SCAIKEY_ACCESS_TOKEN", "SCAI_TENANT_ID")
	if err != nil {
		return err
	}
	admin := scai.WithCredential(scai.StaticToken(env.Get("SCAIKEY_ACCESS_TOKEN")))
	if env.Fake != nil {
		admin = scai.WithCredential(env.Fake.Credential("usr_root"))
		*write = true
		*out = ""
		*group = cmp.Or(*group, "grp_devs")
	}
	key, err := scaikey.New(env.Get("SCAIKEY_BASE_URL"), admin)
	if err != nil {
		return fmt.Errorf("SCAIKEY_BASE_URL: %w", err)
	}
	for app, err := range key.AllApplications(ctx, &scaikey.ListApplicationsParams{Search: name}) {
		if err != nil {
			return err
		}
		if app.Name == name {
			return fmt.Errorf("%s is registered already, as %s", name, app.ID)
		}
	}
	if *group != "" {
		if _, err := key.GetGroup(ctx, *group); err != nil {
			return fmt.Errorf("-group: %w", err)
		}
	}
	if !*write {
		env.Say("%s is not registered. Pass -write to register it.", name)
		return nil
	}

	app, err := register(ctx, key, *redirect, *out)
	if err != nil {
		return err
	}
	env.Say("Registered %s as a %s application with the scopes %v.", app.Name, app.ApplicationType, app.AllowedScopes)
	if *out != "" {
		env.Say("Its credentials are in %s.", *out)
	}
	if *group != "" {
		assignment := scaikey.AssignGroupApplicationRequest{ApplicationID: app.ID}
		if _, err := key.AssignGroupApplication(ctx, env.Get("SCAI_TENANT_ID"), *group, assignment); err != nil {
			return err
		}
	}
	if err := firstSync(ctx, env, key, app); err != nil {
		return err
	}
	if env.Get("SCAIFLOW_BASE_URL") == "" {
		return nil
	}
	return serverSync(ctx, env, admin)
}

// register opens the file first, since ScaiKey shows the secret only once.
func register(ctx context.Context, key *scaikey.Client, redirect, out string) (*scaikey.CreatedApplication, error) {
	request := scaikey.CreateApplicationRequest{
		Name:            name,
		ApplicationType: scaikey.ApplicationTypeWeb,
		Scope:           scaikey.ApplicationScopeGlobal,
		RedirectURIs:    []string{redirect},
		AllowedScopes:   []string{"openid", "profile", "email", "groups:read", "admin:read", "admin:write"},
	}
	if out == "" {
		return key.CreateApplication(ctx, request)
	}
	file, err := os.OpenFile(out, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
	if err != nil {
		return nil, fmt.Errorf("-out: %w", err)
	}
	app, err := key.CreateApplication(ctx, request)
	if err != nil {
		return nil, errors.Join(err, file.Close(), os.Remove(out))
	}
	_, err = fmt.Fprintf(file,
		"SCAIFLOW_SCAIKEY_APPLICATION_ID=%s\nSCAIFLOW_SCAIKEY_CLIENT_ID=%s\nSCAIFLOW_SCAIKEY_CLIENT_SECRET=%s\n",
		app.ID, app.ClientID, app.ClientSecret.Reveal())
	return app, errors.Join(err, file.Close())
}

// firstSync reads the directory as the new application.
func firstSync(ctx context.Context, env *demo.Env, key *scaikey.Client, app *scaikey.CreatedApplication) error {
	oauth, err := scaikey.NewOAuth(key, scaikey.OAuthConfig{ClientID: app.ClientID, ClientSecret: app.ClientSecret})
	if err != nil {
		return err
	}
	asApp := key.With(scai.WithCredential(oauth.ServiceCredential()))
	d, err := asApp.ReadDirectory(ctx, env.Get("SCAI_TENANT_ID"), "me")
	if err != nil {
		return err
	}
	env.Say("First sync of %s, by %s: users %d, groups %d.", d.TenantID, d.Method, len(d.Users), len(d.Groups))
	return nil
}

// serverSync syncs the running ScaiFlow, which keeps the application that it was
// started with until it is restarted.
func serverSync(ctx context.Context, env *demo.Env, admin scai.Option) error {
	flow, err := scaiflow.New(env.Get("SCAIFLOW_BASE_URL"), admin)
	if err != nil {
		return fmt.Errorf("SCAIFLOW_BASE_URL: %w", err)
	}
	result, err := flow.SyncDirectory(ctx)
	switch {
	case err != nil:
		return err
	case result.SkippedReason != nil:
		env.Say("The running ScaiFlow skipped its sync: %s.", *result.SkippedReason)
	default:
		env.Say("The running ScaiFlow synced all tenants: users %d, groups %d, super admins %d.", result.UsersSeen,
			result.GroupsSeen, result.SuperAdminCount)
	}
	return nil
}
