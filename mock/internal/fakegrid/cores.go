package fakegrid

import (
	"cmp"
	"encoding/base64"
	"encoding/json"
	"net/http"
	"strconv"

	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaigrid"
)

const (
	// corePrefix starts the slug of every published Core.
	corePrefix   = "scaicore/"
	coreIDPrefix = "core_"
)

func (s *Server) listCores(c *call, q scaigrid.ListCoresParams) (*fake.Page[scaigrid.Core], error) {
	return page(&s.tenant(c.Caller.tenantID).cores, q.Cursor, q.Limit, func(core *scaigrid.Core) (scaigrid.Core, bool) {
		return *core, true
	})
}

func (s *Server) getCore(c *call, id string) (*scaigrid.Core, error) {
	core := s.tenant(c.Caller.tenantID).cores.Get(id)
	if core == nil {
		return nil, notFound("Core")
	}
	return core, nil
}

func (s *Server) createCore(c *call, in scaigrid.CreateCoreRequest) (*scaigrid.Core, error) {
	if _, err := base64.StdEncoding.DecodeString(in.AvatarB64); err != nil {
		return nil, fake.Invalid("avatar_b64", "must be base64")
	}
	core := scaigrid.Core{
		ID:              fake.ID(coreIDPrefix),
		TenantID:        c.Caller.tenantID,
		Name:            in.Name,
		Status:          scaigrid.CoreStatusCreated,
		RuntimeMode:     cmp.Or(in.RuntimeMode, scaigrid.RuntimeModeEventDriven),
		ConcurrencyMode: cmp.Or(in.ConcurrencyMode, scaigrid.ConcurrencyModeStateless),
		CheckpointMode:  cmp.Or(in.CheckpointMode, scaigrid.CheckpointModeAuto),
		PrivilegeLevel:  cmp.Or(in.PrivilegeLevel, scaigrid.PrivilegeLevelStandard),
		EntityKeyField:  in.EntityKeyField,
		Source:          json.RawMessage("{}"),
		Plugins:         []json.RawMessage{},
		Environment:     in.Environment,
		ResourceLimits:  omitNull(in.ResourceLimits),
		Metadata:        withMarks(in.Metadata, scaigrid.CoreMetadata{}),
		IdentityMode:    "service_account",
		CreatedBy:       c.Caller.id,
		CreatedAt:       c.Now,
	}
	fake.PatchList(&core.Source, omitNull(in.Source))
	fake.PatchList(&core.Plugins, in.Plugins)
	if err := checkCore(core); err != nil {
		return nil, err
	}
	core.Slug = s.tenant(core.TenantID).takeCoreSlug(core.Name)
	return s.saveCore(c, core), nil
}

// takeCoreSlug makes a slug of a name, with a number after it if it is taken.
func (t *tenant) takeCoreSlug(name string) string {
	plain := cmp.Or(fake.Slug(name), "core")
	slug := plain
	for t.coreSlugs[slug] > 0 {
		t.coreSlugs[plain]++
		slug = plain + "-" + strconv.Itoa(t.coreSlugs[plain])
	}
	t.coreSlugs[slug] = 1
	return slug
}

// updateCore keeps the slug, so that a published model keeps its name.
func (s *Server) updateCore(c *call, id string, in scaigrid.UpdateCoreRequest) (*scaigrid.Core, error) {
	old, err := s.getCore(c, id)
	if err != nil {
		return nil, err
	}
	core := *old
	fake.Patch(&core.Name, in.Name)
	fake.Patch(&core.RuntimeMode, in.RuntimeMode)
	fake.Patch(&core.ConcurrencyMode, in.ConcurrencyMode)
	fake.Patch(&core.CheckpointMode, in.CheckpointMode)
	fake.Patch(&core.PrivilegeLevel, in.PrivilegeLevel)
	fake.Patch(&core.EntityKeyField, in.EntityKeyField)
	fake.PatchList(&core.Source, omitNull(in.Source))
	fake.PatchList(&core.Plugins, in.Plugins)
	core.Environment = cmp.Or(in.Environment, core.Environment)
	fake.PatchList(&core.ResourceLimits, omitNull(in.ResourceLimits))
	if in.Metadata != nil {
		core.Metadata = withMarks(*in.Metadata, old.Metadata)
	}
	if err := checkCore(core); err != nil {
		return nil, err
	}
	return s.saveCore(c, core), nil
}

