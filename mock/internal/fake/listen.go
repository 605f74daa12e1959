package fake

import (
	"cmp"
	"context"
	"net"
	"strconv"
)

// Address is where a platform listens.
type Address struct {
	Host string
	// FirstPort is the first of a run of ports. With 0, each is a free one.
	FirstPort int
	// PublicHost, if set, is the name by which others reach Host.
	PublicHost string
}

// Listen opens the nth port, counted from 0, and returns the URL at which it is reached.
func (a Address) Listen(ctx context.Context, n int) (net.Listener, string, error) {
	port := 0
	if a.FirstPort != 0 {
		port = a.FirstPort + n
	}
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", net.JoinHostPort(a.Host, strconv.Itoa(port)))
	if err != nil {
		return nil, "", err
	}
	return listener, a.URL(listener.Addr().(*net.TCPAddr).Port), nil
}

// URL returns the base URL of a port.
func (a Address) URL(port int) string {
	host := a.Host
	if host == "" || net.ParseIP(host).IsUnspecified() {
		host = "127.0.0.1"
	}
	return "http://" + net.JoinHostPort(cmp.Or(a.PublicHost, host), strconv.Itoa(port))
}
