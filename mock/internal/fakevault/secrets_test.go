package fakevault_test

import (
	"encoding/json"
	"fmt"
	"net/http"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/mock/internal/contract"
	"github.com/scai-go/scai/mock/world"
	"github.com/scai-go/scai/scaivault"
)

const day = 24 * time.Hour

func TestTheWorldsSecretsAndStoredKeysAreThere(t *testing.T) {
	w := world.Default()
	w.Secrets = []world.Secret{{Tenant: "tnt_acme", Path: "apps/db", Data: map[string]string{"key": "seeded"}}}
	w.GridKeys = append(w.GridKeys, world.GridKey{Owner: "usr_dave"})
	p := contract.Start(t, mock.WithWorld(w))
	root := p.Vault("usr_root")
	expect.Equal(t, read(t, p.Vault("usr_alice"), "apps/db", 0).OK(t), "seeded")
	expect.Equal(t, read(t, root, "tenants/tnt_acme/scaigrid_api_key", 0).OK(t), p.World().GridKeys[0].Key)
	e := read(t, root, "tenants/tnt_globex/scaigrid_api_key", 0).Refused(t, 404, "secret_not_found")
	expect.Equal(t, e.Details["path"], "tenants/tnt_globex/scaigrid_api_key")
}

func TestPathRules(t *testing.T) {
	p := contract.Start(t)
	ctx := t.Context()
	alice := p.Vault("usr_alice")
	deepest := strings.Repeat("a/", 9) + "a"
	longest := strings.Repeat("a", 512)
	for _, path := range []string{"a", "batch", "t/x", "a-b/c_d/0", deepest, longest} {
		put(t, alice, path, path)
		expect.Equal(t, read(t, alice, path, 0).OK(t), path)
	}
	for _, path := range []string{"Apps", "a.b", "a b", "é", "a?version=1", "a\n", deepest + "/a", longest + "a"} {
		expect.Call(alice.PutSecret(ctx, path, request(t, "x"))).Refused(t, 400, "invalid_path")
		read(t, alice, path, 0).Refused(t, 400, "invalid_path")
		expect.Refused(t, alice.DeleteSecret(ctx, path, nil), 400, "invalid_path")
	}
	for _, path := range []string{"/a", "a/", "a//b"} { // The typed methods refuse these before sending.
		expect.Refused(t, alice.Do(ctx, http.MethodGet, "/v1/secrets/"+path, nil, nil), 400, "invalid_path")
	}
}

func TestVersionsAppendAndAgeOut(t *testing.T) {
	p := contract.Start(t)
	ctx := t.Context()
	alice := p.Vault("usr_alice")
	first := request(t, "v1")
	first.SecretType = scaivault.SecretTypeAPIKey
	first.Options = scaivault.PutSecretOptions{MaxVersions: 2, RotationPolicyID: "rot_1"}
	first.Metadata.Tags = []string{"prod"}
	first.Metadata.Extra = map[string]json.RawMessage{"team": []byte(`"billing"`)}
	expect.Equal(t, expect.Call(alice.PutSecret(ctx, "db", first)).OK(t).Version, 1)
	expect.Equal(t, put(t, alice, "db", "v2").Version, 2)
	expect.Equal(t, read(t, alice, "db", 1).OK(t), "v1")
	expect.Equal(t, put(t, alice, "db", "v2").Version, 3)
	for _, version := range []int{1, 4, -1} {
		read(t, alice, "db", version).Refused(t, 404, "version_not_found")
	}

	current := expect.Call(alice.GetSecret(ctx, "db", nil)).OK(t)
	expect.Equal(t, current.Version, 3)
	expect.Equal(t, current.Metadata, first.Metadata)
	expect.Equal(t, current.SecretType, scaivault.SecretTypeAPIKey)
	expect.Equal(t, current.RotationPolicyID, "rot_1")
}

func TestConcurrentWritesEachGetAVersion(t *testing.T) {
	alice := contract.Start(t).Vault("usr_alice")
	in := request(t, "x")
	var writers sync.WaitGroup
	for range 12 {
		writers.Go(func() {
			if _, err := alice.PutSecret(t.Context(), "db", in); err != nil {
				t.Error(err)
			}
		})
	}
	writers.Wait()
	expect.Equal(t, expect.Call(alice.GetSecret(t.Context(), "db", nil)).OK(t).Version, 12)
	read(t, alice, "db", 3).OK(t) // Ten are kept by default.
	read(t, alice, "db", 2).Refused(t, 404, "version_not_found")
}

