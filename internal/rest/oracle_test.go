package rest_test

import (
	"encoding/json"
	"flag"
	"fmt"
	"log/slog"
	"maps"
	"math/rand/v2"
	"net/http"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/scai-go/scai"
	"github.com/scai-go/scai/internal/dev/expect"
	"github.com/scai-go/scai/internal/dev/misguess"
	"github.com/scai-go/scai/internal/spec"
)

// The tests in this file alter the reply of every operation. What each alteration must lead to
// follows from the specs alone, and is the exact value or an error.

var seed = flag.Uint64("guess.seed", 1, "the seed of the replies that are made from the specs")

const textArgument = "x"

// trial calls one operation's method with any reply.
type trial struct {
	t     *testing.T
	op    spec.Operation
	reply []byte
	calls int
	// A logger must never change a result, so each reply goes to a client with one and to one without.
	logged, plain reflect.Value
}

func newTrial(t *testing.T, s service, op spec.Operation) *trial {
	tr := &trial{t: t, op: op}
	answer := inMemory(func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "application/json")
		_, _ = w.Write(tr.reply)
	})
	logger := scai.WithLogger(slog.New(slog.DiscardHandler))
	tr.logged = reflect.ValueOf(s.at(t, "https://h.example", answer, logger).value).MethodByName(op.OperationID)
	tr.plain = reflect.ValueOf(s.at(t, "https://h.example", answer).value).MethodByName(op.OperationID)
	return tr
}

// eachOperation runs a test for each operation that has a generated method, and logs how many replies it tried.
func eachOperation(t *testing.T, test func(tr *trial, s service)) {
	replies, operations := 0, 0
	eachService(t, func(t *testing.T, s service) {
		for _, op := range expect.Call(spec.Load(s.name)).OK(t).Operations {
			if op.Text("x-raw") == "" {
				tr := newTrial(t, s, op)
				test(tr, s)
				replies += tr.calls
				operations += min(tr.calls, 1)
			}
		}
	})
	t.Logf("%d replies to %d operations", replies, operations)
}

func arguments(t *testing.T, method reflect.Value) []reflect.Value {
	args := []reflect.Value{reflect.ValueOf(t.Context())}
	for i := 1; i < method.Type().NumIn(); i++ {
		args = append(args, argument(method.Type().In(i)))
	}
	return args
}

