package wire

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"mime/multipart"
	"net/http"
	"net/textproto"
	"reflect"
	"strings"
	"sync/atomic"

	"github.com/scai-go/scai"
)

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
		return nil, errors.New("the file's Reader cannot be read a second time")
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

	// Start is the whole content, or as much of a Reader as detecting its type takes.
	start := file.Content
	section := sectionOf(file.Reader)
	if file.Reader != nil {
		source := file.Reader
		if section != nil {
			source = section
		}
		var err error
		start, err = io.ReadAll(io.LimitReader(source, 512))
		if err != nil {
			return err
		}
	}

	_, err := writer.CreatePart(textproto.MIMEHeader{
		"Content-Disposition": {multipart.FileContentDisposition(name, file.Name)},
		"Content-Type":        {cmp.Or(file.ContentType, http.DetectContentType(start))},
	})
	if err != nil {
		return err
	}
	f.addBytes(bytes.Clone(text.Bytes()))
	text.Reset()

	if section != nil {
		f.add(section.Size(), func() io.Reader { return io.NewSectionReader(section, 0, section.Size()) })
		return nil
	}
	f.addBytes(start)
	if file.Reader != nil {
		f.add(-1, func() io.Reader { return onceReader{file.Reader, &f.spent} })
	}
	return nil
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

// onceReader notes that it has been read from.
type onceReader struct {
	reader io.Reader
	spent  *atomic.Bool
}

func (r onceReader) Read(p []byte) (int, error) {
	r.spent.Store(true)
	return r.reader.Read(p)
}
