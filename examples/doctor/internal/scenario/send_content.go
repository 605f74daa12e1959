package scenario

import (
	"bytes"
	"context"
	"image"
	"image/png"
	"net/http"
	"net/url"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/examples/doctor/internal/observe"
	"github.com/scai-go/scai/scaisend"
)

func sendTemplates(ctx context.Context, t *T) error {
	send := t.Send
	name := t.name("template")
	list := func(ctx context.Context) ([]scaisend.Template, error) { return send.ListTemplates(ctx, nil) }
	template, err := create(ctx, t, resource{
		kind:     "template",
		name:     name,
		find:     amongList(list),
		remove:   send.DeleteTemplate,
		read:     reading(send.GetTemplate),
		readName: "GetTemplate",
	}, send.CreateTemplate, scaisend.CreateTemplateRequest{Name: name, Generation: scaisend.GenerationDynamic})
	if err != nil {
		return err
	}
	renamed := t.name("template-renamed")
	t.try(send.UpdateTemplate(ctx, template.ID, scaisend.UpdateTemplateRequest{Name: renamed}))
	if read, err := send.GetTemplate(ctx, template.ID); err == nil {
		t.checkKept("UpdateTemplate", "name", read.Name == renamed)
	}
	t.try(list(ctx))
	return writeVersions(ctx, t, template.ID)
}

func (t *T) newVersion(ctx context.Context, templateID, what string, active int) (*scaisend.TemplateVersion, error) {
	name := t.name(what)
	return create(ctx, t, resource{
		kind:   "template version",
		name:   name,
		find:   amongParts(templateID, t.Send.ListTemplateVersions),
		isPart: true,
	}, under(templateID, t.Send.CreateTemplateVersion), scaisend.CreateTemplateVersionRequest{
		Name:        name,
		Subject:     "Hello",
		HTMLContent: "<p>Hello.</p>",
		Active:      active,
	})
}

// writeVersions makes two, since the only active version cannot be deleted.
func writeVersions(ctx context.Context, t *T, templateID string) error {
	send := t.Send
	if _, err := t.newVersion(ctx, templateID, "active", 1); err != nil {
		return err
	}
	draft, err := t.newVersion(ctx, templateID, "draft", 0)
	if err != nil {
		return err
	}
	update := scaisend.UpdateTemplateVersionRequest{Subject: new(edited)}
	t.try(send.UpdateTemplateVersion(ctx, templateID, draft.ID, update))
	if read, err := send.GetTemplateVersion(ctx, templateID, draft.ID); err == nil {
		t.checkKept("UpdateTemplateVersion", "subject", read.Subject == edited)
	}
	t.try(send.ListTemplateVersions(ctx, templateID))
	return send.DeleteTemplateVersion(ctx, templateID, draft.ID)
}

func sendImages(ctx context.Context, t *T) error {
	send := t.Send
	var pixel bytes.Buffer
	if err := png.Encode(&pixel, image.NewGray(image.Rect(0, 0, 1, 1))); err != nil {
		return err
	}
	name := t.name("image.png")
	made, err := create(ctx, t, resource{
		kind:     "image",
		name:     name,
		find:     among(send.AllImages),
		remove:   send.DeleteImage,
		read:     reading(send.GetImage),
		readName: "GetImage",
	}, send.CreateImage, scaisend.CreateImageRequest{
		File:   scai.File{Name: name, ContentType: "image/png", Content: pixel.Bytes()},
		Folder: t.Prefix,
	})
	if err != nil {
		return err
	}
	t.try(send.UpdateImage(ctx, made.ID, scaisend.UpdateImageRequest{AltText: new(edited)}))
	if read, err := send.GetImage(ctx, made.ID); err == nil {
		t.checkKept("UpdateImage", "alt_text", read.AltText == edited)
	}
	t.try(send.ListImages(ctx, nil))
	t.try(send.ListImageFolders(ctx))
	t.note(sample(send.DownloadImage(ctx, made.ID, nil)))
	return send.Do(observe.As(ctx, "HeadImage"), http.MethodHead, "/i/"+url.PathEscape(made.ID), nil, nil)
}
