package compare

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"net/http"
	"strings"
	"time"

	"github.com/scai-go/scai/internal/rest"
)

const fetchTimeout = 15 * time.Second

// ErrAbsent means that a deployment does not serve its document.
var ErrAbsent = errors.New("none is served at /openapi.json or /api/openapi.json without a credential")

// Fetch gets a service's document from its deployment. It sends no credential, and
// follows no redirect to another origin. Its errors hold no address.
func Fetch(ctx context.Context, service, baseURL string) (*Document, error) {
	base, err := rest.ParseBase(baseURL)
	if err != nil {
		return nil, err
	}
	root := base.String()
	if service == "scaiflow" { // Its base URL may end in either.
		root = strings.TrimSuffix(strings.TrimSuffix(root, "/api/v1"), "/api")
	}

	failure := ErrAbsent
	for _, path := range []string{"/openapi.json", "/api/openapi.json"} {
		document, err := fetch(ctx, root+path)
		if err == nil {
			return document, nil
		}
		if errors.Is(failure, ErrAbsent) && !errors.Is(err, ErrAbsent) {
			failure = fmt.Errorf("%s: %w", path, err)
		}
	}
	return nil, failure
}

func fetch(ctx context.Context, address string) (*Document, error) {
	req, err := http.NewRequestWithContext(ctx, http.MethodGet, address, nil)
	if err != nil {
		return nil, ErrAbsent
	}
	req.Header.Set("Accept", "application/json")
	client := &http.Client{Timeout: fetchTimeout, CheckRedirect: stayAtOrigin}
	resp, err := client.Do(req)
	if err != nil {
		return nil, errors.New("it did not answer")
	}
	defer resp.Body.Close()

	body := bufio.NewReader(resp.Body)
	start, _ := body.Peek(64) // Read reports a body that broke off.
	// A web application answers every path with its page.
	isPage := strings.HasPrefix(strings.TrimSpace(string(start)), "<")
	switch {
	case resp.StatusCode >= http.StatusInternalServerError:
		return nil, fmt.Errorf("it answered %d", resp.StatusCode)
	case resp.StatusCode != http.StatusOK || isPage:
		return nil, ErrAbsent
	case resp.ContentLength > maxBytes:
		return nil, errTooLarge
	}
	return Read(body)
}

func stayAtOrigin(req *http.Request, via []*http.Request) error {
	const maxRedirects = 5
	if len(via) > maxRedirects || rest.Origin(req.URL) != rest.Origin(via[0].URL) {
		return http.ErrUseLastResponse
	}
	return nil
}
