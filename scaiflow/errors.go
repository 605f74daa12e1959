package scaiflow

import (
	"cmp"
	"encoding/json"
)

// The published values of [scai.Error.Code]. Other errors have only a status.
const (
	// CodeCompileError is a 400 from a deploy: the graph does not compile.
	CodeCompileError = "compile_error"
	// CodeMissingGridCredentials is a 412 from a deploy: it needs the tenant's
	// ScaiGrid key, and there is none. See [Client.SetGridCredentials].
	CodeMissingGridCredentials = "missing_scaigrid_credentials"
	// CodeMissingCredentials is the same 412 from a lookup or a call about Cores.
	CodeMissingCredentials = "missing_credentials"
	// CodeQueueAuth is a 502 from a deploy: ScaiQueue rejected the credential.
	CodeQueueAuth = "scaiqueue_auth"
	// CodeQueueProvisionFailed is a 502 from a deploy: a queue could not be created.
	// The details "scope" and "queue" say which.
	CodeQueueProvisionFailed = "scaiqueue_provision_failed"
	// CodeCoreCreateFailed is a 502 from a deploy: ScaiGrid rejected the Core. The
	// detail "status" is ScaiGrid's.
	CodeCoreCreateFailed = "scaicore_create_failed"
)

// CompilerMessage is one reason why a graph does not compile.
type CompilerMessage string

// UnmarshalJSON accepts a string or an object with a "message" key, because the vendor does
// not publish the shape. Any other value is kept as its JSON text.
func (m *CompilerMessage) UnmarshalJSON(data []byte) error {
	var text string
	var object struct {
		Message string `json:"message"`
	}
	_ = json.Unmarshal(data, &text) // At most one of the two fits.
	_ = json.Unmarshal(data, &object)
	*m = CompilerMessage(cmp.Or(text, object.Message, string(data)))
	return nil
}
