package fakeflow_test

import (
	"testing"

	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/mock/internal/contract"
	"github.com/scai-go/scai/scaiflow"
	"github.com/scai-go/scai/scaigrid"
)

func TestStrictRefusesAScheduleThatDoesNotExist(t *testing.T) {
	bob := contract.Start(t, mock.Strict()).Flow("usr_bob")
	deployed(t, bob, scheduled("0 9 * * 7", "Europe/Zurich"))
	deploy(t, bob, save(t, bob, scheduled("61 9 * * *", ""))).Refused(t, 400, "compile_error")
	deploy(t, bob, save(t, bob, scheduled("0 9 * * *", "Mars/Olympus"))).Refused(t, 400, "compile_error")
}

func TestAPublishedFlowTakesChatCallsUnderStrict(t *testing.T) {
	for name, deploys := range map[string][]bool{"at once": {true}, "by a later deploy": {false, true}} {
		t.Run(name, func(t *testing.T) {
			p := contract.Start(t, mock.Strict())
			bob := p.Flow("usr_bob")
			flowID := save(t, bob, nightly("Note"))
			for _, publish := range deploys {
				expect.Call(bob.DeployFlow(t.Context(), flowID, scaiflow.DeployFlowRequest{PublishAsModel: &publish})).OK(t)
			}
			chat := scaigrid.ChatRequest{Model: "scaicore/acme/note"}
			chat.Messages = []scaigrid.ChatMessage{{Role: "user", Content: "Hi"}}
			expect.Call(p.Grid("usr_bob").Chat(t.Context(), chat)).OK(t)
		})
	}
}

func TestNodesThatOnlyStrictDoesNotCompile(t *testing.T) {
	answering := func(schema string) scaiflow.Node {
		config := scaiflow.NodeConfig{Goal: "Sort.", OutputSchema: []byte(schema)}
		return scaiflow.Node{Type: scaiflow.NodeTypeLLMFlexible, Config: config}
	}
	calling := func(target string) scaiflow.Node {
		return scaiflow.Node{Type: scaiflow.NodeTypeSubflowCall, Config: scaiflow.NodeConfig{Target: target}}
	}
	for name, test := range map[string]struct{ good, bad scaiflow.Node }{
		"JSON Schema":      {answering(`{"kind":"enum[a, b]"}`), answering(`{"type":"object","properties":{}}`)},
		"a bare Core name": {calling("core://acme/greeter"), calling("greeter")},
	} {
		t.Run(name, func(t *testing.T) {
			graph := func(node scaiflow.Node) scaiflow.Graph {
				return scaiflow.NewGraph("a", "openai/gpt-4o", scaiflow.Node{Type: scaiflow.NodeTypeEntryAPI}, node)
			}
			lax, strict := contract.Start(t).Flow("usr_bob"), contract.Start(t, mock.Strict()).Flow("usr_bob")
			deployed(t, lax, graph(test.bad))
			deployed(t, strict, graph(test.good))
			deploy(t, strict, save(t, strict, graph(test.bad))).Refused(t, 400, "compile_error")
		})
	}
}
