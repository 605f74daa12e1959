package fakeflow

import (
	"errors"
	"regexp"

	"github.com/scai-go/scai/authchain"
	"github.com/scai-go/scai/internal/rest"
	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaiflow"
)

var gridKey = regexp.MustCompile(`^sgk_[!-~]+$`)

func (s *Server) getGridCredentials(c *call) (*scaiflow.GridCredentials, error) {
	var stored authchain.GridKey
	var err error
	c.Unlocked(func() { stored, err = s.chain.AsService().GridKey(c.Context(), c.Caller.tenantID) })
	switch {
	case errors.Is(err, authchain.ErrNoTenantKey):
		return &scaiflow.GridCredentials{}, nil
	case err != nil:
		return nil, err
	}
	return &scaiflow.GridCredentials{
		Configured: true,
		BaseURL:    orNull(stored.BaseURL),
		MaskedKey:  new(mask(stored.Key.Reveal())),
	}, nil
}

// mask shows less of a key that is so short that both ends would give it away.
func mask(key string) string {
	letters := []rune(key)
	if len(letters) < 12 {
		return string(letters[:min(4, len(letters)/2)]) + "…"
	}
	return string(letters[:4]) + "…" + string(letters[len(letters)-4:])
}

func (s *Server) setGridCredentials(c *call, in scaiflow.SetGridCredentialsRequest) (err error) {
	if !gridKey.MatchString(in.APIKey.Reveal()) {
		return fake.Invalid("api_key", "must be a ScaiGrid key, which starts with sgk_ and has no spaces")
	}
	if _, err := rest.ParseBase(in.BaseURL); in.BaseURL != "" && err != nil {
		return fake.Invalid("base_url", "%v", err)
	}
	c.Unlocked(func() { err = s.chain.AsService().StoreGridKey(c.Context(), c.Caller.tenantID, in.APIKey, in.BaseURL) })
	return err
}
