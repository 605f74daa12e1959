package fakevault

import (
	"cmp"
	"crypto"
	"crypto/x509"
	"maps"
	"net"
	"slices"
	"strings"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaivault"
)

type certificate struct {
	scaivault.Certificate
	x509   *x509.Certificate
	issuer *authority
	expiry alarm
}

func (cert *certificate) event(kind scaivault.EventType, more fake.Object) event {
	data := fake.Object{
		"certificate_id": cert.ID,
		"ca_id":          cert.CAID,
		"common_name":    cert.CommonName,
		"serial_number":  cert.SerialNumber,
		"not_after":      cert.NotAfter,
	}
	maps.Copy(data, more)
	return event{kind: kind, data: data}
}

// order is a certificate that a role is asked for.
type order struct {
	role     scaivault.PKIRole
	template x509.Certificate
	lifetime time.Duration
}

// mayOrder asks for a policy beside the scope. The vendor does not say which rule permits a
// certificate, so only Strict asks for a particular one.
func (s *Server) mayOrder(c *call, roleName string) *scai.Error {
	if c.Strict {
		path := strings.Replace(strings.TrimPrefix(c.Path, "/v1/"), "{role}", roleName, 1)
		return s.may(c.Caller, c.Now, scaivault.PermissionWrite, path)
	}
	allowed, unmet := s.decide(c.Caller, c.Now, func(scaivault.Rule) bool { return true })
	if allowed {
		return nil
	}
	const message = "%s has no policy, and a certificate takes one beside the scope"
	return cmp.Or(unmet, forbidden(scaivault.CodeAccessDenied, message, c.Caller.IdentityID))
}

func (s *Server) newOrder(c *call, roleName, ttl string) (*order, error) {
	if denial := s.mayOrder(c, roleName); denial != nil {
		return nil, denial
	}
	role, err := s.role(c, roleName)
	if err != nil {
		return nil, err
	}
	lifetime, err := parseDuration("ttl", ttl)
	if err != nil {
		return nil, err
	}
	longest, _ := parseDuration("max_ttl", role.MaxTTL) // storeRole has parsed it.
	if lifetime > longest {
		return nil, fake.Invalid("ttl", "must be at most the role's max_ttl, %s", role.MaxTTL)
	}
	return &order{
		role:     *role,
		lifetime: cmp.Or(lifetime, longest),
		template: x509.Certificate{
			KeyUsage:              x509.KeyUsageDigitalSignature,
			ExtKeyUsage:           []x509.ExtKeyUsage{x509.ExtKeyUsageServerAuth, x509.ExtKeyUsageClientAuth},
			BasicConstraintsValid: true,
		},
	}, nil
}

// addNames adds hosts and addresses, and rejects one that the role does not allow.
func (o *order) addNames(field string, names ...string) error {
	for _, name := range names {
		if ip := net.ParseIP(name); ip != nil {
			if !o.role.AllowIPSANs {
				return fake.Invalid(field, "holds an IP address, which the role does not allow")
			}
			o.template.IPAddresses = append(o.template.IPAddresses, ip)
			continue
		}
		host := strings.ToLower(name)
		if len(host) > 253 || !hostShape.MatchString(host) {
			return fake.Invalid(field, "must hold only host names and IP addresses")
		}
		if !allowsHost(&o.role, host) {
			return fake.Invalid(field, "holds %s, which is outside the role's domains", host)
		}
		if !slices.Contains(o.template.DNSNames, host) {
			o.template.DNSNames = append(o.template.DNSNames, host)
		}
	}
	return nil
}

func (o *order) setCommonName(field, name string) error {
	o.template.Subject.CommonName = name
	return o.addNames(field, name)
}

// fill signs an order for a key, and keeps the certificate.
func (s *Server) fill(c *call, o *order, key crypto.PublicKey) (*certificate, error) {
	ca, err := s.authority(c, o.role.CAID)
	if err != nil {
		return nil, err
	}
	signed, err := ca.sign(&o.template, key, c.Now, o.lifetime)
	if err != nil {
		return nil, err
	}
	by := s.causedBy(c)
	id := fake.ID("cert_")
	cert := by.vault.certificates.Put(id, certificate{
		x509:   signed,
		issuer: ca,
		Certificate: scaivault.Certificate{
			ID:           id,
			CAID:         ca.ID,
			CommonName:   signed.Subject.CommonName,
			SerialNumber: serialNumber(signed),
			NotBefore:    scai.Time{Time: signed.NotBefore},
			NotAfter:     scai.Time{Time: signed.NotAfter},
		},
	})
	by.vault.bySerial[cert.SerialNumber] = cert
	ca.issued = append(ca.issued, cert)
	ca.CertificatesIssued++
	s.emit(by, cert.event(scaivault.EventTypeCertificateIssued, nil))
	s.planWarning(by, cert)
	return cert, nil
}

