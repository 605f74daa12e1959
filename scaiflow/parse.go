package scaiflow

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"unicode/utf16"
	"unicode/utf8"
)

// ParseGraph reads the JSON of a flow file, as the canvas or an editor saves it: in UTF-8 or
// UTF-16, with or without a byte order mark, and with any line endings. Keys that the SDK does
// not model are kept. The error for bad syntax, a bad encoding or a repeated key names its line.
func ParseGraph(data []byte) (Graph, error) {
	graph, err := parseGraph(data)
	if err != nil {
		return Graph{}, fmt.Errorf("scaiflow: reading a graph: %w", err)
	}
	return graph, nil
}

func parseGraph(data []byte) (Graph, error) {
	text, err := toUTF8(data)
	if err != nil {
		return Graph{}, err
	}
	text = bytes.TrimPrefix(text, []byte("\uFEFF"))

	var value json.RawMessage
	err = json.Unmarshal(text, &value)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return Graph{}, fmt.Errorf("line %d: %w", lineAt(text, int(syntax.Offset)-1), err)
	}
	if !bytes.HasPrefix(value, []byte("{")) {
		return Graph{}, errors.New("the file must hold one JSON object")
	}
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.UseNumber()
	if err := checkKeys(decoder); err != nil {
		return Graph{}, fmt.Errorf("line %d: %w", lineAt(text, int(decoder.InputOffset())), err)
	}
	var graph Graph
	err = json.Unmarshal(text, &graph)
	return graph, err
}

// toUTF8 recognizes UTF-16 by its byte order mark, or by the zero byte of its first character,
// which in JSON is always ASCII.
func toUTF8(data []byte) ([]byte, error) {
	if len(data) >= 2 {
		switch first := binary.BigEndian.Uint16(data); {
		case first == 0xFEFF, data[0] == 0:
			return fromUTF16(data, binary.BigEndian)
		case first == 0xFFFE, data[1] == 0:
			return fromUTF16(data, binary.LittleEndian)
		}
	}
	// The JSON decoder would replace the bytes of another encoding without an error.
	for offset := 0; offset < len(data); {
		r, size := utf8.DecodeRune(data[offset:])
		if r == utf8.RuneError && size == 1 {
			return nil, fmt.Errorf("line %d: the text is not UTF-8 or UTF-16; save the file as UTF-8", lineAt(data, offset))
		}
		offset += size
	}
	return data, nil
}

func fromUTF16(data []byte, order binary.ByteOrder) ([]byte, error) {
	units := make([]uint16, len(data)/2)
	for i := range units {
		units[i] = order.Uint16(data[2*i:])
	}
	text := []byte(string(utf16.Decode(units)))
	if len(data)%2 != 0 || bytes.IndexByte(text, 0) >= 0 {
		return nil, errors.New("the text is not UTF-8 or UTF-16; save the file as UTF-8")
	}
	return text, nil
}

// checkKeys reads one valid JSON value, and fails at a key that its object already has. A merge
// can leave such a key, and the JSON decoder would keep only the last.
func checkKeys(decoder *json.Decoder) error {
	opening, err := decoder.Token()
	if _, isContainer := opening.(json.Delim); err != nil || !isContainer {
		return err
	}
	seen := map[json.Token]bool{}
	for decoder.More() {
		if opening == json.Delim('{') {
			key, err := decoder.Token()
			if err != nil {
				return err
			}
			if seen[key] {
				return fmt.Errorf("the key %q is repeated", key)
			}
			seen[key] = true
		}
		if err := checkKeys(decoder); err != nil {
			return err
		}
	}
	_, err = decoder.Token()
	return err
}

// lineAt returns the line, from 1, of the byte at an offset. A line ends with LF, CRLF or CR.
func lineAt(text []byte, offset int) int {
	line := 1
	for i := range min(offset, len(text)) {
		if text[i] == '\n' || text[i] == '\r' && !bytes.HasPrefix(text[i:], []byte("\r\n")) {
			line++
		}
	}
	return line
}
