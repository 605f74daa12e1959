// Package demo gives each example its deployment: the one that the environment
// names, or else fakes that it starts. It never mixes the two.
package demo

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"slices"
	"strings"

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
	// Flags is for the example's own flags. Define them, then call Parse.
	Flags *flag.FlagSet

	args   []string
	getenv func(string) string
	out    io.Writer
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
	env := &Env{Flags: flag.NewFlagSet("example", flag.ContinueOnError), args: args, getenv: getenv, out: out}
	env.Flags.SetOutput(out)
	for _, name := range addresses {
		if env.Get(name) != "" {
			env.Say("Using the real deployment that the environment names (%s is set).", name)
			return example(ctx, env)
		}
	}

	pin := getenv("SCAIFLOW_DEPLOY_AUTH")
	if _, err := authchain.New(authchain.Config{DeployAuth: pin}); err != nil { // Its error names the variable.
		return err
	}
	fake, err := mock.New(mock.WithDeployAuth(pin))
	if err != nil {
		return err
	}
	defer fake.Close()
	variables := fake.Env()
	env.Fake = fake
	env.getenv = func(name string) string { return variables[name] }
	env.Say("Using the fake platform, since the environment names no deployment.")
	return example(ctx, env)
}

// Parse reads the flags.
func (e *Env) Parse() error { return e.Flags.Parse(e.args) }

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

// Write prints as it is.
func (e *Env) Write(text []byte) (int, error) { return e.out.Write(text) }

// Output runs an example for a test, and returns what it printed. With no
// variables it uses fakes of its own; with a platform's Env it takes that
// platform for a real deployment.
func Output(ctx context.Context, example Example, variables map[string]string, args ...string) (string, error) {
	var out strings.Builder
	err := Run(ctx, example, args, func(name string) string { return variables[name] }, &out)
	return out.String(), err
}
