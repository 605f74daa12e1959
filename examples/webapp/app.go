package main

import (
	"crypto/rand"
	"encoding/base64"
	"encoding/json"
	"errors"
	"html/template"
	"log/slog"
	"net/http"
	"strings"
	"sync"
	"time"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/authchain"
	"github.com/scai-go/scai/scaikey"
)

const (
	loginCookie   = "login"
	sessionCookie = "session"
	loginLifetime = 10 * time.Minute
	// sessionLifetime ends a session that nobody signs out of.
	sessionLifetime = 12 * time.Hour
)

type app struct {
	baseURL  string
	chain    *authchain.Chain
	oauth    *scaikey.OAuth
	verifier *scaikey.Verifier
	sessions sync.Map // From a cookie's value to its *session.
	jobs     chan job
}

// session is one signed-in browser. Its tokens stay on the server. With several
// replicas, keep them in a database, as package scaikey/pgsession does.
type session struct {
	email      string
	idToken    scai.Secret
	credential scai.Session
}

func newApp(config authchain.Config, baseURL string) (*app, error) {
	chain, err := authchain.New(config)
	if err != nil {
		return nil, err
	}
	key := chain.AsService().Key()
	oauth, err := scaikey.NewOAuth(key, scaikey.OAuthConfig{
		ClientID:     config.ClientID,
		ClientSecret: config.ClientSecret,
		TenantSlug:   config.ClientTenantSlug,
		RedirectURL:  baseURL + "/callback",
	})
	if err != nil {
		return nil, err
	}
	config.Verifier.Audience = config.ClientID // An ID token is always for the client.
	verifier, err := scaikey.NewVerifier(key, config.Verifier)
	if err != nil {
		return nil, err
	}
	return &app{baseURL: baseURL, chain: chain, oauth: oauth, verifier: verifier, jobs: make(chan job, 100)}, nil
}

func (a *app) routes() http.Handler {
	mux := http.NewServeMux()
	mux.HandleFunc("GET /{$}", a.home)
	mux.HandleFunc("GET /login", a.login)
	mux.HandleFunc("GET /callback", a.callback)
	mux.HandleFunc("POST /jobs", a.enqueue)
	mux.HandleFunc("POST /logout", a.logout)
	return http.NewCrossOriginProtection().Handler(mux)
}

func (a *app) login(w http.ResponseWriter, r *http.Request) {
	login := a.oauth.BeginLogin(r.FormValue("email"))
	encoded, err := json.Marshal(login)
	if err != nil {
		fail(w, err)
		return
	}
	a.setCookie(w, loginCookie, base64.RawURLEncoding.EncodeToString(encoded), loginLifetime)
	http.Redirect(w, r, login.URL, http.StatusFound)
}

func (a *app) callback(w http.ResponseWriter, r *http.Request) {
	login := pendingLogin(r)
	a.clearCookie(w, loginCookie)
	tokens, err := a.oauth.FinishLogin(r.Context(), login, r.URL.Query())
	if err != nil {
		fail(w, err)
		return
	}
	identity, err := a.verifier.VerifyIDToken(r.Context(), tokens, login.Nonce)
	if err != nil {
		fail(w, err)
		return
	}
	a.startSession(w, &session{
		email:      identity.Email,
		idToken:    tokens.IDToken,
		credential: a.oauth.SessionCredential(scai.NewMemorySessionStore(tokens)),
	})
	http.Redirect(w, r, "/", http.StatusFound)
}

func (a *app) home(w http.ResponseWriter, r *http.Request) {
	s := a.session(r)
	if s == nil {
		render(w, signedOutPage, nil)
		return
	}
	ctx, err := a.chain.VerifyCredential(r.Context(), s.credential)
	if errors.Is(err, scai.ErrUnauthorized) {
		render(w, signedOutPage, nil)
		return
	}
	if err != nil {
		fail(w, err)
		return
	}
	me, err := a.chain.Grid().GetMe(ctx)
	if err != nil {
		fail(w, err)
		return
	}
	render(w, homePage, &visitor{Email: s.email, TenantID: authchain.Claims(ctx).TenantID, GridID: me.ID})
}

func (a *app) logout(w http.ResponseWriter, r *http.Request) {
	s := a.session(r)
	if s == nil {
		http.Redirect(w, r, "/", http.StatusSeeOther)
		return
	}
	a.dropSession(w, r)
	if err := s.credential.EndSession(r.Context()); err != nil {
		fail(w, err)
		return
	}
	http.Redirect(w, r, a.oauth.LogoutURL(s.idToken, a.baseURL+"/", ""), http.StatusSeeOther)
}

// pendingLogin returns the browser's sign-in, or the zero Login, which FinishLogin refuses.
func pendingLogin(r *http.Request) scaikey.Login {
	encoded, err := base64.RawURLEncoding.DecodeString(cookie(r, loginCookie))
	var login scaikey.Login
	if err != nil || json.Unmarshal(encoded, &login) != nil {
		return scaikey.Login{}
	}
	return login
}

func (a *app) startSession(w http.ResponseWriter, s *session) {
	id := rand.Text()
	a.sessions.Store(id, s)
	time.AfterFunc(sessionLifetime, func() { a.sessions.Delete(id) })
	a.setCookie(w, sessionCookie, id, sessionLifetime)
}

// session returns the browser's session, or nil.
func (a *app) session(r *http.Request) *session {
	found, _ := a.sessions.Load(cookie(r, sessionCookie))
	s, _ := found.(*session)
	return s
}

func (a *app) dropSession(w http.ResponseWriter, r *http.Request) {
	a.sessions.Delete(cookie(r, sessionCookie))
	a.clearCookie(w, sessionCookie)
}

func cookie(r *http.Request, name string) string {
	found, err := r.Cookie(name)
	if err != nil {
		return ""
	}
	return found.Value
}

func (a *app) setCookie(w http.ResponseWriter, name, value string, lifetime time.Duration) {
	http.SetCookie(w, &http.Cookie{
		Name:     name,
		Value:    value,
		Path:     "/",
		MaxAge:   int(lifetime.Seconds()),
		HttpOnly: true,
		Secure:   strings.HasPrefix(a.baseURL, "https:"),
		SameSite: http.SameSiteLaxMode,
	})
}

func (a *app) clearCookie(w http.ResponseWriter, name string) { a.setCookie(w, name, "", -time.Second) }

type visitor struct{ Email, TenantID, GridID string }

var (
	signedOutPage = template.Must(template.New("").Parse(`<p>You are signed out.</p>
<form action="/login"><input name="email" placeholder="Email"> <button>Sign in</button></form>`))
	homePage = template.Must(template.New("").Parse(
		`<p>Hello {{.Email}} of {{.TenantID}}. ScaiGrid sees {{.GridID}}.</p>
<form action="/jobs" method="post"><button>Count my Cores</button></form>
<form action="/logout" method="post"><button>Sign out</button></form>`))
	queuedPage = template.Must(template.New("").Parse(`<p>The job is queued.</p> <a href="/">Back</a>`))
)

func render(w http.ResponseWriter, page *template.Template, data *visitor) {
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	w.Header().Set("Cache-Control", "no-store")
	_ = page.Execute(w, data) // It fails only if the browser has gone.
}

func fail(w http.ResponseWriter, err error) {
	slog.Error("the request failed", "error", err)
	if errors.Is(err, scai.ErrUnauthorized) {
		http.Error(w, "The sign-in was refused. Start again.", http.StatusUnauthorized)
		return
	}
	http.Error(w, "Something went wrong. Try again.", http.StatusBadGateway)
}
