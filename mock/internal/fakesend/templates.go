package fakesend

import (
	"cmp"
	"slices"

	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaisend"
)

const (
	dynamicPrefix = "d-"
	templateKind  = "A template"
)

func checkGeneration(field string, generation scaisend.Generation) error {
	return fake.OneOf(field, generation, "", scaisend.GenerationDynamic, scaisend.GenerationLegacy)
}

func (s *Server) listTemplates(c *call, q scaisend.ListTemplatesParams) ([]scaisend.Template, error) {
	if err := checkEach("generations", q.Generations, checkGeneration); err != nil {
		return nil, err
	}
	return fake.Select(&c.Caller.tenant.templates, func(stored *scaisend.Template) (scaisend.Template, bool) {
		template := *stored
		template.Versions = nil
		return template, len(q.Generations) == 0 || slices.Contains(q.Generations, template.Generation)
	}), nil
}

func (s *Server) createTemplate(c *call, in scaisend.CreateTemplateRequest) (*scaisend.Template, error) {
	t := c.Caller.tenant
	if err := checkGeneration("generation", in.Generation); err != nil {
		return nil, err
	}
	if err := t.claimName(templateKind, in.Name); err != nil {
		return nil, err
	}
	template := scaisend.Template{
		ID:         randomHex(),
		Name:       in.Name,
		Generation: cmp.Or(in.Generation, scaisend.GenerationDynamic),
		CreatedAt:  s.now(),
		UpdatedAt:  s.now(),
	}
	if template.Generation == scaisend.GenerationDynamic {
		template.ID = dynamicPrefix + template.ID
	}
	return t.templates.Put(template.ID, template), nil
}

func (s *Server) getTemplate(c *call, id string) (*scaisend.Template, error) {
	return find(&c.Caller.tenant.templates, "Template", id)
}

func (s *Server) updateTemplate(c *call, id string, in scaisend.UpdateTemplateRequest) (*scaisend.Template, error) {
	template, err := s.getTemplate(c, id)
	if err != nil {
		return nil, err
	}
	if in.Name != template.Name {
		if err := c.Caller.tenant.claimName(templateKind, in.Name); err != nil {
			return nil, err
		}
		c.Caller.tenant.releaseName(templateKind, template.Name)
	}
	template.Name = in.Name
	template.UpdatedAt = s.now()
	return template, nil
}

func (s *Server) deleteTemplate(c *call, id string) error {
	template, err := s.getTemplate(c, id)
	if err != nil {
		return err
	}
	c.Caller.tenant.releaseName(templateKind, template.Name)
	c.Caller.tenant.templates.Delete(id)
	return nil
}
