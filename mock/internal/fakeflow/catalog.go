package fakeflow

import (
	"fmt"
	"regexp"
	"slices"

	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaiflow"
)

type catalogPackage struct {
	scaiflow.Package
	tenantID  string
	published map[string]bool // By version.
}

var packageID = regexp.MustCompile(`^[a-z0-9][a-z0-9_-]*$`)

func (p *catalogPackage) visibleTo(who *caller) bool {
	switch {
	case who.isSuperAdmin():
		return true
	case who.tenantID != p.tenantID:
		return false
	case p.Visibility == scaiflow.VisibilityTenant, who.id == p.AuthorID:
		return true
	}
	return slices.ContainsFunc(p.VisibilityGroupIDs, func(id string) bool { return slices.Contains(who.groups, id) })
}

func (p *catalogPackage) checkEditor(who *caller) error {
	if who.id != p.AuthorID && !who.administers(p.tenantID) {
		return forbidden("Only the package's author and the admins may change it")
	}
	return nil
}

func (s *Server) listPackages(c *call) ([]scaiflow.Package, error) {
	return fake.Select(&s.packages, func(p *catalogPackage) (scaiflow.Package, bool) {
		return p.Package, p.visibleTo(c.Caller)
	}), nil
}

func (s *Server) publishPackage(c *call, in scaiflow.PublishPackageRequest) (*scaiflow.Package, error) {
	if err := checkPackage(in); err != nil {
		return nil, err
	}
	tenantID := c.Caller.tenantID
	graph := in.Content
	if graph == nil {
		f, err := s.flowFor(c.Caller, in.FlowID, scaiflow.LevelDeploy)
		if err != nil {
			return nil, err
		}
		tenantID = f.TenantID
		graph = &f.Content
	}
	if err := checkCompiles(graph, c.Strict); err != nil {
		return nil, err
	}
	key := tenantID + "/" + in.PackageID
	p := s.packages.Get(key)
	if p == nil {
		p = s.packages.Put(key, catalogPackage{tenantID: tenantID, published: map[string]bool{}})
		p.Package = scaiflow.Package{
			PackageID:   in.PackageID,
			AuthorID:    c.Caller.id,
			AuthorEmail: c.Claims.Email,
			Visibility:  scaiflow.VisibilityTenant,
			CreatedAt:   c.Now,
		}
	}
	if err := p.checkEditor(c.Caller); err != nil {
		return nil, err
	}
	p.Name = in.Name
	p.Description = in.Description
	p.UpdatedAt = c.Now
	p.Version = in.Version
	for p.published[p.Version] {
		p.Version = nextPatch(p.Version)
	}
	p.published[p.Version] = true
	return &p.Package, nil
}

func checkPackage(in scaiflow.PublishPackageRequest) error {
	switch {
	case !packageID.MatchString(in.PackageID):
		return fake.Invalid("package_id", "must be made of a-z, 0-9, - and _")
	case !semver.MatchString(in.Version):
		return fake.Invalid("version", "must be a semantic version, such as 0.1.0")
	case (in.FlowID == "") == (in.Content == nil):
		return fake.Invalid("flow_id", "give either this or content")
	}
	return fake.NotBlank("name", in.Name)
}

func (s *Server) setPackageVisibility(
	c *call, id string, in scaiflow.SetPackageVisibilityRequest,
) (*scaiflow.Package, error) {
	p := s.packages.Get(c.Caller.tenantID + "/" + id)
	if p == nil || !p.visibleTo(c.Caller) && !c.Caller.administers(p.tenantID) {
		return nil, notFound("Package")
	}
	if err := p.checkEditor(c.Caller); err != nil {
		return nil, err
	}
	if err := fake.OneOf("visibility", in.Visibility, scaiflow.VisibilityTenant, scaiflow.VisibilityGroups); err != nil {
		return nil, err
	}
	if (in.Visibility == scaiflow.VisibilityGroups) != (len(in.VisibilityGroupIDs) > 0) {
		return nil, fake.Invalid("visibility_group_ids", "must have groups if the visibility is groups, and else be empty")
	}
	for i, group := range in.VisibilityGroupIDs {
		if s.mirror.Groups[group].TenantID != p.tenantID {
			return nil, fake.Invalid(fmt.Sprint("visibility_group_ids.", i), "is not a group of this tenant")
		}
	}
	p.Visibility = in.Visibility
	p.VisibilityGroupIDs = in.VisibilityGroupIDs
	p.UpdatedAt = c.Now
	return &p.Package, nil
}
