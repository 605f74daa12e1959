package mock_test

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"net/http"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/getkin/kin-openapi/openapi3"

	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/internal/spec"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/scaiflow"
)

// private is in every text that a fixture stores for tnt_acme.
const private = "acme-private"

// fixture is one service with an object of each kind in tnt_acme, and a request
// that works for each operation of its spec.
type fixture struct {
	particulars
	t          *testing.T
	p          *mock.Platform
	service    string
	operations []spec.Operation
	owners     []string          // The credentials to try, weakest first.
	ids        map[string]string // By the name of a path parameter, or of an operation that needs its own.
}

// particulars is what a fixture cannot work out from a service's spec.
type particulars struct {
	knownIDs map[string]string // Values of path parameters that need no POST.
	// bodies are for the operations that need more than their required fields.
	// TEXT, FLOW and SOON are replaced.
	bodies   map[string]string
	queries  map[string]string // By operation.
	fillRest func(*fixture)    // Makes the objects that no POST to a collection does.
}

func particularsOf(service string) particulars {
	return map[string]particulars{
		mock.Flow:  flowParticulars(),
		mock.Key:   keyParticulars(),
		mock.Vault: vaultParticulars(),
		mock.Grid:  gridParticulars(),
		mock.Send:  sendParticulars(),
	}[service]
}

func newFixture(t *testing.T, service string) *fixture {
	p := mock.Start(t, mock.InMemory())
	f := &fixture{t: t, p: p, service: service, operations: expect.Call(spec.Load(service)).OK(t).Operations}
	f.particulars = particularsOf(service)
	f.owners = []string{p.Token("usr_alice"), p.Token("usr_root"), p.World().Flow.DevToken}
	f.fill()
	return f
}

var parameter = regexp.MustCompile(`\{(\w+)\}`)

// fill starts afresh, and POSTs to each collection whose items have routes.
func (f *fixture) fill() {
	t := f.t
	expect.OK(t, f.p.Reset())
	f.ids = map[string]string{
		"tenant_id":  "tnt_acme",
		"partner_id": "prt_acme",
		"user_id":    "usr_carol",
		"group_id":   "grp_devs",
		"member_id":  "usr_bob",
	}
	maps.Copy(f.ids, f.knownIDs)
	for _, op := range f.operations {
		if at := parameter.FindAllStringSubmatchIndex(op.Path, -1); at != nil {
			last := at[len(at)-1]
			if name := op.Path[last[2]:last[3]]; f.ids[name] == "" {
				f.ids[name] = f.create(op.Path[:last[0]])
			}
		}
	}
	if f.fillRest != nil {
		f.fillRest(f)
	}
}

func (f *fixture) create(collection string) string {
	for _, op := range f.operations {
		writes := op.Method != http.MethodGet && op.Method != http.MethodDelete
		if writes && strings.TrimSuffix(op.Path, "/") == strings.TrimSuffix(collection, "/") {
			return idIn([]byte(f.asOwner(op, f.body(op, private)).body))
		}
	}
	return ""
}

// idIn finds the id of the object in a reply, or of the first in a list.
func idIn(reply []byte) string {
	var list []json.RawMessage
	if json.Unmarshal(reply, &list) == nil && len(list) > 0 {
		return idIn(list[0])
	}
	var keys map[string]json.RawMessage
	_ = json.Unmarshal(reply, &keys) // Then it is the id itself.
	for _, key := range []string{"id", "api_key_id", "message_id", "batch_id", "package_id", "data"} {
		if keys[key] != nil {
			return idIn(keys[key])
		}
	}
	return strings.Trim(string(reply), `"`)
}

func (f *fixture) find(id string) spec.Operation {
	return f.operations[slices.IndexFunc(f.operations, func(op spec.Operation) bool { return op.OperationID == id })]
}

