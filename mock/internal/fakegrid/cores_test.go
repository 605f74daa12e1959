package fakegrid_test

import (
	"encoding/json"
	"testing"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/scaigrid"
)

var program = json.RawMessage(`{"flows":[]}`)

func TestACoreFromCreationToItsEvents(t *testing.T) {
	p := start(t)
	bob, bot, ctx := p.Grid("usr_bob"), bearing(t, p, botKey(p)), t.Context()
	core := expect.Call(bob.CreateCore(ctx, scaigrid.CreateCoreRequest{Name: "Nightly note!"})).OK(t)
	expect.Equal(t, core, &scaigrid.Core{
		ID:              core.ID,
		TenantID:        "tnt_acme",
		Name:            "Nightly note!",
		Slug:            "nightly-note",
		Status:          "created",
		IdentityMode:    "service_account",
		RuntimeMode:     "event_driven",
		ConcurrencyMode: "stateless",
		CheckpointMode:  "auto",
		PrivilegeLevel:  "standard",
		Source:          json.RawMessage("{}"),
		Plugins:         []json.RawMessage{},
		CreatedBy:       "usr_bob",
		UpdatedBy:       "usr_bob",
		CreatedAt:       core.CreatedAt,
		UpdatedAt:       core.CreatedAt,
	})
	input := scaigrid.InvokeCoreRequest{Input: json.RawMessage(`{"n":1}`)}
	expect.Call(bob.InvokeCore(ctx, core.ID, input)).Refused(t, 409, "INVALID_CORE_STATE")
	expect.Call(bob.StartCore(ctx, core.ID)).Refused(t, 422, "INVALID_SOURCE_IR")
	expect.Equal(t, expect.Call(bob.GetCore(ctx, core.ID)).OK(t).Status, scaigrid.CoreStatusError)

	core = expect.Call(bot.UpdateCore(ctx, core.ID, scaigrid.UpdateCoreRequest{Name: new("Other"), Source: program})).OK(t)
	expect.Equal(t, []string{core.Slug, core.CreatedBy, core.UpdatedBy},
		[]string{"nightly-note", "usr_bob", "usr_acme_bot"})
	expect.Equal(t, expect.Call(bob.StartCore(ctx, core.ID)).OK(t).Status, scaigrid.CoreStatusRunning)
	expect.Call(bob.StartCore(ctx, core.ID)).Refused(t, 409, "INVALID_CORE_STATE")

	run := expect.Call(bot.InvokeCore(ctx, core.ID, input)).OK(t)
	expect.Equal(t, run.Output, input.Input)
	oneAPage := &scaigrid.ListCoreEventsParams{CoreID: core.ID, Limit: 1}
	events := expect.All(p.Grid("usr_carol").AllCoreEvents(ctx, oneAPage)).OK(t)
	expect.Equal(t, each(events, func(e scaigrid.CoreEvent) string {
		return e.Type + " " + string(expect.Call(json.Marshal(e.Payload)).OK(t))
	}), []string{
		`scaicore.runtime.invocation.started {"execution_id":"` + run.ExecutionID + `","input":{"n":1},"node_id":null}`,
		`scaicore.runtime.invocation.completed ` +
			`{"duration_ms":0,"execution_id":"` + run.ExecutionID + `","node_id":null,"output":{"n":1}}`,
	})
	expect.Equal(t, len(expect.All(bob.AllCoreEvents(ctx, &scaigrid.ListCoreEventsParams{CoreID: "core_other"})).OK(t)), 0)
	expect.Equal(t, len(expect.All(p.Grid("usr_dave").AllCoreEvents(ctx, nil)).OK(t)), 0)
}

