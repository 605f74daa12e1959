package compare

import (
	"fmt"
	"net/url"
	"regexp"
	"slices"
	"strings"

	"github.com/scai-go/scai/examples/doctor/internal/report"
)

// Outcome is what a comparison found.
type Outcome struct {
	// Matched counts those of the SDK's Total operations that the document has.
	Matched, Total int
	Differences    []report.Difference
	// Untyped lists the document's routes that the SDK has no method for.
	Untyped []string
}

// Compare sets each of the SDK's operations of a service beside the document's.
func (d *Document) Compare(service string) (Outcome, error) {
	own, err := ours(service)
	if err != nil {
		return Outcome{}, err
	}
	theirs := d.mountedRoutes(own.routes)

	outcome := Outcome{Total: len(own.routes)}
	var missing []route
	claimed := map[string]bool{}
	for _, our := range own.routes {
		their, found := match(our, theirs)
		if !found {
			missing = append(missing, our)
			continue
		}
		claimed[their.String()] = true
		outcome.Matched++
		c := comparison{service: service, ours: side{own, our}, theirs: side{d, their}}
		outcome.Differences = append(outcome.Differences, c.run()...)
	}
	if d.steps > maxSteps {
		return Outcome{}, errIntricate
	}

	unclaimed := slices.DeleteFunc(slices.Clone(theirs), func(r route) bool { return claimed[r.String()] })
	for _, our := range missing {
		outcome.Differences = append(outcome.Differences, missingRoute(service, our, missing, unclaimed, theirs))
	}
	for _, r := range unclaimed {
		outcome.Untyped = append(outcome.Untyped, r.String())
	}
	return outcome, nil
}

// mountedRoutes returns the routes under the prefix that fits the SDK's best. An application
// that is mounted at /api leaves that out of its paths, and may name it as its server.
func (d *Document) mountedRoutes(own []route) []route {
	prefixes := []string{"", "/api"}
	if servers := d.root.list("servers"); len(servers) > 0 {
		if server, err := url.Parse(asNode(servers[0]).text("url")); err == nil && len(server.Path) < maxName {
			prefixes = append(prefixes, strings.TrimSuffix(server.Path, "/"))
		}
	}
	known := map[string]bool{}
	for _, r := range own {
		known[r.pattern] = true
	}

	best, bestCount := "", 0
	for _, prefix := range prefixes {
		count := 0
		for _, r := range d.routes {
			if known[prefix+r.pattern] {
				count++
			}
		}
		if count > bestCount {
			best = prefix
			bestCount = count
		}
	}
	if best == "" {
		return d.routes
	}
	var routes []route
	for _, r := range d.routes {
		routes = append(routes, r.at(best+r.path))
	}
	return routes
}

// parameter also matches one with a converter, such as {path:path}.
var parameter = regexp.MustCompile(`\{[^}]*\}`)

// patternOf leaves out the names of a path's parameters, and its final slash.
func patternOf(path string) string { return strings.TrimSuffix(unnamed(path), "/") }

func unnamed(path string) string { return parameter.ReplaceAllString(path, "{}") }

// match finds the same route, and prefers one that agrees on the final slash.
func match(our route, theirs []route) (route, bool) {
	var same route
	for _, their := range theirs {
		if their.method != our.method || their.pattern != our.pattern {
			continue
		}
		same = their
		if hasFinalSlash(their) == hasFinalSlash(our) {
			break
		}
	}
	return same, same.path != ""
}

func hasFinalSlash(r route) bool { return strings.HasSuffix(r.path, "/") }

func missingRoute(service string, our route, missing, unclaimed, all []route) report.Difference {
	d := report.Difference{
		Service:    service,
		Operations: []string{our.name()},
		Kind:       report.KindRoute,
		Result:     report.FailIf(our.isSent()),
		Remedy:     report.FindRoute(),
	}
	// A route that another operation has matched may be the closest, but is not this one's new place.
	near, score := closest(our, unclaimed)
	const likely, clearLead = 0.69, 0.1
	// A route is the new place of one operation at most: /enable is not also where /disable went.
	claimant, _ := closest(near, missing)
	isLikely := score >= likely && claimant.name() == our.name()
	rest := slices.DeleteFunc(slices.Clone(unclaimed), func(r route) bool { return r.String() == near.String() })
	if rival, rivalScore := closest(our, rest); isLikely && rivalScore >= likely && score-rivalScore < clearLead {
		d.Detail = fmt.Sprintf("%s is not in the document; the candidates are %s and %s", our, near, rival)
		return d
	}
	if other, otherScore := closest(our, all); !isLikely && otherScore > score {
		near = other
	}
	d.Detail = fmt.Sprintf("%s is not in the document; the closest is %s", our, near)
	if isLikely && our.isSent() && strings.Count(our.pattern, "{}") == strings.Count(near.pattern, "{}") {
		d.Remedy = report.MoveRoute(our.method, unnamed(our.path), near.method, unnamed(near.path))
	}
	return d
}

// closest returns the candidate that is most like a route, and how much, from 0 to 1.
func closest(our route, candidates []route) (route, float64) {
	var best route
	bestScore := -1.0
	for _, their := range candidates {
		score := 0.5 * overlap(our.pairs, their.pairs)
		switch {
		case their.method == our.method:
			score += 0.3
		case isUpdate(their.method) && isUpdate(our.method):
			score += 0.1
		default:
			score -= 0.1 // Reading, writing and deleting are seldom the same operation.
		}
		if endsAlike(our, their) {
			score += 0.2
		}
		if score > bestScore {
			best = their
			bestScore = score
		}
	}
	return best, bestScore
}

func isUpdate(method string) bool { return method == "POST" || method == "PUT" || method == "PATCH" }

// endsAlike reports whether two routes have their last word in common, and both or neither a parameter after it.
func endsAlike(a, b route) bool {
	if len(a.words) == 0 || len(b.words) == 0 {
		return false
	}
	sameWord := a.words[len(a.words)-1] == b.words[len(b.words)-1]
	return sameWord && strings.HasSuffix(a.pattern, "{}") == strings.HasSuffix(b.pattern, "{}")
}

func (r route) name() string { return r.operation.text("operationId") }

// isSent reports whether one of the SDK's own routes is called by a client, and not by a browser, say.
func (r route) isSent() bool {
	raw := r.operation.text("x-raw")
	return raw == "" || strings.Contains(raw, "Client.") || strings.Contains(raw, "Credential")
}
