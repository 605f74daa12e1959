package scenario

import (
	"context"
	"encoding/binary"
	"iter"
	"slices"
	"strings"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/examples/doctor/internal/observe"
	"github.com/scai-go/scai/examples/doctor/internal/report"
	"github.com/scai-go/scai/scaigrid"
)

// The prompts are as small as they can be, since they are paid for.
const (
	prompt    = "Say hi."
	maxTokens = 16
)

// model returns the first active model of a modality whose slug has one of the hints, if there are any.
func (t *T) model(ctx context.Context, modality scaigrid.Modality, hints ...string) (string, error) {
	params := &scaigrid.ListModelsParams{Modality: modality, Status: scaigrid.ModelStatusActive}
	for model, err := range t.Grid.AllModels(ctx, params) {
		if err != nil {
			return "", err
		}
		isHinted := slices.ContainsFunc(hints, func(hint string) bool { return strings.Contains(model.Slug, hint) })
		// A published Core is somebody's program, which a chat would run.
		isCore := strings.HasPrefix(model.Slug, "scaicore/")
		if model.Modality == modality && !isCore && (isHinted || len(hints) == 0) {
			return model.Slug, nil
		}
	}
	return "", skipped("need a model for their work, and the catalogue shows none")
}

func gridChat(ctx context.Context, t *T) error {
	model, err := t.model(ctx, scaigrid.ModalityChat)
	if err != nil {
		return err
	}
	request := scaigrid.ChatRequest{
		Model:     model,
		Messages:  []scaigrid.ChatMessage{{Role: scaigrid.ChatRoleUser, Content: prompt}},
		MaxTokens: maxTokens,
	}
	t.try(t.Grid.Chat(ctx, request))
	t.readStream("Chat", t.Grid.StreamChat(ctx, request))
	t.postOpenAI(ctx, "OpenAIChat", request)

	t.try(t.Grid.ListUsageRecords(ctx, nil))
	return errorOf(t.Grid.GetUsageSummary(ctx, nil))
}

// readStream looks for text, since a chunk may lack any field without being a drift.
func (t *T) readStream(operation string, stream iter.Seq2[scaigrid.ChatChunk, error]) {
	hasText := false
	for chunk, err := range stream {
		if err != nil {
			t.note(err)
			return
		}
		hasText = hasText || len(chunk.Choices) > 0 && chunk.Choices[0].Delta.Content != ""
	}
	if !hasText {
		t.Log.Differ(observe.Key{Service: "scaigrid", Name: operation}, report.Difference{
			Kind:   report.KindReplyField,
			Field:  "choices[].delta.content",
			Result: report.Note, // A model that reasons may spend all its tokens on that.
			Detail: "a stream had no text at choices[].delta.content",
			Remedy: report.EditReply(),
		})
	}
}

func gridEmbeddings(ctx context.Context, t *T) error {
	model, err := t.model(ctx, scaigrid.ModalityEmbedding)
	if err != nil {
		return err
	}
	request := scaigrid.EmbedRequest{Model: model, Input: []string{prompt}}
	t.try(t.Grid.Embed(ctx, request))
	t.postOpenAI(ctx, "OpenAIEmbed", request)
	return nil
}

func gridImages(ctx context.Context, t *T) error {
	model, err := t.model(ctx, scaigrid.ModalityImage)
	if err != nil {
		return err
	}
	request := scaigrid.GenerateImagesRequest{Model: model, Prompt: "A grey square.", N: 1}
	t.try(t.Grid.GenerateImages(ctx, request))
	t.postOpenAI(ctx, "OpenAIGenerateImages", request)
	return nil
}

// gridAudio goes by the models' names, since one modality covers speaking and transcribing.
func gridAudio(ctx context.Context, t *T) error {
	speaker, speakerErr := t.model(ctx, scaigrid.ModalityAudio, "tts", "speech")
	if speakerErr == nil {
		request := scaigrid.SynthesizeRequest{Model: speaker, Input: prompt, Voice: "alloy"}
		t.note(sample(t.Grid.Synthesize(ctx, request)))
		openAI, asOpenAI := t.openAIClient(ctx, "OpenAISynthesize")
		t.note(sample(openAI.Synthesize(asOpenAI, request)))
	}

	listener, err := t.model(ctx, scaigrid.ModalityAudio, "whisper", "transcri", "stt")
	if err != nil {
		return err
	}
	request := scaigrid.TranscribeRequest{Model: listener, File: silence()}
	t.try(t.Grid.Transcribe(ctx, request))
	openAI, asOpenAI := t.openAIClient(ctx, "OpenAITranscribe")
	t.try(openAI.Transcribe(asOpenAI, request))
	return speakerErr
}

// silence returns one second of it, as 16-bit mono WAV.
func silence() scai.File {
	const rate, size = 8000, 2 * 8000
	le := binary.LittleEndian
	wav := le.AppendUint32([]byte("RIFF"), 36+size)
	wav = le.AppendUint32(append(wav, "WAVEfmt "...), 16)
	wav = le.AppendUint16(wav, 1) // PCM.
	wav = le.AppendUint16(wav, 1) // Channels.
	wav = le.AppendUint32(wav, rate)
	wav = le.AppendUint32(wav, 2*rate) // Bytes a second.
	wav = le.AppendUint16(wav, 2)      // Bytes a sample.
	wav = le.AppendUint16(wav, 16)     // Bits a sample.
	wav = le.AppendUint32(append(wav, "data"...), size)
	return scai.File{Name: "silence.wav", ContentType: "audio/wav", Content: append(wav, make([]byte, size)...)}
}

func (t *T) newSession(ctx context.Context, what string) (*scaigrid.Session, error) {
	model, err := t.model(ctx, scaigrid.ModalityChat)
	if err != nil {
		return nil, err
	}
	name := t.name(what)
	return create(ctx, t, resource{
		kind:     "session",
		name:     name,
		find:     among(t.Grid.AllSessions),
		remove:   t.Grid.DeleteSession,
		read:     reading(t.Grid.GetSession),
		readName: "GetSession",
	}, t.Grid.CreateSession, scaigrid.CreateSessionRequest{Model: model, Title: name})
}

func gridSessions(ctx context.Context, t *T) error {
	session, err := t.newSession(ctx, "session")
	if err != nil {
		return err
	}
	t.try(t.Grid.UpdateSession(ctx, session.ID, scaigrid.UpdateSessionRequest{SystemPrompt: new(edited)}))
	if read, err := t.Grid.GetSession(ctx, session.ID); err == nil {
		t.checkKept("UpdateSession", "system_prompt", read.SystemPrompt == edited)
	}
	return errorOf(t.Grid.ListSessions(ctx, nil))
}

func gridSessionChat(ctx context.Context, t *T) error {
	session, err := t.newSession(ctx, "chat")
	if err != nil {
		return err
	}
	message := scaigrid.SendSessionMessageRequest{Content: prompt, MaxTokens: maxTokens}
	t.try(t.Grid.SendSessionMessage(ctx, session.ID, message))
	t.readStream("SendSessionMessage", t.Grid.StreamSessionMessage(ctx, session.ID, message))
	return nil
}
