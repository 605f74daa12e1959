package scenario

import (
	"context"
	"net/http"
	"slices"
	"time"

	"github.com/scai-go/scai/examples/doctor/internal/observe"
	"github.com/scai-go/scai/scaisend"
)

var sendScenarios = []Scenario{
	{Name: "reads", run: sendReads},
	{Name: "mail", Needs: Write, proves: "SendMail ListMessages GetMessage CreateBatch GetBatch", run: sendMail},
	{
		Name:  "templates",
		Needs: Write,
		proves: `CreateTemplate ListTemplates GetTemplate UpdateTemplate DeleteTemplate
			CreateTemplateVersion ListTemplateVersions GetTemplateVersion UpdateTemplateVersion DeleteTemplateVersion`,
		run: sendTemplates,
	},
	{
		Name:   "images",
		Needs:  Write,
		proves: "CreateImage ListImages ListImageFolders GetImage UpdateImage DownloadImage HeadImage DeleteImage",
		run:    sendImages,
	},
	{Name: "bounces", Needs: Write, proves: "CreateBounce ListBounces GetBounces DeleteBounces", run: sendBounces},
	{
		Name:   "unsubscribes",
		Needs:  Write,
		proves: "CreateUnsubscribes ListUnsubscribes CreateUnsubscribeGroup ListUnsubscribeGroups",
		run:    sendUnsubscribes,
	},
	{
		Name:   "webhooks",
		Needs:  Write,
		proves: "CreateWebhook ListWebhooks GetWebhook UpdateWebhook RotateWebhookSecret DeleteWebhook",
		run:    sendWebhooks,
	},
	{Name: "keys", Needs: Write, proves: "CreateAPIKey ListAPIKeys GetAPIKey RevokeAPIKey", run: sendKeys},
	{
		Name:   "domains",
		Needs:  Write,
		proves: "CreateDomain ListDomains GetDomain VerifyDomain UpdateDomain",
		run:    sendDomains,
	},
	{Name: "roles", Needs: Write, proves: "CreateRole AssignRole CreateGroupMapping", run: sendRoles},
	{Name: "sign-in", Needs: Write, proves: "BeginLogin Logout", run: sendSignIn},
}

func sendReads(ctx context.Context, t *T) error {
	send := t.Send
	t.try(send.GetHealth(ctx))
	t.try(send.GetReadiness(ctx))

	if message, ok := firstOfPage(send.ListMessages(ctx, nil)); ok {
		t.try(send.GetMessage(ctx, message.ID))
	}
	if template, ok := first(send.ListTemplates(ctx, nil)); ok {
		t.try(send.GetTemplate(ctx, template.ID))
		if version, ok := first(send.ListTemplateVersions(ctx, template.ID)); ok {
			t.try(send.GetTemplateVersion(ctx, template.ID, version.ID))
		}
	}
	if image, ok := firstOfPage(send.ListImages(ctx, nil)); ok {
		t.try(send.GetImage(ctx, image.ID))
	}
	t.try(send.ListImageFolders(ctx))
	if webhook, ok := firstOfPage(send.ListWebhooks(ctx, nil)); ok {
		t.try(send.GetWebhook(ctx, webhook.ID))
	}
	readSuppressions(ctx, t)
	readStats(ctx, t)
	readSendAdmin(ctx, t)
	return nil
}

func readStats(ctx context.Context, t *T) {
	now := time.Now().UTC()
	start, end := now.AddDate(0, 0, -30).Format(time.DateOnly), now.Format(time.DateOnly)
	t.try(t.Send.GetStats(ctx, &scaisend.GetStatsParams{StartDate: start, EndDate: end}))
	t.try(t.Send.GetCategoryStats(ctx, &scaisend.GetCategoryStatsParams{StartDate: start, EndDate: end}))
	t.try(t.Send.GetStatsSum(ctx, &scaisend.GetStatsSumParams{StartDate: start, EndDate: end}))
	t.try(t.Send.GetStatsSummary(ctx, &scaisend.GetStatsSummaryParams{StartDate: start, EndDate: end}))
}

// sendMail sends in sandbox mode. Were that ignored, its sender's domain is not verified,
// and its recipient's takes no mail.
func sendMail(ctx context.Context, t *T) error {
	name := t.name("mail")
	mail := scaisend.SendMailRequest{
		From:             scaisend.Address{Email: t.email("sender")},
		Personalizations: []scaisend.Personalization{{To: []scaisend.Address{{Email: t.email("recipient")}}}},
		Subject:          name,
		Content:          []scaisend.Content{{Type: scaisend.ContentTypeText, Value: "Hello."}},
		MailSettings:     scaisend.MailSettings{SandboxMode: scaisend.Toggle{Enable: true}},
	}
	batch, batchErr := t.Send.CreateBatch(ctx)
	if batchErr == nil {
		mail.BatchID = batch.ID
	}

	const refused = "need mail.send, and a sandbox that takes a sender whose domain is not verified"
	receipt, err := t.Send.SendMail(observe.Excuse(ctx, refused, http.StatusForbidden), mail)
	t.own(resource{kind: "sandbox message", name: name}, err)
	if err != nil {
		return err
	}
	for _, id := range receipt.IDs() {
		if read, err := t.Send.GetMessage(ctx, id); err == nil {
			t.checkKept("SendMail", "mail_settings.sandbox_mode", read.Status == scaisend.MessageStatusSandbox)
		}
	}
	t.try(t.Send.ListMessages(ctx, nil))
	if batchErr != nil {
		return batchErr
	}
	return errorOf(t.Send.GetBatch(ctx, batch.ID))
}

func sendWebhooks(ctx context.Context, t *T) error {
	send := t.Send
	address := t.address("webhook")
	webhook, err := create(excusingAddress(ctx), t, resource{
		kind:     "webhook",
		name:     address,
		find:     among(send.AllWebhooks),
		remove:   send.DeleteWebhook,
		read:     reading(send.GetWebhook),
		readName: "GetWebhook",
	}, send.CreateWebhook, scaisend.CreateWebhookRequest{
		URL:           address,
		EnabledEvents: []scaisend.EventType{scaisend.EventTypeGroupResubscribe},
	})
	if err != nil {
		return err
	}
	events := []scaisend.EventType{scaisend.EventTypeGroupUnsubscribe}
	t.try(send.UpdateWebhook(ctx, webhook.ID, scaisend.UpdateWebhookRequest{EnabledEvents: events}))
	if read, err := send.GetWebhook(ctx, webhook.ID); err == nil {
		t.checkKept("UpdateWebhook", "enabled_events", slices.Equal(read.EnabledEvents, events))
	}
	t.try(send.RotateWebhookSecret(ctx, webhook.ID))
	return errorOf(send.ListWebhooks(ctx, nil))
}
