package main

import (
	"context"
	"fmt"
	"net/http"
)

// job is work that a user has asked for. It carries the session, not a token, which could expire in
// the queue. In a queue that is stored, keep the session's id, and open its store in the worker.
type job struct{ session *session }

func (a *app) enqueue(w http.ResponseWriter, r *http.Request) {
	s := a.session(r)
	if s == nil {
		http.Redirect(w, r, "/", http.StatusSeeOther)
		return
	}
	select {
	case a.jobs <- job{session: s}:
		render(w, queuedPage, nil)
	default:
		http.Error(w, "The queue is full. Try again.", http.StatusServiceUnavailable)
	}
}

// runJob acts as the user, however long ago the request ended. It fails if the user has signed out.
func (a *app) runJob(ctx context.Context, j job) (string, error) {
	ctx, err := a.chain.VerifyCredential(ctx, j.session.credential)
	if err != nil {
		return "", err
	}
	cores := 0
	for _, err := range a.chain.Grid().AllCores(ctx, nil) {
		if err != nil {
			return "", err
		}
		cores++
	}
	return fmt.Sprintf("%s has %d Cores", j.session.email, cores), nil
}
