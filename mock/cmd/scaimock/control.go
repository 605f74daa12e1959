package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"log"
	"net/http"
	"net/url"
	"slices"
	"time"

	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/mock/internal/fake"
)

const maxControlBody = 1 << 20

// control is the API at SCAIMOCK_URL.
type control struct {
	platform *mock.Platform
	env      fake.Insides
	log      *log.Logger
	remote   bool
}

// duration is written as "1h30m".
type duration time.Duration

func (d *duration) UnmarshalText(text []byte) error {
	parsed, err := time.ParseDuration(string(text))
	*d = duration(parsed)
	return err
}

func (c *control) handler() http.Handler {
	mux := http.NewServeMux()
	for pattern, serve := range map[string]func(*http.Request) (any, error){
		"POST /tokens": c.mint, "GET /clock": c.now, "POST /clock": c.advance, "POST /faults": c.inject, "GET /calls": c.calls,
		"DELETE /faults": func(*http.Request) (any, error) { c.env.Traffic.ClearFaults(); return struct{}{}, nil },
		"POST /reset":    func(*http.Request) (any, error) { return struct{}{}, c.platform.Reset() },
	} {
		mux.HandleFunc(pattern, func(w http.ResponseWriter, r *http.Request) {
			if reply, err := serve(r); err != nil {
				c.answer(w, r, http.StatusBadRequest, problem{err.Error()})
			} else {
				c.answer(w, r, http.StatusOK, reply)
			}
		})
	}
	mux.HandleFunc("/", func(w http.ResponseWriter, r *http.Request) {
		c.answer(w, r, http.StatusNotFound, problem{"use POST /tokens, GET or POST /clock, POST or DELETE /faults, GET /calls or POST /reset"})
	})
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if c.foreign(r) {
			c.answer(w, r, http.StatusForbidden, problem{"the control API takes no requests from web pages of other origins"})
			return
		}
		mux.ServeHTTP(w, r)
	})
}

// foreign spots a browser that acts for another site. Such a site can also point
// its own name at loopback, which shows in the Host header.
func (c *control) foreign(r *http.Request) bool {
	return !slices.Contains([]string{"", "http://" + r.Host}, r.Header.Get("Origin")) ||
		!slices.Contains([]string{"", "none", "same-origin"}, r.Header.Get("Sec-Fetch-Site")) ||
		!c.remote && !isLoopback((&url.URL{Host: r.Host}).Hostname())
}

type problem struct {
	Error string `json:"error"`
}

func (c *control) answer(w http.ResponseWriter, r *http.Request, status int, reply any) {
	c.log.Printf("control %s %s %d", r.Method, r.URL.EscapedPath(), status)
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(reply) // Only a caller that has gone makes it fail.
}

// decode reads JSON whatever the Content-Type, as curl -d sends it.
func decode(r *http.Request, into any) error {
	body, err := io.ReadAll(http.MaxBytesReader(nil, r.Body, maxControlBody))
	if err != nil {
		return err
	}
	if !json.Valid(body) {
		return errors.New("the body is not JSON")
	}
	decoder := json.NewDecoder(bytes.NewReader(body))
	decoder.DisallowUnknownFields()
	return decoder.Decode(into)
}

func (c *control) mint(r *http.Request) (any, error) {
	var in struct {
		UserID      string   `json:"user_id"`
		TenantID    string   `json:"tenant_id"`
		Audience    string   `json:"audience"`
		Scopes      []string `json:"scopes"`
		Permissions []string `json:"permissions"`
		Lifetime    duration `json:"lifetime"`
	}
	if err := decode(r, &in); err != nil {
		return nil, err
	}
	token, err := c.platform.Mint(mock.TokenSpec{
		UserID: in.UserID, TenantID: in.TenantID, Audience: in.Audience,
		Scopes: in.Scopes, Permissions: in.Permissions, Lifetime: time.Duration(in.Lifetime),
	})
	return struct {
		AccessToken string `json:"access_token"`
	}{token}, err
}

func (c *control) now(*http.Request) (any, error) {
	return struct {
		Now time.Time `json:"now"`
	}{c.platform.Now()}, nil
}

func (c *control) advance(r *http.Request) (any, error) {
	var in struct {
		Advance *duration `json:"advance"`
	}
	if err := decode(r, &in); err != nil {
		return nil, err
	}
	if in.Advance == nil {
		return nil, fmt.Errorf("advance is required, as a duration such as %q", "2h")
	}
	if *in.Advance < 0 {
		return nil, errors.New("the clock moves only forward")
	}
	c.platform.Advance(time.Duration(*in.Advance))
	return c.now(r)
}

func (c *control) inject(r *http.Request) (any, error) {
	var in struct {
		fake.Fault
		RetryAfter duration `json:"retry_after"`
		Delay      duration `json:"delay"`
	}
	if err := decode(r, &in); err != nil {
		return nil, err
	}
	in.Fault.RetryAfter, in.Fault.Delay = time.Duration(in.RetryAfter), time.Duration(in.Delay)
	_, err := c.env.Traffic.Inject(in.Fault)
	return struct{}{}, err
}

func (c *control) calls(r *http.Request) (any, error) {
	records, err := c.env.Traffic.Records(r.URL.Query().Get("service"), r.URL.Query().Get("operation"))
	return struct {
		Calls []fake.Record `json:"calls"`
	}{records}, err
}
