package rest

import (
	"context"
	"errors"
	"io"
	"mime"
	"net/http"
	"path"
	"strings"

	"github.com/scai-go/scai"
)

// maxFailureReport is how much of a JSON file is read at once, to see whether it is an error.
const maxFailureReport = 16 << 10

// Download sends a call whose reply is a file of any size.
func Download(ctx context.Context, c *Client, call Call) (*scai.Download, error) {
	r, err := c.prepare(&call)
	if err != nil {
		return nil, err
	}
	r.accept = "*/*"
	live, err := c.open(ctx, r, func(x *exchange) error {
		if mediaType(x.replyHeader) != jsonType {
			return x.checkNotWebPage()
		}
		if err := x.checkSuccess(ctx, x.live.peek(maxFailureReport)); err != nil {
			return err
		}
		if call.Media {
			e := x.unexpected("it is JSON, and not the file")
			e.Fix = "read the reply with Do"
			return e
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	header := live.exchange.replyHeader
	return &scai.Download{
		ReadCloser:  &downloadBody{call: live},
		ContentType: header.Get("Content-Type"),
		Filename:    filename(header),
	}, nil
}

// filename returns the name that a reply suggests, which cannot lead out of a directory.
func filename(header http.Header) string {
	_, params, _ := mime.ParseMediaType(header.Get("Content-Disposition"))
	name := path.Base(strings.ReplaceAll(params["filename"], `\`, "/"))
	if name == "." || name == ".." || name == "/" {
		return ""
	}
	return name
}

// downloadBody finishes its call at the end of the reply, or when it is closed.
type downloadBody struct {
	call *liveCall
	end  error // What every read after the last one returns.
}

func (d *downloadBody) Read(p []byte) (int, error) {
	if d.end != nil {
		return 0, d.end
	}
	x := d.call.exchange
	n, err := x.live.Read(p)
	switch {
	case err == nil:
	case !errors.Is(err, io.EOF):
		d.end = d.call.finish(x.wrap(err))
	default:
		d.end = d.call.finish(nil)
		if d.end == nil {
			d.end = io.EOF
		}
	}
	return n, d.end
}

func (d *downloadBody) Close() error {
	_ = d.call.finish(nil) // A read has reported any failure.
	return nil
}
