package scai_test

import (
	"encoding/json"
	"testing"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
)

var noon = time.Date(2026, 4, 23, 12, 0, 0, 0, time.UTC)

var times = map[string]time.Time{
	`"2026-04-23T12:00:00Z"`:            noon,
	`"2026-04-23T12:00:00"`:             noon,
	`"2026-04-23T14:00:00+02:00"`:       noon,
	`"2026-04-23T12:00:00.123456"`:      noon.Add(123456 * time.Microsecond),
	`"2026-04-23T11:30:00.5-00:30"`:     noon.Add(time.Second / 2),
	`"2026-04-23T12:00:00.0000000001Z"`: noon,
	`null`:                              {},
}

func TestTimes(t *testing.T) {
	for text, want := range times {
		var got scai.Time
		expect.OK(t, json.Unmarshal([]byte(text), &got))
		expect.Equal(t, got.Time, want)
	}
	for _, text := range []string{`"yesterday"`, `"2026-13-01T00:00:00Z"`, `true`, `{}`} {
		expect.Says(t, json.Unmarshal([]byte(text), new(scai.Time)))
	}
	zonedAndZero := []scai.Time{{Time: noon.In(time.FixedZone("", 3600))}, {}}
	expect.Equal(t, string(expect.Call(json.Marshal(zonedAndZero)).OK(t)), `["2026-04-23T12:00:00Z",null]`)
}

func FuzzTime(f *testing.F) {
	for text := range times {
		f.Add(text)
	}
	f.Add(`"9999-12-31T23:59:59-01:00"`)
	f.Fuzz(func(t *testing.T, text string) {
		var first, second scai.Time
		if json.Unmarshal([]byte(text), &first) == nil {
			expect.OK(t, json.Unmarshal(expect.Call(json.Marshal(first)).OK(t), &second))
			expect.Equal(t, second.Time, first.Time)
		}
	})
}
