package world_test

import (
	"encoding/json"
	"fmt"
	"os"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock/world"
)

func versionOne(t testing.TB) string {
	return string(expect.Call(os.ReadFile("testdata/v1.yaml")).OK(t))
}

func TestVersionOneOpensWhole(t *testing.T) {
	const cafe = "tnt_cafe"
	expect.Equal(t, parse(t, versionOne(t)), world.World{
		Version:  1,
		Operator: "tnt_ops",
		Partners: []world.Partner{{ID: "prt_north", Name: "North", Slug: "north"}},
		Tenants: []world.Tenant{
			{ID: "tnt_ops"},
			{ID: cafe, Partner: "prt_north", Name: "Café Zoë", Slug: "cafe", GridRateLimit: 600},
		},
		Users: []world.User{{ID: "usr_root", Tenant: "tnt_ops", Admin: world.SuperAdmin}, {
			ID:              "usr_erin",
			Tenant:          cafe,
			Email:           "erin@cafe.example",
			Name:            "Erin",
			Permissions:     []string{"scaicore:view"},
			FlowRole:        new(world.TenantAdmin),
			GridRoles:       []string{"tenant_user"},
			GridPermissions: []string{"scaicore:manage"},
			SendRoles:       map[string][]string{cafe: {"developer"}},
		}},
		Groups: []world.Group{{
			ID:          "grp_staff",
			Tenant:      cafe,
			Name:        "staff",
			Members:     []string{"usr_erin"},
			Permissions: []string{"scaicore:manage"},
		}},
		GridKeys:    []world.GridKey{{Owner: "usr_erin", Key: "sgk_" + strings.Repeat("0", 32), Stored: true}},
		SendKeys:    []world.SendKey{{Tenant: cafe, Key: "sg_test_0000000000000000", Scopes: []string{"mail.send"}}},
		SendDomains: []world.SendDomain{{Tenant: cafe, Domain: "cafe.example"}},
		Secrets: []world.Secret{
			{Tenant: cafe, Path: "apps/till/db", Data: map[string]string{"user": "till", "pin": "007"}},
		},
		Flow: world.Flow{
			DeployAuth:          "user_jwt",
			SuperAdminGroups:    []string{"staff"},
			SyncIntervalMinutes: 15,
			DevToken:            "let-me-in",
			DevTenant:           cafe,
		},
	})
}

func parse(t *testing.T, file string) world.World {
	t.Helper()
	return expect.Call(world.Parse([]byte(file))).OK(t)
}

func TestSettingsSurviveCompletion(t *testing.T) {
	file := expect.Call(os.ReadFile("testdata/settings.yaml")).OK(t)
	w := expect.Call(parse(t, string(file)).Complete()).OK(t)
	expect.Equal(t, w.Key, world.Key{
		ClientID:       "shop",
		ClientSecret:   "shop-secret",
		RedirectURIs:   []string{"http://localhost:5173/callback"},
		LogoutURIs:     []string{"http://localhost:5173/"},
		AllowedOrigins: []string{"http://localhost:5173"},
		WebhookSecret:  "shop-webhook-secret",
	})
	expect.Equal(t, w.Vault.Token, "skt_shop-vault-token")
	expect.Equal(t, w.Send.MustacheOnly, true)
}

func TestTypedJSONKeepsItsTypesAndItsDigits(t *testing.T) {
	const want = `{"account":9007199254740993,"hosts":["a",null],"pin":"007","pool":{"idle":1.10},` +
		`"port":5432,"tls":true,"zone":"1"}`
	typed := string(expect.Call(os.ReadFile("testdata/typed.yaml")).OK(t))
	for _, file := range []string{typed, `{"secrets": [{"path": "db", "json": ` + want + `}]}`} {
		expect.Equal(t, string(parse(t, file).Secrets[0].JSON), want)
	}
}