func (f *fixture) send(op spec.Operation, token, body string) answer {
	f.t.Helper()
	path := parameter.ReplaceAllStringFunc(op.Path, func(name string) string {
		return cmp.Or(f.ids[op.OperationID], f.ids[strings.Trim(name, "{}")], "unknown")
	})
	if query := f.queries[op.OperationID]; query != "" {
		path += "?" + query
	} else if op.Parameters.GetByInAndName("query", "start_date") != nil {
		path += "?start_date=" + f.p.Now().Format(time.DateOnly)
	}
	return send(f.t, f.p, op.Method, f.p.URL(f.service)+path, token, body)
}

// asOwner sends with the first credential that is let in.
func (f *fixture) asOwner(op spec.Operation, body string) (a answer) {
	for _, token := range f.owners {
		a = f.send(op, token, body)
		if a.status != 401 && a.status != 403 {
			break
		}
	}
	return a
}

// volatile is what reading changes.
var volatile = regexp.MustCompile(`"(last_used_at|last_accessed_at|access_count|uptime_seconds)":[^,}]*,?`)

// snapshot reads all that tnt_acme's admin can, except the logs, which refusals add to.
func (f *fixture) snapshot() (all []string) {
	for _, op := range f.operations {
		if op.Method == http.MethodGet && !op.Open() && !strings.Contains(op.Path, "audit") {
			if a := f.send(op, f.owners[0], ""); a.status == http.StatusOK {
				all = append(all, op.OperationID+" "+volatile.ReplaceAllString(a.body, ""))
			}
		}
	}
	return all
}

// body makes a request from the schema's required fields, with text in its strings.
func (f *fixture) body(op spec.Operation, text string) string {
	if whole, ok := f.bodies[op.OperationID]; ok {
		soon := fmt.Sprint(f.p.Now().Unix() + 3600)
		return strings.NewReplacer("TEXT", text, "FLOW", f.ids["flow_id"], "SOON", soon).Replace(whole)
	}
	if op.BodySchema() == nil {
		return ""
	}
	graph := scaiflow.NewGraph(text, "openai/gpt-4o", scaiflow.Node{Type: scaiflow.NodeTypeEntryAPI})
	fields := map[string]string{
		"content":              string(expect.Call(json.Marshal(graph)).OK(f.t)),
		"email":                `"` + text + `@example.com"`,
		"version":              `"1.0.0"`,
		"url":                  `"https://` + text + `.invalid"`,
		"api_key":              `"sgk_` + text + `"`,
		"model":                `"openai/gpt-4o"`,
		"domain":               `"` + text + `.example"`,
		"tenant_id":            `"tnt_acme"`,
		"partner_id":           `"prt_acme"`,
		"member_id":            `"usr_carol"`,
		"principal_id":         `"usr_carol"`,
		"group_id":             `"grp_devs"`,
		"application_id":       `"app_platform"`,
		"scope":                `"TENANT"`,
		"identity_id":          `"user:carol@acme.example"`,
		"role_id":              `"role_developer"`,
		"data":                 `{"v":"` + text + `"}`,
		"path_pattern":         `"apps/**"`,
		"recipient_emails":     `["x@example.com"]`,
		"custom_role_ids":      "[]",
		"core_permissions":     "[]",
		"module_permissions":   "[]",
		"visibility_group_ids": "[]",
	}
	return sample(op.BodySchema(), fields, text)
}

func sample(schema *openapi3.Schema, fields map[string]string, text string) string {
	switch {
	case len(schema.Enum) > 0:
		return `"` + schema.Enum[0].(string) + `"`
	case schema.Type.Includes("string"):
		return `"` + text + `"`
	case schema.Type.Includes("boolean"):
		return "true"
	case schema.Type.Includes("integer"):
		return "1"
	case schema.Type.Includes("array"):
		return "[" + sample(schema.Items.Value, fields, text) + "]"
	}
	var members []string
	for _, name := range schema.Required {
		value := cmp.Or(fields[name], sample(schema.Properties[name].Value, fields, text))
		members = append(members, `"`+name+`":`+value)
	}
	return "{" + strings.Join(members, ",") + "}"
}
