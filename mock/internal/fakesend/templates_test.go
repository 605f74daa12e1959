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
	in.Subject = ""
	in.Content = nil
	in.TemplateID = id
	in.Personalizations[0].DynamicTemplateData = []byte(data)
	return in
}

func TestATemplatesLife(t *testing.T) {
	p := contract.Start(t)
	ctx := t.Context()
	alice := p.Send("usr_alice")
	old := scaisend.CreateTemplateRequest{Name: "old", Generation: "legacy"}
	legacy := expect.Call(alice.CreateTemplate(ctx, old)).OK(t)
	id := expect.Call(alice.CreateTemplate(ctx, scaisend.CreateTemplateRequest{Name: "draft"})).OK(t).ID
	expect.Call(alice.UpdateTemplate(ctx, id, scaisend.UpdateTemplateRequest{Name: "old"})).Refused(t, 400, "")
	expect.Call(alice.UpdateTemplate(ctx, id, scaisend.UpdateTemplateRequest{Name: "welcome"})).OK(t)

	onlyLegacy := &scaisend.ListTemplatesParams{Generations: []scaisend.Generation{"legacy"}}
	expect.Equal(t, expect.Call(alice.ListTemplates(ctx, onlyLegacy)).OK(t), []scaisend.Template{*legacy})
	_, err := alice.SendMail(ctx, templated(legacy.ID, "{}"))
	expect.Says(t, err, "template_id: The template_id must start with 'd-'")

	in := templated(id, `{"name": "Ann & Co"}`)
	expect.Says(t, expect.Call(alice.SendMail(ctx, in)).Err(), "no active version")
	for _, version := range []scaisend.CreateTemplateVersionRequest{
		{Name: "v1", Subject: "Old", Active: 1},
		{Name: "v2", Subject: "Hi {{name}}", HTMLContent: "<p>Dear {{name}}&hellip;</p>", Active: 1},
		{Name: "v3"},
	} {
		expect.Call(alice.CreateTemplateVersion(ctx, id, version)).OK(t)
	}
	badFlag := scaisend.CreateTemplateVersionRequest{Name: "v4", Active: 2}
	expect.Call(alice.CreateTemplateVersion(ctx, id, badFlag)).Refused(t, 400, "")

	versions := expect.Call(alice.ListTemplateVersions(ctx, id)).OK(t)
	template := expect.Call(alice.GetTemplate(ctx, id)).OK(t)
	expect.Equal(t, versions[0].Active, 0)
	expect.Equal(t, versions[1].Active, 1)
	expect.Equal(t, versions[2].Active, 0)
	expect.Equal(t, template.Name, "welcome")
	expect.Equal(t, template.Versions, versions)
	expect.Equal(t, *expect.Call(alice.GetTemplateVersion(ctx, id, versions[1].ID)).OK(t), versions[1])
	expect.Call(alice.GetTemplateVersion(ctx, legacy.ID, versions[1].ID)).Refused(t, 404, "")

	in.SendAt = p.Now().Add(time.Minute).Unix()
	send(t, alice, in)
	expect.OK(t, alice.DeleteTemplate(ctx, id))
	expect.Call(alice.SendMail(ctx, in)).Refused(t, 400, "")
	p.Advance(time.Minute)
	mail := p.Outbox(acme)[0]
	expect.Equal(t, mail.Subject, "Hi Ann & Co")
	expect.Equal(t, mail.Text, "Dear Ann & Co…")
	expect.Equal(t, mail.HTML, "<p>Dear Ann &amp; Co&hellip;</p>")
}

func TestRendering(t *testing.T) {
	p := contract.Start(t)
	ctx := t.Context()
	alice := p.Send("usr_alice")
	id := expect.Call(alice.CreateTemplate(ctx, scaisend.CreateTemplateRequest{Name: "test"})).OK(t).ID
	const data = `{
		"tag": "<b>",
		"n": 12345678901234567890,
		"zero": 0,
		"no": false,
		"none": [],
		"user": {"name": "Ann"},
		"items": [{"sku": "a"}, {"sku": "b"}],
		"list": [1, 2]
	}`
	render := func(source string) *scaisend.Message {
		expect.Call(alice.CreateTemplateVersion(ctx, id, scaisend.CreateTemplateVersionRequest{
			Name:         "v",
			Subject:      "s",
			PlainContent: "-",
			HTMLContent:  source,
			Active:       1,
		})).OK(t)
		messageID := send(t, alice, templated(id, data))
		return expect.Call(alice.GetMessage(ctx, messageID)).OK(t)
	}
	type example struct{ source, want string }
	for _, test := range []example{
		{"{{tag}} {{{tag}}} {{ n }}", "&lt;b&gt; <b> 12345678901234567890"},
		{"{{user.name}}{{missing}}{{tag.x}}{{! a }}{{!-- }} --}}", "Ann"},
		{"{{#if user}}y{{else}}n{{/if}}{{#if zero}}y{{else}}n{{/if}}{{#unless no}}u{{/unless}}", "ynu"},
		{"{{#each items}}{{sku}}{{this.sku}}{{user.name}} {{/each}}", "aa bb "},
		{"{{#each items}}{{../user.name}}{{@root.zero}}{{../../tag}} {{/each}}", "Ann0 Ann0 "},
		{"{{#with user}}{{tag}}{{#if name}}{{../zero}}{{/if}}{{/with}}", "0"},
		{"{{#items}}{{user.name}}{{/items}}", "AnnAnn"},
		{"{{#each list}}{{@index}}{{#unless @last}},{{/unless}}{{/each}}{{#each user}}{{@key}}{{/each}}", "0,1name"},
		{"{{list}} {{user}} {{list.length}} {{tag.length}} {{items.[1].sku}}", "1,2 [object Object] 2 3 b"},
		{"{{#if none.length}}y{{else}}n{{/if}}{{#each tag}}x{{else}}n{{/each}}", "nn"},
		{"{{#each list}}{{this}}{{/each}}{{#each none}}x{{else}}empty{{/each}}", "12empty"},
		{"{{#with user}}{{name}}{{/with}}{{#each user}}{{this}}{{/each}}", "AnnAnn"},
		{"{{#list}}{{.}}{{/list}}{{#user}}{{name}}{{/user}}{{^none}}!{{/none}}", "12Ann!"},
	} {
		expect.Equal(t, render(test.source).ErrorMessage, "")
		outbox := p.Outbox(acme)
		expect.Equal(t, outbox[len(outbox)-1].HTML, test.want)
	}

	for _, test := range []example{
		{"{{#if user}}", "is not closed"},
		{"{{#if user}}{{/each}}", "is not closed"},
		{"{{/if}}", "outside a block"},
		{"{{formatDate n}}", "does not know {{formatDate n}}"},
		{"{{}}", "does not know"},
		{strings.Repeat("{{#list}}", 30) + strings.Repeat("{{/list}}", 30), "too large"},
		{strings.Repeat("{{#a}}", 100), "too large"},
	} {
		message := render(test.source)
		expect.Equal(t, message.Status, "failed")
		expect.Contains(t, message.ErrorMessage, test.want)
	}
}
