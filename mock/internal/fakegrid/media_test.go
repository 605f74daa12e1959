package fakegrid_test

import (
	"bytes"
	"encoding/base64"
	"image/png"
	"io"
	"strings"
	"testing"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/scaigrid"
)

const (
	dallE   = "openai/dall-e-2"
	tts     = "openai/tts-1"
	whisper = "openai/whisper-1"
)

func recording(audio []byte) scaigrid.TranscribeRequest {
	return scaigrid.TranscribeRequest{Model: whisper, File: scai.File{Name: "a.wav", Reader: bytes.NewReader(audio)}}
}

func readAll(t *testing.T, download *scai.Download) []byte {
	t.Helper()
	defer download.Close()
	return expect.Call(io.ReadAll(download)).OK(t)
}

func TestAnImageIsTheSameInlineOrAtItsAddressForAnHour(t *testing.T) {
	p := start(t)
	bob, ctx := p.Grid("usr_bob"), t.Context()
	request := scaigrid.GenerateImagesRequest{Model: dallE, Prompt: "a fox", Size: "256x256", N: 2}
	hosted := expect.Call(bob.GenerateImages(ctx, request)).OK(t).Data
	request.ResponseFormat = "b64_json"
	inline := expect.Call(bob.GenerateImages(ctx, request)).OK(t).Data
	expect.Equal(t, inline[0].Base64 == inline[1].Base64, false)

	path := strings.TrimPrefix(hosted[0].URL, p.URL(mock.Grid))
	_, file := curl(t, p, "GET", path, "", "")
	expect.Equal(t, base64.StdEncoding.EncodeToString([]byte(file)), inline[0].Base64)
	expect.Equal(t, expect.Call(png.Decode(strings.NewReader(file))).OK(t).Bounds().Dx(), 256)
	p.Advance(time.Hour)
	status, _ := curl(t, p, "GET", path, "", "")
	expect.Equal(t, status, 404)
}

func TestARequestForImagesIsChecked(t *testing.T) {
	bob := start(t).Grid("usr_bob")
	for field, request := range map[string]scaigrid.GenerateImagesRequest{
		"model":           {Model: omni, Prompt: "a"},
		"prompt":          {Model: dallE},
		"n":               {Model: dallE, Prompt: "a", N: 11},
		"size":            {Model: dallE, Prompt: "a", Size: "1792x1024"},
		"quality":         {Model: dallE, Prompt: "a", Quality: "best"},
		"response_format": {Model: dallE, Prompt: "a", ResponseFormat: "png"},
	} {
		refusal := expect.Call(bob.GenerateImages(t.Context(), request)).Refused(t, 422, invalid)
		expect.Equal(t, refusal.Problems[0].Field, field)
	}
}

func TestSpeechTranscribesToItsText(t *testing.T) {
	bob, ctx := start(t).Grid("usr_bob"), t.Context()
	for format, want := range map[string]struct{ contentType, magic string }{
		"":     {"audio/mpeg", "ID3"},
		"wav":  {"audio/wav", "RIFF"},
		"opus": {"audio/ogg", "OggS"},
		"flac": {"audio/flac", "fLaC"},
		"aac":  {"audio/aac", "ID3"},
	} {
		request := scaigrid.SynthesizeRequest{Model: tts, Input: "Grüezi; all", ResponseFormat: format}
		speech := expect.Call(bob.Synthesize(ctx, request)).OK(t)
		audio := readAll(t, speech)
		expect.Equal(t, speech.ContentType, want.contentType)
		expect.Equal(t, string(audio[:len(want.magic)]), want.magic)
		expect.Equal(t, readAll(t, expect.Call(bob.Synthesize(ctx, request)).OK(t)), audio)
		expect.Equal(t, expect.Call(bob.Transcribe(ctx, recording(audio))).OK(t).Text, request.Input)
	}
}

func TestTranscriptionFormats(t *testing.T) {
	bob, ctx := start(t).Grid("usr_bob"), t.Context()
	transcribe := func(format string, granularities ...string) expect.Result[*scaigrid.Transcription] {
		request := recording([]byte("noise"))
		request.ResponseFormat = format
		request.TimestampGranularities = granularities
		return expect.Call(bob.Transcribe(ctx, request))
	}
	expect.Equal(t, transcribe("srt").OK(t).Text, "1\n00:00:00,000 --> 00:00:02,500\nA recording of 5 bytes.\n\n")
	expect.Contains(t, transcribe("vtt").OK(t).Text, "WEBVTT\n\n00:00:00.000 --> 00:00:02.500\n")
	verbose := transcribe("verbose_json", "segment", "word").OK(t)
	expect.Equal(t, []int{len(verbose.Segments), len(verbose.Words)}, []int{1, 5})
	transcribe("verbose_json", "letter").Refused(t, 422, invalid)
	transcribe("xml").Refused(t, 422, invalid)
}

func TestAudioIsCheckedAndMayBe25MiB(t *testing.T) {
	bob, ctx := mock.Start(t, mock.InMemory()).Grid("usr_bob"), t.Context()
	audio := make([]byte, 25<<20+1)
	expect.Call(bob.Transcribe(ctx, recording(audio))).Refused(t, 413, "REQUEST_ENTITY_TOO_LARGE")
	expect.Equal(t, expect.Call(bob.Transcribe(ctx, recording(audio[1:]))).OK(t).Text, "A recording of 26214400 bytes.")
	expect.Call(bob.Transcribe(ctx, recording(nil))).Refused(t, 422, invalid)
	for field, request := range map[string]scaigrid.SynthesizeRequest{
		"model":           {Model: whisper, Input: "a"},
		"input":           {Model: tts, Input: strings.Repeat("a", 4097)},
		"response_format": {Model: tts, Input: "a", ResponseFormat: "midi"},
	} {
		expect.Equal(t, expect.Call(bob.Synthesize(ctx, request)).Refused(t, 422, invalid).Problems[0].Field, field)
	}
}
