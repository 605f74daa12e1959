package fakegrid

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaigrid"
)

// CoreRun is a run of a Core. Package mock documents its fields.
type CoreRun struct {
	CoreID      string
	ExecutionID string
	Input       json.RawMessage
	Caller      string
	TenantID    string
	Resolutions []string
}

// Outcome is how far a run gets: to its output, or to a pause.
type Outcome struct {
	Output json.RawMessage
	Pause  *Pause
}

// CoreScript plays a Core. An error fails the run.
type CoreScript func(ctx context.Context, run CoreRun) (Outcome, error)

// SetCoreScript makes a script, or with nil the default, play the Core with an id, or
// every Core with a name.
func (s *Server) SetCoreScript(idOrName string, script CoreScript) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if strings.HasPrefix(idOrName, coreIDPrefix) && !s.coreIDs[idOrName] {
		return fmt.Errorf("mock: there is no Core %q", idOrName)
	}
	s.coreScripts[idOrName] = script
	return nil
}

// coreScript returns nil if no test has scripted the Core.
func (s *Server) coreScript(core *scaigrid.Core) CoreScript {
	if script := s.coreScripts[core.ID]; script != nil {
		return script
	}
	return s.coreScripts[core.Name]
}

// returnInput is the default script.
func returnInput(_ context.Context, run CoreRun) (Outcome, error) {
	return Outcome{Output: run.Input}, nil
}

// execution is a run under way.
type execution struct {
	CoreRun
	script CoreScript
}

func (s *Server) invokeCore(c *call, id string, in scaigrid.InvokeCoreRequest) (*scaigrid.Invocation, error) {
	core, err := s.getCore(c, id)
	if err != nil {
		return nil, err
	}
	input := json.RawMessage("{}")
	fake.PatchList(&input, omitNull(in.Input))
	if err := fake.Objects("input", input); err != nil {
		return nil, err
	}
	if core.Status != scaigrid.CoreStatusRunning {
		return nil, wrongState(core, "invoked")
	}
	if err := checkEntityKey(c, core, input); err != nil {
		return nil, err
	}
	run := s.startRun(c.Caller, core, input)
	var result *scaigrid.Invocation
	c.Unlocked(func() { result, _, err = s.proceed(c.Context(), c.Caller, run) })
	if _, isAPIErr := errors.AsType[*scai.Error](err); isAPIErr {
		return nil, modelFailure(err)
	}
	return result, nil
}

func (s *Server) startRun(who *caller, core *scaigrid.Core, input json.RawMessage) *execution {
	run := &execution{script: s.coreScript(core), CoreRun: CoreRun{
		CoreID:      core.ID,
		ExecutionID: fake.ID("exec_"),
		Input:       input,
		Caller:      who.id,
		TenantID:    core.TenantID,
	}}
	if run.script == nil {
		run.script = returnInput
	}
	s.counters["scaicore_invocations_total"]++
	s.addCoreEvent(run, "invocation.started", scaigrid.EventPayload{Input: input})
	return run
}

// proceed takes a run to its end or its next pause. The error is the script's, for a
// run that failed. The lock must not be held.
func (s *Server) proceed(ctx context.Context, who *caller, run *execution) (*scaigrid.Invocation, *Pause, error) {
	shown := run.CoreRun // The script may change its copy.
	shown.Input = slices.Clone(run.Input)
	shown.Resolutions = slices.Clone(run.Resolutions)
	outcome, err := run.script(ctx, shown)

	s.mu.Lock()
	defer s.mu.Unlock()
	result := &scaigrid.Invocation{ExecutionID: run.ExecutionID}
	switch {
	case err != nil:
		result.Status = "failed"
		failure := map[string]json.RawMessage{"error": encode(err.Error())}
		s.addCoreEvent(run, "invocation.failed", scaigrid.EventPayload{Extra: failure})
	case outcome.Pause != nil:
		result.Status = "suspended"
		result.CheckpointID = s.pause(who, run, outcome.Pause)
	default:
		result.Status = "completed"
		result.Output = slices.Clone(outcome.Output)
		if len(result.Output) == 0 {
			result.Output = json.RawMessage("null") // A finished run always has the key.
		}
		duration := map[string]json.RawMessage{"duration_ms": encode(0)} // A zero is written only from Extra.
		s.addCoreEvent(run, "invocation.completed", scaigrid.EventPayload{Output: result.Output, Extra: duration})
	}
	return result, outcome.Pause, err
}

// chatWithCore answers a chat with a run of a published Core.
func (s *Server) chatWithCore(who *caller, core *scaigrid.Core) Script {
	return func(ctx context.Context, prompt Prompt, out *Writer) error {
		result, pause, err := s.proceed(ctx, who, s.startChatRun(who, core, prompt))
		switch {
		case err != nil:
			return err
		case pause != nil:
			out.SayWords(cmp.Or(pause.Prompt, "The run waits at a checkpoint."))
		default:
			out.SayWords(responseOf(result.Output))
		}
		return nil
	}
}

// asRunOfCore makes a model's answer a run of a published Core, whose output has the text as its response.
func (s *Server) asRunOfCore(who *caller, core *scaigrid.Core, script Script) Script {
	return func(ctx context.Context, prompt Prompt, out *Writer) error {
		run := s.startChatRun(who, core, prompt)
		run.script = func(ctx context.Context, _ CoreRun) (Outcome, error) {
			_, err := out.outcome(script(ctx, prompt, out))
			return Outcome{Output: encode(fake.Object{"response": out.said.String()})}, err
		}
		_, _, err := s.proceed(ctx, who, run)
		return err
	}
}

// startChatRun takes the lock.
func (s *Server) startChatRun(who *caller, core *scaigrid.Core, prompt Prompt) *execution {
	said, _ := lastUserText(prompt.Messages)
	input := encode(fake.Object{"message": said, "messages": prompt.Messages})
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.startRun(who, core, input)
}

// responseOf returns an output's response, or else all of it, as text.
func responseOf(output json.RawMessage) string {
	var members map[string]json.RawMessage
	if json.Unmarshal(output, &members) == nil && members["response"] != nil {
		output = members["response"]
	}
	var text string
	if json.Unmarshal(output, &text) == nil {
		return text
	}
	return string(output)
}

type coreEvent struct {
	scaigrid.CoreEvent
	tenantID string
}

func (s *Server) addCoreEvent(run *execution, kind string, payload scaigrid.EventPayload) {
	payload.ExecutionID = run.ExecutionID
	if payload.Extra == nil {
		payload.Extra = map[string]json.RawMessage{}
	}
	payload.Extra["node_id"] = encode(nil) // A null is written only from Extra.
	s.events.Add(coreEvent{tenantID: run.TenantID, CoreEvent: scaigrid.CoreEvent{
		Type:      "scaicore.runtime." + kind,
		CoreID:    run.CoreID,
		Timestamp: s.env.Clock.Stamp(),
		Payload:   payload,
	}})
}

func (s *Server) listCoreEvents(c *call, q scaigrid.ListCoreEventsParams) (*fake.Page[scaigrid.CoreEvent], error) {
	limit := cmp.Or(q.Limit, 50)
	return fake.ByCursor(&s.events.Table, q.Cursor, limit, func(e *coreEvent) (scaigrid.CoreEvent, bool) {
		return e.CoreEvent, e.tenantID == c.Caller.tenantID && fake.Is(q.CoreID, e.CoreID)
	})
}
