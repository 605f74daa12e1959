package scaivault_test

import (
	"encoding/json"
	"fmt"
	"log/slog"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/scaivault"
)

const password = "hunter2-hunter2"

func TestDataNeverPrints(t *testing.T) {
	data := expect.Call(scaivault.NewData(map[string]string{"password": password})).OK(t)
	batch := scaivault.SecretBatch{Secrets: map[string]scaivault.BatchSecret{"db": {Data: data}}}
	var out strings.Builder
	for _, value := range []any{
		data, &data, scaivault.Secret{Data: data}, &scaivault.PutSecretRequest{Data: data},
		batch, batch.Secrets, batch.Secrets["db"],
	} {
		slog.New(slog.NewJSONHandler(&out, nil)).Info("json", "value", value)
		slog.New(slog.NewTextHandler(&out, nil)).Info("text", "value", value)
		for _, verb := range []string{"%v", "%+v", "%#v", "%s", "%q", "%x", "%d"} {
			fmt.Fprintf(&out, verb+verb+verb, value, struct{ hidden any }{value}, struct{ hidden scaivault.Data }{data})
		}
	}
	expect.Contains(t, out.String(), "[redacted]")
	for _, leak := range []string{password, fmt.Sprintf("%x", password), "password"} {
		if strings.Contains(out.String(), leak) {
			t.Errorf("%q is in:\n%s", leak, &out)
		}
	}
}

func TestDataRoundTrips(t *testing.T) {
	type config struct {
		Password scai.Secret `json:"password"`
		Serial   uint64      `json:"serial"`
		Key      []byte      `json:"key"`
		Text     string      `json:"text"`
	}
	in := config{
		Password: scai.NewSecret(password),
		Serial:   math.MaxUint64,
		Key:      []byte{0xff, 0},
		Text:     `\ufffd` + "\ufffd<é>",
	}
	original := expect.Call(scaivault.NewData(in)).OK(t)
	stored := expect.Call(json.Marshal(original)).OK(t)
	var data scaivault.Data
	var out config
	expect.OK(t, json.Unmarshal(stored, &data))
	expect.OK(t, data.Decode(&out))
	expect.Equal(t, out, in)
}

func TestField(t *testing.T) {
	var data scaivault.Data
	expect.OK(t, json.Unmarshal([]byte(`{"key": "k", "empty": "", "port": 1, "none": null}`), &data))
	for _, test := range []struct {
		key, want string
		found     bool
	}{
		{key: "key", want: "k", found: true},
		{key: "empty", found: true},
		{key: "port"},
		{key: "none"},
		{key: "missing"},
	} {
		value, found := data.Field(test.key)
		expect.Equal(t, value.Reveal(), test.want)
		expect.Equal(t, found, test.found)
	}
}

func TestDataErrorsQuoteNoValue(t *testing.T) {
	data := expect.Call(scaivault.NewData(map[string]any{"password": password, "pin": 987654})).OK(t)
	newData := func(value any) error { return expect.Call(scaivault.NewData(value)).Err() }
	for i, test := range []struct {
		err  error
		want string
	}{
		{newData(password), "not a JSON object"},
		{newData(map[string]string(nil)), "not a JSON object"},
		{newData(map[string]any{"a": make(chan int)}), "cannot be encoded"},
		{newData(map[string]string{"a": password + "\xff"}), "not UTF-8"},
		{data.Decode(new(struct{ Pin int8 })), "Pin does not fit"},
		{data.Decode(new(struct{ Password time.Time })), "does not fit"},
		{data.Decode(struct{}{}), "pass a pointer"},
		{scaivault.Data{}.Decode(new(struct{})), "no data"},
	} {
		expect.Says(t, test.err, test.want)
		if text := test.err.Error(); strings.Contains(text, password) || strings.Contains(text, "987654") {
			t.Errorf("error %d quotes a value: %s", i, text)
		}
	}
}

func TestNoNumberChangesOnItsWayThroughAMap(t *testing.T) {
	const object = `{"big":9007199254740993,"deep":[{"fine":0.1234567890123456789}],"huge":1e400,"port":5432}`
	var fields map[string]any
	expect.OK(t, expect.Call(scaivault.NewData(json.RawMessage(object))).OK(t).Decode(&fields))
	expect.Equal(t, fields["port"], any(5432.0))
	expect.Equal(t, fields["big"], any(json.Number("9007199254740993")))
	again := expect.Call(scaivault.NewData(fields)).OK(t)
	expect.Equal(t, string(expect.Call(json.Marshal(again)).OK(t)), object)
}
