package wire

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"mime/multipart"
	"net/textproto"
	"reflect"
	"strings"
	"sync/atomic"

	"github.com/scai-go/scai"
)

var errSpent = errors.New("the file's Reader cannot be read a second time")

// Form is a multipart/form-data body. It reads its files only while it is sent.
type Form struct {
	ContentType string
	// Size is the body's length in bytes, or -1 if that is not known.
	Size int64

	pieces []func() io.Reader
	spent  atomic.Bool
}

// NewForm encodes a struct, with a file part for each scai.File.
func NewForm(value any) (*Form, error) {
	var text bytes.Buffer
	writer := multipart.NewWriter(&text)
	form := &Form{ContentType: writer.FormDataContentType()}
	v := reflect.ValueOf(value)
	for _, f := range Fields(v.Type()) {
		field := v.Field(f.Index)
		file, isFile := reflect.TypeAssert[scai.File](field)
		var err error
		if isFile {
			err = form.addFile(writer, &text, f.Name, file)
		} else {
			err = writeField(writer, f.Name, field)
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", f.Name, err)
		}
	}
	if err := writer.Close(); err != nil {
		return nil, err
	}
	form.addBytes(text.Bytes())
	return form, nil
}

// writeField gives each item of a list a part of its own, which is how FastAPI reads one.
func writeField(writer *multipart.Writer, name string, field reflect.Value) error {
	if field.Kind() == reflect.Slice {
		for i := range field.Len() {
			if err := writeField(writer, name, field.Index(i)); err != nil {
				return err
			}
		}
		return nil
	}
	if text, ok := formatText(field); ok {
		return writer.WriteField(name, text)
	}
	return nil
}

// Spent reports whether a file that can be read only once has been read from.
func (f *Form) Spent() bool { return f.spent.Load() }

// Open returns the body from its start.
func (f *Form) Open() (io.Reader, error) {
	if f.Spent() {
		return nil, errSpent
	}
	readers := make([]io.Reader, len(f.pieces))
	for i, open := range f.pieces {
		readers[i] = open()
	}
	return io.MultiReader(readers...), nil
}

// addFile writes the part's headers to text, and queues that text and the content.
func (f *Form) addFile(writer *multipart.Writer, text *bytes.Buffer, name string, file scai.File) error {
	if file.Name == "" || strings.ContainsAny(file.Name+file.ContentType, "\r\n") {
		return errors.New("the file needs a Name, and no line break in it or in ContentType")
	}
	if file.Reader != nil && len(file.Content) > 0 {
		return errors.New("the file has both Content and a Reader; set one")
	}

	headers := textproto.MIMEHeader{"Content-Disposition": {multipart.FileContentDisposition(name, file.Name)}}
	if _, err := writer.CreatePart(headers); err != nil {
		return err
	}
	text.Truncate(text.Len() - len("\r\n")) // The headers go on with the type, which may depend on the content.
	f.addBytes(bytes.Clone(text.Bytes()))
	text.Reset()

	if file.Reader == nil {
		f.addBytes(lastHeader(file, file.Content))
		f.addBytes(file.Content)
		return nil
	}
	section := sectionOf(file.Reader)
	if section == nil {
		f.add(-1, func() io.Reader { return &onceReader{file: file, spent: &f.spent} })
		return nil
	}
	start, err := readStart(section)
	if err != nil {
		return err
	}
	f.addBytes(lastHeader(file, start))
	f.add(section.Size(), func() io.Reader { return io.NewSectionReader(section, 0, section.Size()) })
	return nil
}

// readStart reads as much of a file as detecting its type takes.
func readStart(reader io.Reader) ([]byte, error) { return io.ReadAll(io.LimitReader(reader, 512)) }

// lastHeader ends the headers of a file's part with its type.
func lastHeader(file scai.File, start []byte) []byte {
	return []byte("Content-Type: " + mediaTypeOf(file, start) + "\r\n\r\n")
}

func (f *Form) addBytes(data []byte) {
	f.add(int64(len(data)), func() io.Reader { return bytes.NewReader(data) })
}

func (f *Form) add(size int64, open func() io.Reader) {
	f.pieces = append(f.pieces, open)
	if size < 0 || f.Size < 0 {
		f.Size = -1
	} else {
		f.Size += size
	}
}

// sectionOf returns the unread part of a file, or nil for a pipe and its like. Each
// attempt reads by offset, because net/http may still be reading for the last one.
func sectionOf(reader io.Reader) *io.SectionReader {
	file, ok := reader.(interface {
		io.ReaderAt
		io.Seeker
	})
	if !ok {
		return nil
	}
	start, err := file.Seek(0, io.SeekCurrent)
	if err != nil {
		return nil
	}
	end, err := file.Seek(0, io.SeekEnd)
	if err != nil {
		return nil
	}
	if _, err := file.Seek(start, io.SeekStart); err != nil {
		return nil
	}
	return io.NewSectionReader(file, start, end-start)
}

// onceReader gives the last header and the content of a file that cannot be read again.
// Only one attempt gets it, even if an earlier one is still being sent.
type onceReader struct {
	file  scai.File
	spent *atomic.Bool
	rest  io.Reader // Nil until the first read.
}

func (r *onceReader) Read(p []byte) (int, error) {
	if r.rest == nil {
		if r.spent.Swap(true) {
			return 0, errSpent
		}
		start, err := readStart(r.file.Reader)
		if err != nil {
			return 0, err
		}
		r.rest = io.MultiReader(bytes.NewReader(lastHeader(r.file, start)), bytes.NewReader(start), r.file.Reader)
	}
	return r.rest.Read(p)
}
