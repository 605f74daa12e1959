package fakevault

import (
	"encoding/json"
	"maps"
	"regexp"
	"slices"

	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaivault"
)

// createAuditExport keeps the job and writes to no bucket, so the job is done by the time anyone asks.
func (s *Server) createAuditExport(c *call, in scaivault.CreateAuditExportRequest) (*scaivault.AuditExport, error) {
	if err := fake.FirstError(checkExport(in), checkNoInlineKeys(c)); err != nil {
		return nil, err
	}
	if path := in.Destination.CredentialsPath; path != "" {
		if _, apiErr := s.readable(c, path); apiErr != nil {
			return nil, apiErr
		}
	}
	v := s.vaultOf(c)
	export := scaivault.AuditExport{ID: fake.ID("exp_"), Status: "pending"}
	query := exportQuery(in)
	for entry := range v.audit.All() {
		if fitsQuery(entry, query) {
			export.EstimatedRecords++
		}
	}
	stored := v.exports.Put(export.ID, export)
	stored.Status = "completed"
	return &export, nil
}

func checkExport(in scaivault.CreateAuditExportRequest) error {
	if !in.To.IsZero() && in.To.Before(in.From.Time) {
		return fake.Invalid("to", "must not be before from")
	}
	return fake.FirstError(
		fake.OneOf("format", in.Format, "", scaivault.ExportFormatJSONL, scaivault.ExportFormatCSV),
		fake.OneOf("destination.type", in.Destination.Type,
			scaivault.DestinationTypeS3, scaivault.DestinationTypeGCS, scaivault.DestinationTypeAzureBlob),
		fake.NotBlank("destination.bucket", in.Destination.Bucket),
	)
}

var (
	// inlineKeyName matches the fields in which the clouds give their keys.
	inlineKeyName     = regexp.MustCompile(`(?i)secret|password|token|credential|connection_?string|account|key(_?id)?s?$`)
	destinationFields = []string{"type", "bucket", "prefix", "credentials_path"}
)

// checkNoInlineKeys looks for keys beside credentials_path. Strict takes no unpublished field there at all.
func checkNoInlineKeys(c *call) error {
	var in struct {
		Destination map[string]json.RawMessage `json:"destination"`
	}
	if err := c.BindJSON(&in); err != nil {
		return err
	}
	for _, name := range slices.Sorted(maps.Keys(in.Destination)) {
		if !slices.Contains(destinationFields, name) && (c.Strict || inlineKeyName.MatchString(name)) {
			return fake.Invalid("destination."+name, "is not taken; store keys as a secret, and give its credentials_path")
		}
	}
	return nil
}

func exportQuery(in scaivault.CreateAuditExportRequest) auditQuery {
	query := auditQuery{
		From:         in.From,
		To:           in.To,
		IdentityID:   in.Filters.IdentityID,
		IdentityType: in.Filters.IdentityType,
		PathPrefix:   in.Filters.PathPrefix,
		SourceIP:     in.Filters.SourceIP,
		RequestID:    in.Filters.RequestID,
		Success:      in.Filters.Success,
	}
	for _, action := range splitList(in.Filters.Action) {
		query.Action = append(query.Action, scaivault.AuditAction(action))
	}
	return query
}

func (s *Server) listAuditExports(c *call) ([]scaivault.AuditExport, error) {
	return fake.Select(&s.vaultOf(c).exports, func(e *scaivault.AuditExport) (scaivault.AuditExport, bool) {
		return *e, true
	}), nil
}

func (s *Server) getAuditExport(c *call, id string) (*scaivault.AuditExport, error) {
	return find(&s.vaultOf(c).exports, "export", id)
}
