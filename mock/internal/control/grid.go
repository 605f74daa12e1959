package control

import (
	"context"

	"github.com/scai-go/scai/mock"
)

type modelScript struct {
	Model   string             `json:"model"`
	Answers []mock.ModelAnswer `json:"answers"`
}

func (a *API) scriptModel(_ context.Context, in modelScript) (none, error) {
	return none{}, a.platform.ScriptModelAnswers(in.Model, in.Answers...)
}

type coreScript struct {
	Core    string            `json:"core"`
	Answers []mock.CoreAnswer `json:"answers"`
}

func (a *API) scriptCore(_ context.Context, in coreScript) (none, error) {
	return none{}, a.platform.ScriptCoreAnswers(in.Core, in.Answers...)
}
