package fakeflow

import (
	"cmp"
	"net/http"
	"slices"
	"strconv"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaiflow"
)

func (s *Server) compileFlow(c *call, in scaiflow.CompileFlowRequest) (*scaiflow.Compilation, error) {
	if err := fake.OneOf("format", in.Format, "", "yaml", "ir", "scai"); err != nil {
		return nil, err
	}
	if cmp.Or(in.Format, scaiflow.FormatYAML) != scaiflow.FormatYAML {
		const why = "The fake ScaiFlow compiles only to yaml: the layout of %s is not published"
		return nil, fake.Errorf(http.StatusNotImplemented, "", why, in.Format)
	}
	result := &scaiflow.Compilation{Format: scaiflow.FormatYAML}
	for _, message := range compileErrors(&in.Content, c.Strict) {
		result.Errors = append(result.Errors, scaiflow.CompilerMessage(message))
	}
	if len(result.Errors) > 0 {
		return result, nil
	}
	body, err := compile(&in.Content).yaml()
	if err != nil {
		return nil, err
	}
	result.Body = body
	return result, nil
}

// compileErrors are those of validation, or else those that only the compiler finds.
func compileErrors(g *scaiflow.Graph, strict bool) []string {
	f := validate(g)
	if messages := f.errors(); len(messages) > 0 {
		return messages
	}
	for _, node := range g.Nodes {
		if strict {
			f.checkNodeStrictly(node)
		}
		switch node.Type {
		case scaiflow.NodeTypeLLMGuarded, scaiflow.NodeTypeLLMFlexible:
			role := cmp.Or(node.Config.LLMRole, node.Config.Model)
			const why = "llm_role validation failed: node '%s': llm_role='%s' is not declared"
			f.require(declaresRole(g, role), place{}, why, node.ID, cmp.Or(role, "primary"))
		case scaiflow.NodeTypeLogicLoop:
			f.require(isBounded(node.Config), place{}, "while loop missing max_iterations")
		}
	}
	return f.errors()
}

// declaresRole takes an empty role to mean any model.
func declaresRole(g *scaiflow.Graph, role string) bool {
	return slices.ContainsFunc(g.Config.CoreIdentity.Models, func(m scaiflow.ModelRole) bool {
		return role == "" || m.Role == role
	})
}

func isBounded(loop scaiflow.NodeConfig) bool {
	// A limit such as 5.0 is no int in Go, and so is kept in Extra.
	asFloat, _ := strconv.ParseFloat(string(loop.Extra["max_iterations"]), 64)
	return loop.Style != "while" || loop.MaxIterations > 0 || asFloat > 0
}

// checkCompiles rejects a deploy or a publish if the graph does not compile.
func checkCompiles(g *scaiflow.Graph, strict bool) error {
	messages := compileErrors(g, strict)
	if len(messages) == 0 {
		return nil
	}
	e := fake.Errorf(http.StatusBadRequest, scaiflow.CodeCompileError, "The flow does not compile")
	e.Problems = convert(messages, func(m string) scai.Problem { return scai.Problem{Message: m} })
	return e
}
