package scaiflow

import (
	"github.com/scai-go/scai/internal/decode"
)

// checkResult reports a reply that lacks its main result, where no single field is essential.
func checkResult(result any, judge decode.Judge) error {
	if run, ok := result.(*Invocation); ok {
		return decode.CheckRun(run.Status, run.Output, judge)
	}
	return nil
}
