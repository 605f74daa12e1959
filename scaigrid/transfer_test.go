package scaigrid_test

import (
	"context"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/scaigrid"
)

type zeros struct{}

func (zeros) Read(p []byte) (int, error) {
	clear(p)
	return len(p), nil
}

// expectStreaming fails if a transfer, with both of its ends, allocates more than a few MiB.
func expectStreaming(t *testing.T, transfer func()) {
	t.Helper()
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	transfer()
	runtime.ReadMemStats(&after)
	if allocated := after.TotalAlloc - before.TotalAlloc; allocated > 8<<20 {
		t.Errorf("the transfer allocated %d MiB", allocated>>20)
	}
}

func TestExportsAndSpeechAreReadAsTheyArriveAtAnySize(t *testing.T) {
	const size = 80 << 20
	var requests []string
	grid := servedBy(t, func(w http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body)
		requests = append(requests, strings.TrimSpace(r.Method+" "+r.URL.RequestURI()+" "+string(body)))
		w.Header().Set("Content-Type", "application/octet-stream")
		_, _ = io.CopyN(w, zeros{}, size)
	})
	readAll := func(download *scai.Download, err error) {
		expect.OK(t, err)
		defer download.Close()
		expect.Equal(t, expect.Call(io.Copy(io.Discard, download)).OK(t), size)
	}
	ctx := t.Context()
	expectStreaming(t, func() {
		readAll(grid.ExportUsageRecords(ctx, &scaigrid.ExportUsageRecordsParams{Format: "ndjson", Model: "a/b"}))
		readAll(grid.ExportAuditEntries(ctx, &scaigrid.ExportAuditEntriesParams{Format: "csv", Status: "FAILURE"}))
		readAll(grid.Synthesize(ctx, scaigrid.SynthesizeRequest{Model: "openai/tts-1", Input: "Hi", Voice: "alloy"}))
	})
	expect.Equal(t, requests, []string{
		"GET /v1/accounting/export?format=ndjson&model=a%2Fb",
		"GET /v1/audit-log/export?format=csv&status=FAILURE",
		`POST /v1/inference/audio/synthesize {"input":"Hi","model":"openai/tts-1","voice":"alloy"}`,
	})
}

func TestARecordingIsUploadedAsItIsRead(t *testing.T) {
	var parts []string
	grid := servedBy(t, func(w http.ResponseWriter, r *http.Request) {
		expect.Equal(t, r.URL.Path, "/v1/inference/audio/transcribe")
		form := expect.Call(r.MultipartReader()).OK(t)
		for part, err := form.NextPart(); err == nil; part, err = form.NextPart() {
			if part.FileName() == "" {
				parts = append(parts, part.FormName()+"="+string(expect.Call(io.ReadAll(part)).OK(t)))
				continue
			}
			size := expect.Call(io.Copy(io.Discard, part)).OK(t)
			parts = append(parts, fmt.Sprintf("%s=%s of %d MiB", part.FormName(), part.FileName(), size>>20))
		}
		fmt.Fprint(w, `{"data":{"text":"Hello"}}`)
	})
	expectStreaming(t, func() {
		transcription, err := grid.Transcribe(t.Context(), scaigrid.TranscribeRequest{
			Model:                  "openai/whisper-1",
			File:                   scai.File{Name: "call.mp3", Reader: io.LimitReader(zeros{}, 25<<20)},
			Temperature:            new(0.0),
			TimestampGranularities: []string{"segment", "word"},
		})
		expect.OK(t, err)
		expect.Equal(t, transcription.Text, "Hello")
	})
	expect.Equal(t, parts, []string{
		"file=call.mp3 of 25 MiB",
		"model=openai/whisper-1",
		"temperature=0",
		"timestamp_granularities=segment",
		"timestamp_granularities=word",
	})
}

func TestAnUploadWhoseSourceStallsEndsAtTheTimeout(t *testing.T) {
	server := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		_, _ = io.Copy(io.Discard, r.Body)
	}))
	defer server.Close()
	credential := scai.WithCredential(scai.StaticToken("tok"))
	grid := expect.Call(scaigrid.New(server.URL, credential, scai.WithTimeout(50*time.Millisecond))).OK(t)
	for _, size := range []int64{0, 1 << 16} {
		stalled, writer := io.Pipe()
		file := scai.File{Name: "call.mp3", Reader: io.MultiReader(io.LimitReader(zeros{}, size), stalled)}
		_, err := grid.Transcribe(t.Context(), scaigrid.TranscribeRequest{File: file})
		expect.Is(t, err, context.DeadlineExceeded)
		expect.OK(t, writer.Close())
	}
}

func TestATranscriptMayBeBlankButNotMissing(t *testing.T) {
	request := scaigrid.TranscribeRequest{File: scai.File{Name: "call.mp3", Content: []byte("ID3")}}
	grid, _ := script(t, `200 {"data":{"text":"","language":"en"}}`, `200 {"data":{"transcript":"hi","language":"en"}}`)
	expect.Equal(t, expect.Call(grid.Transcribe(t.Context(), request)).OK(t), &scaigrid.Transcription{Language: "en"})
	expect.Call(grid.Transcribe(t.Context(), request)).Refused(t, 200, scai.CodeUnexpectedReply)
}

func TestJSONDoesNotPassForSpeech(t *testing.T) {
	grid := servedBy(t, func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "application/json; charset=utf-8")
		fmt.Fprint(w, `{"data":{"url":"https://media.example/1"}}`)
	})
	expect.Call(grid.Synthesize(t.Context(), scaigrid.SynthesizeRequest{})).Refused(t, 200, scai.CodeUnexpectedReply)
	expect.OK(t, expect.Call(grid.ExportAuditEntries(t.Context(), nil)).OK(t).Close())
}
