package scaivault

import (
	"context"
	"crypto/x509"
	"encoding/json"
	"encoding/pem"
	"net/http"

	"github.com/scai-go/scai/internal/rest"
)

const (
	pemCertificate = "CERTIFICATE"
	pemCRL         = "X509 CRL"
)

// GetCACertificate returns an authority's certificate as PEM, which is what its peers should trust.
//
// GET /v1/pki/ca/{authority_id}/certificate.
// It is retried after a temporary failure; see [scai.Retry].
// Evidence: partial; some of the shape is assumed. See https://www.scailabs.ai/en/docs/scaivault/reference/pki
func (c *Client) GetCACertificate(ctx context.Context, authorityID string) (string, error) {
	return c.getPEM(ctx, "GetCACertificate", "/v1/pki/ca/{authority_id}/certificate", authorityID, pemCertificate)
}

// GetCRL returns an authority's list of revoked certificates as PEM.
//
// GET /v1/pki/ca/{authority_id}/crl.
// It is retried after a temporary failure; see [scai.Retry].
// Evidence: partial; some of the shape is assumed. See https://www.scailabs.ai/en/docs/scaivault/reference/pki
func (c *Client) GetCRL(ctx context.Context, authorityID string) (string, error) {
	return c.getPEM(ctx, "GetCRL", "/v1/pki/ca/{authority_id}/crl", authorityID, pemCRL)
}

// GetCertificatePEM returns a certificate that was issued, as PEM.
//
// GET /v1/pki/certificates/{certificate_id}/pem needs pki:admin.
// It is retried after a temporary failure; see [scai.Retry].
// Evidence: named; only the route is published. See https://www.scailabs.ai/en/docs/scaivault/reference/pki
func (c *Client) GetCertificatePEM(ctx context.Context, certificateID string) (string, error) {
	const path = "/v1/pki/certificates/{certificate_id}/pem"
	return c.getPEM(ctx, "GetCertificatePEM", path, certificateID, pemCertificate)
}

func (c *Client) getPEM(ctx context.Context, operation, path, id, kind string) (string, error) {
	call := rest.Call{Op: operation, Method: http.MethodGet, Path: path, Args: []rest.Arg{{Value: id}}}
	reply, err := rest.Text(ctx, c.rest, call)
	if err != nil {
		return "", err
	}
	text, found := findPEM(reply, kind)
	if !found {
		return "", unexpectedReply(operation, "the reply holds no "+kind)
	}
	return text, nil
}

// findPEM takes each form that the vendor's pages give these replies: PEM, PEM inside JSON, and DER.
func findPEM(reply, kind string) (string, bool) {
	var fields map[string]any
	if json.Unmarshal([]byte(reply), &fields) == nil {
		return findPEMField(fields, kind)
	}
	if isPEM(reply, kind) {
		return reply, true
	}
	var err error
	if kind == pemCRL {
		_, err = x509.ParseRevocationList([]byte(reply))
	} else {
		_, err = x509.ParseCertificate([]byte(reply))
	}
	if err != nil {
		return "", false
	}
	return string(pem.EncodeToMemory(&pem.Block{Type: kind, Bytes: []byte(reply)})), true
}

// findPEMField goes by name, since a field such as a chain may hold another certificate.
func findPEMField(fields map[string]any, kind string) (string, bool) {
	for _, name := range []string{"certificate_pem", "certificate", "crl_pem", "crl", "pem"} {
		if text, _ := fields[name].(string); isPEM(text, kind) {
			return text, true
		}
	}
	if wrapped, ok := fields["data"].(map[string]any); ok {
		return findPEMField(wrapped, kind)
	}
	return "", false
}

func isPEM(text, kind string) bool {
	block, _ := pem.Decode([]byte(text))
	return block != nil && block.Type == kind
}
