package scaigrid

import (
	"slices"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/decode"
)

// checkResult reports a reply that lacks its main result, where no single field is essential.
func checkResult(result any, judge decode.Judge) error {
	missing := func(field, expected string) error {
		return judge(scai.Drift{Field: field, Expected: expected, Got: "nothing", Fatal: true})
	}
	switch result := result.(type) {
	case *Invocation:
		if result.CheckpointID == "" {
			return decode.CheckRun(result.Status, result.Output, judge)
		}
	case *ChatCompletion:
		if slices.ContainsFunc(result.Choices, lacksContent) {
			return missing("choices[].message.content", "string")
		}
	case *Images:
		if slices.ContainsFunc(result.Data, func(image Image) bool { return image.URL == "" && image.Base64 == "" }) {
			return missing("data[].url", "string")
		}
	case *Embeddings:
		if !hasDistinctIndexes(result.Data) {
			return missing("data[].index", "a different integer for each input")
		}
	}
	return nil
}

// lacksContent reports whether a message has no content key, and nothing in its place.
func lacksContent(choice ChatChoice) bool {
	message := choice.Message
	content, isKept := message.Extra[contentKey]
	return isKept && content == nil && len(message.ToolCalls) == 0
}

func hasDistinctIndexes(embeddings []Embedding) bool {
	seen := map[int]bool{}
	for _, embedding := range embeddings {
		seen[embedding.Index] = true
	}
	return len(seen) == len(embeddings)
}
