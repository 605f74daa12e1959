package fakegrid

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"net/http"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/mock/internal/media"
	"github.com/scai-go/scai/scaigrid"
)

const (
	maxRecording  = 25 << 20
	maxSpeechText = 4096
	timePerWord   = 500 * time.Millisecond
)

func (s *Server) synthesize(c *call, in scaigrid.SynthesizeRequest) (*fake.Download, error) {
	m, err := s.audioModel(c, in.Model, true)
	if err != nil {
		return nil, err
	}
	formatName := cmp.Or(in.ResponseFormat, "mp3")
	if err := fake.OneOf("response_format", formatName, slices.Sorted(maps.Keys(media.AudioFormats))...); err != nil {
		return nil, err
	}
	if err := fake.NotBlank("input", in.Input); err != nil {
		return nil, err
	}
	if utf8.RuneCountInString(in.Input) > maxSpeechText {
		return nil, fake.Invalid("input", "must have at most %d characters", maxSpeechText)
	}
	if err := s.applyBudgets(c); err != nil {
		return nil, err
	}
	s.bill(c, m, tokenUsage(countTokens(in.Input), 0), true)
	format := media.AudioFormats[formatName]
	return &fake.Download{ContentType: format.ContentType, Write: func(w io.Writer) error {
		_, err := w.Write(format.Speak(in.Input))
		return err
	}}, nil
}

func (s *Server) audioModel(c *call, slug string, speaks bool) (model, error) {
	m, err := s.modelFor(c, slug, scaigrid.ModalityAudio)
	if err != nil {
		return model{}, err
	}
	if m.speaks != speaks {
		return model{}, fake.Invalid("model", "does not convert between speech and text in this direction")
	}
	return m, nil
}

func (s *Server) transcribe(c *call, in scaigrid.TranscribeRequest) (*scaigrid.Transcription, error) {
	m, err := s.audioModel(c, in.Model, false)
	if err != nil {
		return nil, err
	}
	if err := fake.FirstError(checkRecording(in), checkRecordingStrictly(c, in)); err != nil {
		return nil, err
	}
	if err := s.applyBudgets(c); err != nil {
		return nil, err
	}
	text, found := media.Spoken(in.File.Content)
	if !found {
		text = fmt.Sprintf("A recording of %d bytes.", len(in.File.Content))
	}
	s.bill(c, m, tokenUsage(countTokens(in.Prompt), countTokens(text)), true)

	length := time.Duration(countTokens(text)) * timePerWord
	switch in.ResponseFormat {
	case "srt":
		text = fmt.Sprintf("1\n00:00:00,000 --> %s\n%s\n\n", time.Time{}.Add(length).Format("15:04:05,000"), text)
	case "vtt":
		text = fmt.Sprintf("WEBVTT\n\n00:00:00.000 --> %s\n%s\n\n", time.Time{}.Add(length).Format("15:04:05.000"), text)
	case "verbose_json":
		return verboseTranscription(in, text, length), nil
	}
	return &scaigrid.Transcription{Text: text}, nil
}

func checkRecording(in scaigrid.TranscribeRequest) error {
	switch {
	case len(in.File.Content) == 0:
		return fake.Invalid("file", "must not be empty")
	case len(in.File.Content) > maxRecording:
		return fake.Errorf(http.StatusRequestEntityTooLarge, "", "The file is larger than %d MiB", maxRecording>>20)
	case in.Temperature != nil && (*in.Temperature < 0 || *in.Temperature > 1):
		return fake.Invalid("temperature", "must be between 0 and 1")
	}
	for _, granularity := range in.TimestampGranularities {
		if err := fake.OneOf("timestamp_granularities", granularity, "segment", "word"); err != nil {
			return err
		}
	}
	return fake.OneOf("response_format", in.ResponseFormat, "", "text", "json", "verbose_json", "srt", "vtt")
}

func verboseTranscription(in scaigrid.TranscribeRequest, text string, length time.Duration) *scaigrid.Transcription {
	out := &scaigrid.Transcription{Text: text, Language: cmp.Or(in.Language, "en"), Duration: length.Seconds()}
	asked := in.TimestampGranularities
	if len(asked) == 0 || slices.Contains(asked, "segment") {
		out.Segments = append(out.Segments, encode(fake.Object{"id": 0, "start": 0, "end": out.Duration, "text": text}))
	}
	if slices.Contains(asked, "word") {
		for i, word := range strings.Fields(text) {
			start := time.Duration(i) * timePerWord
			timed := fake.Object{"word": word, "start": start.Seconds(), "end": (start + timePerWord).Seconds()}
			out.Words = append(out.Words, encode(timed))
		}
	}
	return out
}
