package fake

import (
	"net/netip"
	"net/url"
	"strings"
)

// SecureURL rejects a webhook's address unless it is https. Plain http passes for a receiver that
// a test or a compose file runs, which has no certificate.
func SecureURL(field, address string) error {
	u, err := url.Parse(address)
	if err == nil && u.Hostname() != "" {
		if u.Scheme == "https" || u.Scheme == "http" && isLocalHost(u.Hostname()) {
			return nil
		}
	}
	return Invalid(field, "must be an https URL, or an http one in local development")
}

// isLocalHost takes in a container's name, and the .test hosts of the platform's network.
func isLocalHost(host string) bool {
	if ip, err := netip.ParseAddr(host); err == nil {
		return ip.IsLoopback() || ip.IsPrivate()
	}
	return !strings.Contains(host, ".") || strings.HasSuffix(host, ".test") || strings.HasSuffix(host, ".internal")
}
