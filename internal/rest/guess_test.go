package rest_test

import (
	"context"
	"encoding/json"
	"flag"
	"fmt"
	"math/rand/v2"
	"net/http"
	"reflect"
	"strings"
	"testing"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/internal/dev/misguess"
	"github.com/scai-go/scai/internal/spec"
)

var seed = flag.Uint64("guess.seed", 1, "the seed of the replies that are made from the specs")

const textArgument = "x"

// trial calls one operation's method with any reply.
type trial struct {
	t      *testing.T
	op     spec.Operation
	reply  []byte
	drifts []scai.Drift
	// A client without a drift handler takes a shorter way, so each reply goes to one of each.
	watched, unwatched reflect.Value
}

func newTrial(t *testing.T, s service, op spec.Operation) *trial {
	tr := &trial{t: t, op: op}
	answer := inMemory(func(w http.ResponseWriter, _ *http.Request) { _, _ = w.Write(tr.reply) })
	watch := scai.WithDriftHandler(func(_ context.Context, drift scai.Drift) scai.Verdict {
		tr.drifts = append(tr.drifts, drift)
		return scai.VerdictDefault
	})
	tr.watched = reflect.ValueOf(s.at(t, "https://h.example", answer, watch).value).MethodByName(op.OperationID)
	tr.unwatched = reflect.ValueOf(s.at(t, "https://h.example", answer).value).MethodByName(op.OperationID)
	return tr
}

// call returns the object or the items that the method makes of a reply. Nil is an empty one.
func (tr *trial) call(reply any) (reflect.Value, error) {
	tr.reply = nil
	if reply != nil {
		tr.reply = expect.Call(json.Marshal(reply)).OK(tr.t)
	}
	tr.drifts = nil
	args := []reflect.Value{reflect.ValueOf(tr.t.Context())}
	for i := 1; i < tr.watched.Type().NumIn(); i++ {
		args = append(args, argument(tr.watched.Type().In(i)))
	}
	results := tr.watched.Call(args)
	if got, want := tr.unwatched.Call(args)[0].Interface(), results[0].Interface(); !reflect.DeepEqual(got, want) {
		tr.t.Errorf("%s of %s without a handler:\n got %+v\nwant %+v", tr.op.OperationID, tr.reply, got, want)
	}
	if err, failed := reflect.TypeAssert[error](results[1]); failed {
		return reflect.Value{}, err
	}
	result := reflect.Indirect(results[0])
	if result.Kind() == reflect.Struct && strings.HasPrefix(result.Type().Name(), "Page[") {
		result = result.FieldByName("Items")
	}
	return result, nil
}

func argument(t reflect.Type) reflect.Value {
	value := reflect.New(t).Elem()
	switch t.Kind() {
	case reflect.String:
		value.SetString(textArgument)
	case reflect.Struct:
		for declared, field := range value.Fields() {
			if declared.Type == reflect.TypeFor[scai.File]() {
				field.Set(reflect.ValueOf(scai.File{Name: "a"}))
			}
		}
	}
	return value
}

// wants fails the test unless the method makes of one reply what encoding/json makes of another.
func (tr *trial) wants(what string, reply, meaning any) {
	tr.t.Helper()
	got, err := tr.call(reply)
	if err != nil {
		tr.t.Errorf("%s with %s: %v", tr.op.OperationID, what, err)
		return
	}
	path, _ := misguess.Payload(tr.op)
	want := reflect.New(got.Type())
	payload := expect.Call(json.Marshal(misguess.Get(meaning, path))).OK(tr.t)
	expect.OK(tr.t, json.Unmarshal(payload, want.Interface()))
	if !reflect.DeepEqual(got.Interface(), want.Elem().Interface()) {
		tr.t.Errorf("%s with %s:\n got %+v\nwant %+v", tr.op.OperationID, what, got, want.Elem())
	}
}

func (tr *trial) wantsDrift(what string) {
	tr.t.Helper()
	if len(tr.drifts) == 0 {
		tr.t.Errorf("%s with %s: no drift was reported", tr.op.OperationID, what)
	}
}

func (tr *trial) wantsError(what string, reply any) {
	tr.t.Helper()
	_, err := tr.call(reply)
	if err == nil || !strings.Contains(err.Error(), "WithDriftHandler") {
		tr.t.Errorf("%s with %s: got %v, want an error that names the way out", tr.op.OperationID, what, err)
	}
}

