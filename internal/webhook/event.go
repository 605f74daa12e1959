package webhook

import "github.com/scai-go/scai/internal/rest"

// Decoder decodes a body, or a part of one, by the rules of [rest.DecodeEvent].
type Decoder func(data []byte, target any) error

// Parser converts a verified body to an event.
type Parser[E any] func(body []byte, decode Decoder) (*E, error)

// Parse is the [Parser] for a service whose body has the same fields as E.
func Parse[E any](body []byte, decode Decoder) (*E, error) {
	var event E
	if err := decode(body, &event); err != nil {
		return nil, err
	}
	return &event, nil
}

// Data decodes the data of an event. It reports false if the event's type is not the wanted one,
// or if the data cannot be decoded.
func Data[D any, Type ~string](want, got Type, raw []byte) (D, bool) {
	var data D
	if got != want {
		return data, false
	}
	err := rest.DecodeEventData(raw, &data)
	return data, err == nil
}
