package fakeflow

import (
	"context"
	"encoding/json"

	"github.com/scai-go/scai/internal/rest"
	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaiflow"
	"github.com/scai-go/scai/scaigrid"
)

func (s *Server) invokeCore(c *call, coreID string, in scaiflow.InvokeCoreRequest) (*scaiflow.Invocation, error) {
	if _, err := rest.Expand("{core_id}", rest.Arg{Value: coreID}); err != nil { // No Core has such an id.
		return nil, notFound("Core")
	}
	return proxy(s, c, func(ctx context.Context) (*scaiflow.Invocation, error) {
		return s.invoke(ctx, coreID, in.Input)
	})
}

func (s *Server) invoke(ctx context.Context, coreID string, input json.RawMessage) (*scaiflow.Invocation, error) {
	run, err := s.chain.Grid().InvokeCore(ctx, coreID, scaigrid.InvokeCoreRequest{Input: input})
	if err != nil {
		return nil, err
	}
	return &scaiflow.Invocation{ExecutionID: run.ExecutionID, Status: run.Status, Output: run.Output}, nil
}

func (s *Server) listCoreEvents(c *call, q scaiflow.ListCoreEventsParams) (*fake.Page[scaiflow.CoreEvent], error) {
	size, err := pageSize(q.Limit, 50)
	if err != nil {
		return nil, err
	}
	return proxy(s, c, func(ctx context.Context) (*fake.Page[scaiflow.CoreEvent], error) {
		query := &scaigrid.ListCoreEventsParams{CoreID: q.CoreID, Limit: size, Cursor: q.Cursor}
		found, err := s.chain.Grid().ListCoreEvents(ctx, query)
		if err != nil {
			return nil, err
		}
		page := &fake.Page[scaiflow.CoreEvent]{Paging: fake.Paging{NextCursor: found.NextCursor}}
		for _, e := range found.Items {
			page.Items = append(page.Items, scaiflow.CoreEvent{
				Type:      e.Type,
				CoreID:    e.CoreID,
				Timestamp: e.Timestamp,
				Payload:   scaiflow.EventPayload(e.Payload),
			})
		}
		return page, nil
	})
}
