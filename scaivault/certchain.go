package scaivault

import (
	"bytes"
	"crypto/tls"
	"crypto/x509"
	"slices"
	"time"
)

// validity is the time during which peers accept a certificate.
type validity struct{ from, until time.Time }

// chainValidity returns when the leaf and all its issuers are valid.
func chainValidity(certificate *tls.Certificate) validity {
	var others []*x509.Certificate
	for _, der := range certificate.Certificate[1:] {
		if parsed, err := x509.ParseCertificate(der); err == nil {
			others = append(others, parsed)
		}
	}
	return pathValidity(certificate.Leaf, others)
}

// pathValidity follows a certificate's issuers. A chain may hold two certificates of one authority,
// such as an old one and its renewal. A peer needs only one path, so the longest lasting counts.
func pathValidity(certificate *x509.Certificate, others []*x509.Certificate) validity {
	own := validity{certificate.NotBefore, certificate.NotAfter}
	if bytes.Equal(certificate.RawIssuer, certificate.RawSubject) && certificate.IsCA {
		return own
	}
	var best validity
	for i, issuer := range others {
		if !bytes.Equal(certificate.RawIssuer, issuer.RawSubject) || certificate.CheckSignatureFrom(issuer) != nil {
			continue
		}
		path := pathValidity(issuer, slices.Concat(others[:i], others[i+1:]))
		if path.until.After(best.until) {
			best = path
		}
	}
	if best.from.After(own.from) {
		own.from = best.from
	}
	if !best.until.IsZero() && best.until.Before(own.until) {
		own.until = best.until
	}
	return own
}
