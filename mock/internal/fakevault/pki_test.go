package fakevault_test

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/rsa"
	"crypto/tls"
	"crypto/x509"
	"encoding/pem"
	"io"
	"net"
	"net/http"
	"sync"
	"testing"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/mock/internal/contract"
	"github.com/scai-go/scai/scaivault"
)

// mesh is a root, an intermediate under it, and the role "web" for mesh.example and its subdomains.
type mesh struct {
	p                *mock.Platform
	vault            *scaivault.Client
	rootID, issuerID string
	roots            *x509.CertPool
}

func newMesh(t *testing.T) *mesh {
	p := contract.Start(t)
	ctx := t.Context()
	m := &mesh{p: p, vault: p.Vault("usr_alice"), roots: x509.NewCertPool()}
	root := scaivault.CreateCARequest{Name: "root", CommonName: "Acme Root", CAType: "root", KeyType: "ec"}
	m.rootID = expect.Call(m.vault.CreateCA(ctx, root)).OK(t).ID
	m.issuerID = expect.Call(m.vault.CreateCA(ctx, scaivault.CreateCARequest{
		Name:         "issuer",
		CommonName:   "Acme Issuer",
		CAType:       "intermediate",
		ParentCAID:   m.rootID,
		KeyType:      "ec",
		KeySize:      384,
		ValidityDays: 100,
	})).OK(t).ID
	expect.Call(m.vault.CreatePKIRole(ctx, scaivault.CreatePKIRoleRequest{
		Name:            "web",
		CAID:            m.issuerID,
		AllowedDomains:  []string{"mesh.example"},
		AllowSubdomains: true,
	})).OK(t)
	rootPEM := expect.Call(p.Vault("usr_bob").GetCACertificate(ctx, m.rootID)).OK(t)
	m.roots.AppendCertsFromPEM([]byte(rootPEM))
	return m
}

type order = scaivault.IssueCertificateRequest

func (m *mesh) issue(t *testing.T, in order) expect.Result[*scaivault.IssuedCertificate] {
	return expect.Call(m.vault.IssueCertificate(t.Context(), "web", in))
}

func (m *mesh) watch(t *testing.T, name string) *scaivault.CertificateWatch {
	config := scaivault.WatchConfig[*tls.Certificate]{}
	in := order{CommonName: name, TTL: "3h"}
	watch := expect.Call(scaivault.WatchCertificate(t.Context(), m.vault, "web", in, config)).OK(t)
	t.Cleanup(watch.Close)
	return watch
}

// handshake runs mutual TLS in memory, and returns the client's certificate as the server saw it.
func (m *mesh) handshake(t *testing.T, server, client *scaivault.CertificateWatch) (*x509.Certificate, error) {
	serverEnd, clientEnd := net.Pipe()
	accepting := tls.Server(serverEnd, &tls.Config{
		GetCertificate: server.GetCertificate,
		ClientAuth:     tls.RequireAndVerifyClientCert,
		ClientCAs:      m.roots,
		Time:           m.p.Now,
	})
	dialling := tls.Client(clientEnd, &tls.Config{
		GetClientCertificate: client.GetClientCertificate,
		ServerName:           "api.mesh.example",
		RootCAs:              m.roots,
		Time:                 m.p.Now,
	})
	var done sync.WaitGroup
	defer done.Wait()
	defer func() { _ = serverEnd.Close() }()
	done.Go(func() { _, _ = io.Copy(io.Discard, dialling) }) // The server's error tells how it went.
	if err := accepting.HandshakeContext(t.Context()); err != nil {
		return nil, err
	}
	return accepting.ConnectionState().PeerCertificates[0], nil
}

func der(t *testing.T, text string) []byte {
	t.Helper()
	block, _ := pem.Decode([]byte(text))
	if block == nil {
		t.Fatalf("%q is not PEM", text)
	}
	return block.Bytes
}

func certificateOf(t *testing.T, text string) *x509.Certificate {
	t.Helper()
	return expect.Call(x509.ParseCertificate(der(t, text))).OK(t)
}

// revoked returns the serial numbers in an authority's CRL, whose signature it checks.
func (m *mesh) revoked(t *testing.T, id string) (serials []string) {
	t.Helper()
	crlPEM := expect.Call(m.vault.GetCRL(t.Context(), id)).OK(t)
	crl := expect.Call(x509.ParseRevocationList(der(t, crlPEM))).OK(t)
	signerPEM := expect.Call(m.vault.GetCACertificate(t.Context(), id)).OK(t)
	expect.OK(t, crl.CheckSignatureFrom(certificateOf(t, signerPEM)))
	for _, entry := range crl.RevokedCertificateEntries {
		serials = append(serials, entry.SerialNumber.String())
	}
	return serials
}

