package fakeflow

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaiflow"
)

// flow is a saved flow. Its Content is replaced and never changed in place, so a
// copy may be read without the lock.
type flow struct {
	scaiflow.Flow
	acls        fake.Table[scaiflow.ACL]
	levels      map[string]scaiflow.Level // What acls grant, by principal.
	target      *target
	deployments []deployment // Newest first.
	schedules   []*schedule  // Those that are on the clock.
}

func (f *flow) summary() scaiflow.FlowSummary {
	return scaiflow.FlowSummary{
		ID:          f.ID,
		Name:        f.Name,
		Description: f.Description,
		OwnerID:     f.OwnerID,
		TenantID:    f.TenantID,
		Version:     f.Version,
		CreatedAt:   f.CreatedAt,
		UpdatedAt:   f.UpdatedAt,
	}
}

func (s *Server) listFlows(c *call, q scaiflow.ListFlowsParams) (*fake.Page[scaiflow.FlowSummary], error) {
	size, err := pageSize(q.Limit, 100)
	if err != nil {
		return nil, err
	}
	found := fake.Select(&s.flows, func(f *flow) (scaiflow.FlowSummary, bool) {
		return f.summary(), f.allows(c.Caller, scaiflow.LevelView) && fake.Found(q.Search, f.Name)
	})
	return fake.ByOffset(found, 0, size), nil
}

func (s *Server) listTenantFlows(c *call) ([]scaiflow.FlowSummary, error) {
	return fake.Select(&s.flows, func(f *flow) (scaiflow.FlowSummary, bool) {
		return f.summary(), c.Caller.reaches(f.TenantID)
	}), nil
}

func (s *Server) createFlow(c *call, in scaiflow.CreateFlowRequest) (*scaiflow.Flow, error) {
	if err := fake.NotBlank("name", in.Name); err != nil {
		return nil, err
	}
	id := fake.ID("flow_")
	f := flow{levels: map[string]scaiflow.Level{}, target: newTarget(id), Flow: scaiflow.Flow{
		ID:          id,
		Name:        in.Name,
		Description: in.Description,
		OwnerID:     c.Caller.id,
		TenantID:    c.Caller.tenantID,
		Version:     in.Content.Version,
		Content:     in.Content,
		CreatedAt:   c.Now,
		UpdatedAt:   c.Now,
	}}
	if !semver.MatchString(f.Version) {
		f.Version = "1.0.0"
	}
	return &s.flows.Put(f.ID, f).Flow, nil
}

func (s *Server) getFlow(_ *call, id string) (*scaiflow.Flow, error) {
	return &s.flows.Get(id).Flow, nil
}

func (s *Server) updateFlow(c *call, id string, in scaiflow.UpdateFlowRequest) (*scaiflow.Flow, error) {
	f := s.flows.Get(id)
	if in.Name != nil {
		if err := fake.NotBlank("name", *in.Name); err != nil {
			return nil, err
		}
		f.Name = *in.Name
	}
	fake.Patch(&f.Description, in.Description)
	if in.Content != nil {
		f.Version = nextPatch(f.Version)
		f.Content = *in.Content
		f.Content.Version = f.Version
	}
	f.UpdatedAt = c.Now
	return &f.Flow, nil
}

// deleteFlow drops the row, since no route shows or restores a soft-deleted flow.
func (s *Server) deleteFlow(_ *call, id string) error {
	s.flows.Get(id).stopSchedules()
	s.flows.Delete(id)
	return nil
}

var semver = regexp.MustCompile(`^\d+\.\d+\.\d{1,18}([-+][0-9A-Za-z.+-]+)?$`)

// nextPatch drops any suffix of the version.
func nextPatch(version string) string {
	core := version[:strings.IndexAny(version+"+", "-+")]
	dot := strings.LastIndex(core, ".")
	patch, _ := strconv.ParseUint(core[dot+1:], 10, 64) // It matched semver, or came from here.
	return fmt.Sprint(core[:dot+1], patch+1)
}
