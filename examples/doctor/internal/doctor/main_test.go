package doctor_test

import (
	"bytes"
	"context"
	"io"
	"maps"
	"net/http"
	"net/http/httptest"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/scai-go/scai/examples/doctor/internal/doctor"
	"github.com/scai-go/scai/examples/doctor/internal/report"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/mock"
)

var addressVariables = map[string]string{
	mock.Key:   "SCAIKEY_BASE_URL",
	mock.Vault: "SCAIVAULT_URL",
	mock.Grid:  "SCAIGRID_BASE_URL",
	mock.Flow:  "SCAIFLOW_BASE_URL",
	mock.Send:  "SCAISEND_BASE_URL",
}

// deployment is the fakes, as the doctor sees them through its variables.
type deployment struct {
	*mock.Platform
	t         *testing.T
	variables map[string]string
	plan      report.Plan // Of the last run.
}

// start starts strict fakes, and signs in as a tenant's admin.
func start(t *testing.T) *deployment { return startWith(t, mock.Strict()) }

func startWith(t *testing.T, options ...mock.Option) *deployment {
	p := mock.Start(t, options...)
	d := &deployment{Platform: p, t: t, variables: p.Env()}
	d.variables["SCAIKEY_ACCESS_TOKEN"] = p.Token("usr_alice")
	return d
}

// inAnyTenant lets each credential write in its own tenant, and the partners scenario run.
func (d *deployment) inAnyTenant() *deployment {
	delete(d.variables, "SCAI_TENANT_ID")
	return d
}

var (
	reading  = doctor.Config{}
	writing  = doctor.Config{Write: true}
	exposing = doctor.Config{Write: true, Expose: true}
	allFlags = doctor.Config{Write: true, Spend: true, Expose: true}
)

func (d *deployment) examine(config doctor.Config) *report.Report {
	return d.examineUntil(d.t.Context(), config)
}

func (d *deployment) examineUntil(ctx context.Context, config doctor.Config) *report.Report {
	config.Getenv = func(name string) string { return d.variables[name] }
	config.Progress = io.Discard
	config.Approve = func(plan report.Plan) error {
		d.plan = plan
		return nil
	}
	return expect.Call(doctor.Run(ctx, config)).OK(d.t)
}

// text returns what a person would read, with its spaces and line breaks squeezed.
func text(t *testing.T, r *report.Report) string {
	var out strings.Builder
	expect.OK(t, r.WriteText(&out, true))
	return strings.Join(strings.Fields(out.String()), " ")
}

func operation(t *testing.T, r *report.Report, service, name string) report.Operation {
	t.Helper()
	for _, op := range r.Operations {
		if op.Service == service && op.Name == name {
			return op
		}
	}
	t.Fatalf("the report lacks %s %s", service, name)
	return report.Operation{}
}

// override makes a service differ from its fake.
type override func(next http.Handler) http.Handler

// put sets overrides between the doctor and a service. The first sees a request first.
func (d *deployment) put(service string, overrides ...override) {
	target := expect.Call(url.Parse(d.URL(service))).OK(d.t)
	var handler http.Handler = http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		r = r.Clone(context.WithoutCancel(r.Context())) // A service does not stop because its caller has gone.
		r.URL.Scheme = target.Scheme
		r.URL.Host = target.Host
		r.RequestURI = ""
		resp, err := d.RoundTrip(r)
		if err != nil {
			panic(http.ErrAbortHandler)
		}
		defer resp.Body.Close()
		maps.Copy(w.Header(), resp.Header)
		w.Header().Del("Content-Length")
		w.WriteHeader(resp.StatusCode)
		_, _ = io.Copy(w, resp.Body)
	})
	for _, wrap := range slices.Backward(overrides) {
		handler = wrap(handler)
	}
	server := httptest.NewServer(handler)
	d.t.Cleanup(server.Close)
	d.variables[addressVariables[service]] = server.URL
}

// on handles the requests whose method and path match a regular expression.
func on(pattern string, handle func(w http.ResponseWriter, r *http.Request, next http.Handler)) override {
	route := regexp.MustCompile("^" + pattern + "$")
	return func(next http.Handler) http.Handler {
		return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			if route.MatchString(r.Method + " " + r.URL.Path) {
				handle(w, r, next)
			} else {
				next.ServeHTTP(w, r)
			}
		})
	}
}

func answering(pattern string, status int, body string) override {
	return on(pattern, func(w http.ResponseWriter, _ *http.Request, _ http.Handler) {
		w.Header().Set("Content-Type", "application/json")
		w.WriteHeader(status)
		_, _ = io.WriteString(w, body)
	})
}

const notFound = `{"detail":"Not Found"}`

// editingReplies replaces what a regular expression matches.
func editingReplies(pattern, from, to string) override {
	old := regexp.MustCompile(from)
	return on(pattern, func(w http.ResponseWriter, r *http.Request, next http.Handler) {
		reply := httptest.NewRecorder()
		next.ServeHTTP(reply, r)
		maps.Copy(w.Header(), reply.Header())
		w.WriteHeader(reply.Code)
		_, _ = w.Write(old.ReplaceAll(reply.Body.Bytes(), []byte(to)))
	})
}

// withBody hands a request's body to handle, and passes on what that returns, unless it is nil.
func withBody(pattern string, handle func(w http.ResponseWriter, body []byte) []byte) override {
	return on(pattern, func(w http.ResponseWriter, r *http.Request, next http.Handler) {
		body, _ := io.ReadAll(r.Body)
		if body = handle(w, body); body != nil {
			r.Body = io.NopCloser(bytes.NewReader(body))
			r.ContentLength = int64(len(body))
			next.ServeHTTP(w, r)
		}
	})
}

// moving serves a part of the paths under another name only.
func moving(from, to string) override {
	return on(".*", func(w http.ResponseWriter, r *http.Request, next http.Handler) {
		if strings.Contains(r.URL.Path, from) {
			http.Error(w, notFound, http.StatusNotFound)
			return
		}
		r.URL.Path = strings.Replace(r.URL.Path, to, from, 1)
		next.ServeHTTP(w, r)
	})
}

// requiring refuses a body without a field, as FastAPI does.
func requiring(pattern, field string) override {
	return withBody(pattern, func(w http.ResponseWriter, body []byte) []byte {
		if bytes.Contains(body, []byte(`"`+field+`"`)) {
			return body
		}
		refusal := `{"detail":[{"type":"missing","loc":["body","` + field + `"],"msg":"Field required"}]}`
		http.Error(w, refusal, http.StatusUnprocessableEntity)
		return nil
	})
}

// handle lets a override be confined to some requests by on.
func (tw override) handle(w http.ResponseWriter, r *http.Request, next http.Handler) {
	tw(next).ServeHTTP(w, r)
}
