package doctor_test

import (
	"regexp"
	"strings"
	"testing"

	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
)

func TestTheSavedReportHoldsNoValueTokenOrAddress(t *testing.T) {
	d := start(t)
	d.put(mock.Key) // The issuer now differs.
	d.put(mock.Grid,
		documenting(t, mock.Grid, "https://scaigrid.scailabs.ai", "https://marked.example", `"ScaiGrid"`, `"marked"`),
		answering("GET /v1/auth/me", 200, `{"data":{"user_id":"marked","roles":{"marked":1},"marked":"marked"}}`),
		answering("GET /v1/models", 500, `{"error":{"code":"marked","message":"marked"},"meta":{"request_id":"marked"}}`),
		answering("GET /v1/groups", 200, `{"data":{"marked":[{"marked_id":"marked"}]}}`),
		answering("GET /v1/role-mappings", 200, `<title>marked</title>`),
		answering("GET /v1/modules/[^/]+/config", 200, `{"data":{"global_config":7,"scope_config":{"marked":1}}}`),
		answering("POST /v1/api-keys", 422, `{"detail":[{"loc":["body","name","marked"],"msg":"marked"}]}`),
		answering("POST /v1/webhooks", 400, `{"errors":{"marked":"marked"}}`),
		answering("DELETE /v1/custom-roles/.*", 409, `{"detail":"marked"}`),
	)
	d.put(mock.Vault,
		answering("POST /v1/secrets/batch", 200, `{"secrets":{"marked":{"data":7,"marked":1}}}`),
		editingReplies("GET /v1/secrets", `"path":`, `"metadata":{"marked_owner":"marked","tags":{"marked":1}},"path":`),
		editingReplies("GET /v1/secrets/scai-doctor.*", "secret_not_found", "marked"),
	)
	d.put(mock.Send, editingReplies("GET /v3/messages/.*", `"id":`, `"headers":{"marked":{"marked":1}},"id":`))
	d.Inject(mock.Fault{Service: mock.Flow, Operation: "GetFlow", DropBefore: true})
	token := mock.TokenSpec{UserID: "usr_alice", Audience: "marked"}
	d.variables["SCAIKEY_ACCESS_TOKEN"] = expect.Call(d.Mint(token)).OK(t)

	r := d.examine(allFlags)
	var saved strings.Builder
	expect.OK(t, r.WriteJSON(&saved))
	expect.Contains(t, saved.String(), "GET /v1/auth/me", "secrets.*.data", "headers.*", "expected array of string")

	values := regexp.MustCompile(`(?i).{0,60}(marked|127\.0\.0\.1|https?://|usr_|tnt_|@|scai-doctor-|_[a-z0-9]{16}\b)`)
	expect.Equal(t, values.FindAllString(saved.String(), -1), nil)
	shown := text(t, r)
	for name, value := range d.variables {
		isSecret := regexp.MustCompile(`SECRET|TOKEN|_KEY$`).MatchString(name) && value != ""
		if isSecret && (strings.Contains(saved.String(), value) || strings.Contains(shown, value)) {
			t.Errorf("%s is given away", name)
		}
	}
}
