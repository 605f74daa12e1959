package fakevault

import (
	"crypto/rand"
	"crypto/x509"
	"fmt"
	"io"
	"math/big"
	"strings"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaivault"
)

const derCRL = "application/pkix-crl"

func (s *Server) revokeCA(c *call, id string, in scaivault.RevokeCARequest) error {
	ca, err := s.authority(c, id)
	if err != nil {
		return err
	}
	s.revokeAuthority(s.causedBy(c), ca, in.Reason)
	return nil
}

func (s *Server) revokeAuthority(by cause, ca *authority, reason string) {
	if !ca.IsActive {
		return
	}
	ca.IsActive = false
	if ca.parent != nil {
		ca.parent.listAsRevoked(ca.cert, by.now)
	}
	for _, cert := range ca.issued {
		s.revoke(by, cert, reason)
	}
	for _, child := range ca.children {
		s.revokeAuthority(by, child, reason)
	}
}

func (s *Server) revoke(by cause, cert *certificate, reason string) {
	if !cert.RevokedAt.IsZero() {
		return
	}
	cert.RevokedAt = by.now
	cert.expiry.stop()
	cert.issuer.listAsRevoked(cert.x509, by.now)
	s.emit(by, cert.event(scaivault.EventTypeCertificateRevoked, fake.Object{"reason": reason}))
}

// RevokeCertificate revokes one certificate, for which the vendor publishes no route.
func (s *Server) RevokeCertificate(tenantID, serialNumber string) error {
	s.mu.Lock()
	v := s.vaults[tenantID]
	var cert *certificate
	if v != nil {
		cert = v.bySerial[serialNumber]
	}
	s.mu.Unlock()
	if cert == nil {
		return fmt.Errorf("mock: the tenant %q has no certificate with the serial number %q", tenantID, serialNumber)
	}
	s.run(v, certificateAdmin, func(by cause) {
		by.auditOwnWork(scaivault.AuditActionPKIRevoke, "", true)
		s.revoke(by, cert, "unspecified")
	})
	return nil
}

func (ca *authority) listAsRevoked(cert *x509.Certificate, now scai.Time) {
	ca.revoked = append(ca.revoked, x509.RevocationListEntry{SerialNumber: cert.SerialNumber, RevocationTime: now.Time})
	ca.crl = nil
}

func (ca *authority) signCRL(now scai.Time) error {
	ca.crlNumber++
	ca.crlExpiry = scai.Time{Time: now.Add(crlLifetime).Truncate(time.Second)}
	template := &x509.RevocationList{
		Number:                    big.NewInt(ca.crlNumber),
		ThisUpdate:                now.Add(-backdate),
		NextUpdate:                ca.crlExpiry.Time,
		RevokedCertificateEntries: ca.revoked,
	}
	var err error
	ca.crl, err = x509.CreateRevocationList(rand.Reader, template, ca.cert, ca.key)
	return err
}

func (s *Server) rebuildCRL(c *call, id string) (*scaivault.CRL, error) {
	ca, err := s.authority(c, id)
	if err != nil {
		return nil, err
	}
	if err := ca.signCRL(c.Now); err != nil {
		return nil, err
	}
	return &scaivault.CRL{PEM: toPEM("X509 CRL", ca.crl), NextUpdate: ca.crlExpiry}, nil
}

func (s *Server) getCRL(c *call, id string) (any, error) {
	ca, err := s.authority(c, id)
	if err != nil {
		return nil, err
	}
	if ca.crl == nil || fake.Expired(ca.crlExpiry, c.Now) {
		if err := ca.signCRL(c.Now); err != nil {
			return nil, err
		}
	}
	if strings.Contains(c.Request.Header.Get("Accept"), derCRL) {
		der := ca.crl
		write := func(w io.Writer) error {
			_, err := w.Write(der)
			return err
		}
		return &fake.Download{ContentType: derCRL, Write: write}, nil
	}
	return toPEM("X509 CRL", ca.crl), nil
}
