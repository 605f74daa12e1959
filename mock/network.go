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

// Options returns the options that connect your own client to the platform's network and clock,
// followed by more. They turn retries off, so that a test sees each fault. Add [scai.WithRetry] to
// turn them on again.
func (p *Platform) Options(more ...scai.Option) []scai.Option {
	return append(p.env.Options(""), more...)
}

// HTTPClient returns a client that reaches the fakes at their own URLs and at the vendor's, such as
// https://scaigrid.scailabs.ai. It also reaches the handlers added with [Platform.Serve]. A request to
// any other host fails.
func (p *Platform) HTTPClient() *http.Client { return &http.Client{Transport: p} }

// RoundTrip implements [http.RoundTripper] for [Platform.HTTPClient]. The method value can also be
// used as an httpmock responder.
func (p *Platform) RoundTrip(req *http.Request) (*http.Response, error) {
	return p.env.Network.Transport("").RoundTrip(req)
}

// Serve adds your handler to the platform's in-memory network and returns its base URL. Webhooks and
// [Platform.HTTPClient] can reach it.
func (p *Platform) Serve(handler http.Handler) string {
	url := fmt.Sprintf("http://app%d.test", p.apps.Add(1))
	p.env.Network.Handle(url, handler)
	return url
}
