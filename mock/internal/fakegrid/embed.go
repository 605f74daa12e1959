package fakegrid

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"math"
	"strings"

	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaigrid"
)

const maxInputs = 2048

func (s *Server) embed(c *call, in scaigrid.EmbedRequest) (*scaigrid.Embeddings, error) {
	m, err := s.modelFor(c, in.Model, scaigrid.ModalityEmbedding)
	if err != nil {
		return nil, err
	}
	if len(in.Input) == 0 || len(in.Input) > maxInputs {
		return nil, fake.Invalid("input", "must hold between 1 and %d texts", maxInputs)
	}
	size := cmp.Or(in.Dimensions, m.dimensions)
	if err := fake.Between("dimensions", size, 1, m.dimensions); err != nil {
		return nil, err
	}
	if err := checkDimensionsStrictly(c, in.Dimensions, m); err != nil {
		return nil, err
	}
	for i, text := range in.Input {
		if err := fake.NotBlank(fmt.Sprint("input.", i), text); err != nil {
			return nil, err
		}
		if err := checkContextWindow(c, fmt.Sprint("input.", i), countTokens(text), m); err != nil {
			return nil, err
		}
	}
	if err := s.applyBudgets(c); err != nil {
		return nil, err
	}
	out := &scaigrid.Embeddings{Model: m.Slug}
	tokens := 0
	for i, text := range in.Input {
		words := strings.Fields(strings.ToLower(text))
		out.Data = append(out.Data, scaigrid.Embedding{Index: i, Embedding: vector(words, size)})
		tokens += len(words)
	}
	out.Usage = tokenUsage(tokens, 0)
	s.bill(c, m, out.Usage, true)
	return out, nil
}

// vector has length 1, and lies nearer to those of strings that share more words,
// which is enough to test a search.
func vector(words []string, size int) []float64 {
	v := make([]float64, size)
	for _, word := range words {
		sum := fake.HashOf(word)
		v[binary.BigEndian.Uint64(sum[:])%uint64(size)]++
	}
	var squares float64
	for _, x := range v {
		squares += x * x
	}
	for i := range v {
		v[i] /= math.Sqrt(squares)
	}
	return v
}