// sharedList is a world in which every user has one aliased list of permissions.
func sharedList(users, permissions int) string {
	var file strings.Builder
	file.WriteString("tenants: [{id: a}]\nusers:\n- {id: first, tenant: a, permissions: &all [")
	for i := range permissions {
		fmt.Fprintf(&file, "p%d,", i)
	}
	file.WriteString("]}\n")
	for i := range users {
		fmt.Fprintf(&file, "- {id: u%d, tenant: a, permissions: *all}\n", i)
	}
	return file.String()
}

func TestAliasesAreBounded(t *testing.T) {
	expect.Equal(t, len(parse(t, sharedList(2000, 50)).Users[2000].Permissions), 50)

	nested := "a0: &a0 [x, x]\n"
	for i := range 80 {
		nested += fmt.Sprintf("a%d: &a%d [*a%d, *a%d]\n", i+1, i+1, i, i)
	}
	longText := "a: &a " + strings.Repeat("x", 1<<20) + "\nb: [" + strings.Repeat("*a,", 200) + "]"
	for _, file := range []string{sharedList(20_000, 20_000), nested, longText} {
		expect.Says(t, expect.Call(world.Parse([]byte(file))).Err(), "aliases make the file too large", "128 MiB")
	}
}

func TestEveryEncodingGivesTheSameWorld(t *testing.T) {
	want := expect.Call(world.Parse([]byte(versionOne(t)))).OK(t)
	asJSON := strings.ReplaceAll(string(expect.Call(json.MarshalIndent(want, "", "\t")).OK(t)), "/", `\/`)
	for _, text := range []string{versionOne(t), asJSON} {
		crlf := strings.ReplaceAll(text, "\n", "\r\n")
		variants := []string{text, crlf, "\ufeff" + crlf, strings.ReplaceAll(text, "\n", "\r")}
		for _, order := range []unicode.Endianness{unicode.BigEndian, unicode.LittleEndian} {
			for _, mark := range []unicode.BOMPolicy{unicode.UseBOM, unicode.IgnoreBOM} {
				variants = append(variants, expect.Call(unicode.UTF16(order, mark).NewEncoder().String(crlf)).OK(t))
			}
		}
		for _, variant := range variants {
			expect.Equal(t, expect.Call(world.Parse([]byte(variant))).OK(t), want)
		}
	}
}

func TestAnchorsAndMerges(t *testing.T) {
	w := parse(t, "tenants: [{id: a}]\nusers:\n- &u {id: x, tenant: a, admin: tenant_admin}\n- {id: y, <<: *u}")
	expect.Equal(t, w.Users[1], world.User{ID: "y", Tenant: "a", Admin: world.TenantAdmin})
}

