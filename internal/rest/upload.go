package rest

import (
	"context"
	"io"
)

// interruptible returns a body whose reads end with ctx, or at stop. net/http waits for a
// read of the body whatever the context says, so a source that stalls would hang the call.
// A read of source that is under way is left to finish on its own goroutine.
func interruptible(ctx context.Context, source io.ReadCloser) (body io.ReadCloser, stop func()) {
	reader, writer := io.Pipe()
	go func() {
		defer source.Close()
		_, err := io.Copy(writer, source)
		writer.CloseWithError(err)
	}()
	unwatch := context.AfterFunc(ctx, func() { writer.CloseWithError(ctx.Err()) })
	return reader, func() {
		unwatch()
		writer.CloseWithError(io.ErrClosedPipe)
	}
}
