package fakesend

import (
	"bytes"
	"encoding/json"
	"maps"

	"github.com/scai-go/scai/mock/internal/fake"
)

// customArgs may hold any JSON, although the client's type holds only strings.
type customArgs map[string]json.RawMessage

// texts gives each value that is not a string as its JSON.
func (args customArgs) texts() map[string]string {
	if args == nil {
		return nil
	}
	texts := make(map[string]string, len(args))
	for key, raw := range args {
		text := string(raw)
		_ = json.Unmarshal(raw, &text) // Only a JSON string replaces it.
		texts[key] = text
	}
	return texts
}

// sendArgs is the custom_args of a send, as they came.
type sendArgs struct {
	CustomArgs       customArgs `json:"custom_args"`
	Personalizations []struct {
		CustomArgs customArgs `json:"custom_args"`
	} `json:"personalizations"`
}

// of returns the request's values, with those of one personalization over them.
func (a sendArgs) of(index int) customArgs {
	if index >= len(a.Personalizations) {
		return a.CustomArgs
	}
	return merged(a.CustomArgs, a.Personalizations[index].CustomArgs)
}

func merged[M ~map[string]V, V any](base, overrides M) M {
	if base == nil {
		return overrides
	}
	base = maps.Clone(base)
	maps.Copy(base, overrides)
	return base
}

// acceptAnyCustomArgs takes custom_args out of a send before the rest is decoded into
// the client's type, and leaves them with the caller.
func acceptAnyCustomArgs(routes []fake.Route[*caller]) []fake.Route[*caller] {
	for i, route := range routes {
		if route.Name != "SendMail" {
			continue
		}
		routes[i].Serve = func(c *call) (any, error) {
			body := c.Body
			defer func() { c.Body = body }()
			if !bytes.Contains(body, []byte("custom_args")) {
				return route.Serve(c)
			}
			// A body that cannot be read here is left for the route to reject.
			if err := json.Unmarshal(body, &c.Caller.sendArgs); err == nil {
				c.Body = withoutCustomArgs(body)
			}
			return route.Serve(c)
		}
	}
	return routes
}

// withoutCustomArgs takes a send that has decoded as sendArgs, so nothing in it can fail.
func withoutCustomArgs(body []byte) []byte {
	var request map[string]json.RawMessage
	_ = json.Unmarshal(body, &request)
	delete(request, "custom_args")

	var personalizations []map[string]json.RawMessage
	if json.Unmarshal(request["personalizations"], &personalizations) == nil {
		for _, personalization := range personalizations {
			delete(personalization, "custom_args")
		}
		request["personalizations"], _ = json.Marshal(personalizations)
	}
	body, _ = json.Marshal(request)
	return body
}