var badFiles = []struct{ file, want string }{
	{"", "empty"},
	{"# nothing", "empty"},
	{"[]", "not a map"},
	{"tenants:\n\t- id: a", "line 2 has a tab where"},
	{"version:\u00a01\nusers: []", "line 1 has a no-break space"},
	{"tenants: [{id: caf\xe9}]", "UTF-8"},
	{"\ufefftenants: [{id: a, name: caf\xe9}]", "UTF-8"},
	{"tenants: []\n---\nusers: []", "first document"},
	{"{\n// Ours\n\"tenants\": []}", "line 2: JSON has no comments"},
	{"{\"operator\": \"a//b\",\n\"users\": [] /* None */}", "line 2: JSON has no comments"},
	{"// Ours\n{}", "line 1: JSON has no comments"},
	{"{}\n// The end", "line 2: JSON has no comments"},
	{"flow: &f {<<: *f}", "the alias *f is inside"},
	{"tenants:\n  - id: a\n    title: x", "line 3: tenants[0].title: unknown key"},
	{"{\n\"tenants\": [\n{\"ID\": \"a\"}]}", "line 3: tenants[0].ID: unknown key"},
	{"users: []\nusers: []", "line 2: users: the key is given twice"},
	{"tenants: {id: a}", "line 1: tenants: it must be a list"},
	{"tenants: [{id: a, suspended: maybe}]", "tenants[0].suspended: it must be true or false"},
	{`{"tenants": [{"id": "a", "grid_rate_limit": "600"}]}`, "a whole number, with no quotes"},
	{"tenants: [{id: a, grid_rate_limit: 600.0}]", "in digits alone"},
	{"```yaml\nusers: []\n```", "Markdown fence"},
	{"version: 2\nnew_key: 1", "line 1: version: this release reads version 1"},
	{"users:\n- id: u\n  tenant: tnt_gone", `line 3: users[0].tenant: there is no tenant "tnt_gone" (in u)`},
	{"\nusers:\n- id: u", `line 3: users[0].tenant: there is no tenant ""`},
	{"tenants: [{id: a}, {id: a}]", `tenants[1].id: "a" is already the id of a tenant`},
	{"tenants: [{id: A/b}]", "is not an id"},
	{"partners: [{id: p, slug: North.}]", `partners[0].slug: "North." is not made of`},
	{"tenants: [{id: a}, {id: b, slug: a}]", `tenants[1].slug: "a" is taken by another tenant`},
	{"send_keys: [{tenant: tnt_platform, key: sg_live_a.b}]", "key: it is not made of"},
	{"key: {client_secret: a+b}", "line 1: key.client_secret: it is not made of"},
	{"key: {redirect_uris: [/callback]}", "is not an absolute URL"},
	{"key: {logout_uris: ['https://*.example']}", "has a wildcard"},
	{"key: {allowed_origins: ['http://localhost:5173/app']}", "is not an origin"},
	{"key: {allowed_origins: ['*']}", "is not an origin"},
	{"vault: {token: abc}", "vault.token: it does not start with skt_"},
	{"flow: {deploy_auth: jwt}", `"user_jwt" "api_key"`},
	{"secrets: [{path: a.b, data: {k: v}}]", "secrets[0].path"},
	{"secrets: [{path: a, json: [1]}]", "secrets[0].json: it must be a map"},
	{"secrets: [{path: a, json: {pin: 007}}]", "json.pin: 007 is not a number as JSON writes one"},
	{"secrets: [{path: a, json: {a: 1}, data: {b: c}}]", "give only one"},
	{"secrets: [{path: a, json: {a: " + strings.Repeat("[", 900) + strings.Repeat("]", 900) + "}}]", "too deeply"},
	{
		"tenants: [{id: a}]\ngroups:\n- {id: g, tenant: a, members: [h]}\n- {id: h, tenant: a, members: [g]}",
		"line 3: groups[0].members[0]",
	},
}

func TestAMistakeIsRefusedOnceWithItsPlace(t *testing.T) {
	for _, test := range badFiles {
		t.Run(test.want, func(t *testing.T) {
			_, err := world.Parse([]byte(test.file))
			expect.Says(t, err, test.want)
			expect.Equal(t, strings.Count(err.Error(), "world: "), 1)
		})
	}
}

func TestCompleteFillsACopy(t *testing.T) {
	w := world.Default()
	done := expect.Call(w.Complete()).OK(t)
	expect.Equal(t, w, world.Default())
	expect.Equal(t, done.Users[1].Email, "alice@acme.example")
	expect.Equal(t, done.Users[1].GridRoles, []string{"tenant_admin"})
	expect.Equal(t, expect.Call(done.Complete()).OK(t), done)

	w.Groups[0].Members = append(w.Groups[0].Members, "usr_dave")
	w.Users[2].GridRoles = []string{"owner"}
	_, err := w.Complete()
	expect.Says(t, err, `"usr_dave" in tnt_acme (in grp_devs)`, `"owner" is not one of`, "usr_bob")
}

func FuzzParse(f *testing.F) {
	f.Add([]byte(versionOne(f)))
	f.Add(expect.Call(os.ReadFile("testdata/typed.yaml")).OK(f))
	for _, test := range badFiles {
		f.Add([]byte(test.file))
	}
	f.Fuzz(func(t *testing.T, file []byte) {
		w, err := world.Parse(file)
		if err != nil {
			return
		}
		expect.Call(w.Complete()).OK(t)
		again := expect.Call(world.Parse(expect.Call(json.Marshal(w)).OK(t))).OK(t)
		expect.Equal(t, again, w)
	})
}
