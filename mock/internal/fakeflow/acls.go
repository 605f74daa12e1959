package fakeflow

import (
	"net/http"
	"slices"

	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaiflow"
)

// orderedLevels has the levels from least to most.
var orderedLevels = []scaiflow.Level{scaiflow.LevelView, scaiflow.LevelEdit, scaiflow.LevelDeploy, scaiflow.LevelAdmin}

func (f *flow) allows(who *caller, level scaiflow.Level) bool {
	switch {
	case who.administers(f.TenantID):
		return true
	case who.tenantID != f.TenantID:
		return false
	case who.id == f.OwnerID:
		return true
	}
	isGranted := func(principalID string) bool {
		granted, found := f.levels[principalID]
		return found && slices.Index(orderedLevels, granted) >= slices.Index(orderedLevels, level)
	}
	return isGranted(who.id) || slices.ContainsFunc(who.groups, isGranted)
}

func (s *Server) listACLs(_ *call, flowID string) ([]scaiflow.ACL, error) {
	return fake.Select(&s.flows.Get(flowID).acls, func(entry *scaiflow.ACL) (scaiflow.ACL, bool) {
		return *entry, true
	}), nil
}

func (s *Server) createACL(c *call, flowID string, in scaiflow.CreateACLRequest) (*scaiflow.ACL, error) {
	var tenantID string
	switch in.PrincipalType {
	case scaiflow.PrincipalTypeUser:
		tenantID = s.mirror.Users[in.PrincipalID].TenantID
	case scaiflow.PrincipalTypeGroup:
		tenantID = s.mirror.Groups[in.PrincipalID].TenantID
	default:
		return nil, fake.Errorf(http.StatusBadRequest, "", "principal_type must be user or group")
	}
	f := s.flows.Get(flowID)
	switch {
	case !slices.Contains(orderedLevels, in.Level):
		return nil, fake.Errorf(http.StatusBadRequest, "", "level must be one of %q", orderedLevels)
	case tenantID != f.TenantID:
		return nil, notFound("Principal")
	case f.levels[in.PrincipalID] != "":
		return nil, fake.Errorf(http.StatusConflict, "", "The principal has an entry on this flow; delete that first")
	}
	entry := scaiflow.ACL{
		ID:            fake.ID("acl_"),
		FlowID:        flowID,
		PrincipalType: in.PrincipalType,
		PrincipalID:   in.PrincipalID,
		Level:         in.Level,
		GrantedBy:     c.Caller.id,
		GrantedAt:     c.Now,
	}
	f.levels[entry.PrincipalID] = entry.Level
	return f.acls.Put(entry.ID, entry), nil
}

func (s *Server) deleteACL(_ *call, flowID, entryID string) error {
	f := s.flows.Get(flowID)
	entry := f.acls.Get(entryID)
	if entry == nil {
		return notFound("ACL entry")
	}
	delete(f.levels, entry.PrincipalID)
	f.acls.Delete(entryID)
	return nil
}
