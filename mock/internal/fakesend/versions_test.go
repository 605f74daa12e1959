package fakesend_test

import (
	"encoding/json"
	"testing"

	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/mock/internal/contract"
	"github.com/scai-go/scai/mock/world"
	"github.com/scai-go/scai/scaisend"
)

func TestChangingAndDeletingVersions(t *testing.T) {
	p := contract.Start(t)
	ctx := t.Context()
	alice := p.Send("usr_alice")
	id := expect.Call(alice.CreateTemplate(ctx, scaisend.CreateTemplateRequest{Name: "t"})).OK(t).ID
	request := scaisend.CreateTemplateVersionRequest{Name: "v", HTMLContent: "<p>Old</p>", Active: 1}
	first := expect.Call(alice.CreateTemplateVersion(ctx, id, request)).OK(t).ID
	second := expect.Call(alice.CreateTemplateVersion(ctx, id, request)).OK(t).ID
	expect.Refused(t, alice.DeleteTemplateVersion(ctx, id, second), 400, "")

	change := scaisend.UpdateTemplateVersionRequest{HTMLContent: new("<p>New</p>"), Active: new(2)}
	expect.Call(alice.UpdateTemplateVersion(ctx, id, first, change)).Refused(t, 400, "")
	change.Active = new(1)
	expect.Equal(t, expect.Call(alice.UpdateTemplateVersion(ctx, id, first, change)).OK(t).PlainContent, "New")

	expect.OK(t, alice.DeleteTemplateVersion(ctx, id, second))
	expect.Call(alice.GetTemplateVersion(ctx, id, second)).Refused(t, 404, "")
	expect.Equal(t, len(expect.Call(alice.ListTemplateVersions(ctx, id)).OK(t)), 1)
}

func TestMustacheOnlyRefusesHandlebarsHelpers(t *testing.T) {
	strict := world.Default()
	strict.Send.MustacheOnly = true
	p := contract.Start(t, mock.WithWorld(strict))
	ctx := t.Context()
	alice := p.Send("usr_alice")
	for source, want := range map[string]string{
		"{{#items}}{{.}}{{this}}{{else}}{{/items}}{{^none}}!{{/none}}": "ab!",
		"{{#if items}}x{{/if}}":          "failed",
		"{{#each items}}x{{/each}}":      "failed",
		"{{items.length}}":               "failed",
		"{{#items}}{{@index}}{{/items}}": "failed",
		"{{items}} {{items.1}}":          "['a', 'b'] b",
	} {
		in := mailTo(ann)
		in.Content = nil
		in.Personalizations[0].DynamicTemplateData = json.RawMessage(`{"items":["a","b"]}`)
		in.TemplateID = expect.Call(alice.CreateTemplate(ctx, scaisend.CreateTemplateRequest{Name: source})).OK(t).ID
		version := scaisend.CreateTemplateVersionRequest{Name: "v", PlainContent: source, Active: 1}
		expect.Call(alice.CreateTemplateVersion(ctx, in.TemplateID, version)).OK(t)

		message := expect.Call(alice.GetMessage(ctx, send(t, alice, in))).OK(t)
		if want == "failed" {
			expect.Contains(t, message.ErrorMessage, "not Mustache")
		} else {
			expect.Equal(t, message.PlainContent, want)
		}
	}
}

func TestDerivedTextIsWhatAReaderSees(t *testing.T) {
	alice := contract.Start(t).Send("usr_alice")
	id := expect.Call(alice.CreateTemplate(t.Context(), scaisend.CreateTemplateRequest{Name: "t"})).OK(t).ID
	const page = `<head><title>Tab</title><STYLE media="all">p > b { color: red }
		</STYLE><script>if (1 < 2) {}</script></head><!-- a > b --><p>Hello</p>`
	version := scaisend.CreateTemplateVersionRequest{Name: "v", HTMLContent: page}
	expect.Equal(t, expect.Call(alice.CreateTemplateVersion(t.Context(), id, version)).OK(t).PlainContent, "Hello")
}
