package scai_test

import (
	"log/slog"
	"strings"
	"testing"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
)

func TestAnErrorLogsItsFields(t *testing.T) {
	for name, tc := range map[string]struct {
		err  *scai.Error
		want string
	}{
		"only a status": {&scai.Error{Status: 502}, `{"status":502}`},
		"every field": {
			&scai.Error{
				Service: "scaigrid", Operation: "GetMe", Status: 429, Code: "RATE_LIMITED", Message: "Slow down",
				Fix: "Wait", RequestID: "req_1", CredentialSource: "tenant_key", RetryAfter: time.Second,
				Problems: []scai.Problem{{Field: "a", Message: "b"}}, Details: map[string]string{"queue": "c"},
			},
			`{"service":"scaigrid","operation":"GetMe","status":429,"code":"RATE_LIMITED","message":"Slow down",` +
				`"fix":"Wait","request_id":"req_1","credential_source":"tenant_key","retry_after":1000000000,` +
				`"problems":[{"Field":"a","Message":"b"}],"details":{"queue":"c"}}`,
		},
	} {
		t.Run(name, func(t *testing.T) {
			var logged strings.Builder
			slog.New(slog.NewJSONHandler(&logged, nil)).Error("failed", "error", tc.err)
			expect.Contains(t, logged.String(), `"error":`+tc.want)
		})
	}
}
