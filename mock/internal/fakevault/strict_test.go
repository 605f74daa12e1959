package fakevault_test

import (
	"crypto/rand"
	"crypto/rsa"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/json"
	"encoding/pem"
	"testing"

	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/mock/internal/contract"
	"github.com/scai-go/scai/scaivault"
)

// addRole makes the role "web", for mesh.example.
func addRole(t *testing.T, admin *scaivault.Client, kind scaivault.KeyType, bits int) {
	root := scaivault.CreateCARequest{Name: "root", CommonName: "Root", CAType: "root", KeyType: "ec"}
	role := scaivault.CreatePKIRoleRequest{Name: "web", AllowedDomains: []string{"mesh.example"}}
	role.KeyType = kind
	role.KeyBits = bits
	role.CAID = expect.Call(admin.CreateCA(t.Context(), root)).OK(t).ID
	expect.Call(admin.CreatePKIRole(t.Context(), role)).OK(t)
}

func TestACertificateTakesAPolicyBesideTheScope(t *testing.T) {
	for name, test := range map[string]struct {
		options []mock.Option
		pattern string
		allowed bool
	}{
		"no policy":                {nil, "", false},
		"any policy":               {nil, "apps/**", true},
		"strict, another's policy": {[]mock.Option{mock.Strict()}, "pki/issue/db", false},
		"strict, the role's":       {[]mock.Option{mock.Strict()}, "pki/*/web", true},
	} {
		t.Run(name, func(t *testing.T) {
			p := contract.Start(t, test.options...)
			addRole(t, p.Vault("usr_alice"), "ec", 256)
			if test.pattern != "" {
				grant(t, p.Vault("usr_alice"), bobID, rules(test.pattern, "write"))
			}
			bob := withScopes(t, p, "usr_bob", "pki:issue")
			issued := expect.Call(bob.IssueCertificate(t.Context(), "web", order{CommonName: "mesh.example"}))
			if test.allowed {
				issued.OK(t)
				return
			}
			issued.Refused(t, 403, "access_denied")
			signing := scaivault.SignCertificateRequest{CSRPEM: "-"}
			expect.Call(bob.SignCertificate(t.Context(), "web", signing)).Refused(t, 403, "access_denied")
		})
	}
}

func exportTo(t *testing.T, vault *scaivault.Client, field string) error {
	body := `{"destination":{"type":"s3","bucket":"logs","` + field + `":"a"}}`
	return vault.Do(t.Context(), "POST", "/v1/audit/export", json.RawMessage(body), nil)
}

func TestAnExportTakesNoInlineKeys(t *testing.T) {
	alice := contract.Start(t).Vault("usr_alice")
	for _, field := range []string{"access_key_id", "secret_access_key", "credentials", "accountKey", "sas_token"} {
		expect.Refused(t, exportTo(t, alice, field), 422, "validation_error")
	}
}

func TestCallsThatOnlyStrictRefuses(t *testing.T) {
	request1024 := &x509.CertificateRequest{Subject: pkix.Name{CommonName: "mesh.example"}}
	weakKey := expect.Call(rsa.GenerateKey(rand.Reader, 1024)).OK(t)
	csr := expect.Call(x509.CreateCertificateRequest(rand.Reader, request1024, weakKey)).OK(t)
	signWith := func(kind scaivault.KeyType, bits int) func(*testing.T, *scaivault.Client) error {
		return func(t *testing.T, alice *scaivault.Client) error {
			addRole(t, alice, kind, bits)
			in := scaivault.SignCertificateRequest{CSRPEM: string(pem.EncodeToMemory(&pem.Block{Type: "CSR", Bytes: csr}))}
			return expect.Call(alice.SignCertificate(t.Context(), "web", in)).Err()
		}
	}
	for want, call := range map[string]func(*testing.T, *scaivault.Client) error{
		"rsa key of at least 4096": signWith("rsa", 4096),
		"ec key of at least 256":   signWith("ec", 256),
		"destination.region":       func(t *testing.T, alice *scaivault.Client) error { return exportTo(t, alice, "region") },
		"rotation_policy_not_found": func(t *testing.T, alice *scaivault.Client) error {
			in := request(t, "a")
			in.Options.RotationPolicyID = "rot_unknown"
			return expect.Call(alice.PutSecret(t.Context(), "a", in)).Err()
		},
		"tenant_access_denied": func(t *testing.T, alice *scaivault.Client) error {
			return alice.Do(t.Context(), "GET", "/v1/t/tnt_acme/auth/whoami", nil, nil)
		},
		"takes one value": func(t *testing.T, alice *scaivault.Client) error {
			return alice.Do(t.Context(), "GET", "/v1/audit/logs?limit=no&limit=1", nil, nil)
		},
	} {
		t.Run(want, func(t *testing.T) {
			expect.OK(t, call(t, contract.Start(t).Vault("usr_alice")))
			expect.Says(t, call(t, contract.Start(t, mock.Strict()).Vault("usr_alice")), want)
		})
	}
}

func TestUnderStrictALeadingDoubleStarTakesASegment(t *testing.T) {
	readable := func(p *mock.Platform) (found []string) {
		grant(t, p.Vault("usr_alice"), bobID, rules("**/ssl/*", "read"))
		for _, path := range []string{"ssl/cert", "app/ssl/cert", "a/b/ssl/cert"} {
			put(t, p.Vault("usr_alice"), path, "a")
			if read(t, p.Vault("usr_bob"), path, 0).Err() == nil {
				found = append(found, path)
			}
		}
		return found
	}
	expect.Equal(t, readable(contract.Start(t)), []string{"ssl/cert", "app/ssl/cert", "a/b/ssl/cert"})
	expect.Equal(t, readable(contract.Start(t, mock.Strict())), []string{"app/ssl/cert", "a/b/ssl/cert"})
}
