package fakesend

import (
	"bytes"
	"errors"
	"net/http"
	"slices"
	"strings"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaisend"
)

// lastSendAt is the end of the year 9999, which a time in milliseconds is past.
const lastSendAt = 253402300799

// checkMail reports a problem for each part of the request that has one, and
// otherwise returns the version of the template to use, if there is one.
func (t *tenant) checkMail(in *scaisend.SendMailRequest, strict bool) (scaisend.TemplateVersion, error) {
	version, err := t.activeVersion(in)
	// A template that was not found may have had the subject, so its absence is no second problem.
	hasSubject := err != nil || in.Subject != "" || version.Subject != ""
	checks := []error{
		err,
		checkAddress("from", in.From),
		checkEach("reply_to_list", in.ReplyToList, checkAddress),
		checkSendAt("send_at", in.SendAt),
		checkCount("personalizations", len(in.Personalizations), 1, 1000),
		checkEach("personalizations", in.Personalizations, checkPersonalization),
		checkCount("attachments", len(in.Attachments), 0, 10),
		checkEach("attachments", in.Attachments, checkAttachment),
		checkCount("categories", len(in.Categories), 0, 10),
		checkEach("categories", in.Categories, checkName),
		checkEach("content", in.Content, checkContent),
	}
	if in.ReplyTo != (scaisend.Address{}) {
		checks = append(checks, checkAddress("reply_to", in.ReplyTo))
	}
	lacksSubject := func(p scaisend.Personalization) bool { return p.Subject == "" }
	if !hasSubject && slices.ContainsFunc(in.Personalizations, lacksSubject) {
		const why = "is required, unless the template or every personalization has one"
		checks = append(checks, fake.Invalid("subject", why))
	}
	if id := in.ASM.GroupID; id != "" {
		checks = append(checks, t.checkGroup("asm.group_id", id))
	}
	if strict {
		checks = append(checks, t.checkMailStrictly(in)...)
	}

	all := fake.Errorf(http.StatusBadRequest, "", "The request is not valid")
	for _, err := range checks {
		if e, ok := errors.AsType[*scai.Error](err); ok {
			all.Problems = append(all.Problems, e.Problems...)
		}
	}
	if len(all.Problems) > 0 {
		return version, all
	}
	return version, nil
}

func (t *tenant) activeVersion(in *scaisend.SendMailRequest) (scaisend.TemplateVersion, error) {
	var none scaisend.TemplateVersion
	template := t.templates.Get(in.TemplateID)
	switch {
	case in.TemplateID == "" && len(in.Content) == 0:
		return none, fake.Invalid("content", "is required without a template_id")
	case in.TemplateID == "":
		return none, nil
	case len(in.Content) > 0:
		return none, fake.Invalid("content", "cannot go together with a template_id")
	case !strings.HasPrefix(in.TemplateID, dynamicPrefix):
		return none, fake.Invalid("template_id", "The template_id must start with 'd-'")
	case template == nil:
		return none, fake.Invalid("template_id", "Template not found: %s", in.TemplateID)
	}
	for _, version := range template.Versions {
		if version.Active == 1 {
			return version, nil
		}
	}
	return none, fake.Invalid("template_id", "The template has no active version")
}

func checkAddress(field string, a scaisend.Address) error { return checkEmail(field+".email", a.Email) }

func checkSendAt(field string, at int64) error {
	if at < 0 || at > lastSendAt {
		return fake.Invalid(field, "must be a time in Unix seconds")
	}
	return nil
}

func checkPersonalization(field string, p scaisend.Personalization) error {
	data := p.DynamicTemplateData
	if len(data) > 0 && !bytes.HasPrefix(data, []byte("{")) && string(data) != "null" {
		return fake.Invalid(field+".dynamic_template_data", "must be an object")
	}
	return fake.FirstError(
		checkCount(field+".to", len(p.To), 1, 1000),
		checkEach(field+".to", p.To, checkAddress),
		checkEach(field+".cc", p.CC, checkAddress),
		checkEach(field+".bcc", p.BCC, checkAddress),
		checkSendAt(field+".send_at", p.SendAt),
	)
}

func checkContent(field string, content scaisend.Content) error {
	return fake.OneOf(field+".type", content.Type, scaisend.ContentTypeText, scaisend.ContentTypeHTML)
}

func checkAttachment(field string, a scaisend.Attachment) error {
	switch {
	case len(a.Content) == 0:
		return fake.Invalid(field+".content", "must not be empty")
	case a.Disposition == scaisend.DispositionInline && a.ContentID == "":
		return fake.Invalid(field+".content_id", "is required for an inline attachment")
	}
	return fake.FirstError(
		checkName(field+".filename", a.Filename),
		fake.OneOf(field+".disposition", a.Disposition, "", scaisend.DispositionAttachment, scaisend.DispositionInline),
	)
}

func (t *tenant) checkGroup(field string, id scaisend.UnsubscribeGroupID) error {
	if t.groups.Get(string(id)) == nil {
		return fake.Invalid(field, "is not an unsubscribe group of the tenant")
	}
	return nil
}
