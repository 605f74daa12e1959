package rest

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"sync"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/decode"
	"github.com/scai-go/scai/internal/settings"
)

const driftFix = "accept the reply with scai.WithDriftHandler, or fix it with scai.WithMiddleware"

// judge returns what decides the drifts of the exchange's reply.
func (x *exchange) judge(ctx context.Context) decode.Judge {
	return func(drift scai.Drift) error { return x.drifted(ctx, drift) }
}

// drifted tells the logger and the handlers of a drift, and returns an error if the call must fail.
func (x *exchange) drifted(ctx context.Context, drift scai.Drift) error {
	drift.Service = x.operation.Service
	drift.Operation = x.operation.Name
	logDrift(ctx, x.client.settings.Logger, &x.client.shared.loggedDrifts, drift)

	fails := drift.Fatal
	for _, handler := range x.client.settings.DriftHandlers {
		verdict := handler(ctx, settings.Drift(drift))
		fails = applyVerdict(scai.Verdict(verdict), fails)
	}
	if !fails {
		return nil
	}
	e := x.unexpected(describeDrift(drift))
	e.Fix = driftFix
	return e
}

func applyVerdict(verdict scai.Verdict, fails bool) bool {
	switch verdict {
	case scai.VerdictAccept:
		return false
	case scai.VerdictReject:
		return true
	}
	return fails
}

func describeDrift(drift scai.Drift) string {
	if drift.Field == "" {
		return fmt.Sprintf("expected %s, got %s", drift.Expected, drift.Got)
	}
	return fmt.Sprintf("expected %s at %s, got %s", drift.Expected, drift.Field, drift.Got)
}

// logDrift logs a drift the first time. Drifts hold no values, so logged stays small.
func logDrift(ctx context.Context, logger *slog.Logger, logged *sync.Map, drift scai.Drift) {
	if logger == nil {
		return
	}
	if _, seen := logged.LoadOrStore(drift, true); seen {
		return
	}
	logger.LogAttrs(ctx, slog.LevelWarn, "scai: drift",
		slog.String("service", drift.Service),
		slog.String("operation", drift.Operation),
		slog.String("field", drift.Field),
		slog.String("expected", drift.Expected),
		slog.String("got", drift.Got),
		slog.Bool("fatal", drift.Fatal),
	)
}

// EventDrifts is where a webhook receiver's drifts go. Share one among its deliveries.
type EventDrifts struct {
	Service string
	Logger  *slog.Logger      // It may be nil.
	Handler scai.DriftHandler // It may be nil.

	logged sync.Map
}

// DecodeEvent decodes a webhook's body, or a part of it, like the reply to a write: the
// event has happened. The scai tags of target's fields say what it cannot do without.
func DecodeEvent(ctx context.Context, drifts *EventDrifts, body []byte, target any) error {
	event, ok := decode.Parse(body)
	if !ok {
		return errors.New("it is not JSON")
	}
	return decode.Into(event, target, decode.Rules{Judge: drifts.judge(ctx), Write: true, Fragment: true})
}

// DecodeEventData decodes the data of an event like the reply to a read.
func DecodeEventData(data []byte, target any) error {
	value, _ := decode.Parse(data) // What is not JSON is absent, which fails.
	judge := new(EventDrifts).judge(context.Background())
	return decode.Into(value, target, decode.Rules{Judge: judge, Fragment: true})
}

func (drifts *EventDrifts) judge(ctx context.Context) decode.Judge {
	return func(drift scai.Drift) error {
		drift.Service = drifts.Service
		drift.Operation = "Webhook"
		logDrift(ctx, drifts.Logger, &drifts.logged, drift)

		fails := drift.Fatal
		if drifts.Handler != nil {
			fails = applyVerdict(drifts.Handler(ctx, drift), fails)
		}
		if fails {
			return fmt.Errorf("%s; fix: accept the event with WebhookConfig.OnDrift", describeDrift(drift))
		}
		return nil
	}
}
