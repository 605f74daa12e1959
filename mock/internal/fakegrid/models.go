package fakegrid

import (
	"net/http"
	"strings"

	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaigrid"
)

type model struct {
	scaigrid.Model
	dimensions int            // Of an embedding model's vectors.
	sizes      []string       // Of an image model's images.
	speaks     bool           // An audio model either speaks or transcribes.
	core       *scaigrid.Core // If it is a published Core, which only its tenant sees.
}

func newModel(slug string, modality scaigrid.Modality) model {
	_, name, _ := strings.Cut(slug, "/")
	return model{Model: scaigrid.Model{Slug: slug, DisplayName: name, Modality: modality}}
}

func chatModel(slug, name string) model {
	m := newModel(slug, scaigrid.ModalityChat)
	m.DisplayName = name
	m.ContextWindow = 128_000
	m.MaxOutputTokens = 16_384
	return m
}

func embeddingModel(slug string, dimensions int) model {
	m := newModel(slug, scaigrid.ModalityEmbedding)
	m.ContextWindow = 8192
	m.dimensions = dimensions
	return m
}

func imageModel(slug string, sizes ...string) model {
	m := newModel(slug, scaigrid.ModalityImage)
	m.sizes = sizes
	return m
}

func speechModel(slug string) model {
	m := newModel(slug, scaigrid.ModalityAudio)
	m.speaks = true
	return m
}

var catalogue = []model{
	chatModel("scailabs/poolnoodle-omni", "Poolnoodle Omni"),
	chatModel("openai/gpt-4o", "GPT-4o"),
	embeddingModel("openai/text-embedding-3-small", 1536),
	embeddingModel("openai/text-embedding-3-large", 3072),
	embeddingModel("openai/text-embedding-ada-002", 1536),
	embeddingModel("google/text-embedding-004", 768),
	embeddingModel("mistral/mistral-embed", 1024),
	imageModel("openai/dall-e-3", "1024x1024", "1792x1024", "1024x1792"),
	imageModel("openai/dall-e-2", "256x256", "512x512", "1024x1024"),
	imageModel("stability/sd-xl", "1024x1024"),
	newModel("openai/whisper-1", scaigrid.ModalityAudio),
	speechModel("openai/tts-1"),
}

func (s *Server) addModel(m model) {
	m.Status = scaigrid.ModelStatusActive
	m.HealthStatus = "healthy"
	m.ActiveBackendCount = 1
	m.TotalBackendCount = 1
	s.models.Put(m.Slug, m)
}

func (m *model) backendID() string { return "be_" + strings.ReplaceAll(m.Slug, "/", "_") }

func (m *model) visibleTo(who *caller) bool { return m.core == nil || m.core.TenantID == who.tenantID }

func (s *Server) listModels(c *call, q scaigrid.ListModelsParams) (*fake.Page[scaigrid.Model], error) {
	err := fake.FirstError(
		fake.OneOf("modality", q.Modality, "", "chat", "embedding", "image", "audio"),
		fake.OneOf("status", q.Status, "", scaigrid.ModelStatusActive, scaigrid.ModelStatusDeprecated),
	)
	if err != nil {
		return nil, err
	}
	return page(&s.models, q.Cursor, q.Limit, func(m *model) (scaigrid.Model, bool) {
		return m.Model, m.visibleTo(c.Caller) && fake.Is(q.Modality, m.Modality) && fake.Is(q.Status, m.Status)
	})
}

func (s *Server) getModel(c *call, slug string) (*scaigrid.Model, error) {
	if m := s.models.Get(slug); m != nil && m.visibleTo(c.Caller) {
		return &m.Model, nil
	}
	return nil, notFound("Model")
}

// modelFor returns a copy of a model that can do one kind of work now.
func (s *Server) modelFor(c *call, slug string, work scaigrid.Modality) (model, error) {
	if err := fake.NotBlank("model", slug); err != nil {
		return model{}, err
	}
	m := s.models.Get(slug)
	switch {
	case m == nil || !m.visibleTo(c.Caller):
		return model{}, notFound("Model")
	case m.Modality != work:
		return model{}, fake.Invalid("model", "is for %s, not %s", m.Modality, work)
	case m.core == nil:
		return *m, nil
	}
	if err := s.requireModule(m.core.TenantID, coreModule); err != nil {
		return model{}, err
	}
	if m.core.Status != scaigrid.CoreStatusRunning {
		const why = "The model's Core is not running; start it"
		return model{}, fake.Errorf(http.StatusServiceUnavailable, "MODEL_UNAVAILABLE", why)
	}
	if err := checkTakesChat(c, m.core); err != nil {
		return model{}, err
	}
	return *m, nil
}
