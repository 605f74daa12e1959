package fakegrid

import (
	"net/http"
	"regexp"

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
		return fake.Refuse(http.StatusServiceUnavailable, "MODEL_UNAVAILABLE", why, mode)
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
