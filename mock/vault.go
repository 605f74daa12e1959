package mock

import "github.com/scai-go/scai/scaivault"

// Vault returns a ScaiVault client that acts as a user. An admin can use all of the tenant's secrets
// and policies. Any other user needs a policy first.
func (p *Platform) Vault(userID string) *scaivault.Client {
	return client(p, Vault, userID, scaivault.New)
}

// RevokeCertificate revokes the certificate with the given serial number in a tenant's vault. The real
// service has this feature, but its route is not published.
func (p *Platform) RevokeCertificate(tenantID, serialNumber string) error {
	return p.fakes.Load().vault.RevokeCertificate(tenantID, serialNumber)
}
