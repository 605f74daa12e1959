package fake

import (
	"bytes"
	"cmp"
	"io"
	"net/http"
)

// answer runs a stub for a call that has been admitted. End records the reply, before any of it is sent.
func (stub *ActiveStub) answer(w http.ResponseWriter, in Input, call arrival, cut bool, end func(reply)) {
	r := in.Request.Clone(in.Request.Context())
	r.Body = io.NopCloser(bytes.NewReader(in.Body))
	args, _ := stub.parsed.args(split(call.routePath))
	for i, name := range stub.parsed.names() {
		r.SetPathValue(name, args[i])
	}

	out := &stubWriter{client: w, cut: cut, end: end}
	stub.serve(out, r, call.Record)
	if out.streaming {
		return
	}
	whole := out.held()
	end(whole)
	whole.write(w, cut)
}

// stubWriter holds a stub's reply back until the stub returns or flushes, so that the call is
// recorded first and a fault can break it.
type stubWriter struct {
	client http.ResponseWriter
	cut    bool
	end    func(reply)

	status    int
	body      bytes.Buffer
	streaming bool
}

func (w *stubWriter) Header() http.Header { return w.client.Header() }

func (w *stubWriter) WriteHeader(status int) { w.status = cmp.Or(w.status, status) }

func (w *stubWriter) Write(data []byte) (int, error) {
	w.WriteHeader(http.StatusOK)
	if w.streaming && !w.cut {
		return w.client.Write(data)
	}
	return w.body.Write(data)
}

func (w *stubWriter) held() reply {
	return reply{status: cmp.Or(w.status, http.StatusOK), body: w.body.Bytes()}
}

// Flush sends what has been written. If the stream is to be cut, its first bytes are its last.
func (w *stubWriter) Flush() {
	if !w.streaming {
		w.streaming = true
		begun := w.held()
		w.end(begun)
		w.client.WriteHeader(begun.status)
	}
	sent, _ := w.body.WriteTo(w.client) // If the caller has gone, the next Write fails.
	_ = http.NewResponseController(w.client).Flush()
	if w.cut && sent > 0 {
		panic(http.ErrAbortHandler)
	}
}