func TestAPublishedCoreIsAModelOfItsTenant(t *testing.T) {
	p := start(t)
	bob, dave, ctx := p.Grid("usr_bob"), p.Grid("usr_dave"), t.Context()
	forged := scaigrid.CreateCoreRequest{
		Name:     "Helper",
		Source:   program,
		Metadata: scaigrid.CoreMetadata{Published: true},
	}
	id := expect.Call(bob.CreateCore(ctx, forged)).OK(t).ID
	inGroup := scaigrid.PublishCoreRequest{GroupIDs: []string{"mg_1"}}
	published := expect.Call(bob.PublishCore(ctx, id, inGroup)).OK(t).Metadata
	expect.Equal(t, published.PublishedSlug, "scaicore/acme/helper")
	expect.Call(bob.PublishCore(ctx, id, scaigrid.PublishCoreRequest{})).Refused(t, 400, invalid)
	metadata := scaigrid.CoreMetadata{Description: "Helps", Extra: map[string]json.RawMessage{"own": json.RawMessage("1")}}
	core := expect.Call(bob.UpdateCore(ctx, id, scaigrid.UpdateCoreRequest{Metadata: &metadata})).OK(t)
	metadata.Published = true
	metadata.PublishedSlug = published.PublishedSlug
	metadata.PublishedModelID = published.PublishedModelID
	metadata.PublishedBackendID = published.PublishedBackendID
	expect.Equal(t, core.Metadata, metadata)

	question := ask("hi")
	question.Model = published.PublishedSlug
	expect.Call(bob.Chat(ctx, question)).Refused(t, 503, "MODEL_UNAVAILABLE")
	expect.Call(bob.StartCore(ctx, id)).OK(t)
	expect.Equal(t, expect.Call(bob.Chat(ctx, question)).OK(t).Text(), "You said: hi")
	expect.All(bob.StreamChat(ctx, question)).Refused(t, 422, invalid)
	expect.Equal(t, expect.Call(bob.GetModel(ctx, published.PublishedSlug)).OK(t).DisplayName, "Helper")
	expect.Call(dave.Chat(ctx, question)).Refused(t, 404, "MODEL_NOT_FOUND")
	expect.Equal(t, len(expect.All(dave.AllModels(ctx, nil)).OK(t))+1, len(expect.All(bob.AllModels(ctx, nil)).OK(t)))
}

func TestCoresAreCheckedAndKeptToTheirTenant(t *testing.T) {
	p := start(t)
	bob, dave, ctx := p.Grid("usr_bob"), p.Grid("usr_dave"), t.Context()
	for field, request := range map[string]scaigrid.CreateCoreRequest{
		"name":             {Name: " "},
		"runtime_mode":     {Name: "a", RuntimeMode: "fast"},
		"entity_key_field": {Name: "a", ConcurrencyMode: "entity"},
		"source":           {Name: "a", Source: json.RawMessage("[]")},
		"avatar_b64":       {Name: "a", AvatarB64: "?"},
		"environment":      {Name: "a", Environment: scaigrid.Environment{Secret: scai.NewSecret("[]")}},
	} {
		expect.Equal(t, expect.Call(bob.CreateCore(ctx, request)).Refused(t, 422, invalid).Problems[0].Field, field)
	}
	request := scaigrid.CreateCoreRequest{Name: "a"}
	core := expect.Call(bob.CreateCore(ctx, request)).OK(t)
	twin := expect.Call(bob.CreateCore(ctx, request)).OK(t)
	expect.Equal(t, twin.Slug, "a-2")
	unnamed := scaigrid.UpdateCoreRequest{Name: new(""), Source: program}
	expect.Call(bob.UpdateCore(ctx, core.ID, unnamed)).Refused(t, 422, invalid)
	expect.Call(dave.CreateCore(ctx, request)).OK(t)
	expect.Call(dave.GetCore(ctx, core.ID)).Refused(t, 404, "CORE_NOT_FOUND")
	expect.Call(p.Grid("usr_carol").StartCore(ctx, core.ID)).Refused(t, 403, denied)
	expect.Equal(t, expect.All(bob.AllCores(ctx, nil)).OK(t), []scaigrid.Core{*core, *twin})
}

func TestAnEnvironmentStaysUntilItIsReplaced(t *testing.T) {
	bob, ctx := start(t).Grid("usr_bob"), t.Context()
	first := scaigrid.Environment{Secret: scai.NewSecret(`{"A":"b"}`)}
	empty := scaigrid.Environment{Secret: scai.NewSecret("{}")}
	id := expect.Call(bob.CreateCore(ctx, scaigrid.CreateCoreRequest{Name: "a", Environment: first})).OK(t).ID
	renamed := expect.Call(bob.UpdateCore(ctx, id, scaigrid.UpdateCoreRequest{Name: new("b")})).OK(t)
	expect.Equal(t, renamed.Environment, first)
	emptied := expect.Call(bob.UpdateCore(ctx, id, scaigrid.UpdateCoreRequest{Environment: empty})).OK(t)
	expect.Equal(t, emptied.Environment, empty)
}

func TestAChatWithAnUnscriptedCoreIsARun(t *testing.T) {
	bob, ctx := start(t).Grid("usr_bob"), t.Context()
	reply := expect.Call(bob.Chat(ctx, askCore(t, bob, scaigrid.RuntimeModeModel))).OK(t)
	expect.Equal(t, reply.Choices[0].Message.Content, "You said: Hi")
	events := expect.All(bob.AllCoreEvents(ctx, nil)).OK(t)
	expect.Equal(t, each(events, func(e scaigrid.CoreEvent) string { return e.Type }),
		[]string{"scaicore.runtime.invocation.started", "scaicore.runtime.invocation.completed"})
	expect.Contains(t, string(events[0].Payload.Input), `"message":"Hi"`)
	expect.Equal(t, string(events[1].Payload.Output), `{"response":"You said: Hi"}`)
}
