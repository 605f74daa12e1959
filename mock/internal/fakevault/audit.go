package fakevault

import (
	"encoding/json"
	"slices"
	"strings"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaivault"
)

var auditActions = map[string]scaivault.AuditAction{
	"GetSecret":         scaivault.AuditActionRead,
	"GetSecrets":        scaivault.AuditActionRead,
	"PutSecret":         scaivault.AuditActionWrite,
	"DeleteSecret":      scaivault.AuditActionDelete,
	"ListSecrets":       scaivault.AuditActionList,
	"RotateSecrets":     scaivault.AuditActionRotate,
	"CreatePolicy":      scaivault.AuditActionPolicyCreate,
	"UpdatePolicy":      scaivault.AuditActionPolicyUpdate,
	"PatchPolicy":       scaivault.AuditActionPolicyUpdate,
	"DeletePolicy":      scaivault.AuditActionPolicyDelete,
	"CreateBinding":     scaivault.AuditActionPolicyBind,
	"DeleteBinding":     scaivault.AuditActionPolicyUnbind,
	"CreateCA":          scaivault.AuditActionPKICACreate,
	"RevokeCA":          scaivault.AuditActionPKIRevoke,
	"IssueCertificate":  scaivault.AuditActionPKIIssue,
	"SignCertificate":   scaivault.AuditActionPKISign,
	"SyncDirectory":     scaivault.AuditActionIdentitySync,
	"CreateAuditExport": scaivault.AuditActionExportCreated,
}

// finish records the outcome of a call. One with no valid token or no tenant has no log to go in.
func (s *Server) finish(c *call, apiErr *scai.Error) {
	s.countRequest(c, apiErr)
	if c.Caller == nil || c.Caller.TenantID == "" {
		return
	}
	recordsEachPath := c.Name == "GetSecrets" || c.Name == "RotateSecrets"
	if recordsEachPath && apiErr == nil {
		return
	}
	path := ""
	if c.Spans {
		path = c.Args[0]
	}
	s.record(c, path, apiErr)
}

// record audits what a call did to one path, or to none, and reports a denial as an event.
func (s *Server) record(c *call, path string, apiErr *scai.Error) {
	s.reportViolation(c, path, apiErr)
	action, audited := auditActions[c.Name]
	if !audited {
		return
	}
	s.vaultOf(c).audit.Add(scaivault.AuditEntry{
		ID:           fake.ID("log_"),
		Timestamp:    c.Now,
		Action:       action,
		IdentityType: c.Caller.IdentityType,
		IdentityID:   c.Caller.IdentityID,
		SecretPath:   clip(path),
		SourceIP:     c.Caller.sourceIP.String(),
		UserAgent:    clip(c.Request.UserAgent()),
		RequestID:    c.RequestID,
		Success:      apiErr == nil,
		ExtraData:    extraData(c, apiErr),
	})
}

func extraData(c *call, apiErr *scai.Error) json.RawMessage {
	var extra struct {
		ErrorCode string `json:"error_code,omitzero"`
		PolicyID  string `json:"policy_id,omitzero"`
	}
	if apiErr != nil {
		extra.ErrorCode = complete(*apiErr).Code
	}
	extra.PolicyID = c.Caller.created
	if strings.HasPrefix(c.Path, "/v1/policies/") {
		extra.PolicyID = clip(c.Args[0])
	}
	if extra.ErrorCode == "" && extra.PolicyID == "" {
		return nil
	}
	encoded, _ := json.Marshal(extra) // It holds only strings.
	return encoded
}

// auditOwnWork logs what the vault did by itself.
func (by cause) auditOwnWork(action scaivault.AuditAction, path string, success bool) {
	by.vault.audit.Add(scaivault.AuditEntry{
		ID:           fake.ID("log_"),
		Timestamp:    by.now,
		Action:       action,
		IdentityType: scaivault.IdentityTypeServiceAccount,
		IdentityID:   by.actorID,
		SecretPath:   path,
		RequestID:    by.requestID,
		Success:      success,
	})
}

// clip bounds what a caller can make the log keep.
func clip(text string) string { return strings.Clone(text[:min(len(text), maxPath)]) }

type auditQuery = scaivault.ListAuditEntriesParams

func (s *Server) listAuditEntries(c *call, q auditQuery) (*fake.Page[scaivault.AuditEntry], error) {
	entries := &s.vaultOf(c).audit.Table
	return page(entries, q.Cursor, q.Limit, func(e *scaivault.AuditEntry) (scaivault.AuditEntry, bool) {
		return *e, fitsQuery(e, q)
	})
}

func fitsQuery(e *scaivault.AuditEntry, q auditQuery) bool {
	return !e.Timestamp.Before(q.From.Time) &&
		(q.To.IsZero() || !e.Timestamp.After(q.To.Time)) &&
		(len(q.Action) == 0 || slices.Contains(q.Action, e.Action)) &&
		(q.Success == nil || *q.Success == e.Success) &&
		fake.Is(q.IdentityID, e.IdentityID) &&
		fake.Is(q.IdentityType, e.IdentityType) &&
		fake.Is(q.SourceIP, e.SourceIP) &&
		fake.Is(q.RequestID, e.RequestID) &&
		strings.HasPrefix(e.SecretPath, q.PathPrefix)
}
