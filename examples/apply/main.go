// Apply makes a deployment match the flow files of a repository.
//
//	go run ./examples/apply [-write] [-session FILE] [-id FLOW] FILE...
//
// Without -write, it only prints what it would do. With no file, it uses a built-in flow with
// branches. On the fakes, it also runs that flow through a checkpoint.
//
// On a real deployment, set SCAIFLOW_BASE_URL. Also set SCAIKEY_ACCESS_TOKEN, or pass a session
// file from examples/login -save. See docs/guides/flows.md.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/examples/internal/demo"
	"github.com/scai-go/scai/scaiflow"
)

func main() { demo.Main(run) }

// file is a graph, with the path that it came from.
type file struct {
	path  string
	graph scaiflow.Graph
}

func run(ctx context.Context, env *demo.Env) error {
	env.Needs("the token of a user with scaicore:view, scaicore:manage and the deploy level on the flow, " +
		"in SCAIKEY_ACCESS_TOKEN or -session")
	write := env.Flags.Bool("write", false, "create, update and deploy the flows")
	session := env.Flags.String("session", "", "act as the user whose session is in this `file`, and keep it up to date")
	flowID := env.Flags.String("id", "", "the `id` of the flow to update, if its name is not enough; for one file only")
	if err := env.Parse(); err != nil {
		return err
	}
	paths := env.Flags.Args()
	if *flowID != "" && len(paths) != 1 {
		return errors.New("-id needs exactly one file")
	}
	client, err := connect(env, *session)
	if err != nil {
		return err
	}
	if len(paths) == 0 {
		return showExpenses(ctx, env, client, *write)
	}
	files, err := readFiles(paths)
	if err != nil {
		return err
	}
	return applyAll(ctx, env, client, files, scaiflow.ApplyOptions{FlowID: *flowID, DryRun: !*write})
}

func connect(env *demo.Env, session string) (*scaiflow.Client, error) {
	if err := env.Require("SCAIFLOW_BASE_URL"); err != nil {
		return nil, err
	}
	client, err := scaiflow.New(env.Get("SCAIFLOW_BASE_URL"))
	if err != nil {
		return nil, fmt.Errorf("SCAIFLOW_BASE_URL: %w", err)
	}
	if session != "" && env.Fake != nil {
		return nil, errors.New("-session needs SCAIFLOW_BASE_URL; the fakes would reject the session and erase it")
	}
	if session != "" {
		return client.With(scai.WithCredential(client.SessionCredential(demo.SessionFile(session)))), nil
	}
	if err := env.Require("SCAIKEY_ACCESS_TOKEN"); err != nil {
		return nil, err
	}
	return client.With(scai.WithCredential(scai.StaticToken(env.Get("SCAIKEY_ACCESS_TOKEN")))), nil
}

// readFiles reports every file that cannot be read.
func readFiles(paths []string) ([]file, error) {
	var files []file
	var problems []error
	pathsByName := map[string]string{}
	for _, path := range paths {
		graph, err := readGraph(path)
		if other := pathsByName[graph.Name]; err == nil && other != "" {
			err = fmt.Errorf("%s also has the name %q, so each would overwrite the other", other, graph.Name)
		}
		if err != nil {
			problems = append(problems, fmt.Errorf("%s: %w", path, err))
			continue
		}
		pathsByName[graph.Name] = path
		files = append(files, file{path, graph})
	}
	return files, errors.Join(problems...)
}

func readGraph(path string) (scaiflow.Graph, error) {
	data, err := os.ReadFile(path)
	if err != nil && strings.HasPrefix(path, "-") {
		return scaiflow.Graph{}, errors.New("put flags before the files")
	}
	if err != nil {
		return scaiflow.Graph{}, err
	}
	return scaiflow.ParseGraph(data)
}

// applyAll tries every file before it writes any, so that one bad file changes nothing.
func applyAll(
	ctx context.Context, env *demo.Env, client *scaiflow.Client, files []file, options scaiflow.ApplyOptions,
) error {
	var problems []error
	for _, f := range files {
		plan, err := client.Apply(ctx, f.graph, &scaiflow.ApplyOptions{FlowID: options.FlowID, DryRun: true})
		if err != nil {
			problems = append(problems, explain(f, err))
		} else if options.DryRun {
			report(env, f, plan, true)
		}
	}
	if len(problems) > 0 {
		return errors.Join(problems...)
	}
	if options.DryRun {
		env.Say("Nothing was written. Add -write to apply the changes.")
		return nil
	}
	for _, f := range files {
		result, err := client.Apply(ctx, f.graph, &options)
		if err != nil {
			return explain(f, err)
		}
		report(env, f, result, false)
	}
	return nil
}

func explain(f file, err error) error {
	if errors.Is(err, scaiflow.ErrFlowIDNeeded) {
		return fmt.Errorf("%s: %w (here, with -id)", f.path, err)
	}
	return fmt.Errorf("%s: %w", f.path, err)
}

func report(env *demo.Env, f file, result *scaiflow.ApplyResult, isPlan bool) {
	var steps []string
	if result.Created {
		steps = append(steps, "created")
	}
	if result.Updated {
		steps = append(steps, "updated")
	}
	if result.Deployed {
		steps = append(steps, "deployed")
	}
	outcome := "was " + strings.Join(steps, " and ")
	switch {
	case len(steps) == 0:
		outcome = "is up to date"
	case isPlan:
		outcome = "would be " + strings.Join(steps, " and ")
	}
	if result.FlowID != "" {
		outcome += fmt.Sprintf(": flow %s, version %s", result.FlowID, result.Version)
	}
	if result.CoreID != "" {
		outcome += ", Core " + result.CoreID
	}
	env.Say("%s: %q %s.", f.path, f.graph.Name, outcome)
	for _, warning := range result.Warnings {
		env.Say("  %v", warning)
	}
}
