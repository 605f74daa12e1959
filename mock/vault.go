package mock

import "github.com/scai-go/scai/scaivault"

// Vault returns a ScaiVault client that acts as a user. An admin may use all of
// the tenant's secrets and policies; any other user needs a policy first.
func (p *Platform) Vault(userID string) *scaivault.Client {
	return client(p, Vault, userID, scaivault.New)
}

// RevokeCertificate revokes one certificate that a tenant's vault issued, by the serial number that
// it was issued with. The real service can do so too, but the route is not published.
func (p *Platform) RevokeCertificate(tenantID, serialNumber string) error {
	return p.fakes.Load().vault.RevokeCertificate(tenantID, serialNumber)
}
