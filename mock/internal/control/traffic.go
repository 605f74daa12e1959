package control

import (
	"context"
	"net/http"
	"net/url"
	"time"
	"unicode/utf8"

	"github.com/scai-go/scai/mock/internal/fake"
)

type fault struct {
	Service    string   `json:"service"`
	Operation  string   `json:"operation,omitzero"`
	Times      int      `json:"times,omitzero"`
	Status     int      `json:"status,omitzero"`
	Code       string   `json:"code,omitzero"`
	RetryAfter duration `json:"retry_after,omitzero"`
	Delay      duration `json:"delay,omitzero"`
	DropBefore bool     `json:"drop_before,omitzero"`
	DropAfter  bool     `json:"drop_after,omitzero"`
	CutStream  bool     `json:"cut_stream,omitzero"`
	Skip       int      `json:"skip,omitzero"`
	Caller     string   `json:"caller,omitzero"`
	TenantID   string   `json:"tenant_id,omitzero"`
}

type faultID struct {
	ID string `json:"id"`
}

func (a *API) inject(_ context.Context, in fault) (faultID, error) {
	id, err := a.internals.Traffic.Inject(fake.Fault{
		Service:    in.Service,
		Operation:  in.Operation,
		Times:      in.Times,
		Status:     in.Status,
		Code:       in.Code,
		RetryAfter: time.Duration(in.RetryAfter),
		Delay:      time.Duration(in.Delay),
		DropBefore: in.DropBefore,
		DropAfter:  in.DropAfter,
		CutStream:  in.CutStream,
		Skip:       in.Skip,
		Caller:     in.Caller,
		TenantID:   in.TenantID,
	})
	return faultID{ID: id}, err
}

type activeFault struct {
	faultID
	fault
}

type faultsReply struct {
	Faults []activeFault `json:"faults"`
}

func (a *API) faults(context.Context, none) (faultsReply, error) {
	reply := faultsReply{Faults: []activeFault{}}
	for _, f := range a.internals.Traffic.Faults() {
		reply.Faults = append(reply.Faults, activeFault{faultID{ID: f.ID}, fault{
			Service:    f.Service,
			Operation:  f.Operation,
			Times:      f.Times,
			Status:     f.Status,
			Code:       f.Code,
			RetryAfter: duration(f.RetryAfter),
			Delay:      duration(f.Delay),
			DropBefore: f.DropBefore,
			DropAfter:  f.DropAfter,
			CutStream:  f.CutStream,
			Skip:       f.Skip,
			Caller:     f.Caller,
			TenantID:   f.TenantID,
		}})
	}
	return reply, nil
}

type idFilter struct {
	ID string `json:"id,omitzero"`
}

func (a *API) removeFaults(_ context.Context, in idFilter) (none, error) {
	if in.ID == "" {
		a.internals.Traffic.ClearFaults()
	} else {
		a.internals.Traffic.RemoveFault(in.ID)
	}
	return none{}, nil
}

type callFilter struct {
	Service   string `json:"service,omitzero"`
	Operation string `json:"operation,omitzero"`
}

type callsReply struct {
	Calls []fake.Summary `json:"calls"`
}

func (a *API) calls(_ context.Context, in callFilter) (callsReply, error) {
	calls, err := a.internals.Traffic.Summaries(in.Service, in.Operation, nil)
	return callsReply{Calls: calls}, err
}

type request struct {
	fake.Record
	Method string      `json:"method"`
	Path   string      `json:"path"`
	Query  url.Values  `json:"query"`
	Header http.Header `json:"header"`
	Body   string      `json:"body"`
	// BodyBase64 stands in for a body that is not text.
	BodyBase64 []byte `json:"body_base64,omitzero"`
	Truncated  bool   `json:"truncated"`
}

type requestsReply struct {
	Requests []request `json:"requests"`
}

func (a *API) requests(_ context.Context, in callFilter) (requestsReply, error) {
	reply := requestsReply{Requests: []request{}}
	for _, sent := range a.platform.Requests(in.Service, in.Operation) {
		r := request{
			Record:    fake.Record(sent.Call),
			Method:    sent.Method,
			Path:      sent.Path,
			Query:     sent.Query,
			Header:    sent.Header,
			Truncated: sent.Truncated,
		}
		if utf8.Valid(sent.Body) {
			r.Body = string(sent.Body)
		} else {
			r.BodyBase64 = sent.Body
		}
		reply.Requests = append(reply.Requests, r)
	}
	return reply, nil
}
