package rest

import "net/url"

// At returns a copy for another base URL, without the credential. The user's headers can be
// credentials too, so only User-Agent goes to another origin.
func (c *Client) At(base *url.URL) *Client {
	moved := c.With(nil)
	moved.base = base
	moved.settings.Auth = nil
	moved.isForeign = Origin(base) != Origin(c.base)
	return moved
}
