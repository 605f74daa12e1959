package fakesend

import (
	"encoding/json"

	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/scaisend"
)

// batch counts its messages by status.
type batch map[scaisend.MessageStatus]int

// batch returns a batch, which a send may also begin by naming it.
func (t *tenant) batch(id string) batch {
	if t.batches[id] == nil {
		t.batches[id] = batch{}
	}
	return t.batches[id]
}

// move counts a message under its new status. A new message comes from "".
func (b batch) move(from, to scaisend.MessageStatus) {
	b[to]++
	b[from]--
	if b[from] <= 0 {
		delete(b, from)
	}
}

func (s *Server) createBatch(c *call) (*scaisend.Batch, error) {
	id := fake.ID("batch_")
	c.Caller.tenant.batches[id] = batch{}
	return &scaisend.Batch{ID: id}, nil
}

func (s *Server) getBatch(c *call, id string) (*scaisend.Batch, error) {
	counts := c.Caller.tenant.batches[id]
	if counts == nil {
		return nil, notFound("Batch", id)
	}
	encoded, err := json.Marshal(counts)
	if err != nil {
		return nil, err
	}
	return &scaisend.Batch{ID: id, Extra: map[string]json.RawMessage{"status_counts": encoded}}, nil
}
