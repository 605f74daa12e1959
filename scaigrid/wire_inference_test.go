package scaigrid_test

import (
	"testing"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/scaigrid"
)

func TestImagesOnTheWire(t *testing.T) {
	grid, sent := script(t,
		`200 {"data":{"data":[{"url":"https://a.example/1","revised_prompt":"A red fox"},{"b64_json":"AA=="}]}}`,
		`200 {"data":{"data":[]}}`)
	request := scaigrid.GenerateImagesRequest{Model: "openai/dall-e-3", Prompt: "fox", N: 2, Quality: "hd"}
	expect.Equal(t, expect.Call(grid.GenerateImages(t.Context(), request)).OK(t).Data,
		[]scaigrid.Image{{URL: "https://a.example/1", RevisedPrompt: "A red fox"}, {Base64: "AA=="}})
	expect.Equal(t, (*sent)[0],
		`POST /v1/inference/images/generate Bearer tok {"model":"openai/dall-e-3","n":2,"prompt":"fox","quality":"hd"}`)
	expect.Call(grid.GenerateImages(t.Context(), request)).Refused(t, 200, scai.CodeUnexpectedReply)
}

func TestSessionsOnTheWire(t *testing.T) {
	grid, sent := script(t,
		`201 {"data":{"id":"sess_1"}}`,
		answering(`{"content":"Bern."}`),
		"200 "+piece("Be")+piece("rn.")+done,
		`200 {"data":{"id":"sess_1","messages":[{"role":"user","content":"Capital?","id":"msg_1"}]}}`,
		`200 {"data":{"items":[{"id":"sess_1"}]}}`,
		`204 `)
	ctx := t.Context()
	create := scaigrid.CreateSessionRequest{Model: "m", SystemPrompt: "Be brief."}
	id := expect.Call(grid.CreateSession(ctx, create)).OK(t).ID
	message := scaigrid.SendSessionMessageRequest{Content: "Capital?"}
	expect.Equal(t, expect.Call(grid.SendSessionMessage(ctx, id, message)).OK(t).Text(), "Bern.")
	expect.Equal(t, expect.Call(scaigrid.CollectChat(grid.StreamSessionMessage(ctx, id, message))).OK(t).Text(), "Bern.")
	expect.Equal(t, expect.Call(grid.GetSession(ctx, id)).OK(t).Messages[0].Content, "Capital?")
	wholeTenant := &scaigrid.ListSessionsParams{Scope: "tenant"}
	expect.Equal(t, expect.All(grid.AllSessions(ctx, wholeTenant)).OK(t), []scaigrid.Session{{ID: id}})
	expect.Equal(t, expect.Call(grid.UpdateSession(ctx, id, scaigrid.UpdateSessionRequest{Title: new("")})).OK(t).ID, id)
	expect.OK(t, grid.DeleteSession(ctx, id))
	expect.Equal(t, *sent, []string{
		`POST /v1/sessions Bearer tok {"model":"m","system_prompt":"Be brief."}`,
		`POST /v1/sessions/sess_1/messages Bearer tok {"content":"Capital?"}`,
		`POST /v1/sessions/sess_1/messages Bearer tok {"content":"Capital?","stream":true}`,
		`GET /v1/sessions/sess_1 Bearer tok`,
		`GET /v1/sessions?scope=tenant Bearer tok`,
		`PATCH /v1/sessions/sess_1 Bearer tok {"title":""}`,
		`DELETE /v1/sessions/sess_1 Bearer tok`,
	})
}
