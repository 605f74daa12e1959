package fakeflow_test

import (
	"net/http"
	"testing"

	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/scaiflow"
)

func publish(t *testing.T, as *scaiflow.Client, version string) expect.Result[*scaiflow.Package] {
	request := scaiflow.PublishPackageRequest{
		PackageID: "note",
		Name:      "Note",
		Version:   version,
		Content:   new(nightly("Note")),
	}
	return expect.Call(as.PublishPackage(t.Context(), request))
}

func TestWhoSeesAPackage(t *testing.T) {
	p, ctx := start(t, withErin), t.Context()
	users := []string{"usr_root", "usr_alice", "usr_bob", "usr_carol", "usr_erin", "usr_dave"}
	clients := each(users, p.Flow)
	alice, bob, erin := clients[1], clients[2], clients[4]
	audience := func() (seeing []string) {
		for i, c := range clients {
			if len(expect.Call(c.ListPackages(ctx)).OK(t)) > 0 {
				seeing = append(seeing, users[i])
			}
		}
		return seeing
	}
	restrict := func(as *scaiflow.Client, to scaiflow.Visibility, groups ...string) expect.Result[*scaiflow.Package] {
		request := scaiflow.SetPackageVisibilityRequest{Visibility: to, VisibilityGroupIDs: groups}
		return expect.Call(as.SetPackageVisibility(ctx, "note", request))
	}
	expect.Equal(t, publish(t, erin, "0.1.0").OK(t).AuthorEmail, "erin@acme.example")
	expect.Equal(t, audience(), users[:5])

	restrict(erin, "groups", "grp_devs").OK(t)
	publish(t, erin, "0.2.0").OK(t)
	expect.Equal(t, audience(), []string{"usr_root", "usr_bob", "usr_erin"})

	restrict(bob, "tenant").Refused(t, http.StatusForbidden, "")
	restrict(erin, "public").Refused(t, http.StatusUnprocessableEntity, "")
	restrict(erin, "groups").Refused(t, http.StatusUnprocessableEntity, "")
	restrict(erin, "groups", "grp_none").Refused(t, http.StatusUnprocessableEntity, "")
	restrict(alice, "tenant").OK(t)
	expect.Equal(t, audience(), users[:5])
}

func TestPublishing(t *testing.T) {
	p, ctx := start(t, withErin), t.Context()
	bob := p.Flow("usr_bob")
	published := func(version string) string { return publish(t, bob, version).OK(t).Version }
	expect.Equal(t, each([]string{"0.1.0", "0.1.0", "0.1.0", "2.0.0"}, published),
		[]string{"0.1.0", "0.1.1", "0.1.2", "2.0.0"})
	publish(t, p.Flow("usr_erin"), "3.0.0").Refused(t, http.StatusForbidden, "")
	expect.Equal(t, publish(t, p.Flow("usr_dave"), "0.1.0").OK(t).Version, "0.1.0") // Globex has a catalog of its own.

	type request = scaiflow.PublishPackageRequest
	for want, changes := range map[int][]func(*request){
		http.StatusBadRequest: {func(r *request) { r.Content.Nodes = nil }},
		http.StatusUnprocessableEntity: {
			func(r *request) { r.Content = nil }, func(r *request) { r.FlowID = "flow_x" }, func(r *request) { r.Name = "" },
			func(r *request) { r.Version = "latest" }, func(r *request) { r.PackageID = "My Note" },
		},
	} {
		for _, change := range changes {
			r := request{PackageID: "other", Name: "Other", Version: "1.0.0", Content: new(nightly("Note"))}
			change(&r)
			expect.Equal(t, status(t, expect.Call(bob.PublishPackage(ctx, r)).Err()), want)
		}
	}
	packages := expect.Call(bob.ListPackages(ctx)).OK(t)
	label := func(p scaiflow.Package) string { return p.PackageID + " " + p.Version }
	expect.Equal(t, each(packages, label), []string{"note 2.0.0"})
}
