package rest

import "net/url"

// At returns a copy for another base URL, without the credential.
func (c *Client) At(base *url.URL) *Client {
	moved := c.With(nil)
	moved.base = base
	moved.settings.Auth = nil
	return moved
}
