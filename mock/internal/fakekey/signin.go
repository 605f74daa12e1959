package fakekey

import (
	"cmp"
	_ "embed"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/scai-go/scai/mock/internal/fake"
	"github.com/scai-go/scai/mock/internal/webpage"
	"github.com/scai-go/scai/scaikey"
)

const (
	// maxChoices bounds the list on the sign-in page. The other users are reached through a form.
	maxChoices = 100
	// maxRights bounds the groups and permissions that are listed for one user.
	maxRights = 8
)

var (
	//go:embed signin.html
	signInSource string
	signInPage   = webpage.New(signInSource)
)

type signInView struct {
	Application string
	Choices     []choice
	More        int
	// Query is the request's, without a login hint.
	Query url.Values
}

// choice is a user, and the request again with that user as its login hint.
type choice struct {
	fake.Account
	URL string
}

// mayShowPage reports whether a request that names no user comes from a browser that can be asked.
func mayShowPage(c *call, query url.Values) bool {
	return query.Get("login_hint") == "" && !prompts(query, "none") && webpage.Wanted(c.Request)
}

func prompts(query url.Values, value string) bool {
	return slices.Contains(strings.Fields(query.Get("prompt")), value)
}

// showSignInPage lists the users of a tenant, or with nil everyone.
func (s *Server) showSignInPage(c *call, app *application, tenant *scaikey.Tenant) (string, error) {
	users := &s.users
	if tenant != nil {
		users = s.usersByTenant.Of(tenant.ID)
	}
	view := signInView{Application: app.Name, More: max(0, users.Len()-maxChoices), Query: c.Request.URL.Query()}
	view.Query.Del("login_hint")
	for _, u := range users.Slice(0, maxChoices) {
		hinted := maps.Clone(view.Query)
		hinted.Set("login_hint", u.ID)
		view.Choices = append(view.Choices, choice{Account: s.account(u), URL: "?" + hinted.Encode()})
	}
	c.Status = http.StatusOK
	return signInPage.Render(c.Header, "page", view)
}

// Accounts returns the first users who match a search, and how many match.
func (s *Server) Accounts(search string, limit int) (found []fake.Account, total int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for u := range s.users.All() {
		if !fake.Found(search, u.ID, u.Email, u.DisplayName, u.TenantID) {
			continue
		}
		total++
		if len(found) < limit {
			found = append(found, s.account(u))
		}
	}
	return found, total
}

func (s *Server) account(u *user) fake.Account {
	claims := s.userClaims(u)
	rights := claims.Groups
	if claims.Role == "" { // An admin's standing says enough.
		rights = slices.Concat(claims.Groups, claims.Permissions)
	}
	if len(rights) > maxRights {
		rights = append(rights[:maxRights], "…")
	}
	return fake.Account{
		ID:        u.ID,
		Name:      cmp.Or(u.DisplayName, u.ID),
		Email:     u.Email,
		TenantID:  u.TenantID,
		Standing:  cmp.Or(strings.ReplaceAll(claims.Role, "_", " "), "member"),
		Rights:    rights,
		Suspended: !s.userActive(u),
	}
}
