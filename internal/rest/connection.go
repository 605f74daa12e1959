package rest

import (
	"context"
	"errors"
	"net"
	"net/http"
	"net/http/httptrace"
	"sync/atomic"
)

// connection is what net/http reported about the connection of one attempt at a write. A transport
// that is not built on net/http reports nothing.
type connection struct {
	requested, obtained atomic.Bool
}

func (c *connection) trace(ctx context.Context) context.Context {
	return httptrace.WithClientTrace(ctx, &httptrace.ClientTrace{
		GetConn: func(string) { c.requested.Store(true) },
		GotConn: func(httptrace.GotConnInfo) { c.obtained.Store(true) },
	})
}

// sentNothing reports whether the attempt that failed with err certainly sent no byte of its request.
func (c *connection) sentNothing(err error) bool {
	if c.obtained.Load() {
		return false
	}
	op, ok := errors.AsType[*net.OpError](err)
	return c.requested.Load() || ok && (op.Op == "dial" || op.Op == "proxyconnect")
}

// transmit gives the transport a copy of req that has the attempt's context and headers.
func (x *exchange) transmit(ctx context.Context, req *http.Request) (*http.Response, error) {
	if !x.repeatable {
		x.connection = new(connection)
		ctx = x.connection.trace(ctx)
	}
	req = req.WithContext(ctx)
	x.setHeader(req)
	if x.client.shared.suspectsConnection.Swap(false) {
		x.client.retireConnection(req)
	}
	return x.client.Transport().RoundTrip(req)
}

// retireConnection makes the transport dial again after a timeout. net/http closes an HTTP/1
// connection then, but keeps an HTTP/2 connection, which may be dead. Calls that are
// still using the connection are not interrupted.
func (c *Client) retireConnection(next *http.Request) {
	if transport, ok := c.baseTransport().(interface{ CloseIdleConnections() }); ok {
		transport.CloseIdleConnections()
	}
	// If the connection is busy, or the transport is wrapped, this request is the last that it takes.
	next.Close = true
}
