package fakesend_test

import (
	"strings"
	"testing"
	"time"

	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock/internal/contract"
	"github.com/scai-go/scai/scaisend"
)

func templated(id, data string) scaisend.SendMailRequest {
	in := mailTo(ann)
	in.Subject, in.Content, in.TemplateID, in.Personalizations[0].DynamicTemplateData = "", nil, id, []byte(data)
	return in
}

func TestATemplatesLife(t *testing.T) {
	p, ctx := contract.Start(t), t.Context()
	alice := p.Send("usr_alice")
	legacy := expect.Call(alice.CreateTemplate(ctx, scaisend.CreateTemplateRequest{Name: "old", Generation: "legacy"})).OK(t)
	id := expect.Call(alice.CreateTemplate(ctx, scaisend.CreateTemplateRequest{Name: "draft"})).OK(t).ID
	expect.Call(alice.UpdateTemplate(ctx, id, scaisend.UpdateTemplateRequest{Name: "old"})).Refused(t, 400, "")
	expect.Call(alice.UpdateTemplate(ctx, id, scaisend.UpdateTemplateRequest{Name: "welcome"})).OK(t)
	expect.Equal(t, expect.Call(alice.ListTemplates(ctx, &scaisend.ListTemplatesParams{Generations: []scaisend.Generation{"legacy"}})).OK(t), []scaisend.Template{*legacy})
	expect.Says(t, expect.Call(alice.SendMail(ctx, templated(legacy.ID, "{}"))).Err(), "template_id: The template_id must start with 'd-'")

	in := templated(id, `{"name": "Ann & Co"}`)
	expect.Says(t, expect.Call(alice.SendMail(ctx, in)).Err(), "no active version")
	for _, version := range []scaisend.CreateTemplateVersionRequest{
		{Name: "v1", Subject: "Old", Active: 1}, {Name: "v2", Subject: "Hi {{name}}", HTMLContent: "<p>Dear {{name}}&hellip;</p>", Active: 1}, {Name: "v3"},
	} {
		expect.Call(alice.CreateTemplateVersion(ctx, id, version)).OK(t)
	}
	expect.Call(alice.CreateTemplateVersion(ctx, id, scaisend.CreateTemplateVersionRequest{Name: "v4", Active: 2})).Refused(t, 400, "")
	versions, template := expect.Call(alice.ListTemplateVersions(ctx, id)).OK(t), expect.Call(alice.GetTemplate(ctx, id)).OK(t)
	expect.Equal(t, []int{versions[0].Active, versions[1].Active, versions[2].Active}, []int{0, 1, 0})
	expect.Equal(t, []any{template.Name, template.Versions}, []any{"welcome", versions})
	expect.Equal(t, *expect.Call(alice.GetTemplateVersion(ctx, id, versions[1].ID)).OK(t), versions[1])
	expect.Call(alice.GetTemplateVersion(ctx, legacy.ID, versions[1].ID)).Refused(t, 404, "")

	in.SendAt = p.Now().Add(time.Minute).Unix()
	send(t, alice, in)
	expect.OK(t, alice.DeleteTemplate(ctx, id))
	expect.Call(alice.SendMail(ctx, in)).Refused(t, 400, "")
	p.Advance(time.Minute)
	mail := p.Outbox(acme)[0]
	expect.Equal(t, []string{mail.Subject, mail.Text, mail.HTML}, []string{"Hi Ann & Co", "Dear Ann & Co…", "<p>Dear Ann &amp; Co&hellip;</p>"})
}

func TestRendering(t *testing.T) {
	p, ctx := contract.Start(t), t.Context()
	alice := p.Send("usr_alice")
	id := expect.Call(alice.CreateTemplate(ctx, scaisend.CreateTemplateRequest{Name: "test"})).OK(t).ID
	const data = `{"tag": "<b>", "n": 12345678901234567890, "zero": 0, "no": false, "none": [], "user": {"name": "Ann"}, "items": [{"sku": "a"}, {"sku": "b"}], "list": [1, 2]}`
	render := func(source string) *scaisend.Message {
		expect.Call(alice.CreateTemplateVersion(ctx, id, scaisend.CreateTemplateVersionRequest{Name: "v", Subject: "s", PlainContent: "-", HTMLContent: source, Active: 1})).OK(t)
		return expect.Call(alice.GetMessage(ctx, send(t, alice, templated(id, data)))).OK(t)
	}
	for source, want := range map[string]string{
		"{{tag}} {{{tag}}} {{ n }} {{user.name}}{{missing}}{{tag.x}}{{! a }}{{!-- }} --}}":     "&lt;b&gt; <b> 12345678901234567890 Ann",
		"{{#if user}}y{{else}}n{{/if}}{{#if zero}}y{{else}}n{{/if}}{{#unless no}}u{{/unless}}": "ynu",
		"{{#each items}}{{sku}}{{this.sku}}{{user.name}} {{/each}}":                            "aaAnn bbAnn ",
		"{{#each list}}{{this}}{{/each}}{{#each none}}x{{else}}empty{{/each}}":                 "12empty",
		"{{#with user}}{{name}}{{/with}}{{#each user}}{{this}}{{/each}}":                       "AnnAnn",
		"{{#list}}{{.}}{{/list}}{{#user}}{{name}}{{/user}}{{^none}}!{{/none}}":                 "12Ann!",
	} {
		expect.Equal(t, render(source).ErrorMessage, "")
		outbox := p.Outbox(acme)
		expect.Equal(t, outbox[len(outbox)-1].HTML, want)
	}
	for source, want := range map[string]string{
		"{{#if user}}": "is not closed", "{{#if user}}{{/each}}": "is not closed", "{{/if}}": "outside a block",
		"{{formatDate n}}": "does not know {{formatDate n}}", "{{}}": "does not know",
		strings.Repeat("{{#list}}", 30) + strings.Repeat("{{/list}}", 30): "too large", strings.Repeat("{{#a}}", 100): "too large",
	} {
		message := render(source)
		expect.Equal(t, message.Status, "failed")
		expect.Contains(t, message.ErrorMessage, want)
	}
}
