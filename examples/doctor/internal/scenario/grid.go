package scenario

import (
	"context"
	"net/http"
	"net/url"
	"slices"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/examples/doctor/internal/observe"
	"github.com/scai-go/scai/scaigrid"
)

var gridScenarios = []Scenario{
	{Name: "reads", run: gridReads},
	{Name: "sign-in", Needs: Write, proves: "Identify Authorize", run: gridSignIn},
	{Name: "keys", Needs: Write, proves: "CreateAPIKey ListAPIKeys RevokeAPIKey ListAuditEntries", run: gridKeys},
	{
		Name:   "roles",
		Needs:  Write,
		proves: "CreateCustomRole ListCustomRoles GetCustomRole UpdateCustomRole DeleteCustomRole",
		run:    gridRoles,
	},
	{
		Name:   "mappings",
		Needs:  Write,
		proves: "CreateRoleMapping ListRoleMappings UpdateRoleMapping DeleteRoleMapping",
		run:    gridMappings,
	},
	{
		Name:   "users",
		Needs:  Write,
		proves: "SetUserRoles SetModulePermissions ListModulePermissions DeleteUser",
		run:    gridUsers,
	},
	{
		Name:   "budgets",
		Needs:  Write,
		Leaves: "a budget of a deleted group, unless a guessed DELETE works",
		proves: "CreateBudget ListBudgets GetBudget",
		run:    gridBudgets,
	},
	{
		Name:   "webhooks",
		Needs:  Write,
		proves: "CreateWebhook ListWebhooks GetWebhook UpdateWebhook TestWebhook ListWebhookDeliveries DeleteWebhook",
		run:    gridWebhooks,
	},
	{
		Name:   "cores",
		Needs:  Write | Expose,
		Leaves: "a running Core, published as a model that the whole tenant can chat with, unless a guessed DELETE works",
		proves: "CreateCore ListCores GetCore UpdateCore StartCore InvokeCore ListCoreEvents PublishCore",
		run:    gridCores,
	},
	{
		Name:   "sessions",
		Needs:  Write,
		proves: "CreateSession ListSessions GetSession UpdateSession DeleteSession",
		run:    gridSessions,
	},
	{
		Name:   "session chat",
		Needs:  Write | Spend,
		proves: "SendSessionMessage CreateSession DeleteSession",
		run:    gridSessionChat,
	},
	{Name: "chat", Needs: Spend, proves: "Chat OpenAIChat ListUsageRecords GetUsageSummary", run: gridChat},
	{Name: "embeddings", Needs: Spend, proves: "Embed OpenAIEmbed", run: gridEmbeddings},
	{Name: "images", Needs: Spend, proves: "GenerateImages OpenAIGenerateImages", run: gridImages},
	{Name: "audio", Needs: Spend, proves: "Synthesize Transcribe OpenAISynthesize OpenAITranscribe", run: gridAudio},
}

func gridReads(ctx context.Context, t *T) error {
	grid := t.Grid
	t.try(grid.GetHealth(ctx))
	t.try(grid.GetReadiness(ctx))
	t.try(grid.GetMetrics(ctx))
	t.try(grid.GetDetailedHealth(ctx))

	t.try(grid.ListAPIKeys(ctx, nil))
	t.try(grid.ListCoreEvents(ctx, nil))
	if model, ok := firstOfPage(grid.ListModels(ctx, nil)); ok {
		t.try(grid.GetModel(ctx, model.Slug))
		readOpenAIModels(ctx, t, model.Slug)
	}
	if core, ok := firstOfPage(grid.ListCores(ctx, nil)); ok {
		t.try(grid.GetCore(ctx, core.ID))
	}
	if module, ok := first(grid.ListModules(ctx)); ok {
		t.try(grid.GetModule(ctx, module.ModuleID))
		t.try(grid.GetModuleConfig(ctx, module.ModuleID))
	}
	if session, ok := firstOfPage(grid.ListSessions(ctx, nil)); ok {
		t.try(grid.GetSession(ctx, session.ID))
	}
	if webhook, ok := firstOfPage(grid.ListWebhooks(ctx, nil)); ok {
		t.try(grid.GetWebhook(ctx, webhook.ID))
		t.try(grid.ListWebhookDeliveries(ctx, webhook.ID, nil))
	}
	readGridAccess(ctx, t)
	readGridAccounts(ctx, t)
	return nil
}

