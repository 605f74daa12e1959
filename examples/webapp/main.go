// Webapp is a web application with a cookie session. It signs a user in at ScaiKey, refreshes
// their tokens, calls ScaiGrid as that user, queues a job that outlives its request, and signs
// the user out. By default it simulates one visit on the fakes. With -listen, it serves until
// it is interrupted.
//
// On a real deployment, pass -listen and set SCAIKEY_BASE_URL, SCAIKEY_CLIENT_ID,
// SCAIKEY_CLIENT_SECRET and SCAIGRID_BASE_URL. Register this program's /callback as a redirect
// URI of the application, and its / as a logout URI.
package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/cookiejar"
	"strings"
	"time"

	"github.com/scai-go/scai/authchain"
	"github.com/scai-go/scai/examples/internal/demo"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/scaikey"
)

func main() { demo.Main(run) }

func run(ctx context.Context, env *demo.Env) error {
	address := env.Flags.String("listen", "", "serve at this `address`, such as 127.0.0.1:8400, until interrupted")
	publicURL := env.Flags.String("url", "", "the `URL` at which browsers reach it, if not that address")
	if err := env.Parse(); err != nil {
		return err
	}
	err := env.Require("SCAIKEY_BASE_URL", "SCAIKEY_CLIENT_ID", "SCAIKEY_CLIENT_SECRET", "SCAIGRID_BASE_URL")
	if err != nil {
		return err
	}
	if env.Fake == nil && *address == "" {
		return errors.New("a real sign-in needs a browser; pass -listen")
	}
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", cmp.Or(*address, "127.0.0.1:0"))
	if err != nil {
		return err
	}
	defer listener.Close()
	baseURL := cmp.Or(strings.TrimRight(*publicURL, "/"), "http://"+listener.Addr().String())

	config := authchain.ConfigFromEnv(env.Get)
	if env.Fake != nil {
		config.Options = env.Fake.Options() // For the fakes' clock.
		if err := register(ctx, env.Fake, baseURL); err != nil {
			return err
		}
	}
	a, err := newApp(config, baseURL)
	if err != nil {
		return err
	}
	if err := a.chain.Check(ctx); err != nil {
		return err
	}
	server := &http.Server{Handler: a.routes(), ReadHeaderTimeout: time.Minute}
	defer func() { _ = server.Close() }()
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(listener) }()
	if *address == "" {
		return playBrowser(ctx, env, a)
	}

	env.Say("Open %s", baseURL)
	if env.Fake != nil {
		env.Say("Sign in as bob@acme.example.")
	}
	for {
		select {
		case j := <-a.jobs:
			work(ctx, env, a, j)
		case err := <-failed:
			return err
		case <-ctx.Done():
			return nil
		}
	}
}

func work(ctx context.Context, env *demo.Env, a *app, j job) {
	result, err := a.runJob(ctx, j)
	if err != nil {
		env.Say("The job failed: %v", err)
		return
	}
	env.Say("The job: %s", result)
}

// register tells the fake ScaiKey where it may send the browser.
func register(ctx context.Context, p *mock.Platform, baseURL string) error {
	_, err := p.Key("usr_root").UpdateApplication(ctx, "app_platform", scaikey.UpdateApplicationRequest{
		RedirectURIs: []string{baseURL + "/callback"},
		LogoutURIs:   []string{baseURL + "/"},
	})
	return err
}

func playBrowser(ctx context.Context, env *demo.Env, a *app) error {
	jar, err := cookiejar.New(nil)
	if err != nil {
		return err
	}
	browser := &http.Client{Jar: jar}
	steps := []struct {
		name, method, path string
		after              time.Duration
	}{
		{name: "A first visit", method: http.MethodGet, path: "/"},
		{name: "Signing in", method: http.MethodGet, path: "/login?email=bob@acme.example"},
		{name: "Two hours later, after a refresh", method: http.MethodGet, path: "/", after: 2 * time.Hour},
		{name: "Asking for a job", method: http.MethodPost, path: "/jobs"},
		{name: "Signing out", method: http.MethodPost, path: "/logout", after: 2 * time.Hour},
	}
	for _, step := range steps {
		env.Fake.Advance(step.after)
		for len(a.jobs) > 0 { // The token of its request has expired by now.
			work(ctx, env, a, <-a.jobs)
		}
		text, err := visit(ctx, browser, step.method, a.baseURL+step.path)
		if err != nil {
			return fmt.Errorf("%s: %w", step.name, err)
		}
		env.Say("%s: %s", step.name, text)
	}
	return nil
}

// visit follows redirects, and returns the first paragraph of the page that they lead to.
func visit(ctx context.Context, browser *http.Client, method, address string) (string, error) {
	req, err := http.NewRequestWithContext(ctx, method, address, nil)
	if err != nil {
		return "", err
	}
	resp, err := browser.Do(req)
	if err != nil {
		return "", err
	}
	defer resp.Body.Close()
	page, err := io.ReadAll(resp.Body)
	if err != nil {
		return "", err
	}
	if resp.StatusCode != http.StatusOK {
		return "", fmt.Errorf("%s: %s", resp.Status, page)
	}
	text, _, _ := strings.Cut(strings.TrimPrefix(string(page), "<p>"), "</p>")
	return text, nil
}
