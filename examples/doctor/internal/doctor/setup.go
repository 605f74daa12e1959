package doctor

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/scai-go/scai/authchain"
	"github.com/scai-go/scai/examples/doctor/internal/compare"
	"github.com/scai-go/scai/examples/doctor/internal/observe"
	"github.com/scai-go/scai/examples/doctor/internal/report"
)

// checkService says how a service has answered its scenarios.
func (c *checker) checkService(s service) {
	err := c.addressErrors[s.name]
	switch {
	case errors.Is(err, errNotSet):
		c.addCheck(s.name, "configured", report.Note, s.variable+" is not set")
		return
	case err != nil:
		c.addCheck(s.name, "configured", report.Fail, fmt.Sprintf("%s: %v", s.variable, err))
		return
	}

	contact := c.t.Log.Contact(s.name)
	if !contact.Reached && contact.Silence == "" {
		return // It was interrupted at once.
	}
	if contact.Blocked != "" {
		check := c.addCheck(s.name, "reachable", report.Fail, "it does not answer")
		check.Seen = contact.Silence
		check.Remedy.Advice = "check " + s.variable + ", and the proxy variables"
		return
	}
	c.addCheck(s.name, "reachable", report.OK, "")
	c.checkCredential(s)
}

func (c *checker) checkCredential(s service) {
	const name = "credential accepted"
	status := c.t.Log.CredentialStatus(s.name, mainCredential)
	switch {
	case !c.hasCredential[s.name]:
		c.addCheck(s.name, name, report.Note, s.credential.Error())
	case status.Accepted:
		c.addCheck(s.name, name, report.OK, "")
	case status.Rejection != "":
		check := c.addCheck(s.name, name, report.Fail, "")
		check.Seen = status.Rejection
		check.Remedy.Advice = "check " + string(s.credential) + ", which may have expired or be for another deployment"
	default:
		c.addCheck(s.name, name, report.Note, "no route that needs one has answered")
	}
}

func (c *checker) compareDocument(ctx context.Context, s service) {
	const name = "OpenAPI document"
	saved := report.Remedy{Advice: fmt.Sprintf("if you can get a sound one, pass -spec %s=file.json", s.name)}

	document := c.Documents[s.name]
	isSaved := document != nil
	if !isSaved {
		if c.t.Log.Contact(s.name).Blocked != "" || ctx.Err() != nil {
			return
		}
		var err error
		document, err = compare.Fetch(ctx, s.name, c.t.URLs[s.name])
		if errors.Is(err, compare.ErrAbsent) {
			c.addCheck(s.name, name, report.Note, fmt.Sprintf("none is served; pass a saved one with -spec %s=file", s.name))
			return
		}
		if err != nil {
			c.addCheck(s.name, name, report.Note, err.Error()).Remedy = saved
			return
		}
	}

	outcome, err := document.Compare(s.name)
	if err != nil {
		c.addCheck(s.name, name, report.FailIf(isSaved), err.Error())
		return
	}
	for _, d := range outcome.Differences {
		key := observe.Key{Service: s.name, Name: d.Operations[0]}
		c.documented[key] = append(c.documented[key], d)
	}
	detail := fmt.Sprintf("it has %d of the SDK's %d routes, and %d that the SDK lacks",
		outcome.Matched, outcome.Total, len(outcome.Untyped))
	check := c.addCheck(s.name, name, report.OK, detail)
	if len(outcome.Untyped) > 0 {
		check.Remedy = report.Remedy{Advice: "-v lists those; call them with Do", Section: report.SectionUntyped}
		if c.report.Untyped == nil {
			c.report.Untyped = map[string][]string{}
		}
		c.report.Untyped[s.name] = outcome.Untyped
	}
}

// checkChain sees what a tenant's jobs would run on.
func (c *checker) checkChain(ctx context.Context) {
	tenant := c.Getenv("SCAI_TENANT_ID")
	if tenant == "" || c.chainConfig.GridURL == "" {
		const hint = "set SCAI_TENANT_ID and SCAIGRID_BASE_URL to see what a tenant's jobs run on"
		c.addCheck("authchain", "source", report.Note, hint)
		return
	}
	ctx = authchain.WithTenant(observe.Ignore(ctx), tenant)
	choice, err := c.chain.Explain(ctx)
	if err != nil {
		isPinned := errors.Is(err, authchain.ErrNoCredentials) && strings.EqualFold(c.chainConfig.DeployAuth, "user_jwt")
		c.addCheck("authchain", "source", report.FailIf(!isPinned), "").Seen = observe.Describe(err)
		return
	}
	source := fmt.Sprintf("%s for %s, because %s", choice.Source, tenant, choice.Reason)
	c.addCheck("authchain", "source", report.OK, "").Seen = source

	if _, err := c.chain.Grid().GetMe(ctx); err != nil {
		check := c.addCheck("authchain", "key accepted", report.Fail, "")
		check.Seen = observe.Describe(err)
		check.Remedy.Advice = "if ScaiGrid rejected the key, store another for the tenant; otherwise see scaigrid GetMe"
		return
	}
	c.addCheck("authchain", "key accepted", report.OK, "by ScaiGrid")
}
