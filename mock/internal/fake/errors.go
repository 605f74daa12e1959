package fake

import (
	"encoding/json"
	"fmt"
	"net/http"
	"slices"
	"strings"

	"github.com/scai-go/scai"
)

// Errorf returns an error response. If code is empty, the service's dialect chooses one.
func Errorf(status int, code, format string, args ...any) *scai.Error {
	return &scai.Error{Status: status, Code: code, Message: fmt.Sprintf(format, args...)}
}

// Invalid rejects one field with a 422, which a dialect may change.
func Invalid(field, format string, args ...any) error {
	return problems([]scai.Problem{{Field: field, Message: fmt.Sprintf(format, args...)}})
}

// NotBlank rejects a field that is empty or only space.
func NotBlank(field, value string) error {
	if strings.TrimSpace(value) == "" {
		return Invalid(field, "must not be empty")
	}
	return nil
}

// OneOf rejects a value that is not among the valid ones. List "" for an
// optional field. Chain checks with [FirstError].
func OneOf[S ~string](field string, value S, valid ...S) error {
	if !slices.Contains(valid, value) {
		named := slices.DeleteFunc(slices.Clone(valid), func(s S) bool { return s == "" })
		return Invalid(field, "must be one of %q", named)
	}
	return nil
}

// Between rejects a number outside a range.
func Between(field string, value, least, most int) error {
	if value < least || value > most {
		return Invalid(field, "must be between %d and %d", least, most)
	}
	return nil
}

// Objects rejects free-form JSON that is there, and is not an object.
func Objects(field string, values ...json.RawMessage) error {
	for _, raw := range values {
		if len(raw) > 0 && raw[0] != '{' {
			return Invalid(field, "takes only objects")
		}
	}
	return nil
}

func problems(list []scai.Problem) error {
	if len(list) == 0 {
		return nil
	}
	return &scai.Error{Status: http.StatusUnprocessableEntity, Message: "The request is not valid", Problems: list}
}

// Detail is FastAPI's own error body: a string, or a list of problems.
func Detail(in Input, e *scai.Error) Object {
	if len(e.Problems) == 0 {
		return Object{"detail": e.Message}
	}
	var list []Object
	for _, p := range e.Problems {
		location := []string{"body"}
		if in.Request.Method == http.MethodGet || in.Request.URL.Query().Has(p.Field) {
			location[0] = "query"
		}
		if p.Field != "" {
			location = append(location, strings.Split(p.Field, ".")...)
		}
		list = append(list, Object{"loc": location, "msg": p.Message, "type": "value_error"})
	}
	return Object{"detail": list}
}
