package scaiflow_test

import (
	"encoding/binary"
	"encoding/json"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/scaiflow"
)

func inUTF16(text string, order binary.AppendByteOrder) string {
	var data []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		data = order.AppendUint16(data, unit)
	}
	return string(data)
}

var editors = map[string]func(text string) string{
	"UTF-8":             func(text string) string { return text },
	"a byte order mark": func(text string) string { return "\uFEFF" + text },
	"CRLF":              func(text string) string { return strings.ReplaceAll(text, "\n", "\r\n") },
	"CR":                func(text string) string { return strings.ReplaceAll(text, "\n", "\r") },
	"UTF-16LE":          func(text string) string { return inUTF16("\uFEFF"+text, binary.LittleEndian) },
	"UTF-16BE":          func(text string) string { return inUTF16("\uFEFF"+text, binary.BigEndian) },
	"UTF-16LE, no mark": func(text string) string { return inUTF16(text, binary.LittleEndian) },
	"UTF-16BE, no mark": func(text string) string { return inUTF16(text, binary.BigEndian) },
}

func TestAFileReadsTheSameFromAnyEditor(t *testing.T) {
	const file = "{\n\"name\": \"Café 🚀\",\n\"x-canvas\": {\"zoom\": 1.50, \"big\": 1e999}\n}\n"
	for name, save := range editors {
		t.Run(name, func(t *testing.T) {
			graph := expect.Call(scaiflow.ParseGraph([]byte(save(file)))).OK(t)
			expect.Equal(t, string(must(json.Marshal(graph))), `{"name":"Café 🚀","x-canvas":{"zoom":1.50,"big":1e999}}`)

			for broken, want := range map[string]string{
				"{\n\"name\": \"é\",\n}\n":                     "line 3: invalid character '}'",
				"{\n\"name\": \"open\n}":                       "line 2: invalid character",
				"{\n\"name\": \"a\"\n":                         "line 2: unexpected end",
				"{}\n\n{}":                                     "line 3: invalid character '{'",
				"{\"nodes\": [{\n\"id\": 1,\n\"id\": 2\n}]}\n": `line 3: the key "id" is repeated`,
				"[]":   "one JSON object",
				"null": "one JSON object",
				"":     "line 1: unexpected end",
			} {
				expect.Says(t, expect.Call(scaiflow.ParseGraph([]byte(save(broken)))).Err(), want)
			}
		})
	}
}

func TestAnotherEncodingIsRefused(t *testing.T) {
	for file, want := range map[string]string{
		"{\n\"name\": \"Caf\xe9\"}":                  "line 2: the text is not UTF-8",
		"\xff\xfe{\x00}":                             "not UTF-8 or UTF-16",
		"\xff\xfe\x00\x00{\x00\x00\x00}\x00\x00\x00": "not UTF-8 or UTF-16",
	} {
		expect.Says(t, expect.Call(scaiflow.ParseGraph([]byte(file))).Err(), want)
	}
}
