package authchain

import (
	"errors"
	"io"
	"net/http"
	"sync"
)

// maxReplay is how much of a body is kept, so that its request can be sent again after a 401.
const maxReplay = 4 << 20

var errBodyReplaced = errors.New("authchain: the request is being sent again")

// keptBody records a body while it is sent. Reading it first would hold up a streamed request.
// A transport may still be reading when its response has arrived, so two readers can overlap.
type keptBody struct {
	source  io.ReadCloser
	reading sync.Mutex // Held during a read of source.

	mu       sync.Mutex
	kept     []byte
	overflow bool
	current  *bodyReader
	users    int // The open readers, and RoundTrip. The last one closes source.
}

// keepBody makes req record its body. It returns nil if the request can be repeated without that,
// or is too large.
func keepBody(req *http.Request) *keptBody {
	if !hasBody(req) || req.GetBody != nil || req.ContentLength > maxReplay {
		return nil
	}
	b := &keptBody{source: req.Body, users: 1}
	req.Body = b.newReader()
	return b
}

func hasBody(req *http.Request) bool { return req.Body != nil && req.Body != http.NoBody }

// rewind gives req its body from the start, and reports whether it could.
func (b *keptBody) rewind(req *http.Request) bool {
	switch {
	case !hasBody(req):
		return true
	case req.GetBody != nil:
		var err error
		req.Body, err = req.GetBody()
		return err == nil
	case b == nil:
		return false
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.overflow {
		return false
	}
	req.Body = b.newReader()
	return true
}

func (b *keptBody) newReader() *bodyReader {
	b.users++
	b.current = &bodyReader{body: b}
	return b.current
}

// release ends one use of the body.
func (b *keptBody) release() {
	if b == nil {
		return
	}
	b.mu.Lock()
	b.users--
	last := b.users == 0
	b.mu.Unlock()
	if last {
		_ = b.source.Close()
	}
}

// bodyReader is the body of one attempt.
type bodyReader struct {
	body   *keptBody
	offset int
	closed sync.Once
}

func (r *bodyReader) Read(p []byte) (int, error) {
	r.body.reading.Lock()
	defer r.body.reading.Unlock()
	if n, err := r.readKept(p); n > 0 || err != nil {
		return n, err
	}
	n, err := r.body.source.Read(p)
	r.keep(p[:n])
	return n, err
}

func (r *bodyReader) readKept(p []byte) (int, error) {
	b := r.body
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.current != r {
		return 0, errBodyReplaced
	}
	n := copy(p, b.kept[min(r.offset, len(b.kept)):])
	r.offset += n
	return n, nil
}

func (r *bodyReader) keep(data []byte) {
	b := r.body
	b.mu.Lock()
	defer b.mu.Unlock()
	r.offset += len(data)
	// What a replaced reader has taken from the source, its successor still needs.
	if b.current == r && r.offset > maxReplay {
		b.overflow = true
		b.kept = nil
		return
	}
	b.kept = append(b.kept, data...)
}

func (r *bodyReader) Close() error {
	r.closed.Do(r.body.release)
	return nil
}
