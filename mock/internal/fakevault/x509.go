package fakevault

import (
	"cmp"
	"crypto"
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/rsa"
	"crypto/x509"
	"encoding/pem"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaivault"
)

// backdate lets a peer whose clock is a little behind accept a new certificate.
const backdate = 30 * time.Second

// keySpec is a kind of key.
type keySpec struct {
	kind scaivault.KeyType
	size int
}

// keySizes has each type's default first.
var keySizes = map[scaivault.KeyType][]int{
	scaivault.KeyTypeRSA: {2048, 4096},
	scaivault.KeyTypeEC:  {256, 384},
}

func newKeySpec(kind scaivault.KeyType, sizeField string, size int) (keySpec, error) {
	if err := fake.OneOf("key_type", kind, scaivault.KeyTypeRSA, scaivault.KeyTypeEC); err != nil {
		return keySpec{}, err
	}
	sizes := keySizes[kind]
	size = cmp.Or(size, sizes[0])
	if !slices.Contains(sizes, size) {
		return keySpec{}, fake.Invalid(sizeField, "must be one of %v for %s", sizes, kind)
	}
	return keySpec{kind: kind, size: size}, nil
}

// keyMatchesRole reports whether a key is of a role's type, and at least of its size.
func keyMatchesRole(key crypto.PublicKey, role scaivault.PKIRole) bool {
	switch key := key.(type) {
	case *rsa.PublicKey:
		return role.KeyType == scaivault.KeyTypeRSA && key.N.BitLen() >= role.KeyBits
	case *ecdsa.PublicKey:
		return role.KeyType == scaivault.KeyTypeEC && key.Params().BitSize >= role.KeyBits
	}
	return false
}

// generateKey releases the lock, since an RSA key can take seconds.
func generateKey(c *call, spec keySpec) (key crypto.Signer, err error) {
	c.Unlocked(func() {
		switch {
		case spec.kind == scaivault.KeyTypeRSA:
			key, err = rsa.GenerateKey(rand.Reader, spec.size)
		case spec.size == 384:
			key, err = ecdsa.GenerateKey(elliptic.P384(), rand.Reader)
		default:
			key, err = ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
		}
	})
	return key, err
}

// createCertificate gives the template a random serial number.
func createCertificate(
	template, parent *x509.Certificate, subjectKey crypto.PublicKey, issuerKey crypto.Signer,
) (*x509.Certificate, error) {
	der, err := x509.CreateCertificate(rand.Reader, template, parent, subjectKey, issuerKey)
	if err != nil {
		return nil, badRequest("invalid_request", "No certificate can be made of this: %v", err)
	}
	return x509.ParseCertificate(der)
}

func toPEM(kind string, der []byte) string {
	return string(pem.EncodeToMemory(&pem.Block{Type: kind, Bytes: der}))
}

func certificatePEM(cert *x509.Certificate) string { return toPEM("CERTIFICATE", cert.Raw) }

// serialNumber is hex with a colon between the bytes, as OpenSSL prints it.
func serialNumber(cert *x509.Certificate) string {
	return strings.ReplaceAll(fmt.Sprintf("% x", cert.SerialNumber.Bytes()), " ", ":")
}

func parseCSR(text string) (*x509.CertificateRequest, error) {
	block, _ := pem.Decode([]byte(text))
	if block == nil {
		return nil, fake.Invalid("csr_pem", "must be PEM")
	}
	csr, err := x509.ParseCertificateRequest(block.Bytes)
	if err != nil {
		return nil, fake.Invalid("csr_pem", "must be a certificate signing request")
	}
	if csr.CheckSignature() != nil {
		return nil, fake.Invalid("csr_pem", "must be signed by its own key")
	}
	return csr, nil
}

// pemReply answers with plain PEM, as the vendor's reference has it, to a caller who asks for text,
// and otherwise with the JSON of its tutorial.
func pemReply(c *call, cert *x509.Certificate) any {
	accept := c.Request.Header.Get("Accept")
	if strings.Contains(accept, "text/plain") || strings.Contains(accept, "pem") {
		return certificatePEM(cert)
	}
	return fake.Object{"certificate_pem": certificatePEM(cert)}
}
