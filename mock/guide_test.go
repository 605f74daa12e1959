package mock_test

import (
	"context"
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/authchain"
	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/mock/world"
	"github.com/scai-go/scai/scaigrid"
)

// This file is the code of docs/testing.md.

// summarize is the code under test: a job that runs on a tenant's own key.
func summarize(ctx context.Context, chain *authchain.Chain, tenantID, text string) (string, error) {
	reply, err := chain.Grid().Chat(authchain.WithTenant(ctx, tenantID), scaigrid.ChatRequest{
		Model:    "openai/gpt-4o",
		Messages: []scaigrid.ChatMessage{{Role: "user", Content: "Summarize: " + text}},
	})
	if err != nil {
		return "", err
	}
	return reply.Choices[0].Message.Content, nil
}

func TestSummarize(t *testing.T) {
	p := mock.Start(t, mock.Strict())
	if err := p.ScriptModelAnswers("openai/gpt-4o", mock.ModelAnswer{Text: "All is well."}); err != nil {
		t.Fatal(err)
	}

	summary, err := summarize(t.Context(), p.Chain(), "tnt_acme", "a long report")
	if err != nil || summary != "All is well." {
		t.Fatalf("got %q, %v", summary, err)
	}
	sent := p.Requests(mock.Grid, mock.AnyChat)[0]
	if sent.Caller != "usr_acme_bot" || !strings.Contains(string(sent.Body), "a long report") {
		t.Errorf("ScaiGrid got %s from %s", sent.Body, sent.Caller)
	}

	p.Inject(mock.Fault{Service: mock.Grid, Operation: mock.AnyChat, RetryAfter: time.Minute, Times: 1})
	_, err = summarize(t.Context(), p.Chain(), "tnt_acme", "another")
	if !errors.Is(err, scai.ErrRateLimited) {
		t.Errorf("got %v, want a rate limit", err)
	}
}

func TestSummarizeForANewTenant(t *testing.T) {
	p := mock.Start(t, mock.Strict())
	_, err := p.AddWorld(world.World{
		Tenants:  []world.Tenant{{ID: "tnt_shop"}},
		Users:    []world.User{{ID: "usr_erin", Tenant: "tnt_shop", Admin: world.TenantAdmin}},
		GridKeys: []world.GridKey{{Owner: "usr_erin", Stored: true}},
	})
	if err != nil {
		t.Fatal(err)
	}
	if _, err := summarize(t.Context(), p.Chain(), "tnt_shop", "a report"); err != nil {
		t.Error(err)
	}
}
