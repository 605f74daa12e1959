package authchain_test

import (
	"net/http"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/authchain"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
)

func TestCheckNamesTheSettingAtFault(t *testing.T) {
	type config = authchain.Config
	p := start(t)
	website := p.Serve(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { _, _ = w.Write([]byte("{}")) }))
	wrong, none := scai.NewSecret("skt_wrong"), scai.Secret{}
	const (
		nowhere     = "https://nowhere.example"
		keySet      = "/api/v1/platform/.well-known/jwks.json"
		application = "ClientID ClientSecret ClientTenantSlug"
	)
	for name, tc := range map[string]struct {
		change func(*config)
		want   string
	}{
		"all is well":             {func(*config) {}, ""},
		"the application's token": {func(c *config) { c.VaultToken = none }, ""},
		"only ScaiGrid":           {func(c *config) { c.KeyURL, c.VaultURL, c.FlowURL = "", "", "" }, ""},
		"no application":          {func(c *config) { c.ClientSecret = none }, ""},
		"a key set's path":        {func(c *config) { c.Verifier.KeySetURL = keySet }, ""},
		"an unused key":           {func(c *config) { c.GridAPIKey = wrong }, ""},
		"nothing":                 {func(c *config) { *c = config{} }, "GridURL"},
		"ScaiKey is nowhere":      {func(c *config) { c.KeyURL = nowhere }, "KeyURL"},
		"ScaiKey is the vault":    {func(c *config) { c.KeyURL = c.VaultURL }, "KeyURL"},
		"no keys in the key set":  {func(c *config) { c.Verifier.KeySetURL = website }, "Verifier.KeySetURL"},
		"a wrong key set path":    {func(c *config) { c.Verifier.KeySetURL = "/keys" }, "KeyURL Verifier.KeySetURL"},
		"a wrong client secret":   {func(c *config) { c.ClientSecret = wrong }, application},
		"and the vault needs it":  {func(c *config) { c.ClientSecret, c.VaultToken = wrong, none }, application},
		"the vault is nowhere":    {func(c *config) { c.VaultURL = nowhere }, "VaultURL"},
		"the vault is ScaiFlow":   {func(c *config) { c.VaultURL = c.FlowURL }, "VaultURL"},
		"a wrong vault token":     {func(c *config) { c.VaultToken = wrong }, "VaultToken"},
		"a wrong vault tenant":    {func(c *config) { c.VaultTenantID = "tnt_nobody" }, "VaultTenantID"},
		"ScaiGrid is ScaiSend":    {func(c *config) { c.GridURL = p.URL(mock.Send) }, "GridURL"},
		"ScaiGrid is a website":   {func(c *config) { c.GridURL = website }, "GridURL"},
		"a wrong development key": {func(c *config) { c.GridAPIKey, c.VaultURL = wrong, "" }, "GridAPIKey"},
		"a wrong fallback key":    {func(c *config) { c.GridAPIKey, c.FallBackToGridAPIKey = wrong, true }, "GridAPIKey"},
		"two at once":             {func(c *config) { c.FlowURL, c.VaultToken = c.GridURL, wrong }, "FlowURL VaultToken"},
		"too narrow a scope": {
			func(c *config) { c.VaultToken, c.VaultScopes = none, []string{"secrets:write"} }, "VaultScopes",
		},
		"an unknown scope": {func(c *config) { c.VaultToken, c.VaultScopes = none, []string{"x"} }, "VaultScopes"},
		"no vault credential": {
			func(c *config) { c.VaultToken, c.ClientSecret = none, none }, "ClientID ClientSecret VaultToken",
		},
	} {
		t.Run(name, func(t *testing.T) {
			err := chainOf(t, p, tc.change).Check(t.Context())
			if tc.want == "" {
				expect.OK(t, err)
				return
			}
			expect.Says(t, err, "authchain")
			var named []string
			for _, match := range regexp.MustCompile(`\(Config\.([\w.]+)\)`).FindAllStringSubmatch(err.Error(), -1) {
				named = append(named, match[1])
			}
			slices.Sort(named)
			if got := strings.Join(slices.Compact(named), " "); got != tc.want {
				t.Errorf("want %s to be named in: %v", tc.want, err)
			}
		})
	}
}

func TestCheckTellsAnOutageFromAHarmlessError(t *testing.T) {
	for name, tc := range map[string]struct {
		fault mock.Fault
		want  string
	}{
		"a busy vault":        {mock.Fault{Service: mock.Vault, Status: 429}, ""},
		"a vault that's down": {mock.Fault{Service: mock.Vault, Status: 503}, "check SCAIVAULT_URL"},
		"a narrow policy":     {mock.Fault{Service: mock.Vault, Status: 403}, "check SCAIVAULT_TOKEN"},
		"no token endpoint": {
			mock.Fault{Service: mock.Key, Operation: "IssuePlatformToken", Status: 503}, "check SCAIKEY_BASE_URL",
		},
		"a sign-in application": {
			mock.Fault{Service: mock.Key, Operation: "IssuePlatformToken", Status: 400, Code: "unauthorized_client"}, "",
		},
	} {
		t.Run(name, func(t *testing.T) {
			p := start(t)
			p.Inject(tc.fault)
			err := p.Chain().Check(t.Context())
			if tc.want == "" {
				expect.OK(t, err)
				return
			}
			expect.Says(t, err, tc.want)
		})
	}
}

func TestCheckReadsTheKeyOfTheTenantItIsGiven(t *testing.T) {
	p := start(t)
	expect.OK(t, p.Chain().Check(job(t, acme)))
	expect.Equal(t, p.Calls(mock.Vault, "GetSecret")[0].Status, http.StatusOK)
	expect.Says(t, p.Chain().Check(job(t, "../x")), "not a tenant id")
}

func TestCheckSendsNoHeadersToAKeySetOnAnotherOrigin(t *testing.T) {
	p := start(t)
	var got http.Header
	elsewhere := p.Serve(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		got = r.Header
		_, _ = w.Write([]byte(`{"keys":[{"kty":"RSA"}]}`))
	}))
	chain := chainOf(t, p, func(c *authchain.Config) {
		c.Verifier.KeySetURL = elsewhere
		c.Options = append(c.Options, scai.WithHeader("X-Gateway-Key", "private"))
	})
	expect.OK(t, chain.Check(t.Context()))
	expect.Equal(t, got.Get("X-Gateway-Key")+got.Get("Authorization"), "")
}
