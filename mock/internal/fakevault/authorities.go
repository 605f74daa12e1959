package fakevault

import (
	"cmp"
	"crypto"
	"crypto/x509"
	"crypto/x509/pkix"
	"net/http"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaivault"
)

const (
	crlLifetime             = 7 * day
	defaultRootDays         = 3650
	defaultIntermediateDays = 1825
)

type authority struct {
	scaivault.CA
	cert     *x509.Certificate
	key      crypto.Signer
	parent   *authority // Nil for a root.
	children []*authority
	issued   []*certificate

	revoked   []x509.RevocationListEntry
	crl       []byte // Nil when it has to be signed afresh.
	crlNumber int64
	crlExpiry scai.Time
}

// chain returns the authority's certificate and those above it.
func (ca *authority) chain() []string {
	var chain []string
	for ; ca != nil; ca = ca.parent {
		chain = append(chain, certificatePEM(ca.cert))
	}
	return chain
}

// sign completes a template with its validity, which ends no later than the authority's own.
func (ca *authority) sign(
	template *x509.Certificate, key crypto.PublicKey, now scai.Time, lifetime time.Duration,
) (*x509.Certificate, error) {
	if !ca.IsActive {
		return nil, fake.Errorf(http.StatusConflict, "ca_revoked", "The certificate authority is revoked")
	}
	if fake.Expired(ca.ValidUntil, now) {
		return nil, fake.Errorf(http.StatusConflict, "ca_expired", "The certificate authority has expired")
	}
	template.NotBefore = now.Add(-backdate)
	template.NotAfter = now.Add(min(lifetime, ca.ValidUntil.Sub(now.Time)))
	return createCertificate(template, ca.cert, key, ca.key)
}

func (s *Server) authority(c *call, id string) (*authority, error) {
	return find(&s.vaultOf(c).authorities, "ca", id)
}

func (s *Server) listCAs(c *call) ([]scaivault.CA, error) {
	return fake.Select(&s.vaultOf(c).authorities, func(ca *authority) (scaivault.CA, bool) { return ca.CA, true }), nil
}

func (s *Server) getCA(c *call, id string) (*scaivault.CA, error) {
	ca, err := s.authority(c, id)
	if err != nil {
		return nil, err
	}
	return &ca.CA, nil
}

func (s *Server) getCACertificate(c *call, id string) (any, error) {
	ca, err := s.authority(c, id)
	if err != nil {
		return nil, err
	}
	return pemReply(c, ca.cert), nil
}

func checkCA(in scaivault.CreateCARequest) error {
	err := fake.FirstError(
		fake.NotBlank("name", in.Name),
		fake.NotBlank("common_name", in.CommonName),
		fake.OneOf("ca_type", in.CAType, scaivault.CATypeRoot, scaivault.CATypeIntermediate),
		fake.Between("validity_days", in.ValidityDays, 0, int(century/day)),
	)
	if err != nil {
		return err
	}
	needsParent := in.CAType == scaivault.CATypeIntermediate
	hasParent := in.ParentCAID != ""
	if needsParent != hasParent {
		return fake.Invalid("parent_ca_id", "must be given for an intermediate, and not for a root")
	}
	return nil
}

func (s *Server) createCA(c *call, in scaivault.CreateCARequest) (*scaivault.CA, error) {
	if err := checkCA(in); err != nil {
		return nil, err
	}
	spec, err := newKeySpec(cmp.Or(in.KeyType, scaivault.KeyTypeRSA), "key_size", in.KeySize)
	if err != nil {
		return nil, err
	}
	var ca authority
	if in.ParentCAID != "" {
		ca.parent, err = s.authority(c, in.ParentCAID)
		if err != nil {
			return nil, err
		}
	}
	ca.key, err = generateKey(c, spec)
	if err != nil {
		return nil, err
	}
	v := s.vaultOf(c)
	if v.authorityNames[in.Name] { // The name is checked last, since generateKey releases the lock.
		return nil, nameTaken()
	}
	ca.cert, err = ca.ownCertificate(in, c.Now)
	if err != nil {
		return nil, err
	}
	ca.CA = scaivault.CA{
		ID:         fake.ID("ca_"),
		Name:       in.Name,
		CommonName: in.CommonName,
		CAType:     in.CAType,
		KeyType:    spec.kind,
		KeySize:    spec.size,
		ValidFrom:  scai.Time{Time: ca.cert.NotBefore},
		ValidUntil: scai.Time{Time: ca.cert.NotAfter},
		IsActive:   true,
		CreatedAt:  c.Now,
	}
	v.authorityNames[in.Name] = true
	stored := v.authorities.Put(ca.ID, ca)
	if ca.parent != nil {
		ca.parent.children = append(ca.parent.children, stored)
	}
	return &stored.CA, nil
}

// ownCertificate makes the certificate of a new authority, which signs it itself if it is a root.
func (ca *authority) ownCertificate(in scaivault.CreateCARequest, now scai.Time) (*x509.Certificate, error) {
	template := &x509.Certificate{
		Subject:               pkix.Name{CommonName: in.CommonName},
		KeyUsage:              x509.KeyUsageCertSign | x509.KeyUsageCRLSign,
		IsCA:                  true,
		BasicConstraintsValid: true,
	}
	if ca.parent != nil {
		lifetime := time.Duration(cmp.Or(in.ValidityDays, defaultIntermediateDays)) * day
		return ca.parent.sign(template, ca.key.Public(), now, lifetime)
	}
	template.NotBefore = now.Add(-backdate)
	template.NotAfter = now.AddDate(0, 0, cmp.Or(in.ValidityDays, defaultRootDays))
	return createCertificate(template, template, ca.key.Public(), ca.key)
}