func readGridAccounts(ctx context.Context, t *T) {
	grid := t.Grid
	t.try(grid.ListUsageRecords(ctx, nil))
	t.try(grid.GetUsageSummary(ctx, nil))
	t.try(grid.ListAuditEntries(ctx, nil))
	if budget, ok := firstOfPage(grid.ListBudgets(ctx, nil)); ok {
		t.try(grid.GetBudget(ctx, budget.ID))
	}

	now := scai.Time{Time: time.Now()}
	start := scai.Time{Time: now.Add(-time.Hour)} // A whole export may be huge.
	t.note(sample(grid.ExportUsageRecords(ctx, &scaigrid.ExportUsageRecordsParams{Start: start, End: now})))
	t.note(sample(grid.ExportAuditEntries(ctx, &scaigrid.ExportAuditEntriesParams{Start: start, End: now})))
}

func gridBudgets(ctx context.Context, t *T) error {
	me, err := t.Grid.GetMe(ctx)
	if err != nil {
		return err
	}
	// The budget is an empty group's, and only notifies, so it can hold up nobody.
	group, err := t.newGroup(ctx, me.TenantID, "budgeted")
	if err != nil {
		return err
	}
	return onceMirrored(ctx, func(ctx context.Context) error {
		budget, err := create(ctx, t, resource{
			kind:   "budget of the group",
			name:   t.name("budgeted"),
			mark:   group.ID,
			read:   reading(t.Grid.GetBudget),
			find:   among(t.Grid.AllBudgets),
			remove: t.deleteByGuess("/v1/accounting/budgets/"),
		}, t.Grid.CreateBudget, scaigrid.CreateBudgetRequest{
			Scope:        scaigrid.BudgetScopeGroup,
			ScopeID:      group.ID,
			Period:       scaigrid.BudgetPeriodMonthly,
			RequestLimit: 1_000_000,
			HardAction:   scaigrid.BudgetActionNotify,
		})
		if err != nil {
			return err
		}
		t.try(t.Grid.GetBudget(ctx, budget.ID))
		t.try(t.Grid.ListBudgets(ctx, nil))
		return nil
	})
}

func gridWebhooks(ctx context.Context, t *T) error {
	grid := t.Grid
	address := t.address("webhook")
	webhook, err := create(skipIfAddressRejected(ctx), t, resource{
		kind:     "webhook",
		name:     address,
		find:     among(grid.AllWebhooks),
		remove:   grid.DeleteWebhook,
		read:     reading(grid.GetWebhook),
		readName: "GetWebhook",
	}, grid.CreateWebhook, scaigrid.CreateWebhookRequest{
		URL:    address,
		Secret: newSecret(),
		Events: []scaigrid.EventType{scaigrid.EventTypeCoreDeleted},
	})
	if err != nil {
		return err
	}
	events := []scaigrid.EventType{scaigrid.EventTypeWebhookAutoDisabled}
	t.try(grid.UpdateWebhook(ctx, webhook.ID, scaigrid.UpdateWebhookRequest{Events: events}))
	if read, err := grid.GetWebhook(ctx, webhook.ID); err == nil {
		t.checkKept("UpdateWebhook", "events", slices.Equal(read.Events, events))
	}
	t.try(grid.ListWebhooks(ctx, nil))
	t.try(grid.TestWebhook(ctx, webhook.ID))
	t.try(grid.ListWebhookDeliveries(ctx, webhook.ID, nil))
	return nil
}

// deleteByGuess removes what ScaiGrid can delete by a route that is not published. It tries the usual one.
func (t *T) deleteByGuess(collection string) func(ctx context.Context, id string) error {
	return func(ctx context.Context, id string) error {
		if t.Grid.Do(unlisted(ctx), http.MethodDelete, collection+url.PathEscape(id), nil, nil) != nil {
			return skipped(noRoute + ", and a guessed one failed")
		}
		return nil
	}
}

// unlisted is for a call of Do to a route of ScaiGrid that the spec lacks.
func unlisted(ctx context.Context) context.Context {
	return observe.Ignore(observe.Permit(ctx, keys("scaigrid", "Do")))
}
