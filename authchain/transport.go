package authchain

import (
	"cmp"
	"context"
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"sync"

	"github.com/scai-go/scai/internal/rest"
	"github.com/scai-go/scai/internal/settings"
)

// Transport returns an [http.RoundTripper] that adds the chain's credential to the requests of another
// SDK, a reverse proxy or a plain [http.Client]. Send the requests to an address under Config.GridURL,
// such as GridURL + "/oai/v1" for OpenAI's SDK, with the same contexts as for [Chain.Grid].
//
// The transport replaces the Authorization header, and sends the request to the tenant's own address if
// one is stored. It rejects requests and redirects to any origin other than ScaiGrid's.
//
// After a 401, it sends the request once more if there is a new key or user token, unless the request is a
// write that may have taken effect. To do that for a request without GetBody, it keeps up to 4 MiB of the
// body. With a larger body, the caller gets the 401.
//
// Requests go through the transport of [scai.WithHTTPClient] in Config.Options, which also receives calls
// to CloseIdleConnections and CancelRequest. Retries, timeouts and error handling are left to the caller.
func (c *Chain) Transport() http.RoundTripper {
	client, err := rest.New(&rest.Service{Name: "scaigrid"}, c.config.GridURL, c.config.Options)
	if err != nil { // New has refused every cause but an unset address.
		return &transport{chain: c}
	}
	return &transport{chain: c, client: client}
}

type transport struct {
	chain  *Chain
	client *rest.Client // Nil if ScaiGrid has no address.
	sent   sync.Map     // From a caller's *http.Request to its copy that is under way.
}

// CloseIdleConnections lets [http.Client.CloseIdleConnections] reach the wrapped transport.
func (t *transport) CloseIdleConnections() {
	if wrapped, ok := t.wrapped().(interface{ CloseIdleConnections() }); ok {
		wrapped.CloseIdleConnections()
	}
}

// CancelRequest lets a client's Timeout reach a wrapped transport that ignores contexts.
func (t *transport) CancelRequest(req *http.Request) {
	sent, _ := t.sent.Load(req)
	copied, underWay := sent.(*http.Request)
	if wrapped, ok := t.wrapped().(interface{ CancelRequest(*http.Request) }); ok && underWay {
		wrapped.CancelRequest(copied)
	}
}

func (t *transport) wrapped() http.RoundTripper {
	if t.client == nil {
		return nil
	}
	return t.client.Transport()
}

func (t *transport) RoundTrip(req *http.Request) (*http.Response, error) {
	grant, first, err := t.prepare(req)
	if err != nil {
		if req.Body != nil {
			_ = req.Body.Close() // A RoundTripper must, even when it sends nothing.
		}
		return nil, err
	}
	body := keepBody(first)
	defer body.release()
	sent := t.client.Sending()
	resp, err := t.send(req, first)
	if err != nil || resp.StatusCode != http.StatusUnauthorized {
		return resp, err
	}
	method := cmp.Or(req.Method, http.MethodGet)
	mayHaveRun := !rest.IsRead(method) && t.client.MayHaveRun(sent)
	// The key is read again even then, so that the next request has the new one.
	second := t.renew(req, grant)
	if second == nil || mayHaveRun || !body.rewind(second) {
		return resp, nil
	}
	_ = resp.Body.Close()
	return t.send(req, second)
}

// prepare chooses the credential, and returns a copy of req that carries it.
func (t *transport) prepare(req *http.Request) (settings.Grant, *http.Request, error) {
	if t.client == nil {
		return settings.Grant{}, nil, noAddress(gridURL)
	}
	if !t.chain.isAllowed(req.URL) {
		return settings.Grant{}, nil, notScaiGrid(req.URL)
	}
	grant, err := t.client.WaitFor(req.Context(), gridAuth{t.chain}.Grant)
	if err != nil {
		return settings.Grant{}, nil, err
	}
	authorized, err := t.authorize(req, grant)
	return grant, authorized, err
}

// renew returns a copy of req with another credential, or nil if there is none.
func (t *transport) renew(req *http.Request, rejected settings.Grant) *http.Request {
	grant, err := t.client.WaitFor(req.Context(), func(ctx context.Context) (settings.Grant, error) {
		return gridAuth{t.chain}.Regrant(ctx, rejected)
	})
	if err != nil || grant == rejected {
		return nil
	}
	authorized, err := t.authorize(req, grant)
	if err != nil {
		return nil
	}
	return authorized
}

// authorize returns a copy of req with the grant's token, at the grant's address.
func (t *transport) authorize(req *http.Request, grant settings.Grant) (*http.Request, error) {
	if err := rest.CheckToken(grant.Token); err != nil {
		return nil, fmt.Errorf("authchain: %w", err)
	}
	target, err := relocate(req.URL, t.chain.gridBase, grant.Base)
	if err != nil {
		return nil, err
	}
	authorized := req.Clone(req.Context())
	authorized.URL = target
	authorized.Host = target.Host
	if authorized.Header == nil {
		authorized.Header = http.Header{}
	}
	authorized.Header.Set("Authorization", "Bearer "+grant.Token)
	return authorized, nil
}

func (t *transport) send(original, req *http.Request) (*http.Response, error) {
	t.sent.Store(original, req)
	defer t.sent.Delete(original)
	resp, err := t.wrapped().RoundTrip(req)
	if err != nil {
		return nil, err
	}
	if !isRedirect(resp) {
		return resp, nil
	}
	// The caller would resolve a relative redirect against the address before the move.
	if location, err := req.URL.Parse(resp.Header.Get("Location")); err == nil {
		resp.Header.Set("Location", location.String())
	}
	return resp, nil
}

// relocate moves u from under the configured address to under the tenant's own, which may be nil.
func relocate(u, configured, own *url.URL) (*url.URL, error) {
	if own == nil {
		own = configured
	}
	suffix, underConfigured := pathUnder(u, configured)
	_, underOwn := pathUnder(u, own)
	arrived := underOwn && len(own.Path) >= len(configured.Path)
	if !underConfigured || arrived {
		if rest.Origin(u) != rest.Origin(own) {
			return nil, notScaiGrid(u)
		}
		return u, nil
	}
	moved, err := url.Parse(own.String() + suffix)
	if err != nil {
		return nil, err
	}
	moved.RawQuery = u.RawQuery
	return moved, nil
}

// pathUnder returns the escaped path that follows base in u.
func pathUnder(u, base *url.URL) (string, bool) {
	suffix, ok := strings.CutPrefix(u.EscapedPath(), base.EscapedPath())
	wholeSegments := suffix == "" || suffix[0] == '/'
	return suffix, ok && wholeSegments && rest.Origin(u) == rest.Origin(base)
}

func isRedirect(resp *http.Response) bool {
	return resp.StatusCode/100 == 3 && resp.Header.Get("Location") != ""
}

func notScaiGrid(u *url.URL) error {
	return fmt.Errorf("authchain: %s is not the ScaiGrid of this call's credential; use an address under %s",
		rest.Origin(u), gridURL)
}
