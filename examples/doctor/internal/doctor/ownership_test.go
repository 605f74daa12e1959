package doctor_test

import (
	"bytes"
	"encoding/json"
	"io"
	"maps"
	"net/http"
	"net/http/httptest"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/scai-go/scai/examples/doctor/internal/report"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/internal/spec"
	"github.com/scai-go/scai/mock"
)

// recordCreations leaves one object of each kind on the deployment, by a run whose removals are
// swallowed. It returns the reply to each creation.
func (d *deployment) recordCreations() map[string]*httptest.ResponseRecorder {
	replies := map[string]*httptest.ResponseRecorder{}
	for _, service := range spec.Services {
		overrides := []override{answering("DELETE .*|POST .*/revoke", 204, "")}
		for _, creation := range creations(d.t) {
			if creation.Service != service {
				continue
			}
			route := routeOf(d.t, creation)
			overrides = append(overrides, on(route, func(w http.ResponseWriter, r *http.Request, next http.Handler) {
				reply := httptest.NewRecorder()
				next.ServeHTTP(reply, r)
				replies[service+" "+creation.Operation] = reply
				replay(w, reply, reply.Body.String())
			}))
		}
		d.put(service, overrides...)
	}
	d.examine(exposing)
	return replies
}

func replay(w http.ResponseWriter, reply *httptest.ResponseRecorder, body string) {
	maps.Copy(w.Header(), reply.Header())
	w.WriteHeader(reply.Code)
	_, _ = io.WriteString(w, body)
}

// idIn returns the JSON of the id that a creation's reply gives, or "".
func idIn(reply *httptest.ResponseRecorder) string {
	var fields map[string]json.RawMessage
	_ = json.Unmarshal(reply.Body.Bytes(), &fields)
	_ = json.Unmarshal(fields["data"], &fields)
	for _, key := range []string{"id", "core_id", "batch_id"} {
		if fields[key] != nil {
			return string(fields[key])
		}
	}
	return ""
}

// guarding fails the test if a write names an id, in its path or its body.
func guarding(t *testing.T, id string) override {
	return on("(POST|PUT|PATCH|DELETE) .*", func(w http.ResponseWriter, r *http.Request, next http.Handler) {
		body, _ := io.ReadAll(r.Body)
		r.Body = io.NopCloser(bytes.NewReader(body))
		if slices.Contains(strings.Split(r.URL.Path, "/"), id) || bytes.Contains(body, []byte(`"`+id+`"`)) {
			t.Errorf("the doctor sent %s %s, which names %s", r.Method, r.URL.Path, id)
		}
		next.ServeHTTP(w, r)
	})
}

func TestAnExistingObjectInTheReplyToACreationIsLeftAlone(t *testing.T) {
	existing := start(t).inAnyTenant()
	replies := existing.recordCreations()

	lies := map[string]func(old *httptest.ResponseRecorder) func(http.ResponseWriter, *http.Request, http.Handler){
		"the whole reply": func(old *httptest.ResponseRecorder) func(http.ResponseWriter, *http.Request, http.Handler) {
			return func(w http.ResponseWriter, _ *http.Request, _ http.Handler) { replay(w, old, old.Body.String()) }
		},
		"only the id": func(old *httptest.ResponseRecorder) func(http.ResponseWriter, *http.Request, http.Handler) {
			return func(w http.ResponseWriter, r *http.Request, next http.Handler) {
				reply := httptest.NewRecorder()
				next.ServeHTTP(reply, r)
				replay(w, reply, strings.Replace(reply.Body.String(), `id":`+idIn(reply), `id":`+idIn(old), 1))
			}
		},
	}
	// The id of these is never used: they are addressed by their name, or not at all.
	unusedID := regexp.MustCompile(`PutSecret|CreatePKIRole|CreateBatch|CreateBounce`)
	for _, creation := range creations(t) {
		name := creation.Service + " " + creation.Operation
		old := replies[name]
		if old == nil {
			t.Fatalf("no scenario calls %s", name)
		}
		id := strings.Trim(idIn(old), `"`)
		if id == "" {
			continue
		}
		for lie, tell := range lies {
			t.Run(name+" with "+lie, func(t *testing.T) {
				d := (&deployment{Platform: existing.Platform, t: t, variables: existing.Env()}).inAnyTenant()
				d.variables["SCAIKEY_ACCESS_TOKEN"] = d.Token("usr_alice")
				for _, service := range spec.Services {
					switch {
					case service == creation.Service:
						d.put(service, guarding(t, id), on(routeOf(t, creation), tell(old)))
					case service == mock.Key, service == mock.Grid && creation.Operation == "DeployFlow":
						d.put(service, guarding(t, id))
					default:
						delete(d.variables, addressVariables[service])
					}
				}
				r := d.examine(exposing)

				isReported := slices.ContainsFunc(r.Differences, func(d report.Difference) bool {
					return d.Result == report.Fail && d.Seen == id && slices.Contains(d.Operations, creation.Operation)
				})
				if !isReported && !unusedID.MatchString(name) {
					t.Errorf("%s is not reported: %+v", id, r.Differences)
				}
			})
		}
	}
}

func TestAnObjectThatCannotBeReadBackIsNotTouched(t *testing.T) {
	d := start(t)
	d.put(mock.Send, answering("GET /v3/templates.*", 500, `{}`))
	r := d.examine(writing)
	expect.Equal(t, len(d.Calls(mock.Send, "UpdateTemplate"))+len(d.Calls(mock.Send, "DeleteTemplate")), 0)
	expect.Contains(t, text(t, r), "-template: it may exist")
}

func TestACreationThatTimesOutIsListedAsPossible(t *testing.T) {
	kinds := map[string]string{
		"scaikey CreateGroup":   "group",
		"scaivault PutSecret":   "secret",
		"scaigrid CreateAPIKey": "API key",
		"scaiflow SetUserRole":  "role of the user",
		"scaiflow DeployFlow":   "Core",
		"scaisend CreateBounce": "bounce",
		"scaisend CreateRole":   "role",
	}
	for name, kind := range kinds {
		t.Run(name, func(t *testing.T) {
			d := start(t)
			service, operation, _ := strings.Cut(name, " ")
			d.put(service, answering(routeOf(t, mock.Fault{Service: service, Operation: operation}), 504, `{}`))
			r := d.examine(exposing)
			isListed := slices.ContainsFunc(r.Leftovers, func(left report.Leftover) bool {
				return left.Kind == kind && strings.Contains(left.Why, "may exist, or appear later")
			})
			if !isListed {
				t.Errorf("the leftovers are %+v", r.Leftovers)
			}
		})
	}
}