func TestABadWriteChangesNothing(t *testing.T) {
	alice := contract.Start(t).Vault("usr_alice")
	for _, test := range []struct {
		body   string
		status int
		code   string
	}{
		{`{}`, 422, "validation_error"},
		{`{"data":null}`, 422, "validation_error"},
		{`{"data":"text"}`, 422, "validation_error"},
		{`[]`, 400, "invalid_request"},
		{`{"data":{},"secret_type":"pem"}`, 400, "invalid_secret_type"},
		{`{"data":{},"options":{"max_versions":-1}}`, 422, "validation_error"},
		{`{"data":{},"options":{"expires_in":"soon"}}`, 400, "invalid_duration"},
		{`{"data":{},"options":{"expires_in":"0s"}}`, 400, "invalid_duration"},
		{`{"data":{},"options":{"expires_in":"9999999999d"}}`, 400, "invalid_duration"},
	} {
		err := alice.Do(t.Context(), http.MethodPut, "/v1/secrets/db", json.RawMessage(test.body), nil)
		expect.Refused(t, err, test.status, test.code)
	}
	_, err := alice.PutSecret(t.Context(), "db", scaivault.PutSecretRequest{})
	e := expect.Refused(t, err, 422, "validation_error")
	expect.Equal(t, e.Problems, []scai.Problem{{Field: "data", Message: "is required"}})
	expect.Equal(t, paths(t, alice, scaivault.ListSecretsParams{}), nil)
}

func TestASecretExpiresUntilItIsWrittenAgain(t *testing.T) {
	p := contract.Start(t)
	alice := p.Vault("usr_alice")
	in := request(t, "brief")
	in.Options.ExpiresIn = "7d"
	written := expect.Call(alice.PutSecret(t.Context(), "db", in)).OK(t)
	expect.Equal(t, written.ExpiresAt.Sub(written.UpdatedAt.Time), 7*day)
	p.Advance(6 * day)
	read(t, alice, "db", 0).OK(t)
	p.Advance(day)
	read(t, alice, "db", 1).Refused(t, 404, "secret_not_found")
	expect.Equal(t, put(t, alice, "db", "lasting").ExpiresAt.IsZero(), true)
	expect.Equal(t, read(t, alice, "db", 0).OK(t), "lasting")
}

func TestASoftDeleteReservesThePath(t *testing.T) {
	p := contract.Start(t)
	ctx := t.Context()
	alice := p.Vault("usr_alice")
	for _, path := range []string{"waits", "purged"} {
		put(t, alice, path, "old")
		expect.OK(t, alice.DeleteSecret(ctx, path, nil))
		read(t, alice, path, 1).Refused(t, 404, "secret_not_found")
		expect.Refused(t, alice.DeleteSecret(ctx, path, nil), 404, "secret_not_found")
		expect.Call(alice.PutSecret(ctx, path, request(t, "new"))).Refused(t, 409, "secret_exists")
	}
	expect.Equal(t, paths(t, alice, scaivault.ListSecretsParams{}), nil)
	expect.OK(t, alice.DeleteSecret(ctx, "purged", &scaivault.DeleteSecretParams{Permanent: true}))
	expect.Equal(t, put(t, alice, "purged", "new").Version, 1)
	p.Advance(30 * day)
	expect.Equal(t, put(t, alice, "waits", "new").Version, 1)
}

func TestAListShowsWhatTheCallerMayList(t *testing.T) {
	p := contract.Start(t)
	alice := p.Vault("usr_alice")
	for _, path := range []string{"app/a", "other", "app/b", "app/c/d"} {
		put(t, alice, path, "x")
	}
	type params = scaivault.ListSecretsParams
	expect.Equal(t, paths(t, alice, params{Prefix: "app/", Limit: 2}), []string{"app/a", "app/b", "app/c/d"})
	grant(t, alice, bobID, append(rules("app/*", "list"), rules("other", "read")...))
	expect.Equal(t, paths(t, p.Vault("usr_bob"), scaivault.ListSecretsParams{}), []string{"app/a", "app/b"})
	expect.Call(alice.ListSecrets(t.Context(), &params{Cursor: "junk"})).Refused(t, 400, "invalid_cursor")
	expect.Call(alice.ListSecrets(t.Context(), &params{Limit: -1})).Refused(t, 422, "validation_error")
}

