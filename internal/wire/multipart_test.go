package wire_test

import (
	"bytes"
	"io"
	"mime"
	"mime/multipart"
	"strings"
	"testing"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/internal/wire"
)

type upload struct {
	File scai.File `json:"file"`
	Tags []string  `json:"tags,omitzero"`
}

func send(t *testing.T, value upload) *multipart.Form {
	t.Helper()
	form := expect.Call(wire.NewForm(value)).OK(t)
	body := expect.Call(io.ReadAll(expect.Call(form.Open()).OK(t))).OK(t)
	if form.Size >= 0 {
		expect.Equal(t, form.Size, int64(len(body)))
	}
	_, params, err := mime.ParseMediaType(form.ContentType)
	expect.OK(t, err)
	return expect.Call(multipart.NewReader(bytes.NewReader(body), params["boundary"]).ReadForm(1 << 20)).OK(t)
}

func TestTheTypeOfAnUpload(t *testing.T) {
	const mp4 = "\x00\x00\x00\x10ftypmp42\x00\x00\x00\x00"
	tests := map[string]struct{ name, content, want string }{
		"MP3 with a tag":        {"a", "ID3\x04\x00", "audio/mpeg"},
		"MP3 without a tag":     {"a", "\xff\xfb\x90\x00", "audio/mpeg"},
		"FLAC":                  {"a", "fLaC\x00", "audio/flac"},
		"M4A":                   {"a", "\x00\x00\x00\x14ftypM4A \x00\x00\x00\x00mp42", "audio/mp4"},
		"M4A of a common brand": {"A.M4A", mp4, "audio/mp4"},
		"a video":               {"a.mp4", mp4, "video/mp4"},
		"MP3 after padding":     {"a.mp3", "\x00\x00\xff\xfb", "audio/mpeg"},
		"a misnamed image":      {"a.mp3", "\x89PNG\r\n\x1a\n", "image/png"},
		"UTF-16":                {"a", "\xff\xfea\x00", "text/plain; charset=utf-16le"},
		"unknown":               {"a", "\x00\x01", "application/octet-stream"},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			for _, file := range []scai.File{
				{Name: test.name, Content: []byte(test.content)},
				{Name: test.name, Reader: strings.NewReader(test.content)},
				{Name: test.name, Reader: io.MultiReader(strings.NewReader(test.content))},
			} {
				part := send(t, upload{File: file}).File["file"][0]
				expect.Equal(t, part.Header.Get("Content-Type"), test.want)
				expect.Equal(t, part.Size, int64(len(test.content)))
			}
		})
	}
}

func TestAFormKeepsAGivenTypeAndRepeatsAListsField(t *testing.T) {
	form := send(t, upload{File: scai.File{Name: "a.mp3", ContentType: "audio/x-own"}, Tags: []string{"a", "b"}})
	expect.Equal(t, form.File["file"][0].Header.Get("Content-Type"), "audio/x-own")
	expect.Equal(t, form.Value["tags"], []string{"a", "b"})
}

func TestAFileThatCannotBeSentIsRejected(t *testing.T) {
	for name, file := range map[string]scai.File{
		"no name":      {},
		"a line break": {Name: "a", ContentType: "a\r\nX: 1"},
		"two contents": {Name: "a", Content: []byte("a"), Reader: strings.NewReader("b")},
	} {
		t.Run(name, func(t *testing.T) { expect.Says(t, expect.Call(wire.NewForm(upload{File: file})).Err(), "file:") })
	}
}
