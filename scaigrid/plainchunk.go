package scaigrid

import (
	"bytes"
	"encoding/json"
	"strconv"
	"unicode/utf8"
)

// readPlainChunk reads the kind of chunk that nearly all of a stream consists of, one choice
// with a piece of text, in under half the time that encoding/json takes. It reports false for
// anything else, which is then decoded in the usual way.
func readPlainChunk(data []byte) (ChatChunk, bool) {
	var chunk ChatChunk
	if !json.Valid(data) {
		return chunk, false
	}
	s := scanner{rest: data}
	ok := s.object(func(key []byte) bool {
		switch string(key) {
		case "id":
			return s.text(&chunk.ID)
		case "model":
			return s.text(&chunk.Model)
		case "choices":
			isRepeated := chunk.Choices != nil
			chunk.Choices = make([]ChatChunkChoice, 1)
			return !isRepeated && s.take("[") && s.choice(&chunk.Choices[0]) && s.take("]")
		case "usage", "error":
			return s.take("null")
		}
		return s.skip()
	})
	return chunk, ok && chunk.Text() != "" && chunk.Choices[0].FinishReason != errorWord
}

// scanner walks over JSON that is known to be valid. A method that reports false has met
// something that is not plain, and leaves the scanner of no further use.
type scanner struct{ rest []byte }

func (s *scanner) choice(choice *ChatChunkChoice) bool {
	return s.object(func(key []byte) bool {
		switch string(key) {
		case "index":
			index, err := strconv.Atoi(string(s.scalar()))
			choice.Index = index
			return err == nil
		case "delta":
			return choice.Delta.Content == "" && s.delta(&choice.Delta)
		case "finish_reason":
			return s.take("null") || s.text(&choice.FinishReason)
		case "error":
			return s.take("null")
		}
		return s.skip()
	})
}

// delta refuses any key but the text's, which the message would have to keep.
func (s *scanner) delta(delta *ChatMessage) bool {
	ok := s.object(func(key []byte) bool {
		switch string(key) {
		case "content":
			return s.text(&delta.Content)
		case "role":
			return s.text((*string)(&delta.Role)) && delta.Role != ""
		}
		return false
	})
	return ok && delta.Content != ""
}

// object has member read the value of each key. It takes only keys in snake case, since
// encoding/json matches a field by other spellings too.
func (s *scanner) object(member func(key []byte) bool) bool {
	if !s.take("{") {
		return false
	}
	for s.take(`"`) {
		length := 0
		for c := s.rest[0]; 'a' <= c && c <= 'z' || c == '_'; c = s.rest[length] {
			length++
		}
		key := s.rest[:length]
		s.rest = s.rest[length:]
		if s.rest[0] != '"' || !s.take(`"`) || !s.take(":") || !member(key) {
			return false
		}
		s.take(",")
	}
	return s.take("}")
}

func (s *scanner) text(target *string) bool {
	quoted := s.scalar()
	switch {
	case quoted == nil || quoted[0] != '"':
		return false
	case bytes.IndexByte(quoted, '\\') < 0 && utf8.Valid(quoted):
		*target = string(quoted[1 : len(quoted)-1])
		return true
	}
	var unescaped string
	err := json.Unmarshal(quoted, &unescaped)
	*target = unescaped
	return err == nil
}

// skip moves past a scalar that says nothing of a failure.
func (s *scanner) skip() bool {
	value := s.scalar()
	return value != nil && string(value) != `"error"`
}

// scalar returns the next value as it is written, or nil if that is an object or a list.
func (s *scanner) scalar() []byte {
	s.skipSpace()
	var length int
	switch s.rest[0] {
	case '{', '[':
		return nil
	case '"':
		length = quotedLength(s.rest)
	default:
		length = bytes.IndexAny(s.rest, ",}")
	}
	value := s.rest[:length]
	s.rest = s.rest[length:]
	return value
}

// quotedLength counts the bytes of the string that data starts with, both quotes included.
func quotedLength(data []byte) int {
	i := 1
	for data[i] != '"' {
		if data[i] == '\\' {
			i++
		}
		i++
	}
	return i + 1
}

// take moves past a token if that comes next.
func (s *scanner) take(token string) bool {
	s.skipSpace()
	rest, found := bytes.CutPrefix(s.rest, []byte(token))
	s.rest = rest
	return found
}

func (s *scanner) skipSpace() {
	for len(s.rest) > 0 && s.rest[0] <= ' ' {
		s.rest = s.rest[1:]
	}
}
