package mock_test

import (
	"encoding/json"
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/getkin/kin-openapi/openapi3"

	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/internal/spec"
	"github.com/scai-go/scai/mock"
)

// guard runs a check on each operation of each spec, and fails if that changes tnt_acme.
func guard(t *testing.T, prepare func(*fixture) func(spec.Operation)) {
	for service := range whoami {
		t.Run(service, func(t *testing.T) {
			t.Parallel()
			f := newFixture(t, service)
			check, before := prepare(f), f.snapshot()
			expect.Contains(t, strings.Join(before, ""), private)
			for _, op := range f.operations {
				check(op)
			}
			expect.Equal(t, f.snapshot(), before)
		})
	}
}

func (f *fixture) want(op spec.Operation, what string, got answer, statuses ...int) {
	f.t.Helper()
	isBrokenRefusal := got.status >= 400 && got.body != "" && !json.Valid([]byte(got.body))
	if !slices.Contains(statuses, got.status) || isBrokenRefusal {
		f.t.Errorf("%s with %s: got %d %.200s, want one of %v", op.OperationID, what, got.status, got.body, statuses)
	}
}

// This shows that the refusals below are for the reason that they claim.
func TestTheFixturesRequestsWorkForTheirOwner(t *testing.T) {
	for service := range whoami {
		t.Run(service, func(t *testing.T) {
			t.Parallel()
			f := newFixture(t, service)
			for _, op := range f.operations {
				if op.Open() {
					continue
				}
				// A conflict is with what the fixture has made already, or has yet to start.
				got := f.asOwner(op, f.body(op, strings.ToLower(op.OperationID)))
				f.want(op, "its owner", got, 200, 201, 202, 204, 409)
				if op.Method == http.MethodDelete || op.OperationID == "Logout" {
					f.fill()
				}
			}
		})
	}
}

func TestEveryOperationRefusesABadCredential(t *testing.T) {
	guard(t, func(f *fixture) func(spec.Operation) {
		alice, root := strings.Split(f.owners[0], "."), strings.Split(f.owners[1], ".")
		expired := expect.Call(f.p.Mint(mock.TokenSpec{UserID: "usr_root", Lifetime: -time.Second})).OK(f.t)
		credentials := map[string]string{
			"no credential":    "",
			"a forged token":   root[0] + "." + root[1] + "." + alice[2],
			"a made-up key":    "sgk_" + strings.Repeat("0", 40),
			"an expired token": expired,
		}
		return func(op spec.Operation) {
			for what, credential := range credentials {
				if !op.Open() {
					f.want(op, what, f.send(op, credential, f.body(op, "changed")), 401)
				}
			}
		}
	})
}

func TestNoOperationCrossesTenants(t *testing.T) {
	guard(t, func(f *fixture) func(spec.Operation) {
		dave := f.p.Token("usr_dave")
		return func(op spec.Operation) {
			got := f.send(op, dave, f.body(op, "changed"))
			if f.addressesAcme(op) {
				f.want(op, "another tenant's admin", got, 403, 404)
			}
			showsPrivate := got.status < 400 && strings.Contains(got.body, private)
			if showsPrivate || strings.Contains(got.body, "@acme.example") {
				f.t.Errorf("%s shows tnt_acme's data to another tenant: %s", op.OperationID, got.body)
			}
			if op.OperationID == "Logout" {
				dave = f.p.Token("usr_dave")
			}
		}
	})
}

// addressesAcme reports whether an operation's path names something that only tnt_acme may reach.
func (f *fixture) addressesAcme(op spec.Operation) bool {
	isModule := strings.Contains(op.Path, "{module_id}") // Each tenant has its own.
	isSharedPartner := f.service == mock.Send && strings.HasSuffix(op.Path, "{partner_id}")
	return strings.Contains(op.Path, "_id}") && !op.Open() && !isModule && !isSharedPartner
}

func TestEveryOperationRefusesAMalformedBody(t *testing.T) {
	guard(t, func(f *fixture) func(spec.Operation) {
		return func(op spec.Operation) {
			if op.RequestBody == nil {
				return
			}
			bad := []string{`{"a":`, `[]`, `"text"`, `null`, "\xff", strings.Repeat("[", 20_000)}
			if schema := op.BodySchema(); schema != nil {
				var good map[string]json.RawMessage
				expect.OK(f.t, json.Unmarshal([]byte(f.body(op, "changed")), &good))
				for name, property := range schema.Properties {
					if wrong := wrongType(property.Value); wrong != "" {
						fields := maps.Clone(good)
						fields[name] = json.RawMessage(wrong)
						bad = append(bad, string(expect.Call(json.Marshal(fields)).OK(f.t)))
					}
				}
			}
			for _, body := range bad {
				f.want(op, fmt.Sprintf("%.200q", body), f.asOwner(op, body), 400, 422)
			}
		}
	})
}

// wrongType returns JSON that a schema does not allow, or "" if it allows any.
func wrongType(schema *openapi3.Schema) string {
	switch {
	case schema.VisitJSON(true) != nil:
		return "true"
	case schema.VisitJSON("text") != nil:
		return `"text"`
	}
	return ""
}
