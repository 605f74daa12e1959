package rest

import (
	"maps"
	"net/http"
)

// setHeader gives an attempt's request its headers. It keeps those that http.Client has set,
// for a cookie jar or a redirect.
func (x *exchange) setHeader(req *http.Request) {
	header := x.userHeader()
	if header["Accept"] == nil {
		header["Accept"] = []string{x.accept}
	}
	hasOwnJSONType := x.contentType == jsonType && header["Content-Type"] != nil
	if x.contentType != "" && !hasOwnJSONType {
		header["Content-Type"] = []string{x.contentType}
	}
	if x.grant.Token != "" {
		header["Authorization"] = []string{"Bearer " + x.token()}
	}
	// net/http sends Request.Host, and ignores a Host among the headers.
	req.Host = req.URL.Host
	if host := header["Host"]; host != nil {
		req.Host = host[0]
		delete(header, "Host")
	}

	ownCookies := header["Cookie"]
	jarCookies := req.Header["Cookie"]
	maps.Copy(header, req.Header)
	if ownCookies != nil && jarCookies != nil {
		header["Cookie"] = []string{ownCookies[0] + "; " + jarCookies[0]}
	}
	req.Header = header
}

// userHeader returns the headers from options and middleware.
func (x *exchange) userHeader() http.Header {
	header := maps.Clone(x.client.settings.Header)
	maps.Copy(header, x.header)
	if x.client.isForeign {
		return http.Header{"User-Agent": header["User-Agent"]}
	}
	return header
}
