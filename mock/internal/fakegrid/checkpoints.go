package fakegrid

import (
	"cmp"
	"crypto/rand"
	"fmt"
	"net/http"
	"slices"

	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaiflow"
	"github.com/scai-go/scai/scaigrid"
)

// Pause is a checkpoint that a script stops a run at.
type Pause struct {
	Type    string
	Prompt  string
	Options []string
	// Resume plays the rest of the run.
	Resume CoreScript
}

// checkpoint has the shape that ScaiFlow shows, since ScaiGrid's own is not published.
type checkpoint struct {
	scaiflow.Checkpoint
	run *execution
}

// checkpointRoutes stand in for ScaiGrid's own, which are not published. Only the fake
// ScaiFlow can reach them.
func (s *Server) checkpointRoutes() []fake.Route[*caller] {
	list := fake.Operation{
		Name:       "ListCheckpoints",
		Method:     http.MethodGet,
		Path:       fake.CheckpointsPath,
		Internal:   true,
		Permission: "any",
	}
	resolve := fake.Operation{
		Name:       "ResolveCheckpoint",
		Method:     http.MethodPost,
		Path:       fake.CheckpointsPath + "/{checkpoint_id}/resolve",
		Status:     http.StatusNoContent,
		Internal:   true,
		Permission: "any",
	}
	return []fake.Route[*caller]{
		{Operation: list, Serve: s.listCheckpoints},
		{Operation: resolve, Serve: s.resolveCheckpoint},
	}
}

func newUUID() string {
	var b [16]byte
	_, _ = rand.Read(b[:]) // It never fails.
	b[6] = b[6]&0x0f | 0x40
	b[8] = b[8]&0x3f | 0x80
	return fmt.Sprintf("%x-%x-%x-%x-%x", b[:4], b[4:6], b[6:8], b[8:10], b[10:])
}

// pause stores a run, and returns the id of its checkpoint.
func (s *Server) pause(who *caller, run *execution, at *Pause) string {
	run.script = at.Resume
	waiting := checkpoint{run: run, Checkpoint: scaiflow.Checkpoint{
		ID:             newUUID(),
		CoreID:         run.CoreID,
		ExecutionID:    run.ExecutionID,
		CheckpointType: cmp.Or(at.Type, "approval"),
		Prompt:         at.Prompt,
		Options:        slices.Clone(at.Options),
		Status:         scaiflow.CheckpointStatusPending,
	}}
	s.tenant(run.TenantID).checkpoints.Put(waiting.ID, waiting)
	s.addCoreEvent(run, "block.entered", scaigrid.EventPayload{BlockKind: "checkpoint"})
	s.emit(who, scaigrid.EventTypeCoreCheckpointPending, waiting.Checkpoint)
	return waiting.ID
}

func (s *Server) listCheckpoints(c *call) (any, error) {
	mayRead := c.Caller.has("scaicore:view") || c.Caller.has("scaicore:checkpoint_resolve")
	query := c.Request.URL.Query()
	status := scaiflow.CheckpointStatus(query.Get("status"))
	return fake.Select(&s.tenant(c.Caller.tenantID).checkpoints, func(cp *checkpoint) (scaiflow.Checkpoint, bool) {
		return cp.Checkpoint, mayRead && cp.Status == status && fake.Is(query.Get("core_id"), cp.CoreID)
	}), nil
}

func (s *Server) resolveCheckpoint(c *call) (any, error) {
	var in scaiflow.ResolveCheckpointRequest
	if err := c.BindJSON(&in); err != nil {
		return nil, err
	}
	cp := s.tenant(c.Caller.tenantID).checkpoints.Get(c.Args[0])
	if cp == nil {
		return nil, notFound("Checkpoint")
	}
	// ScaiGrid's pages ask for the first permission, and ScaiFlow's for the second.
	if !c.Caller.has("scaicore:checkpoint_resolve") && !c.Caller.has("scaicore:manage") {
		return nil, lacks("scaicore:checkpoint_resolve")
	}
	if err := fake.Resolve(&cp.Checkpoint, in.Resolution, c.Caller.id, c.Now); err != nil {
		return nil, err
	}
	run := cp.run
	run.Resolutions = append(run.Resolutions, in.Resolution)
	s.emit(c.Caller, scaigrid.EventTypeCoreCheckpointResolved, cp.Checkpoint)
	s.addCoreEvent(run, "block.exited", scaigrid.EventPayload{
		ResultBinding:      "resolution",
		ResultBindingValue: encode(in.Resolution),
	})
	c.Unlocked(func() {
		_, _, _ = s.proceed(c.Context(), c.Caller, run) // How the run ends shows in its events.
	})
	return nil, nil
}
