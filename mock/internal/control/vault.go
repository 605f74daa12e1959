package control

import "context"

type revokeRequest struct {
	TenantID     string `json:"tenant_id"`
	SerialNumber string `json:"serial_number"`
}

func (a *API) revokeCertificate(_ context.Context, in revokeRequest) (none, error) {
	return none{}, a.platform.RevokeCertificate(in.TenantID, in.SerialNumber)
}
