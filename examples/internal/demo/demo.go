// Package demo gives each example its deployment: the one that the environment
// names, or else fakes that it starts. It never mixes the two.
package demo

import (
	"bytes"
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/golang-jwt/jwt/v5"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/authchain"
	"github.com/scai-go/scai/mock"
)

// Any of these names a deployment.
var addresses = []string{
	"SCAIFLOW_BASE_URL",
	"SCAIKEY_BASE_URL",
	"SCAIVAULT_URL",
	"SCAIGRID_BASE_URL",
	"SCAISEND_BASE_URL",
}

// Env is what an example runs against.
type Env struct {
	// Fake is nil on a real deployment.
	Fake *mock.Platform
	// Stdout is standard output, even if a [Env.QuietFlag] has sent the messages elsewhere.
	Stdout io.Writer
	// Flags is for the example's own flags. Define them, then call Parse.
	Flags *flag.FlagSet

	args   []string
	getenv func(string) string
	out    io.Writer

	// banner names the deployment. It is printed before anything else, once it is known where.
	banner   string
	announce sync.Once
	// quiet is the value of the flag that reserves standard output, if there is one.
	quiet *bool
	// needs describes the credential that the example needs.
	needs string
}

// Example is the body of an example program.
type Example func(ctx context.Context, env *Env) error

// Main runs an example as a program.
func Main(example Example) {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := Run(ctx, example, os.Args[1:], os.Getenv, os.Stdout)
	stop()
	if err != nil && !errors.Is(err, flag.ErrHelp) {
		fmt.Fprintln(os.Stderr, "error:", err)
		os.Exit(1)
	}
}

// Run runs an example with the given arguments, environment and output.
func Run(ctx context.Context, example Example, args []string, getenv func(string) string, out io.Writer) error {
	env := &Env{Stdout: out, Flags: flag.NewFlagSet("example", flag.ContinueOnError), args: args, getenv: getenv, out: out}
	for _, name := range addresses {
		if env.Get(name) != "" {
			env.banner = fmt.Sprintf("Using the real deployment that the environment names (%s is set).", name)
			return env.explain(example(ctx, env))
		}
	}

	pin := getenv("SCAIFLOW_DEPLOY_AUTH")
	if _, err := authchain.New(authchain.Config{DeployAuth: pin}); err != nil { // Its error names the variable.
		return err
	}
	fake, err := mock.New(mock.Strict(), mock.WithDeployAuth(pin))
	if err != nil {
		return err
	}
	defer fake.Close()
	variables := fake.Env()
	env.Fake = fake
	env.getenv = func(name string) string { return variables[name] }
	env.banner = "Using the fake platform, since the environment names no deployment."
	return env.explain(example(ctx, env))
}

// Needs describes the credential that the example needs. An error for a 403 repeats it.
func (e *Env) Needs(credential string) { e.needs = credential }

// explain adds the likely fix to an error about a credential.
func (e *Env) explain(err error) error {
	switch {
	case errors.Is(err, scai.ErrForbidden) && e.needs != "":
		return fmt.Errorf("%w\nThis example needs %s", err, e.needs)
	case errors.Is(err, scai.ErrUnauthorized) && hasExpired(e.Get("SCAIKEY_ACCESS_TOKEN")):
		const signIn = `eval "$(go run ./examples/login -env)"`
		return fmt.Errorf("%w\nSCAIKEY_ACCESS_TOKEN has expired. To sign in again, run: %s", err, signIn)
	}
	return err
}

// hasExpired reports whether token is a JWT whose expiry has passed. It does not verify the token.
func hasExpired(token string) bool {
	var claims jwt.RegisteredClaims
	_, _, err := jwt.NewParser().ParseUnverified(token, &claims)
	return err == nil && claims.ExpiresAt != nil && claims.ExpiresAt.Before(time.Now())
}

// QuietFlag defines a flag that sends all messages to standard error, so that another
// program can read what the example writes to [Env.Stdout].
func (e *Env) QuietFlag(name, usage string) *bool {
	e.quiet = e.Flags.Bool(name, false, usage)
	return e.quiet
}

// Parse reads the flags, and says which deployment is used.
func (e *Env) Parse() error {
	var usage bytes.Buffer
	e.Flags.SetOutput(&usage)
	err := e.Flags.Parse(e.args)
	// After an error the quiet flag may be among those that were not read.
	if e.quiet != nil && (*e.quiet || err != nil && !errors.Is(err, flag.ErrHelp)) {
		e.out = os.Stderr
	}
	fmt.Fprint(e, usage.String())
	return err
}

// Get returns a variable of the deployment. With the fakes, none comes from the
// real environment.
func (e *Env) Get(name string) string {
	value := strings.TrimSpace(e.getenv(name))
	if value == "" && strings.HasPrefix(name, "SCAIKEY_CLIENT_") {
		return strings.TrimSpace(e.getenv("SCAIFLOW_" + name))
	}
	return value
}

// Require names each of the variables that is not set.
func (e *Env) Require(names ...string) error {
	missing := slices.DeleteFunc(slices.Clone(names), func(name string) bool { return e.Get(name) != "" })
	if len(missing) > 0 {
		return fmt.Errorf("set %s, or unset every address variable to use the fakes", strings.Join(missing, ", "))
	}
	return nil
}

// Chain returns the chain that the deployment's variables describe.
func (e *Env) Chain() (*authchain.Chain, error) { return authchain.New(authchain.ConfigFromEnv(e.Get)) }

// Say prints a line.
func (e *Env) Say(format string, args ...any) { fmt.Fprintf(e, format+"\n", args...) }

// Write prints text unchanged, after the banner.
func (e *Env) Write(text []byte) (int, error) {
	e.announce.Do(func() { fmt.Fprintln(e.out, e.banner) })
	if len(text) == 0 {
		return 0, nil
	}
	return e.out.Write(text)
}

// Output runs an example for a test, and returns what it printed. With no
// variables it uses fakes of its own; with a platform's Env it takes that
// platform for a real deployment.
func Output(ctx context.Context, example Example, variables map[string]string, args ...string) (string, error) {
	var out strings.Builder
	err := Run(ctx, example, args, func(name string) string { return variables[name] }, &out)
	return out.String(), err
}
