package control

import (
	"context"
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

func (a *API) advance(ctx context.Context, in advanceRequest) (clockReply, error) {
	a.platform.Advance(time.Duration(*in.Advance))
	return a.now(ctx, none{})
}
