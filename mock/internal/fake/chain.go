package fake

import "github.com/scai-go/scai/authchain"

// ChainConfig configures a chain on the platform's network. From is as for Options.
func (e *Env) ChainConfig(from string) authchain.Config {
	return authchain.Config{
		DeployAuth:      e.World.Flow.DeployAuth,
		GridURL:         e.URLs[Grid],
		FlowURL:         e.URLs[Flow],
		KeyURL:          e.URLs[Key],
		VaultURL:        e.URLs[Vault],
		ClientID:        e.App.ClientID,
		ClientSecret:    e.App.Secret,
		VaultToken:      e.VaultToken,
		AllowedGridURLs: []string{VendorURL(Grid)},
		Options:         e.Options(from),
	}
}
