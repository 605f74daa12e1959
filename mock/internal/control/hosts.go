package control

import (
	"errors"
	"fmt"
	"net/http"
	"net/netip"
	"net/url"
	"slices"
	"strings"
)

// Hosts says by which names the control API may be called. Loopback is always among them.
type Hosts struct {
	// Public is one more name.
	Public string
	// Remote adds every IP address, and if there is no Public name, every name.
	Remote bool
}

// admit rejects a browser that acts for another site. Such a site can also point its own name at
// this machine, which shows in the Host header.
func (h Hosts) admit(r *http.Request) error {
	ownOrigin := slices.Contains([]string{"", "http://" + r.Host}, r.Header.Get("Origin"))
	ownSite := slices.Contains([]string{"", "none", "same-origin"}, r.Header.Get("Sec-Fetch-Site"))
	if !ownOrigin || !ownSite {
		return errors.New("the control API takes no requests from web pages of other origins")
	}
	name := (&url.URL{Host: r.Host}).Hostname()
	if !h.has(name) {
		return fmt.Errorf("the control API does not answer to the host %q; name it with -public-host", name)
	}
	return nil
}

func (h Hosts) has(name string) bool {
	if IsLoopback(name) {
		return true
	}
	if h.Public == "" {
		return h.Remote
	}
	_, err := netip.ParseAddr(name)
	return strings.EqualFold(name, h.Public) || h.Remote && err == nil
}

// IsLoopback reports whether a host is this machine's alone.
func IsLoopback(host string) bool {
	address, err := netip.ParseAddr(host)
	return strings.EqualFold(host, "localhost") || err == nil && address.IsLoopback()
}
