// Package dashboard is the page that scaimock shows a browser. The server renders all of it. The
// page's script only fetches the parts that change, and sends its buttons to the control API.
package dashboard

import (
	_ "embed"
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strings"
	"time"

	"github.com/scai-go/scai/mock"
	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/mock/internal/webpage"
)

// How many of each the page lists.
const (
	maxUsers    = 25
	maxCalls    = 50
	maxMails    = 20
	maxWebhooks = 20
)

var (
	//go:embed dashboard.html
	source string
	//go:embed dashboard.js
	script string

	page = webpage.New(source)
)

type dashboard struct {
	platform  *mock.Platform
	internals fake.Internals
	variables func() map[string]string
}

// New serves the page at /, and what the page fetches under /dashboard/.
func New(platform *mock.Platform, internals fake.Internals, variables func() map[string]string) http.Handler {
	d := &dashboard{platform: platform, internals: internals, variables: variables}
	mux := http.NewServeMux()
	mux.HandleFunc("GET /{$}", func(w http.ResponseWriter, r *http.Request) {
		render(w, "page", d.pageView(r.URL.Query().Get("user")))
	})
	mux.HandleFunc("GET /dashboard/live", func(w http.ResponseWriter, _ *http.Request) {
		render(w, "live", d.liveView())
	})
	mux.HandleFunc("GET /dashboard/calls/{id}", d.showCall)
	mux.HandleFunc("GET /dashboard/mail/{id}", d.showMail)
	mux.HandleFunc("GET /dashboard/script.js", func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "text/javascript; charset=utf-8")
		fmt.Fprint(w, script)
	})
	return mux
}

func render(w http.ResponseWriter, name string, view any) {
	html, err := page.Render(w.Header(), name, view)
	if err != nil {
		http.Error(w, err.Error(), http.StatusInternalServerError)
		return
	}
	fmt.Fprint(w, html)
}

type pageView struct {
	liveView
	Services  []string
	Addresses []variable
	Variables []variable // The others.
	Search    string
	Users     []user
	MoreUsers int
}

type variable struct{ Name, Value string }

type user struct {
	fake.Account
	Token string // Empty for a user who is suspended.
}

func (d *dashboard) pageView(search string) pageView {
	view := pageView{liveView: d.liveView(), Services: fake.Services, Search: search}
	variables := d.variables()
	for _, name := range slices.Sorted(maps.Keys(variables)) {
		v := variable{Name: name, Value: variables[name]}
		if strings.HasSuffix(name, "_URL") {
			view.Addresses = append(view.Addresses, v)
		} else {
			view.Variables = append(view.Variables, v)
		}
	}
	accounts, total := d.internals.Accounts(search, maxUsers)
	view.MoreUsers = total - len(accounts)
	for _, account := range accounts {
		token, _ := d.platform.Mint(mock.TokenSpec{UserID: account.ID}) // The page says who is suspended.
		view.Users = append(view.Users, user{Account: account, Token: token})
	}
	return view
}

// liveView is what changes while the page is open.
type liveView struct {
	Now      time.Time
	Ahead    string // How far the clock was advanced, if it was.
	Calls    []fake.Summary
	Faults   []fake.ActiveFault
	Mails    []fake.MailSummary
	Webhooks []fake.WebhookAttempt
}

func (d *dashboard) liveView() liveView {
	traffic := d.internals.Traffic
	view := liveView{
		Now:      d.platform.Now(),
		Calls:    traffic.Inspector.Calls(maxCalls),
		Faults:   traffic.Faults(),
		Mails:    d.internals.LatestMail(maxMails),
		Webhooks: traffic.Inspector.Deliveries(maxWebhooks),
	}
	if ahead := time.Until(view.Now).Round(time.Second); ahead > 0 {
		view.Ahead = ahead.String()
	}
	return view
}
