package scaivault

import (
	"context"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/scai-go/scai"
)

// TLSCertificate returns the certificate with its key and its chain, ready for crypto/tls.
func (c IssuedCertificate) TLSCertificate() (*tls.Certificate, error) {
	chain := strings.Join(append([]string{c.Certificate}, c.CAChain...), "\n")
	pair, err := tls.X509KeyPair([]byte(chain), []byte(c.PrivateKey.Reveal()))
	if err != nil {
		return nil, fmt.Errorf("scaivault TLSCertificate: %w", err)
	}
	if pair.Leaf == nil { // A GODEBUG setting can leave it out.
		pair.Leaf, err = x509.ParseCertificate(pair.Certificate[0])
		if err != nil {
			return nil, fmt.Errorf("scaivault TLSCertificate: %w", err)
		}
	}
	return &pair, nil
}

// CertificateWatch is a certificate that renews itself. Put its GetCertificate or its
// GetClientCertificate in a [tls.Config].
type CertificateWatch struct{ *Watch[*tls.Certificate] }

// WatchCertificate issues a certificate under the given role, and issues a new one with a new key whenever
// two thirds of its lifetime have passed. The context applies only to the first request, whose error is
// returned. Close the watch when you are done.
//
// A certificate's lifetime is the period in which its whole chain is valid. A failed renewal is retried.
// The old certificate is served until it expires or a new one becomes valid. [Watch.HandleEvent] renews
// immediately on a certificate.revoked event that contains the serial number.
func WatchCertificate(
	ctx context.Context, c *Client, role string, request IssueCertificateRequest, config WatchConfig[*tls.Certificate],
) (*CertificateWatch, error) {
	request.AltNames = slices.Clone(request.AltNames)
	request.IPSANs = slices.Clone(request.IPSANs)
	from := &certificateSource{client: c, role: role, request: request, interval: config.Interval}
	watch, err := startWatch(ctx, c, from, config)
	if err != nil {
		return nil, err
	}
	return &CertificateWatch{watch}, nil
}

// GetCertificate is for [tls.Config.GetCertificate], on a server.
func (w *CertificateWatch) GetCertificate(hello *tls.ClientHelloInfo) (*tls.Certificate, error) {
	if hello == nil {
		return w.Get()
	}
	return w.forHandshake(hello.Context())
}

// GetClientCertificate is for [tls.Config.GetClientCertificate], on a client.
func (w *CertificateWatch) GetClientCertificate(request *tls.CertificateRequestInfo) (*tls.Certificate, error) {
	if request == nil {
		return w.Get()
	}
	return w.forHandshake(request.Context())
}

// forHandshake waits for a renewal only if the certificate expired before any was tried, as happens
// when a machine wakes. During an outage, handshakes add no calls to the watch's own.
func (w *CertificateWatch) forHandshake(ctx context.Context) (*tls.Certificate, error) {
	state := w.state.Load()
	certificate, err := w.Get()
	if err == nil || state.failure != nil || ctx == nil {
		return certificate, err
	}
	unchanged := func(latest *watchState[*tls.Certificate]) bool { return latest == state }
	if err := w.refreshIf(ctx, unchanged); err != nil {
		return nil, err
	}
	return w.Get()
}

type certificateSource struct {
	client   *Client
	role     string
	request  IssueCertificateRequest
	interval time.Duration    // Zero if the certificate's life alone decides.
	pending  *tls.Certificate // One that was issued and is not valid yet.
}

type fetchedCertificate = fetched[*tls.Certificate]

// maxClockSkew is how long before its start a certificate is served if there is no other.
const maxClockSkew = 5 * time.Minute

func (s *certificateSource) fetch(ctx context.Context, held fetchedCertificate) (fetchedCertificate, error) {
	certificate, err := s.next(ctx)
	if err != nil {
		return fetchedCertificate{}, err
	}
	now := s.client.rest.Now()
	valid := chainValidity(certificate)
	switch {
	case !valid.until.After(now):
		return fetchedCertificate{}, errors.New(
			"scaivault: the new certificate or an issuer of it has already expired; check the authority and the clock")
	case valid.from.After(now) && held.expiresAt.After(now) && !valid.from.After(held.expiresAt):
		s.pending = certificate
		held.keepFor = max(valid.from.Sub(now), time.Second)
		return held, nil
	case valid.from.After(now.Add(maxClockSkew)):
		return fetchedCertificate{}, errors.New(
			"scaivault: the new certificate or an issuer of it is not valid yet; check the authority and the clock")
	}

	// The floor matters near the end of an authority, whose certificates get ever shorter.
	keepFor := max(valid.until.Sub(now)/3*2, time.Second)
	if s.interval > 0 {
		keepFor = min(keepFor, s.interval)
	}
	return fetchedCertificate{
		value:     certificate,
		identity:  scai.NewSecret(string(certificate.Leaf.Raw)),
		keepFor:   keepFor,
		expiresAt: valid.until,
	}, nil
}

// next returns the pending certificate, or else a new one.
func (s *certificateSource) next(ctx context.Context) (*tls.Certificate, error) {
	if pending := s.pending; pending != nil {
		s.pending = nil
		return pending, nil
	}
	issued, err := s.client.IssueCertificate(ctx, s.role, s.request)
	if err != nil {
		return nil, err
	}
	return issued.TLSCertificate()
}

// withdrawnBy is never true: a failure to issue another certificate leaves the present one valid.
func (*certificateSource) withdrawnBy(error) bool { return false }

// concerns searches the event's data for the serial number in hex, since its shape is not published.
func (*certificateSource) concerns(event *Event, held fetchedCertificate) (announcement, bool) {
	if event.Type != EventTypeCertificateRevoked || held.value == nil {
		return announcement{}, false
	}
	serialNumber := held.value.Leaf.SerialNumber.Text(16)
	withoutSeparators := strings.NewReplacer(":", "", "-", "").Replace(string(event.Data))
	return announcement{}, strings.Contains(strings.ToLower(withoutSeparators), serialNumber)
}
