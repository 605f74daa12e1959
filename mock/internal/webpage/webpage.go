// Package webpage is what the fakes' web pages share: a look, and a policy that lets them load
// nothing from elsewhere.
package webpage

import (
	_ "embed"
	"html/template"
	"net/http"
	"strings"
	"sync"
)

var (
	//go:embed shared.html
	shared string
	//go:embed style.css
	style string
)

// policy also binds the frames that show mail, since a srcdoc frame inherits it.
const policy = "default-src 'none'; script-src 'self'; connect-src 'self'; style-src 'unsafe-inline'; " +
	"img-src data:; base-uri 'none'; frame-ancestors 'none'"

// Page is an html/template that may use the templates of shared.html.
type Page struct {
	parsed func() *template.Template
}

// New returns a page that is parsed when it is first shown, which most tests never do.
func New(source string) Page {
	return Page{parsed: sync.OnceValue(func() *template.Template {
		functions := template.FuncMap{"style": func() template.CSS { return template.CSS(style) }}
		return template.Must(template.New("").Funcs(functions).Parse(shared + source))
	})}
}

// Render executes one of the page's templates, and sets the headers that go with the result.
func (p Page) Render(header http.Header, name string, data any) (string, error) {
	var html strings.Builder
	if err := p.parsed().ExecuteTemplate(&html, name, data); err != nil {
		return "", err
	}
	header.Set("Content-Type", "text/html; charset=utf-8")
	header.Set("Content-Security-Policy", policy)
	header.Set("Cache-Control", "no-store")
	return html.String(), nil
}

// Wanted reports whether a request is a browser's, for a page.
func Wanted(r *http.Request) bool { return strings.Contains(r.Header.Get("Accept"), "text/html") }
