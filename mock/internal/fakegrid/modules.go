package fakegrid

import (
	"encoding/json"
	"maps"
	"net/http"
	"slices"
	"strings"

	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaigrid"
)

const (
	coreModule = "scaicore"
	coreRoutes = "/v1/modules/scaicore/"
)

// moduleNames are the modules whose permissions the vendor names. The fake serves only ScaiCore's routes.
var moduleNames = []string{"ScaiCore", "ScaiBot", "ScaiLink", "ScaiMatrix", "ScaiMind", "ScaiQueue"}

// globalConfig is every module's. The vendor publishes no keys, and these have no effect.
var globalConfig = map[string]json.RawMessage{
	"log_level":      json.RawMessage(`"info"`),
	"retention_days": json.RawMessage(`30`),
}

type partnerModule struct{ partnerID, moduleID string }

// moduleState is what a tenant has set for one module.
type moduleState struct {
	disabled bool
	config   map[string]json.RawMessage
}

func (t *tenant) module(id string) *moduleState {
	if t.modules[id] == nil {
		t.modules[id] = &moduleState{config: map[string]json.RawMessage{}}
	}
	return t.modules[id]
}

func (s *Server) isEnabled(tenantID, moduleID string) bool {
	byPartner := s.disabledByPartner[partnerModule{s.partnerOf(tenantID), moduleID}]
	return !byPartner && !s.tenant(tenantID).module(moduleID).disabled
}

func (s *Server) requireModule(tenantID, moduleID string) error {
	if s.isEnabled(tenantID, moduleID) {
		return nil
	}
	const why = "The module %s is not enabled for this tenant"
	return fake.Errorf(http.StatusForbidden, scaigrid.CodeModuleNotEnabled, why, moduleID)
}

// enabledPermissions returns the permissions of the modules that a tenant has enabled.
func (s *Server) enabledPermissions(tenantID string) []string {
	return slices.DeleteFunc(slices.Clone(modulePermissions), func(permission string) bool {
		moduleID, _, _ := strings.Cut(permission, ":")
		return !s.isEnabled(tenantID, moduleID)
	})
}

func (s *Server) describeModule(tenantID, name string) scaigrid.Module {
	id := strings.ToLower(name)
	module := scaigrid.Module{
		ID:          "mod_" + id,
		ModuleID:    id,
		DisplayName: name,
		Version:     "1.0.0",
		Status:      scaigrid.ModuleStatusActive,
	}
	if !s.isEnabled(tenantID, id) {
		module.Status = scaigrid.ModuleStatusDisabled
	}
	for _, key := range modulePermissions {
		if action, found := strings.CutPrefix(key, id+":"); found {
			permission := scaigrid.ModulePermission{Key: key, DisplayName: name + " " + action}
			module.Permissions = append(module.Permissions, permission)
		}
	}
	return module
}

func (s *Server) listModules(c *call) ([]scaigrid.Module, error) {
	var modules []scaigrid.Module
	for _, name := range moduleNames {
		modules = append(modules, s.describeModule(c.Caller.tenantID, name))
	}
	return modules, nil
}

func (s *Server) getModule(c *call, id string) (*scaigrid.Module, error) {
	for _, name := range moduleNames {
		if strings.ToLower(name) == id {
			return new(s.describeModule(c.Caller.tenantID, name)), nil
		}
	}
	return nil, notFound("Module")
}

func (s *Server) enableModule(c *call, id string) error { return s.switchModule(c, id, false) }

func (s *Server) disableModule(c *call, id string) error { return s.switchModule(c, id, true) }

// switchModule acts for all of a partner admin's tenants, and for anyone else's own.
func (s *Server) switchModule(c *call, id string, disabled bool) error {
	if _, err := s.getModule(c, id); err != nil {
		return err
	}
	if c.Caller.rank == partnerRank {
		s.disabledByPartner[partnerModule{s.partnerOf(c.Caller.tenantID), id}] = disabled
	} else {
		s.tenant(c.Caller.tenantID).module(id).disabled = disabled
	}
	return nil
}

func (s *Server) getModuleConfig(c *call, id string) (*scaigrid.ModuleConfig, error) {
	if _, err := s.getModule(c, id); err != nil {
		return nil, err
	}
	overrides := s.tenant(c.Caller.tenantID).module(id).config
	return &scaigrid.ModuleConfig{GlobalConfig: globalConfig, ScopeConfig: overrides}, nil
}

func (s *Server) updateModuleConfig(
	c *call, id string, in scaigrid.UpdateModuleConfigRequest,
) (*scaigrid.ModuleConfig, error) {
	config, err := s.getModuleConfig(c, id)
	if err != nil {
		return nil, err
	}
	known := slices.Sorted(maps.Keys(globalConfig))
	for _, key := range slices.Sorted(maps.Keys(in.ScopeConfig)) {
		if globalConfig[key] == nil {
			return nil, fake.Invalid("scope_config."+key, "is not a setting; there are %q", known)
		}
	}
	for key, value := range in.ScopeConfig {
		if omitNull(value) == nil {
			delete(config.ScopeConfig, key)
		} else {
			config.ScopeConfig[key] = value
		}
	}
	return config, nil
}