func TestMutualTLSOutlivesItsCertificates(t *testing.T) {
	m := newMesh(t)
	server := m.watch(t, "api.mesh.example")
	client := m.watch(t, "worker.mesh.example")
	first := expect.Call(m.handshake(t, server, client)).OK(t)
	expect.Equal(t, first.Subject.CommonName, "worker.mesh.example")

	m.p.Advance(day)
	second := expect.Call(m.handshake(t, server, client)).OK(t)
	expect.Equal(t, second.NotBefore.After(first.NotAfter), true)

	stranger := newMesh(t)
	stranger.p.Advance(day)
	_, err := m.handshake(t, server, stranger.watch(t, "worker.mesh.example"))
	expect.Says(t, err, "unknown authority")
}

func TestARoleRefusesWhatItDoesNotAllow(t *testing.T) {
	m := newMesh(t)
	ctx := t.Context()
	for _, test := range []struct {
		field string
		in    order
	}{
		{"common_name", order{CommonName: "evilmesh.example"}},
		{"common_name", order{CommonName: "mesh.example.evil"}},
		{"common_name", order{CommonName: "a b"}},
		{"common_name", order{}},
		{"alt_names", order{CommonName: "mesh.example", AltNames: []string{"other.example"}}},
		{"ip_sans", order{CommonName: "mesh.example", IPSANs: []string{"10.0.0.1"}}},
		{"ttl", order{CommonName: "mesh.example", TTL: "721h"}},
	} {
		refusal := m.issue(t, test.in).Refused(t, 422, "validation_error")
		expect.Equal(t, refusal.Problems[0].Field, test.field)
	}
	change := scaivault.UpdatePKIRoleRequest{AllowSubdomains: new(false), AllowIPSANs: new(true)}
	expect.Call(m.vault.UpdatePKIRole(ctx, "web", change)).OK(t)
	m.issue(t, order{CommonName: "api.mesh.example"}).Refused(t, 422, "validation_error")
	issued := m.issue(t, order{CommonName: "mesh.example", IPSANs: []string{"10.0.0.1"}}).OK(t)
	expect.OK(t, certificateOf(t, issued.Certificate).VerifyHostname("10.0.0.1"))

	role := expect.Call(m.vault.GetPKIRole(ctx, "web")).OK(t)
	expect.Equal(t, expect.Call(m.vault.ListPKIRoles(ctx)).OK(t), []scaivault.PKIRole{*role})
	expect.Call(m.vault.CreatePKIRole(ctx, scaivault.CreatePKIRoleRequest(*role))).Refused(t, 409, "already_exists")
	expect.Call(m.p.Vault("usr_bob").IssueCertificate(ctx, "web", order{})).Refused(t, 403, "insufficient_scope")
	expect.Call(m.vault.GetPKIRole(ctx, "Web!")).Refused(t, 400, "invalid_role")
	expect.OK(t, m.vault.DeletePKIRole(ctx, "web"))
	m.issue(t, order{CommonName: "mesh.example"}).Refused(t, 404, "role_not_found")
}

func TestSigningARequest(t *testing.T) {
	m := newMesh(t)
	key := expect.Call(ecdsa.GenerateKey(elliptic.P256(), rand.Reader)).OK(t)
	sign := func(spoil bool, names ...string) expect.Result[*scaivault.SignedCertificate] {
		template := &x509.CertificateRequest{DNSNames: names}
		csr := expect.Call(x509.CreateCertificateRequest(rand.Reader, template, key)).OK(t)
		if spoil {
			csr[len(csr)-1]++
		}
		text := pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE REQUEST", Bytes: csr})
		in := scaivault.SignCertificateRequest{CSRPEM: string(text), SAN: []string{"b.mesh.example"}}
		return expect.Call(m.vault.SignCertificate(t.Context(), "web", in))
	}
	signed := sign(false, "a.mesh.example").OK(t)
	cert := certificateOf(t, signed.Certificate)
	expect.Equal(t, cert.DNSNames, []string{"a.mesh.example", "b.mesh.example"})
	expect.Equal(t, key.PublicKey.Equal(cert.PublicKey), true)
	expect.OK(t, cert.CheckSignatureFrom(certificateOf(t, signed.CAChain[0])))
	sign(false, "other.example").Refused(t, 422, "validation_error")
	sign(true, "a.mesh.example").Refused(t, 422, "validation_error")

	expect.Call(m.vault.UpdatePKIRole(t.Context(), "web", scaivault.UpdatePKIRoleRequest{RequireCN: new(true)})).OK(t)
	sign(false, "a.mesh.example").Refused(t, 422, "validation_error")
}

