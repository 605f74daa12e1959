package scai

import "io"

// File is a file to upload.
type File struct {
	// Name is the file's name, without a directory.
	Name string
	// ContentType is the file's media type. If it is empty, the type is detected from the content or, for
	// audio, from the extension of Name.
	ContentType string
	// Content is the whole file.
	Content []byte
	// Reader, if set, is streamed instead of Content. The client does not close it. Once it has been read
	// from, the call can be retried only if it is also an [io.ReaderAt] and an [io.Seeker], like an
	// [os.File]. If any other kind of reader blocks, the call still ends on time, but the blocked Read
	// remains pending.
	Reader io.Reader
}

// Download is a response body that is read as it arrives, with no size limit. The caller must close it.
// Read returns an error if the body is truncated, or if the timeout of [WithIdleTimeout] expires.
type Download struct {
	io.ReadCloser
	// ContentType is the reply's Content-Type header.
	ContentType string
	// Filename is the name that the service suggests, without a directory. It may be empty.
	Filename string
}
