package fakekey

import (
	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaikey"
)

const platformPath = "/api/v1/platform"

func (s *Server) getPlatformKeySet(*call) (*scaikey.KeySet, error) {
	return &scaikey.KeySet{Keys: s.env.Tokens.KeySet()}, nil
}

func (s *Server) getTenantKeySet(c *call, slug string) (*scaikey.KeySet, error) {
	if s.tenantsBySlug[slug] == nil {
		return nil, notFound("Tenant")
	}
	return s.getPlatformKeySet(c)
}

func (s *Server) getPlatformDiscovery(*call) (*scaikey.Discovery, error) {
	return s.discovery(platformPath, ""), nil
}

func (s *Server) getTenantDiscovery(_ *call, slug string) (*scaikey.Discovery, error) {
	tenant := s.tenantsBySlug[slug]
	if tenant == nil {
		return nil, notFound("Tenant")
	}
	return s.discovery("/api/v1/auth/tenants/"+slug, tenant.ID), nil
}

func (s *Server) discovery(path, tenantID string) *scaikey.Discovery {
	base := s.env.URLs[fake.Key] + path
	return &scaikey.Discovery{
		Issuer:                s.issuer(tenantID),
		JWKSURI:               base + "/.well-known/jwks.json",
		AuthorizationEndpoint: base + "/oauth/authorize",
		TokenEndpoint:         base + "/oauth/token",
		EndSessionEndpoint:    base + "/oauth/logout",

		ResponseTypesSupported:            []string{"code"},
		SubjectTypesSupported:             []string{"public"},
		GrantTypesSupported:               []string{"authorization_code", "refresh_token", "client_credentials"},
		CodeChallengeMethodsSupported:     []string{"S256"},
		IDTokenSigningAlgValuesSupported:  []string{"RS256"},
		TokenEndpointAuthMethodsSupported: []string{"client_secret_basic", "client_secret_post", "none"},
		ScopesSupported: []string{
			"openid", "profile", "email", "offline_access", "admin:read", "admin:write", "users:read", "groups:read",
		},
	}
}

func (s *Server) issuer(tenantID string) string {
	if tenantID == "" {
		return s.env.URLs[fake.Key]
	}
	return s.env.URLs[fake.Key] + "/tenants/" + tenantID
}