func TestRevocation(t *testing.T) {
	m := newMesh(t)
	ctx := t.Context()
	r, _ := listen(t, m.p, "certificate.issued", "certificate.revoked")
	first := m.issue(t, order{CommonName: "a.mesh.example"}).OK(t)
	m.issue(t, order{CommonName: "b.mesh.example"}).OK(t)
	expect.Equal(t, m.revoked(t, m.issuerID), nil)

	expect.Says(t, m.p.RevokeCertificate("tnt_globex", first.SerialNumber), "no certificate")
	expect.OK(t, m.p.RevokeCertificate("tnt_acme", first.SerialNumber))
	expect.Equal(t, m.revoked(t, m.issuerID), []string{certificateOf(t, first.Certificate).SerialNumber.String()})
	expect.Equal(t, len(expect.All(m.vault.AllCertificates(ctx, nil)).OK(t)), 1)

	expect.OK(t, m.vault.RevokeCA(ctx, m.rootID, scaivault.RevokeCARequest{Reason: "key_compromise"}))
	r.expect(t, "certificate.issued", "certificate.issued", "certificate.revoked", "certificate.revoked")
	expect.Equal(t, len(m.revoked(t, m.issuerID)), 2)
	expect.Equal(t, m.revoked(t, m.rootID), []string{certificateOf(t, first.CAChain[0]).SerialNumber.String()})
	m.issue(t, order{CommonName: "a.mesh.example"}).Refused(t, 409, "ca_revoked")

	rebuilt := expect.Call(m.vault.RebuildCRL(ctx, m.rootID)).OK(t)
	var raw []byte
	keep := scai.WithResponseHook(func(r scai.Response) { raw = []byte(r.Body.Reveal()) })
	asDER := m.vault.With(scai.WithHeader("Accept", "application/pkix-crl"), keep)
	expect.Equal(t, expect.Call(asDER.GetCRL(ctx, m.rootID)).OK(t), rebuilt.PEM)
	expect.Equal(t, raw, der(t, rebuilt.PEM))
}

func TestARevokedCertificateIsRenewedOnItsEvent(t *testing.T) {
	m := newMesh(t)
	ctx := t.Context()
	r, _ := listen(t, m.p, "certificate.revoked")
	watch := m.watch(t, "api.mesh.example")
	m.issue(t, order{CommonName: "other.mesh.example"}).OK(t)
	for _, cert := range expect.All(m.vault.AllCertificates(ctx, nil)).OK(t) {
		before := expect.Call(watch.Get()).OK(t)
		expect.OK(t, m.p.RevokeCertificate("tnt_acme", cert.SerialNumber))
		expect.OK(t, watch.HandleEvent(ctx, r.take()[0]))
		renewed := expect.Call(watch.Get()).OK(t) != before
		expect.Equal(t, renewed, cert.CommonName == "api.mesh.example")
	}
}

func TestCertificatesAreKeptAndExpire(t *testing.T) {
	m := newMesh(t)
	ctx := t.Context()
	r, _ := listen(t, m.p, "certificate.expiring")
	brief := m.issue(t, order{CommonName: "a.mesh.example", TTL: "48h"}).OK(t)
	m.issue(t, order{CommonName: "b.mesh.example"}).OK(t)
	params := &scaivault.ListCertificatesParams{CAID: m.issuerID, ExpiringWithin: "3d"}
	soon := expect.All(m.vault.AllCertificates(ctx, params)).OK(t)
	kept := expect.Call(m.vault.GetCertificate(ctx, soon[0].ID)).OK(t)
	expect.Equal(t, soon, []scaivault.Certificate{*kept})
	expect.Equal(t, expect.Call(m.vault.GetCertificatePEM(ctx, soon[0].ID)).OK(t), brief.Certificate)
	m.p.Advance(day)
	r.expect(t, "certificate.expiring")

	m.p.Advance(98 * day)
	issuer := expect.Call(m.vault.GetCA(ctx, m.issuerID)).OK(t)
	expect.Equal(t, issuer.CertificatesIssued, 2)
	expect.Equal(t, m.issue(t, order{CommonName: "mesh.example"}).OK(t).NotAfter, issuer.ValidUntil)
	m.p.Advance(day)
	m.issue(t, order{CommonName: "mesh.example"}).Refused(t, 409, "ca_expired")
}

func TestAuthorities(t *testing.T) {
	m := newMesh(t)
	ctx := t.Context()
	type authority = scaivault.CreateCARequest
	ca := expect.Call(m.vault.CreateCA(ctx, authority{Name: "rsa", CommonName: "RSA", CAType: "root"})).OK(t)
	var reply struct {
		PEM string `json:"certificate_pem"`
	}
	expect.OK(t, m.vault.Do(ctx, http.MethodGet, "/v1/pki/ca/"+ca.ID+"/certificate", nil, &reply))
	expect.Equal(t, certificateOf(t, reply.PEM).PublicKey.(*rsa.PublicKey).Size()*8, 2048)

	for _, test := range []struct {
		in     authority
		status int
		code   string
	}{
		{authority{Name: "root", CommonName: "A", CAType: "root", KeyType: "ec"}, 409, "already_exists"},
		{authority{Name: "a", CommonName: "A", CAType: "intermediate"}, 422, "validation_error"},
		{authority{Name: "a", CommonName: "A", CAType: "intermediate", ParentCAID: "ca_1"}, 404, "ca_not_found"},
		{authority{Name: "a", CommonName: "A", CAType: "root", KeySize: 256}, 422, "validation_error"},
	} {
		expect.Call(m.vault.CreateCA(ctx, test.in)).Refused(t, test.status, test.code)
	}
	expect.Equal(t, len(expect.Call(m.vault.ListCAs(ctx)).OK(t)), 3)
}
