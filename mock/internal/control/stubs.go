package control

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"net/http"

	"github.com/scai-go/scai/mock/internal/fake"
)

type stub struct {
	Service string            `json:"service"`
	Route   string            `json:"route"`
	Status  int               `json:"status,omitzero"`
	Header  map[string]string `json:"header,omitzero"`
	Body    json.RawMessage   `json:"body,omitzero"`
	// Text stands in for a body that is not JSON.
	Text string `json:"text,omitzero"`
}

type stubID struct {
	ID string `json:"id"`
}

func (a *API) addStub(_ context.Context, in stub) (stubID, error) {
	if in.Body != nil && in.Text != "" {
		return stubID{}, errors.New("give either body or text")
	}
	header := http.Header{}
	for name, value := range in.Header {
		header.Set(name, value)
	}
	id, err := a.internals.Traffic.AddStub(fake.Stub{
		Service: in.Service,
		Route:   in.Route,
		Status:  in.Status,
		Header:  header,
		Body:    cmp.Or(string(in.Body), in.Text),
	})
	return stubID{ID: id}, err
}

type activeStub struct {
	stubID
	stub
}

type stubsReply struct {
	Stubs []activeStub `json:"stubs"`
}

func (a *API) stubs(context.Context, none) (stubsReply, error) {
	reply := stubsReply{Stubs: []activeStub{}}
	for _, active := range a.internals.Traffic.Stubs() {
		reply.Stubs = append(reply.Stubs, activeStub{stubID{ID: active.ID}, stubOf(active.Stub)})
	}
	return reply, nil
}

func stubOf(s fake.Stub) stub {
	listed := stub{Service: s.Service, Route: s.Route, Status: s.Status}
	if len(s.Header) > 0 {
		listed.Header = map[string]string{}
	}
	for name := range s.Header {
		listed.Header[name] = s.Header.Get(name)
	}
	if json.Valid([]byte(s.Body)) {
		listed.Body = json.RawMessage(s.Body)
	} else {
		listed.Text = s.Body
	}
	return listed
}

func (a *API) removeStubs(_ context.Context, in idFilter) (none, error) {
	a.internals.Traffic.RemoveStub(in.ID)
	return none{}, nil
}
