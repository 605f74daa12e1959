package mock

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"github.com/scai-go/scai/mock/internal/fakegrid"
)

// CoreRun describes a run of a Core to a script. A Core is an agent program that ScaiGrid hosts, such
// as a deployed flow.
type CoreRun struct {
	CoreID      string
	ExecutionID string
	// Input is a JSON object. For a chat with a published Core, it contains "message" (the last user
	// message) and "messages".
	Input json.RawMessage
	// Caller and TenantID identify who started the run, as in [Prompt].
	Caller   string
	TenantID string
	// Resolutions lists the decisions at the checkpoints that the run has passed.
	Resolutions []string
}

// CoreAnswer is the scripted result of a run. Set at most one field.
type CoreAnswer struct {
	// Output completes the run. The default is an empty object. A chat with a published Core returns the
	// output's "response" field.
	Output json.RawMessage `json:"output,omitzero"`
	// Error ends the run with the status "failed". The invocation.failed event contains this message.
	Error string `json:"error,omitzero"`
	// Checkpoint leaves the run "suspended" until the checkpoint is resolved through ScaiFlow.
	Checkpoint *CoreCheckpoint `json:"checkpoint,omitzero"`
}

// CoreCheckpoint is a decision that a run waits for.
type CoreCheckpoint struct {
	// Type defaults to "approval".
	Type   string `json:"type,omitzero"`
	Prompt string `json:"prompt,omitzero"`
	// Options are the allowed resolutions. If it is empty, any resolution is allowed.
	Options []string `json:"options,omitzero"`
	// Then maps a resolution to what happens next. If a resolution is not in the map, the function given
	// to [Platform.ScriptCoreFunc] is called again. If there is no such function, the run completes with
	// an output whose "resolution" field is the resolution.
	Then map[string]CoreAnswer `json:"then,omitzero"`
}

// ScriptCoreAnswers makes a Core return the answers in order, one per run, and then repeat the last
// one. With no answers, it restores the default, in which a run's output is its input.
//
// The core argument is a Core's ID or name. The Core of a deployed flow has the name of the flow's
// graph, so you can script it before the deploy.
func (p *Platform) ScriptCoreAnswers(core string, answers ...CoreAnswer) error {
	if len(answers) == 0 {
		return p.ScriptCoreFunc(core, nil)
	}
	for i, answer := range answers {
		if err := answer.check(); err != nil {
			return fmt.Errorf("mock: answer %d: %w", i+1, err)
		}
	}
	next := inOrder(answers)
	return p.ScriptCoreFunc(core, func(_ context.Context, run CoreRun) (CoreAnswer, error) {
		if len(run.Resolutions) == 0 {
			return next(), nil
		}
		output, err := json.Marshal(map[string]string{"resolution": run.Resolutions[len(run.Resolutions)-1]})
		return CoreAnswer{Output: output}, err
	})
}

// ScriptCoreFunc sets a function that computes the result of each run of a Core. The function may
// block and may call the platform. If it returns an error, the run fails. If that error is a
// [*scai.Error], the call that started the run fails too.
//
// The core argument is the same as for [Platform.ScriptCoreAnswers]. A nil script restores the
// default.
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
