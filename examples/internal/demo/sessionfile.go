package demo

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/scai-go/scai"
)

// SessionFile is a [scai.SessionStore] in the file with this path. It has no lock, so only
// one process may use it at a time.
type SessionFile string

// Load reads the tokens.
func (f SessionFile) Load(context.Context) (scai.Tokens, error) {
	data, err := os.ReadFile(string(f))
	if err != nil {
		return scai.Tokens{}, err
	}
	var tokens scai.Tokens
	if json.Unmarshal(data, &tokens) != nil { // Its error could quote a token.
		return scai.Tokens{}, fmt.Errorf("%s does not hold a session; make one with examples/login -save", f)
	}
	return tokens, nil
}

// Save replaces the file in one step, with one that only its owner can read.
func (f SessionFile) Save(_ context.Context, tokens scai.Tokens) error {
	data, err := json.Marshal(tokens)
	if err != nil {
		return err
	}
	next, err := os.CreateTemp(filepath.Dir(string(f)), ".session-*")
	if err != nil {
		return err
	}
	_, err = next.Write(data)
	if err = errors.Join(err, next.Close()); err == nil {
		err = os.Rename(next.Name(), string(f))
	}
	if err != nil {
		return errors.Join(err, os.Remove(next.Name()))
	}
	return nil
}
