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
	{
		Name:   "mail",
		Needs:  Write,
		Leaves: "a sandbox message, and an empty batch",
		proves: "SendMail ListMessages GetMessage CreateBatch GetBatch",
		run:    sendMail,
	},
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
		Leaves: "an unsubscribed address at example.com",
		proves: "CreateUnsubscribes ListUnsubscribes",
		run:    sendUnsubscribes,
	},
	{
		Name:   "unsubscribe groups",
		Needs:  Write | Expose,
		Leaves: "an unsubscribe group, which the tenant's senders can use and its recipients may see",
		proves: "CreateUnsubscribeGroup ListUnsubscribeGroups",
		run:    sendUnsubscribeGroups,
	},
	{
		Name:    "webhooks",
		Needs:   Write | Expose,
		Warning: "a webhook gets real recipients' group_resubscribe events until the doctor has disabled it",
		proves:  "CreateWebhook ListWebhooks GetWebhook UpdateWebhook RotateWebhookSecret DeleteWebhook",
		run:     sendWebhooks,
	},
	{
		Name:   "keys",
		Needs:  Write,
		Leaves: "a revoked test API key",
		proves: "CreateAPIKey ListAPIKeys GetAPIKey RevokeAPIKey",
		run:    sendKeys,
	},
	{
		Name:   "domains",
		Needs:  Write,
		Leaves: "an inactive sender domain under example.com",
		proves: "CreateDomain ListDomains GetDomain VerifyDomain UpdateDomain",
		run:    sendDomains,
	},
	{
		Name:   "roles",
		Needs:  Write | Expose,
		Leaves: "a role that can read templates, which the tenant's admins can assign",
		proves: "CreateRole AssignRole CreateGroupMapping",
		run:    sendRoles,
	},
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
	// A batch has no name that would prove it to be the doctor's, so the mail is not added to it.
	batch, batchErr := t.Send.CreateBatch(ctx)
	if batchErr == nil {
		t.try(t.Send.GetBatch(ctx, batch.ID))
	}

	const refused = "need mail.send, and a sandbox that takes a sender whose domain is not verified"
	receipt, err := t.Send.SendMail(observe.SkipOnStatus(ctx, refused, http.StatusForbidden), mail)
	t.track(resource{kind: "sandbox message", name: name}, err)
	if err != nil {
		return err
	}
	for _, id := range receipt.IDs() {
		if read, err := t.Send.GetMessage(ctx, id); err == nil {
			t.checkKept("SendMail", "mail_settings.sandbox_mode", read.Status == scaisend.MessageStatusSandbox)
		}
	}
	t.try(t.Send.ListMessages(ctx, nil))
	return batchErr
}

// sendWebhooks disables its webhook at once, since ScaiSend cannot create one that is disabled.
func sendWebhooks(ctx context.Context, t *T) error {
	send := t.Send
	address := t.address("webhook")
	webhook, err := create(skipIfAddressRejected(ctx), t, resource{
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
	t.try(send.UpdateWebhook(ctx, webhook.ID, scaisend.UpdateWebhookRequest{Enabled: new(false), EnabledEvents: events}))
	if read, err := send.GetWebhook(ctx, webhook.ID); err == nil {
		t.checkKept("UpdateWebhook", "enabled_events", slices.Equal(read.EnabledEvents, events))
	}
	t.try(send.RotateWebhookSecret(ctx, webhook.ID))
	return errorOf(send.ListWebhooks(ctx, nil))
}