func TestABatchAnswersPathByPath(t *testing.T) {
	p := contract.Start(t)
	ctx := t.Context()
	alice := p.Vault("usr_alice")
	bob := p.Vault("usr_bob")
	in := request(t, "v1")
	in.Metadata.Owner = "billing"
	expect.Call(alice.PutSecret(ctx, "app/db", in)).OK(t)
	put(t, alice, "app/db", "v2")
	put(t, alice, "other", "x")
	grant(t, alice, bobID, rules("app/**", "read"))

	ask := scaivault.GetSecretsRequest{Paths: []string{"app/missing", "app/db", "other", "BAD"}}
	batch := expect.Call(bob.GetSecrets(ctx, ask)).OK(t)
	expect.Equal(t, batch.Secrets, scaivault.BatchSecrets{
		"app/db": {Data: request(t, "v2").Data, Version: 2, SecretType: "kv"},
	})
	codes := map[string]string{"app/missing": "secret_not_found", "other": "access_denied", "BAD": "invalid_path"}
	for path, code := range codes {
		expect.Equal(t, batch.Errors[path].Code, code)
	}

	ask.Options = scaivault.GetSecretsOptions{Version: 1, IncludeMetadata: true}
	want := scaivault.BatchSecret{Data: in.Data, Version: 1, SecretType: "kv", Metadata: in.Metadata}
	expect.Equal(t, expect.Call(bob.GetSecrets(ctx, ask)).OK(t).Secrets["app/db"], want)
	ask.Options.FailFast = true
	batch = expect.Call(bob.GetSecrets(ctx, ask)).OK(t)
	expect.Equal(t, len(batch.Secrets), 0)
	expect.Equal(t, len(batch.Errors), 1)
}

func TestOnlyTheClientTakesMoreThanAHundredPaths(t *testing.T) {
	p := contract.Start(t)
	alice := p.Vault("usr_alice")
	var ask scaivault.GetSecretsRequest
	for i := range 101 {
		ask.Paths = append(ask.Paths, fmt.Sprint("s", i))
	}
	put(t, alice, "s100", "x")
	batch := expect.Call(alice.GetSecrets(t.Context(), ask)).OK(t)
	calls := p.Calls(mock.Vault, "GetSecrets")
	expect.Equal(t, len(batch.Secrets), 1)
	expect.Equal(t, len(batch.Errors), 100)
	expect.Equal(t, len(calls), 2)
	expect.Refused(t, alice.Do(t.Context(), http.MethodPost, "/v1/secrets/batch", ask, nil), 422, "validation_error")
}

func TestASeededSecretThatJSONCannotHoldIsRefused(t *testing.T) {
	w := world.World{Secrets: []world.Secret{{Path: "db", Data: map[string]string{"key": "\xff"}}}}
	expect.Says(t, expect.Call(mock.New(mock.InMemory(), mock.WithWorld(w))).Err(), "secrets[0].data", "not UTF-8")
}

func TestTypedJSONIsSeededAndNoNumberChanges(t *testing.T) {
	const object = `{"account":9007199254740993,"port":5432,"rate":0.1234567890123456789}`
	w := world.Default()
	w.Secrets = []world.Secret{{Tenant: "tnt_acme", Path: "db", JSON: json.RawMessage(object)}}
	alice := contract.Start(t, mock.WithWorld(w)).Vault("usr_alice")
	ctx := t.Context()

	var fields map[string]any
	expect.OK(t, expect.Call(alice.GetSecret(ctx, "db", nil)).OK(t).Data.Decode(&fields))
	expect.Equal(t, fields["port"], any(5432.0))
	data := expect.Call(scaivault.NewData(fields)).OK(t)
	expect.Call(alice.PutSecret(ctx, "db", scaivault.PutSecretRequest{Data: data})).OK(t)
	batch := expect.Call(alice.GetSecrets(ctx, scaivault.GetSecretsRequest{Paths: []string{"db"}})).OK(t)
	encoded := expect.Call(json.Marshal(batch.Secrets["db"].Data)).OK(t)
	expect.Equal(t, string(encoded), object)
}
