package scaiflow

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
)

// ErrFlowIDNeeded means that [Client.Apply] cannot tell which flow has the graph's name.
var ErrFlowIDNeeded = errors.New("give the flow's id in ApplyOptions.FlowID")

// ApplyOptions holds the options of [Client.Apply].
type ApplyOptions struct {
	// FlowID names the flow to update, which then takes the graph's name. If it is empty,
	// the flow is found by that name.
	FlowID string
	// DryRun reports what Apply would do, and writes nothing.
	DryRun bool
}

// ApplyResult says what [Client.Apply] did, or in a dry run what it would do.
type ApplyResult struct {
	// Created and Updated say whether the flow was saved, and Deployed whether it was deployed.
	// All three are false if the deployment already matched the graph.
	Created, Updated, Deployed bool
	// FlowID and Version are those of the saved flow. In a dry run they describe the
	// flow as it is now, and are empty if there is none.
	FlowID, Version string
	// CoreID is the Core that runs the graph. It is empty if a dry run would deploy, or if
	// neither the reply to the deploy nor its record names a Core.
	CoreID string
	// PublishedSlug is the name of the Core's chat model, if this version's deploy published one.
	PublishedSlug string
	// Warnings holds the validator's diagnostics that are not errors.
	Warnings []Diagnostic
}

