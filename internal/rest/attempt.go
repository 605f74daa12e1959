package rest

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"maps"
	"net/http"
	"slices"

	"github.com/scai-go/scai"
)

const (
	maxReply      = 64 << 20
	maxErrorReply = 1 << 20 // Beyond this a refusal is cut, and keeps its status.
)

var errReplyTooLarge = fmt.Errorf("the reply is %w: the limit is %d MiB", scai.ErrTooLarge, maxReply>>20)

// RoundTrip makes one attempt.
func (x *exchange) RoundTrip(req *http.Request) (*http.Response, error) {
	x.status = 0
	x.replyHeader = nil
	x.reply = nil
	if x.repeatable {
		return x.attempt(req)
	}

	sent := x.client.Sending()
	resp, err := x.attempt(req)
	if x.status == http.StatusUnauthorized {
		x.mayHaveRun = x.client.MayHaveRun(sent)
	}
	return resp, err
}

func (x *exchange) attempt(req *http.Request) (*http.Response, error) {
	if x.streamed {
		return x.openBody(req)
	}
	if x.timeout == 0 {
		return x.fetch(req.Context(), req)
	}
	ctx, cancel := context.WithTimeout(req.Context(), x.timeout)
	defer cancel()
	resp, err := x.fetch(ctx, req)
	if err != nil && ctx.Err() != nil && req.Context().Err() == nil {
		return nil, replyTimeout(x.timeout)
	}
	return resp, err
}

func (x *exchange) fetch(ctx context.Context, req *http.Request) (*http.Response, error) {
	if x.form != nil && x.form.Size < 0 {
		body, stop := interruptible(ctx, req.Body)
		defer stop()
		req = req.Clone(ctx)
		req.Body = body
	}
	resp, err := x.transmit(ctx, req)
	if err != nil {
		return nil, err
	}
	return x.readReply(resp)
}

// transmit hands the transport a copy of req that has the attempt's context and the headers.
func (x *exchange) transmit(ctx context.Context, req *http.Request) (*http.Response, error) {
	header := x.newHeader()
	ownCookies := header["Cookie"]
	jarCookies := req.Header["Cookie"]
	maps.Copy(header, req.Header) // Those of a cookie jar or a redirect.
	if ownCookies != nil && jarCookies != nil {
		header["Cookie"] = []string{ownCookies[0] + "; " + jarCookies[0]}
	}
	req = req.WithContext(ctx)
	req.Header = header
	// net/http sends Request.Host, and ignores a Host among the headers.
	if host := header["Host"]; host != nil {
		req.Host = host[0]
		delete(header, "Host")
	}
	return x.client.Transport().RoundTrip(req)
}

func (x *exchange) newHeader() http.Header {
	header := make(http.Header, 8)
	maps.Copy(header, x.client.settings.Header)
	maps.Copy(header, x.header)

	// One array holds the three values, which saves two allocations on every call.
	values := []string{x.accept, x.contentType, "Bearer " + x.token()}
	if header["Accept"] == nil {
		header["Accept"] = values[0:1:1]
	}
	hasOwnJSONType := x.contentType == jsonType && header["Content-Type"] != nil
	if x.contentType != "" && !hasOwnJSONType {
		header["Content-Type"] = values[1:2:2]
	}
	if x.grant.Token != "" {
		header["Authorization"] = values[2:3:3]
	}
	return header
}

// readReply keeps the whole reply in the exchange, and leaves resp without a body.
func (x *exchange) readReply(resp *http.Response) (*http.Response, error) {
	body, err := readBody(resp, x.method)
	if err != nil {
		return nil, err
	}
	x.status = resp.StatusCode
	x.replyHeader = resp.Header
	x.reply = bytes.TrimPrefix(body, []byte("\ufeff"))
	resp.Body = http.NoBody
	return resp, nil
}

func readBody(resp *http.Response, method string) ([]byte, error) {
	if resp.Body == nil {
		return nil, nil
	}
	defer resp.Body.Close()
	if !succeeded(resp.StatusCode) {
		body, _ := io.ReadAll(io.LimitReader(resp.Body, maxErrorReply)) // The status says enough.
		return body, nil
	}
	if method == http.MethodHead {
		return nil, nil
	}
	if resp.ContentLength > maxReply {
		return nil, errReplyTooLarge
	}

	return readAll(resp.Body, resp.ContentLength)
}

// readAll is io.ReadAll up to maxReply. An announced length sizes the buffer, but is trusted only so far.
func readAll(r io.Reader, announced int64) ([]byte, error) {
	size := int64(bytes.MinRead)
	if announced > 0 {
		size = min(announced, 1<<20) + 1 // The spare byte leaves room for the read that finds the end.
	}
	body := make([]byte, 0, size)
	for {
		n, err := r.Read(body[len(body):cap(body)])
		body = body[:len(body)+n]
		switch {
		case len(body) > maxReply:
			return nil, errReplyTooLarge
		case err == io.EOF:
			return body, nil
		case err != nil:
			return nil, err
		case len(body) == cap(body):
			body = slices.Grow(body, min(len(body), maxReply+1-len(body)))
		}
	}
}

func succeeded(status int) bool { return status >= 200 && status <= 299 }
