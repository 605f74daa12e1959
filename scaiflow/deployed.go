package scaiflow

import (
	"cmp"
	"context"
	"encoding/json"
	"slices"
	"strings"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/rest"
)

// deployRecord is a [Deployment] with the keys that could mark it as failed. The vendor does
// not say whether a failed deploy leaves a record.
type deployRecord struct {
	CoreID        string          `json:"core_id,omitzero"`
	Version       string          `json:"version,omitzero"`
	PublishedSlug *string         `json:"published_slug,omitzero"`
	CreatedAt     scai.Time       `json:"created_at,omitzero"`
	Status        *string         `json:"status,omitzero"`
	Error         json.RawMessage `json:"error,omitzero"`
}

func (r deployRecord) succeeded() bool {
	successes := []string{"ok", "success", "succeeded", "completed", "deployed", "active", "running"}
	hasError := !slices.Contains([]string{"", "null", `""`}, string(r.Error))
	return r.CoreID != "" && !hasError && (r.Status == nil || slices.Contains(successes, strings.ToLower(*r.Status)))
}

// deployedCore returns the Core that runs a version of a flow, and its model if it has one.
// The id is empty unless the records clearly show that the latest deploy was of this version,
// and that it was published if publish is set.
func (c *Client) deployedCore(ctx context.Context, flowID, version string, publish bool) (coreID, slug string) {
	records, err := rest.List[deployRecord](ctx, c.rest, rest.Call{
		Op:     "ListDeployments",
		Method: "GET",
		Path:   "/api/v1/flows/{flow_id}/deployments",
		Args:   []rest.Arg{{Value: flowID}},
		ListAt: "items",
	})
	if err != nil || version == "" {
		return "", ""
	}

	// The order of the list is not published. Records whose times are equal or missing may each be the latest.
	var latest scai.Time
	for _, record := range records {
		if record.Version == version && record.CreatedAt.After(latest.Time) {
			latest = record.CreatedAt
		}
	}
	for _, record := range records {
		if record.Version != version {
			if !latest.IsZero() && record.CreatedAt.After(latest.Time) {
				return "", ""
			}
			continue
		}
		if record.CreatedAt.Before(latest.Time) && !record.CreatedAt.IsZero() {
			continue
		}
		if !record.succeeded() || record.CoreID != cmp.Or(coreID, record.CoreID) {
			return "", ""
		}
		coreID = record.CoreID
		if record.PublishedSlug != nil {
			slug = cmp.Or(*record.PublishedSlug, slug)
		}
	}
	if publish && slug == "" {
		return "", ""
	}
	return coreID, slug
}
