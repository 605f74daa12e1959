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
func (e *exam) checkService(s service) {
	err := e.addressErrors[s.name]
	switch {
	case errors.Is(err, errNotSet):
		e.addCheck(s.name, "configured", report.Note, s.variable+" is not set")
		return
	case err != nil:
		e.addCheck(s.name, "configured", report.Fail, fmt.Sprintf("%s: %v", s.variable, err))
		return
	}

	contact := e.t.Log.Contact(s.name)
	if !contact.Reached && contact.Silence == "" {
		return // It was interrupted at once.
	}
	if contact.Blocked != "" {
		check := e.addCheck(s.name, "reachable", report.Fail, "it does not answer")
		check.Seen = contact.Silence
		check.Remedy.Advice = "check " + s.variable + ", and the proxy variables"
		return
	}
	e.addCheck(s.name, "reachable", report.OK, "")
	e.checkCredential(s)
}

func (e *exam) checkCredential(s service) {
	const name = "credential accepted"
	standing := e.t.Log.Standing(s.name, mainCredential)
	switch {
	case !e.hasCredential[s.name]:
		e.addCheck(s.name, name, report.Note, s.credential.Error())
	case standing.Accepted:
		e.addCheck(s.name, name, report.OK, "")
	case standing.Rejection != "":
		check := e.addCheck(s.name, name, report.Fail, "")
		check.Seen = standing.Rejection
		check.Remedy.Advice = "check " + string(s.credential) + ", which may have expired or be for another deployment"
	default:
		e.addCheck(s.name, name, report.Note, "no route that needs one has answered")
	}
}

func (e *exam) compareDocument(ctx context.Context, s service) {
	const name = "OpenAPI document"
	saved := report.Remedy{Advice: fmt.Sprintf("if you can get a sound one, pass -spec %s=file.json", s.name)}

	document := e.Documents[s.name]
	isSaved := document != nil
	if !isSaved {
		if e.t.Log.Contact(s.name).Blocked != "" || ctx.Err() != nil {
			return
		}
		var err error
		document, err = compare.Fetch(ctx, s.name, e.t.URLs[s.name])
		if errors.Is(err, compare.ErrAbsent) {
			e.addCheck(s.name, name, report.Note, fmt.Sprintf("none is served; pass a saved one with -spec %s=file", s.name))
			return
		}
		if err != nil {
			e.addCheck(s.name, name, report.Note, err.Error()).Remedy = saved
			return
		}
	}

	outcome, err := document.Compare(s.name)
	if err != nil {
		e.addCheck(s.name, name, report.FailIf(isSaved), err.Error())
		return
	}
	for _, d := range outcome.Differences {
		key := observe.Key{Service: s.name, Name: d.Operations[0]}
		e.documented[key] = append(e.documented[key], d)
	}
	detail := fmt.Sprintf("it has %d of the SDK's %d routes, and %d that the SDK lacks",
		outcome.Matched, outcome.Total, len(outcome.Untyped))
	check := e.addCheck(s.name, name, report.OK, detail)
	if len(outcome.Untyped) > 0 {
		check.Remedy = report.Remedy{Advice: "-v lists those; call them with Do", Section: report.SectionUntyped}
		if e.report.Untyped == nil {
			e.report.Untyped = map[string][]string{}
		}
		e.report.Untyped[s.name] = outcome.Untyped
	}
}

// checkChain sees what a tenant's jobs would run on.
func (e *exam) checkChain(ctx context.Context) {
	tenant := e.Getenv("SCAI_TENANT_ID")
	if tenant == "" || e.chainConfig.GridURL == "" {
		const hint = "set SCAI_TENANT_ID and SCAIGRID_BASE_URL to see what a tenant's jobs run on"
		e.addCheck("authchain", "source", report.Note, hint)
		return
	}
	ctx = authchain.WithTenant(observe.Ignore(ctx), tenant)
	choice, err := e.chain.Explain(ctx)
	if err != nil {
		isPinned := errors.Is(err, authchain.ErrNoCredentials) && strings.EqualFold(e.chainConfig.DeployAuth, "user_jwt")
		e.addCheck("authchain", "source", report.FailIf(!isPinned), "").Seen = observe.Describe(err)
		return
	}
	source := fmt.Sprintf("%s for %s, because %s", choice.Source, tenant, choice.Reason)
	e.addCheck("authchain", "source", report.OK, "").Seen = source

	if _, err := e.chain.Grid().GetMe(ctx); err != nil {
		check := e.addCheck("authchain", "key accepted", report.Fail, "")
		check.Seen = observe.Describe(err)
		check.Remedy.Advice = "if ScaiGrid refused the key, store another for the tenant; otherwise see scaigrid GetMe"
		return
	}
	e.addCheck("authchain", "key accepted", report.OK, "by ScaiGrid")
}
