package fakegrid

import (
	"encoding/json"
	"net/http"
	"regexp"
	"slices"
	"strings"

	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/mock/internal/media"
	"github.com/scai-go/scai/scaigrid"
)

// These checks pass unless the platform is strict.

var languageShape = regexp.MustCompile(`^([a-z]{2})?$`)

func checkTakesChat(c *call, core *scaigrid.Core) error {
	mode := core.RuntimeMode
	if c.Strict && mode != scaigrid.RuntimeModeModel && mode != scaigrid.RuntimeModeInteractive {
		const why = "A Core whose runtime_mode is %s takes no chat calls; use model or interactive"
		return fake.Errorf(http.StatusServiceUnavailable, "MODEL_UNAVAILABLE", why, mode)
	}
	return nil
}

func checkContextWindow(c *call, field string, tokens int, m model) error {
	if c.Strict && tokens > m.ContextWindow {
		return fake.Invalid(field, "has %d tokens, and the model's context window is %d", tokens, m.ContextWindow)
	}
	return nil
}

func checkRecordingStrictly(c *call, in scaigrid.TranscribeRequest) error {
	switch {
	case !c.Strict:
	case !media.IsAudio(in.File.Content):
		return fake.Invalid("file", "must be a recording, such as MP3, WAV, OGG, WebM or M4A")
	case !languageShape.MatchString(in.Language):
		return fake.Invalid("language", "must be an ISO 639-1 code, such as en")
	case len(in.TimestampGranularities) > 0 && in.ResponseFormat != "verbose_json":
		return fake.Invalid("timestamp_granularities", "needs the response_format verbose_json")
	}
	return nil
}

// checkImageStrictly applies the provider's limits. The vendor lists quality and style for DALL-E 3 only.
func checkImageStrictly(c *call, in scaigrid.GenerateImagesRequest, m model) error {
	isDallE3 := m.Slug == dallE3
	switch {
	case !c.Strict:
	case isDallE3 && in.N > 1:
		return fake.Invalid("n", "must be 1 for %s", dallE3)
	case !isDallE3 && in.Style != "":
		return fake.Invalid("style", "is only for %s", dallE3)
	case !isDallE3 && in.Quality == "hd":
		return fake.Invalid("quality", "can be hd only for %s", dallE3)
	}
	return nil
}

func checkDimensionsStrictly(c *call, dimensions int, m model) error {
	if c.Strict && dimensions != 0 && m.Slug == "openai/text-embedding-ada-002" {
		return fake.Invalid("dimensions", "cannot be set for %s", m.Slug)
	}
	return nil
}

// checkEntityKey requires the field by which an entity Core selects the memory of a run.
func checkEntityKey(c *call, core *scaigrid.Core, input json.RawMessage) error {
	if !c.Strict || core.ConcurrencyMode != scaigrid.ConcurrencyModeEntity {
		return nil
	}
	var fields map[string]json.RawMessage
	_ = json.Unmarshal(input, &fields) // The caller has checked that it is an object.
	if omitNull(fields[core.EntityKeyField]) == nil {
		return fake.Invalid("input."+core.EntityKeyField, "is required, because it is the Core's entity_key_field")
	}
	return nil
}

// checkPermissionExists knows only ScaiCore's keys, since no other module publishes all of its own.
func checkPermissionExists(c *call, permission string) error {
	if c.Strict && strings.HasPrefix(permission, "scaicore:") && !slices.Contains(modulePermissions, permission) {
		return fake.Invalid("permissions", "has %q, which ScaiCore does not define", permission)
	}
	return nil
}
