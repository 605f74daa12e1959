package mock

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"github.com/scai-go/scai/mock/internal/fakegrid"
)

// CoreRun is a run of a Core, as a script sees it.
type CoreRun struct {
	CoreID      string
	ExecutionID string
	// Input is an object. For a chat with a published Core it has "message", the user's
	// last text, and "messages".
	Input json.RawMessage
	// Caller and TenantID are as in [Prompt], for whoever started the run.
	Caller   string
	TenantID string
	// Resolutions has the decision at each checkpoint that the run has passed.
	Resolutions []string
}

// CoreAnswer is how a run of a Core goes, as plain data. Set at most one field.
type CoreAnswer struct {
	// Output completes the run, and is by default an empty object. A chat with a published
	// Core is answered with the output's "response".
	Output json.RawMessage `json:"output,omitzero"`
	// Error ends the run with the status "failed". Its invocation.failed event has the text.
	Error string `json:"error,omitzero"`
	// Checkpoint leaves the run "suspended" until ScaiFlow resolves the checkpoint.
	Checkpoint *CoreCheckpoint `json:"checkpoint,omitzero"`
}

// CoreCheckpoint is a decision that a run waits for.
type CoreCheckpoint struct {
	// Type is by default "approval".
	Type   string `json:"type,omitzero"`
	Prompt string `json:"prompt,omitzero"`
	// Options are the resolutions that it takes. With none, it takes any.
	Options []string `json:"options,omitzero"`
	// Then says how the run goes on, by resolution. For one that it lacks, the function of
	// [Platform.ScriptCoreFunc] is asked again; without such a function, the run completes
	// with an output that has the "resolution".
	Then map[string]CoreAnswer `json:"then,omitzero"`
}

// ScriptCoreAnswers makes a Core give the answers in turn, one for each run, and then
// repeat the last. With none, a run's output is its input, as at the start.
//
// Core is a Core's id or name. The name of a deployed flow's Core is its graph's, and
// can be scripted before the deploy.
func (p *Platform) ScriptCoreAnswers(core string, answers ...CoreAnswer) error {
	if len(answers) == 0 {
		return p.ScriptCoreFunc(core, nil)
	}
	for i, answer := range answers {
		if err := answer.check(); err != nil {
			return fmt.Errorf("mock: answer %d: %w", i+1, err)
		}
	}
	next := inTurn(answers)
	return p.ScriptCoreFunc(core, func(_ context.Context, run CoreRun) (CoreAnswer, error) {
		if len(run.Resolutions) == 0 {
			return next(), nil
		}
		output, err := json.Marshal(map[string]string{"resolution": run.Resolutions[len(run.Resolutions)-1]})
		return CoreAnswer{Output: output}, err
	})
}

// ScriptCoreFunc makes a function work out how each run of a Core goes. It may wait,
// and call the platform. An error fails the run, and a [*scai.Error] also refuses the
// call that started it. Core and nil are as for [Platform.ScriptCoreAnswers].
func (p *Platform) ScriptCoreFunc(core string, script func(context.Context, CoreRun) (CoreAnswer, error)) error {
	if core == "" {
		return errors.New("mock: the Core's id or name is empty")
	}
	var play fakegrid.CoreScript
	if script != nil {
		play = coreScript(script).play
	}
	return p.fakes.Load().grid.SetCoreScript(core, play)
}

type coreScript func(context.Context, CoreRun) (CoreAnswer, error)

func (s coreScript) play(ctx context.Context, run fakegrid.CoreRun) (fakegrid.Outcome, error) {
	answer, err := s(ctx, CoreRun(run))
	if err != nil {
		return fakegrid.Outcome{}, err
	}
	if err := answer.check(); err != nil {
		return fakegrid.Outcome{}, fmt.Errorf("mock: the script's answer: %w", err)
	}
	return s.outcome(answer)
}

func (s coreScript) outcome(answer CoreAnswer) (fakegrid.Outcome, error) {
	switch {
	case answer.Error != "":
		return fakegrid.Outcome{}, errors.New(answer.Error)
	case answer.Checkpoint != nil:
		return fakegrid.Outcome{Pause: s.pause(*answer.Checkpoint)}, nil
	case len(answer.Output) == 0:
		return fakegrid.Outcome{Output: json.RawMessage("{}")}, nil
	}
	return fakegrid.Outcome{Output: answer.Output}, nil
}

func (s coreScript) pause(at CoreCheckpoint) *fakegrid.Pause {
	resume := func(ctx context.Context, run fakegrid.CoreRun) (fakegrid.Outcome, error) {
		if next, found := at.Then[run.Resolutions[len(run.Resolutions)-1]]; found {
			return s.outcome(next)
		}
		return s.play(ctx, run)
	}
	return &fakegrid.Pause{Type: at.Type, Prompt: at.Prompt, Options: at.Options, Resume: resume}
}

func (a CoreAnswer) check() error { return a.checkAfter(nil) }

// checkAfter is given the checkpoints that lead to the answer, which may lead back to them.
func (a CoreAnswer) checkAfter(earlier []*CoreCheckpoint) error {
	hasOutput := len(a.Output) > 0
	switch {
	case hasOutput && a.Error != "", (hasOutput || a.Error != "") && a.Checkpoint != nil:
		return errors.New("give it only one of an output, an error and a checkpoint")
	case hasOutput && !json.Valid(a.Output):
		return errors.New("the output is not JSON")
	case a.Checkpoint == nil || slices.Contains(earlier, a.Checkpoint):
		return nil
	}
	options := a.Checkpoint.Options
	for resolution, next := range a.Checkpoint.Then {
		if len(options) > 0 && !slices.Contains(options, resolution) {
			return fmt.Errorf("the resolution %q is not among the options %q", resolution, options)
		}
		if err := next.checkAfter(append(earlier, a.Checkpoint)); err != nil {
			return fmt.Errorf("after %q: %w", resolution, err)
		}
	}
	return nil
}
