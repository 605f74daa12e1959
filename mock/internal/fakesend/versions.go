package fakesend

import (
	"cmp"
	"html"
	"regexp"
	"slices"
	"strings"

	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaisend"
)

// markup is what a reader of an HTML mail does not see.
var markup = regexp.MustCompile(`(?is)<!--.*?-->|<style\b.*?</style\s*>|<script\b.*?</script\s*>|` +
	`<title\b.*?</title\s*>|<[^>]*>`)

func plainTextOf(htmlContent string) string {
	return strings.TrimSpace(html.UnescapeString(markup.ReplaceAllString(htmlContent, "")))
}

func checkVersion(v scaisend.TemplateVersion) error {
	return fake.FirstError(
		checkName("name", v.Name),
		checkLength("subject", v.Subject, 1000),
		checkLength("preheader", v.Preheader, 500),
		fake.OneOf("editor", v.Editor, scaisend.EditorCode, scaisend.EditorDesign),
		fake.Between("active", v.Active, 0, 1),
	)
}

// deactivateOthers keeps a template from having two active versions.
func deactivateOthers(template *scaisend.Template, version scaisend.TemplateVersion) {
	if version.Active == 1 {
		for i := range template.Versions {
			template.Versions[i].Active = 0
		}
	}
}

func (s *Server) findVersion(c *call, id, versionID string) (*scaisend.Template, int, error) {
	template, err := s.getTemplate(c, id)
	if err != nil {
		return nil, 0, err
	}
	index := slices.IndexFunc(template.Versions, func(v scaisend.TemplateVersion) bool { return v.ID == versionID })
	if index < 0 {
		return nil, 0, notFound("Version", versionID)
	}
	return template, index, nil
}

func (s *Server) listTemplateVersions(c *call, id string) ([]scaisend.TemplateVersion, error) {
	template, err := s.getTemplate(c, id)
	if err != nil {
		return nil, err
	}
	return template.Versions, nil
}

func (s *Server) getTemplateVersion(c *call, id, versionID string) (*scaisend.TemplateVersion, error) {
	template, index, err := s.findVersion(c, id, versionID)
	if err != nil {
		return nil, err
	}
	return &template.Versions[index], nil
}

func (s *Server) createTemplateVersion(
	c *call, id string, in scaisend.CreateTemplateVersionRequest,
) (*scaisend.TemplateVersion, error) {
	template, err := s.getTemplate(c, id)
	if err != nil {
		return nil, err
	}
	version := scaisend.TemplateVersion{
		ID:           fake.ID("v_"),
		TemplateID:   id,
		Name:         in.Name,
		Subject:      in.Subject,
		Preheader:    in.Preheader,
		HTMLContent:  in.HTMLContent,
		PlainContent: cmp.Or(in.PlainContent, plainTextOf(in.HTMLContent)),
		Editor:       cmp.Or(in.Editor, scaisend.EditorCode),
		Active:       in.Active,
		CreatedAt:    s.now(),
		UpdatedAt:    s.now(),
	}
	if err := checkVersion(version); err != nil {
		return nil, err
	}
	deactivateOthers(template, version)
	template.Versions = append(template.Versions, version)
	template.UpdatedAt = s.now()
	return &version, nil
}

func (s *Server) updateTemplateVersion(
	c *call, id, versionID string, in scaisend.UpdateTemplateVersionRequest,
) (*scaisend.TemplateVersion, error) {
	template, index, err := s.findVersion(c, id, versionID)
	if err != nil {
		return nil, err
	}
	version := template.Versions[index]
	isTextDerived := version.PlainContent == plainTextOf(version.HTMLContent)
	fake.Patch(&version.HTMLContent, in.HTMLContent)
	if isTextDerived {
		version.PlainContent = plainTextOf(version.HTMLContent)
	}
	fake.Patch(&version.PlainContent, in.PlainContent)
	fake.Patch(&version.Name, in.Name)
	fake.Patch(&version.Subject, in.Subject)
	fake.Patch(&version.Preheader, in.Preheader)
	fake.Patch(&version.Editor, in.Editor)
	fake.Patch(&version.Active, in.Active)
	if err := checkVersion(version); err != nil {
		return nil, err
	}

	version.UpdatedAt = s.now()
	deactivateOthers(template, version)
	template.Versions[index] = version
	template.UpdatedAt = s.now()
	return &version, nil
}

func (s *Server) deleteTemplateVersion(c *call, id, versionID string) error {
	template, index, err := s.findVersion(c, id, versionID)
	if err != nil {
		return err
	}
	if template.Versions[index].Active == 1 {
		return badRequest("The only active version cannot be deleted")
	}
	template.Versions = slices.Delete(template.Versions, index, index+1)
	template.UpdatedAt = s.now()
	return nil
}