func (s *Server) planWarning(by cause, cert *certificate) {
	next, warns := nextWarning(expiryWarnings, cert.NotAfter.Time, by.now)
	if !warns {
		return
	}
	cert.expiry = s.at(by.vault, cert.NotAfter.Add(-next.before), expiryScheduler, func(by cause) {
		s.emit(by, cert.event(scaivault.EventTypeCertificateExpiring, fake.Object{"threshold": next.text}))
		s.planWarning(by, cert)
	})
}

func (s *Server) issueCertificate(
	c *call, role string, in scaivault.IssueCertificateRequest,
) (*scaivault.IssuedCertificate, error) {
	o, err := s.newOrder(c, role, in.TTL)
	if err != nil {
		return nil, err
	}
	if slices.ContainsFunc(in.IPSANs, func(address string) bool { return net.ParseIP(address) == nil }) {
		return nil, fake.Invalid("ip_sans", "must hold only IP addresses")
	}
	if err := o.setCommonName("common_name", in.CommonName); err != nil {
		return nil, err
	}
	if err := o.addNames("alt_names", in.AltNames...); err != nil {
		return nil, err
	}
	if err := o.addNames("ip_sans", in.IPSANs...); err != nil {
		return nil, err
	}
	key, err := generateKey(c, keySpec{kind: o.role.KeyType, size: o.role.KeyBits})
	if err != nil {
		return nil, err
	}
	keyDER, err := x509.MarshalPKCS8PrivateKey(key)
	if err != nil {
		return nil, err
	}
	cert, err := s.fill(c, o, key.Public())
	if err != nil {
		return nil, err
	}
	return &scaivault.IssuedCertificate{
		Certificate:  certificatePEM(cert.x509),
		PrivateKey:   scai.NewSecret(toPEM("PRIVATE KEY", keyDER)),
		CAChain:      cert.issuer.chain(),
		SerialNumber: cert.SerialNumber,
		NotAfter:     cert.NotAfter,
	}, nil
}

func (s *Server) signCertificate(
	c *call, role string, in scaivault.SignCertificateRequest,
) (*scaivault.SignedCertificate, error) {
	o, err := s.newOrder(c, role, in.TTL)
	if err != nil {
		return nil, err
	}
	csr, err := parseCSR(in.CSRPEM)
	if err != nil {
		return nil, err
	}
	if c.Strict && !keyMatchesRole(csr.PublicKey, o.role) {
		return nil, fake.Invalid("csr_pem", "must have an %s key of at least %d bits", o.role.KeyType, o.role.KeyBits)
	}
	if err := o.addRequestedNames(csr); err != nil {
		return nil, err
	}
	if err := o.addNames("san", in.SAN...); err != nil {
		return nil, err
	}
	if len(o.template.DNSNames)+len(o.template.IPAddresses) == 0 {
		return nil, fake.Invalid("csr_pem", "must name a host or an address")
	}
	cert, err := s.fill(c, o, csr.PublicKey)
	if err != nil {
		return nil, err
	}
	return &scaivault.SignedCertificate{
		Certificate:  certificatePEM(cert.x509),
		CAChain:      cert.issuer.chain(),
		SerialNumber: cert.SerialNumber,
		NotAfter:     cert.NotAfter,
	}, nil
}

// addRequestedNames takes only the names from a signing request, so that it cannot ask to be an authority.
func (o *order) addRequestedNames(csr *x509.CertificateRequest) error {
	if len(csr.EmailAddresses) > 0 || len(csr.URIs) > 0 {
		return fake.Invalid("csr_pem", "must hold only host names and IP addresses")
	}
	commonName := csr.Subject.CommonName
	if commonName == "" && o.role.RequireCN {
		return fake.Invalid("csr_pem", "must have a common name for this role")
	}
	if commonName != "" {
		if err := o.setCommonName("csr_pem", commonName); err != nil {
			return err
		}
	}
	names := slices.Clone(csr.DNSNames)
	for _, ip := range csr.IPAddresses {
		names = append(names, ip.String())
	}
	return o.addNames("csr_pem", names...)
}

func (s *Server) listCertificates(
	c *call, q scaivault.ListCertificatesParams,
) (*fake.Page[scaivault.Certificate], error) {
	within, err := parseDuration("expiring_within", q.ExpiringWithin)
	if err != nil {
		return nil, err
	}
	return page(&s.vaultOf(c).certificates, q.Cursor, q.Limit, func(cert *certificate) (scaivault.Certificate, bool) {
		left := cert.NotAfter.Sub(c.Now.Time)
		expiresSoon := left > 0 && left <= within
		listed := fake.Is(q.CAID, cert.CAID) &&
			(q.IncludeRevoked || cert.RevokedAt.IsZero()) &&
			(within == 0 || expiresSoon)
		return cert.Certificate, listed
	})
}

func (s *Server) getCertificate(c *call, id string) (*scaivault.Certificate, error) {
	cert, err := find(&s.vaultOf(c).certificates, "certificate", id)
	if err != nil {
		return nil, err
	}
	return &cert.Certificate, nil
}

func (s *Server) getCertificatePEM(c *call, id string) (any, error) {
	cert, err := find(&s.vaultOf(c).certificates, "certificate", id)
	if err != nil {
		return nil, err
	}
	return pemReply(c, cert.x509), nil
}
