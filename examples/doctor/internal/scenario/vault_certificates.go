package scenario

import (
	"context"
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/pem"

	"github.com/scai-go/scai/scaivault"
)

func readCertificates(ctx context.Context, t *T) {
	vault := t.Vault
	if authority, ok := first(vault.ListCAs(ctx)); ok {
		t.try(vault.GetCA(ctx, authority.ID))
		t.try(vault.GetCACertificate(ctx, authority.ID))
	}
	if role, ok := first(vault.ListPKIRoles(ctx)); ok {
		t.try(vault.GetPKIRole(ctx, role.Name))
	}
	if certificate, ok := firstOfPage(vault.ListCertificates(ctx, nil)); ok {
		t.try(vault.GetCertificate(ctx, certificate.ID))
		t.try(vault.GetCertificatePEM(ctx, certificate.ID))
	}
}

// vaultCertificates works under a root of its own, which nothing trusts.
func vaultCertificates(ctx context.Context, t *T) error {
	vault := t.Vault
	name := t.name("ca")
	authority, err := create(ctx, t, resource{
		kind: "certificate authority",
		name: name,
		read: reading(vault.GetCA),
		find: amongList(vault.ListCAs),
		remove: func(ctx context.Context, id string) error {
			return vault.RevokeCA(ctx, id, scaivault.RevokeCARequest{})
		},
		stays: "it is revoked, but no route to delete it or its certificates is published",
	}, vault.CreateCA, scaivault.CreateCARequest{
		Name:         name,
		CommonName:   name,
		CAType:       scaivault.CATypeRoot,
		KeyType:      scaivault.KeyTypeEC,
		KeySize:      256,
		ValidityDays: 2,
	})
	if err != nil {
		return err
	}
	t.try(vault.ListCAs(ctx))
	t.try(vault.GetCA(ctx, authority.ID))
	t.try(vault.GetCACertificate(ctx, authority.ID))
	t.try(vault.RebuildCRL(ctx, authority.ID))
	t.try(vault.GetCRL(ctx, authority.ID))
	return issueCertificates(ctx, t, authority.ID)
}

func issueCertificates(ctx context.Context, t *T, authorityID string) error {
	vault := t.Vault
	role := t.name("role")
	domain := t.Prefix + ".example.com"
	_, err := create(ctx, t, resource{
		kind:     "PKI role",
		name:     role,
		id:       role,
		remove:   vault.DeletePKIRole,
		read:     reading(vault.GetPKIRole),
		readName: "GetPKIRole",
	}, vault.CreatePKIRole, scaivault.CreatePKIRoleRequest{
		Name:           role,
		CAID:           authorityID,
		AllowedDomains: []string{domain},
		KeyType:        scaivault.KeyTypeEC,
		KeyBits:        256,
	})
	if err != nil {
		return err
	}
	t.try(vault.UpdatePKIRole(ctx, role, scaivault.UpdatePKIRoleRequest{AllowSubdomains: new(true)}))
	if read, err := vault.GetPKIRole(ctx, role); err == nil {
		t.checkKept("UpdatePKIRole", "allow_subdomains", read.AllowSubdomains)
	}
	t.try(vault.ListPKIRoles(ctx))

	request, err := newCSR(domain)
	if err != nil {
		return err
	}
	t.try(vault.SignCertificate(ctx, role, scaivault.SignCertificateRequest{CSRPEM: request, TTL: "1h"}))
	t.try(vault.IssueCertificate(ctx, role, scaivault.IssueCertificateRequest{CommonName: domain, TTL: "1h"}))
	issued := &scaivault.ListCertificatesParams{CAID: authorityID}
	if certificate, ok := firstOfPage(vault.ListCertificates(ctx, issued)); ok {
		t.try(vault.GetCertificate(ctx, certificate.ID))
		t.try(vault.GetCertificatePEM(ctx, certificate.ID))
	}
	return nil
}

func newCSR(commonName string) (string, error) {
	key, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	if err != nil {
		return "", err
	}
	template := &x509.CertificateRequest{Subject: pkix.Name{CommonName: commonName}}
	request, err := x509.CreateCertificateRequest(rand.Reader, template, key)
	if err != nil {
		return "", err
	}
	return string(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE REQUEST", Bytes: request})), nil
}
