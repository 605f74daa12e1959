package control

import (
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
)

const (
	makesClient   = "it returns a Go client; another language makes its own from GET /env and POST /tokens"
	takesFunction = "it takes a Go function; the same answers cross HTTP as data"
	isInEnv       = "GET /env has its values"
)

// withoutRoute says why a method of mock.Platform is called by no route.
var withoutRoute = map[string]string{
	"Flow":            makesClient,
	"Key":             makesClient,
	"Vault":           makesClient,
	"Grid":            makesClient,
	"Send":            makesClient,
	"Chain":           makesClient,
	"ChainConfig":     makesClient,
	"Credential":      makesClient,
	"Options":         makesClient,
	"HTTPClient":      makesClient,
	"RoundTrip":       makesClient,
	"ScriptModel":     takesFunction,
	"ScriptModelFunc": takesFunction,
	"ScriptCoreFunc":  takesFunction,
	"Serve":           "it takes a Go handler; another language listens on a socket, which webhooks can reach",
	"URL":             isInEnv,
	"App":             isInEnv + ", and GET /world its redirect URIs",
	"WebhookSecret":   isInEnv,
	"Token":           "it is Mint with only a user",
	"Stub":            "POST /stubs calls what Stub calls, for the stub's id",
	"StubFunc":        takesFunction,
	"UserContext":     "it returns a Go context; another language sends a token from POST /tokens",
	"Advance":         "POST /clock calls what Advance calls, with a context",
	"Outbox":          "GET /outbox streams the same mail",
	"Calls":           "GET /calls reads the same record, with each call's path and error",
	"FailedCalls":     "GET /calls has each call's path and error",
	"Inject":          "POST /faults calls what Inject calls, for the fault's id",
}

func TestEveryHookHasARouteOrAReason(t *testing.T) {
	var source strings.Builder
	for _, path := range expect.Call(filepath.Glob("*.go")).OK(t) {
		if !strings.HasSuffix(path, "_test.go") {
			source.Write(expect.Call(os.ReadFile(path)).OK(t))
		}
	}
	platform := reflect.TypeFor[*mock.Platform]()
	for method := range platform.Methods() {
		called := regexp.MustCompile(`a\.platform\.` + method.Name + `\(`).MatchString(source.String())
		excused := withoutRoute[method.Name] != ""
		if !called && !excused {
			t.Errorf("Platform.%s has no route; add one, or say why in withoutRoute", method.Name)
		}
		if called && excused {
			t.Errorf("Platform.%s has a route; take it out of withoutRoute", method.Name)
		}
	}
	for name := range withoutRoute {
		if _, exists := platform.MethodByName(name); !exists {
			t.Errorf("withoutRoute has %s, which is no method", name)
		}
	}
}

func TestRoutesCarryEveryFieldOfTheirHooks(t *testing.T) {
	for _, pair := range []struct{ hook, route any }{
		{mock.TokenSpec{}, tokenRequest{}},
		{mock.Fault{}, fault{}},
		{mock.Stub{}, stub{}},
		{mock.Lookups{}, lookups{}},
		{mock.Request{}, request{}},
	} {
		carried := reflect.VisibleFields(reflect.TypeOf(pair.route))
		for _, field := range reflect.VisibleFields(reflect.TypeOf(pair.hook)) {
			sameName := func(other reflect.StructField) bool { return other.Name == field.Name }
			if !field.Anonymous && !slices.ContainsFunc(carried, sameName) {
				t.Errorf("%T lacks the field %s of %T", pair.route, field.Name, pair.hook)
			}
		}
	}
}
