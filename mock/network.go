package mock

import (
	"fmt"
	"net/http"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/mock/internal/fake"
)

func (p *Platform) listen(config fake.Config) error {
	for i, service := range fake.Services {
		if config.InMemory {
			p.env.URLs[service] = fake.VendorURL(service)
			continue
		}
		listener, url, err := config.Address.Listen(p.env.Network.Context(), i)
		if err != nil {
			return fmt.Errorf("mock: %s: %w", service, err)
		}
		p.env.URLs[service] = url
		server := &http.Server{Handler: p.env.Network.Relay(url), ReadHeaderTimeout: time.Minute}
		p.servers = append(p.servers, server)
		p.serving.Go(func() { _ = server.Serve(listener) }) // It ends with Close.
	}
	return nil
}

// URL returns the base URL of a service, such as [Grid].
func (p *Platform) URL(service string) string {
	url, ok := p.env.URLs[service]
	if !ok {
		p.check(fmt.Errorf("mock: there is no service %q; use one of %q", service, fake.Services))
	}
	return url
}

// Options wire a client of your own making to the platform's network and clock.
// They turn retries off, so that a test sees each fault; a later
// [scai.WithRetry] turns them on again.
func (p *Platform) Options(more ...scai.Option) []scai.Option {
	return append(p.env.Options(""), more...)
}

// HTTPClient reaches the fakes at their own addresses and at the vendor's, such
// as https://scaigrid.scailabs.ai. Any other address is an error.
func (p *Platform) HTTPClient() *http.Client { return &http.Client{Transport: p} }

// RoundTrip makes the platform the transport of [Platform.HTTPClient]. The method
// value also serves as an httpmock responder.
func (p *Platform) RoundTrip(req *http.Request) (*http.Response, error) {
	return p.env.Network.Transport("").RoundTrip(req)
}

// Serve puts a handler of yours on the platform's network, with no socket, and
// returns its base URL. Webhooks and [Platform.HTTPClient] can reach it.
func (p *Platform) Serve(handler http.Handler) string {
	url := fmt.Sprintf("http://app%d.test", p.apps.Add(1))
	p.env.Network.Handle(url, handler)
	return url
}
