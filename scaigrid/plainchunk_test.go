package scaigrid

import (
	"bytes"
	"encoding/json"
	"testing"

	"github.com/scai-go/scai/internal/decode"
	"github.com/scai-go/scai/internal/dev/expect"
)

// samples say of each event whether it is plain.
var samples = map[string]bool{
	`{"choices":[{"delta":{"content":"a"}}]}`:                                                          true,
	`{"id":"c","created":1,"choices":[{"index":2,"delta":{"content":"a"},"finish_reason":null}]}`:      true,
	`{ "model" : "m" , "usage" : null, "choices" : [ { "delta" : { "content" : "a: ,}" } } ] }`:        true,
	`{"choices":[{"delta":{"role":"assistant","content":"\"\n\u00e9\\"}}]}`:                            true,
	`{"choices":[{"delta":{"content":"` + "\xff" + `"},"logprobs":null}],"error":null}`:                true,
	`{"choices":[{"delta":{"content":"a"}}],"error":"down"}`:                                           false,
	`{"choices":[{"delta":{"content":"a"}}],"usage":{"total_tokens":1}}`:                               false,
	`{"choices":[{"delta":{"content":"a"}}],"ID":"c"}`:                                                 false,
	`{"choices":[{"delta":{"content":"a"}}],"id":7}`:                                                   false,
	`{"choices":[{"delta":{"content":"a","reasoning":"b"}}]}`:                                          false,
	`{"choices":[{"delta":{"content":"a"},"index":1.5}]}`:                                              false,
	`{"choices":[{"delta":{"content":"a"}},{"delta":{"content":"b"}}]}`:                                false,
	`{"choices":[{"delta":{"content":"a"},"finish_reason":"error"}]}`:                                  false,
	`{"choices":[{"delta":{"content":"a"}}],"success":false}`:                                          false,
	`{"choices":[{"delta":{"content":"a"}}],"object":"error"}`:                                         false,
	`{"choices":[{"index":1,"delta":{"content":"a"}}],"choices":[{"delta":{"content":"b"}}],"":false}`: false,
	`{"choices":[{"delta":{"content":"a"}}]`:                                                           false,
}

func TestWhichChunksArePlain(t *testing.T) {
	for data, want := range samples {
		if _, isPlain := readPlainChunk(parse([]byte(data))); isPlain != want {
			t.Errorf("%s is plain: %t", data, isPlain)
		}
	}
}

func FuzzAPlainChunkIsWhatEncodingJSONReads(f *testing.F) {
	for data := range samples {
		f.Add([]byte(data))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		got, isPlain := readPlainChunk(parse(data))
		hasRepeatedKey := bytes.Count(data, []byte(`"delta"`)) > 1 || bytes.Count(data, []byte(`"choices"`)) > 1
		if !isPlain || hasRepeatedKey { // encoding/json merges two objects, where the decoder takes the last.
			return
		}
		var want ChatChunk
		expect.OK(t, json.Unmarshal(data, &want))
		expect.Equal(t, got, want)
		expect.Equal(t, findEventFailure(parse(data)), "")
	})
}

func parse(data []byte) decode.Value {
	event, _ := decode.Parse(data)
	return event
}
