// Doctor checks the SDK's assumptions against a deployment, and suggests a fix for each one
// that is wrong. It calls each service whose address is set, and compares the SDK's OpenAPI
// files with the deployment's. It exits with 1 if a check fails, and never prints a secret.
// See docs/doctor.md.
//
// It reads the variables of authchain.FromEnv, and SCAISEND_BASE_URL, SCAIKEY_ACCESS_TOKEN,
// SCAI_TENANT_ID and SCAISEND_API_KEY. Credentials with more rights let it check more
// operations. Without -write and -spend, it only reads. With either flag, it first prints its
// plan, and on a terminal asks for confirmation.
package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"slices"
	"strings"
	"syscall"

	"github.com/scai-go/scai/examples/doctor/internal/compare"
	"github.com/scai-go/scai/examples/doctor/internal/doctor"
	"github.com/scai-go/scai/examples/doctor/internal/report"
	"github.com/scai-go/scai/examples/internal/demo"
	"github.com/scai-go/scai/internal/spec"
)

func main() { demo.Main(run) }

func run(ctx context.Context, env *demo.Env) error {
	config := doctor.Config{Getenv: env.Get, Documents: map[string]*compare.Document{}}
	flags := env.Flags
	flags.BoolVar(&config.Write, "write", false, "create, change and remove objects of its own; use a sandbox tenant")
	flags.BoolVar(&config.Spend, "spend", false, "make 13 small calls to models, which cost money")
	flags.BoolVar(&config.Expose, "expose", false,
		"with -write, also create what the tenant's users can reach, such as a model that cannot be deleted")
	yes := flags.Bool("yes", false, "do not ask for confirmation on a terminal")
	verbose := flags.Bool("v", false, "list each unchecked operation and each route that the SDK lacks in full")
	reportPath := flags.String("report", "", "write a `file` of JSON that holds no value, token or address")
	var saved []string
	flags.Func("spec", "compare with a saved OpenAPI document, as `service=file`; may be repeated", func(s string) error {
		saved = append(saved, s)
		return nil
	})
	if err := env.Parse(); err != nil {
		return err
	}
	if flags.NArg() > 0 {
		return errors.New("the doctor takes only flags; see -h")
	}
	if config.Expose && !config.Write {
		return errors.New("-expose needs -write")
	}
	for _, argument := range saved {
		if err := readDocument(config.Documents, argument); err != nil {
			return fmt.Errorf("-spec %s: %w", argument, err)
		}
	}
	if err := checkWritable(*reportPath); err != nil {
		return fmt.Errorf("-report: %w", err)
	}
	if env.Fake != nil {
		config.Getenv = variablesOfFakes(env, len(saved) > 0)
	}

	// Neither a signal nor a closed pipe may end the program before it has removed what it created.
	signal.Ignore(syscall.SIGPIPE)
	ctx, stop := signal.NotifyContext(ctx, syscall.SIGTERM, syscall.SIGHUP)
	defer stop()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	config.Progress = watchedWriter{Writer: os.Stderr, onError: cancel}
	mustAsk := !*yes && env.Fake == nil && isTerminal(os.Stdin)
	config.Approve = func(plan report.Plan) error { return approve(ctx, plan, mustAsk) }
	if config.Write {
		stopWaiting := context.AfterFunc(ctx, func() { fmt.Fprintln(os.Stderr, "\nInterrupted; removing what was created.") })
		defer stopWaiting()
	}

	found, err := doctor.Run(ctx, config)
	if err != nil {
		return err
	}
	if err := errors.Join(save(found, *reportPath), show(env, found, *verbose)); err != nil {
		return err
	}
	return verdict(found)
}

// show falls back to standard error, so that the list of what was left behind is not lost with a closed pipe.
func show(env *demo.Env, found *report.Report, verbose bool) error {
	err := found.WriteText(env, verbose)
	if err != nil && len(found.Leftovers) > 0 {
		_ = found.WriteText(os.Stderr, verbose) // It may be the same pipe.
	}
	return err
}

func readDocument(documents map[string]*compare.Document, argument string) error {
	service, path, _ := strings.Cut(argument, "=")
	if !slices.Contains(spec.Services, service) || path == "" {
		return fmt.Errorf("write it as service=file, where the service is one of %s", strings.Join(spec.Services, ", "))
	}
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close() //nolint:errcheck // It is only read.
	documents[service], err = compare.Read(file)
	return err
}

// variablesOfFakes signs in as a tenant's admin, who may do more than the examples' usual user.
// A saved document is a deployment's, so it is not mixed with calls to the fakes.
func variablesOfFakes(env *demo.Env, hasDocuments bool) func(string) string {
	if hasDocuments {
		env.Say("The saved documents are not the fakes', so they are only compared, and no call is made.")
		return func(string) string { return "" }
	}
	admin := env.Fake.Token("usr_alice")
	return func(name string) string {
		if name == "SCAIKEY_ACCESS_TOKEN" {
			return admin
		}
		return env.Get(name)
	}
}

// checkWritable finds a bad path before the run, and leaves an earlier report as it is.
func checkWritable(path string) error {
	if path == "" {
		return nil
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE, 0o644)
	if err != nil {
		return err
	}
	return file.Close()
}

func save(found *report.Report, path string) error {
	if path == "" {
		return nil
	}
	var out bytes.Buffer
	if err := found.WriteJSON(&out); err != nil {
		return err
	}
	return os.WriteFile(path, out.Bytes(), 0o644)
}

func verdict(found *report.Report) error {
	if found.Interrupted {
		return errors.New("the run was interrupted")
	}
	if failures := found.Failures(); failures > 0 {
		return fmt.Errorf("%d of the checks failed", failures)
	}
	return nil
}
