package fakegrid

import (
	"context"
	"encoding/json"
	"fmt"

	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/mock/internal/sample"
	"github.com/scai-go/scai/scaigrid"
)

type responseFormat struct {
	Type       string `json:"type,omitzero"`
	JSONSchema struct {
		Schema json.RawMessage `json:"schema,omitzero"`
	} `json:"json_schema,omitzero"`
}

// tool is an entry of tools, or a reference to one in tool_choice.
type tool struct {
	Function struct {
		Name       string          `json:"name"`
		Parameters json.RawMessage `json:"parameters"`
	} `json:"function"`
}

// defaultOpenAIScript is what a model with no script does in OpenAI's dialect. It calls
// a tool only if it is forced to, and else echoes, as JSON if that is asked for.
func defaultOpenAIScript(in scaigrid.ChatRequest, format responseFormat) (Script, error) {
	if err := fake.OneOf("response_format.type", format.Type, "", "text", "json_object", "json_schema"); err != nil {
		return nil, err
	}
	forced, err := forcedTool(in)
	if err != nil {
		return nil, err
	}
	return func(_ context.Context, prompt Prompt, out *Writer) error {
		if forced != nil {
			arguments, err := fitSchema("tools", forced.Function.Parameters)
			if err != nil {
				return err
			}
			out.CallTool("", forced.Function.Name, arguments)
			return nil
		}
		text, err := format.answer(prompt)
		if err != nil {
			return err
		}
		out.SayWords(text)
		return nil
	}, nil
}

func (f responseFormat) answer(prompt Prompt) (string, error) {
	switch f.Type {
	case "json_object":
		return string(encode(fake.Object{"response": echoText(prompt)})), nil
	case "json_schema":
		return fitSchema("response_format", f.JSONSchema.Schema)
	}
	return echoText(prompt), nil
}

func fitSchema(field string, schema json.RawMessage) (string, error) {
	if omitNull(schema) == nil {
		return "{}", nil
	}
	value, err := sample.JSON(schema)
	if err != nil {
		return "", fake.Invalid(field, "has a schema that the fake cannot fill (%v); script the model", err)
	}
	return string(value), nil
}

// forcedTool returns the tool that tool_choice forces, or nil. Where any of several
// would do, it is the first.
func forcedTool(in scaigrid.ChatRequest) (*tool, error) {
	name, forced, err := readToolChoice(omitNull(in.ToolChoice))
	if err != nil || !forced {
		return nil, err
	}
	for i, raw := range in.Tools {
		var offered tool
		if json.Unmarshal(raw, &offered) != nil {
			return nil, fake.Invalid(fmt.Sprint("tools.", i), "is not a tool")
		}
		if offered.Function.Name != "" && fake.Is(name, offered.Function.Name) {
			return &offered, nil
		}
	}
	return nil, fake.Invalid("tool_choice", "asks for a function that is not among the tools")
}

// readToolChoice returns an empty name if any tool will do.
func readToolChoice(choice json.RawMessage) (name string, forced bool, err error) {
	if choice == nil {
		return "", false, nil
	}
	var mode string
	if json.Unmarshal(choice, &mode) == nil {
		return "", mode == "required", fake.OneOf("tool_choice", mode, "none", "auto", "required")
	}
	var object struct {
		tool
		Allowed struct {
			Mode  string `json:"mode"`
			Tools []tool `json:"tools"`
		} `json:"allowed_tools"`
	}
	readable := json.Unmarshal(choice, &object) == nil
	switch {
	case readable && object.Function.Name != "":
		return object.Function.Name, true, nil
	case readable && len(object.Allowed.Tools) > 0:
		return object.Allowed.Tools[0].Function.Name, object.Allowed.Mode == "required", nil
	}
	return "", false, fake.Invalid("tool_choice", "must be a string, or an object that names a function")
}
