package fakegrid

import (
	"net"
	"strings"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaigrid"
)

// actions names each write outside OpenAI's dialect. The part before the dot is the resource type.
var actions = map[string]string{
	"Identify":             "auth.identify",
	"Authorize":            "auth.authorize",
	"ExchangeCode":         "auth.token",
	"RefreshTokens":        "auth.refresh",
	"Logout":               "auth.logout",
	"SetUserRoles":         "user.role_update",
	"SetModulePermissions": "user.update",
	"DeleteUser":           "user.delete",
	"CreateAPIKey":         "api_key.create",
	"RevokeAPIKey":         "api_key.delete",
	"CreateRoleMapping":    "role_mapping.create",
	"UpdateRoleMapping":    "role_mapping.update",
	"DeleteRoleMapping":    "role_mapping.delete",
	"CreateCustomRole":     "custom_role.create",
	"UpdateCustomRole":     "custom_role.update",
	"DeleteCustomRole":     "custom_role.delete",
	"CreateCore":           "core.create",
	"UpdateCore":           "core.update",
	"StartCore":            "core.start",
	"PublishCore":          "core.publish",
	"InvokeCore":           "core.invoke",
	"Chat":                 "inference.chat",
	"Embed":                "inference.embed",
	"ResolveCheckpoint":    "checkpoint.resolve",
	"GenerateImages":       "inference.images",
	"Transcribe":           "inference.transcribe",
	"Synthesize":           "inference.synthesize",
	"CreateSession":        "session.create",
	"UpdateSession":        "session.update",
	"DeleteSession":        "session.delete",
	"SendSessionMessage":   "session.message",
	"CreateBudget":         "budget.create",
	"CreateWebhook":        "webhook.create",
	"UpdateWebhook":        "webhook.update",
	"DeleteWebhook":        "webhook.delete",
	"TestWebhook":          "webhook.test",
	"EnableModule":         "module.enable",
	"DisableModule":        "module.disable",
	"UpdateModuleConfig":   "module.update",
}

func (s *Server) record(c *call, apiErr *scai.Error) {
	action, audited := actions[c.Name]
	if !audited {
		return
	}
	entry := scaigrid.AuditEntry{
		ID:         fake.ID("audit_"),
		Timestamp:  c.Now,
		Action:     action,
		Status:     scaigrid.AuditStatusSuccess,
		RequestID:  c.RequestID,
		ActorID:    c.Record.Caller,
		ActorEmail: s.directory.Users[c.Record.Caller].Email,
		ActorType:  scaigrid.ActorTypeUser,
		TenantID:   c.Record.TenantID,
		PartnerID:  s.partnerOf(c.Record.TenantID),
		UserAgent:  c.Request.UserAgent(),
	}
	entry.ResourceType, _, _ = strings.Cut(action, ".")
	entry.IPAddress, _, _ = net.SplitHostPort(c.Request.RemoteAddr) // It is left empty if there is none.
	if len(c.Args) > 0 {
		entry.ResourceID = c.Args[0]
	} else if c.Caller != nil {
		entry.ResourceID = c.Caller.created
	}
	if c.Record.Credential == fake.ServiceJWT {
		entry.ActorType = scaigrid.ActorTypeService
	}
	if apiErr != nil {
		entry.Status = scaigrid.AuditStatusFailure
	}
	s.audit.Add(entry)
}

// auditFilter keeps the entries that match a query and that the caller may see.
func (s *Server) auditFilter(c *call, q scaigrid.ListAuditEntriesParams) (func(*scaigrid.AuditEntry) bool, error) {
	if err := fake.OneOf("status", q.Status, "", scaigrid.AuditStatusSuccess, scaigrid.AuditStatusFailure); err != nil {
		return nil, err
	}
	acrossPartner := c.Caller.has(viewPartner)
	return func(e *scaigrid.AuditEntry) bool {
		return s.reaches(c.Caller, e.TenantID, acrossPartner) &&
			within(e.Timestamp, q.Start, q.End) &&
			fake.Is(q.Action, e.Action) &&
			fake.Is(q.ActorID, e.ActorID) &&
			fake.Is(q.Status, e.Status) &&
			fake.Is(q.IPAddress, e.IPAddress) &&
			fake.Is(q.ResourceType, e.ResourceType) &&
			fake.Is(q.ResourceID, e.ResourceID)
	}, nil
}

func (s *Server) listAuditEntries(c *call, q scaigrid.ListAuditEntriesParams) (*fake.Page[scaigrid.AuditEntry], error) {
	keep, err := s.auditFilter(c, q)
	if err != nil {
		return nil, err
	}
	return page(&s.audit.Table, q.Cursor, q.Limit, func(e *scaigrid.AuditEntry) (scaigrid.AuditEntry, bool) {
		return *e, keep(e)
	})
}
