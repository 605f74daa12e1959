package mock_test

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/x509"
	"encoding/pem"
	"fmt"

	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/scaivault"
)

func vaultParticulars() particulars {
	return particulars{
		// The ids that are "later" need more than one POST, and fillVault makes them.
		knownIDs: map[string]string{
			"path":           "apps/db",
			"secret_path":    "apps%2Fdb",
			"name":           "web",
			"role":           "web",
			"export_id":      "later",
			"certificate_id": "later",
		},
		bodies: map[string]string{
			"CreateCA":             `{"name":"TEXT","common_name":"TEXT","ca_type":"root","key_type":"ec"}`,
			"IssueCertificate":     `{"common_name":"TEXT.mesh.example"}`,
			"CreateRotationPolicy": `{"name":"TEXT","interval":"90d"}`,
			"AttachSecret":         `{"secret_path":"apps/db"}`,
			"CreateSubscription": `{"name":"TEXT","paths":["apps/**"],"events":["secret.deleted"],
				"delivery":{"type":"polling"}}`,
		},
		queries:  map[string]string{"PollSubscription": "timeout=0"},
		fillRest: fillVault,
	}
}

func fillVault(f *fixture) {
	t := f.t
	f.create("/v1/secrets/{path}")
	f.create("/v1/rotation/policies/{rotation_policy_id}/secrets")

	// The role has an authority of its own, since the one in the paths gets revoked.
	vault := f.p.Vault("usr_alice")
	request := scaivault.CreateCARequest{Name: "issuer", CommonName: private, CAType: "root", KeyType: "ec"}
	ca := expect.Call(vault.CreateCA(t.Context(), request)).OK(t)
	f.bodies["CreatePKIRole"] = `{"name":"web","ca_id":"` + ca.ID + `","allowed_domains":["*.mesh.example"]}`
	f.create("/v1/pki/roles")
	f.create("/v1/pki/issue/{role}")
	f.ids["certificate_id"] = expect.Call(vault.ListCertificates(t.Context(), nil)).OK(t).Items[0].ID

	key := expect.Call(ecdsa.GenerateKey(elliptic.P256(), rand.Reader)).OK(t)
	names := &x509.CertificateRequest{DNSNames: []string{"a.mesh.example"}}
	csr := expect.Call(x509.CreateCertificateRequest(rand.Reader, names, key)).OK(t)
	csrPEM := pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE REQUEST", Bytes: csr})
	f.bodies["SignCertificate"] = fmt.Sprintf(`{"csr_pem":%q}`, csrPEM)

	f.create("/v1/audit/export")
	f.ids["export_id"] = expect.Call(vault.ListAuditExports(t.Context())).OK(t)[0].ID
}
