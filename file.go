package scai

import "io"

// File is a file to upload.
type File struct {
	// Name is the file's name, without a directory.
	Name string
	// ContentType is its media type. If empty, it is detected from the content, or for
	// audio from the extension of Name.
	ContentType string
	// Content is the whole file.
	Content []byte
	// Reader is streamed in place of Content, and is not closed. A call can be retried
	// only if it is also an [io.ReaderAt] and an [io.Seeker], as an [os.File] is. If any
	// other stalls, the call still ends on time, and leaves that one Read waiting.
	Reader io.Reader
}

// Download is a reply that is read as it arrives, with no size limit. Close it when
// done. A read fails if the reply breaks off, or stays silent for longer than
// [WithIdleTimeout] allows.
type Download struct {
	io.ReadCloser
	// ContentType is the reply's Content-Type header.
	ContentType string
	// Filename is the name that the service suggests, without a directory. It may be empty.
	Filename string
}