// omitNull treats a null as a key that was left out.
func omitNull(raw json.RawMessage) json.RawMessage {
	if string(raw) == "null" {
		return nil
	}
	return raw
}

// withMarks keeps a caller from forging or wiping what publishing wrote.
func withMarks(m, marks scaigrid.CoreMetadata) scaigrid.CoreMetadata {
	m.Published = marks.Published
	m.PublishedSlug = marks.PublishedSlug
	m.PublishedModelID = marks.PublishedModelID
	m.PublishedBackendID = marks.PublishedBackendID
	return m
}

func checkCore(core scaigrid.Core) error {
	err := fake.FirstError(
		fake.NotBlank("name", core.Name),
		fake.OneOf("runtime_mode", core.RuntimeMode, "event_driven", "interactive", "api", "model"),
		fake.OneOf("concurrency_mode", core.ConcurrencyMode, "stateless", "entity", "singleton"),
		fake.OneOf("checkpoint_mode", core.CheckpointMode, "auto", "visual_queue", "routed"),
		fake.OneOf("privilege_level", core.PrivilegeLevel, "standard", "elevated", "admin"),
		fake.Objects("source", core.Source),
		fake.Objects("environment", json.RawMessage(core.Environment.Reveal())),
		fake.Objects("plugins", core.Plugins...),
	)
	if err != nil {
		return err
	}
	if core.ConcurrencyMode == scaigrid.ConcurrencyModeEntity {
		return fake.NotBlank("entity_key_field", core.EntityKeyField)
	}
	return nil
}

func (s *Server) saveCore(c *call, core scaigrid.Core) *scaigrid.Core {
	core.UpdatedBy = c.Caller.id
	core.UpdatedAt = c.Now
	c.Caller.created = core.ID
	s.coreIDs[core.ID] = true
	return s.tenant(core.TenantID).cores.Put(core.ID, core)
}

func wrongState(core *scaigrid.Core, action string) error {
	const why = "A Core whose status is %s cannot be %s"
	return fake.Errorf(http.StatusConflict, "INVALID_CORE_STATE", why, core.Status, action)
}

func (s *Server) startCore(c *call, id string) (*scaigrid.Core, error) {
	core, err := s.getCore(c, id)
	if err != nil {
		return nil, err
	}
	if core.Status == scaigrid.CoreStatusRunning {
		return nil, wrongState(core, "started")
	}
	var source map[string]json.RawMessage
	if json.Unmarshal(core.Source, &source) != nil || len(source) == 0 {
		core.Status = scaigrid.CoreStatusError
		return nil, fake.Errorf(http.StatusUnprocessableEntity, "INVALID_SOURCE_IR", "The Core's source is empty")
	}
	core.Status = scaigrid.CoreStatusRunning
	s.emit(c.Caller, scaigrid.EventTypeCoreActivated, fake.Object{"core_id": core.ID})
	return core, nil
}

func (s *Server) publishCore(c *call, id string, _ scaigrid.PublishCoreRequest) (*scaigrid.Core, error) {
	core, err := s.getCore(c, id)
	if err != nil {
		return nil, err
	}
	if core.Metadata.Published {
		const why = "The Core is already published as %s"
		return nil, fake.Errorf(http.StatusBadRequest, "", why, core.Metadata.PublishedSlug)
	}
	m := chatModel(corePrefix+s.directory.Tenants[core.TenantID].Slug+"/"+core.Slug, core.Name)
	m.core = core
	if s.models.Get(m.Slug) != nil { // Tenants can swap slugs.
		return nil, slugTaken(m.Slug)
	}
	s.addModel(m)
	core.Metadata = withMarks(core.Metadata, scaigrid.CoreMetadata{
		Published:          true,
		PublishedSlug:      m.Slug,
		PublishedModelID:   fake.ID("model_"),
		PublishedBackendID: m.backendID(),
	})
	return core, nil
}
