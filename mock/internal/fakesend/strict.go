package fakesend

import (
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaisend"
)

// headerName is printable ASCII with no colon, as RFC 5322 has it.
var headerName = regexp.MustCompile(`^[!-9;-~]+$`)

// checkMailStrictly returns the outcome of each check that mock.Strict adds to a send.
func (t *tenant) checkMailStrictly(in *scaisend.SendMailRequest) []error {
	checks := []error{
		checkHeaders("headers", in.Headers),
		checkOneLine("subject", in.Subject),
		checkDisplayName("from", in.From),
		checkDisplayName("reply_to", in.ReplyTo),
		checkEach("reply_to_list", in.ReplyToList, checkDisplayName),
		checkEach("personalizations", in.Personalizations, checkPersonalHeaders),
		checkEach("attachments", in.Attachments, checkAttachmentHeaders),
		checkEach("content", in.Content, checkHasValue),
		checkEach("asm.groups_to_display", in.ASM.GroupsToDisplay, t.checkGroup),
	}
	if in.BatchID != "" && t.batches[in.BatchID] == nil {
		checks = append(checks, fake.Invalid("batch_id", "must come from POST /v3/mail/batch"))
	}
	return checks
}

func hasLineBreak(text string) bool { return strings.ContainsAny(text, "\r\n") }

// checkOneLine checks a value that goes into one of the mail's headers.
func checkOneLine(field, value string) error {
	if hasLineBreak(value) {
		return fake.Invalid(field, "must not have a line break")
	}
	return nil
}

func checkHeaders(field string, headers map[string]string) error {
	for _, name := range slices.Sorted(maps.Keys(headers)) {
		if !headerName.MatchString(name) {
			return fake.Invalid(field, "has %.80q, which is not the name of a header", name)
		}
		if err := checkOneLine(field+"."+name, headers[name]); err != nil {
			return err
		}
	}
	return nil
}

func checkDisplayName(field string, a scaisend.Address) error {
	return checkOneLine(field+".name", a.Name)
}

func checkPersonalHeaders(field string, p scaisend.Personalization) error {
	return fake.FirstError(
		checkHeaders(field+".headers", p.Headers),
		checkOneLine(field+".subject", p.Subject),
		checkEach(field+".to", p.To, checkDisplayName),
		checkEach(field+".cc", p.CC, checkDisplayName),
		checkEach(field+".bcc", p.BCC, checkDisplayName),
	)
}

func checkAttachmentHeaders(field string, a scaisend.Attachment) error {
	return fake.FirstError(
		checkOneLine(field+".filename", a.Filename),
		checkOneLine(field+".type", a.Type),
		checkOneLine(field+".content_id", a.ContentID),
	)
}

func checkHasValue(field string, content scaisend.Content) error {
	return fake.NotBlank(field+".value", content.Value)
}