// tally counts the replies that differ in a guessed place, by their outcome.
type tally struct{ results, errors int }

func (tr *trial) plantEachWrongGuess(sample any, guesses *tally) {
	for _, field := range misguess.Fields(tr.op, sample) {
		counted := guesses
		if !field.Guessed {
			counted = new(tally)
		}
		name := strings.Join(field.Path, ".")
		for _, spelling := range misguess.Respellings(field, misguess.Get(sample, field.Path)) {
			tr.wants(fmt.Sprintf("%s as %#v", name, spelling), misguess.With(sample, field.Path, spelling), sample)
			counted.results++
		}

		garbled := misguess.Garbled(field)
		reply := misguess.With(sample, field.Path, garbled)
		switch {
		case garbled == nil:
		case field.Fatal:
			tr.wantsError(name+" garbled", reply)
			counted.errors++
		default:
			tr.wants(name+" garbled", reply, misguess.With(sample, field.Lost, nil))
			tr.wantsDrift(name + " garbled")
			counted.results++
		}
		tr.plantAnotherName(sample, field, counted)
	}

	for _, reply := range misguess.Rewrappings(tr.op, sample) {
		tr.wants("another wrapper", reply, sample)
		tr.wantsDrift("another wrapper")
		if tr.op.Text("x-evidence") != "documented" {
			guesses.results++
		}
	}
}

func (tr *trial) plantAnotherName(sample any, field misguess.Field, counted *tally) {
	what := strings.Join(field.Path, ".") + " under another name"
	reply := misguess.Renamed(sample, field)
	switch {
	case field.Known:
		tr.wants(what, reply, misguess.With(reply, field.Path, textArgument))
		counted.results++
	case field.Alone:
		// Its object would have no known field, which the strange objects below stand for.
	case field.Essential && field.Fatal:
		tr.wantsError(what, reply)
		counted.errors++
	case field.Essential:
		tr.wants(what, reply, misguess.With(reply, field.Lost, nil))
		counted.results++
	default:
		tr.wants(what, reply, reply)
		counted.results++
	}
}

// plantBareReplies answers a write whose reply is unpublished with next to nothing.
func (tr *trial) plantBareReplies(guesses *tally) {
	path, _ := misguess.Payload(tr.op)
	known, _ := tr.op.Extensions["x-may-be-empty"].(map[string]any)
	receipt := map[string]any{}
	for name := range known {
		receipt[name] = textArgument
	}
	for _, reply := range []any{nil, map[string]any{}, map[string]any{"ok": true}} {
		tr.wants(fmt.Sprint("the bare reply ", reply), reply, misguess.With(nil, path, receipt))
		guesses.results++
	}
}

func TestOneWrongGuessGivesTheRightValueOrNamesTheWayOut(t *testing.T) {
	random := rand.New(rand.NewPCG(*seed, 0))
	var guesses tally
	eachService(t, func(t *testing.T, s service) {
		for _, op := range expect.Call(spec.Load(s.name)).OK(t).Operations {
			schema := misguess.ReplySchema(op)
			if schema == nil || op.Text("x-raw") != "" || op.Extensions["x-download"] != nil {
				continue
			}
			// The envelope is left out, since its sample would promise more pages.
			path, payload := misguess.Payload(op)
			sample := misguess.With(nil, path, misguess.Sample(payload, random))

			tr := newTrial(t, s, op)
			tr.wants("a reply that fits", sample, sample)
			expect.Equal(t, tr.drifts, nil)
			tr.plantEachWrongGuess(sample, &guesses)

			strange := map[string]any{"unforeseen": true}
			switch {
			case op.Extensions["x-list"] != nil:
				tr.wantsError("a strange item", misguess.With(nil, path, []any{strange}))
			case op.Extensions["x-may-be-empty"] == nil:
				tr.wantsError("a strange object", misguess.With(nil, path, strange))
			default:
				tr.plantBareReplies(&guesses)
			}
		}
	})
	t.Logf("of %d replies with one wrong guess, %d gave a result", guesses.results+guesses.errors, guesses.results)
	if guesses.results < 9*guesses.errors {
		t.Error("fewer than 9 in 10 gave a result")
	}
}
