package scaivault_test

import (
	"crypto/ed25519"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/pem"
	"net/http"
	"testing"
	"testing/synctest"
	"time"

	"github.com/jarcoal/httpmock"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/scaivault"
)

const day = 24 * time.Hour

// pki signs every certificate with one key, so that only the names link them.
type pki struct {
	t   *testing.T
	key ed25519.PrivateKey
}

// certificate is valid for a time that is counted from now.
func (p pki) certificate(name, issuer string, from, until time.Duration) string {
	template := &x509.Certificate{
		Subject:               pkix.Name{CommonName: name},
		NotBefore:             time.Now().Add(from),
		NotAfter:              time.Now().Add(until),
		IsCA:                  name != "leaf",
		BasicConstraintsValid: true,
	}
	parent := &x509.Certificate{Subject: pkix.Name{CommonName: issuer}}
	der := expect.Call(x509.CreateCertificate(rand.Reader, template, parent, p.key.Public(), p.key)).OK(p.t)
	return string(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: der}))
}

// watch follows a vault that issues each chain once, leaf first, and is down after that.
func (p pki) watch(chains ...[]string) expect.Result[*scaivault.CertificateWatch] {
	der := expect.Call(x509.MarshalPKCS8PrivateKey(p.key)).OK(p.t)
	key := scai.NewSecret(string(pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: der})))
	vault := answeredBy(p.t, func(*http.Request) (*http.Response, error) {
		if len(chains) == 0 {
			return httpmock.NewStringResponse(http.StatusServiceUnavailable, ""), nil
		}
		issued := scaivault.IssuedCertificate{Certificate: chains[0][0], CAChain: chains[0][1:], PrivateKey: key}
		issued.SerialNumber = "01"
		chains = chains[1:]
		return httpmock.NewJsonResponse(http.StatusOK, issued)
	})
	request := scaivault.IssueCertificateRequest{CommonName: "leaf"}
	config := scaivault.WatchConfig[*tls.Certificate]{}
	return expect.Call(scaivault.WatchCertificate(p.t.Context(), vault, "web", request, config))
}

func withPKI(t *testing.T, test func(t *testing.T, p pki)) {
	synctest.Test(t, func(t *testing.T) { test(t, pki{t, ed25519.NewKeyFromSeed(make([]byte, ed25519.SeedSize))}) })
}

func TestACertificateLastsAsLongAsItsChain(t *testing.T) {
	type link struct {
		name, issuer string
		hours        time.Duration
	}
	for name, tc := range map[string]struct {
		chain []link
		hours time.Duration
	}{
		"the leaf ends first":      {[]link{{"ca", "root", 9}}, 6},
		"the intermediate does":    {[]link{{"ca", "root", 3}, {"root", "root", 9}}, 3},
		"the root does":            {[]link{{"root", "root", 2}, {"ca", "root", 9}}, 2},
		"a renewed intermediate":   {[]link{{"ca", "root", 1}, {"ca", "root", 4}, {"ca", "root", 2}}, 4},
		"an unrelated certificate": {[]link{{"other", "root", 1}}, 6},
		"a cross-signed root":      {[]link{{"ca", "root", 9}, {"root", "root", 9}, {"root", "old", 1}}, 6},
	} {
		t.Run(name, func(t *testing.T) {
			withPKI(t, func(t *testing.T, p pki) {
				chain := []string{p.certificate("leaf", "ca", 0, 6*time.Hour)}
				for _, l := range tc.chain {
					chain = append(chain, p.certificate(l.name, l.issuer, 0, l.hours*time.Hour))
				}
				watch := p.watch(chain).OK(t)
				defer watch.Close()
				life := tc.hours * time.Hour
				pass(life / 2)
				expect.OK(t, watch.Err())
				pass(life/2 - time.Second)
				expect.Says(t, watch.Err(), "503") // It has tried to renew.
				expect.Call(watch.Get()).OK(t)
				pass(time.Second)
				expect.Says(t, expect.Call(watch.Get()).Err(), "expired")
			})
		})
	}
}

func TestAChainThatPeersWouldRejectIsNotServed(t *testing.T) {
	withPKI(t, func(t *testing.T, p pki) {
		leaf := p.certificate("leaf", "ca", 0, 30*day)
		expect.Says(t, p.watch([]string{leaf, p.certificate("ca", "root", -day, -time.Hour)}).Err(), "expired")
		early := []string{leaf, p.certificate("ca", "root", 5*time.Hour, 30*day)}
		expect.Says(t, p.watch(early).Err(), "not valid yet")
		p.watch([]string{p.certificate("leaf", "ca", time.Minute, day)}).OK(t).Close() // Clocks may differ so much.

		watch := p.watch([]string{p.certificate("leaf", "ca", 0, 6*time.Hour)}, early).OK(t)
		defer watch.Close()
		pass(5*time.Hour - time.Second)
		expect.Equal(t, len(expect.Call(watch.Get()).OK(t).Certificate), 1)
		pass(2 * time.Second)
		expect.Equal(t, len(expect.Call(watch.Get()).OK(t).Certificate), 2)
	})
}
