package main

import (
	"context"
	"fmt"
	"net/http"
	"time"

	"github.com/scai-go/scai/mock/internal/fake"
)

const probeTimeout = 3 * time.Second

// probe asks a running scaimock whether it is ready, for an image that has no curl.
func probe(ctx context.Context, address fake.Address) error {
	ctx, cancel := context.WithTimeout(ctx, probeTimeout)
	defer cancel()
	address.PublicHost = "" // That name may mean nothing inside the container.
	url := address.URL(address.FirstPort+controlPort) + "/health"
	req, err := http.NewRequestWithContext(ctx, http.MethodGet, url, nil)
	if err != nil {
		return err
	}
	req.Host = "localhost"                             // The control API answers to it, whatever it listens on.
	direct := &http.Transport{DisableKeepAlives: true} // No proxy.
	resp, err := direct.RoundTrip(req)
	if err != nil {
		return fmt.Errorf("not ready: %w", err)
	}
	defer resp.Body.Close()
	if resp.StatusCode != http.StatusOK {
		return fmt.Errorf("not ready: %s answered %s", url, resp.Status)
	}
	return nil
}
