package fake

import (
	"context"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"sync"
)

// serveInMemory runs a handler as a server would, with a pipe for a connection,
// and calls done when the handler has returned.
func serveInMemory(ctx context.Context, handler http.Handler, req *http.Request, done func()) (*http.Response, error) {
	ctx, hangUp := context.WithCancel(ctx)
	reader, writer := io.Pipe()
	w := &pipeWriter{header: http.Header{}, body: writer, head: make(chan *http.Response, 1)}
	in := asReceived(ctx, req)
	if req.Context().Err() != nil {
		handler = http.HandlerFunc(func(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) })
	}
	go func() {
		defer done()
		defer hangUp()
		defer in.Body.Close()
		stopWatchingCaller := context.AfterFunc(req.Context(), func() {
			writer.CloseWithError(context.Cause(req.Context()))
			hangUp()
		})
		defer stopWatchingCaller()
		stopWatchingServer := context.AfterFunc(ctx, func() { writer.CloseWithError(io.ErrUnexpectedEOF) })
		defer stopWatchingServer()
		defer func() { w.end(recover()) }()
		handler.ServeHTTP(w, in)
	}()

	var resp *http.Response
	select {
	case resp = <-w.head:
	case <-req.Context().Done():
	}
	if err := context.Cause(req.Context()); err != nil {
		return nil, err
	}
	if resp == nil {
		return nil, w.failure
	}
	resp.Request = req
	resp.Body = &pipeBody{PipeReader: reader, hangUp: hangUp}
	return resp, nil
}

// asReceived turns a client's request into a server's.
func asReceived(ctx context.Context, req *http.Request) *http.Request {
	in := req.Clone(ctx)
	in.URL = &url.URL{Path: req.URL.Path, RawPath: req.URL.RawPath, RawQuery: req.URL.RawQuery}
	in.Host = req.URL.Host
	in.RequestURI = req.URL.RequestURI()
	in.RemoteAddr = "127.0.0.1:0"
	if in.Body == nil {
		in.Body = http.NoBody
	}
	return in
}

// pipeWriter is the server's end.
type pipeWriter struct {
	header  http.Header
	body    *io.PipeWriter
	head    chan *http.Response // Gets nil if the handler gave up before answering.
	once    sync.Once
	failure error
}

func (w *pipeWriter) Header() http.Header { return w.header }

func (w *pipeWriter) WriteHeader(status int) {
	w.once.Do(func() {
		w.head <- &http.Response{
			StatusCode:    status,
			Status:        fmt.Sprintf("%d %s", status, http.StatusText(status)),
			Proto:         "HTTP/1.1",
			ProtoMajor:    1,
			ProtoMinor:    1,
			Header:        w.header.Clone(),
			ContentLength: -1,
		}
	})
}

func (w *pipeWriter) Write(data []byte) (int, error) {
	w.Flush()
	return w.body.Write(data)
}

func (w *pipeWriter) Flush() { w.WriteHeader(http.StatusOK) }

func (w *pipeWriter) end(panicked any) {
	switch panicked {
	case nil:
		w.Flush()
	case http.ErrAbortHandler:
		w.failure = io.ErrUnexpectedEOF
	default:
		w.failure = fmt.Errorf("%w: the handler panicked: %v", io.ErrUnexpectedEOF, panicked)
	}
	w.once.Do(func() { w.head <- nil })
	w.body.CloseWithError(w.failure)
}

// pipeBody is the client's end.
type pipeBody struct {
	*io.PipeReader
	hangUp context.CancelFunc
}

func (b *pipeBody) Close() error {
	b.hangUp()
	return b.PipeReader.Close()
}
