package scaigrid

import (
	"cmp"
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
		if !sortByIndex(result.Data) {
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

// sortByIndex puts embeddings in the order of their inputs. It reports false if two have the same index.
func sortByIndex(embeddings []Embedding) bool {
	slices.SortFunc(embeddings, func(a, b Embedding) int { return cmp.Compare(a.Index, b.Index) })
	for i := 1; i < len(embeddings); i++ {
		if embeddings[i].Index == embeddings[i-1].Index {
			return false
		}
	}
	return true
}
