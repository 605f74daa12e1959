package fakekey

import (
	"cmp"
	"slices"
	"strings"

	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/mock/world"
	"github.com/scai-go/scai/scaikey"
)

type user struct {
	scaikey.User
	role        world.Role
	permissions []string
}

func (s *Server) listUsers(c *call, q scaikey.ListUsersParams) (*fake.Page[scaikey.User], error) {
	rows, reachesAll := candidates(s, c, &s.users, &s.usersByTenant, q.TenantID)
	filtered := q.PartnerID != "" || q.Status != "" || q.Search != ""
	list := listing[user]{rows: rows, number: q.Page, size: q.PerPage, whole: reachesAll && !filtered}
	return page(list, func(u *user) (scaikey.User, bool) {
		return u.User, s.listed(c, u.TenantID, "", q.TenantID, q.PartnerID) && fake.Is(q.Status, u.Status) &&
			fake.Found(q.Search, u.Email, u.DisplayName)
	})
}

func (s *Server) getUser(c *call, id string) (*scaikey.User, error) {
	if u := s.users.Get(id); u != nil && s.reaches(c, u.TenantID, "") {
		return &u.User, nil
	}
	return nil, notFound("User")
}

// editableUser keeps an admin from changing one of a higher rank.
func (s *Server) editableUser(c *call, id string) (*user, error) {
	if _, err := s.getUser(c, id); err != nil {
		return nil, err
	}
	u := s.users.Get(id)
	ranks := []world.Role{world.TenantAdmin, world.PartnerAdmin, world.SuperAdmin}
	if slices.Index(ranks, u.role) > slices.Index(ranks, c.Caller.role) {
		return nil, forbidden("The user has a higher admin role than the caller")
	}
	return u, nil
}

func (s *Server) createUser(c *call, in scaikey.CreateUserRequest) (*scaikey.User, error) {
	tenant, err := s.tenantFor(c, in.TenantID)
	if err != nil {
		return nil, err
	}
	limit := s.partners.Get(tenant.PartnerID).MaxUsersPerTenant
	if err := checkLimit("users", s.usersByTenant.Of(tenant.ID).Len(), limit); err != nil {
		return nil, err
	}
	return s.saveUser(c, "user.created", user{User: scaikey.User{
		ID:               fake.ID("usr_"),
		TenantID:         tenant.ID,
		Email:            in.Email,
		FirstName:        in.FirstName,
		LastName:         in.LastName,
		DisplayName:      cmp.Or(in.DisplayName, strings.TrimSpace(in.FirstName+" "+in.LastName)),
		Status:           scaikey.StatusActive,
		CustomAttributes: in.CustomAttributes,
	}})
}

func (s *Server) updateUser(c *call, id string, in scaikey.UpdateUserRequest) (*scaikey.User, error) {
	old, err := s.editableUser(c, id)
	if err != nil {
		return nil, err
	}
	if err := checkNotPatched(c, "password"); err != nil {
		return nil, err
	}
	u := *old
	fake.Patch(&u.Email, in.Email)
	fake.Patch(&u.FirstName, in.FirstName)
	fake.Patch(&u.LastName, in.LastName)
	fake.Patch(&u.DisplayName, in.DisplayName)
	fake.Patch(&u.Status, in.Status)
	fake.PatchList(&u.CustomAttributes, in.CustomAttributes)
	switch u.Status {
	case old.Status:
		return s.saveUser(c, "user.updated", u)
	case scaikey.StatusSuspended:
		return s.saveUser(c, "user.suspended", u)
	default:
		return s.saveUser(c, "user.activated", u)
	}
}

func (s *Server) saveUser(c *call, kind string, u user) (*scaikey.User, error) {
	err := fake.FirstError(
		checkShape("email", u.Email, emailShape),
		checkStatus(u.Status),
		fake.Objects("custom_attributes", u.CustomAttributes),
	)
	if err != nil {
		return nil, err
	}
	if other := s.emails[emailKey(u.TenantID, u.Email)]; other != nil && other.ID != u.ID {
		return nil, conflict("A user of the tenant has this email already")
	}
	tenant := s.tenants.Get(u.TenantID)
	data := fake.Object{
		"email":        u.Email,
		"first_name":   u.FirstName,
		"last_name":    u.LastName,
		"display_name": u.DisplayName,
		"status":       u.Status,
		"tenant":       fake.Object{"id": tenant.ID, "name": tenant.Name, "slug": tenant.Slug},
	}
	if u.CustomAttributes != nil {
		data["custom_attributes"] = u.CustomAttributes
	}
	s.emit(c, event{kind: kind, id: u.ID, tenantID: u.TenantID, data: data})
	return &s.putUser(u).User, nil
}

func (s *Server) deleteUser(c *call, id string) error {
	u, err := s.editableUser(c, id)
	if err != nil {
		return err
	}
	s.removeUser(c, u)
	return nil
}

func (s *Server) removeUser(c *call, u *user) {
	s.dropUser(u)
	s.emit(c, event{kind: "user.deleted", id: u.ID, tenantID: u.TenantID})
}
