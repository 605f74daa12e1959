package control

import (
	"context"
	"errors"
	"time"

	"github.com/scai-go/scai/mock/world"
)

type healthReply struct {
	Status string `json:"status"`
}

// health has nothing to check: the API is served only while all five fakes are.
func (a *API) health(context.Context, none) (healthReply, error) {
	return healthReply{Status: "ok"}, nil
}

func (a *API) env(context.Context, none) (map[string]string, error) { return a.Variables(), nil }

func (a *API) world(context.Context, none) (world.World, error) { return a.platform.World(), nil }

func (a *API) addWorld(_ context.Context, piece world.World) (world.World, error) {
	return a.platform.AddWorld(piece)
}

func (a *API) reset(context.Context, none) (none, error) {
	a.takeReleases()
	a.stopAdvances()
	return none{}, a.platform.Reset()
}

type clockReply struct {
	Now time.Time `json:"now"`
}

func (a *API) now(context.Context, none) (clockReply, error) {
	return clockReply{Now: a.platform.Now()}, nil
}

type advanceRequest struct {
	Advance *duration `json:"advance"`
}

// advance stops early if its client leaves, or if the platform is reset.
func (a *API) advance(ctx context.Context, in advanceRequest) (clockReply, error) {
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	a.mu.Lock()
	a.advances[&in] = stop
	a.mu.Unlock()

	err := a.internals.Clock.AdvanceContext(ctx, time.Duration(*in.Advance))

	a.mu.Lock()
	delete(a.advances, &in)
	a.mu.Unlock()
	return clockReply{Now: a.platform.Now()}, err
}

func (a *API) stopAdvances() {
	a.mu.Lock()
	defer a.mu.Unlock()
	for _, stop := range a.advances {
		stop(errors.New("a reset stopped the clock before it got there"))
	}
}
