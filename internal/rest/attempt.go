package rest

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"slices"

	"github.com/scai-go/scai"
)

const (
	maxReply      = 64 << 20
	maxErrorReply = 1 << 20 // Beyond this an error response is cut, and keeps its status.
)

var errReplyTooLarge = fmt.Errorf("the reply is %w: the limit is %d MiB", scai.ErrTooLarge, maxReply>>20)

// RoundTrip makes one attempt.
func (x *exchange) RoundTrip(req *http.Request) (*http.Response, error) {
	x.status = 0
	x.replyHeader = nil
	x.reply = nil

	var sent SendTime
	if !x.repeatable {
		sent = x.client.Sending()
	}
	resp, err := x.attempt(req)
	if x.status == http.StatusUnauthorized && !x.repeatable {
		x.mayHaveRun = x.client.MayHaveRun(sent)
	}
	if _, timedOut := errors.AsType[*timeoutError](err); timedOut && x.url.Scheme == "https" {
		x.client.shared.suspectsConnection.Store(true)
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