// call returns what the method makes of a reply. Nil is an empty reply.
func (tr *trial) call(reply any) (reflect.Value, error) {
	tr.calls++
	tr.reply = nil
	if reply != nil {
		tr.reply = expect.Call(json.Marshal(reply)).OK(tr.t)
	}
	args := arguments(tr.t, tr.plain)
	results := tr.plain.Call(args)
	err, _ := reflect.TypeAssert[error](results[len(results)-1])
	logged := tr.logged.Call(args)
	loggedErr, _ := reflect.TypeAssert[error](logged[len(logged)-1])
	if (err == nil) != (loggedErr == nil) ||
		err == nil && !reflect.DeepEqual(results[0].Interface(), logged[0].Interface()) {
		tr.t.Errorf("%s of %s: a logger changes the result", tr.op.OperationID, tr.reply)
	}
	return reflect.Indirect(results[0]), err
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

func isPage(result reflect.Value) bool { return strings.HasPrefix(result.Type().Name(), "Page[") }

// sameFields leaves out Extra, which may also keep a value that was not read.
var sameFields = []cmp.Option{
	cmp.FilterPath(func(path cmp.Path) bool { return path.Last().String() == ".Extra" }, cmp.Ignore()),
	cmp.Exporter(func(reflect.Type) bool { return true }),
}

// wants fails the test unless the method makes of one reply what encoding/json makes of another.
func (tr *trial) wants(what string, reply, meaning any) {
	tr.t.Helper()
	got, err := tr.call(reply)
	if err != nil {
		tr.t.Errorf("%s with %s: %v", tr.op.OperationID, what, err)
		return
	}
	if isPage(got) {
		got = got.FieldByName("Items")
	}
	path, _ := misguess.Payload(tr.op)
	want := reflect.New(got.Type()).Elem()
	payload := expect.Call(json.Marshal(misguess.Get(meaning, path))).OK(tr.t)
	expect.OK(tr.t, json.Unmarshal(payload, want.Addr().Interface()))
	if reflect.DeepEqual(got.Interface(), want.Interface()) {
		return
	}
	if diff := cmp.Diff(want.Interface(), got.Interface(), sameFields...); diff != "" {
		tr.t.Errorf("%s with %s (-want +got):\n%s", tr.op.OperationID, what, diff)
	}
}

func (tr *trial) wantsError(what string, reply any) {
	tr.t.Helper()
	if _, err := tr.call(reply); err == nil {
		tr.t.Errorf("%s with %s: no error for %s", tr.op.OperationID, what, tr.reply)
	}
}

// sample returns a reply that has every field, or nil if the operation has no JSON reply. The
// envelope is left out, since its sample would promise more pages.
func (tr *trial) sample(random *rand.Rand) any {
	if misguess.ReplySchema(tr.op) == nil || tr.op.Extensions["x-download"] != nil {
		return nil
	}
	path, payload := misguess.Payload(tr.op)
	return misguess.With(nil, path, misguess.Sample(payload, random))
}

// alteration changes one field of a reply.
type alteration struct {
	path  []string
	value any // Nil removes the field.
	// If the call does not fail, it gives the sample with meaning at changed.
	fails   bool
	changed []string
	meaning any
}

func (a alteration) String() string {
	return fmt.Sprintf("%s as %#v", strings.Join(a.path, "."), a.value)
}

func alterationsOf(op spec.Operation, sample any) []alteration {
	var all []alteration
	for _, field := range misguess.Fields(op, sample) {
		value := misguess.Get(sample, field.Path)
		for _, spelling := range misguess.Respellings(field, value) {
			all = append(all, alteration{path: field.Path, value: spelling, changed: field.Path, meaning: value})
		}
		for _, unreadable := range misguess.Unreadable(field) {
			all = append(all, alteration{path: field.Path, value: unreadable, fails: field.Fatal, changed: field.Lost})
		}
		switch {
		case field.Known:
			all = append(all, alteration{path: field.Path, changed: field.Path, meaning: textArgument})
		case field.Essential:
			all = append(all, alteration{path: field.Path, fails: field.Fatal, changed: field.Lost})
		}
	}
	return all
}

// try makes the alterations together, and then puts the reply in another form.
func (tr *trial) try(sample any, rewrap func(reply any) any, alterations ...alteration) {
	tr.t.Helper()
	reply, meaning, fails := sample, sample, false
	for _, a := range alterations {
		reply = misguess.With(reply, a.path, a.value)
		if a.fails {
			fails = true
		} else {
			meaning = misguess.With(meaning, a.changed, a.meaning)
		}
	}
	if fails {
		tr.wantsError(fmt.Sprint(alterations), rewrap(reply))
	} else {
		tr.wants(fmt.Sprint(alterations), rewrap(reply), meaning)
	}
}

func overlap(a, b []string) bool {
	shorter := min(len(a), len(b))
	return slices.Equal(a[:shorter], b[:shorter])
}

func TestAnAlteredFieldGivesTheExactValueOrAnError(t *testing.T) {
	random := rand.New(rand.NewPCG(*seed, 0))
	eachOperation(t, func(tr *trial, _ service) {
		sample := tr.sample(random)
		if sample == nil {
			return
		}
		unchanged := func(reply any) any { return reply }
		rewrapped := func(reply any) any {
			others := misguess.Rewrappings(tr.op, reply)
			return others[random.IntN(len(others))]
		}
		tr.try(sample, unchanged)
		for _, reply := range misguess.Rewrappings(tr.op, sample) {
			tr.wants("another wrapper", reply, sample)
		}

		alterations := alterationsOf(tr.op, sample)
		for _, a := range alterations {
			isEmptied := a.value == nil && len(misguess.Fields(tr.op, sample)) == 1
			if !isEmptied {
				tr.try(sample, unchanged, a)
			}
		}
		for range min(len(alterations), 8) {
			a, b := alterations[random.IntN(len(alterations))], alterations[random.IntN(len(alterations))]
			if a.value == nil || overlap(a.changed, b.changed) || overlap(a.path, b.path) {
				continue
			}
			tr.try(sample, unchanged, a, b)
			tr.try(sample, rewrapped, a)
		}
	})
}

var failureReports = []string{
	`{"status":"error","error":{"code":"BOOM","message":"boom"}}`,
	`{"error":{"code":"boom","message":"boom"}}`,
	`{"error":"boom","error_description":"boom"}`,
	`{"errors":[{"message":"boom"}]}`,
	`{"detail":"boom"}`,
	`{"detail":{"error":"boom"}}`,
	`{"detail":[{"loc":["body"],"msg":"boom"}]}`,
	`{"success":false}`,
	`{"ok":"false"}`,
	`{"status":"failed"}`,
	`{"status":500}`,
}

// merged returns an object with the members of another added, or nil if reply is no object.
func merged(reply any, report map[string]any) map[string]any {
	object, isObject := reply.(map[string]any)
	if !isObject {
		return nil
	}
	object = maps.Clone(object)
	maps.Copy(object, report)
	return object
}

func TestAReportedFailureIsAnErrorWhereverItStands(t *testing.T) {
	random := rand.New(rand.NewPCG(*seed, 0))
	eachOperation(t, func(tr *trial, _ service) {
		sample := tr.sample(random)
		var payload any = map[string]any{"id": textArgument}
		if sample != nil {
			path, _ := misguess.Payload(tr.op)
			payload = misguess.Get(sample, path)
		}
		own, _ := payload.(map[string]any)
		if own["status"] == "success" {
			own["status"] = "pending" // Beside a success, a detail is only a message.
		}
		for _, text := range failureReports {
			report := misguess.Parse([]byte(text)).(map[string]any)
			tr.wantsError("a failure beside data", merged(map[string]any{"data": payload}, report))
			if slices.ContainsFunc(slices.Collect(maps.Keys(report)), func(key string) bool { return own[key] != nil }) {
				continue // Elsewhere, it would be a field of the resource itself.
			}
			tr.wantsError("only a failure", report)
			tr.wantsError("a failure under data", map[string]any{"data": report})
			if own != nil {
				tr.wantsError("a failure in the object", merged(own, report))
				tr.wantsError("a failure in the wrapped object", map[string]any{"data": merged(own, report)})
			}
		}
	})
}

func TestAReplyWithNoneOfTheFieldsIsAnErrorUnlessItAcknowledgesAWrite(t *testing.T) {
	random := rand.New(rand.NewPCG(*seed, 0))
	eachOperation(t, func(tr *trial, _ service) {
		if tr.sample(random) == nil {
			return
		}
		path, _ := misguess.Payload(tr.op)
		var strange any = map[string]any{"unforeseen": map[string]any{"a": "b"}}
		if tr.op.Extensions["x-list"] != nil {
			strange = []any{strange}
		}
		tr.wantsError("a strange object", misguess.With(nil, path, strange))

		known, _ := tr.op.Extensions["x-may-be-empty"].(map[string]any)
		receipt := map[string]any{}
		for name := range known {
			receipt[name] = textArgument
		}
		for _, text := range []string{``, `{}`, `{"ok":true}`, `{"data":null}`, `{"message":"done","updated":1}`} {
			reply := misguess.Parse([]byte(text))
			if tr.op.Extensions["x-may-be-empty"] == nil {
				tr.wantsError(text, reply)
				continue
			}
			tr.wants(text, reply, misguess.With(nil, path, receipt))
			tr.wants("an acknowledging status", map[string]any{"status": "updated"}, misguess.With(nil, path, receipt))
		}
	})
}

// signsOfMore are the members of an envelope whose list has 10 of its 25 items.
var signsOfMore = []string{
	`{"has_more":true}`,
	`{"next_cursor":"c"}`,
	`{"total":25}`,
	`{"count":25}`,
	`{"total_pages":3}`,
	`{"page":1,"per_page":10}`,
	`{"next_page_token":"c"}`,
	`{"total":10,"next_page_token":"c"}`,
	`{"has_more":false,"total":25}`,
	`{"is_last":false}`,
	`{"remaining":15}`,
	`{"links":{"following":"/page/2"}}`,
	`{"pagination":{"pages":3}}`,
	`{"meta":{"total_count":25}}`,
	`{"total":null}`,
	`{"total":"many"}`,
}

func TestACutListNeverPassesForTheWhole(t *testing.T) {
	random := rand.New(rand.NewPCG(*seed, 0))
	eachOperation(t, func(tr *trial, s service) {
		if tr.op.Extensions["x-list"] == nil {
			return
		}
		path, schema := misguess.Payload(tr.op)
		if len(path) == 0 {
			path = []string{"data"}
		}
		var items []any
		for range 10 {
			items = append(items, misguess.Sample(schema.Items.Value, random))
		}
		for _, text := range signsOfMore {
			sign := misguess.Parse([]byte(text)).(map[string]any)
			beside := path[:len(path)-1]
			page := misguess.With(nil, path, items)
			signedBeside := misguess.With(page, beside, merged(misguess.Get(page, beside), sign))
			for _, reply := range []any{merged(page, sign), signedBeside} {
				result, err := tr.call(reply)
				if err == nil && (!isPage(result) || !result.FieldByName("HasMore").Bool()) {
					tr.t.Errorf("%s with %s: the part passes for the whole list", tr.op.OperationID, text)
				}
				tr.wantsWalkToFail(s, text)
			}
		}
	})
}

// wantsWalkToFail checks the operation's iterator, if it has one, on a server that ignores its paging.
func (tr *trial) wantsWalkToFail(s service, what string) {
	client := s.at(tr.t, "https://h.example", inMemory(reply(http.StatusOK, string(tr.reply))))
	all := reflect.ValueOf(client.value).MethodByName("All" + strings.TrimPrefix(tr.op.OperationID, "List"))
	if !all.IsValid() {
		return
	}
	for _, err := range all.Call(arguments(tr.t, all))[0].Seq2() {
		if !err.IsNil() {
			return
		}
	}
	tr.t.Errorf("the iterator of %s with %s ends without an error", tr.op.OperationID, what)
}