// Apply makes the deployment match a graph. It validates and compiles the graph, creates or
// updates the flow that has its name, and deploys that flow unless its version is already
// deployed. Options may be nil.
//
// A second call with the same graph writes nothing. Key order, the spelling of numbers, and
// fields that the server sets, such as the id and the version, are not changes. If the
// deployment records cannot show what is deployed, Apply deploys.
//
// Each step is retried like the method that it calls, so a write that may have taken effect is not
// sent again. After any failure, call Apply again: it finishes the job and creates no second flow.
// Do not run it twice at once for a new name, because ScaiFlow may allow duplicate names.
//
// Apply compares names exactly, and sees only those flows of the caller's tenant that the caller
// may view. If several flows have the name, or the list may be incomplete, the error matches
// [ErrFlowIDNeeded]. For an invalid graph, the error is an [*InvalidGraphError].
func (c *Client) Apply(ctx context.Context, graph Graph, options *ApplyOptions) (*ApplyResult, error) {
	options = cmp.Or(options, &ApplyOptions{})
	warnings, err := c.checkGraph(ctx, graph)
	if err != nil {
		return nil, err
	}
	flow, err := c.findFlow(ctx, graph.Name, options.FlowID)
	if err != nil {
		return nil, err
	}

	result := &ApplyResult{Created: flow == nil, Warnings: warnings}
	var update UpdateFlowRequest
	if flow != nil {
		update, err = changesTo(flow, graph)
		if err != nil {
			return nil, err
		}
		result.FlowID = flow.ID
		result.Version = flow.Version
		result.Updated = update != UpdateFlowRequest{}
	}
	if flow != nil && update.Content == nil {
		result.CoreID, result.PublishedSlug = c.deployedCore(ctx, flow.ID, flow.Version, graph.Config.PublishAsModel)
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	result.Deployed = result.CoreID == ""
	if options.DryRun {
		return result, nil
	}

	if result.Created || result.Updated {
		flow, err = c.save(ctx, result.FlowID, graph, update)
		if err != nil {
			return nil, err
		}
		result.FlowID = flow.ID
		result.Version = flow.Version
	}
	if result.Deployed {
		result.CoreID, result.PublishedSlug, err = c.deploy(ctx, flow, graph.Config.PublishAsModel)
		if err != nil {
			return nil, fmt.Errorf("the flow %s is saved, but its deploy did not finish: %w", flow.ID, err)
		}
	}
	return result, nil
}

// checkGraph returns a graph's warnings. It compiles too, so that no version is saved that cannot be deployed.
func (c *Client) checkGraph(ctx context.Context, graph Graph) ([]Diagnostic, error) {
	if strings.TrimSpace(graph.Name) == "" {
		missing := Diagnostic{Severity: SeverityError, Path: "name", Message: "a graph needs a name"}
		return nil, &InvalidGraphError{Name: graph.Name, Diagnostics: []Diagnostic{missing}}
	}
	validation, err := c.ValidateFlow(ctx, ValidateFlowRequest{Content: graph})
	if err != nil {
		return nil, err
	}
	diagnostics := validation.Diagnostics
	if !validation.Valid {
		return nil, &InvalidGraphError{Name: graph.Name, Diagnostics: diagnostics}
	}
	compilation, err := c.CompileFlow(ctx, CompileFlowRequest{Content: graph, Format: FormatYAML})
	if err != nil {
		return nil, err
	}
	for _, message := range compilation.Errors {
		diagnostics = append(diagnostics, Diagnostic{Severity: SeverityError, Message: string(message)})
	}
	if len(compilation.Errors) > 0 {
		return nil, &InvalidGraphError{Name: graph.Name, Diagnostics: diagnostics}
	}
	return diagnostics, nil
}

// findFlow returns the flow with an id, or else the one with a name. It returns nil if no flow has the name.
func (c *Client) findFlow(ctx context.Context, name, id string) (*Flow, error) {
	if id != "" {
		return c.GetFlow(ctx, id)
	}
	ids, err := c.flowsNamed(ctx, name)
	switch {
	case err != nil:
		return nil, err
	case len(ids) > 1:
		return nil, fmt.Errorf("scaiflow: the flows %s are all named %q; %w", strings.Join(ids, ", "), name, ErrFlowIDNeeded)
	case len(ids) == 1:
		return c.GetFlow(ctx, ids[0])
	}
	return nil, nil
}

// flowsNamed returns the ids of the flows in the caller's tenant that have exactly this name.
func (c *Client) flowsNamed(ctx context.Context, name string) ([]string, error) {
	const limit = 100 // The published default. The largest limit is not published.
	page, err := c.ListFlows(ctx, &ListFlowsParams{Search: name, Limit: limit})
	if err != nil {
		return nil, err
	}
	// The total may not count past the limit, so a full list is never known to be complete.
	if page.HasMore || len(page.Items) >= limit {
		return nil, fmt.Errorf("scaiflow: the list of flows that match %q may be incomplete; %w", name, ErrFlowIDNeeded)
	}

	var ids []string
	var me *Me
	for _, flow := range page.Items {
		if flow.Name != name {
			continue
		}
		if me == nil { // A super admin's list has the flows of every tenant.
			if me, err = c.GetMe(ctx); err != nil {
				return nil, err
			}
		}
		if flow.TenantID == "" || me.TenantID == "" {
			return nil, fmt.Errorf("scaiflow: the flow %s may belong to another tenant; %w", flow.ID, ErrFlowIDNeeded)
		}
		if flow.TenantID == me.TenantID {
			ids = append(ids, flow.ID)
		}
	}
	return ids, nil
}

// changesTo returns the update that makes a flow match a graph. It is zero if none is needed.
func changesTo(flow *Flow, graph Graph) (UpdateFlowRequest, error) {
	var update UpdateFlowRequest
	if flow.Name != graph.Name {
		update.Name = &graph.Name
	}
	// A description that was set on the flow alone stays, unless the graph has one.
	description := graph.Metadata.Description
	if flow.Description != description && (description != "" || flow.Description == flow.Content.Metadata.Description) {
		update.Description = &description
	}
	isSame, err := sameGraph(graph, flow.Content)
	if !isSame {
		graph.ID = cmp.Or(flow.Content.ID, graph.ID) // A graph's id does not change between saves.
		update.Content = &graph
	}
	return update, err
}

// save creates the flow if id is empty, and otherwise updates it.
func (c *Client) save(ctx context.Context, id string, graph Graph, update UpdateFlowRequest) (*Flow, error) {
	if id == "" {
		return c.CreateFlow(ctx, CreateFlowRequest{Name: graph.Name, Description: graph.Metadata.Description, Content: graph})
	}
	flow, err := c.UpdateFlow(ctx, id, update)
	if err == nil && flow.Version == "" { // The reply is not published, and may be empty.
		return c.GetFlow(ctx, id)
	}
	return flow, err
}

func (c *Client) deploy(ctx context.Context, flow *Flow, publish bool) (coreID, slug string, err error) {
	deployed, err := c.DeployFlow(ctx, flow.ID, DeployFlowRequest{})
	if err != nil {
		return "", "", err
	}
	if deployed.CoreID == "" { // The reply is not published, and may be empty.
		coreID, slug = c.deployedCore(ctx, flow.ID, flow.Version, publish)
		return coreID, slug, nil
	}
	if deployed.PublishedSlug != nil {
		slug = *deployed.PublishedSlug
	}
	return deployed.CoreID, slug, nil
}
