// Package fake is what the five fake services share: routing, the order of work
// in a request, paging, tokens, the clock, faults and the in-memory network.
package fake

import (
	"crypto/rand"
	"net/http"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/mock/world"
)

// The services, by the names of their client packages.
const (
	Flow  = "scaiflow"
	Key   = "scaikey"
	Vault = "scaivault"
	Grid  = "scaigrid"
	Send  = "scaisend"
)

// Services lists all five.
var Services = []string{Flow, Key, Vault, Grid, Send}

// VendorURL is the address of the vendor's own deployment of a service.
func VendorURL(service string) string { return "https://" + service + ".scailabs.ai" }

// Env is one platform, as its fakes see it. It outlives a reset; they do not.
type Env struct {
	// World is complete, and is never changed.
	World   world.World
	Clock   *Clock
	Tokens  *Tokens
	Network *Network
	Traffic *Traffic
	Origins *Origins
	// URLs are by service.
	URLs map[string]string
	// App is the ScaiKey application that the services sign users in with and
	// sync as. It is GLOBAL, and every user counts as assigned to it.
	App App
	// WebhookSecret signs ScaiKey's events to the other fakes.
	WebhookSecret scai.Secret
	// VaultToken is a personal access token for the operator's vault.
	VaultToken scai.Secret
	// FireSchedules and Strict are those of Config.
	FireSchedules bool
	Strict        bool
}

// App is an application's identity in ScaiKey.
type App struct {
	ID, ClientID string
	Secret       scai.Secret
	// RedirectURL is the first of the redirect URIs that it starts with.
	RedirectURL string
}

// Options wire a client to the platform's network and clock. From is the calling
// service, or "" for a user. Retries are off, so that each fault is seen.
func (e *Env) Options(from string) []scai.Option {
	return []scai.Option{
		scai.WithHTTPClient(&http.Client{Transport: e.Network.Transport(from)}),
		scai.WithClock(e.Clock.Now),
		scai.WithRetry(scai.Retry{MaxAttempts: 1}),
	}
}

// ID returns prefix and 16 random characters.
func ID(prefix string) string { return prefix + Random(16) }

// Random returns n random lower-case letters and digits.
func Random(n int) string {
	const alphabet = "abcdefghijklmnopqrstuvwxyz234567"
	text := make([]byte, n)
	_, _ = rand.Read(text) // It never fails.
	for i, b := range text {
		text[i] = alphabet[int(b)%len(alphabet)]
	}
	return string(text)
}
