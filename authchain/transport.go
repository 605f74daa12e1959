package authchain

import (
	"cmp"
	"context"
	"fmt"
	"net/http"
	"net/url"
	"strings"

	"github.com/scai-go/scai/internal/rest"
	"github.com/scai-go/scai/internal/settings"
)

// Transport lends the chain's choice to another SDK or a plain [http.Client]. Give
// that SDK an address under Config.GridURL, such as GridURL + "/oai/v1" for OpenAI's,
// and pass it contexts as for [Chain.Grid].
//
// The transport replaces a request's Authorization header, and moves the request to
// the tenant's own address if one is stored. After a 401 it sends the request once
// more if the tenant has a new key, unless the body cannot be read again or a write
// may have run. It refuses a request or a redirect to any origin but ScaiGrid's.
//
// Requests go through the transport of [scai.WithHTTPClient] in Config.Options.
// Retries, timeouts and errors are left to the other SDK.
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
}

func (t *transport) RoundTrip(req *http.Request) (*http.Response, error) {
	grant, first, err := t.prepare(req)
	if err != nil {
		if req.Body != nil {
			_ = req.Body.Close() // A RoundTripper must, even when it sends nothing.
		}
		return nil, err
	}
	sent := t.client.Sending()
	resp, err := t.send(first)
	if err != nil || resp.StatusCode != http.StatusUnauthorized {
		return resp, err
	}
	method := cmp.Or(req.Method, http.MethodGet)
	mayHaveRun := !rest.IsRead(method) && t.client.MayHaveRun(sent)
	// The key is read again even then, so that the next request has the new one.
	second := t.renew(req, grant)
	if second == nil || mayHaveRun || !rewind(second) {
		return resp, nil
	}
	_ = resp.Body.Close()
	return t.send(second)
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

func (t *transport) send(req *http.Request) (*http.Response, error) {
	resp, err := t.client.Transport().RoundTrip(req)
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

// rewind gives req a fresh body, and reports whether it could.
func rewind(req *http.Request) bool {
	if req.Body == nil || req.Body == http.NoBody {
		return true
	}
	if req.GetBody == nil {
		return false
	}
	var err error
	req.Body, err = req.GetBody()
	return err == nil
}

func isRedirect(resp *http.Response) bool {
	return resp.StatusCode/100 == 3 && resp.Header.Get("Location") != ""
}

func notScaiGrid(u *url.URL) error {
	return fmt.Errorf("authchain: %s is not the ScaiGrid of this call's credential; use an address under %s",
		rest.Origin(u), gridURL)
}
