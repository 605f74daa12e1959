package doctor

import (
	"cmp"
	"errors"
	"slices"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/authchain"
	"github.com/scai-go/scai/examples/doctor/internal/observe"
	"github.com/scai-go/scai/examples/doctor/internal/scenario"
	"github.com/scai-go/scai/internal/rest"
	"github.com/scai-go/scai/scaiflow"
	"github.com/scai-go/scai/scaigrid"
	"github.com/scai-go/scai/scaikey"
	"github.com/scai-go/scai/scaisend"
	"github.com/scai-go/scai/scaivault"
)

// service is how the environment names one.
type service struct {
	name, variable string
	// credential names the variables that would give it one.
	credential observe.Missing
}

var (
	keyService   = service{"scaikey", "SCAIKEY_BASE_URL", "SCAIKEY_CLIENT_ID and SCAIKEY_CLIENT_SECRET"}
	vaultService = service{"scaivault", "SCAIVAULT_URL", "SCAIVAULT_TOKEN"}
	gridService  = service{"scaigrid", "SCAIGRID_BASE_URL", "SCAIKEY_ACCESS_TOKEN or SCAIGRID_API_KEY"}
	flowService  = service{"scaiflow", "SCAIFLOW_BASE_URL", "SCAIKEY_ACCESS_TOKEN"}
	sendService  = service{"scaisend", "SCAISEND_BASE_URL", "SCAISEND_API_KEY or SCAIKEY_ACCESS_TOKEN"}

	services = []service{keyService, vaultService, gridService, flowService, sendService}
)

// The log's names for credentials. Each service is judged by its main one.
const (
	mainCredential  = "main"
	otherCredential = "other"
)

var errNotSet = errors.New("it is not set")

// deployment holds the clients that the variables describe.
type deployment struct {
	t *scenario.T
	// tenantID is SCAI_TENANT_ID, the only tenant to write in. It may be empty.
	tenantID string
	// userVault has the user's token, even if t.Vault has the service's.
	userVault   *scaivault.Client
	chain       *authchain.Chain
	chainConfig authchain.Config
	// options are those of every client, apart from the log's.
	options []scai.Option
	// addressErrors holds why a service has no usable address.
	addressErrors map[string]error
	hasCredential map[string]bool
}

func connect(config Config) (*deployment, error) {
	get := config.Getenv
	user := get("SCAIKEY_ACCESS_TOKEN")
	d := &deployment{
		t: &scenario.T{
			Log:       observe.NewLog(),
			URLs:      map[string]string{},
			TenantID:  cmp.Or(get("SCAI_TENANT_ID"), peek(user).text("tenant_id")),
			UserToken: scai.NewSecret(user),
			Prefix:    scenario.NewPrefix(),
		},
		tenantID:      get("SCAI_TENANT_ID"),
		chainConfig:   authchain.ConfigFromEnv(get),
		options:       []scai.Option{scai.WithRetry(scai.Retry{MaxAttempts: 2, MaxRetryAfter: 10 * time.Second})},
		addressErrors: map[string]error{},
		hasCredential: map[string]bool{},
	}
	if !config.Write && !config.Spend { // Deploys and inference need the clients' own, longer timeouts.
		d.options = append(d.options, scai.WithTimeout(15*time.Second))
	}
	for _, s := range services {
		d.setAddress(s, get(s.variable))
	}

	var err error
	d.chainConfig.Options = slices.Concat(d.options, d.t.Log.Options(mainCredential))
	d.chain, err = authchain.New(d.chainConfig)
	if err != nil {
		return nil, err
	}
	return d, d.makeClients(get)
}

func (d *deployment) setAddress(s service, address string) {
	d.t.URLs[s.name] = address
	_, err := rest.ParseBase(address)
	if err == nil {
		return
	}
	if address == "" {
		err = errNotSet
	}
	d.addressErrors[s.name] = err
	d.t.URLs[s.name] = "https://unset.invalid" // The log lets no call out.
	d.t.Log.Disable(s.name, "need an address: set "+s.variable)
}

func (d *deployment) makeClients(get func(string) string) error {
	t := d.t
	user := t.UserToken.Reveal()
	var err error
	if t.Key, err = newClient(d, scaikey.New, keyService, user); err != nil {
		return err
	}
	if t.Vault, err = newClient(d, scaivault.New, vaultService, user); err != nil {
		return err
	}
	d.userVault = t.Vault
	if t.Grid, err = newClient(d, scaigrid.New, gridService, cmp.Or(user, get("SCAIGRID_API_KEY"))); err != nil {
		return err
	}
	if t.Flow, err = newClient(d, scaiflow.New, flowService, user); err != nil {
		return err
	}
	if t.Send, err = newClient(d, scaisend.New, sendService, cmp.Or(get("SCAISEND_API_KEY"), user)); err != nil {
		return err
	}
	asUser := d.clientOptions(otherCredential, user, "SCAIKEY_ACCESS_TOKEN")
	if t.SendUser, err = scaisend.New(t.URLs[sendService.name], asUser...); err != nil {
		return err
	}

	// The service's own credentials reach further than a user's.
	hasApplication := !d.chainConfig.ClientSecret.IsZero() && d.addressErrors[keyService.name] == nil
	if hasApplication {
		t.Key = d.chain.AsService().Key()
		d.hasCredential[keyService.name] = true
	}
	if (hasApplication || !d.chainConfig.VaultToken.IsZero()) && d.addressErrors[vaultService.name] == nil {
		t.Vault = d.chain.AsService().Vault()
		d.hasCredential[vaultService.name] = true
	}
	return nil
}

func newClient[C any](
	d *deployment, build func(string, ...scai.Option) (C, error), s service, token string,
) (C, error) {
	d.hasCredential[s.name] = token != ""
	return build(d.t.URLs[s.name], d.clientOptions(mainCredential, token, s.credential)...)
}

func (d *deployment) clientOptions(name, token string, missing observe.Missing) []scai.Option {
	var credential scai.Credential = missing
	if token != "" {
		credential = scai.StaticToken(token)
	}
	return append(slices.Concat(d.options, d.t.Log.Options(name)), scai.WithCredential(credential))
}
